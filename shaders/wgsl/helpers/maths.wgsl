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

// WGSL promises `sin` and `cos` to 2⁻¹¹ only. A direction made from them is then longer or shorter than 1 by
// as much as the cosine of 2°, so no shader calls them. This is their Taylor series, up to a quarter turn
// either way; the divisors are the factorials.
fn cos_sin_of_acute(angle_rad: f32) -> vec2f {
    let q = angle_rad * angle_rad;
    let cosine_tail = 1.0 / 40320.0 + q * (-1.0 / 3628800.0 + q / 479001600.0);
    let cosine = 1.0 + q * (-1.0 / 2.0 + q * (1.0 / 24.0 + q * (-1.0 / 720.0 + q * cosine_tail)));
    let sine_tail = 1.0 / 362880.0 + q * (-1.0 / 39916800.0 + q / 6227020800.0);
    let sine_over_angle = 1.0 + q * (-1.0 / 6.0 + q * (1.0 / 120.0 + q * (-1.0 / 5040.0 + q * sine_tail)));
    return vec2f(cosine, angle_rad * sine_over_angle);
}

// Of any angle. Each half turn changes both signs.
fn cos_sin(angle_rad: f32) -> vec2f {
    let half_turns = round(angle_rad * (1.0 / PI));
    let is_odd = (i32(half_turns) & 1) != 0;
    return cos_sin_of_acute(angle_rad - half_turns * PI) * select(1.0, -1.0, is_odd);
}

// The cosine and the sine of so many turns. Whole ones are dropped first, which loses nothing.
fn on_circle(turns: f32) -> vec2f {
    return cos_sin(TAU * (turns - round(turns)));
}

// atan2 to full precision, and zero at the origin. Of the built-in one, WGSL promises nothing on the
// axes and 4096 units in the last place elsewhere, which moves a lamp's edge visibly.
fn angle_of(y: f32, x: f32) -> f32 {
    const LEAST_LENGTH = 1e-30;
    const TAN_22_5_DEG = sqrt(2.0) - 1.0;
    let shorter = min(abs(x), abs(y));
    let longer = max(abs(x), abs(y));
    let ratio = shorter / max(longer, LEAST_LENGTH);
    // The series is taken around the nearer of 0° and 45°.
    let is_steep = ratio > TAN_22_5_DEG;
    let t = select(ratio, (ratio - 1.0) / (ratio + 1.0), is_steep);
    let q = t * t;
    // Taylor's last factor would be 1/13. A smaller one makes up for the terms that are left out.
    let tail = 1.0 / 9.0 - q * (1.0 / 11.0 - q / 15.0);
    let series = 1.0 - q * (1.0 / 3.0 - q * (1.0 / 5.0 - q * (1.0 / 7.0 - q * tail)));
    let in_octant = t * series + select(0.0, PI / 4.0, is_steep);
    let in_quadrant = select(in_octant, PI / 2.0 - in_octant, abs(y) > abs(x));
    let in_half = select(in_quadrant, PI - in_quadrant, x < 0.0);
    return select(in_half, -in_half, y < 0.0);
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
