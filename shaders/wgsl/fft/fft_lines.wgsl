// The centred, energy-keeping transform of each row or column of a complex field.
// Uses: complex

var<private> line: u32;

fn place(index: u32) -> vec2u {
    let centred = (index + LENGTH / 2u) % LENGTH;
    return select(vec2u(line, centred), vec2u(centred, line), AXIS == AXIS_ACROSS);
}

fn load(index: u32) -> vec2f {
    return field(place(index));
}

fn save(index: u32, value: vec2f) {
    store(place(index), value / sqrt(f32(LENGTH)));
}

fn workgroup(group: vec2u, lane: u32) {
    line = line_of(group.x, lane);
    transform(lane);
}
