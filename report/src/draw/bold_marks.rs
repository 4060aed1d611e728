//! The visibility marks for a figure that is printed small.

use entoptic_science::colour::luminance_of;
use glam::Vec3;
use image::{Rgb, RgbImage};

/// A pixel is a mark's if that has changed one of its codes by more than this.
const LEAST_CHANGE: u8 = 40;
/// The picture under the marks keeps this share of its codes.
const DIMMING: f32 = 0.75;

/// The marks are two pixels wider, and lie on the picture in grey, so that they are all the colour that there is.
pub fn with_bold_marks(marked: &RgbImage, plain: &RgbImage) -> RgbImage {
    let change =
        |place: &(u32, u32)| (0..3).map(|own| marked[*place][own].abs_diff(plain[*place][own])).max().unwrap_or(0);
    let near = |own: u32, end: u32| own.saturating_sub(1)..end.min(own + 2);
    RgbImage::from_fn(marked.width(), marked.height(), |x, y| {
        let around = near(y, marked.height()).flat_map(|y| near(x, marked.width()).map(move |x| (x, y)));
        match around.max_by_key(change).filter(|place| change(place) > LEAST_CHANGE) {
            Some(place) => marked[place],
            None => Rgb([(DIMMING * luminance_of(Vec3::from(plain[(x, y)].0.map(f32::from)))) as u8; 3]),
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_of_one_pixel_becomes_nine_and_a_red_wall_is_none() {
        let plain = RgbImage::from_pixel(5, 5, Rgb([200, 20, 20]));
        let mut marked = plain.clone();
        marked[(2, 2)] = Rgb([0, 180, 255]);
        let bold = with_bold_marks(&marked, &plain);
        assert_eq!(bold.pixels().filter(|pixel| **pixel == marked[(2, 2)]).count(), 9);
        assert_eq!(bold[(0, 0)][0], bold[(0, 0)][2]);
    }
}
