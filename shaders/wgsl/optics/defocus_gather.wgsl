// The mean light and radius of the discs that cover a pixel. `optics/defocus.rs` explains.

// The first and the end of the places within `reach` of `p`, in a grid of `size`.
fn around(p: vec2u, reach: u32, size: vec2u) -> vec4u {
    return vec4u(max(p, vec2u(reach)) - reach, min(p + reach + 1u, size));
}

fn widest_near(p: vec2u) -> f32 {
    let tiles = around(p / MOST_RADIUS_PIXELS, 1u, widest_size());
    var most = 0.0;
    for (var y = tiles.y; y < tiles.w; y++) {
        for (var x = tiles.x; x < tiles.z; x++) {
            most = max(most, widest(vec2u(x, y)));
        }
    }
    return most;
}

fn pixel(p: vec2u) -> vec4f {
    let square = around(p, u32(widest_near(p) + 0.5), light_size());
    let own_radius = radii(p);
    var sum = vec4f(0.0);
    var weights = 0.0;
    for (var y = square.y; y < square.w; y++) {
        for (var x = square.x; x < square.z; x++) {
            let there = vec2u(x, y);
            let radius = max(abs(max(radii(there), own_radius)), LEAST_RADIUS_PIXELS);
            let cover = saturate(radius - length((vec2f(there) - vec2f(p)) * params.pixel_sides) + 0.5);
            // The area of a disc whose edge is one pixel soft, over π.
            let weight = cover / (radius * radius + 1.0 / 12.0);
            sum += vec4f(light(there), radius) * weight;
            weights += weight;
        }
    }
    return sum / weights;
}
