// The steep level of the veil, added to the broad one. A team of threads takes a square of four places. Its members
// first share the search for the blocks that reach it, and then each sums one cell of every such block.
// Uses: chart, cie, lattice, projection, steep_spread

var<workgroup> reached: array<u32, THREADS>;
var<workgroup> parts: array<mat4x4f, THREADS>;

fn on_chart(point: vec2f) -> vec2f {
    let on_plane = plane_at(edges(ONLY), point);
    return select(on_plane, charted(on_plane) / params.true_stretch, IS_CHARTED);
}

// A bit for each block that reaches any of these directions, among every `BLOCK_CELLS`th of a run from `first` on.
fn reaching(first: u32, directions: mat4x3f) -> u32 {
    var bits = 0u;
    for (var step = 0u; step < TEAMS_RUN_BLOCKS && first + step < cells_size().y; step += BLOCK_CELLS) {
        let cone = cells(vec2u(CONE, first + step));
        bits |= u32(any(cone.xyz * directions > vec4f(cone.w))) << (step / BLOCK_CELLS);
    }
    return bits;
}

fn workgroup(group: vec2u, lane: u32) {
    let size = output_size();
    let team = lane / BLOCK_CELLS;
    let member = lane % BLOCK_CELLS;
    let leader = lane - member;
    let first = 2u * (group * TEAMS_SQUARES + vec2u(team % TEAMS_SQUARES.x, team / TEAMS_SQUARES.x));
    let points = points_of_square(first, size);
    let directions = directions_at(VIEW_KIND, edges(ONLY), points);
    let places = transpose(mat4x2f(on_chart(points[0]), on_chart(points[1]), on_chart(points[2]), on_chart(points[3])));

    let terms = far_terms(observer(ONLY));
    var sums: mat4x4f;
    for (var run = 0u; run < cells_size().y; run += TEAMS_RUN_BLOCKS) {
        reached[lane] = reaching(run + member, directions);
        workgroupBarrier();
        for (var finder = 0u; finder < BLOCK_CELLS; finder++) {
            for (var left = reached[leader + finder]; left != 0u; left &= left - 1u) {
                let block = run + finder + firstTrailingBit(left) * BLOCK_CELLS;
                let cosines = cells(vec2u(DIRECTION + member, block)).xyz * directions;
                let place = cells(vec2u(PLACE + member, block)).xy;
                let share = far_share(places[0] - place.x, places[1] - place.y, params.turn_rad, params.near_rad);
                let weights = steep_spread_per_sr(cosines, share, terms);
                sums += shared_out(cells(vec2u(ENERGY + member, block)), weights);
            }
        }
        workgroupBarrier();
    }
    parts[lane] = sums;
    workgroupBarrier();

    let p = first + vec2u(member % 2u, member / 2u);
    if member < 4u && all(p < size) {
        let cubic = cubic_at(point_of_place(p, size), broad_size());
        var sum = broad_weighted(cubic.first, cubic.across, cubic.down);
        for (var part = 0u; part < BLOCK_CELLS; part++) {
            sum += parts[leader + part][member];
        }
        store(p, sum);
    }
}
