// A coarse picture at a finer size.

fn pixel(p: vec2u) -> Element {
    return coarse_smooth((vec2f(p) + 0.5) * vec2f(coarse_size()) / vec2f(output_size()));
}
