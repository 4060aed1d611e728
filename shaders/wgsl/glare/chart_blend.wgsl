// Gives each pixel what it gains and loses at its place on the chart, and fades that out beyond the window.
// Uses: chart, maths, projection

fn pixel(p: vec2u) -> vec3f {
    let place = charted(plane_at(edges(ONLY), point_of(p, output_size())));
    let position = in_cells(place, corner(ONLY).xy, params.cell);
    var inside = 1.0;
    var region_origin = vec2f(0.0);
    if HAS_WINDOW {
        let looking = window(ONLY).xy;
        inside -= smoothstep(FADE_START, FADE_END, distance(position, looking) / params.window);
        if inside == 0.0 {
            return outside(p);
        }
        let margin = vec2f(params.patch_size - convolved_size()) / 2.0;
        region_origin = window(ONLY).zw + margin;
    }
    let here = convolved_smooth(position - region_origin) * params.strength;
    let glared = light(p) * max(1.0 - here.w, 0.0) + here.rgb;
    return outside(p) * (1.0 - inside) + glared * inside;
}
