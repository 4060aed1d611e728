// The grid on which the pupil is drawn. `helpers/pupil_plane.rs` explains, and is the twin.

fn pupil_place_mm(p: vec2u) -> vec2f {
    return (vec2f(p) - PUPIL_PLANE_AXIS) * PUPIL_PLANE_MM_PER_ELEMENT;
}

// The position of a place, as `_smooth` takes it.
fn pupil_position(place_mm: vec2f) -> vec2f {
    return place_mm / PUPIL_PLANE_MM_PER_ELEMENT + (PUPIL_PLANE_AXIS + 0.5);
}

// The share of an element that is covered by a shape whose edge it lies `depth_mm` inside.
fn coverage(depth_mm: f32) -> f32 {
    return saturate(0.5 + depth_mm / PUPIL_PLANE_MM_PER_ELEMENT);
}
