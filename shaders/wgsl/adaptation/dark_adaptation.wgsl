// Dark adaptation over a set time. The state is (adaptation, progress, the goal it set out for).
// Uses: clock

const DARKEST = 1e-6;
const NEW_FALL = 0.5;

fn remaining(progress: f32) -> f32 {
    let minutes = max(20.0 * progress, 1e-9);
    let cone = 5.659 * pow(minutes, -0.051) - 7.431;
    let rod = -5.766 * exp(-0.0053 * minutes) + 9.694 * exp(-0.1648 * minutes);
    return saturate(select(1.0 - progress, (min(cone, rod) + 4.827) / 6.0, IS_PERCEPTUAL && progress < 1.0));
}

fn pixel(p: vec2u) -> vec3f {
    let now = clock(ONLY);
    let last = previous(p);
    let goal = max(luminance(p), DARKEST);
    let before = max(adaptation_before(now, last.x, goal), DARKEST);
    if goal >= before {
        return vec3f(approached(before, goal, now.y / params.light_time), 0.0, goal);
    }
    let goes_on = now.z == 0.0 && last.y < 1.0 && goal > NEW_FALL * last.z;
    let start = select(0.0, last.y, goes_on);
    let end = min(start + now.y / params.duration, 1.0);
    let kept = remaining(end) / max(remaining(start), 1e-6);
    return vec3f(goal * pow(before / goal, min(kept, 1.0)), end, select(goal, last.z, goes_on));
}
