// The backlight behind each pixel.

fn pixel(p: vec2u) -> f32 {
    return cells_smooth((vec2f(p) + 0.5) / params.cell_pixels);
}
