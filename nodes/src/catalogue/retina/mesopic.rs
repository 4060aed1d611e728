//! Mesopic luminance and the cones' share m (CIE 191), with Larson's rod luminance, in cd/m².
//!
//! ```text
//! Ls = Y(1.33(1 + (Y + Z)/X) - 1.68)          v = 683/1699
//! Lmes = (m·Y + (1 - m)·v·Ls)/(m + (1 - m)v)  m = clamp(0.767 + 0.3334·log Lmes, 0, 1), repeated from 0.5
//! out = Lmes·(m·RGB/Y + 1 - m)
//! ```
//!
//! Cones alone see above 5 cd/m², rods alone below 0.005.

use crate::catalogue::prelude::*;
use crate::helpers::fast::{self, LANES, Lanes, at_least, at_most};
use entoptic_science::colour::xyz_of;

node! {
    /// Night colour, place by place: lamps stay coloured while shadows turn grey and reds go dark first.
    Mesopic("mesopic", "Mesopic colour", Retina)
    inputs {
        /// The light on the retina.
        light: Signal = [SceneLight],
    }
    outputs {
        /// As rods and cones see it together.
        seen: SceneLight,
        /// The rods' share of the seeing, from 0 to 1.
        rods: RealField,
    }
    parameters {}
}

const ROUNDS: u32 = 4;

/// Mesopic luminance and the cones' share, from the cones' and the rods' luminance.
fn levels(cone: Lanes, rod: Lanes) -> [Lanes; 2] {
    const V: f32 = 683.0 / 1699.0;
    if cone.iter().chain(&rod).all(|&luminance| luminance > 5.0) {
        return [cone, [1.0; LANES]];
    }
    let mesopic = |m: f32, lane: usize| (m * cone[lane] + (1.0 - m) * V * rod[lane]) / (m + (1.0 - m) * V);
    let mut shares = [0.5; LANES];
    for _ in 0..ROUNDS {
        for (lane, m) in shares.iter_mut().enumerate() {
            *m = at_most(at_least(0.767 + 0.3334 * fast::log10(at_least(mesopic(*m, lane), 1e-9)), 0.0), 1.0);
        }
    }
    [std::array::from_fn(|lane| mesopic(shares[lane], lane)), shares]
}

fn fill_levels(light: &[f32], row: &mut [f32]) {
    for (pixels, pairs) in light.chunks(3 * LANES).zip(row.chunks_mut(2 * LANES)) {
        let mut cone = [0.0; LANES];
        let mut rod = [0.0; LANES];
        for (lane, rgb) in pixels.chunks_exact(3).enumerate() {
            let Vec3 { x, y, z } = xyz_of(Vec3::from_slice(rgb).max(Vec3::ZERO));
            cone[lane] = y;
            rod[lane] = y * (1.33 * (1.0 + (y + z) / at_least(x, 1e-30)) - 1.68);
        }
        let [mesopic, shares] = levels(cone, rod);
        pairs
            .chunks_exact_mut(2)
            .enumerate()
            .for_each(|(lane, pair)| pair.copy_from_slice(&[mesopic[lane], shares[lane]]));
    }
}

impl Mesopic {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 2]> {
        let light = self.light;
        let level = plan.per_pixel(shaders::MESOPIC_LEVEL, light.size(), 2).reads(reads![light: Here]).twin(
            |[light], output| {
                output.rows(|y, row| fill_levels(light.row(y), row));
            },
        );
        let seen = (plan.per_pixel(shaders::MESOPIC, light.size(), 3).reads(reads![light: Here, level: Here])).twin(
            |[light, level], output| {
                output.fill(|p| {
                    let rgb = light.rgb(p).max(Vec3::ZERO);
                    let level = level.at::<Vec2>(p);
                    level.x * Vec3::ONE.lerp(rgb / luminance_of(rgb).max(1e-30), level.y)
                });
            },
        );
        let rods = (plan.per_pixel(shaders::ROD_SHARE, light.size(), 1).reads(reads![level: Here]))
            .twin(|[level], output| output.fill(|p| 1.0 - level.at::<Vec2>(p).y));
        Ok([light.with(seen), light.with_type(rods, RealField)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mesopic_luminance_has_its_reference_values() {
        for (y, ratio, mesopic, cones) in
            [(0.03, 0.65, 0.0239, 0.2265), (0.1, 2.0, 0.131, 0.4727), (1.0, 2.0, 1.1013, 0.781)]
        {
            let found = Vec2::from(levels([y; LANES], [y * ratio; LANES]).map(|lanes| lanes[0]));
            assert!((found.x / mesopic - 1.0).abs() < 3e-3 && (found.y - cones).abs() < 5e-4, "{found}");
        }
    }
}
