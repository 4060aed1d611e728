// One octave's squared visibility, for each square of two by two pixels of its level.
// Uses: maths, projection

// The coarse level under the left and the right pixel.
fn row(x: u32, y: u32) -> vec4f {
    let left = coarse(vec2u(max(x, 1u) - 1u, y));
    let right = coarse(vec2u(min(x + 1u, coarse_size().x - 1u), y));
    return mix(coarse(vec2u(x, y)).xyxy, vec4f(left, right), 0.25);
}

// Of the four pixels under `p`, in reading order.
fn contrasts_under(p: vec2u) -> vec4f {
    let middle = row(p.x, p.y);
    let upper = mix(middle, row(p.x, max(p.y, 1u) - 1u), 0.25);
    let lower = mix(middle, row(p.x, min(p.y + 1u, coarse_size().y - 1u)), 0.25);

    let first = 2u * p;
    let last = min(first + 1u, fine_size() - 1u);
    let scene = vec4f(fine(first).x, fine(vec2u(last.x, first.y)).x, fine(vec2u(first.x, last.y)).x, fine(last).x);
    let coarse_scene = vec4f(upper.xz, lower.xz);
    let background = max(max(vec4f(upper.yw, lower.yw), coarse_scene), vec4f(TABLE_DARKEST_CD_M2));
    let band = scene - coarse_scene;
    return clamp(band / (PASSED_SHARE * background), vec4f(-MOST_CONTRAST), vec4f(MOST_CONTRAST));
}

fn squared(vector: vec3f) -> f32 {
    return dot(vector, vector);
}

// Of a pattern with the octave's period in pixels, which runs along `slope`, and by the energy `even` in every direction.
fn cycles_per_deg(point: vec2f, slope: vec2f, even: f32) -> f32 {
    let view = edges(ONLY);
    let extent = abs(view.zw - view.xy);
    let stride = STEP_RAD / extent;
    let direction = direction_at(VIEW_KIND, view, point);
    let across = (direction_at(VIEW_KIND, view, point + vec2f(stride.x, 0.0)) - direction) / STEP_RAD;
    let down = (direction_at(VIEW_KIND, view, point + vec2f(0.0, stride.y)) - direction) / STEP_RAD;
    let area2 = max(squared(cross(across, down)), LEAST_AREA2);

    // What a slope of 1 along each axis of the pixels comes to on the sphere, turned by a right angle, times the area.
    let pixels_per_rad = params.picture_pixels / extent;
    let of_x = down * pixels_per_rad.x;
    let of_y = -across * pixels_per_rad.y;
    let turned = squared(slope.x * of_x + slope.y * of_y) + even * (squared(of_x) + squared(of_y));
    let pixels_per_rad2 = turned / (dot(slope, slope) + 2.0 * even) / area2;
    return max(radians(sqrt(pixels_per_rad2)) / PERIOD_PIXELS, TABLE_COARSEST_CYCLES_PER_DEG);
}

fn pixel(p: vec2u) -> f32 {
    let contrasts = contrasts_under(p);
    // Twice the mean square, which for a grating is its contrast squared.
    let energy = dot(contrasts, contrasts) / 2.0;
    let slope = vec2f(dot(contrasts, vec4f(-0.5, 0.5, -0.5, 0.5)), dot(contrasts, vec4f(-0.5, -0.5, 0.5, 0.5)));

    let point = (2.0 * vec2f(p) + 1.0) / params.picture_pixels;
    let frequency = cycles_per_deg(point, slope, EVEN_SHARE * energy + LEAST_ENERGY);
    let column = log10(frequency / TABLE_COARSEST_CYCLES_PER_DEG) * TABLE_COLUMNS_PER_DECADE;
    let background_cd_m2 = max(coarse(p).x, coarse(p).y);
    let line = log10(max(background_cd_m2 / TABLE_DARKEST_CD_M2, 1.0)) * TABLE_ROWS_PER_DECADE;
    let gain = sensitivity_smooth(vec2f(column, line) + 0.5);
    return energy * gain * gain;
}
