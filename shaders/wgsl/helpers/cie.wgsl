// The CIE 135 spread function. `science/src/cie.rs` explains, and is the twin.
// An observer is (age, pigmentation, 1/N, a).
// Uses: maths

fn core_gain(observer: vec4f) -> f32 {
    return 1.0 - CIE_CORE_AGEING * observer.w;
}

fn skirt_gain(observer: vec4f) -> f32 {
    return 1.0 + CIE_SKIRT_AGEING * observer.w;
}

fn cubed(x: f32) -> f32 {
    return x * x * x;
}

fn falloff(angle_deg: f32, width_deg: f32) -> f32 {
    return inverseSqrt(1.0 + angle_deg * angle_deg / (width_deg * width_deg));
}

fn spread_per_sr(angle_deg: f32, observer: vec4f) -> f32 {
    let pigmentation = observer.y;
    let scale = observer.z;

    let peak = CIE_PEAK_PER_SR * cubed(falloff(angle_deg, CIE_PEAK_WIDTH_DEG));
    let shoulder = CIE_SHOULDER_PER_SR * cubed(falloff(angle_deg, CIE_SHOULDER_WIDTH_DEG));
    let core = peak + shoulder;

    let wide = falloff(angle_deg, CIE_SKIRT_WIDTH_DEG);
    let pale = CIE_PALE_STEEP_PER_SR * cubed(wide) + CIE_PALE_WIDE_PER_SR * wide;
    let rise = CIE_SKIRT_RISE_PER_SR_DEG2 * angle_deg * angle_deg;
    let skirt = CIE_SKIRT_PER_SR * wide * wide + rise + pigmentation * pale;

    let psf = core_gain(observer) * core + skirt_gain(observer) * skirt + CIE_PALE_EVEN_PER_SR * pigmentation;
    return psf * max(cos_sin(radians(angle_deg)).x, 0.0) * scale;
}

// Beyond a degree, k/cos θ is a sum of powers of θ. These are the factors of θ⁻³, θ⁻², θ⁻¹, 1 and θ².
fn far_terms(observer: vec4f) -> array<f32, 5> {
    let pigmentation = observer.y;
    let scale = observer.z;
    let core = core_gain(observer) * scale;
    let skirt = skirt_gain(observer) * scale;
    return array<f32, 5>(
        core * CIE_FAR_CORE + skirt * CIE_FAR_PALE_STEEP * pigmentation,
        skirt * CIE_FAR_SKIRT,
        skirt * CIE_FAR_PALE_WIDE * pigmentation,
        scale * CIE_PALE_EVEN_PER_SR * pigmentation,
        skirt * CIE_SKIRT_RISE_PER_SR_DEG2,
    );
}

// The part of the glare at an angle that the convolution carries; the wide veil has the rest.
fn near_share(angle_deg: f32, near_deg: f32) -> f32 {
    return 1.0 - smoothstep(CIE_NEAR_FADE_START * near_deg, near_deg, angle_deg);
}
