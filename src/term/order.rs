//! The total order that sets are kept in. It is Prolog's standard order on numbers, atoms, strings
//! and lists of them, so results read as `sort/2` would give them.

use super::Term;
use std::cmp::Ordering;

impl Term {
    fn rank(&self) -> u8 {
        match self {
            Term::Var(_) => 0,
            Term::Int(_) | Term::Big(_) | Term::Float(_) => 1,
            Term::Atom(_) => 2,
            Term::Str(_) => 3,
            Term::Set(_) => 4,
            Term::List(_) => 5,
            Term::Compound(_) => 6,
            Term::Product(_) => 7,
            Term::Interval(_) => 8,
        }
    }

    fn approximation(&self) -> f64 {
        match self {
            Term::Int(small) => *small as f64,
            Term::Big(big) => big.to_f64().value(),
            Term::Float(bits) => f64::from_bits(*bits),
            _ => f64::NAN,
        }
    }

    fn compare_mixed(&self, other: &Term) -> Ordering {
        match (self, other) {
            (Term::Var(a), Term::Var(b)) => a.cmp(b),
            (Term::Set(a), Term::Set(b)) => (a.elements(), a.tail()).cmp(&(b.elements(), b.tail())),
            (Term::Compound(a), Term::Compound(b)) => {
                (a.args.len(), &a.name, &a.args).cmp(&(b.args.len(), &b.name, &b.args))
            }
            // Rounding keeps order, so exact comparison only breaks ties. A float comes first in one.
            _ if self.is_number() && other.is_number() => {
                let rounded = self.approximation().total_cmp(&other.approximation());
                rounded.then_with(|| self.as_integer().cmp(&other.as_integer()))
            }
            _ => (self.rank().cmp(&other.rank())).then_with(|| self.parts().cmp(other.parts())),
        }
    }
}

impl Ord for Term {
    #[inline]
    fn cmp(&self, other: &Term) -> Ordering {
        match (self, other) {
            (Term::Int(a), Term::Int(b)) => a.cmp(b),
            (Term::Atom(a), Term::Atom(b)) | (Term::Str(a), Term::Str(b)) => a.cmp(b),
            (Term::List(a), Term::List(b)) => a.cmp(b),
            _ => self.compare_mixed(other),
        }
    }
}

impl PartialOrd for Term {
    #[inline]
    fn partial_cmp(&self, other: &Term) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// From this many terms on, sorting is bound by cache misses, and goes by keys.
const KEYED: usize = 256;

/// The first bytes of an encoding that orders terms as `cmp` does. Equal keys say nothing.
#[derive(Default)]
struct Key {
    bytes: [u8; 20],
    length: usize,
}

impl Key {
    fn push(&mut self, bytes: &[u8]) {
        let taken = bytes.len().min(self.bytes.len() - self.length);
        self.bytes[self.length..self.length + taken].copy_from_slice(&bytes[..taken]);
        self.length += taken;
    }

    /// `None` for a number that is no small integer, as those lie between the encodings.
    fn encode(&mut self, term: &Term) -> Option<()> {
        if self.length == self.bytes.len() {
            return Some(());
        }
        // Above 0, which ends a list, with room for an integer's sign and length.
        let tag = 1 + 20 * term.rank();
        match term {
            Term::Big(_) | Term::Float(_) => return None,
            Term::Int(value) => {
                let length =
                    8 - (if *value < 0 { !value } else { *value }).leading_zeros() as u8 / 8;
                self.push(&[if *value < 0 {
                    tag + 8 - length
                } else {
                    tag + 9 + length
                }]);
                self.push(&value.to_be_bytes()[usize::from(8 - length)..]);
            }
            Term::Atom(text) | Term::Str(text) => {
                let end = text.bytes().position(|byte| byte == 0);
                self.push(&[tag]);
                self.push(&text.as_bytes()[..end.unwrap_or(text.len())]);
                // A NUL in the text is told from the end of the text, and ends the key.
                self.push(if end.is_some() { &[0, u8::MAX] } else { &[0] });
                self.length = end.map_or(self.length, |_| self.bytes.len());
            }
            Term::List(items) => {
                self.push(&[tag]);
                items.iter().try_for_each(|item| self.encode(item))?;
                self.push(&[0]);
            }
            _ => {
                self.push(&[tag]);
                self.length = self.bytes.len();
            }
        }
        Some(())
    }

    fn of(term: &Term) -> Option<(u64, u64, u32)> {
        let mut key = Key::default();
        key.encode(term)?;
        let (high, rest) = key.bytes.split_first_chunk()?;
        let (middle, low) = rest.split_first_chunk()?;
        Some((
            u64::from_be_bytes(*high),
            u64::from_be_bytes(*middle),
            u32::from_be_bytes(low.try_into().ok()?),
        ))
    }
}

/// The terms in order, without repeats.
pub(super) fn sorted(mut terms: Vec<Term>) -> Vec<Term> {
    if terms.is_sorted_by(|a, b| a < b) {
        return terms;
    }
    let keyed =
        |(term, at): (&Term, u32)| Key::of(term).map(|(high, middle, low)| (high, middle, low, at));
    let keys = (terms.len() >= KEYED)
        .then(|| terms.iter().zip(0..).map(keyed).collect::<Option<Vec<_>>>());
    let Some(mut keys) = keys.flatten() else {
        terms.sort();
        terms.dedup();
        return terms;
    };
    keys.sort_unstable();
    let take = |key: &(_, _, _, u32)| std::mem::replace(&mut terms[key.3 as usize], Term::Int(0));
    let mut result: Vec<Term> = keys.iter().map(take).collect();
    let (mut read, mut kept) = (0, 0);
    for ties in keys.chunk_by(|a, b| (a.0, a.1, a.2) == (b.0, b.1, b.2)) {
        let (first, run) = (kept, read..read + ties.len());
        read = run.end;
        result[run.clone()].sort_unstable();
        for at in run {
            if kept == first || result[kept - 1] != result[at] {
                result.swap(kept, at);
                kept += 1;
            }
        }
    }
    result.truncate(kept);
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sorting_by_keys_agrees_with_comparison() {
        let numbers = [i64::MIN, -257, -256, -2, -1, 0, 1, 255, 256, i64::MAX].map(Term::Int);
        let texts = [
            "",
            "a",
            "a\0",
            "a\0b",
            "ab",
            "é",
            "a rather long name, the one",
            "a rather long name, the other",
        ];
        let mut simple: Vec<Term> = numbers.into_iter().chain(texts.map(Term::atom)).collect();
        simple.extend([
            Term::Str("a".into()),
            Term::empty(),
            Term::list([]),
            Term::app("f", [Term::Int(1)]),
        ]);
        let pairs = simple
            .iter()
            .flat_map(|x| simple.iter().map(|y| Term::pair(x.clone(), y.clone())));
        let singles = simple.iter().map(|x| Term::list([x.clone()]));
        let mut terms: Vec<Term> = pairs
            .chain(singles)
            .chain(simple.clone())
            .chain(simple.clone())
            .rev()
            .collect();
        let by_keys = sorted(terms.clone());
        terms.sort();
        terms.dedup();
        assert!(terms.len() > KEYED);
        assert_eq!(by_keys, terms);
    }
}
