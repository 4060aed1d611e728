//! `out = Lmes·(m·RGB/Y + 1 - m)`, with the mesopic luminance Lmes and the cones' share m from
//! [`entoptic_science::mesopic`].
//!
//! An observer's lens dims what the cones get, and what the rods get still more. The eye makes up for the cones' loss, so
//! daylight looks the same at any age, and night does not.

use entoptic_science::colour::xyz_of;
use entoptic_science::fast::{LANES, Lanes, any_lane, at_least, at_most, lanes};
use entoptic_science::lens::Lens;
use entoptic_science::mesopic;

use crate::catalogue::prelude::*;

node! {
    /// Night colour, place by place: lamps stay coloured while shadows turn grey and reds go dark first.
    Mesopic("mesopic", "Mesopic colour", Retina)
    inputs {
        /// The light on the retina.
        light: Signal = [SceneLight],
        /// Whose yellowing lens the light has passed. Without a wire, it has lost nothing.
        observer: Option<Signal> = [Observer],
    }
    outputs {
        /// As rods and cones see it together.
        seen: SceneLight,
        /// The rods' share of the seeing, from 0 to 1.
        rods: RealField,
    }
    parameters {}
}

impl Mesopic {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 2]> {
        let light = self.light;
        let eyesight = self.observer.and_then(|observer| observer.eyesight);
        let lens = eyesight.map_or(Lens::REFERENCE, |eyesight| eyesight.lens());
        let cast = if eyesight.is_some_and(|eyesight| eyesight.sees_lens_cast) { lens.rgb } else { Vec3::ONE };
        let level = plan
            .per_pixel(shaders::MESOPIC_LEVEL, light.size(), 2)
            .reads(reads![light: Here])
            .constants(mesopic_constants())
            .params(Passed { cone_gain: lens.luminous, rod_gain: lens.scotopic })
            .twin(mesopic_level);
        let seen = plan
            .per_pixel(shaders::MESOPIC, light.size(), 3)
            .reads(reads![light: Here, level: Here])
            .constants(constants![mesopic::LEAST_DIVISOR_CD_M2])
            .params(Tint { cast_gain: cast.extend(1.0) })
            .twin(mesopic);
        let rods = plan.per_pixel(shaders::ROD_SHARE, light.size(), 1).reads(reads![level: Here]).twin(rod_share);
        Ok([light.with(seen), light.with_type(rods, RealField)])
    }
}

fn mesopic_constants() -> Vec<Constant> {
    constants![
        mesopic::ROD_GAIN,
        mesopic::ROD_OFFSET,
        mesopic::LEAST_DIVISOR_CD_M2,
        mesopic::ROD_WEIGHT,
        mesopic::SHARE_AT_1_CD_M2,
        mesopic::SHARE_PER_DECADE,
        mesopic::SHARE_PER_E_FOLD,
        mesopic::DARKEST_CD_M2,
        mesopic::ROUNDS,
        mesopic::FIRST_SHARE,
    ]
}

params! {
    /// What the lens lets through.
    struct Passed {
        cone_gain: f32,
        rod_gain: f32,
    }
}

/// Lmes and m, for a run of pixels at a time.
fn mesopic_level(Passed { cone_gain, rod_gain }: Passed, [light]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.bands(
        1,
        Vec::new,
        #[inline(always)]
        |luminances: &mut Vec<Vec2>, y, row| {
            let pixels = light.row_of::<Vec3>(y);
            luminances.resize(pixels.len().next_multiple_of(LANES), Vec2::ONE);
            for (pair, rgb) in luminances.iter_mut().zip(pixels) {
                let xyz = xyz_of(rgb.max(Vec3::ZERO));
                *pair = vec2(xyz.y * cone_gain, mesopic::rod_luminance(xyz) * rod_gain);
            }
            for run in luminances.as_chunks_mut::<LANES>().0 {
                let [mesopic_cd_m2, shares] = levels_of(lanes(|lane| run[lane].x), lanes(|lane| run[lane].y));
                for lane in 0..LANES {
                    run[lane] = vec2(mesopic_cd_m2[lane] / cone_gain, shares[lane]);
                }
            }
            row.copy_from_slice(bytemuck::cast_slice(&luminances[..pixels.len()]));
        },
    );
}

#[inline(always)]
fn levels_of(cone_cd_m2: Lanes, rod_cd_m2: Lanes) -> [Lanes; 2] {
    if !any_lane(|lane| at_most(cone_cd_m2[lane], rod_cd_m2[lane]) <= mesopic::PHOTOPIC_CD_M2) {
        return [cone_cd_m2, [1.0; LANES]];
    }
    let shares = mesopic::cone_shares(cone_cd_m2, rod_cd_m2);
    let luminances = lanes(|lane| mesopic::luminance(shares[lane], cone_cd_m2[lane], rod_cd_m2[lane]));
    [luminances, shares]
}

params! {
    struct Tint {
        cast_gain: Vec4,
    }
}

fn mesopic(Tint { cast_gain }: Tint, [light, level]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    output.rows_of(
        #[inline(always)]
        |y, row: &mut [Vec3]| {
            for ((seen, rgb), level) in row.iter_mut().zip(light.row_of::<Vec3>(y)).zip(level.row_of::<Vec2>(y)) {
                let [mesopic_cd_m2, cone_share] = level.to_array();
                let rgb = rgb.max(Vec3::ZERO);
                let colour = rgb * cast_gain.xyz() / at_least(luminance_of(rgb), mesopic::LEAST_DIVISOR_CD_M2);
                *seen = mesopic_cd_m2 * Vec3::ONE.lerp(colour, cone_share);
            }
        },
    );
}

fn rod_share([level]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.rows(|y, row| row.iter_mut().zip(level.row_of::<Vec2>(y)).for_each(|(rods, level)| *rods = 1.0 - level.y));
}
