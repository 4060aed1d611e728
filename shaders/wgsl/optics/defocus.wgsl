// Narrow discs from the picture's own pixels, and wide ones from a coarser grid.
// Uses: maths

fn pixel(p: vec2u) -> vec3f {
    let wide = coarse_smooth(point_of(p, output_size()) * vec2f(coarse_size()));
    return mix(fine(p).rgb, wide.rgb, smoothstep(COARSE_START_CELLS, COARSE_END_CELLS, wide.w));
}
