// The shadows of the lids, and of the lashes that hang from the upper one.
// Uses: noise, pupil_plane

const BLINK_S = 0.4;
const LASH_GAP_MM = 0.45;
const LASH_RADIUS_MM = 0.03;

fn half_gap_mm(time_s: f32) -> f32 {
    let slot = floor(time_s / params.blink_gap);
    let middle_s = (slot + 0.5 + 0.25 * random_at(params.seed, ~u32(slot))) * params.blink_gap;
    let blink = params.blink_depth * (1.0 - smoothstep(0.0, BLINK_S / 2.0, abs(time_s - middle_s)));
    return mix(5.0, 0.25, max(params.squint, blink));
}

fn random(lash: i32, part: i32) -> f32 {
    return random_at(params.seed, u32(3 * lash + part + 300));
}

fn lash_shadow(x_mm: f32, below_lid_mm: f32) -> f32 {
    let nearest = i32(floor(x_mm / LASH_GAP_MM));
    var passes = 1.0;
    for (var lash = nearest - 3; lash <= nearest + 3; lash++) {
        let root_mm = (f32(lash) + 0.5 + 0.3 * random(lash, 0)) * LASH_GAP_MM;
        let centre_mm = root_mm + 0.2 * random(lash, 1) * below_lid_mm;
        let taper = 1.0 - smoothstep(0.7, 1.0, below_lid_mm / (2.8 + 0.6 * random(lash, 2)));
        passes *= 1.0 - taper * coverage(LASH_RADIUS_MM - abs(x_mm - centre_mm));
    }
    return passes;
}

fn pixel(p: vec2u) -> f32 {
    let place = pupil_place_mm(p);
    let half_gap = half_gap_mm(clock(ONLY).x);
    let lashes = mix(1.0, lash_shadow(place.x, place.y + half_gap), params.lash_depth);
    return opening(p) * coverage(half_gap - abs(place.y)) * lashes;
}
