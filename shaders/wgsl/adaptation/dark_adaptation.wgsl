// Dark adaptation over a set time. The state is (adaptation, progress, the goal it set out for).
// Uses: clock

// `science/src/recovery.rs` explains.
fn threshold_level(minutes: f32) -> f32 {
    let cone = RECOVERY_CONE_GAIN * pow(minutes, RECOVERY_CONE_EXPONENT) + RECOVERY_CONE_FLOOR_LEVEL;
    let rod_slow = RECOVERY_ROD_SLOW_GAIN * exp(-RECOVERY_ROD_SLOW_PER_MINUTE * minutes);
    let rod_fast = RECOVERY_ROD_FAST_GAIN * exp(-RECOVERY_ROD_FAST_PER_MINUTE * minutes);
    return min(cone, rod_slow + rod_fast);
}

fn remaining(progress: f32) -> f32 {
    if CURVE == CURVE_LINEAR || progress >= 1.0 {
        return saturate(1.0 - progress);
    }
    let minutes = max(RECOVERY_COURSE_MINUTES * progress, RECOVERY_EARLIEST_MINUTES);
    return saturate((threshold_level(minutes) - RECOVERY_FINAL_LEVEL) / RECOVERY_COURSE_DECADES);
}

fn pixel(p: vec2u) -> vec3f {
    let step_s = clock(ONLY).y;
    let is_first = clock(ONLY).z > 0.0;
    let last_adaptation = previous(p).x;
    let last_progress = previous(p).y;
    let last_goal = previous(p).z;

    let goal = max(luminance(p), DARKEST_CD_M2);
    let before = max(adaptation_before(clock(ONLY), last_adaptation, goal), DARKEST_CD_M2);
    if goal >= before {
        return vec3f(approached(before, goal, step_s / params.light_time_s), 0.0, goal);
    }
    let goes_on = !is_first && last_progress < 1.0 && goal > NEW_FALL * last_goal;
    let first_goal = select(goal, last_goal, goes_on);
    let start = select(0.0, last_progress, goes_on);
    let end = min(start + step_s / params.duration_s, 1.0);
    let kept = remaining(end) / max(remaining(start), LEAST_REMAINING);
    let adaptation = goal * pow(before / goal, min(kept, 1.0));
    return vec3f(adaptation, end, first_goal);
}
