// Gives light another L*. Keeping a* and b* means moving all three compressed values alike.
// Uses: colour, lab

fn pixel(p: vec2u) -> vec3f {
    let ratios = xyz_of(max(light(p), vec3f(0.0))) / LAB_WHITE;
    let moved = vec3f(lab_compressed(ratios.x), sharp(p), lab_compressed(ratios.z)) + (lightness(p) - sharp(p));
    return max(rgb_of(vec3f(lab_expanded(moved.x), lab_expanded(moved.y), lab_expanded(moved.z)) * LAB_WHITE), vec3f(0.0));
}
