// Where a convolution's region and tiles lie in the picture.

fn corner_of(region: vec2u, picture: vec2u, gaze: vec4f) -> vec2i {
    let centred = vec2i(floor(gaze.xy * vec2f(picture) - vec2f(region) / 2.0));
    return clamp(centred, vec2i(0), vec2i(picture - region));
}

// What a workgroup of a row pass works on. The three channels of a pair of rows are neighbours in
// the dispatch, so that they meet the picture's pixels in the cache.
struct RowPair {
    tile: vec2u,
    pair: u32,
    channel: u32,
    // Each tile has three planes, one for each channel.
    plane: u32,
}

fn row_pair_of(group: vec2u, tiles: vec2u) -> RowPair {
    let channel = group.x % 3u;
    return RowPair(vec2u(group.y % tiles.x, group.y / tiles.x), group.x / 3u, channel, 3u * group.y + channel);
}
