// A user's formula. `formula/program.rs` generates the function `formula`, and has the twins of these.
// Uses: maths

fn bounded(value: f32) -> f32 {
    return clamp(value, -BOUND, BOUND);
}

fn quotient(dividend: f32, divisor: f32) -> f32 {
    let is_zero = abs(divisor) < TINY;
    return select(bounded(dividend / select(divisor, 1.0, is_zero)), 0.0, is_zero);
}

fn pixel(p: vec2u) -> Element {
    return formula(p);
}
