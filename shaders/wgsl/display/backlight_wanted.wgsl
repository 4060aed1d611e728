// The backlight and the panel each take half of the dimming, in the logarithm.

fn pixel(p: vec2u) -> f32 {
    return sqrt(min(brightest(p) / params.peak_cd_m2, 1.0));
}
