// A picture's luminance in the middle of the pupil plane.
// Uses: colour

fn pixel(p: vec2u) -> f32 {
    let at = p - params.corner;
    if any(at >= picture_size()) {
        return 0.0;
    }
    return params.gain * luminance_of(picture(at));
}
