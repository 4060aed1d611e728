// Sums the surround into cells, one for each thread. `veil/survey.rs` says what a cell holds.
// Uses: chart, colour, maths, projection

fn workgroup(group: vec2u, lane: u32) {
    let index = group.x * THREADS + lane;
    if index >= output_size().y {
        return;
    }
    let size = light_size();
    let cell = vec2u(index % params.cells.x, index / params.cells.x);
    let first = cell * size / params.cells;
    let end = (cell + 1u) * size / params.cells;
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
    store(vec2u(DIRECTION, index), vec4f(direction, 0.0));
    store(vec2u(ENERGY, index), energy);
    store(vec2u(PLACE, index), vec4f(place, 0.0, 0.0));
}
