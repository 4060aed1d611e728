// The light that has this lightness and this chroma.
// Uses: colour, lab

fn pixel(p: vec2u) -> vec3f {
    let compressed = vec3f(chroma(p).x, 0.0, chroma(p).y) + lightness(p);
    let ratios = vec3f(lab_expanded(compressed.x), lab_expanded(compressed.y), lab_expanded(compressed.z));
    return max(rgb_of(ratios * LAB_WHITE_CD_M2), vec3f(0.0));
}
