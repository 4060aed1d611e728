// The opening with the phase of a slight defocus.
// Uses: complex, pupil_plane

fn pixel(p: vec2u) -> vec2f {
    let place = pupil_place_mm(p);
    // The built-in sine is too coarse: its error would scatter light like dirt on the lens.
    let quarter = twiddle(fract(-params.turns_per_mm2 * dot(place, place)) / 4.0);
    let half = times(quarter, quarter);
    return opening(p) * times(half, half);
}
