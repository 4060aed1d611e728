// The elements of a grid over a picture, and their directions. `depth_edges/planes.rs` is the twin.
// Uses: projection

struct Rays {
    edges: vec4f,
    size: vec2u,
}

fn ray_at(kind: i32, rays: Rays, p: vec2i) -> vec3f {
    return direction_at(kind, rays.edges, (vec2f(p) + 0.5) / vec2f(rays.size));
}

// How many elements, across and down, span about the angle here that one does on the picture's axis.
fn strides_at(kind: i32, rays: Rays, p: vec2i) -> vec2i {
    let own = ray_at(kind, rays, p);
    let across_rad = distance(ray_at(kind, rays, p + vec2i(1, 0)), own);
    let down_rad = distance(ray_at(kind, rays, p + vec2i(0, 1)), own);
    let usual_rad = abs(rays.edges.zw - rays.edges.xy) / vec2f(rays.size);
    return max(vec2i(usual_rad / max(vec2f(across_rad, down_rad), usual_rad / PLANES_MOST_STRIDE) + 0.5), vec2i(1));
}

// Whether so many elements lie on each side of `p`.
fn has_room(rays: Rays, p: vec2i, reach: vec2i) -> bool {
    return all(p >= reach) && all(p + reach < vec2i(rays.size));
}
