// The host's depth in dioptres along each ray, at another size. `basics/depth.rs` explains.
// Uses: maths, projection

fn decoded(at: vec2u) -> f32 {
    return clamp(params.gain * depth(at) + params.offset, 0.0, MOST_DIOPTRES);
}

// Among the pixels under a cell and under its neighbours.
fn nearest_around(p: vec2u) -> f32 {
    let first = (max(p, vec2u(1u)) - 1u) * depth_size() / output_size();
    let end = min(((p + 2u) * depth_size() + output_size() - 1u) / output_size(), depth_size());
    var nearest = 0.0;
    for (var y = first.y; y < end.y; y++) {
        for (var x = first.x; x < end.x; x++) {
            nearest = max(nearest, decoded(vec2u(x, y)));
        }
    }
    return nearest;
}

fn pixel(p: vec2u) -> f32 {
    var dioptres = decoded((2u * p + 1u) * depth_size() / (2u * output_size()));
    if IS_WIDENED {
        let nearest = nearest_around(p);
        dioptres = select(dioptres, nearest, nearest > EDGE_RATIO * dioptres);
    }
    if IS_ALONG_AXIS {
        dioptres *= max(direction_at(AROUND_KIND, edges(ONLY), point_of(p, output_size())).z, 0.0);
    }
    return dioptres;
}
