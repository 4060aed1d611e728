// Takes a column to the frequency domain, through the kernel's spectrum and back, without
// leaving the workgroup. The result is stored as a row, and conjugated.
// Uses: complex

// Among the channels that are interleaved in its plane.
var<private> place: u32;
// Where the column lies in `rows`, at its own frequency and at the opposite one.
var<private> own: u32;
var<private> opposite: u32;
var<private> first_pair: u32;
var<private> spectrum_row: u32;
var<private> output_row: u32;
var<private> balance: f32;

fn load(y: u32) -> vec2f {
    let has_row = y < 2u * params.row_pairs;
    if !FETCHES_AHEAD && !has_row {
        return vec2f(0.0);
    }
    let row = first_pair + min(y / 2u, params.row_pairs - 1u);
    let value = parted(rows(vec2u(own, row)), rows(vec2u(opposite, row)), y % 2u == 1u);
    return select(vec2f(0.0), value, has_row);
}

fn filtered(index: u32, value: vec2f) -> vec2f {
    return conjugate(times(value, spectrum(vec2u(index * INTERLEAVED + place, spectrum_row)))) * balance;
}

fn save(index: u32, value: vec2f) {
    let y = select(index, index + LENGTH, index < params.shift.y) - params.shift.y;
    let x = y * INTERLEAVED + place;
    if x < output_size().x {
        store(vec2u(x, output_row), value);
    }
}

// A kernel's sum is the first element of its spectrum.
fn sum_of(channel: u32) -> f32 {
    return spectrum(vec2u(channel % INTERLEAVED, channel / INTERLEAVED * params.columns)).x;
}

fn workgroup(group: vec2u, lane: u32) {
    let plane_in_tile = group.y % (CHANNELS / INTERLEAVED);
    own = line_of(group.x, lane);
    place = own % INTERLEAVED;
    let frequency = own / INTERLEAVED;
    opposite = (params.width - frequency) % params.width * INTERLEAVED + place;
    first_pair = group.y * params.row_pairs;
    spectrum_row = plane_in_tile * params.columns + frequency;
    output_row = group.y * params.columns + frequency;
    balance = 1.0;
    if CHANNELS > LUMINANCE_CHANNEL {
        balance = sum_of(LUMINANCE_CHANNEL) / max(sum_of(plane_in_tile * INTERLEAVED + place), LEAST_SUM);
    }
    transform(lane);
}
