// What WGSL lacks. `helpers/maths.rs` is the twin.

fn log10(x: f32) -> f32 {
    return log2(x) * LOG10_2;
}

fn exp10(x: f32) -> f32 {
    return exp2(x * LOG2_10);
}

// `pow` is undefined from zero down. This gives next to nothing there, for exponents from 1 up.
fn power_or_zero(base: f32, exponent: f32) -> f32 {
    const LEAST_BASE = 1e-9;
    return pow(max(base, LEAST_BASE), exponent);
}

// The cosine and the sine. Whole turns are dropped first, because WGSL promises accuracy from -π to π only.
fn on_circle(turns: f32) -> vec2f {
    let angle = TAU * (turns - round(turns));
    return vec2f(cos(angle), sin(angle));
}

// The centre of a pixel, from 0 to 1 across a picture of `size`.
fn point_of(p: vec2u, size: vec2u) -> vec2f {
    return (vec2f(p) + 0.5) / vec2f(size);
}

// Whether a point lies in the picture.
fn is_in_picture(point: vec2f) -> bool {
    return all(saturate(point) == point);
}

// A Gaussian that is 1 at its centre.
fn bell(deviations: f32) -> f32 {
    return exp(-0.5 * deviations * deviations);
}
