//! Which variable to decide next: the one most involved in recent conflicts (VSIDS).

const ABSENT: u32 = u32::MAX;

pub struct Activity {
    scores: Vec<f64>,
    heap: Vec<u32>,
    places: Vec<u32>,
    increment: f64,
}

impl Default for Activity {
    fn default() -> Self {
        Activity {
            scores: Vec::new(),
            heap: Vec::new(),
            places: Vec::new(),
            increment: 1.0,
        }
    }
}

impl Activity {
    pub fn add_variable(&mut self, score: f64) {
        self.scores.push(score);
        self.places.push(ABSENT);
        self.insert(self.scores.len() - 1);
    }

    #[inline]
    pub fn insert(&mut self, variable: usize) {
        if self.places[variable] == ABSENT {
            self.heap.push(variable as u32);
            self.raise(self.heap.len() - 1);
        }
    }

    pub fn bump(&mut self, variable: usize) {
        self.scores[variable] += self.increment;
        if self.places[variable] != ABSENT {
            self.raise(self.places[variable] as usize);
        }
    }

    pub fn decay(&mut self, factor: f64) {
        self.increment /= factor;
        if self.increment > 1e100 {
            self.scores.iter_mut().for_each(|score| *score *= 1e-100);
            self.increment *= 1e-100;
        }
    }

    pub fn pop(&mut self) -> Option<usize> {
        let last = self.heap.pop()?;
        let top = self.heap.first().copied().unwrap_or(last);
        if top != last {
            self.sink(last);
        }
        self.places[top as usize] = ABSENT;
        Some(top as usize)
    }

    #[inline]
    fn score(&self, variable: u32) -> f64 {
        self.scores[variable as usize]
    }

    #[inline]
    fn put(&mut self, variable: u32, at: usize) {
        self.heap[at] = variable;
        self.places[variable as usize] = at as u32;
    }

    fn raise(&mut self, mut at: usize) {
        let variable = self.heap[at];
        while at > 0 && self.score(self.heap[(at - 1) / 2]) < self.score(variable) {
            self.put(self.heap[(at - 1) / 2], at);
            at = (at - 1) / 2;
        }
        self.put(variable, at);
    }

    fn sink(&mut self, variable: u32) {
        let mut at = 0;
        while let Some(&left) = self.heap.get(2 * at + 1) {
            let right = self.heap.get(2 * at + 2);
            let child =
                2 * at + 1 + usize::from(right.is_some_and(|&r| self.score(r) > self.score(left)));
            if self.score(self.heap[child]) <= self.score(variable) {
                break;
            }
            self.put(self.heap[child], at);
            at = child;
        }
        self.put(variable, at);
    }
}
