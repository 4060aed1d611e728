// The outward motion of one mass to the right of the lens's axis.

fn pixel(p: vec2u) -> f32 {
    return mesh(PROBE).x;
}
