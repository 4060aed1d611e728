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

impl AperturePicture {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let brightest =
            self.file.rgb.chunks_exact(3).map(|rgb| luminance_of(Vec3::from_slice(rgb))).fold(0.0, f32::max);
        if brightest < 1e-20 {
            return Err("has a picture that is black all over".to_owned());
        }
        let scale = self.width / pupil_plane::MM_PER_ELEMENT / self.file.size.max_element() as f32;
        let whole = plan.table(self.file.size, 3, self.file.rgb.clone());
        let picture = plan.resized(whole, (whole.size.as_vec2() * scale).round().as_uvec2().max(UVec2::ONE));
        let gain = brightest.recip();
        let corner = (pupil_plane::SIZE - picture.size) / 2;
        let opening =
            (plan.per_pixel(shaders::APERTURE_PICTURE, pupil_plane::SIZE, 1).reads(reads![picture: Anywhere]))
                .uniforms(uniforms![gain, corner])
                .twin(move |[picture], output| {
                    output.fill(|p| {
                        let at = p.wrapping_sub(corner);
                        if at.cmplt(picture.size).all() { gain * luminance_of(picture.rgb(at)) } else { 0.0 }
                    });
                });
        Ok([Signal::new(opening, RealField, Domain::Pupil)])
    }
}
