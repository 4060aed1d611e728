// Sums the surround into cells, one for each thread. `veil/survey.rs` says what a cell and a block hold.
// Uses: chart, colour, maths, projection

var<workgroup> directions: array<vec3f, THREADS>;

// Gives a cell's direction.
fn survey_cell(block: u32, index: u32) -> vec3f {
    let first_cell = vec2u(block % params.blocks_across, block / params.blocks_across) * BLOCK_SIDE;
    let cell = first_cell + vec2u(index % BLOCK_SIDE, index / BLOCK_SIDE);
    // A block that reaches past the last cell repeats it, without its light.
    let own = min(cell, params.cells - 1u);
    let size = light_size();
    let first = own * size / params.cells;
    let end = (own + 1u) * size / params.cells;
    var energy = vec4f(0.0);
    var moment = vec3f(0.0);
    for (var y = first.y; y < end.y; y++) {
        for (var x = first.x; x < end.x; x++) {
            let point = point_of(vec2u(x, y), size);
            let rgb = max(light(vec2u(x, y)), vec3f(0.0));
            let solid_angle = solid_angle_sr(AROUND_KIND, edges(ONLY), point, size);
            let weight = (luminance_of(rgb) + LEAST_WEIGHT) * (solid_angle + LEAST_WEIGHT);
            energy += vec4f(rgb, 1.0) * solid_angle;
            moment += vec3f(point, 1.0) * weight;
        }
    }

    let centroid = moment.xy / moment.z;
    let direction = turned_by(undoing(orientation(ONLY)), direction_at(AROUND_KIND, edges(ONLY), centroid));
    let view = view_edges(ONLY);
    let in_view = select(point_at(view, place_of(VIEW_KIND, direction)), centroid, IS_VIEW);
    let on_plane = plane_at(view, in_view);
    let on_chart = select(on_plane, charted(on_plane) / params.true_stretch, IS_CHARTED);
    let place = select(vec2f(OUTSIDE), on_chart, is_in_picture(in_view));
    store(vec2u(DIRECTION + index, block), vec4f(direction, 0.0));
    store(vec2u(ENERGY + index, block), select(vec4f(0.0), energy, all(own == cell)));
    store(vec2u(PLACE + index, block), vec4f(place, 0.0, 0.0));
    return direction;
}

// Of the block whose directions start at `first`.
fn cone_around(first: u32) -> vec4f {
    var sum = directions[first] / 2.0;
    for (var index = 0u; index < BLOCK_CELLS; index++) {
        sum += directions[first + index];
    }
    let axis = normalize(sum);
    var widest_deg = 0.0;
    for (var index = 0u; index < BLOCK_CELLS; index++) {
        widest_deg = max(widest_deg, degrees_between(axis, directions[first + index]));
    }
    return vec4f(axis, cos_sin(radians(min(widest_deg + params.reach_deg, 180.0))).x);
}

fn workgroup(group: vec2u, lane: u32) {
    let block = (group.x * THREADS + lane) / BLOCK_CELLS;
    let index = lane % BLOCK_CELLS;
    let is_wanted = block < output_size().y;
    if is_wanted {
        directions[lane] = survey_cell(block, index);
    }
    workgroupBarrier();
    if is_wanted && index == 0u {
        store(vec2u(CONE, block), cone_around(lane));
    }
}
