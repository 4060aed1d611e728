// The CIE 135 spread function. `science/cie.rs` explains, and is the twin.
// An observer is (age, pigmentation, 1/N, 0).

fn spread_per_sr(angle_deg: f32, observer: vec4f) -> f32 {
    let aged = pow(observer.x / 70.0, 4.0);
    let squared = angle_deg * angle_deg;
    let inner = inverseSqrt(1.0 + squared / vec3f(0.0046 * 0.0046, 0.045 * 0.045, 0.1 * 0.1));
    let cubed = inner * inner * inner;
    let skirt = 400.0 * inner.z * inner.z + 3e-8 * squared + observer.y * (1300.0 * cubed.z + 0.8 * inner.z);
    let psf = (1.0 - 0.08 * aged) * (9.2e6 * cubed.x + 1.5e5 * cubed.y) + (1.0 + 1.6 * aged) * skirt + 0.0025 * observer.y;
    return psf * max(cos(radians(angle_deg)), 0.0) * observer.z;
}

// The part of the glare at an angle that the convolution carries; the wide veil has the rest.
fn near_share(angle_deg: f32) -> f32 {
    return 1.0 - smoothstep(2.6, 5.2, angle_deg);
}
