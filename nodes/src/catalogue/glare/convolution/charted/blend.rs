//! Gives each pixel what it gains and loses at its place on the chart, and fades that out beyond the window.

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
    pub strength: f32,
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
        strength: f32,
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
    let looking = window.only::<Vec4>().xy();
    let margin = (params.cells.patch_size - convolved.size).as_vec2() / 2.0;
    let region_origin = window.only::<Vec4>().zw() + margin;
    let blended = |p: UVec2, position: Vec2| {
        let mut inside = 1.0;
        if params.has_window {
            inside -= smoothstep(FADE_START, FADE_END, position.distance(looking) / params.window);
            if inside == 0.0 {
                return outside.rgb(p);
            }
        }
        let here = convolved.smooth::<Vec4>(position - region_origin) * params.strength;
        let glared = light.rgb(p) * (1.0 - here.w).max(0.0) + here.xyz();
        outside.rgb(p) * (1.0 - inside) + glared * inside
    };
    output.bands(1, Vec::new, |positions: &mut Vec<Vec2>, y, row| {
        // By themselves, the roots and divisions run side by side.
        positions.clear();
        positions.extend((0..light.size.x).map(|x| in_cells(point_of(uvec2(x, y), light.size))));
        for ((x, element), &position) in (0..).zip(row.as_chunks_mut::<3>().0).zip(positions.iter()) {
            *element = blended(uvec2(x, y), position).to_array();
        }
    });
}
