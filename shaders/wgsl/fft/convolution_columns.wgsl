// Takes one column to the frequency domain, through the kernel's spectrum and back, without
// leaving the workgroup. The result is stored as a row, and conjugated.
// Uses: complex

var<private> frequency: u32;
var<private> opposite: u32;
var<private> first_pair: u32;
var<private> spectrum_row: u32;
var<private> output_row: u32;
var<private> balance: f32;

fn load(y: u32) -> vec2f {
    if y >= 2u * params.row_pairs {
        return vec2f(0.0);
    }
    let row = first_pair + y / 2u;
    return parted(rows(vec2u(frequency, row)), rows(vec2u(opposite, row)), y % 2u == 1u);
}

fn filtered(index: u32, value: vec2f) -> vec2f {
    return conjugate(times(value, spectrum(vec2u(index, spectrum_row)))) * balance;
}

fn save(index: u32, value: vec2f) {
    let y = select(index, index + LENGTH, index < params.shift.y) - params.shift.y;
    if y < output_size().x {
        store(vec2u(y, output_row), value);
    }
}

// A kernel's sum is the first element of its spectrum.
fn sum_of(channel: u32) -> f32 {
    return spectrum(vec2u(0u, channel * params.columns)).x;
}

fn workgroup(group: vec2u, lane: u32) {
    let plane = group.y;
    let channel = plane % params.channels;
    frequency = group.x;
    opposite = (params.width - frequency) % params.width;
    first_pair = plane * params.row_pairs;
    spectrum_row = channel * params.columns + frequency;
    output_row = plane * params.columns + frequency;
    balance = 1.0;
    if params.channels > LUMINANCE_CHANNEL {
        balance = sum_of(LUMINANCE_CHANNEL) / max(sum_of(channel), LEAST_SUM);
    }
    transform(lane);
}
