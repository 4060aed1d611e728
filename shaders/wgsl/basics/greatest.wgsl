// The greatest magnitude of any channel, in each square of a finer grid.

fn pixel(p: vec2u) -> f32 {
    let first = p * params.side;
    let end = min(first + params.side, fine_size());
    var most = 0.0;
    for (var y = first.y; y < end.y; y++) {
        for (var x = first.x; x < end.x; x++) {
            for (var channel = 0u; channel < params.channels; channel++) {
                most = max(most, abs(fine_channel(vec2u(x, y), channel)));
            }
        }
    }
    return most;
}
