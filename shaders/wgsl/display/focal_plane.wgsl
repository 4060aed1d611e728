// One screen's share of the light: all of it at its own distance, and none at the other's.

fn pixel(p: vec2u) -> vec3f {
    let gap_dioptres = params.own_dioptres - params.other_dioptres;
    return light(p) * abs((seeming(p) - params.other_dioptres) / gap_dioptres);
}
