// Time and state. `helpers/clock.rs` is the twin.
// A clock is (time in s, step in s, 1 in the first frame, adaptation before it or negative).

// The adaptation that a frame starts from.
fn adaptation_before(clock: vec4f, last_frame: f32, now: f32) -> f32 {
    return select(last_frame, select(now, clock.w, clock.w >= 0.0), clock.z > 0.0);
}

// Closes the gap by 1 - exp(-x), without rounding away a short step or a far lower goal.
fn approached(before: f32, goal: f32, x: f32) -> f32 {
    if x < CLOCK_SHORT_STEP {
        return before + (goal - before) * x * (1.0 - x / 2.0 + x * x / 6.0);
    }
    return goal + (before - goal) * exp(-x);
}
