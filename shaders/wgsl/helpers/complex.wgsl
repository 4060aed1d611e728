// Complex numbers as (real, imaginary), and what the generated transforms call.

fn times(a: vec2f, b: vec2f) -> vec2f {
    return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

fn conjugate(z: vec2f) -> vec2f {
    return vec2f(z.x, -z.y);
}

// exp(-2πi·turns) up to a quarter turn. WGSL promises sin and cos to 2⁻¹¹ only, so this is
// their Taylor series.
fn twiddle(turns: f32) -> vec2f {
    let x = turns * 6.283185307179586;
    let q = x * x;
    let cosine = 1.0 + q * (-1.0 / 2.0 + q * (1.0 / 24.0 + q * (-1.0 / 720.0
        + q * (1.0 / 40320.0 + q * (-1.0 / 3628800.0 + q / 479001600.0)))));
    let sine_over_x = 1.0 + q * (-1.0 / 6.0 + q * (1.0 / 120.0 + q * (-1.0 / 5040.0
        + q * (1.0 / 362880.0 + q * (-1.0 / 39916800.0 + q / 6227020800.0)))));
    return vec2f(cosine, -x * sine_over_x);
}

// Shuffles each run of 16 places, so that a strided access does not queue at one memory bank.
fn spread_over_banks(index: u32) -> u32 {
    return index ^ ((index >> 4u) & 15u);
}

// Two real rows were transformed as one complex row. From its values at a frequency and at the
// opposite one, this gives the value of the even or the odd row.
fn parted(z: vec2f, opposite: vec2f, is_odd: bool) -> vec2f {
    let even = vec2f(z.x + opposite.x, z.y - opposite.y);
    let odd = vec2f(z.y + opposite.y, opposite.x - z.x);
    return 0.5 * select(even, odd, is_odd);
}
