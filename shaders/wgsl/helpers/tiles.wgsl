// Where a convolution's region and tiles lie in the picture. `nodes/src/fft/mod.rs` draws the layout.

// The top left pixel of a region that is centred on the gaze as far as the picture allows.
fn corner_of(region: vec2u, picture: vec2u, gaze: vec2f) -> vec2u {
    let centred = vec2i(floor(gaze * vec2f(picture) - vec2f(region) / 2.0));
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
