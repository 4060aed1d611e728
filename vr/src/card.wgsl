// An even grey, perhaps with a target on it: a white disc in a black ring, with a black dot to look at.

struct Eye {
    // Of the view, on the image plane: left, top, right and bottom.
    edges: vec4f,
    // The target's direction, or zero. Then the grey.
    towards: vec3f,
    grey: f32,
}

@group(0) @binding(0) var<uniform> eyes: array<Eye, 2>;

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) on_plane: vec2f,
    @location(1) @interpolate(flat, either) eye: u32,
}

// Each eye has its own triangle, which covers its view.
@vertex
fn cover(@builtin(vertex_index) index: u32) -> Corner {
    let eye = index / 3u;
    let point = select(vec2f(0.0), vec2f(2.0), vec2(index % 3u == 1u, index % 3u == 2u));
    let position = vec4f(2.0 * point.x - 1.0, 1.0 - 2.0 * point.y, 0.0, 1.0);
    return Corner(position, mix(eyes[eye].edges.xy, eyes[eye].edges.zw, point), eye);
}

@fragment
fn paint(corner: Corner) -> @location(0) vec4f {
    const DOT_DEG = 0.25;
    const DISC_DEG = 1.0;
    const RING_DEG = 1.4;
    const EDGE_DEG = 0.08;
    let eye = eyes[corner.eye];
    // So close, the chord is the angle.
    let away_deg = degrees(distance(normalize(vec3f(corner.on_plane, 1.0)), eye.towards));
    let beyond = saturate((away_deg - vec3f(DOT_DEG, DISC_DEG, RING_DEG)) / EDGE_DEG + 0.5);
    let white = beyond.x - beyond.y;
    return vec4f(vec3f(white + eye.grey * beyond.z), 1.0);
}
