// A view into a panorama, sampled densely enough that a small lamp keeps its energy.
// Uses: projection

const MAX_SAMPLES_ACROSS = 12.0;

fn row_at(left: i32, y: i32, t: f32) -> vec3f {
    let size = vec2i(panorama_size());
    // Half a pixel past a pole lies its own row again, half a turn on. Further out is nothing.
    var x = left + select(0, size.x / 2, y == -1 || y == size.y);
    x += select(0, size.x, x < 0) - select(0, size.x, x >= size.x);
    let row = u32(clamp(y, 0, size.y - 1));
    let colour = mix(panorama(vec2u(u32(x), row)), panorama(vec2u(u32(select(x + 1, 0, x + 1 == size.x)), row)), t);
    return select(colour, vec3f(0.0), y < -1 || y > size.y);
}

fn sample_around(direction: vec3f) -> vec3f {
    let position = point_at(panorama_edges(ONLY), bearing_of(direction)) * vec2f(panorama_size()) - 0.5;
    let low = vec2i(floor(position));
    let t = fract(position);
    return mix(row_at(low.x, low.y, t.x), row_at(low.x, low.y + 1, t.x), t.y);
}

fn direction_through(position: vec2f) -> vec3f {
    return turned_by(orientation(ONLY), direction_at(KIND, edges(ONLY), position / vec2f(output_size())));
}

fn pixel(p: vec2u) -> vec3f {
    let centre = direction_through(vec2f(p) + 0.5);
    let across = direction_through(vec2f(p) + vec2f(1.5, 0.5)) - centre;
    let down = direction_through(vec2f(p) + vec2f(0.5, 1.5)) - centre;
    // Towards a pole the panorama's pixels get narrower.
    let wanted = vec2f(length(across), length(down)) * params.samples_per_radian / max(length(centre.xz), 0.05);
    let samples = clamp(ceil(wanted), vec2f(1.0), vec2f(MAX_SAMPLES_ACROSS));
    var sum = vec3f(0.0);
    for (var y = 0.5; y < samples.y; y += 1.0) {
        for (var x = 0.5; x < samples.x; x += 1.0) {
            sum += sample_around(centre + across * (x / samples.x - 0.5) + down * (y / samples.y - 0.5));
        }
    }
    return sum / (samples.x * samples.y);
}
