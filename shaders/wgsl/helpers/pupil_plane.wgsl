// The grid of the pupil: 512 elements over 10 mm. `science/pupil_plane.rs` is the twin.

const MM_PER_ELEMENT = 10.0 / 512.0;

fn pupil_place_mm(p: vec2u) -> vec2f {
    return (vec2f(p) - 256.0) * MM_PER_ELEMENT;
}

// The position of a place, as `_smooth` takes it.
fn pupil_position(place_mm: vec2f) -> vec2f {
    return place_mm / MM_PER_ELEMENT + 256.5;
}

// The share of an element that is covered by a shape whose edge it lies `depth_mm` inside.
fn coverage(depth_mm: f32) -> f32 {
    return saturate(0.5 + depth_mm / MM_PER_ELEMENT);
}
