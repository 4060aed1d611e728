// The part of the seeing that the cones leave to the rods.

fn pixel(p: vec2u) -> f32 {
    return 1.0 - level(p).y;
}
