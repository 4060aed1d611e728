//! Bleached pigment b in each colour, on a map of the retina that is centred on the gaze.
//!
//! ```text
//! db/dt = (L/L½·(1 - b) - b)/τ          out = L·(1 - strength·b) + glow·(b - b_now)⁺
//! ```
//!
//! L is in cd/m², and b_now is the state that the present light would hold. Each step is the exact
//! exponential. An approximation: real afterimages also change colour as they fade.

use crate::Projection;
use crate::catalogue::prelude::*;
use crate::helpers::clock::{Clock, approached};

node! {
    /// The mark that a bright lamp leaves in the eye. It moves with the gaze and fades in seconds.
    Afterimage("afterimage", "Afterimage", Retina)
    inputs {
        /// The light on the retina.
        light: Signal = [SceneLight],
        /// Without a wire, the viewer's gaze.
        gaze: Option<Signal> = [Gaze],
    }
    outputs {
        /// With the marks of earlier light.
        seen: SceneLight,
    }
    parameters {
        /// The luminance that bleaches half of the pigment.
        half_bleach: f32 = number(3000.0, "cd/m²", [100.0, 100_000.0], [1.0, 1e9]),
        /// The time constant of recovery.
        recovery: f32 = number(6.0, "s", [1.0, 30.0], [0.01, 600.0]),
        /// How much a fully bleached place is dimmed: the dark mark on a light wall.
        strength: f32 = share(0.8),
        /// How much it shines by itself: the light mark in the dark.
        glow: f32 = number(2.0, "cd/m²", [0.0, 20.0], [0.0, 1e4]),
    }
}

/// The map is an angular fisheye with these sides, which a gaze at the view's edge needs.
const MAP: UVec2 = UVec2::splat(768);
const MAP_DEG: f32 = 180.0;

/// Turns the line of sight to `sight` by the shortest way, as Listing's law has the eye do.
fn listing(sight: Vec3) -> glam::Quat {
    glam::Quat::from_vec4(vec4(-sight.y, sight.x, 0.0, (1.0 + sight.z).max(1e-4)).normalize())
}

impl Afterimage {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { light, gaze, half_bleach, recovery, strength, glow } = self;
        let projections = light.projections()?;
        let gaze = plan.gaze(gaze);
        let clock = plan.feed(Feed::Clock);
        let edges = plan.edges(projections);
        let retina = Projection::new(crate::ProjectionKind::Fisheye, MAP_DEG, MAP_DEG).ok_or("has no map")?;
        let at_map_density =
            light.size().as_vec2() * retina.pixels_per_degree(MAP) / projections[0].pixels_per_degree(light.size());
        let coarse = plan.reduced(light.value, at_map_density.ceil().as_uvec2().min(light.size()));
        let kind = projections[0].kind() as i32;
        let map_edges = retina.edges();
        let bleached = (plan
            .per_pixel(shaders::BLEACH, MAP, 3)
            .reads(reads![coarse: Anywhere, gaze: Here, clock: Here, edges: Here]))
        .uniforms(uniforms![half_bleach, recovery, map_edges])
        .constant("KIND", kind)
        .with_state()
        .twin(move |[coarse, gaze, clock, _], output| {
            let view = projections[output.eye];
            let clock = Clock::from(clock.only::<Vec4>());
            let turn = listing(view.direction(gaze.only()));
            output.update(|p, last: Vec3| {
                let point = view.locate(turn * retina.direction(point_of(p, MAP)));
                let is_seen = point.clamp(Vec2::ZERO, Vec2::ONE) == point;
                let falling: Vec3 = if is_seen { coarse.smooth(point * coarse.size.as_vec2()) } else { Vec3::ZERO };
                let drive = falling.max(Vec3::ZERO) / half_bleach;
                let before = if clock.is_first { Vec3::ZERO } else { last };
                let step = |c: usize| {
                    approached(before[c], drive[c] / (1.0 + drive[c]), (1.0 + drive[c]) * clock.step_s / recovery)
                };
                vec3(step(0), step(1), step(2))
            });
        });
        let seen = (plan
            .per_pixel(shaders::AFTERIMAGE, light.size(), 3)
            .reads(reads![light: Here, bleached: Anywhere, gaze: Here, edges: Here]))
        .uniforms(uniforms![half_bleach, strength, glow, map_edges])
        .constant("KIND", kind)
        .twin(move |[light, bleached, gaze, _], output| {
            let view = projections[output.eye];
            let turn_back = listing(view.direction(gaze.only())).conjugate();
            output.fill(|p| {
                let point = retina.locate(turn_back * view.direction(point_of(p, light.size)));
                let rgb = light.rgb(p).max(Vec3::ZERO);
                let bleached = bleached.smooth::<Vec3>(point * MAP.as_vec2());
                rgb * (1.0 - strength * bleached) + glow * (bleached - rgb / (rgb + half_bleach)).max(Vec3::ZERO)
            });
        });
        Ok([light.with(seen)])
    }
}
