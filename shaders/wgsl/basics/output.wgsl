// Display colour, kept between black and white.

fn pixel(p: vec2u) -> vec3f {
    return saturate(colour(p));
}
