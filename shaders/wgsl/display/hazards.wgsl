// A line on each edge of the geometry whose step is not made out.

fn pixel(p: vec2u) -> vec3f {
    let own = field(p) * min(visibility(p), steps(p).y);
    let is_seen = smoothstep(1.0 - LEVEL_FADE, 1.0 + LEVEL_FADE, own / (HARD_OVER_LOST * params.level));
    let opacity = steps(p).x * (1.0 - is_seen);
    return mix(colour(p), MARKS_HAZARD_COLOUR, opacity * opacity);
}
