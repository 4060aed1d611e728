//! `out = RGB·(1 + strength·rods·n)`, with n a seeded noise from -1 to 1 and a mean of zero.
//!
//! An approximation of how night vision looks, not a count of photons.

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

const GRAINS_PER_S: f32 = 12.0;

fn grain(seed: u32, at: Vec3) -> f32 {
    let cell = at.as_uvec3();
    let t = at.fract();
    let line = |y: u32, z: u32| {
        let key = seed.wrapping_add(scrambled(cell.y + y + scrambled(cell.z + z) / 2));
        mix(random_at(key, cell.x), random_at(key, cell.x + 1), t.x)
    };
    mix(mix(line(0, 0), line(1, 0), t.y), mix(line(0, 1), line(1, 1), t.y), t.z)
}

impl RodNoise {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { light, rods, strength, size, seed } = self;
        let (_, [light, rods]) = plan.aligned([light, rods])?;
        let grains_per_pixel = (light.projections()?[0].pixels_per_degree(light.size()) * size).recip();
        // Grains smaller than a pixel average out.
        let contrast = strength / grains_per_pixel.max_element().max(1.0);
        let clock = plan.feed(Feed::Clock);
        let grainy =
            (plan.per_pixel(shaders::ROD_NOISE, light.size(), 3).reads(reads![light: Here, rods: Here, clock: Here]))
                .uniforms(uniforms![grains_per_pixel, contrast, seed])
                .twin(move |[light, rods, clock], output| {
                    let seed = 2 * seed + output.eye as u32;
                    let moment = clock.only::<f32>() * GRAINS_PER_S;
                    output.fill(|p| {
                        let noise = grain(seed, (p.as_vec2() * grains_per_pixel.min(Vec2::ONE)).extend(moment));
                        light.rgb(p) * (1.0 + contrast * rods.scalar(p).clamp(0.0, 1.0) * noise)
                    });
                });
        Ok([light.with(grainy)])
    }
}
