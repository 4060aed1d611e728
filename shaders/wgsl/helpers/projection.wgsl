// Which direction each point of a picture shows. `projection.rs` explains, and is the twin.
// `kind` is always a constant, so only one case is compiled.

const PERSPECTIVE = 0;
const EQUIRECTANGULAR = 1;
const FISHEYE = 2;
const HEMISPHERICAL = 3;
const STEREOGRAPHIC = 4;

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
        case EQUIRECTANGULAR: { return vec3f(sin(at.x) * cos(at.y), sin(at.y), cos(at.x) * cos(at.y)); }
        case FISHEYE: {
            let angle = max(sqrt(squared), 1e-9);
            return vec3f(at * (sin(angle) / angle), cos(angle));
        }
        case HEMISPHERICAL: { return normalize(vec3f(at, sqrt(max(1.0 - squared, 0.0)))); }
        case STEREOGRAPHIC: { return normalize(vec3f(at, 1.0 - squared / 4.0)); }
        default: { return normalize(vec3f(sin(at.x), at.y, cos(at.x))); }
    }
}

// atan2 to full precision, and zero at the origin. The built-in one may be off by 4096 units in
// the last place, which moves a lamp's edge visibly.
fn angle_of(y: f32, x: f32) -> f32 {
    let ratio = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-30);
    // Past tan(π/8) the series is taken around π/4 instead.
    let is_steep = ratio > 0.41421356;
    let t = select(ratio, (ratio - 1.0) / (ratio + 1.0), is_steep);
    let q = t * t;
    let series = 1.0 - q * (1.0 / 3.0 - q * (1.0 / 5.0 - q * (1.0 / 7.0 - q * (1.0 / 9.0 - q * (1.0 / 11.0 - q / 15.0)))));
    let octant = t * series + select(0.0, 0.78539816, is_steep);
    let quadrant = select(octant, 1.57079633 - octant, abs(y) > abs(x));
    return select(quadrant, 3.14159265 - quadrant, x < 0.0) * select(1.0, -1.0, y < 0.0);
}

// Longitude and latitude.
fn bearing_of(direction: vec3f) -> vec2f {
    return vec2f(angle_of(direction.x, direction.z), angle_of(direction.y, length(direction.xz)));
}

// Where a unit direction lies on the image plane.
fn place_of(kind: i32, direction: vec3f) -> vec2f {
    let across = direction.xy;
    switch kind {
        case PERSPECTIVE: { return across / max(direction.z, 1e-4); }
        case EQUIRECTANGULAR: { return bearing_of(direction); }
        case FISHEYE: { return across * (angle_of(length(across), direction.z) / max(length(across), 1e-9)); }
        case HEMISPHERICAL: { return across * select(1.0, 1e4, direction.z < 0.0); }
        case STEREOGRAPHIC: { return 2.0 * across / max(1.0 + direction.z, 1e-4); }
        default: { return vec2f(bearing_of(direction).x, direction.y / max(length(direction.xz), 1e-4)); }
    }
}

// The solid angle of a unit of the image plane at a point.
fn solid_angle_density(kind: i32, edges: vec4f, point: vec2f) -> f32 {
    let at = plane_at(edges, point);
    let squared = dot(at, at);
    switch kind {
        case PERSPECTIVE: { return inverseSqrt(1.0 + squared) / (1.0 + squared); }
        case EQUIRECTANGULAR: { return max(cos(at.y), 0.0); }
        case FISHEYE: {
            let angle = clamp(sqrt(squared), 1e-3, 3.14159265);
            return max(sin(angle) / angle, 0.0);
        }
        case HEMISPHERICAL: { return select(inverseSqrt(max(1.0 - squared, 1e-3)), 0.0, squared >= 1.0); }
        case STEREOGRAPHIC: { return 1.0 / ((1.0 + squared / 4.0) * (1.0 + squared / 4.0)); }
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

// The shortest turn from the line of sight to `sight`, which by Listing's law is the eye's.
fn listing(sight: vec3f) -> vec4f {
    return normalize(vec4f(-sight.y, sight.x, 0.0, max(1.0 + sight.z, 1e-4)));
}
