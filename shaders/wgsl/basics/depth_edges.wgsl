// Whether an edge lies between an element and the next one, across or down. `depth_edges/mod.rs` explains.
// Uses: maths, rays

// It is 0 beside the sky, which has no plane.
fn angle_rad(a: vec3f, b: vec3f) -> f32 {
    return angle_of(length(cross(a, b)), dot(a, b));
}

// How far the depth at an element misses the plane before the edge, and the one after it.
fn misses(rays: Rays, at: vec2i, before: vec3f, after: vec3f) -> vec2f {
    let direction = ray_at(AROUND_KIND, rays, at);
    return abs(vec2f(dot(before, direction), dot(after, direction)) - dioptres(vec2u(at)));
}

// Between `p` and `p + axis`. `stride` runs along that axis.
fn has_edge(rays: Rays, p: vec2i, axis: vec2i, stride: vec2i) -> bool {
    let before = planes(vec2u(p - FIT_STRIDES * stride));
    let after = planes(vec2u(p + (1 + FIT_STRIDES) * stride));

    let own = ray_at(AROUND_KIND, rays, p);
    let next = ray_at(AROUND_KIND, rays, p + axis);
    let of_before = dot(before, 0.5 * (own + next));
    let of_after = dot(after, 0.5 * (own + next));
    // A jump that is smaller than an element's own patch of the surface cannot be told from a renderer's jitter.
    let least_jump_rad = max(JUMP_M * max(of_before, of_after), distance(own, ray_at(AROUND_KIND, rays, p + stride)));
    let is_jump = abs(of_before - of_after) > least_jump_rad * max(length(before), length(after));

    let bend_before_rad = angle_rad(before, planes(vec2u(p - (FIT_STRIDES + 1) * stride)));
    let bend_after_rad = angle_rad(after, planes(vec2u(p + (2 + FIT_STRIDES) * stride)));
    let is_crease = angle_rad(before, after) > CREASE_RAD + BEND_RATIO * min(bend_before_rad, bend_after_rad);
    if !is_jump && !is_crease {
        return false;
    }

    let earlier = misses(rays, p - stride, before, after);
    let first = misses(rays, p, before, after);
    let second = misses(rays, p + axis, before, after);
    let later = misses(rays, p + axis + stride, before, after);
    let planes_meet_here = abs(of_before - of_after) < MEETING_ELEMENTS * abs(dot(before - after, next - own));
    let passes_here = planes_meet_here || (first.x <= first.y && second.y < second.x);
    return passes_here && CLEARLY_NEARER * earlier.x < earlier.y && CLEARLY_NEARER * later.y < later.x;
}

fn has_edge_along(rays: Rays, p: vec2i, strides: vec2i, axis: vec2i) -> bool {
    let reach = (FIT_STRIDES + axis * (FIT_STRIDES + 2)) * strides;
    if !has_room(rays, p, reach) {
        return false;
    }
    return has_edge(rays, p, axis, axis * strides);
}

fn pixel(element: vec2u) -> f32 {
    let rays = Rays(edges(ONLY), output_size());
    let p = vec2i(element);
    let strides = strides_at(AROUND_KIND, rays, p);
    return f32(has_edge_along(rays, p, strides, vec2i(1, 0)) || has_edge_along(rays, p, strides, vec2i(0, 1)));
}
