// What is seen of the coarser levels, and this level's own octave where that is seen.

fn pixel(p: vec2u) -> vec3f {
    let centre = vec2f(p) + 0.5;
    let octave = fine(p) - coarse_smooth(centre / 2.0);
    let kept = smoothstep(UNSEEN, SEEN, sqrt(squared_smooth(centre / POOLED_PIXELS)));
    return max(coarse_seen_smooth(centre / 2.0) + kept * octave, vec3f(0.0));
}
