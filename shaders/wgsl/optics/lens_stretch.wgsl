// The outward motion of the mass 2.5 mm to the right of the lens's axis.

fn pixel(p: vec2u) -> f32 {
    return mesh(vec2u(12u, 8u)).x;
}
