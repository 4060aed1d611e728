//! `entoptic info`.

use std::path::PathBuf;

use anyhow::Result;
use entoptic_frontend::flags::{Overrides, PictureFlags};
use entoptic_frontend::loader::Loader;
use entoptic_frontend::wildcards;
use entoptic_science::text::short_number;
use entoptic_study::pictures::Eyes;

#[derive(clap::Args)]
pub struct Info {
    /// An OpenEXR, Radiance, PFM, TIFF, .pf, PNG or JPEG file, or a study for the picture that it shows
    #[arg(value_parser = wildcards::one())]
    picture: PathBuf,
    /// Prints JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: PictureFlags,
}

impl Info {
    pub fn run(&self) -> Result<String> {
        let mut loader = Loader::logging(Eyes::One);
        let job =
            Overrides { reading: self.reading.clone(), ..Overrides::default() }.open(&self.picture, &mut loader)?;
        let loaded = loader.load_case(job.study.presentation().first())?;
        let picture = loaded.picture();
        let (scale, unit) = if picture.has_default_scale {
            (1.0, "in the file's units")
        } else {
            (picture.scale_cd_m2.into(), "cd/m²")
        };
        let (mean, max) = picture.mean_and_max();
        let [width, height] = picture.size;
        let projection = picture.projection.kind().name();
        let [across, down] = picture.projection.field_of_view_deg();
        let sequence = loaded.sequence();
        let frames = sequence.map_or(Some(1), |sequence| sequence.frames());
        let frames_per_s = sequence.map(|sequence| sequence.frames_per_s());
        if self.json {
            let report = serde_json::json!({
                "width": width,
                "height": height,
                "projection": projection,
                "field_of_view": ([across, down].map(|degrees| (f64::from(degrees) * 1e3).round() / 1e3)),
                "calibrated": picture.is_calibrated,
                "mean": mean * scale,
                "max": max * scale,
                "nonfinite_pixels": picture.nonfinite_pixels,
                "negative_pixels": picture.negative_pixels,
                "layers": picture.layers,
                "has_depth": loaded.depth().is_some(),
                "frames": frames,
                "frames_per_s": frames_per_s,
                "evidence": picture.evidence,
            });
            return Ok(format!("{report:#}\n"));
        }
        let length =
            |(frames, rate)| format!("{frames} at {} a second; the rest is of the first", short_number(rate as f32));
        let lines = [
            ("size", format!("{width}×{height}")),
            ("frames", frames.zip(frames_per_s).map(length).unwrap_or_default()),
            ("projection", format!("{projection}, {across:.1}° by {down:.1}°")),
            ("calibrated", if picture.is_calibrated { "yes" } else { "no" }.to_owned()),
            ("mean", format!("{} {unit}", short_number((mean * scale) as f32))),
            ("max", format!("{} {unit}", short_number((max * scale) as f32))),
            ("bad pixels", format!("{} not finite, {} negative", picture.nonfinite_pixels, picture.negative_pixels)),
            ("depth", if loaded.depth().is_some() { "yes" } else { "no" }.to_owned()),
            ("layers", picture.layers.join(", ")),
            ("evidence", picture.evidence.join(&format!("\n{:12}", ""))),
        ];
        Ok(lines
            .iter()
            .filter(|(_, value)| !value.is_empty())
            .map(|(name, value)| format!("{name:<12}{value}\n"))
            .collect())
    }
}
