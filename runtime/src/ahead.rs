//! Lowers a graph and compiles its shaders on any thread, while a [`crate::Runtime`] goes on with the last one.

use crate::gpu::{Pipelines, Setting};
use crate::schedule::Schedule;
use crate::{Error, Graph};

/// The work of compiling a graph, from [`crate::Runtime::compilation`]. It can be sent to another thread.
pub struct Compilation {
    pub(crate) graph: Graph,
    pub(crate) setting: Setting,
    pub(crate) pipelines: Pipelines,
}

/// A graph whose shaders are compiled, ready for [`crate::Runtime::adopt`].
pub struct Compiled {
    pub(crate) from: Compilation,
    pub(crate) schedule: Schedule,
}

impl Compilation {
    /// Checks the graph and compiles its shaders. It submits nothing, so your queue stays yours.
    pub fn run(mut self) -> Result<Compiled, Error> {
        self.graph.check_nodes()?;
        let schedule = self.setting.schedule(&self.graph)?;
        self.pipelines.compile(&schedule, self.setting.host())?;
        Ok(Compiled { from: self, schedule })
    }
}

impl Compiled {
    /// As [`crate::Runtime::shaders_compiled`] will count them.
    #[doc(hidden)]
    pub fn shaders_compiled(&self) -> usize {
        self.from.pipelines.compiled
    }
}
