// Where a convolution's region and tiles lie in the picture. `nodes/src/fft/mod.rs` draws the layout.

// The top left pixel of a region that is centred on the gaze as far as the picture allows.
// Several shaders need the same answer. So only one product is rounded, which no compiler can fuse or
// reorder, and the rest is in whole half pixels.
fn corner_of(region: vec2u, picture: vec2u, gaze: vec2f) -> vec2u {
    let gaze_in_halves = vec2i(gaze * vec2f(2u * picture));
    let centred = (gaze_in_halves - vec2i(region)) / 2;
    return vec2u(clamp(centred, vec2i(0), vec2i(picture - region)));
}

// What a line of a row pass works on. The channels of a pair of rows are neighbours in
// the dispatch, so that they meet the picture's pixels in the cache.
struct RowPair {
    tile: vec2u,
    pair: u32,
    channel: u32,
    plane: u32,
    // Among the channels that are interleaved in that plane.
    place: u32,
}

fn row_pair_of(line: u32, tile: u32, tiles: vec2u, channels: u32, interleaved: u32) -> RowPair {
    let channel = line % channels;
    let plane = (tile * channels + channel) / interleaved;
    return RowPair(vec2u(tile % tiles.x, tile / tiles.x), line / channels, channel, plane, channel % interleaved);
}
