//! What of a picture the eyes see.

use anyhow::{Context as _, Result, ensure};
use entoptic_pictures::{Picture, Projection, ProjectionKind};
use entoptic_runtime::Source;

/// A look into a panorama, in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    pub yaw_deg: f32,
    pub pitch_deg: f32,
    pub width_deg: f32,
}

impl Default for View {
    fn default() -> Self {
        Self { yaw_deg: 0.0, pitch_deg: 0.0, width_deg: 90.0 }
    }
}

impl View {
    pub const DEFAULT_SIZE: [u32; 2] = [1280, 720];
    /// What one eye sees in a typical headset.
    pub const HEADSET: Self = Self { yaw_deg: 0.0, pitch_deg: 0.0, width_deg: 100.0 };

    /// Perspective, or from 180° on an angular fisheye.
    pub fn projection(&self, [width, height]: [u32; 2]) -> Result<Projection> {
        let kind = if self.width_deg < 180.0 { ProjectionKind::Perspective } else { ProjectionKind::Fisheye };
        Projection::with_aspect(kind, self.width_deg, width as f32 / height as f32)
            .with_context(|| format!("a view cannot be {}° wide", self.width_deg))
    }
}

/// `view` applies only to a panorama. `size` defaults to the picture's own.
pub fn source(left: &Picture, right: Option<&Picture>, view: View, size: Option<[u32; 2]>) -> Result<Source> {
    let mut source = Source::new(left.size, left.projection, left.rgb.clone())?;
    if let Some(right) = right {
        let [width, height] = right.size;
        let [left_width, left_height] = left.size;
        ensure!(
            right.size == left.size,
            "the right eye's picture is {width}×{height}, and the left eye's {left_width}×{left_height}"
        );
        let is_alike = right.projection.kind() == left.projection.kind()
            && right.projection.edges().abs_diff_eq(left.projection.edges(), 1e-3);
        ensure!(is_alike, "the right eye's picture has another projection than the left eye's");
        let gain = right.scale_cd_m2 / left.scale_cd_m2;
        source = source.with_right_eye(if gain == 1.0 {
            right.rgb.clone()
        } else {
            right.rgb.iter().map(|value| value * gain).collect::<Vec<_>>().into()
        })?;
    }
    Ok(match left.projection.is_panorama() {
        true => {
            let size = size.unwrap_or(View::DEFAULT_SIZE);
            source.with_view(size, [view.projection(size)?; 2])?
        }
        false => source.with_size(size.unwrap_or(left.size))?,
    })
}
