// The viewer's shaders. Directions have x to the right, y up and z ahead, as everywhere in Entoptic.

/** One triangle covers the view, and each of its points gets a ray. */
export const RAYS_SHADER = `#version 300 es
uniform mat4 rays;
out vec3 ray;

void main() {
    vec2 corner = vec2(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0);
    ray = (rays * vec4(corner, 1.0, 0.0)).xyz;
    gl_Position = vec4(corner, 0.0, 1.0);
}`;

export const SPHERE_SHADER = `#version 300 es
precision highp float;

uniform sampler2D picture;
uniform sampler2D depth;
// The longitudes and the latitudes that the picture spans.
uniform vec2 extent_rad;
// How far in longitude this eye's place moves the nearest thing.
uniform float parallax_rad;
// Rays that point away from this belong to the other side of a wipe.
uniform vec3 side;
in vec3 ray;
out vec4 colour;

const float TAU = 6.2831853;
const int STEPS = 10;

vec2 point_of(vec2 bearing_rad) {
    return 0.5 + vec2(1.0, -1.0) * bearing_rad / extent_rad;
}

// Follows the eye's ray from near to far, until it meets a surface.
float shift_rad(vec2 bearing_rad) {
    if (parallax_rad == 0.0) {
        return 0.0;
    }
    for (int left = STEPS - 1; left >= 0; left--) {
        float nearness = float(left) / float(STEPS);
        float surface = textureLod(depth, point_of(bearing_rad + vec2(nearness * parallax_rad, 0.0)), 0.0).r;
        if (surface >= nearness) {
            return min(surface, nearness + 1.0 / float(STEPS)) * parallax_rad;
        }
    }
    return 0.0;
}

// Longitude jumps at the seam and races at the poles, and either would choose a blurred level of the texture.
vec2 gradient_of(vec2 step_rad, float latitude_rad) {
    float across_rad = step_rad.x - TAU * round(step_rad.x / TAU);
    return vec2(across_rad * cos(latitude_rad), step_rad.y) / extent_rad;
}

void main() {
    vec2 bearing_rad = vec2(atan(ray.x, ray.z), atan(ray.y, length(ray.xz)));
    vec2 across = gradient_of(dFdx(bearing_rad), bearing_rad.y);
    vec2 down = gradient_of(dFdy(bearing_rad), bearing_rad.y);
    if (dot(ray, side) < 0.0) {
        discard;
    }
    bool is_shown = all(lessThanEqual(abs(bearing_rad), 0.5001 * extent_rad));
    vec2 point = point_of(bearing_rad + vec2(shift_rad(bearing_rad), 0.0));
    colour = vec4(is_shown ? textureGrad(picture, point, across, down).rgb : vec3(0.0), 1.0);
}`;

/** A card that hangs before the head. Its rays and the eye are in the head's own directions. */
export const CARD_SHADER = `#version 300 es
precision highp float;

uniform sampler2D picture;
uniform vec3 eye_m;
uniform vec3 middle_m;
uniform vec2 size_m;
in vec3 ray;
out vec4 colour;

void main() {
    vec3 hit_m = eye_m + ray * (middle_m.z - eye_m.z) / ray.z;
    vec2 offset = (hit_m.xy - middle_m.xy) / size_m;
    colour = texture(picture, 0.5 + vec2(offset.x, -offset.y));
    if (any(greaterThan(abs(offset), vec2(0.5))) || colour.a < 0.5) {
        discard;
    }
    colour.a = 1.0;
}`;
