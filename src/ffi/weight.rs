//! What the blobs of the store weigh. Prolog collects after so many new atoms, whatever they hold,
//! which is too late for heavy ones.

use parking_lot::Mutex;

/// Of all threads.
struct Heap {
    weight: usize,
    /// The weight at which to collect garbage.
    collect_at: usize,
}

const SLACK: usize = 32 << 20;

static HEAP: Mutex<Heap> = Mutex::new(Heap {
    weight: 0,
    collect_at: SLACK,
});

impl Heap {
    fn room_to_double(&self) -> usize {
        2 * self.weight + SLACK
    }
}

/// Bytes that count for as long as this lives.
pub struct Weight(usize);

impl Weight {
    pub fn new(bytes: usize) -> Weight {
        HEAP.lock().weight += bytes;
        Weight(bytes)
    }
}

impl Drop for Weight {
    fn drop(&mut self) {
        let mut heap = HEAP.lock();
        heap.weight -= self.0;
        heap.collect_at = heap.collect_at.min(heap.room_to_double());
    }
}

pub fn need_collecting() -> bool {
    let mut heap = HEAP.lock();
    let due = heap.weight > heap.collect_at;
    if due {
        heap.collect_at = heap.room_to_double();
    }
    due
}
