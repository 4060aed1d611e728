//! The host's textures, and the checks on them.

use entoptic_nodes::plan::{Frustum, Scene};
use glam::{UVec2, uvec2};

use crate::gpu::Layers;
use crate::{Depth, Error, Projection};

/// One layer of a 2D texture. Made from `&texture` for the first layer, or `(&texture, index)`.
#[derive(Clone, Copy, Debug)]
pub struct Layer<'a> {
    pub(crate) texture: &'a wgpu::Texture,
    pub(crate) index: u32,
}

impl<'a> From<&'a wgpu::Texture> for Layer<'a> {
    fn from(texture: &'a wgpu::Texture) -> Self {
        Self { texture, index: 0 }
    }
}

impl<'a> From<(&'a wgpu::Texture, u32)> for Layer<'a> {
    fn from((texture, index): (&'a wgpu::Texture, u32)) -> Self {
        Self { texture, index }
    }
}

/// What a host's texture is for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Source,
    Target,
    Depth,
}

impl Layer<'_> {
    /// Of a depth buffer with a stencil, only the depth can be read.
    pub(crate) fn aspect(&self) -> wgpu::TextureAspect {
        if self.texture.format().has_depth_aspect() { wgpu::TextureAspect::DepthOnly } else { wgpu::TextureAspect::All }
    }

    pub(crate) fn size(&self) -> UVec2 {
        uvec2(self.texture.width(), self.texture.height())
    }

    pub(crate) fn check(&self, role: Role) -> Result<(), Error> {
        let (name, usage) = match role {
            Role::Source => ("source", wgpu::TextureUsages::TEXTURE_BINDING),
            Role::Target => ("target", wgpu::TextureUsages::RENDER_ATTACHMENT),
            Role::Depth => ("depth", wgpu::TextureUsages::TEXTURE_BINDING),
        };
        let texture = self.texture;
        let holds_floats =
            matches!(texture.format().sample_type(None, None), Some(wgpu::TextureSampleType::Float { .. }));
        let cause = if texture.dimension() != wgpu::TextureDimension::D2 || texture.sample_count() != 1 {
            "it is not a 2D texture with one sample".to_owned()
        } else if self.index >= texture.depth_or_array_layers() {
            format!("it has no layer {}", self.index)
        } else if !texture.usage().contains(usage) {
            format!("it lacks {usage:?}")
        } else if !(holds_floats || role == Role::Depth && texture.format().has_depth_aspect()) {
            format!("{:?} does not hold colour as floats", texture.format())
        } else {
            return Ok(());
        };
        Err(Error::Input(format!("the {name} texture cannot be used: {cause}")))
    }
}

/// What one eye sees, and where its picture goes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Eye<'a> {
    /// Linear Rec. 709 in a float format, with `TEXTURE_BINDING`.
    pub source: Layer<'a>,
    /// Any colour format, with `RENDER_ATTACHMENT`. It gets linear values; an sRGB format encodes them.
    pub target: Layer<'a>,
    /// The eye's field of view.
    pub projection: Projection,
    /// Set if the source is not that view but a panorama, to look into by [`Frame::orientation`]. A camera's picture in any
    /// other projection can be looked into too, and is black where it ends.
    pub panorama: Option<Projection>,
    /// It gives the graph its `dioptres`, and lets the eye move in a panorama by [`Frame::position`].
    pub depth: Option<Depth<'a>>,
}

impl<'a> Eye<'a> {
    /// An eye whose source shows `projection`.
    pub fn new(source: impl Into<Layer<'a>>, target: impl Into<Layer<'a>>, projection: Projection) -> Self {
        Self { source: source.into(), target: target.into(), projection, panorama: None, depth: None }
    }
}

/// The left and the right eye, if they can be drawn. One eye stands for both.
pub(crate) fn checked_pair<'a>(eyes: &[Eye<'a>]) -> Result<[Eye<'a>; 2], Error> {
    let [left, right] = match *eyes {
        [only] => [only; 2],
        [left, right] => [left, right],
        _ => return Err(Error::Input(format!("a frame has one or two eyes, not {}", eyes.len()))),
    };
    for eye in eyes {
        eye.source.check(Role::Source)?;
        eye.target.check(Role::Target)?;
        if eyes.iter().any(|other| other.source.texture == eye.target.texture) {
            return Err(Error::Input("a texture cannot be both a source and a target".to_owned()));
        }
        eye.depth.as_ref().map_or(Ok(()), Depth::check)?;
    }
    let traits = |eye: Eye<'_>| {
        (
            eye.source.size(),
            eye.target.size(),
            eye.target.texture.format(),
            eye.projection.kind(),
            eye.panorama,
            eye.depth.map(|depth| depth.described()),
        )
    };
    if traits(left) != traits(right) {
        return Err(Error::Input("the eyes differ in size, format, depth or kind of projection".to_owned()));
    }
    Ok([left, right])
}

pub(crate) fn layers_of(pair: [Eye<'_>; 2]) -> Layers<'_> {
    [pair.map(|eye| eye.source), pair.map(|eye| eye.depth.map_or(eye.source, |depth| depth.layer))]
}

pub(crate) fn scene_of(pair: [Eye<'_>; 2], eyes: usize) -> Scene {
    let source_projections = pair.map(|eye| eye.panorama.unwrap_or(eye.projection));
    let looks_around = pair[0].panorama.is_some() && !pair[0].projection.is_panorama();
    let depth = pair[0].depth.map(|depth| depth.described());
    Scene {
        eyes: eyes as u32,
        source: Frustum { size: pair[0].source.size(), projections: source_projections },
        view: Frustum { size: pair[0].target.size(), projections: pair.map(|eye| eye.projection) },
        looks_around,
        depth,
        moves: looks_around && depth.is_some(),
    }
}
