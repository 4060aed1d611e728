// A view into a panorama or another picture, sampled densely enough that a small lamp keeps its energy.
// Uses: maths, projection

// Half a pixel past a pole lies its own row again, half a turn on. Further out is nothing.
fn row_at(left: i32, y: i32, t: f32) -> vec3f {
    let size = vec2i(panorama_size());
    let is_past_pole = y == -1 || y == size.y;
    let turned = left + select(0, size.x / 2, is_past_pole);
    let x = turned + select(0, size.x, turned < 0) - select(0, size.x, turned >= size.x);
    let next_x = select(x + 1, 0, x + 1 == size.x);
    let row = u32(clamp(y, 0, size.y - 1));
    let colour = mix(panorama(vec2u(u32(x), row)), panorama(vec2u(u32(next_x), row)), t);
    return select(colour, vec3f(0.0), y < -1 || y > size.y);
}

fn sample_around(direction: vec3f) -> vec3f {
    let position = point_at(panorama_edges(ONLY), bearing_of(direction)) * vec2f(panorama_size()) - 0.5;
    let low = vec2i(floor(position));
    let t = fract(position);
    return mix(row_at(low.x, low.y, t.x), row_at(low.x, low.y + 1, t.x), t.y);
}

// Black where the picture ends.
fn sample_within(direction: vec3f) -> vec3f {
    let edges = panorama_edges(ONLY);
    let point = point_at(edges, place_of(AROUND_KIND, direction));
    let comes_back = dot(direction_at(AROUND_KIND, edges, point), direction) > PROJECTION_ROUND_TRIP_COSINE;
    let is_shown = is_in_picture(point) && comes_back;
    return select(vec3f(0.0), panorama_smooth(saturate(point) * vec2f(panorama_size())), is_shown);
}

fn direction_through(position: vec2f) -> vec3f {
    return turned_by(orientation(ONLY), direction_at(VIEW_KIND, edges(ONLY), position / vec2f(output_size())));
}

fn pixel(p: vec2u) -> vec3f {
    let position = vec2f(p) + 0.5;
    let ray = direction_through(position);
    let across = direction_through(position + vec2f(1.0, 0.0)) - ray;
    let down = direction_through(position + vec2f(0.0, 1.0)) - ray;
    let centre = ray + shift(p).xyz;

    let latitude_cosine = select(1.0, max(length(centre.xz), LEAST_LATITUDE_COSINE), IS_PANORAMA);
    let wanted = vec2f(length(across), length(down)) * params.samples_per_radian / latitude_cosine;
    let samples = clamp(ceil(wanted), vec2f(1.0), vec2f(MAX_SAMPLES_ACROSS));
    var sum = vec3f(0.0);
    for (var y = 0.5; y < samples.y; y += 1.0) {
        for (var x = 0.5; x < samples.x; x += 1.0) {
            let offset = vec2f(x, y) / samples - 0.5;
            let direction = centre + across * offset.x + down * offset.y;
            if IS_PANORAMA {
                sum += sample_around(direction);
            } else {
                sum += sample_within(normalize(direction));
            }
        }
    }
    return sum / (samples.x * samples.y);
}
