// A pixel's weighted logarithm and its weight, then the illuminance and the projected solid angle of
// the cells that are dealt out to it.
// Uses: colour, maths, projection

fn pixel(p: vec2u) -> vec4f {
    let size = output_size();
    let point = point_of(p, size);
    let veil = wide_smooth(point * vec2f(wide_size()));
    let retina_cd_m2 = luminance_of(light(p) * (1.0 - veil.w) + veil.rgb);
    let share = max(weight(p), LEAST_WEIGHT) * solid_angle_sr(VIEW_KIND, edges(ONLY), point, size);

    var field = vec2f(0.0);
    for (var index = p.y * size.x + p.x; index < cells_size().y * BLOCK_CELLS; index += size.x * size.y) {
        let cell = vec2u(index % BLOCK_CELLS, index / BLOCK_CELLS);
        let energy = cells(cell + vec2u(ENERGY, 0u));
        let cosine = max(cells(cell + vec2u(DIRECTION, 0u)).z, 0.0);
        field += vec2f(luminance_of(energy.rgb), energy.w) * cosine;
    }
    return vec4f(log(max(retina_cd_m2, DARKEST_CD_M2)) * share, share, field);
}
