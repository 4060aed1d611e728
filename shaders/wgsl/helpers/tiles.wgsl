// Where a convolution's region and tiles lie in the picture.

fn corner_of(region: vec2u, picture: vec2u, gaze: vec4f) -> vec2i {
    let centred = vec2i(floor(gaze.xy * vec2f(picture) - vec2f(region) / 2.0));
    return clamp(centred, vec2i(0), vec2i(picture - region));
}

// Each tile has three planes, one for each channel.
fn tile_of(plane: u32, tiles: vec2u) -> vec2u {
    return vec2u(plane / 3u % tiles.x, plane / 3u / tiles.x);
}
