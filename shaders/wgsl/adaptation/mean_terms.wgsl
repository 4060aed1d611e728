// A pixel's weighted luminance, and its weight.
// Uses: colour, maths, projection

fn pixel(p: vec2u) -> vec2f {
    let solid_angle = solid_angle_sr(VIEW_KIND, edges(ONLY), point_of(p, output_size()), output_size());
    let share = max(weight(p), LEAST_WEIGHT) * solid_angle;
    return vec2f(luminance_of(light(p)), 1.0) * share;
}
