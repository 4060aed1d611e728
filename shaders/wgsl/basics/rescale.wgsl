// Resizes scene light so that every pixel counts: through a tent, or by area.

fn weight(x: f32, centre: f32, ratio: f32, cells: f32) -> f32 {
    if IS_TENT {
        // Light beyond the outermost centres goes wholly to the edge cells.
        return max(1.0 - abs(clamp((x + 0.5) * (1.0 / ratio), 0.5, cells - 0.5) - centre), 0.0);
    }
    return max(min(x + 1.0, (centre + 0.5) * ratio) - max(x, (centre - 0.5) * ratio), 0.0);
}

fn pixel(p: vec2u) -> vec3f {
    let cells = vec2f(output_size());
    let ratio = vec2f(light_size()) / cells;
    let centre = vec2f(p) + 0.5;
    let reach = select(0.5, 1.0, IS_TENT);
    let first = vec2u(max((centre - reach) * ratio, vec2f(0.0)));
    let end = min(vec2u(ceil((centre + reach) * ratio)), light_size());
    var sum = vec4f(0.0);
    for (var y = first.y; y < end.y; y++) {
        let down = weight(f32(y), centre.y, ratio.y, cells.y);
        for (var x = first.x; x < end.x; x++) {
            sum += down * weight(f32(x), centre.x, ratio.x, cells.x) * vec4f(light(vec2u(x, y)), 1.0);
        }
    }
    return sum.rgb / sum.w;
}
