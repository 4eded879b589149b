//! A cache that lives as long as one budget on one thread.
//!
//! A longer life would make counted work, and so the choice of method, depend on what ran before.

use std::cell::{Cell, RefCell};
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::meter::epoch;

/// A full cache starts again, which bounds its memory.
const CAPACITY: usize = 100_000;

/// Meant for a `thread_local!`.
pub struct Memo<K, V> {
    epoch: Cell<u64>,
    entries: RefCell<FxHashMap<K, V>>,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self { epoch: Cell::new(0), entries: RefCell::default() }
    }
}

impl<K: Hash + Eq + Clone, V: Clone> Memo<K, V> {
    /// `compute` may use this cache itself.
    pub fn get_or(&self, key: &K, compute: impl FnOnce() -> V) -> V {
        self.expire();
        if let Some(known) = self.entries.borrow().get(key) {
            return known.clone();
        }
        let value = compute();
        self.insert(key.clone(), value.clone());
        value
    }

    pub fn insert(&self, key: K, value: V) {
        self.expire();
        self.entries.borrow_mut().insert(key, value);
    }

    fn expire(&self) {
        if self.epoch.replace(epoch()) != epoch() || self.entries.borrow().len() >= CAPACITY {
            self.entries.take();
        }
    }
}
