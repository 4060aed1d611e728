//! A picture file in the view. Equal steps in it are equal angles from its middle, as on a chart of the visual field.

use std::sync::Arc;

use entoptic_science::degrees_between;

use crate::PortType;
use crate::catalogue::maths::luminance;
use crate::catalogue::operands::LARGEST;
use crate::catalogue::prelude::*;
use crate::graph::EmbeddedPicture;

node! {
    /// Lays a picture file on the view, or fixes it to the retina: dirt on a visor, say, or a chart of a field loss.
    Overlay("picture", "Picture from a file", Basics)
    inputs {
        /// Without a wire, the viewer's gaze.
        gaze: Option<Signal> = [Gaze],
    }
    outputs {
        /// Of the type that `gives` names. It is black beyond the picture's edge.
        picture: AsChosen,
        /// 1 where the picture lies, and 0 elsewhere.
        cover: RealField,
    }
    parameters {
        /// Found relative to the graph, and embedded in an export. It may have up to 1024×1024 pixels. Its alpha is
        /// ignored, so save a mask as white on black.
        file: Arc<EmbeddedPicture> = PictureFile,
        /// It is stretched over the whole view, stays at an angle in the view, or moves with the gaze.
        placing: Placing = one_of::<Placing>(),
        /// What it spans from left to right.
        width: f32 = number(30.0, "°", [1.0, 180.0], [0.1, 360.0]) => placing is ["in-view", "on-retina"],
        /// Where its middle lies, to the right of the view's middle or of the gaze.
        right: Live = number(0.0, "°", [-45.0, 45.0], [-180.0, 180.0]) => placing is ["in-view", "on-retina"],
        /// The same, upwards.
        up: Live = number(0.0, "°", [-45.0, 45.0], [-90.0, 90.0]) => placing is ["in-view", "on-retina"],
        /// A real field is the picture's luminance, which suits a mask.
        gives: PortType = ParameterKind::Choice(&["real-field", "display-colour", "scene-light"]),
        /// Multiplies the file's values. For scene light, it is the cd/m² of the value 1.
        gain: Live = number(1.0, "", [0.01, 1e4], [0.0, 1e9]),
    }
}

choice! {
    enum Placing {
        Stretched = "stretched",
        InView = "in-view",
        OnRetina = "on-retina",
    }
}

/// Keeps the picture's very middle from dividing by zero.
const LEAST_SINE: f32 = 1e-9;

impl Overlay {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 2]> {
        let Self { gaze, file, placing, width, right, up, gives, gain } = self;
        let (size, domain) = plan.view();
        let view = plan.scene.view.projections;
        let span_deg = file.size.as_vec2() * width / file.size.x as f32;
        let shown_pixels = match placing {
            Placing::Stretched => size,
            Placing::InView | Placing::OnRetina => (span_deg * view[0].pixels_per_degree(size)).ceil().as_uvec2(),
        };
        // Where the view is coarser than the file, sampling the file itself would miss its small spots.
        let whole = plan.table(file.size, 3, file.rgb.clone());
        let pixels = plan.resized(whole, file.size.min(shown_pixels).max(UVec2::ONE));
        let gaze = if placing == Placing::OnRetina { plan.gaze(gaze) } else { plan.list(&[Vec4::ZERO]) };
        let edges = plan.edges(view);
        let one = plan.number(1.0);
        let mut laid = |pixels: Value, gain: Live| {
            plan.per_pixel(shaders::LAID_PICTURE, size, pixels.channels)
                .reads(reads![pixels: Anywhere, gaze: Here, edges: Here])
                .constants(constants![LEAST_SINE, LARGEST])
                .params(Params { placing, span_deg, right_deg: right, up_deg: up, gain, view })
                .twin(laid_picture)
        };
        let colour = laid(pixels, gain);
        let cover = laid(one, 1.0.into());
        let picture = if gives == RealField { luminance::of(plan, colour) } else { colour };
        Ok([Signal::new(picture, gives, domain), Signal::new(cover, RealField, domain)])
    }
}

params! {
    struct Params {
        placing: Placing,
        span_deg: Vec2,
        right_deg: Live,
        up_deg: Live,
        gain: Live,
        view: [Projection; 2],
    }
}

/// A direction as someone sees it who faces `ahead` and holds their head upright.
fn facing(ahead: Vec3, direction: Vec3) -> Vec3 {
    let right = vec3(ahead.z + LEAST_SINE, 0.0, -ahead.x).normalize();
    vec3(direction.dot(right), direction.dot(ahead.cross(right)), direction.dot(ahead))
}

fn laid_picture(params: Params, [pixels, gaze, _edges]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    let view = params.view[output.eye];
    let size = output.size;
    let sight = if params.placing == Placing::OnRetina { view.direction(gaze.only()) } else { Vec3::Z };
    let [longitude, latitude] =
        [params.right_deg, params.up_deg].map(|angle| Vec2::from_angle(angle.get().to_radians()));
    let middle = vec3(longitude.y * latitude.x, latitude.y, longitude.x * latitude.x);
    let point_in_file = |point: Vec2| {
        let own = facing(middle, facing(sight, view.direction(point)));
        let place_deg = own.xy() * degrees_between(own, Vec3::Z) / own.xy().length().max(LEAST_SINE);
        0.5 + vec2(place_deg.x, -place_deg.y) / params.span_deg
    };
    output.fill_channels(|p, channel| {
        let point =
            if params.placing == Placing::Stretched { point_of(p, size) } else { point_in_file(point_of(p, size)) };
        let position = point * pixels.size.as_vec2();
        let value =
            if pixels.channels == 1 { pixels.smooth(position) } else { pixels.smooth::<Vec3>(position)[channel] };
        if is_in_picture(point) { (value.min(LARGEST) * params.gain.get()).min(LARGEST) } else { 0.0 }
    });
}
