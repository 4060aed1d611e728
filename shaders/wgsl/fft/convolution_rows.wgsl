// Transforms two rows of one channel of a tile as one complex row.
// Uses: complex, tiles

// Where the even row starts in the picture.
var<private> origin: vec2i;
var<private> channel: u32;
// Whether the even and the odd row lie in both the tile and the picture.
var<private> has_rows: vec2<bool>;
var<private> output_row: u32;

fn load(index: u32) -> vec2f {
    let width = i32(light_size().x);
    var x = origin.x + i32(index);
    if params.wraps != 0u {
        x += select(0, width, x < 0) - select(0, width, x >= width);
    }
    var pair = vec2f(0.0);
    if x >= 0 && x < width && index < params.span.x {
        if has_rows.x {
            pair.x = light_channel(vec2u(vec2i(x, origin.y)), channel);
        }
        if has_rows.y {
            pair.y = light_channel(vec2u(vec2i(x, origin.y + 1)), channel);
        }
    }
    return pair;
}

fn save(index: u32, value: vec2f) {
    store(vec2u(index, output_row), value);
}

fn workgroup(group: vec2u, lane: u32) {
    let work = row_pair_of(group, params.tiles, params.channels);
    let corner = corner_of(params.region, light_size(), gaze(ONLY).xy);
    let top_left = vec2i(corner + work.tile * params.stride) - vec2i(params.margin);
    let in_tile = 2u * work.pair + vec2u(0u, 1u);
    let in_picture = top_left.y + vec2i(in_tile);
    let height = i32(light_size().y);

    origin = vec2i(top_left.x, in_picture.x);
    channel = work.channel;
    has_rows = (in_tile < vec2u(params.span.y)) & (in_picture >= vec2i(0)) & (in_picture < vec2i(height));
    output_row = work.plane * params.row_pairs + work.pair;
    transform(lane);
}
