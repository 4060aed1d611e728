// CIELAB's compression, less its value at black. `science/src/lab.rs` explains, and is the twin.

fn lab_compressed(ratio: f32) -> f32 {
    let root = pow(max(ratio, LAB_TOE_END), 1.0 / 3.0);
    return select(root - LAB_BLACK, ratio * LAB_TOE_SLOPE, ratio < LAB_TOE_END);
}

fn lab_expanded(compressed: f32) -> f32 {
    let root = compressed + LAB_BLACK;
    return select(root * root * root, compressed * (1.0 / LAB_TOE_SLOPE), compressed < LAB_COMPRESSED_TOE_END);
}
