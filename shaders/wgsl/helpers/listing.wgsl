// Listing's law. `science/src/listing.rs` explains, and is the twin.

// The eye's turn, as a quaternion, when it looks along `sight`.
fn listing_turn_to(sight: vec3f) -> vec4f {
    let real_part = max(1.0 + sight.z, LISTING_LEAST_REAL_PART);
    return normalize(vec4f(-sight.y, sight.x, 0.0, real_part));
}
