// A kernel on a layer's pixels. `convolution/taps.rs` says why a resampled layer has a centre and a lower flank.

// The kernel's energy in the pixel at `offset`, leaving out its unscattered centre.
fn tap(offset: vec2f) -> vec3f {
    // A pixel narrower than an element takes its share of a box one element wide.
    let span = max(params.elements_per_pixel, vec2f(1.0));
    let share = params.elements_per_pixel / span;
    let centre = kernel_size() / 2u;
    let low = vec2f(centre) + 0.5 + offset * params.elements_per_pixel - span / 2.0;
    let high = low + span;
    let first = vec2u(max(low, vec2f(0.0)));
    let end = min(vec2u(max(ceil(high), vec2f(0.0))), kernel_size());
    var sum = vec3f(0.0);
    for (var y = first.y; y < end.y; y++) {
        for (var x = first.x; x < end.x; x++) {
            let at = vec2u(x, y);
            let overlap = min(vec2f(at) + 1.0, high) - max(vec2f(at), low);
            let weight = select(overlap.x * overlap.y, 0.0, all(at == centre));
            sum += saturate(kernel(at)) * weight;
        }
    }
    return sum * share.x * share.y;
}

fn pixel(p: vec2u) -> vec3f {
    let offset = vec2f(p) - vec2f(output_size() / 2u);
    let is_centre = all(offset == vec2f(0.0));
    if is_centre && !IS_RESAMPLED {
        return vec3f(0.0);
    }
    let sampled = select(offset, vec2f(1.0, 0.0), is_centre);
    return tap(sampled) / (1.0 + params.lowering / dot(sampled, sampled));
}
