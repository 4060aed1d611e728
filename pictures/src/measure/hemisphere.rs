//! Goes through the pixels ahead of the observer, and parts the bright ones from the background.

use glam::{Quat, UVec2};
use rayon::prelude::*;

use super::sources::SourcePixel;
use crate::Picture;
use crate::bad_pixels::BadPixel;

#[derive(Default)]
pub(super) struct Hemisphere {
    pub background_lx: f64,
    /// Σ ω·cos θ, which is π for a picture that covers all of it.
    pub projected_sr: f64,
    /// Σ ω and Σ L·ω, over the sources too.
    solid_angle_sr: f64,
    light_lx: f64,
    /// The pixels above the threshold, in reading order.
    pub bright: Vec<SourcePixel>,
    /// Each kind that is found in it.
    pub bad_pixels: Vec<BadPixel>,
}

impl Hemisphere {
    /// `to_view` turns the picture's directions into the observer's.
    pub fn survey(picture: &Picture, to_view: Quat, threshold_cd_m2: f64) -> Self {
        let survey_row = |y: u32| Self::survey_row(picture, y, to_view, threshold_cd_m2);
        // Rows are added in order, so that the sums do not depend on the threads.
        let rows: Vec<Self> = (0..picture.size[1]).into_par_iter().map(survey_row).collect();
        let mut whole = Self::default();
        for row in rows {
            whole.background_lx += row.background_lx;
            whole.projected_sr += row.projected_sr;
            whole.solid_angle_sr += row.solid_angle_sr;
            whole.light_lx += row.light_lx;
            whole.bright.extend(row.bright);
            row.bad_pixels.into_iter().for_each(|bad_pixel| whole.note(bad_pixel));
        }
        whole
    }

    pub fn mean_cd_m2(&self) -> f64 {
        self.light_lx / self.solid_angle_sr
    }

    fn survey_row(picture: &Picture, y: u32, to_view: Quat, threshold_cd_m2: f64) -> Self {
        let size = UVec2::from(picture.size);
        let mut row = Self::default();
        for place in (0..size.x).map(|x| UVec2::new(x, y)) {
            let point = (place.as_vec2() + 0.5) / size.as_vec2();
            let direction = to_view * picture.projection.direction(point);
            let solid_angle = f64::from(picture.projection.solid_angle_sr(point, size));
            if direction.z <= 0.0 || solid_angle <= 0.0 {
                continue;
            }
            let luminance = picture.luminance_cd_m2(place);
            let projected_sr = solid_angle * f64::from(direction.z);
            row.projected_sr += projected_sr;
            row.solid_angle_sr += solid_angle;
            row.light_lx += luminance * solid_angle;
            row.note(picture.bad_pixels.at(y as usize * size.x as usize + place.x as usize));
            if luminance > threshold_cd_m2 {
                row.bright.push(SourcePixel { place, direction, luminance, solid_angle });
            } else {
                row.background_lx += luminance * projected_sr;
            }
        }
        row
    }

    #[inline]
    fn note(&mut self, bad_pixel: BadPixel) {
        if bad_pixel != BadPixel::None && !self.bad_pixels.contains(&bad_pixel) {
            self.bad_pixels.push(bad_pixel);
        }
    }
}
