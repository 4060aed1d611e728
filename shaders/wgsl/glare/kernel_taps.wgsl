// A kernel's energy in each pixel of a picture, leaving out its unscattered centre.

fn tap(offset: vec2f) -> vec3f {
    // A pixel narrower than an element takes its share of a box one element wide.
    let centre = kernel_size() / 2u;
    let span = max(params.width, vec2f(1.0));
    let low = vec2f(centre) + 0.5 + offset * params.width - span / 2.0;
    let high = low + span;
    let first = vec2u(max(low, vec2f(0.0)));
    let end = min(vec2u(max(ceil(high), vec2f(0.0))), kernel_size());
    var sum = vec3f(0.0);
    for (var y = first.y; y < end.y; y++) {
        for (var x = first.x; x < end.x; x++) {
            let at = vec2u(x, y);
            let overlap = min(vec2f(at) + 1.0, high) - max(vec2f(at), low);
            sum += saturate(kernel(at)) * select(overlap.x * overlap.y, 0.0, all(at == centre));
        }
    }
    return sum * (params.width.x / span.x) * (params.width.y / span.y);
}

fn pixel(p: vec2u) -> vec3f {
    let offset = vec2f(p) - vec2f(output_size() / 2u);
    let squared = dot(offset, offset);
    // A coarse layer has a centre, and a lower flank; `Layer::taps` says why.
    let gain = select(min(squared, 1.0), select(squared / (squared + 1.0), 2.0, squared == 0.0), IS_COARSE);
    return gain * tap(select(offset, vec2f(1.0, 0.0), squared == 0.0));
}
