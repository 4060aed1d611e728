// What a clipped pixel lacks of a lamp's luminance. `basics/restore_lamps.rs` explains.

fn pixel(p: vec2u) -> vec3f {
    let is_stated = params.clipped_at_cd_m2 > 0.0;
    let limit_cd_m2 = select(white(ONLY).w, params.clipped_at_cd_m2, is_stated);
    let may_clip = is_stated || brightest(ONLY) <= BEYOND_WHITE * limit_cd_m2;
    let rgb = whole(p);
    let greatest = max(rgb.r, max(rgb.g, rgb.b));
    if may_clip && greatest > CLIPPED_SHARE * limit_cd_m2 {
        return rgb / greatest * max(params.lamp_cd_m2 - greatest, 0.0);
    }
    return vec3f(0.0);
}
