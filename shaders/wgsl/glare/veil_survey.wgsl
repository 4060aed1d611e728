// Gathers the surround into cells, one for each thread. A cell is three elements: the direction of
// its light's centroid, its light and solid angle, and its place on the view's image plane.
// Uses: colour, projection

const OUTSIDE = 1e3;

fn workgroup(group: vec2u, lane: u32) {
    let index = group.x * 64u + lane;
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
            let point = (vec2f(vec2u(x, y)) + 0.5) / vec2f(size);
            let rgb = max(light(vec2u(x, y)), vec3f(0.0));
            let solid_angle = solid_angle_sr(KIND, edges(ONLY), point, size);
            energy += vec4f(rgb, 1.0) * solid_angle;
            moment += vec3f(point, 1.0) * ((luminance_of(rgb) + 1e-12) * (solid_angle + 1e-12));
        }
    }
    let centroid = moment.xy / moment.z;
    let turn_back = orientation(ONLY) * vec4f(-1.0, -1.0, -1.0, 1.0);
    let direction = turned_by(turn_back, direction_at(KIND, edges(ONLY), centroid));
    let view = view_edges(ONLY);
    let is_view = KIND == VIEW_KIND && all(view == edges(ONLY));
    let place = select(place_of(VIEW_KIND, direction), plane_at(view, centroid), is_view);
    let is_inside = all(place >= view.xw) && all(place <= view.zy);
    store(vec2u(0u, index), vec4f(direction, 0.0));
    store(vec2u(1u, index), energy);
    store(vec2u(2u, index), vec4f(select(vec2f(OUTSIDE), place, is_inside), 0.0, 0.0));
}
