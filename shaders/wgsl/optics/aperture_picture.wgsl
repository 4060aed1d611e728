// A picture's luminance in the middle of the pupil plane.
// Uses: colour

fn pixel(p: vec2u) -> f32 {
    // Before the corner this wraps around, to far beyond the picture.
    let at = p - params.corner;
    if any(at >= picture_size()) {
        return 0.0;
    }
    return params.gain * luminance_of(picture(at));
}
