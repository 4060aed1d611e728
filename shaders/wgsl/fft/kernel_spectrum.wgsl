// Finishes a kernel's spectrum: one column of one channel, stored as a row.
// Uses: complex

var<private> frequency: u32;
var<private> opposite: u32;
var<private> first_pair: u32;
var<private> output_row: u32;

fn load(y: u32) -> vec2f {
    if y >= 2u * params.row_pairs {
        return vec2f(0.0);
    }
    let row = first_pair + y / 2u;
    return parted(rows(vec2u(frequency, row)), rows(vec2u(opposite, row)), y % 2u == 1u);
}

fn save(index: u32, value: vec2f) {
    store(vec2u(index, output_row), value * params.scale);
}

fn workgroup(group: vec2u, lane: u32) {
    let channel = group.y;
    frequency = group.x;
    opposite = (params.width - frequency) % params.width;
    first_pair = channel * params.row_pairs;
    output_row = channel * params.columns + frequency;
    transform(lane);
}
