// Shells of radial fibres outside the lens's clear centre.
// Uses: noise, pupil_plane

const SHELL_MM = 0.35;
const TAU = 6.2831853;

fn pixel(p: vec2u) -> f32 {
    let place = pupil_place_mm(p);
    if length(place) <= params.clear_radius_mm {
        return opening(p);
    }
    let shell = floor(length(place) / SHELL_MM);
    let fibres = round((shell + 0.5) * params.fibres_per_shell);
    let turns = atan2(place.y, place.x) / TAU * fibres + 0.5 * random_at(params.seed, u32(shell));
    return opening(p) * (1.0 - params.depth * (0.5 + 0.5 * cos(TAU * (turns - round(turns)))));
}
