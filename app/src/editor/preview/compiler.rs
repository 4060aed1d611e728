//! Compiles the shaders that the preview lacks, while the CPU draws it.

use std::thread;

use entoptic_frontend::worker::{Wake, Worker};
use entoptic_runtime::Shaders;

pub struct Compiler {
    shaders: Shaders,
    worker: Worker<u64, ()>,
    rounds: u64,
}

/// Compiles all that is lacking, on half of the cores. The others draw.
pub fn compile_lacking(shaders: &Shaders) {
    let threads = thread::available_parallelism().map_or(1, |cores| cores.get().div_ceil(2));
    thread::scope(|scope| {
        for _ in 0..threads {
            scope.spawn(|| while shaders.compile_next() {});
        }
    });
}

impl Compiler {
    pub fn new(wake: Wake, shaders: Shaders) -> Self {
        let own = shaders.clone();
        let compile = |shaders: &mut Shaders, _round| {
            compile_lacking(shaders);
            Ok(())
        };
        Self { shaders, worker: Worker::new(wake, move || own.clone(), compile), rounds: 0 }
    }

    /// Does nothing while a round is under way, which takes up whatever else is lacking by then.
    pub fn start_round(&mut self) {
        self.worker.want(self.rounds);
    }

    pub fn receive(&mut self) {
        if self.worker.answer().is_some() {
            self.rounds += 1;
        }
    }

    /// The rounds that have ended.
    pub fn rounds(&self) -> u64 {
        self.rounds
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }
}

/// The window then closes without waiting for shaders that nobody needs.
impl Drop for Compiler {
    fn drop(&mut self) {
        self.shaders.cancel();
    }
}
