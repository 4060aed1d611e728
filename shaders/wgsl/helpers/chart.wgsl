// The stereographic map of a perspective. `glare/chart.rs` explains, and is the twin.

fn charted(on_plane: vec2f) -> vec2f {
    return 2.0 * on_plane / (1.0 + sqrt(1.0 + dot(on_plane, on_plane)));
}

// For a place within 2 of the middle.
fn uncharted(place: vec2f) -> vec2f {
    return place / (1.0 - dot(place, place) / 4.0);
}

// Where the map's column at `x` crosses the image plane's row at `height`.
fn crossing(x: f32, height: f32) -> f32 {
    let room = 4.0 - x * x;
    return x * (2.0 + sqrt(4.0 + height * height * room)) / room;
}

fn stretch_at(place: vec2f) -> f32 {
    return 1.0 + dot(place, place) / 4.0;
}

// A place in cells, from the top left corner of the grid of cells.
fn in_cells(place: vec2f, corner: vec2f, cell: f32) -> vec2f {
    return (place - corner) * vec2f(1.0, -1.0) / cell;
}
