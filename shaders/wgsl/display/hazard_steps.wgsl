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

// The mean of five samples along the edge, and their three second differences.
fn profile_at(position: vec2f, along: vec2f, point: i32) -> vec4f {
    let middle = position + 0.5 * f32(point) * vec2f(-along.y, along.x);
    let a = luminances_smooth(middle - 2.0 * along).x;
    let b = luminances_smooth(middle - along).x;
    let c = luminances_smooth(middle).x;
    let d = luminances_smooth(middle + along).x;
    let e = luminances_smooth(middle + 2.0 * along).x;
    let bends = vec3f(a, b, c) - 2.0 * vec3f(b, c, d) + vec3f(c, d, e);
    return vec4f((a + b + c + d + e) / 5.0, bends);
}

fn roughness_at(position: vec2f, along: vec2f, point: i32) -> f32 {
    let change = profile_at(position, along, point - 1) - profile_at(position, along, point + 1);
    return dot(abs(change.yzw), vec3f(1.0)) / 3.0;
}

// `along` is one element of the depth long.
fn step_cd_m2(position: vec2f, along: vec2f) -> f32 {
    let first = profile_at(position, along, -PROFILE_POINTS).x;
    let last = profile_at(position, along, PROFILE_POINTS).x;
    let rise_before = first - profile_at(position, along, -2 * PROFILE_POINTS).x;
    let rise_after = profile_at(position, along, 2 * PROFILE_POINTS).x - last;
    // The lesser of the two, or none if they disagree, since another edge may lie on one side.
    let shading = clamp(rise_before, min(rise_after, 0.0), max(rise_after, 0.0)) / f32(PROFILE_POINTS);

    var least = first + shading * f32(PROFILE_POINTS);
    var most = least;
    for (var point = 1 - PROFILE_POINTS; point <= PROFILE_POINTS; point++) {
        let level_cd_m2 = profile_at(position, along, point).x - shading * f32(point);
        least = min(least, level_cd_m2);
        most = max(most, level_cd_m2);
    }
    // Noise lies on both sides, and differs from one element to the next in both directions. A thing's own lines do not.
    var beside = vec2f(0.0);
    for (var point = PROFILE_POINTS; point < 2 * PROFILE_POINTS; point++) {
        beside += vec2f(roughness_at(position, along, -point), roughness_at(position, along, point));
    }
    let roughness_cd_m2 = min(beside.x, beside.y) / f32(PROFILE_POINTS);
    let noise_cd_m2 = min(RANGE_OF_NOISE * roughness_cd_m2, MOST_NOISE * max(least, 0.0));
    return max(most - least - noise_cd_m2, 0.0);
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
