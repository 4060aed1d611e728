// What an octave and all coarser ones add to the drawn level of a pixel. `glance/gain.rs` explains.

fn change(gains: vec4f, drawn_level: f32) -> f32 {
    return gains.z + gains.y * (drawn_level - gains.x);
}
