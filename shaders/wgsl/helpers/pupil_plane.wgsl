// The grid of `size` on which the pupil is drawn. `helpers/pupil_plane.rs` explains, and is the twin.

fn mm_per_element(size: vec2u) -> f32 {
    return PUPIL_PLANE_WIDTH_MM / f32(size.x);
}

fn pupil_place_mm(p: vec2u, size: vec2u) -> vec2f {
    return (vec2f(p) - vec2f(size / 2u)) * mm_per_element(size);
}

// The position of a place, as `_smooth` takes it.
fn pupil_position(place_mm: vec2f, size: vec2u) -> vec2f {
    return place_mm / mm_per_element(size) + (vec2f(size / 2u) + 0.5);
}

// The share of an element that is covered by a shape whose edge it lies `depth_mm` inside.
fn coverage(depth_mm: f32, size: vec2u) -> f32 {
    return saturate(0.5 + depth_mm / mm_per_element(size));
}
