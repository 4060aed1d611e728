//! `out = RGB·(1 + strength·rods·n)`, with n a seeded noise from -1 to 1 and a mean of zero.
//!
//! An approximation of how night vision looks, not a count of photons.

use glam::{UVec3, uvec3};

use crate::catalogue::prelude::*;
use crate::helpers::noise::{random_at, scrambled};

node! {
    /// The restless grain of seeing with rods. It grows as the light fails.
    RodNoise("rod_noise", "Rod noise", Retina)
    inputs {
        /// What is seen.
        light: Signal = [SceneLight],
        /// The rods' share, from the mesopic colour.
        rods: Signal = [RealField, Number],
    }
    outputs {
        /// With grain.
        grainy: SceneLight,
    }
    parameters {
        /// The grain's greatest contrast, where rods alone see.
        strength: f32 = share(0.35),
        /// The size of a grain.
        size: f32 = number(0.15, "°", [0.05, 1.0], [0.01, 5.0]),
        /// Another seed gives other grain.
        seed: u32 = seed(1),
    }
}

/// How often the grain is renewed. Rods follow little faster flicker than this.
const GRAINS_PER_S: f32 = 12.0;

impl RodNoise {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { light, rods, strength, size, seed } = self;
        let (_, [light, rods]) = plan.aligned([light, rods])?;
        let density = light.projections()?[0].pixels_per_degree(light.size());
        let wanted_per_pixel = (density * size).recip();
        // Grains smaller than a pixel average out, to one fainter grain.
        let grains_per_pixel = wanted_per_pixel.min(Vec2::ONE);
        let contrast = strength / wanted_per_pixel.max_element().max(1.0);
        let clock = plan.feed(Feed::Clock);
        let grainy = plan
            .per_pixel(shaders::ROD_NOISE, light.size(), 3)
            .reads(reads![light: Here, rods: Here, clock: Here])
            .constants(constants![GRAINS_PER_S])
            .params(Params { grains_per_pixel, contrast, seed })
            .twin(rod_noise);
        Ok([light.with(grainy)])
    }
}

params! {
    struct Params {
        grains_per_pixel: Vec2,
        contrast: f32,
        seed: u32,
    }
}

fn rod_noise(params: Params, [light, rods, clock]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    let own_seed = 2 * params.seed + output.eye as u32;
    let moment = clock.only::<f32>() * GRAINS_PER_S;
    output.fill(|p| {
        let noise = grain(own_seed, (p.as_vec2() * params.grains_per_pixel).extend(moment));
        light.rgb(p) * (1.0 + params.contrast * rods.scalar(p).clamp(0.0, 1.0) * noise)
    });
}

/// Trilinear between random values: across, down and in time.
#[inline]
fn grain(seed: u32, at: Vec3) -> f32 {
    let cell = at.as_uvec3();
    let t = at.fract();
    let now = mix(along_row(seed, cell, t.x), along_row(seed, cell + uvec3(0, 1, 0), t.x), t.y);
    let next = mix(along_row(seed, cell + uvec3(0, 0, 1), t.x), along_row(seed, cell + uvec3(0, 1, 1), t.x), t.y);
    mix(now, next, t.z)
}

#[inline(always)]
fn along_row(seed: u32, cell: UVec3, t: f32) -> f32 {
    let row_seed = seed.wrapping_add(scrambled(cell.y + scrambled(cell.z) / 2));
    mix(random_at(row_seed, cell.x), random_at(row_seed, cell.x + 1), t)
}
