//! Complex numbers as (real, imaginary). `complex.wgsl` is the twin.

use glam::{Vec2, vec2};

#[inline(always)]
pub fn times(a: Vec2, b: Vec2) -> Vec2 {
    a.rotate(b)
}

#[inline(always)]
pub fn times_i(z: Vec2) -> Vec2 {
    z.perp()
}

#[inline(always)]
pub fn conjugate(z: Vec2) -> Vec2 {
    vec2(z.x, -z.y)
}

/// Two real rows were transformed as one complex row. From its values at a frequency and at the
/// opposite one, this gives the values of the even and the odd row.
#[inline(always)]
pub fn parted(z: Vec2, opposite: Vec2) -> [Vec2; 2] {
    let even = vec2(z.x + opposite.x, z.y - opposite.y);
    let odd = vec2(z.y + opposite.y, opposite.x - z.x);
    [0.5 * even, 0.5 * odd]
}
