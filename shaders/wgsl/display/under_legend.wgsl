// A picture under a legend in its lower left corner.

fn pixel(p: vec2u) -> vec3f {
    // Above the legend this wraps around, to far below it.
    let in_legend = vec2u(p.x, p.y + legend_size().y - output_size().y);
    if any(in_legend >= legend_size()) {
        return colour(p);
    }
    let over = legend(in_legend);
    return mix(colour(p), over.rgb, over.a);
}
