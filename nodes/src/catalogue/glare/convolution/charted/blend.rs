//! Gives each pixel what it gains and loses at its place on the chart, and fades that out beyond the window.

use entoptic_science::fast::{LANES, at_least, lanes};

use super::{Cells, Frame, Layer};
use crate::catalogue::glare::chart::charted;
use crate::catalogue::glare::convolution::{FADE_END, FADE_START};
use crate::catalogue::prelude::*;

/// What is blended.
pub(super) struct Blend {
    pub light: Value,
    /// What shows beyond the window.
    pub outside: Value,
    /// The light that each cell of the region gains, and the share that it loses.
    pub convolved: Value,
    pub frame: Frame,
    pub strength: Live,
}

impl Blend {
    pub fn lower(self, plan: &mut Plan, layer: &Layer) -> Value {
        let Self { light, outside, convolved, frame: Frame { edges, corner, window }, strength } = self;
        let has_window = layer.window.is_some();
        // A window is too small a part of the picture to be worth a pass.
        let convolved = if has_window { convolved } else { plan.as_texture(convolved) };
        let params = Params {
            cells: layer.cells,
            view: layer.scene.view,
            strength,
            window: layer.window.unwrap_or_default(),
            has_window,
        };
        plan.per_pixel(shaders::CHART_BLEND, light.size, 3)
            .reads(reads![light: Here, outside: Here, convolved: Anywhere, edges: Here, corner: Here, window: Here])
            .constants(constants![FADE_START, FADE_END])
            .params(params)
            .twin(chart_blend)
    }
}

params! {
    struct Params {
        cells: Cells,
        view: [Projection; 2],
        strength: Live,
        /// Its width in cells.
        window: f32,
        has_window: bool,
    }
}

fn chart_blend(
    params: Params,
    [light, outside, convolved, _edges, corner, window]: [Grid<'_>; 6],
    output: &mut Canvas<'_>,
) {
    let view = params.view[output.eye];
    let corner = corner.only::<Vec2>();
    let in_cells = |point: Vec2| params.cells.of(charted(view.plane(point)), corner);
    let size = light.size.as_vec2();
    let looking = window.only::<Vec4>().xy();
    let margin = (params.cells.patch_size - convolved.size).as_vec2() / 2.0;
    let region_origin = window.only::<Vec4>().zw() + margin;
    let share_inside = |position: Vec2| match params.has_window {
        true => 1.0 - smoothstep(FADE_START, FADE_END, position.distance(looking) / params.window),
        false => 1.0,
    };
    output.rows_of(
        #[inline(always)]
        |y, row: &mut [Vec3]| {
            let runs = row.chunks_mut(LANES).zip(light.row_of::<Vec3>(y).chunks(LANES));
            for (left, ((blended, light), outside)) in
                (0..).step_by(LANES).zip(runs.zip(outside.row_of::<Vec3>(y).chunks(LANES)))
            {
                let [mut across, mut down] = [[0.0; LANES]; 2];
                for lane in 0..LANES {
                    let point = vec2((left + lane as i32) as f32 + 0.5, y as f32 + 0.5) / size;
                    [across[lane], down[lane]] = in_cells(point).to_array();
                }
                let inside = lanes(|lane| share_inside(vec2(across[lane], down[lane])));
                if inside == [0.0; LANES] {
                    blended.copy_from_slice(outside);
                    continue;
                }
                let in_region =
                    [lanes(|lane| across[lane] - region_origin.x), lanes(|lane| down[lane] - region_origin.y)];
                let convolved = convolved.smooth_lanes::<Vec4>(in_region[0], in_region[1]);
                for (lane, ((blended, light), outside)) in (0..LANES).zip(blended.iter_mut().zip(light).zip(outside)) {
                    let here = convolved[lane] * params.strength.get();
                    let glared = *light * at_least(1.0 - here.w, 0.0) + here.xyz();
                    *blended = *outside * (1.0 - inside[lane]) + glared * inside[lane];
                }
            }
        },
    );
}
