// Colour in linear Rec. 709. `science/colour.rs` is the twin.

fn luminance_of(rgb: vec3f) -> f32 {
    return dot(rgb, vec3f(0.2126, 0.7152, 0.0722));
}

fn xyz_of(rgb: vec3f) -> vec3f {
    return vec3f(dot(rgb, vec3f(0.4124, 0.3576, 0.1805)), luminance_of(rgb), dot(rgb, vec3f(0.0193, 0.1192, 0.9505)));
}

fn rgb_of(xyz: vec3f) -> vec3f {
    return vec3f(
        dot(xyz, vec3f(3.2406255, -1.537208, -0.4986286)),
        dot(xyz, vec3f(-0.9689307, 1.8757561, 0.0415175)),
        dot(xyz, vec3f(0.0557101, -0.2040211, 1.0569959)),
    );
}

fn log10(x: f32) -> f32 {
    return log2(x) * 0.30103;
}

fn exp10(x: f32) -> f32 {
    return exp2(x * 3.3219281);
}
