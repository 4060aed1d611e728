// Takes one column to the frequency domain, through the kernel's spectrum and back, without
// leaving the workgroup. The result is stored as a row, and conjugated.
// Uses: complex

var<private> frequencies: vec2u;
var<private> first_pair: u32;
var<private> spectrum_row: u32;
var<private> output_row: u32;

fn load(y: u32) -> vec2f {
    if y >= 2u * params.pairs {
        return vec2f(0.0);
    }
    let row = first_pair + y / 2u;
    return parted(rows(vec2u(frequencies.x, row)), rows(vec2u(frequencies.y, row)), y % 2u == 1u);
}

fn filtered(index: u32, value: vec2f) -> vec2f {
    return conjugate(times(value, spectrum(vec2u(index, spectrum_row))));
}

fn save(index: u32, value: vec2f) {
    // The margin and the kernel's off-centre origin both shift the result down.
    let y = select(index, index + LENGTH, index < params.shift) - params.shift;
    if y < output_size().x {
        store(vec2u(y, output_row), value);
    }
}

fn workgroup(group: vec2u, lane: u32) {
    let columns = params.width / 2u + 1u;
    frequencies = vec2u(group.x, (params.width - group.x) % params.width);
    first_pair = group.y * params.pairs;
    spectrum_row = group.y % 3u * columns + group.x;
    output_row = group.y * columns + group.x;
    transform(lane);
}
