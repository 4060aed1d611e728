//! The structures and the constants that a caller fills in.

use entoptic_engine::dispatch::{self, Language, TargetFormat};
use entoptic_nodes::Projection;
use entoptic_nodes::plan::DepthCoding;

use crate::error::Failure;

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Views {
    eyes: u32,
    width: u32,
    height: u32,
    field_of_view_rad: [[f32; 4]; 2],
    target_format: u32,
    encodes_srgb: u32,
    depth_kind: u32,
    depth_m: [f32; 2],
}

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Frame {
    time_step_s: f32,
    scale_cd_m2: f32,
    gaze: [[f32; 2]; 2],
    pupil_mm: f32,
}

/// The header numbers each set of constants from 0, in the order of `all`.
fn constant<T: Copy>(all: &[T], number: u32, what: &str) -> Result<T, Failure> {
    all.get(number as usize).copied().ok_or_else(|| Failure::new(format!("there is no {what} {number}")))
}

pub fn language(number: u32) -> Result<Language, Failure> {
    constant(&[Language::Spirv, Language::Hlsl, Language::Wgsl], number, "language")
}

impl Views {
    pub(crate) fn checked(&self) -> Result<dispatch::Views, Failure> {
        let right_eye = usize::from(self.eyes == 2);
        let [zero_m, one_m] = self.depth_m;
        let depths = [None, Some(DepthCoding::of_buffer(zero_m, one_m)), Some(DepthCoding::DIOPTRES)];
        Ok(dispatch::Views {
            eyes: self.eyes,
            size: glam::uvec2(self.width, self.height),
            projections: [self.projection(0)?, self.projection(right_eye)?],
            depth: constant(&depths, self.depth_kind, "kind of depth")?,
            target_format: constant(&TargetFormat::ALL, self.target_format, "target format")?,
            encodes_srgb: self.encodes_srgb != 0,
        })
    }

    fn projection(&self, eye: usize) -> Result<Projection, Failure> {
        let angles @ [left, right, up, down] = self.field_of_view_rad[eye];
        Projection::asymmetric(left, right, up, down).ok_or_else(|| {
            Failure::new(format!(
                "the angles {angles:?} enclose no view; they are in radians, with left and down negative"
            ))
        })
    }
}

impl From<&Frame> for entoptic_engine::Frame {
    fn from(given: &Frame) -> Self {
        let mut frame = Self::default();
        frame.time_step_s = given.time_step_s;
        frame.scale_cd_m2 = given.scale_cd_m2;
        frame.gaze = given.gaze;
        frame.pupil_mm = (given.pupil_mm != 0.0).then_some(given.pupil_mm);
        frame
    }
}
