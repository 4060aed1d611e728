// The plane that fits the depth best around each element, as its normal over its distance.
// Uses: rays

fn slope_of_rays(rays: Rays, p: vec2i, stride: vec2i) -> vec3f {
    return (ray_at(AROUND_KIND, rays, p + stride) - ray_at(AROUND_KIND, rays, p - stride)) / 2.0;
}

fn pixel(element: vec2u) -> vec3f {
    let rays = Rays(edges(ONLY), output_size());
    let p = vec2i(element);
    let strides = strides_at(AROUND_KIND, rays, p);
    if !has_room(rays, p, FIT_STRIDES * strides) {
        return vec3f(0.0);
    }
    // The slopes for each stride across and down, and the mean, by least squares.
    var sums = vec3f(0.0);
    var weights = vec3f(0.0);
    for (var y = -FIT_STRIDES; y <= FIT_STRIDES; y++) {
        for (var x = -FIT_STRIDES; x <= FIT_STRIDES; x++) {
            let term = vec3f(f32(x), f32(y), 1.0);
            sums += term * dioptres(vec2u(p + vec2i(x, y) * strides));
            weights += term * term;
        }
    }
    let fit = sums / weights;

    let own = ray_at(AROUND_KIND, rays, p);
    let across = slope_of_rays(rays, p, vec2i(strides.x, 0));
    let down = slope_of_rays(rays, p, vec2i(0, strides.y));
    let volume = dot(own, cross(across, down));
    if abs(volume) < LEAST_SOLID_ANGLE_SR {
        return vec3f(0.0);
    }
    return (fit.x * cross(down, own) + fit.y * cross(own, across) + fit.z * cross(across, down)) / volume;
}
