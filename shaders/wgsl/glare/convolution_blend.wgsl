// Adds what a pixel gains to what it keeps, and fades that out beyond the window at the gaze.
// Uses: maths, projection, tiles

fn pixel(p: vec2u) -> vec3f {
    let layer_size = vec2f(params.layer_size);
    let position = (vec2f(p) + 0.5) * layer_size / vec2f(output_size());
    var inside = 1.0;
    var corner = vec2u(0u);
    if HAS_WINDOW {
        let looking = gaze(ONLY).xy * layer_size;
        corner = corner_of(gained_size(), params.layer_size, gaze(ONLY).xy);
        inside -= smoothstep(FADE_START, FADE_END, length((position - looking) / params.window));
        if inside == 0.0 {
            return outside(p);
        }
    }
    var scattered_in: vec3f;
    if IS_COARSE {
        scattered_in = gained_smooth(position - vec2f(corner)).rgb;
    } else {
        scattered_in = gained(p - corner).rgb;
    }
    var strength = params.strength;
    if IS_WEIGHTED {
        let density = max(solid_angle_density(VIEW_KIND, edges(ONLY), point_of(p, output_size())), LEAST_DENSITY);
        strength *= min(pow(density, params.density_power), MOST_WEIGHT);
    }
    let glared = light(p) * max(1.0 - strength * sums_last, vec3f(0.0)) + scattered_in * strength;
    return outside(p) * (1.0 - inside) + glared * inside;
}
