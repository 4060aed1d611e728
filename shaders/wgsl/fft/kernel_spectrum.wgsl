// Finishes a kernel's spectrum: one column of one channel, stored as a row.
// Uses: complex

var<private> frequency: u32;
var<private> channel: u32;

fn load(y: u32) -> vec2f {
    let pairs = rows_size().y / 3u;
    if y >= 2u * pairs {
        return vec2f(0.0);
    }
    let row = channel * pairs + y / 2u;
    let opposite = select(params.width - frequency, 0u, frequency == 0u);
    return parted(rows(vec2u(frequency, row)), rows(vec2u(opposite, row)), y % 2u == 1u);
}

fn save(index: u32, value: vec2f) {
    store(vec2u(index, channel * (params.width / 2u + 1u) + frequency), value * params.scale);
}

fn workgroup(group: vec2u, lane: u32) {
    frequency = group.x;
    channel = group.y;
    transform(lane);
}
