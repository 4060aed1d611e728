// Transforms two rows of one channel of a tile as one complex row.
// Uses: complex, tiles

var<private> channel: u32;
// Where the tile starts in the picture.
var<private> left: i32;
// The even and the odd row in the picture, and whether they lie in both it and the tile.
var<private> ys: vec2u;
var<private> has_rows: vec2<bool>;
var<private> output_row: u32;
var<private> place: u32;

fn load(index: u32) -> vec2f {
    let width = i32(light_size().x);
    var x = left + i32(index);
    if params.wraps != 0u {
        x += select(0, width, x < 0) - select(0, width, x >= width);
    }
    let nearest = clamp(x, 0, width - 1);
    let has_column = x == nearest && index < params.span.x;
    if !FETCHES_AHEAD && !(has_column && any(has_rows)) {
        return vec2f(0.0);
    }
    let even = light_channel(vec2u(u32(nearest), ys.x), channel);
    let odd = light_channel(vec2u(u32(nearest), ys.y), channel);
    return select(vec2f(0.0), vec2f(even, odd), has_rows & vec2(has_column));
}

fn save(index: u32, value: vec2f) {
    store(vec2u(index * INTERLEAVED + place, output_row), value);
}

fn workgroup(group: vec2u, lane: u32) {
    let work = row_pair_of(line_of(group.x, lane), group.y, params.tiles, CHANNELS, INTERLEAVED);
    let corner = corner_of(params.region, light_size(), gaze(ONLY).xy);
    let top_left = vec2i(corner + work.tile * params.stride) - vec2i(params.margin);
    let in_tile = 2u * work.pair + vec2u(0u, 1u);
    let in_picture = top_left.y + vec2i(in_tile);
    let nearest = clamp(in_picture, vec2i(0), vec2i(i32(light_size().y) - 1));

    channel = work.channel;
    place = work.place;
    left = top_left.x;
    ys = vec2u(nearest);
    has_rows = (in_tile < vec2u(params.span.y)) & (in_picture == nearest);
    output_row = work.plane * params.row_pairs + work.pair;
    transform(lane);
}
