// Shells of radial fibres outside the lens's clear centre.
// Uses: maths, noise, pupil_plane

fn pixel(p: vec2u) -> f32 {
    let place_mm = pupil_place_mm(p, output_size());
    if length(place_mm) <= params.clear_radius_mm {
        return opening(p);
    }
    let shell = floor(length(place_mm) / SHELL_MM);
    let fibres = round((shell + 0.5) * params.fibres_per_shell);
    let turns = angle_of(place_mm.y, place_mm.x) / TAU * fibres + 0.5 * random_at(params.seed, u32(shell));
    let shadow = 0.5 + 0.5 * on_circle(turns).x;
    return opening(p) * (1.0 - params.depth * shadow);
}
