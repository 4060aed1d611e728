// Where a convolution's region and tiles lie in the picture. `nodes/src/fft/mod.rs` draws the layout.

// The top left pixel of a region that is centred on the gaze as far as the picture allows.
// Several shaders need the same answer. So only one product is rounded, which no compiler can fuse or
// reorder, and the rest is in whole half pixels.
fn corner_of(region: vec2u, picture: vec2u, gaze: vec2f) -> vec2u {
    let gaze_in_halves = vec2i(gaze * vec2f(2u * picture));
    let centred = (gaze_in_halves - vec2i(region)) / 2;
    return vec2u(clamp(centred, vec2i(0), vec2i(picture - region)));
}

// What a workgroup of a row pass works on. The channels of a pair of rows are neighbours in
// the dispatch, so that they meet the picture's pixels in the cache.
struct RowPair {
    tile: vec2u,
    pair: u32,
    channel: u32,
    // Each tile has a plane for each channel.
    plane: u32,
}

fn row_pair_of(group: vec2u, tiles: vec2u, channels: u32) -> RowPair {
    let tile = vec2u(group.y % tiles.x, group.y / tiles.x);
    let pair = group.x / channels;
    let channel = group.x % channels;
    let plane = group.y * channels + channel;
    return RowPair(tile, pair, channel, plane);
}
