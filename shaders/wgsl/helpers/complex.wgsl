// Complex numbers as (real, imaginary), and what the generated transforms call. `helpers/complex.rs` is the twin.
// Uses: maths

fn times(a: vec2f, b: vec2f) -> vec2f {
    return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

fn times_i(z: vec2f) -> vec2f {
    return vec2f(-z.y, z.x);
}

fn conjugate(z: vec2f) -> vec2f {
    return vec2f(z.x, -z.y);
}

// exp(-2πi·turns) up to a quarter turn.
fn twiddle(turns: f32) -> vec2f {
    return conjugate(cos_sin_of_acute(turns * TAU));
}

// Shuffles each run of places, so that a strided access does not queue at one memory bank.
fn spread_over_banks(index: u32) -> u32 {
    const RUN = 16u;
    return index ^ (index / RUN % RUN);
}

// Two real rows were transformed as one complex row. From its values at a frequency and at the
// opposite one, this gives the value of the even or the odd row.
fn parted(z: vec2f, opposite: vec2f, is_odd: bool) -> vec2f {
    let even = vec2f(z.x + opposite.x, z.y - opposite.y);
    let odd = vec2f(z.y + opposite.y, opposite.x - z.x);
    return 0.5 * select(even, odd, is_odd);
}
