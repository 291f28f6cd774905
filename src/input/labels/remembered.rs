//! The search for a table's header asks about the same few texts thousands of times.

use std::cell::RefCell;
use std::collections::HashMap;

/// Beyond this, all is forgotten, so that a large table cannot fill the memory.
const MOST_TEXTS: usize = 20_000;

/// By a text, and a small number for whatever else the answer depends on. Each thread has its own.
pub struct Remembered<T>(RefCell<HashMap<(String, u8), T>>);

impl<T> Default for Remembered<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T: Clone> Remembered<T> {
    pub fn get(&self, text: &str, variant: u8, work_out: impl FnOnce() -> T) -> T {
        let key = (text.to_owned(), variant);
        if let Some(known) = self.0.borrow().get(&key) {
            return known.clone();
        }
        let answer = work_out();
        let mut all = self.0.borrow_mut();
        if all.len() >= MOST_TEXTS {
            all.clear();
        }
        all.insert(key, answer.clone());
        answer
    }
}
