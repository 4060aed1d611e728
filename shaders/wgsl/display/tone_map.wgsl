// Exposure by Krawczyk's key, then a curve on each channel.
// Uses: colour

const DARKEST = 1e-5;

fn pixel(p: vec2u) -> vec3f {
    let level = clamp(adaptation(ONLY), DARKEST, params.ceiling);
    let night = select(1.0, mix(0.35, 1.0, smoothstep(-2.0, 1.5, log10(level))), IS_SOFT);
    let exposure = night * params.gain * (1.03 - 2.0 / (2.0 + log10(level + 1.0))) / level;
    let x = clamp(light(p) * exposure, vec3f(0.0), vec3f(1e12));
    if IS_SOFT {
        let u = max(0.75 * log(1.0 + 3.0 * x), vec3f(0.0));
        return saturate(1.06 - 1.06 / (1.0 + u * sqrt(sqrt(u))));
    }
    return saturate(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14));
}
