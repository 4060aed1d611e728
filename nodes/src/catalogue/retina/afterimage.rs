//! Bleached pigment b in each colour, on a map of the retina that is centred on the gaze.
//!
//! ```text
//! db/dt = (L/L½·(1 - b) - b)/τ          out = L·(1 - strength·b) + glow·(b - b_now)⁺
//! ```
//!
//! L is in cd/m², and b_now is the state that the present light would hold. Each step is the exact
//! exponential. An approximation: real afterimages also change colour as they fade.

use entoptic_science::listing;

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
        half_bleach: Live = number(3000.0, "cd/m²", [100.0, 100_000.0], [1.0, 1e9]),
        /// The time constant of recovery.
        recovery: Live = number(6.0, "s", [1.0, 30.0], [0.01, 600.0]),
        /// How much a fully bleached place is dimmed: the dark mark on a light wall.
        strength: Live = share(0.8),
        /// How much it shines by itself: the light mark in the dark.
        glow: Live = number(2.0, "cd/m²", [0.0, 20.0], [0.0, 1e4]),
    }
}

/// The map is an angular fisheye of this many elements: about four to a degree.
const MAP: UVec2 = UVec2::splat(768);
/// What it spans, which a gaze at the view's edge needs.
const MAP_DEG: f32 = 180.0;

/// The map's projection.
#[derive(Clone, Copy)]
struct Map(Projection);

impl Param for Map {
    fn declare(self, _: &'static str, stage: &mut Stage) {
        self.0.edges().declare("map_edges", stage);
    }
}

impl Afterimage {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { light, gaze, half_bleach, recovery, strength, glow } = self;
        let view = light.projections()?;
        let gaze = plan.gaze(gaze);
        let clock = plan.feed(Feed::Clock);
        let edges = plan.edges(view);

        let fisheye = Projection::new(ProjectionKind::Fisheye, MAP_DEG, MAP_DEG).ok_or("has no map")?;
        let view_density = view[0].pixels_per_degree(light.size());
        let at_map_density = light.size().as_vec2() * fisheye.pixels_per_degree(MAP) / view_density;
        let coarse = plan.reduced(light.value, at_map_density.ceil().as_uvec2().min(light.size()));

        let map = Map(fisheye);
        let bleached = plan
            .per_pixel(shaders::BLEACH, MAP, 3)
            .reads(reads![coarse: Anywhere, gaze: Here, clock: Here, edges: Here])
            .with_state()
            .params(BleachParams { half_bleach_cd_m2: half_bleach, recovery_s: recovery, map, view })
            .twin(bleach);
        let seen = plan
            .per_pixel(shaders::AFTERIMAGE, light.size(), 3)
            .reads(reads![light: Here, bleached: Anywhere, gaze: Here, edges: Here])
            .params(AfterimageParams { half_bleach_cd_m2: half_bleach, strength, glow_cd_m2: glow, map, view })
            .twin(afterimage);
        Ok([light.with(seen)])
    }
}

params! {
    struct BleachParams {
        half_bleach_cd_m2: Live,
        recovery_s: Live,
        map: Map,
        view: [Projection; 2],
    }
}

fn bleach(params: BleachParams, [coarse, gaze, clock, _edges]: [Grid<'_>; 4], output: &mut Canvas<'_>) {
    let Map(map) = params.map;
    let view = params.view[output.eye];
    let clock = Clock::from(clock.only::<Vec4>());
    let turn = listing::turn_to(view.direction(gaze.only()));
    output.update(|p, last: Vec3| {
        let point = view.locate(turn * map.direction(point_of(p, MAP)));
        let falling = if is_in_picture(point) { coarse.smooth(point * coarse.size.as_vec2()) } else { Vec3::ZERO };

        let drive = falling.max(Vec3::ZERO) / params.half_bleach_cd_m2.get();
        let before = if clock.is_first { Vec3::ZERO } else { last };
        let goal = drive / (1.0 + drive);
        let time_constants = (1.0 + drive) * clock.step_s / params.recovery_s.get();
        vec3(
            approached(before.x, goal.x, time_constants.x),
            approached(before.y, goal.y, time_constants.y),
            approached(before.z, goal.z, time_constants.z),
        )
    });
}

params! {
    struct AfterimageParams {
        half_bleach_cd_m2: Live,
        strength: Live,
        glow_cd_m2: Live,
        map: Map,
        view: [Projection; 2],
    }
}

fn afterimage(params: AfterimageParams, [light, bleached, gaze, _edges]: [Grid<'_>; 4], output: &mut Canvas<'_>) {
    let Map(map) = params.map;
    let view = params.view[output.eye];
    let turn_back = listing::turn_to(view.direction(gaze.only())).conjugate();
    output.fill(|p| {
        let on_map = map.locate(turn_back * view.direction(point_of(p, light.size)));
        let spent: Vec3 = bleached.smooth(on_map * MAP.as_vec2());

        let rgb = light.rgb(p).max(Vec3::ZERO);
        let held = rgb / (rgb + params.half_bleach_cd_m2.get());
        rgb * (1.0 - params.strength.get() * spent) + params.glow_cd_m2.get() * (spent - held).max(Vec3::ZERO)
    });
}
