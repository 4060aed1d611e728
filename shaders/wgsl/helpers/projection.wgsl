// Which direction each point of a picture shows. `science/src/projection.rs` explains, and is the twin.
// `kind` is always a constant, so only one case is compiled. The default case is the cylindrical one.
// Uses: maths

fn plane_at(edges: vec4f, point: vec2f) -> vec2f {
    return mix(edges.xy, edges.zw, point);
}

fn point_at(edges: vec4f, place: vec2f) -> vec2f {
    return (place - edges.xy) / (edges.zw - edges.xy);
}

fn direction_at(kind: i32, edges: vec4f, point: vec2f) -> vec3f {
    let at = plane_at(edges, point);
    let squared = dot(at, at);
    switch kind {
        case PERSPECTIVE: { return normalize(vec3f(at, 1.0)); }
        case EQUIRECTANGULAR: {
            let longitude = cos_sin(at.x);
            let latitude = cos_sin(at.y);
            return vec3f(longitude.y * latitude.x, latitude.y, longitude.x * latitude.x);
        }
        case FISHEYE: {
            let angle = max(sqrt(squared), PROJECTION_LEAST_RADIUS);
            let off_axis = cos_sin(angle);
            return vec3f(at * (off_axis.y / angle), off_axis.x);
        }
        case HEMISPHERICAL: { return normalize(vec3f(at, sqrt(max(1.0 - squared, 0.0)))); }
        case STEREOGRAPHIC: { return normalize(vec3f(at, 1.0 - squared / 4.0)); }
        case EQUISOLID: { return normalize(vec3f(at * sqrt(max(1.0 - squared / 4.0, 0.0)), 1.0 - squared / 2.0)); }
        default: {
            let longitude = cos_sin(at.x);
            return normalize(vec3f(longitude.y, at.y, longitude.x));
        }
    }
}

fn directions_at(kind: i32, edges: vec4f, points: mat4x2f) -> mat4x3f {
    return mat4x3f(
        direction_at(kind, edges, points[0]),
        direction_at(kind, edges, points[1]),
        direction_at(kind, edges, points[2]),
        direction_at(kind, edges, points[3]),
    );
}

// Longitude and latitude.
fn bearing_of(direction: vec3f) -> vec2f {
    return vec2f(angle_of(direction.x, direction.z), angle_of(direction.y, length(direction.xz)));
}

// Where a unit direction lies on the image plane.
fn place_of(kind: i32, direction: vec3f) -> vec2f {
    let across = direction.xy;
    switch kind {
        case PERSPECTIVE: { return across / max(direction.z, PROJECTION_LEAST_DIVISOR); }
        case EQUIRECTANGULAR: { return bearing_of(direction); }
        case FISHEYE: {
            let sine = length(across);
            return across * (angle_of(sine, direction.z) / max(sine, PROJECTION_LEAST_RADIUS));
        }
        case HEMISPHERICAL: { return across * select(1.0, PROJECTION_FAR_OUTSIDE, direction.z < 0.0); }
        case STEREOGRAPHIC: { return 2.0 * across / max(1.0 + direction.z, PROJECTION_LEAST_DIVISOR); }
        case EQUISOLID: { return across * sqrt(2.0 / max(1.0 + direction.z, PROJECTION_LEAST_DIVISOR)); }
        default: {
            let height = direction.y / max(length(direction.xz), PROJECTION_LEAST_DIVISOR);
            return vec2f(bearing_of(direction).x, height);
        }
    }
}

// The solid angle of a unit of the image plane at a point.
fn solid_angle_density(kind: i32, edges: vec4f, point: vec2f) -> f32 {
    let at = plane_at(edges, point);
    let squared = dot(at, at);
    switch kind {
        case PERSPECTIVE: { return inverseSqrt(1.0 + squared) / (1.0 + squared); }
        case EQUIRECTANGULAR: { return max(cos_sin(at.y).x, 0.0); }
        case FISHEYE: {
            let angle = clamp(sqrt(squared), PROJECTION_FLAT_CENTRE_RAD, PI);
            return max(cos_sin(angle).y / angle, 0.0);
        }
        case HEMISPHERICAL: {
            let cosine2 = max(1.0 - squared, PROJECTION_LEAST_RIM_COSINE2);
            return select(inverseSqrt(cosine2), 0.0, squared >= 1.0);
        }
        case STEREOGRAPHIC: { return 1.0 / ((1.0 + squared / 4.0) * (1.0 + squared / 4.0)); }
        case EQUISOLID: { return f32(squared < 4.0); }
        default: { return inverseSqrt(1.0 + at.y * at.y) / (1.0 + at.y * at.y); }
    }
}

fn solid_angle_sr(kind: i32, edges: vec4f, point: vec2f, size: vec2u) -> f32 {
    let extent = abs(edges.zw - edges.xy) / vec2f(size);
    return solid_angle_density(kind, edges, point) * extent.x * extent.y;
}

// Accurate for small angles too, where the arc cosine of the dot product is not.
fn degrees_between(a: vec3f, b: vec3f) -> f32 {
    return degrees(2.0 * angle_of(distance(a, b), length(a + b)));
}

fn turned_by(quaternion: vec4f, direction: vec3f) -> vec3f {
    return direction + 2.0 * cross(quaternion.xyz, cross(quaternion.xyz, direction) + quaternion.w * direction);
}

// The quaternion that turns back.
fn undoing(quaternion: vec4f) -> vec4f {
    return vec4f(-quaternion.xyz, quaternion.w);
}
