// L*/116.
// Uses: colour, lab

fn pixel(p: vec2u) -> f32 {
    return lab_compressed(max(luminance_of(light(p)), 0.0) / LAB_WHITE_CD_M2.y);
}
