// A view into a panorama or another picture, sampled densely enough that a small lamp keeps its energy.
// Uses: maths, projection

// Three pixels around `column`. Half a pixel past a pole lies its own row again, half a turn on. Further out is nothing.
fn row_at(column: i32, y: i32, weights: vec3f) -> vec3f {
    let size = vec2i(panorama_size());
    let is_past_pole = y == -1 || y == size.y;
    let turned = column + select(0, size.x / 2, is_past_pole);
    let x = turned + select(0, size.x, turned < 0) - select(0, size.x, turned >= size.x);
    let row = clamp(y, 0, size.y - 1);
    let left = panorama(vec2u(vec2i(select(x, size.x, x == 0) - 1, row)));
    let middle = panorama(vec2u(vec2i(x, row)));
    let right = panorama(vec2u(vec2i(select(x + 1, 0, x + 1 == size.x), row)));
    return select(mat3x3f(left, middle, right) * weights, vec3f(0.0), y < -1 || y > size.y);
}

// The mean of max(x, 0) over the points that sample a stretch of `width` around `middle`.
fn mean_ramp(middle: vec2f, width: vec2f) -> vec2f {
    let points = ceil(width / POINT_GAP_PIXELS);
    let gap = width / points;
    let greatest = middle + (width - gap) / 2.0;
    let positive = clamp(ceil(greatest / gap), vec2f(0.0), points);
    return positive * (greatest - gap * (positive - 1.0) / 2.0) / points;
}

// The mean of the bilinear panorama over the points of an upright box.
fn mean_around(direction: vec3f, box: vec2f) -> vec3f {
    let position = point_at(panorama_edges(ONLY), bearing_of(direction)) * vec2f(panorama_size());
    let nearest = vec2i(floor(position));
    let offset = fract(position) - 0.5;
    let before = mean_ramp(-offset, box);
    let after = mean_ramp(offset, box);
    let own = 1.0 - before - after;
    let across = vec3f(before.x, own.x, after.x);
    return row_at(nearest.x, nearest.y - 1, across) * before.y
        + row_at(nearest.x, nearest.y, across) * own.y
        + row_at(nearest.x, nearest.y + 1, across) * after.y;
}

// How far a small step from `direction` goes in the panorama, in its pixels.
fn in_pixels(direction: vec3f, step: vec3f) -> vec2f {
    let level = max(length(direction.xz), LEAST_LATITUDE_COSINE);
    let east = (direction.z * step.x - direction.x * step.z) / (level * level);
    let outwards = dot(direction.xz, step.xz) / level;
    let north = (level * step.y - direction.y * outwards) / dot(direction, direction);
    return vec2f(east, north) * params.pixels_per_radian;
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

    var across_pixels = vec2f(length(across) * params.pixels_per_radian.x, 0.0);
    var down_pixels = vec2f(0.0, length(down) * params.pixels_per_radian.y);
    if IS_PANORAMA {
        across_pixels = in_pixels(centre, across);
        down_pixels = in_pixels(centre, down);
    }
    let steps = vec2f(length(across_pixels), length(down_pixels));
    let wanted = steps / select(POINT_GAP_PIXELS, WIDEST_BOX_PIXELS, IS_PANORAMA);
    let samples = clamp(ceil(wanted), vec2f(1.0), vec2f(MAX_SAMPLES_ACROSS));
    let across_sample = across_pixels / samples.x;
    let down_sample = down_pixels / samples.y;
    let spread = sqrt(across_sample * across_sample + down_sample * down_sample);
    let box = clamp(spread, vec2f(LEAST_BOX_PIXELS), vec2f(WIDEST_BOX_PIXELS));

    var sum = vec3f(0.0);
    var sample = vec2f(0.5);
    loop {
        let offset = sample / samples - 0.5;
        let direction = centre + across * offset.x + down * offset.y;
        if IS_PANORAMA {
            sum += mean_around(direction, box);
        } else {
            sum += sample_within(normalize(direction));
        }
        sample = select(vec2f(0.5, sample.y + 1.0), sample + vec2f(1.0, 0.0), sample.x + 1.0 < samples.x);
        if sample.y > samples.y {
            break;
        }
    }
    return sum / (samples.x * samples.y);
}
