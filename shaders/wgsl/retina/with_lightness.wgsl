// Gives light another L*. Keeping a* and b* means moving all three compressed values alike.
// Uses: colour, lab

fn pixel(p: vec2u) -> vec3f {
    let rgb = max(light(p), vec3f(0.0));
    let change = lightness(p) - sharp(p);
    let ratios = xyz_of(rgb) / LAB_WHITE_CD_M2;
    let moved = vec3f(lab_compressed(ratios.x), sharp(p), lab_compressed(ratios.z)) + change;
    let xyz = vec3f(lab_expanded(moved.x), lab_expanded(moved.y), lab_expanded(moved.z)) * LAB_WHITE_CD_M2;
    return max(rgb_of(xyz), vec3f(0.0));
}
