//! The pupil's unrest around its mean diameter p in mm (Ritschel et al. 2009, equation 1).
//!
//! ```text
//! h = p + noise·(9/p)·√(1 - p/9)
//! ```

/// A pupil this wide is still.
pub const WIDEST_MM: f32 = 9.0;

/// h, for a mean up to [`WIDEST_MM`].
pub fn diameter_mm(mean_mm: f32, noise_mm: f32) -> f32 {
    let room_to_widen = (1.0 - mean_mm / WIDEST_MM).max(0.0);
    mean_mm + noise_mm * WIDEST_MM / mean_mm * room_to_widen.sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_narrow_pupil_strays_most_and_the_widest_not_at_all() {
        let strays_mm = [9.0, 6.0, 4.0, 2.0].map(|mean_mm| diameter_mm(mean_mm, 0.1) - mean_mm);
        assert_eq!(strays_mm[0], 0.0);
        assert!(strays_mm.is_sorted());
    }

    /// Which is why the node has an amplitude.
    #[test]
    fn the_papers_noise_of_one_takes_a_2_mm_pupil_below_zero() {
        assert!(diameter_mm(2.0, -1.0) < 0.0);
    }
}
