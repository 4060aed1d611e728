// The panel passes what is asked for, between its black and its white under this backlight.

fn pixel(p: vec2u) -> vec3f {
    let white_cd_m2 = vec3f(params.peak_cd_m2 * backlight(p));
    return min(max(light(p), white_cd_m2 / params.contrast), white_cd_m2);
}
