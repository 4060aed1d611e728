// The luminance of an even hemisphere that gives the eye as much light as the scene does.
// Uses: maths

fn pixel(p: vec2u) -> f32 {
    let illuminance_lx = total(p).z / params.eyes;
    let shown_sr = total(p).w / params.eyes;
    let widening = NARROWEST_FIELD_SR / clamp(shown_sr, LEAST_TOTAL_SR, NARROWEST_FIELD_SR);
    return illuminance_lx * widening / PI;
}
