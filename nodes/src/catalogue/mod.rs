//! Every kind of node. A new one needs its file, its WGSL and a line here.

mod operands;

use crate::NodeKind;

macro_rules! catalogue {
    ($($folder:ident { $($node:ident,)* })*) => {
        $( pub mod $folder { $( pub mod $node; )* } )*

        /// In the order of the add menu and the manual.
        pub const ALL: &[&NodeKind] = &[$($( &$folder::$node::KIND, )*)*];
    };
}

catalogue! {
    basics {
        input,
        output,
        observer,
        constant,
    }
    adaptation {
        gaze_weight,
        pyramid_average,
        temporal_adaptation,
        dark_adaptation,
        two_rate_adaptation,
        pupil,
        hippus,
    }
    optics {
        aperture,
        aperture_picture,
        particles,
        lens_fibres,
        lens_particles,
        vitreous,
        eyelids,
        fresnel,
        fft,
        spectral_sum,
    }
    glare {
        kernel_picture,
        cie_level,
        convolution,
        veil,
    }
    retina {
        lab_blur,
        mesopic,
        colour_loss,
        rod_noise,
        afterimage,
    }
    display {
        tone_map,
        threshold_tone,
        purkinje,
        false_colour,
        dice,
        dark_stereo,
    }
    maths {
        multiply,
        add,
        mix,
        squared_magnitude,
        luminance,
    }
}

/// The kind whose result is shown and exported.
pub const OUTPUT: &NodeKind = &basics::output::KIND;

pub fn find(kind: &str) -> Option<&'static NodeKind> {
    ALL.iter().copied().find(|known| known.name == kind)
}

/// What a node's file needs.
mod prelude {
    pub use entoptic_shaders as shaders;
    pub use glam::{UVec2, Vec2, Vec3, Vec3Swizzles as _, Vec4, Vec4Swizzles as _, uvec2, vec2, vec3, vec4};

    pub use crate::ParameterKind::{Choice, PictureFile, Switch};
    pub use crate::PortType::*;
    pub(crate) use crate::declare::{Lowered, Word};
    pub use crate::parameter::{count, number, seed, share};
    pub use crate::plan::Access::*;
    pub use crate::plan::{Domain, Feed, Grid, Plan, Signal, Value};
    pub use crate::science::colour::luminance_of;
    pub use crate::science::{mix, pupil_plane, smoothstep};

    /// The centre of a pixel, from 0 to 1 across a picture of `size`.
    #[inline]
    pub fn point_of(p: UVec2, size: UVec2) -> Vec2 {
        (p.as_vec2() + 0.5) / size.as_vec2()
    }

    /// Every place from `first` up to, and not including, `end`.
    #[inline]
    pub fn places(first: UVec2, end: UVec2) -> impl Iterator<Item = UVec2> {
        (first.y..end.y).flat_map(move |y| (first.x..end.x).map(move |x| uvec2(x, y)))
    }
}
