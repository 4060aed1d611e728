// One level of a blur's pyramid, with as much of the next coarser one as gives the wanted variance.
// Uses: projection

fn pixel(p: vec2u) -> Element {
    let centre = vec2f(p) + 0.5;
    let point = min(centre / params.picture_pixels, vec2f(1.0));
    let width_deg = clamp(params.width_deg * factor_smooth(point * vec2f(factor_size())), 0.0, WIDEST_DEG);
    let density = max(solid_angle_density(VIEW_KIND, edges(ONLY), point), LEAST_DENSITY);
    let wanted = VARIANCE_PER_WIDTH2 * width_deg * width_deg * params.pixels_per_deg2 / density;
    let share = saturate((wanted - params.own_variance) / STEP_VARIANCE);
    return fine(p) * (1.0 - share) + coarse_smooth(centre / 2.0) * share;
}
