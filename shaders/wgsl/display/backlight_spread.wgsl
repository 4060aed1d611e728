// The maximum or the Gaussian mean of the backlight's cells, along one axis.
// Uses: maths

fn pixel(p: vec2u) -> f32 {
    var most = cells(p);
    var sum = most;
    var weights = 1.0;
    for (var away = 1u; away <= params.reach_cells; away++) {
        let offset = params.axis * away;
        let before = cells(max(p, offset) - offset);
        let after = cells(min(p + offset, cells_size() - 1u));
        let weight = bell(f32(away) / params.sigma_cells);
        most = max(most, max(before, after));
        sum += weight * (before + after);
        weights += 2.0 * weight;
    }
    return select(sum / weights, most, IS_MAXIMUM);
}
