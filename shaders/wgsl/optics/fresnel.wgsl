// The opening with the phase of a slight defocus.
// Uses: complex, pupil_plane

fn pixel(p: vec2u) -> vec2f {
    let place_mm = pupil_place_mm(p);
    let turns = params.turns_per_mm2 * dot(place_mm, place_mm);
    // The built-in sine is too coarse: its error would scatter light like dirt on the lens.
    // `twiddle` is exact, but turns backwards and by a quarter at most.
    let quarter = twiddle(fract(-turns) / 4.0);
    let half = times(quarter, quarter);
    return opening(p) * times(half, half);
}
