// Luminance through a colour map, under a legend in the lower left corner.
// Uses: colour

fn pixel(p: vec2u) -> vec3f {
    let luminance = max(luminance_of(light(p)), 1e-30);
    let level = select(luminance, log10(luminance), IS_LOGARITHMIC);
    let share = saturate((level - params.ends.x) / (params.ends.y - params.ends.x));
    let shown = colours_smooth(vec2f(0.5 + 255.0 * share, 0.5)).rgb;
    let at = vec2u(p.x, p.y + legend_size().y - output_size().y);
    if any(at >= legend_size()) {
        return shown;
    }
    return mix(shown, legend(at).rgb, legend(at).a);
}
