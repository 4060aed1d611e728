// Gathers a perspective's pixels into the cells of its chart. `charted/gather.rs` explains.
// Uses: chart, projection

// A tent is where it starts, peaks and ends, in pixels. This is the share of its area that lies before `position`.
fn share_before(tent: vec3f, position: f32) -> f32 {
    let widths = tent.yz - tent.xy;
    let rise = clamp(position - tent.x, 0.0, widths.x);
    let fall = clamp(position - tent.y, 0.0, widths.y);
    return (rise * rise / widths.x + fall * (2.0 - fall / widths.y)) / (tent.z - tent.x);
}

// The first pixel under a tent, and the one after its last.
fn pixels_under(tent: vec3f, pixels: u32) -> vec2u {
    return vec2u(clamp(vec2f(tent.x, tent.z + 1.0), vec2f(0.0), vec2f(f32(pixels))));
}

fn mean_of_row(y: u32, tent: vec3f) -> vec4f {
    let columns = pixels_under(tent, light_size().x);
    var before = share_before(tent, f32(columns.x));
    var sum = vec4f(0.0);
    for (var x = columns.x; x < columns.y; x++) {
        let after = share_before(tent, f32(x + 1u));
        sum += vec4f(light(vec2u(x, y)), 1.0) * (after - before);
        before = after;
    }
    return sum;
}

fn pixel(p: vec2u) -> vec4f {
    let cell = params.cell;
    let origin = window(ONLY).zw;
    let place = corner(ONLY).xy + (origin + vec2f(p) + 0.5) * vec2f(cell, -cell);
    if length(place) + cell >= RIM {
        return vec4f(0.0);
    }
    let top_left = edges(ONLY).xy;
    let pitch = abs(edges(ONLY).zw - top_left) / vec2f(light_size());
    let up = vec2f(0.0, cell);
    let heights = vec3f(uncharted(place + up).y, uncharted(place).y, uncharted(place - up).y);
    let tent = (top_left.y - heights) / pitch.y;

    let rows = pixels_under(tent, light_size().y);
    var before = share_before(tent, f32(rows.x));
    var sum = vec4f(0.0);
    for (var y = rows.x; y < rows.y; y++) {
        let height = top_left.y - (f32(y) + 0.5) * pitch.y;
        let crossings = vec3f(crossing(place.x - cell, height), crossing(place.x, height), crossing(place.x + cell, height));
        let after = share_before(tent, f32(y + 1u));
        sum += mean_of_row(y, (crossings - top_left.x) / pitch.x) * (after - before);
        before = after;
    }
    return sum * pow(stretch_at(place) / params.true_stretch, params.weight_power);
}
