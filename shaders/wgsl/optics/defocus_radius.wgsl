// The radius of each pixel's disc, in pixels. It is negative beyond the focus, so the greater of two is the nearer.

fn pixel(p: vec2u) -> f32 {
    let per_dioptre = params.radius_per_mm_dioptre * max(pupil(ONLY), 0.0);
    let error = dioptres((2u * p + 1u) * dioptres_size() / (2u * output_size())) - focus(ONLY);
    return clamp(error * per_dioptre, -params.most_radius_pixels, params.most_radius_pixels);
}
