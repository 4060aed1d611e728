// How much of each element lies in the blur of an uncorrected eye.
// Uses: maths

fn pixel(p: vec2u) -> f32 {
    let pupil_mm = clamp(pupil(ONLY), NARROWEST_MM, WIDEST_MM);
    let radii = max(params.radii_per_mm * pupil_mm, vec2f(LEAST_RADIUS));
    let centre = vec2f(output_size()) / 2.0;
    let across = vec2f(-params.axis.y, params.axis.x);
    var sum = 0.0;
    for (var y = 0u; y < SAMPLES; y++) {
        for (var x = 0u; x < SAMPLES; x++) {
            let offset = vec2f(p) + point_of(vec2u(x, y), vec2u(SAMPLES)) - centre;
            let scaled = vec2f(dot(offset, params.axis), dot(offset, across)) / radii;
            // The edge is as soft as the samples are far apart, so that the blur grows evenly with the pupil.
            let depth = (1.0 - length(scaled)) * length(scaled) / length(scaled / radii);
            sum += saturate(0.5 + depth * f32(SAMPLES));
        }
    }
    return sum;
}
