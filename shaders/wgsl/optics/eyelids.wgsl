// The shadows of the lids, and of the lashes that hang from the upper one.
// Uses: noise, pupil_plane

// The distance of each lid from the axis.
fn lid_distance_mm(time_s: f32) -> f32 {
    let slot = floor(time_s / params.blink_gap_s);
    let jitter = BLINK_JITTER * random_at(params.seed, ~u32(slot));
    let middle_s = (slot + 0.5 + jitter) * params.blink_gap_s;
    let blink = 1.0 - smoothstep(0.0, BLINK_S / 2.0, abs(time_s - middle_s));
    return mix(OPEN_MM, SHUT_MM, max(params.squint, params.blink_depth * blink));
}

// The share of light that passes the lashes. `below_lid_mm` runs down from the upper lid.
fn between_lashes(x_mm: f32, below_lid_mm: f32) -> f32 {
    let nearest = i32(floor(x_mm / LASH_GAP_MM));
    var passes = 1.0;
    for (var lash = nearest - NEIGHBOURS; lash <= nearest + NEIGHBOURS; lash++) {
        let first = 3u * u32(MIDDLE_LASH + lash);
        let root_mm = (f32(lash) + 0.5 + ROOT_JITTER * random_at(params.seed, first)) * LASH_GAP_MM;
        let lean = LASH_LEAN * random_at(params.seed, first + 1u);
        let length_mm = LASH_LENGTH_MM + LENGTH_JITTER_MM * random_at(params.seed, first + 2u);

        let centre_mm = root_mm + lean * below_lid_mm;
        let taper = 1.0 - smoothstep(TAPER_START, 1.0, below_lid_mm / length_mm);
        passes *= 1.0 - taper * coverage(LASH_RADIUS_MM - abs(x_mm - centre_mm), output_size());
    }
    return passes;
}

fn pixel(p: vec2u) -> f32 {
    let lid_mm = lid_distance_mm(clock(ONLY).x);
    let place_mm = pupil_place_mm(p, output_size());
    let open = opening(p) * coverage(lid_mm - abs(place_mm.y), output_size());
    return open * mix(1.0, between_lashes(place_mm.x, place_mm.y + lid_mm), params.lash_depth);
}
