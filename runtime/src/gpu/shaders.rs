//! Pipelines that several renderers share, and that other threads compile.
//!
//! A driver can take seconds over one shader. So a window's renderer compiles none. It leaves a list of those that it
//! lacks and refuses the frame, which the CPU can then draw.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::guarded;
use super::pipelines::{Key, Pipeline, Recipe};

/// It serves one device. A clone is the same set.
#[derive(Clone, Default)]
pub struct Shaders(Arc<Mutex<State>>);

#[derive(Default)]
pub(super) struct State {
    pub compiled: HashMap<Key, Pipeline>,
    /// What the last refused frame lacked. Earlier frames no longer matter.
    pub wanted: Vec<(Key, Recipe)>,
    /// A renderer compiles these itself, and so meets the error that it has to report.
    pub failed: HashSet<Key>,
}

impl Shaders {
    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        // No change to the state takes more than one step, so a panic leaves it whole.
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Compiles one shader that a renderer lacks, and says whether there was one. Several threads may call it at once.
    pub fn compile_next(&self) -> bool {
        let Some((key, recipe)) = self.state().wanted.pop() else { return false };
        if self.state().compiled.contains_key(&key) {
            return true;
        }
        let compile = std::panic::AssertUnwindSafe(|| guarded(&recipe.device, || recipe.compile()));
        match std::panic::catch_unwind(compile) {
            Ok(Ok(pipeline)) => drop(self.state().compiled.insert(key, pipeline)),
            _ => drop(self.state().failed.insert(key)),
        }
        true
    }

    /// How many pipelines it holds.
    pub fn count(&self) -> usize {
        self.state().compiled.len()
    }

    /// Drops the list of what is lacking, so that the threads that compile soon end.
    pub fn cancel(&self) {
        self.state().wanted.clear();
    }
}
