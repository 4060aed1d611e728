// What one octave of the drawn picture is multiplied by. `glance/mod.rs` explains.
// Uses: maths, projection, octave_change

fn row(x: u32, y: u32) -> vec2f {
    let left = energy(vec2u(max(x, 1u) - 1u, y));
    let right = energy(vec2u(min(x + 1u, energy_size().x - 1u), y));
    return left + 2.0 * energy(vec2u(x, y)) + right;
}

// A binomial over three by three elements, which is about a period.
fn pooled(p: vec2u) -> vec2f {
    return (row(p.x, max(p.y, 1u) - 1u) + 2.0 * row(p.x, p.y) + row(p.x, min(p.y + 1u, energy_size().y - 1u))) / 16.0;
}

fn size_arcmin(p: vec2u) -> f32 {
    let view = edges(ONLY);
    let pixel_sides = abs(view.zw - view.xy) / params.picture_pixels;
    let density = solid_angle_density(VIEW_KIND, view, (2.0 * vec2f(p) + 1.0) / params.picture_pixels);
    return SIZE_PIXELS * 60.0 * degrees(sqrt(max(density * pixel_sides.x * pixel_sides.y, LEAST_SOLID_ANGLE_SR)));
}

// Where to read a table for the natural logarithm of a background in cd/m².
fn row_of(level: f32) -> f32 {
    return (level - log(TABLE_DARKEST_CD_M2)) / log(10.0) * TABLE_ROWS_PER_DECADE + 0.5;
}

fn added_gain(energies: vec2f, of_observer: f32, of_viewer: f32, arcmin: f32) -> f32 {
    let seen = sqrt(max(energies.x, LEAST_ENERGY));
    let drawn = sqrt(max(energies.y, LEAST_ENERGY));
    let excess = max(seen - of_observer, 0.0);
    let wanted = excess + of_viewer * min(seen / of_observer, 1.0);
    let faintness = bell(excess / STRONG_CONTRAST);
    let detail = 1.0 - smoothstep(LARGEST_ARCMIN / 2.0, LARGEST_ARCMIN, arcmin);
    return faintness * detail * (min(wanted / drawn, MOST_GAIN) - 1.0);
}

fn pixel(p: vec2u) -> vec4f {
    let levels = coarse(p);
    let arcmin = size_arcmin(p);
    let column = log10(arcmin / THRESHOLDS_SMALLEST_ARCMIN) * THRESHOLDS_COLUMNS_PER_DECADE + 0.5;
    let of_observer = observer_smooth(vec2f(column, row_of(levels.x)));
    let of_viewer = viewer_smooth(vec2f(column, row_of(levels.y + log(THRESHOLDS_DISPLAY_CD_M2))));
    let so_far = change(coarser_smooth((vec2f(p) + 0.5) / 2.0), levels.y);
    return vec4f(levels.y, added_gain(pooled(p), of_observer, of_viewer, arcmin), so_far, 0.0);
}
