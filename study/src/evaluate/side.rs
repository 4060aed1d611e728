//! The renderer of one side, and what is read back from it.

use std::sync::Arc;

use entoptic_nodes::plan::Domain;
use entoptic_runtime::{Error, Frame, Graph, Image, Renderer, Source};

use super::SideRequest;
use crate::graphs::roles;

pub(super) struct Side {
    pub renderer: Renderer,
    pub last: Option<LastFrame>,
    /// The light as it was last read, with its version. An edit of the eye leaves it as it is, and it is large.
    light: Option<((u64, Domain), Arc<Image>)>,
}

/// What a renderer was last given.
pub(super) struct LastFrame {
    pub graph: Arc<Graph>,
    pub source: Source,
    pub frame: Frame,
    /// The point between the frame's eyes.
    pub head_m: [f32; 3],
}

impl Side {
    pub fn new(renderer: Renderer) -> Self {
        Self { renderer, last: None, light: None }
    }

    /// The values of the request's ports after the first.
    pub fn extras(&mut self, request: &SideRequest) -> Result<Vec<Arc<Image>>, Error> {
        let taps = 1..request.ports.len();
        let input = roles::input(&request.graph);
        let light_tap = taps.clone().find(|&tap| Some(request.ports[tap].as_str()) == input);
        let others = self.renderer.read_each(taps.filter(|&tap| Some(tap) != light_tap))?;
        let mut extras: Vec<_> = others.into_iter().map(Arc::new).collect();
        if let Some(tap) = light_tap {
            extras.insert(tap - 1, self.light(tap)?);
        }
        Ok(extras)
    }

    fn light(&mut self, tap: usize) -> Result<Arc<Image>, Error> {
        let version = self.renderer.version_of(tap);
        let light = match self.light.take() {
            Some((known, light)) if Some(known) == version => light,
            _ => Arc::new(self.renderer.read(tap)?),
        };
        self.light = version.map(|version| (version, light.clone()));
        Ok(light)
    }
}
