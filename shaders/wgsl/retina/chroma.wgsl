// a*/500 and -b*/200: how far the compressed X and Z lie from the lightness.
// Uses: colour, lab

fn pixel(p: vec2u) -> vec2f {
    let ratios = xyz_of(max(light(p), vec3f(0.0))) / LAB_WHITE_CD_M2;
    return vec2f(lab_compressed(ratios.x), lab_compressed(ratios.z)) - sharp(p);
}
