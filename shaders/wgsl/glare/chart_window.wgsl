// The gaze among the chart's cells, and the first cell of the patch around it.
// Uses: chart, projection

fn pixel(p: vec2u) -> vec4f {
    let looking = in_cells(charted(plane_at(edges(ONLY), gaze(ONLY).xy)), corner(ONLY).xy, params.cell);
    let origin = floor(looking - vec2f(params.patch_size) / 2.0) * params.follows;
    return vec4f(looking, origin);
}
