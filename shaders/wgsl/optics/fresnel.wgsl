// The opening with the phase of a slight defocus.
// Uses: maths, pupil_plane

fn pixel(p: vec2u) -> vec2f {
    let place_mm = pupil_place_mm(p, output_size());
    let turns = params.turns_per_mm2 * dot(place_mm, place_mm);
    return opening(p) * on_circle(turns);
}
