// Where pixels lie under the tents of the cells that they are reduced to.

struct Reduction {
    pixels: vec2f,
    cells: vec2f,
}

// The first pixel, across and down, whose centre lies past that of a cell.
fn first_pixel_past(cell: vec2f, sizes: Reduction) -> vec2u {
    return vec2u(clamp(ceil((cell + 0.5) * (sizes.pixels / sizes.cells) - 0.5), vec2f(0.0), sizes.pixels));
}

// Where a pixel lies, with the cells' centres at whole numbers. Light beyond the outermost goes wholly to those.
fn among_cells(at: vec2u, sizes: Reduction) -> vec2f {
    return clamp((vec2f(at) + 0.5) * (1.0 / (sizes.pixels / sizes.cells)) - 0.5, vec2f(0.0), sizes.cells - 1.0);
}

fn tent(offset: f32) -> f32 {
    return max(1.0 - abs(offset), 0.0);
}
