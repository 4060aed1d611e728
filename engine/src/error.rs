//! What can go wrong while running a graph.

/// Why a frame was not made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The graph cannot run.
    #[error(transparent)]
    Graph(#[from] entoptic_nodes::GraphError),
    /// A picture, a texture or a value of the frame cannot be used.
    #[error("{0}")]
    Input(String),
    /// The work is more than the device can hold. The CPU backend has no such limit.
    #[error("too large for this GPU: {0}")]
    TooLarge(String),
    /// The CPU backend could not get the memory for a pass.
    #[error("there is not enough memory for another {mebibytes} MiB")]
    #[non_exhaustive]
    OutOfMemory {
        /// What was asked for.
        mebibytes: u64,
    },
    /// The device refused the work, or was lost.
    #[error("the GPU failed: {0}")]
    Device(String),
    /// Only a renderer that leaves its compiling to others gives this.
    #[doc(hidden)]
    #[error("the shaders are not compiled yet")]
    NotCompiled,
}

impl Error {
    #[doc(hidden)]
    pub fn out_of_memory(bytes: usize) -> Self {
        Self::OutOfMemory { mebibytes: bytes as u64 >> 20 }
    }
}
