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

// For each of four offsets from a pixel's centre, the bilinear weights of the pixel before it, its own, and the next.
fn tents(offsets: vec4f) -> mat3x4f {
    let none = vec4f(0.0);
    return mat3x4f(max(-offsets, none), max(1.0 - abs(offsets), none), max(offsets, none));
}

// The weights of 3×3 pixels, a column for each row, summed over `count` points that lie `gap` apart.
fn weights_of_row(first: vec2f, gap: vec2f, count: f32) -> mat3x3f {
    let indices = vec4f(0.0, 1.0, 2.0, 3.0);
    let is_point = vec4f(indices < vec4f(count));
    let down = tents(first.y + gap.y * indices);
    let counted = mat3x4f(down[0] * is_point, down[1] * is_point, down[2] * is_point);
    return transpose(tents(first.x + gap.x * indices)) * counted;
}

// The sum of the bilinear panorama over a cluster of points around `direction`. `gaps` are in pixels.
fn sum_around(direction: vec3f, gaps: mat2x2f, points: vec2f) -> vec3f {
    let position = point_at(panorama_edges(ONLY), bearing_of(direction)) * vec2f(panorama_size());
    let nearest = vec2i(floor(position));
    let first = fract(position) - 0.5 - gaps * (points - 1.0) / 2.0;
    const_assert CLUSTER_SIDE == 4.0;
    let weights = weights_of_row(first, gaps[0], points.x)
        + weights_of_row(first + gaps[1], gaps[0], points.x * f32(points.y > 1.0))
        + weights_of_row(first + 2.0 * gaps[1], gaps[0], points.x * f32(points.y > 2.0))
        + weights_of_row(first + 3.0 * gaps[1], gaps[0], points.x * f32(points.y > 3.0));
    return row_at(nearest.x, nearest.y - 1, weights[0])
        + row_at(nearest.x, nearest.y, weights[1])
        + row_at(nearest.x, nearest.y + 1, weights[2]);
}

// How far a small step from `direction` goes in the panorama, in its pixels.
fn in_pixels(direction: vec3f, step: vec3f) -> vec2f {
    let level = max(length(direction.xz), LEAST_LATITUDE_COSINE);
    let east = (direction.z * step.x - direction.x * step.z) / (level * level);
    let outwards = dot(direction.xz, step.xz) / level;
    let north = (level * step.y - direction.y * outwards) / dot(direction, direction);
    let edges = panorama_edges(ONLY);
    return vec2f(east, north) * vec2f(panorama_size()) / (edges.zw - edges.xy);
}

// The most points along a cluster's side that span no more than one pixel.
fn cluster_side(gaps: mat2x2f) -> f32 {
    let diagonal = abs(gaps[0]) + abs(gaps[1]);
    return floor(1.0 / max(max(diagonal.x, diagonal.y), 1.0 / (CLUSTER_SIDE - 0.5))) + 1.0;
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
    let gaps = mat2x2f(in_pixels(centre, across / samples.x), in_pixels(centre, down / samples.y));
    // Next to a pole the gaps are not what a straight step gives, so each sample is located by itself.
    let side = select(1.0, cluster_side(gaps), IS_PANORAMA && latitude_cosine > LEAST_LATITUDE_COSINE);

    var sum = vec3f(0.0);
    var first = vec2f(0.0);
    loop {
        let points = min(samples - first, vec2f(side));
        let offset = (first + points / 2.0) / samples - 0.5;
        let direction = centre + across * offset.x + down * offset.y;
        if IS_PANORAMA {
            sum += sum_around(direction, gaps, points);
        } else {
            sum += sample_within(normalize(direction));
        }
        first = select(vec2f(0.0, first.y + side), first + vec2f(side, 0.0), first.x + side < samples.x);
        if first.y >= samples.y {
            break;
        }
    }
    return sum / (samples.x * samples.y);
}
