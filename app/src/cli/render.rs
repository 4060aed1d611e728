//! `entoptic render`.

use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, ensure};
use entoptic_pictures::atomic::Staged;
use entoptic_pictures::write::Format;
use entoptic_pictures::{Picture, SAMPLES};
use entoptic_runtime::{Error, Frame, Graph, PortType, Renderer, Source};
use indicatif::{ProgressBar, ProgressStyle};

use super::flags::{self, PictureFlags, within};
use super::replay::Replay;
use super::table;
use crate::device::{self, Backend};
use crate::view::{self, View};
use crate::{graphs, output};

const MAX_FRAMES: u32 = 1_000_000;
/// Up to this size, a sequence keeps every pass's result, and reruns only those that change.
const MAX_PIXELS_KEPT: u32 = 10_000_000;

#[derive(clap::Args)]
pub struct Render {
    /// An OpenEXR, Radiance, PFM, TIFF, PNG or JPEG file, sample:street or sample:office
    #[arg(default_value = SAMPLES[0])]
    picture: PathBuf,
    /// .png for display colour; .exr or .hdr for any value, with its calibration
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// A preset or a graph file
    #[arg(short, long, value_name = "NAME|FILE", default_value = "eye", long_help = graph_help())]
    graph: PathBuf,
    /// Sets a parameter, as in observer.age=70; repeatable
    #[arg(long, value_name = "NODE.PARAM=VALUE")]
    set: Vec<String>,
    /// Writes this value instead of the output, such as retina or psf
    #[arg(long, value_name = "NODE[.PORT]")]
    tap: Option<String>,
    /// Where the graph runs
    #[arg(long, value_enum, default_value = "auto")]
    backend: Backend,
    /// Where the observer looks, from 0 to 1 from the top left
    #[arg(long, value_name = "X,Y", default_value = "0.5,0.5", value_parser = flags::shares::<2>)]
    gaze: [f32; 2],
    /// Where to look in a panorama, in degrees; from 180° wide it is a fisheye [default: 0,0,90]
    #[arg(long, value_name = "YAW,PITCH,FOV", value_parser = flags::view, allow_hyphen_values = true)]
    view: Option<View>,
    /// The size for each eye [default: the picture's, or 1280x720 in a panorama]
    #[arg(long, value_name = "WxH", value_parser = flags::size)]
    size: Option<[u32; 2]>,
    /// 2 for stereo, written side by side with the left eye first
    #[arg(long, default_value = "1", default_value_if("right", clap::builder::ArgPredicate::IsPresent, "2"), value_parser = clap::value_parser!(u32).range(1..=2))]
    eyes: u32,
    /// The right eye's picture [default: the file's right view, or the same picture]
    #[arg(long, value_name = "PICTURE")]
    right: Option<PathBuf>,
    /// Renders a sequence: every frame if OUT holds %04d, counted from 1, else the last [default: 1, or all of --replay]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_FRAMES)))]
    frames: Option<u32>,
    /// Frames a second
    #[arg(long, value_name = "F", default_value = "30", value_parser = within(0.001, 10_000.0), allow_negative_numbers = true)]
    fps: f32,
    /// The adaptation before the first frame [default: fully adapted]
    #[arg(long, value_name = "CD_M2", value_parser = within(0.0, 1e12), allow_negative_numbers = true)]
    adapted_to: Option<f32>,
    /// Writes time_s and every number in the graph after each frame
    #[arg(long, value_name = "FILE.csv")]
    trace: Option<PathBuf>,
    /// Takes the gaze, the pupil and the head's direction from a recording
    #[arg(long, value_name = "FILE.csv")]
    replay: Option<PathBuf>,
    #[command(flatten)]
    reading: PictureFlags,
}

fn graph_help() -> String {
    let presets: String =
        entoptic_graphs::ALL.iter().map(|preset| format!("\n  {:<16}{}", preset.name, preset.summary)).collect();
    format!("A graph file, or one of the presets:{presets}")
}

/// Everything that is read before the first frame.
struct Job {
    graph: Graph,
    source: Source,
    first_frame: Frame,
    is_calibrated: bool,
    replay: Option<Replay>,
    frames: u32,
    /// The port to write, and then those to trace.
    ports: Vec<String>,
}

impl Render {
    pub fn run(&self) -> Result<()> {
        let job = self.job()?;
        let gpu = self.backend.open()?;
        let files = match self.frames(&job, device::renderer(gpu.as_ref())) {
            Err(error) if matches!(error.downcast_ref(), Some(Error::TooLarge(_))) => {
                eprintln!("note: {error:#}; the CPU takes over");
                self.frames(&job, Renderer::on_cpu())
            }
            result => result,
        };
        Ok(files?.into_iter().try_for_each(Staged::commit)?)
    }

    fn job(&self) -> Result<Job> {
        let graph = graphs::open(&self.graph, &self.set)?;
        let port = self
            .tap
            .as_ref()
            .map_or_else(|| graph.output(), |tap| graph.port(tap))
            .with_context(|| format!("{}: --tap", self.graph.display()))?;
        let format = Format::of(&self.output)?;
        let port_type = graph.output_types()[port.node.as_str()][port.output];
        if let Some(other) =
            port_type.filter(|&port_type| format == Format::Png && port_type != PortType::DisplayColour)
        {
            anyhow::bail!(
                "{}: a PNG holds display colour, and `{}` gives {}; write .exr or .hdr",
                self.output.display(),
                graph.port_name(&port),
                other.name()
            );
        }
        self.check_destinations()?;
        let mut ports = vec![graph.port_name(&port)];
        ports.extend(self.trace.iter().flat_map(|_| graphs::number_ports(&graph)));

        let (left, right) = self.pictures()?;
        let view = flags::view_of(self.view, &left, &self.picture)?;
        let source = view::source(&left, right.as_ref(), view, self.size)
            .with_context(|| self.right.as_ref().unwrap_or(&self.picture).display().to_string())?;
        let mut first_frame = Frame::default();
        first_frame.time_step_s = self.fps.recip();
        first_frame.scale_cd_m2 = left.scale_cd_m2;
        first_frame.gaze = [self.gaze; 2];
        first_frame.look(view.yaw_deg, view.pitch_deg);

        let replay = self.replay.as_deref().map(Replay::read).transpose()?;
        let replayed =
            replay.as_ref().map(|replay| (replay.duration_s() * f64::from(self.fps)).round().max(1.0) as u32);
        let frames = self.frames.or(replayed).unwrap_or(1);
        ensure!(
            frames <= MAX_FRAMES,
            "the recording lasts {frames} frames, past the limit of {MAX_FRAMES}; choose fewer with --frames"
        );
        Ok(Job { graph, source, first_frame, is_calibrated: left.is_calibrated, replay, frames, ports })
    }

    /// Refuses to write over what is read.
    fn check_destinations(&self) -> Result<()> {
        let place = |path: &PathBuf| path.canonicalize().unwrap_or_else(|_| path.clone());
        let mut taken: Vec<PathBuf> =
            [&self.picture, &self.graph].into_iter().chain(&self.right).chain(&self.replay).map(place).collect();
        for written in [&self.output].into_iter().chain(&self.trace) {
            ensure!(
                !taken.contains(&place(written)),
                "{}: this command uses that file already; write to another",
                written.display()
            );
            taken.push(place(written));
        }
        Ok(())
    }

    fn pictures(&self) -> Result<(Picture, Option<Picture>)> {
        ensure!(self.eyes == 2 || self.right.is_none(), "--right needs --eyes 2");
        let picture = self.reading.read(&self.picture)?;
        let layer = |name: &String| {
            let mut options = self.reading.options();
            options.layer = Some(name.clone());
            Picture::read(&self.picture, &options)
        };
        Ok(match (&self.right, &picture.stereo_layers) {
            _ if self.eyes == 1 => (picture, None),
            (Some(right), _) => (picture, Some(self.reading.read(right)?)),
            (None, Some([left, right])) => (layer(left)?, Some(layer(right)?)),
            (None, None) => (picture.clone(), Some(picture)),
        })
    }

    /// Renders every frame. The files take their places only once all of them are whole.
    fn frames(&self, job: &Job, mut renderer: Renderer) -> Result<Vec<Staged>> {
        let view = job.source.scene().view;
        if job.frames > 1 && view.size.element_product() <= MAX_PIXELS_KEPT {
            renderer = renderer.keeping_results();
        }
        renderer.restart(self.adapted_to);
        let progress = if job.frames > 1 { ProgressBar::new(job.frames.into()) } else { ProgressBar::hidden() };
        progress.set_style(ProgressStyle::with_template("{wide_bar} frame {pos} of {len}, {eta} left")?);
        let ports: Vec<&str> = job.ports.iter().map(String::as_str).collect();
        let mut trace: Vec<Vec<String>> =
            vec![["time_s"].iter().chain(&ports[1..]).map(|name| table::text_cell(name)).collect()];
        let stage = |image, path: &Path| Staged::new(path, &output::encode(&image, job.is_calibrated, path)?);

        let mut files = Vec::new();
        for number in 1..=job.frames {
            let time_s = f64::from(number) / f64::from(self.fps);
            let numbered = numbered(&self.output, number);
            let frame = job
                .replay
                .as_ref()
                .map_or(job.first_frame, |replay| replay.frame_at(time_s, job.first_frame, view.projections[0]));
            renderer.skip_pictures(numbered.is_none() && number < job.frames);
            renderer
                .advance(&job.graph, &job.source, &frame, &ports)
                .with_context(|| self.picture.display().to_string())?;
            let numbers = (1..ports.len()).map(|tap| renderer.read(tap).map(|number| number.floats[0].to_string()));
            trace.push(
                [Ok(((time_s * 1e6).round() / 1e6).to_string())]
                    .into_iter()
                    .chain(numbers)
                    .collect::<Result<_, _>>()?,
            );
            if let Some(path) = numbered.filter(|_| number < job.frames) {
                files.push(stage(renderer.read(0)?, &path)?);
            }
            progress.inc(1);
        }
        files.push(stage(renderer.finish(0)?, &numbered(&self.output, job.frames).unwrap_or(self.output.clone()))?);
        if let Some(path) = &self.trace {
            files.push(Staged::new(path, table::csv(&trace)?.as_bytes())?);
        }
        progress.finish_and_clear();
        Ok(files)
    }
}

/// The path with its `%04d` or `%d` filled in, if it has one.
fn numbered(pattern: &Path, number: u32) -> Option<PathBuf> {
    let text = pattern.to_str()?;
    text.rmatch_indices('%').find_map(|(start, _)| {
        let (digits, rest) = text[start + 1..].split_once('d')?;
        let width = if digits.is_empty() { 0 } else { digits.strip_prefix('0')?.parse::<u8>().ok()?.into() };
        Some(format!("{}{number:0width$}{rest}", &text[..start]).into())
    })
}
