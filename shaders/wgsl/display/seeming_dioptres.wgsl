// Nothing can seem nearer than the near screen, or further than the far one.

fn pixel(p: vec2u) -> f32 {
    return clamp(dioptres(p), params.far_dioptres, params.near_dioptres);
}
