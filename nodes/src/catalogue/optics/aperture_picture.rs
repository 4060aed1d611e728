//! A picture file as the opening in the pupil plane.

use std::sync::Arc;

use crate::catalogue::prelude::*;
use crate::graph::EmbeddedPicture;

node! {
    /// An opening of any shape, from a picture: a camera's iris, say. White passes light; black stops it.
    AperturePicture("aperture_picture", "Aperture from a file", Optics)
    inputs {}
    outputs {
        /// 1 at the picture's brightest.
        opening: RealField,
    }
    parameters {
        /// Found relative to the graph, and embedded in an export.
        file: Arc<EmbeddedPicture> = PictureFile,
        /// What the picture's longer side spans in the pupil.
        width: f32 = number(6.0, "mm", [2.0, 10.0], [0.5, 10.0]),
    }
}

/// A picture that is nowhere brighter than this cannot be scaled up to 1.
const BLACK: f32 = 1e-20;

impl AperturePicture {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { file, width } = self;
        let luminances = file.rgb.chunks_exact(3).map(|rgb| luminance_of(Vec3::from_slice(rgb)));
        let brightest = luminances.fold(0.0, f32::max);
        if brightest < BLACK {
            return Err("has a picture that is black all over".to_owned());
        }
        let plane = PupilPlane::STANDARD;
        let elements_per_pixel = width / plane.mm_per_element() / file.size.max_element() as f32;
        let size = (file.size.as_vec2() * elements_per_pixel).round().as_uvec2().max(UVec2::ONE);
        let whole = plan.table(file.size, 3, file.rgb.clone());
        let picture = plan.resized(whole, size);
        let opening = plan
            .per_pixel(shaders::APERTURE_PICTURE, plane.size, 1)
            .reads(reads![picture: Anywhere])
            .params(Params { gain: brightest.recip(), corner: (plane.size - size) / 2 })
            .twin(aperture_picture);
        Ok([Signal::new(opening, RealField, Domain::Pupil)])
    }
}

params! {
    struct Params {
        gain: f32,
        corner: UVec2,
    }
}

fn aperture_picture(params: Params, [picture]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| {
        // Before the corner this wraps around, to far beyond the picture.
        let at = p.wrapping_sub(params.corner);
        if at.cmpge(picture.size).any() {
            return 0.0;
        }
        params.gain * luminance_of(picture.rgb(at))
    });
}
