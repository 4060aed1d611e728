// What the view shows of the edges in the picture's depth.
// Uses: maths, projection

fn pixel(p: vec2u) -> f32 {
    var point = point_of(p, output_size());
    if LOOKS_AROUND {
        let ray = turned_by(orientation(ONLY), direction_at(VIEW_KIND, edges(ONLY), point));
        point = point_at(around_edges(ONLY), place_of(AROUND_KIND, normalize(ray + shift(p).xyz)));
    }
    // An element holds the edge between itself and the next one.
    let position = saturate(point) * vec2f(found_size()) - 0.5;
    return select(0.0, found_smooth(position), is_in_picture(point));
}
