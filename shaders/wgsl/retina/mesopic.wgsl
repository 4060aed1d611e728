// Light at its mesopic luminance, with as much of its colour as the cones see.
// Uses: colour

fn pixel(p: vec2u) -> vec3f {
    let mesopic_cd_m2 = level(p).x;
    let cone_share = level(p).y;
    let rgb = max(light(p), vec3f(0.0));
    let colour = rgb * params.cast_gain.rgb / max(luminance_of(rgb), MESOPIC_LEAST_DIVISOR_CD_M2);
    return mesopic_cd_m2 * mix(vec3f(1.0), colour, cone_share);
}
