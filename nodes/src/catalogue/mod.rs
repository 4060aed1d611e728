//! Every kind of node. A new one needs its file, its WGSL, a `mod` line in its folder, and a line in [`ALL`].
//!
//! A node's file has its declaration, its constants, `lower`, and then the twin of each stage, which
//! has the name of the stage's shader.

pub mod adaptation;
pub mod basics;
pub mod display;
pub mod glare;
pub mod maths;
pub(crate) mod operands;
pub mod optics;
pub mod retina;

use crate::NodeKind;

/// In the order of the add menu and the manual.
pub const ALL: &[&NodeKind] = &[
    &basics::input::KIND,
    &basics::output::KIND,
    &basics::observer::KIND,
    &basics::constant::KIND,
    &basics::colour::KIND,
    &basics::picture::KIND,
    &basics::depth_edges::KIND,
    &basics::restore_lamps::KIND,
    &basics::reroute::KIND,
    &basics::note::KIND,
    &adaptation::gaze_weight::KIND,
    &adaptation::pyramid_average::KIND,
    &adaptation::retinal_average::KIND,
    &adaptation::temporal_adaptation::KIND,
    &adaptation::dark_adaptation::KIND,
    &adaptation::two_rate_adaptation::KIND,
    &adaptation::pupil::KIND,
    &adaptation::hippus::KIND,
    &optics::aperture::KIND,
    &optics::aperture_picture::KIND,
    &optics::particles::KIND,
    &optics::lens_fibres::KIND,
    &optics::lens_particles::KIND,
    &optics::vitreous::KIND,
    &optics::eyelids::KIND,
    &optics::fresnel::KIND,
    &optics::fft::KIND,
    &optics::spectral_sum::KIND,
    &optics::accommodation::KIND,
    &optics::defocus::KIND,
    &glare::kernel_picture::KIND,
    &glare::needles::KIND,
    &glare::cie_level::KIND,
    &glare::convolution::KIND,
    &glare::veil::KIND,
    &retina::lab_blur::KIND,
    &retina::mesopic::KIND,
    &retina::colour_loss::KIND,
    &retina::colour_deficiency::KIND,
    &retina::low_vision::KIND,
    &retina::field_loss::KIND,
    &retina::lingering::KIND,
    &retina::visibility::KIND,
    &retina::rod_noise::KIND,
    &retina::afterimage::KIND,
    &display::tone_map::KIND,
    &display::tone_curve::KIND,
    &display::threshold_tone::KIND,
    &display::true_luminance::KIND,
    &display::purkinje::KIND,
    &display::glance::KIND,
    &display::false_colour::KIND,
    &display::lost_edges::KIND,
    &display::dice::KIND,
    &display::dark_stereo::KIND,
    &display::focal_planes::KIND,
    &display::dual_modulation::KIND,
    &display::display_calibration::KIND,
    &maths::formula::KIND,
    &maths::curve::KIND,
    &maths::blur::KIND,
    &maths::multiply::KIND,
    &maths::add::KIND,
    &maths::mix::KIND,
    &maths::squared_magnitude::KIND,
    &maths::luminance::KIND,
];

/// The kind whose result is shown and exported.
pub const OUTPUT: &NodeKind = &basics::output::KIND;
pub const REROUTE: &NodeKind = &basics::reroute::KIND;
pub const FIELD_LOSS: &NodeKind = &retina::field_loss::KIND;
pub const NOTE: &NodeKind = &basics::note::KIND;

pub fn find(kind: &str) -> Option<&'static NodeKind> {
    ALL.iter().copied().find(|known| known.name == kind)
}

/// What a node's file needs.
mod prelude {
    pub use entoptic_shaders as shaders;
    pub use glam::{IVec2, UVec2, Vec2, Vec3, Vec3Swizzles as _, Vec4, Vec4Swizzles as _, uvec2, vec2, vec3, vec4};

    pub use crate::ParameterKind::{self, PictureFile, Switch};
    pub use crate::PortType::*;
    pub(crate) use crate::declare::Lowered;
    pub use crate::helpers::complex::times;
    pub use crate::helpers::maths::{bell, is_in_picture, places, point_of};
    pub use crate::helpers::pupil_plane::{self, PupilPlane};
    pub use crate::parameter::{count, number, one_of, seed, share};
    pub use crate::plan::Access::*;
    pub use crate::plan::{Canvas, Constant, Domain, Feed, Grid, Plan, Signal, Stage, Value};
    pub(crate) use crate::plan::{Live, Param};
    pub use crate::{Projection, ProjectionKind};
    pub use entoptic_science::colour::luminance_of;
    pub use entoptic_science::{mix, smoothstep};
}
