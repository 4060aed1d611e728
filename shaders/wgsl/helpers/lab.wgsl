// CIELAB with white at 100 cd/m². The compression is taken less its value at black, which keeps
// the darkest levels exact; for luminance it is L*/116.

const LAB_WHITE = vec3f(95.05, 100.0, 108.9);

fn lab_compressed(ratio: f32) -> f32 {
    return select(pow(max(ratio, 1e-3), 1.0 / 3.0) - 4.0 / 29.0, ratio * (841.0 / 108.0), ratio < 216.0 / 24389.0);
}

fn lab_expanded(f: f32) -> f32 {
    let root = f + 4.0 / 29.0;
    return select(root * root * root, f * (108.0 / 841.0), f < 2.0 / 29.0);
}
