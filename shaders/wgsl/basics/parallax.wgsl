// Where each pixel's ray meets the picture's surfaces, from an eye that has moved. `basics/parallax.rs` explains.
// Uses: maths, projection

// In a stereo panorama, the eye also lies to one side of each ray.
fn eye_offset_m(ray: vec3f) -> vec3f {
    return position(ONLY).xyz + position(ONLY).w * vec3f(ray.z, 0.0, -ray.x);
}

// What the picture has in the direction of the point that lies `q` dioptres along a ray.
fn surface_at(ray: vec3f, q: f32) -> f32 {
    let point = point_at(around_edges(ONLY), place_of(AROUND_KIND, normalize(ray + q * eye_offset_m(ray))));
    return depth(min(vec2u(saturate(point) * vec2f(depth_size())), depth_size() - 1u));
}

// How far that point lies behind the surface, in dioptres. It is negative in front.
fn sunk(ray: vec3f, q: f32) -> f32 {
    return surface_at(ray, q) - q / length(ray + q * eye_offset_m(ray));
}

// Narrows down where the ray goes behind a surface: x is still in front, and y is not.
fn crossing_between(ray: vec3f, start: vec2f) -> vec2f {
    var bounds = start;
    for (var halving = 0u; halving < HALVINGS; halving++) {
        let middle = (bounds.x + bounds.y) / 2.0;
        bounds = select(vec2f(middle, bounds.y), vec2f(bounds.x, middle), sunk(ray, middle) >= 0.0);
    }
    return bounds;
}

// Where the ray would be behind the surface that it is over at `q`, if that went on.
fn expected_from(ray: vec3f, q: f32, sunk_there: f32, one_cell: f32) -> f32 {
    return q + sunk_there * length(ray + q * eye_offset_m(ray)) - SLACK_CELLS * one_cell;
}

fn pixel(p: vec2u) -> vec4f {
    let ray = turned_by(orientation(ONLY), direction_at(VIEW_KIND, edges(ONLY), point_of(p, output_size())));
    let offset_m = eye_offset_m(ray);
    if all(offset_m == vec3f(0.0)) {
        return vec4f(vec3f(0.0), surface_at(ray, 0.0));
    }
    let cells_per_dioptre = length(cross(ray, offset_m)) / params.cell_rad;
    let one_cell = 1.0 / max(cells_per_dioptre, 1.0 / params.nearest_dioptres);
    let room = max(1.0 - params.nearest_dioptres * length(offset_m), LEAST_ROOM);
    let start = params.nearest_dioptres / room + one_cell;
    let steps = clamp(ceil(start / (STEP_CELLS * one_cell)), 1.0, MOST_STEPS);

    var filling = vec4f(0.0);
    var has_filling = false;
    var was_behind = false;
    var expected = min(expected_from(ray, start, sunk(ray, start), one_cell), start);
    for (var left = steps; left > 0.0; left -= 1.0) {
        let ends = vec2f(left, left - 1.0) * (start / steps);
        let sunk_at_end = sunk(ray, ends.y);
        let is_behind = sunk_at_end >= 0.0;
        // A whole step could pass through the rim of a surface, and out again.
        let meets_rim = !was_behind && expected > ends.y && sunk(ray, expected) >= 0.0;
        if meets_rim || (is_behind && !was_behind) {
            let bounds = crossing_between(ray, vec2f(ends.x, select(ends.y, expected, meets_rim)));
            let miss = sunk(ray, bounds.y);
            if miss <= SURFACE_CELLS * one_cell {
                let dioptres = bounds.y + miss;
                return vec4f(min(dioptres, bounds.x) * offset_m, dioptres);
            }
            if !has_filling {
                has_filling = true;
                let beside = bounds.x + one_cell;
                filling = vec4f(beside * offset_m, surface_at(ray, beside));
            }
        }
        was_behind = is_behind;
        expected = expected_from(ray, ends.y, sunk_at_end, one_cell);
    }
    return filling;
}
