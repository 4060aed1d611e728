// Brings two rows of one channel back from the frequency domain: the light that they gain.
// Uses: complex, tiles

var<private> first_column: u32;
// Where the even row lies in each column, and where it starts in the region.
var<private> in_column: u32;
var<private> origin: vec2u;
var<private> channel: u32;

fn load(index: u32) -> vec2f {
    // A real row's upper frequencies mirror its lower ones.
    let is_upper = index > LENGTH / 2u;
    let column = first_column + select(index, LENGTH - index, is_upper);
    let mirror = vec2f(1.0, select(1.0, -1.0, is_upper));
    let even = columns(vec2u(in_column, column)) * mirror;
    let odd = columns(vec2u(in_column + INTERLEAVED, column)) * mirror;
    return even + times_i(odd);
}

// What a pixel would scatter beyond the picture's edges, from where nothing comes back.
fn kept_at_edge(at: vec2u) -> f32 {
    // The taps from `low` up to `high` fall on the picture.
    let taps = sums_size() - 1u;
    var low = max(at + params.radius + 1u, light_size()) - light_size();
    var high = min(at + params.radius + 1u, taps);
    if params.wraps != 0u {
        low.x = 0u;
        high.x = taps.x;
    }
    if all(low == vec2u(0u)) && all(high == taps) {
        return 0.0;
    }
    let inside = sums_channel(high, channel) - sums_channel(vec2u(low.x, high.y), channel)
        - sums_channel(vec2u(high.x, low.y), channel) + sums_channel(low, channel);
    let own_channel = vec3f(vec3u(channel) == vec3u(0u, 1u, 2u));
    let total = dot(sums_last, own_channel);
    return light_channel(at, channel) * max(total - inside, 0.0);
}

// A loop after the transform, where `save` would have a copy of this for each of a thread's values.
fn add_kept_at_edges(lane: u32) {
    let corner = corner_of(params.region, light_size(), gaze(ONLY).xy);
    for (var index = lane / LINES; index < 2u * params.stride.x; index += THREADS / LINES) {
        let p = origin + vec2u(index / 2u, index % 2u);
        if all(p < output_size()) {
            let kept = kept_at_edge(corner + p);
            if kept > 0.0 {
                store_channel(p, channel, previous_channel(p, channel) + kept);
            }
        }
    }
}

fn save_pixel(p: vec2u, convolved: f32) {
    if all(p < output_size()) {
        // Rounding can leave a dark pixel slightly negative.
        store_channel(p, channel, max(convolved, 0.0));
    }
}

fn save(index: u32, value: vec2f) {
    // Before the tile's own pixels this wraps around, to far beyond them.
    let x = index - params.shift.x;
    if x < params.stride.x {
        save_pixel(origin + vec2u(x, 0u), value.x);
        save_pixel(origin + vec2u(x, 1u), value.y);
    }
}

fn workgroup(group: vec2u, lane: u32) {
    let work = row_pair_of(line_of(group.x, lane), group.y, params.tiles, CHANNELS, INTERLEAVED);
    let row_in_tile = 2u * work.pair;
    channel = work.channel;
    first_column = work.plane * params.columns;
    in_column = row_in_tile * INTERLEAVED + work.place;
    origin = work.tile * params.stride + vec2u(0u, row_in_tile);
    transform(lane);
    if KEEPS_EDGES {
        storageBarrier();
        add_kept_at_edges(lane);
    }
}
