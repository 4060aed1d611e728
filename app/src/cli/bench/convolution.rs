//! `entoptic bench convolution`.

use anyhow::{Context as _, Result, ensure};
use entoptic_frontend::flags;
use entoptic_nodes::fft::{Convolver, LENGTHS, Reach, Tiling};
use entoptic_nodes::plan::{Domain, Plan, Signal};
use entoptic_runtime::schedule::Schedule;
use entoptic_runtime::{Frame, PortType, Projection};
use entoptic_study::evaluate::{self, Gpu};
use glam::{BVec2, DVec3, UVec2, Vec3, Vec4, uvec2};
use serde_json::Value;

use super::timing::Runs;
use super::{as_headset_view, street_view};

/// The result is checked on a grid of this many pixels across and down, from edge to edge.
const CHECKED_PIXELS: u32 = 9;
/// As a share of the brightest result, whose rounding a transform spreads over the whole picture.
const MOST_ERROR: f64 = 1e-5;

#[derive(clap::Args)]
pub struct Work {
    /// The size of the picture
    #[arg(long, value_name = "WxH", default_value = "1024x1024", value_parser = flags::size)]
    size: [u32; 2],
    /// The kernel's radius. The picture is padded by it, so 0 times the bare transforms
    #[arg(long, value_name = "PIXELS", default_value = "0", value_parser = clap::value_parser!(u32).range(0..=1024))]
    radius: u32,
}

impl Work {
    pub fn time(&self, gpu: Option<&Gpu>, runs: Runs) -> Result<Value> {
        let convolver = self.convolver().context("that is too large; `bench frame` times larger pictures")?;
        let rgb = street_view(self.size)?;
        let source = as_headset_view(self.size, rgb.clone())?;
        let taps = self.taps();

        let mut plan = Plan::new(source.scene());
        let light = plan.source();
        let kernel = plan.table(UVec2::splat(self.side()), 3, taps.iter().flat_map(Vec3::to_array).collect::<Vec<_>>());
        let gaze = plan.list(&[Vec4::ZERO]);
        let spectrum = convolver.spectrum(&mut plan, kernel);
        let result = convolver.convolve(&mut plan, light, spectrum, gaze, None);
        let result = Signal::new(result, PortType::SceneLight, Domain::Picture([Projection::PANORAMA; 2]));

        let mut renderer = evaluate::renderer(gpu);
        renderer.set_schedule(Schedule::new(plan, vec![result], renderer.options()))?;
        let source_bytes = if gpu.is_some() { 16 } else { 12 };
        let mut report = runs.of_renderer(&mut renderer, source_bytes, |renderer, _| {
            renderer.touch_source();
            Ok(renderer.run(&source, &Frame::default())?)
        })?;
        let error = self.error(&rgb, &taps, &renderer.read(0)?.floats);
        ensure!(error <= MOST_ERROR, "the result is wrong, by {error:.1e} of its brightest pixel");
        report["max_error"] = error.into();
        Ok(report)
    }

    fn side(&self) -> u32 {
        2 * self.radius + 1
    }

    fn convolver(&self) -> Option<Convolver> {
        let size = UVec2::from(self.size);
        let radius = UVec2::splat(self.radius);
        let length_for = |side: u32| LENGTHS.iter().copied().find(|&length| length >= side);
        let tiling = match self.radius {
            0 => Tiling::whole(size, uvec2(length_for(size.x)?, length_for(size.y)?)),
            _ => Tiling::new(size, radius, BVec2::FALSE, 3)?,
        };
        Some(Convolver { reach: Reach { picture: size, region: size, radius, wraps: false }, tiling })
    }

    /// They fall with the cube of the distance, as an eye's glare does, and red reaches furthest.
    fn taps(&self) -> Vec<Vec3> {
        const CORE_PIXELS: Vec3 = Vec3::new(1.2, 1.0, 0.8);
        let tap = |index: u32| {
            let offset = uvec2(index % self.side(), index / self.side()).as_vec2() - self.radius as f32;
            (1.0 + offset.length_squared() / (CORE_PIXELS * CORE_PIXELS)).powf(-1.5)
        };
        (0..self.side().pow(2)).map(tap).collect()
    }

    /// The worst difference from a plain sum over the taps, as a share of the brightest result.
    fn error(&self, rgb: &[f32], taps: &[Vec3], found: &[f32]) -> f64 {
        let size = UVec2::from(self.size);
        let at = |floats: &[f32], p: UVec2| Vec3::from_slice(&floats[3 * (p.y * size.x + p.x) as usize..]).as_dvec3();
        let error_at = |p: UVec2| {
            let term = |(index, tap): (u32, &Vec3)| {
                let from = (p + self.radius).as_ivec2() - uvec2(index % self.side(), index / self.side()).as_ivec2();
                let from = UVec2::try_from(from).ok().filter(|from| from.cmplt(size).all())?;
                Some(at(rgb, from) * tap.as_dvec3())
            };
            let expected: DVec3 = (0..).zip(taps).filter_map(term).sum();
            (at(found, p) - expected).abs().element_sum()
        };
        let place =
            |index: u32| uvec2(index % CHECKED_PIXELS, index / CHECKED_PIXELS) * (size - 1) / (CHECKED_PIXELS - 1);
        // In this order a NaN is the greatest, and so is not passed over.
        let worst = (0..CHECKED_PIXELS.pow(2)).map(place).map(error_at).max_by(f64::total_cmp).unwrap_or_default();
        worst / f64::from(found.iter().copied().fold(0.0, f32::max))
    }
}
