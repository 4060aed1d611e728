// How surely a pixel lies on an edge of the geometry, and the visibility of the step there. `hazards.rs` explains.
// Uses: maths

fn towards(position: vec2f, reach: f32, direction: vec2f) -> f32 {
    let offset = reach * normalize(direction);
    return min(lines_smooth(position + offset), lines_smooth(position - offset));
}

// How much more of an edge goes on to both sides in one direction than across it. An edge has no front and no back, so
// this vector has twice its angle.
fn doubled_run(position: vec2f, reach: f32) -> vec2f {
    return vec2f(
        towards(position, reach, vec2f(1.0, 0.0)) - towards(position, reach, vec2f(0.0, 1.0)),
        towards(position, reach, vec2f(1.0, 1.0)) - towards(position, reach, vec2f(1.0, -1.0)),
    );
}

fn at_half_the_angle(doubled: vec2f) -> vec2f {
    let size = max(length(doubled), LEAST_RUN);
    return normalize(select(vec2f(doubled.y, size - doubled.x), vec2f(size + doubled.x, doubled.y), doubled.x >= 0.0));
}

fn profile_at(position: vec2f, along: vec2f, point: i32) -> f32 {
    let middle = position + 0.5 * f32(point) * vec2f(-along.y, along.x);
    var sum = 0.0;
    for (var index = -ALONG_SAMPLES; index <= ALONG_SAMPLES; index++) {
        sum += luminances_smooth(middle + f32(index) * along).x;
    }
    return sum / f32(2 * ALONG_SAMPLES + 1);
}

// `along` is one element of the depth long.
fn step_cd_m2(position: vec2f, along: vec2f) -> f32 {
    let first = profile_at(position, along, -PROFILE_POINTS);
    let rise_before = first - profile_at(position, along, -2 * PROFILE_POINTS);
    let rise_after = profile_at(position, along, 2 * PROFILE_POINTS) - profile_at(position, along, PROFILE_POINTS);
    // The lesser of the two, or none if they disagree, since another edge may lie on one side.
    let shading = clamp(rise_before, min(rise_after, 0.0), max(rise_after, 0.0)) / f32(PROFILE_POINTS);

    var least = first + shading * f32(PROFILE_POINTS);
    var most = least;
    for (var point = 1 - PROFILE_POINTS; point <= PROFILE_POINTS; point++) {
        let level_cd_m2 = profile_at(position, along, point) - shading * f32(point);
        least = min(least, level_cd_m2);
        most = max(most, level_cd_m2);
    }
    return most - least;
}

fn pixel(p: vec2u) -> vec2f {
    let presence = smoothstep(FAINTEST_EDGE, FULL_EDGE, geometry(p));
    if presence == 0.0 {
        return vec2f(0.0);
    }
    let position = (vec2f(p) + 0.5) / params.pixels_per_element;
    let depth_element = params.pixels_per_depth_element / params.pixels_per_element;
    let doubled = doubled_run(position / 2.0, RUN_ELEMENTS * depth_element / 2.0);
    let rise_cd_m2 = step_cd_m2(position, at_half_the_angle(doubled) * depth_element);

    let retina_cd_m2 = max(luminances_smooth(position).y, TABLE_DARKEST_CD_M2);
    let line = log10(retina_cd_m2 / TABLE_DARKEST_CD_M2) * TABLE_ROWS_PER_DECADE;
    let gain = sensitivity_smooth(vec2f(0.0, line) + 0.5);
    return vec2f(presence * smoothstep(LEAST_RUN, FULL_RUN, length(doubled)), gain * rise_cd_m2 / retina_cd_m2);
}
