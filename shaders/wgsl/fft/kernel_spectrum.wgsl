// Finishes a kernel's spectrum. Each column is stored as a row.
// Uses: complex

// Among the channels that are interleaved in its plane.
var<private> place: u32;
// Where the column lies in `rows`, at its own frequency and at the opposite one.
var<private> own: u32;
var<private> opposite: u32;
var<private> first_pair: u32;
var<private> output_row: u32;

fn load(y: u32) -> vec2f {
    let has_row = y < 2u * params.row_pairs;
    if !FETCHES_AHEAD && !has_row {
        return vec2f(0.0);
    }
    let row = first_pair + min(y / 2u, params.row_pairs - 1u);
    let value = parted(rows(vec2u(own, row)), rows(vec2u(opposite, row)), y % 2u == 1u);
    return select(vec2f(0.0), value, has_row);
}

fn save(index: u32, value: vec2f) {
    store(vec2u(index * INTERLEAVED + place, output_row), value * params.scale);
}

fn workgroup(group: vec2u, lane: u32) {
    own = line_of(group.x, lane);
    place = own % INTERLEAVED;
    let frequency = own / INTERLEAVED;
    opposite = (params.width - frequency) % params.width * INTERLEAVED + place;
    first_pair = group.y * params.row_pairs;
    output_row = group.y * params.columns + frequency;
    transform(lane);
}
