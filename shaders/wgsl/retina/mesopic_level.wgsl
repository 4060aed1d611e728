// Mesopic luminance and the cones' share.
// Uses: colour

fn mesopic(cones: f32, luminance: f32, rod_luminance: f32) -> f32 {
    let rods = (1.0 - cones) * (683.0 / 1699.0);
    return (cones * luminance + rods * rod_luminance) / (cones + rods);
}

fn next_share(cones: f32, luminance: f32, rod_luminance: f32) -> f32 {
    return saturate(0.767 + 0.3334 * log10(max(mesopic(cones, luminance, rod_luminance), 1e-9)));
}

fn pixel(p: vec2u) -> vec2f {
    let xyz = xyz_of(max(light(p), vec3f(0.0)));
    let y = xyz.y;
    let rods = y * (1.33 * (1.0 + (y + xyz.z) / max(xyz.x, 1e-30)) - 1.68);
    let cones = next_share(next_share(next_share(next_share(0.5, y, rods), y, rods), y, rods), y, rods);
    return vec2f(mesopic(cones, y, rods), cones);
}
