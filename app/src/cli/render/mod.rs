//! `entoptic render`.

pub mod destination;
mod head;
mod job;
mod length;
mod output;

use std::path::PathBuf;

use anyhow::{Context as _, Result, bail, ensure};
use destination::Destination;
use entoptic_frontend::device::Backend;
use entoptic_frontend::flags::{self, Job, Overrides, fraction_within};
use entoptic_frontend::loader::Loader;
use entoptic_frontend::replay::Replay;
use entoptic_frontend::wildcards;
use entoptic_pictures::atomic::Staged;
use entoptic_pictures::write::Format;
use entoptic_pictures::{FileError, SAMPLES, StereoLayout};
use entoptic_report::draw;
use entoptic_runtime::PortType;
use entoptic_study::evaluate::{self, Request, Sphere, full_size, is_beyond_gpu};
use entoptic_study::graphs::ports;
use entoptic_study::pictures::{Eyes, LoadedPicture, PictureSource};
use entoptic_study::{Against, Axis, Layout, Presentation, View, file};
use head::Head;
use job::RenderJob;
use length::{Length, MAX_FRAMES};

use super::interrupt;

#[derive(clap::Args)]
pub struct Render {
    /// An OpenEXR, Radiance, PFM, TIFF, .pf, PNG or JPEG file, numbered ones as in shot%04d.exr, a video,
    /// sample:street, sample:office, or a study
    #[arg(default_value = SAMPLES[0], value_parser = wildcards::one())]
    picture: PathBuf,
    /// A live camera instead of a picture: its name on Windows, /dev/video0 on Linux, or test for a test pattern
    #[arg(long, value_name = "DEVICE", value_parser = entoptic_frontend::flags::camera, conflicts_with = "picture")]
    camera: Option<PathBuf>,
    /// .png or .jpg for display colour; .exr or .hdr for any value, with its calibration; .mp4 for all frames
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Writes the PNG for an HDR display: 16 bits, PQ and Rec. 2020
    #[arg(long)]
    hdr: bool,
    /// Writes the whole sphere as seen, with the adaptation of the view. With depth it has both eyes, the left one on top
    #[arg(long)]
    panorama: bool,
    /// Writes this value instead of the output, such as retina or psf
    #[arg(long, value_name = "NODE[.PORT]")]
    tap: Option<String>,
    /// Writes one side of a study's comparison alone
    #[arg(long, value_name = "1|2", value_parser = clap::value_parser!(u8).range(1..=2))]
    side: Option<u8>,
    /// Where the graph runs
    #[arg(long, value_enum, default_value = "auto")]
    backend: Backend,
    /// Moves the head, in metres from where the picture was taken and along its own axes. It needs depth
    #[arg(long, value_name = "RIGHT,UP,FORWARD", value_parser = flags::position, allow_hyphen_values = true)]
    position: Option<[f32; 3]>,
    /// The size for each eye [default: the picture's, or 1280x720 for a view]
    #[arg(long, value_name = "WxH", value_parser = flags::size)]
    size: Option<[u32; 2]>,
    /// 2 for stereo, written side by side with the left eye first [default: 1, or 2 with --right or for a panorama with depth]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..=2))]
    eyes: Option<u32>,
    /// The right eye's picture [default: the file's right view, or the same picture]
    #[arg(long, value_name = "PICTURE", value_parser = wildcards::one())]
    right: Option<PathBuf>,
    /// Renders a sequence: every frame if OUT is an .mp4 or holds %04d, counted from 1, else the last
    /// [default: 1, or all of a moving picture or of --replay]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_FRAMES)))]
    frames: Option<u32>,
    /// Frames a second, of numbered frames too [default: a video's own, or 30]
    #[arg(long, value_name = "F", value_parser = fraction_within(PictureSource::RATE_RANGE_PER_S), allow_negative_numbers = true)]
    fps: Option<f32>,
    /// Writes time_s and every number in the graph after each frame
    #[arg(long, value_name = "FILE.csv")]
    trace: Option<PathBuf>,
    /// Takes the gaze, the pupil and the head's direction from a recording
    #[arg(long, value_name = "FILE.csv", value_parser = wildcards::one())]
    replay: Option<PathBuf>,
    #[command(flatten)]
    overrides: Overrides,
}

impl Render {
    pub fn run(mut self) -> Result<()> {
        self.picture = self.camera.take().unwrap_or(self.picture);
        interrupt::clean_up_when_interrupted();
        let job = self.job()?;
        let gpu = self.backend.open()?;
        let has_gpu = gpu.is_some();
        let files = match job.run(gpu) {
            Err(error) if has_gpu && is_beyond_gpu(&error) => {
                log::warn!("{}", evaluate::cpu_takes_over(&error));
                job.run(None)
            }
            result => result,
        };
        let named = |error: anyhow::Error| {
            if !error.is::<FileError>() { error.context(self.picture.display().to_string()) } else { error }
        };
        files.map_err(named)?.into_iter().try_for_each(Staged::commit)?;
        if let Some(leftover) = job.destination.leftover(job.frames) {
            log::warn!("{}: this frame and any after it are from an earlier, longer run", leftover.display());
        }
        Ok(())
    }

    fn is_of_study(&self) -> bool {
        file::is_study(&self.picture)
    }

    /// What the study shows, after the flags. Also gives every file that the study reads.
    fn presentation(&self) -> Result<(Presentation, Vec<PathBuf>)> {
        let mut job = self.overrides.open(&self.picture, &mut Loader::new(Eyes::One))?;
        if !self.is_of_study() {
            // A study knows the rate of its own frames.
            job.study.pictures_mut().for_each(|picture| picture.frames_per_s = self.fps);
        }
        let mut shown = job.study.presentation();
        self.overrides.check_graphs(&job, &shown.cases, &self.picture)?;
        self.tell_of_cases_left_out(&job, &shown);
        if self.right.is_some() {
            ensure!(self.eyes != Some(1), "--right needs --eyes 2");
            let first = shown.first().picture.clone();
            for case in shown.cases.iter_mut().filter(|case| case.picture.has_data_of(&first)) {
                case.picture.right.clone_from(&self.right);
            }
        }
        let is_split =
            self.overrides.reading.corrections().lens.stereo.is_some_and(|layout| layout != StereoLayout::Mono);
        let is_stereo = shown.overlays.stereo || is_split || self.right.is_some();
        // A panorama's picture is read for two eyes, to learn whether it has anything for the second.
        shown.overlays.stereo = self.eyes.map_or(is_stereo || self.panorama, |eyes| eyes == 2);
        Ok((shown, job.study.inputs()))
    }

    fn tell_of_cases_left_out(&self, job: &Job, shown: &Presentation) {
        let name = self.picture.display();
        let count = job.cases().len();
        match job.study.against() {
            Some(Against::Observer(_)) if shown.cases.len() == 1 => {
                log::warn!("{name}: the graph has no observer, so there is no other one to compare");
            }
            _ if count > shown.cases.len() => log::warn!(
                "{name}: of its {count} cases, this draws {}; choose another with --option, --viewpoint and --observer",
                Axis::ALL.map(|axis| shown.first().name(axis)).join(", ")
            ),
            _ => {}
        }
    }

    fn job(&self) -> Result<RenderJob> {
        let (mut presentation, mut read) = self.presentation()?;
        let destination = Destination::new(&self.output);
        let is_video = matches!(destination, Destination::Video(_));
        let format = if is_video { None } else { Some(Format::of(&self.output)?) };
        ensure!(!self.hdr || format == Some(Format::Png), "{}: --hdr writes a .png", self.output.display());
        let is_for_display = format.is_none_or(Format::is_for_display) && !self.hdr;
        let sized_sphere = self.size.filter(|_| self.panorama).map(Sphere::whole).transpose().context("--size")?;
        let side = self.side_alone(&presentation, is_for_display)?;
        self.check_port(&presentation, side, format)?;
        if let Some(comparison) = presentation.comparison.as_mut().filter(|_| side.is_some()) {
            // A side that is alone has no ratio.
            comparison.layout = Layout::Wipe;
        }
        let replay = self.replay.as_deref().map(Replay::read).transpose()?;
        let head = Head::new(self.position, replay.as_ref());
        head.spare_depth(&mut presentation, self.tap.as_deref());
        let mut request = self.request(&presentation)?;
        let written = &request.sides[side.unwrap_or(0)].picture;
        let sphere = self.panorama.then(|| sized_sphere.unwrap_or_else(|| Sphere::whole_for(written.picture())));
        if self.panorama && !written.picture().projection.is_panorama() {
            log::warn!("{}: it is no whole panorama, so the rest of the sphere is black", self.picture.display());
        }
        if self.panorama && self.eyes.is_none() && !written.has_stereo() {
            request.eyes = Eyes::One;
        }
        head.check(&presentation, &request, self.panorama)?;
        let plays_sequence = destination.moves() && request.sequences().next().is_some();
        ensure!(
            !is_video || plays_sequence || self.frames.is_some() || replay.is_some(),
            "{}: the picture does not move; say how long the video is with --frames",
            self.output.display()
        );
        let is_still = self.is_of_study() && self.frames.is_none() && replay.is_none() && !plays_sequence;
        let Length { frames, step_s } =
            if is_still { Length::MOMENT } else { Length::new(self.frames, self.fps, replay.as_ref(), &request)? };
        read.extend(
            [&self.picture].into_iter().chain(&self.overrides.graph).chain(&self.replay).chain(&self.right).cloned(),
        );
        read.extend(request.sequences().flat_map(|sequence| sequence.files()));
        let written = (1..=frames).filter_map(|number| destination.path(number, frames));
        destination::check(&read, written.chain(self.trace.clone()))?;
        if replay.as_ref().is_some_and(Replay::turns_head) && request.framing(0).is_none() {
            log::warn!("{}: the recording's head turns only in a panorama, or with --view", self.picture.display());
        }
        if is_for_display {
            request = draw::for_picture(&presentation, request)?;
        }
        let traced = |path: PathBuf| (path, ports::numbers(&request.sides[side.unwrap_or(0)].graph));
        let trace = self.trace.clone().map(traced);
        if trace.is_some() {
            request = request.with_numbers();
        }
        Ok(RenderJob {
            presentation,
            request,
            side,
            sphere,
            destination,
            frames,
            step_s,
            is_hdr: self.hdr,
            position_m: self.position.unwrap_or_default(),
            replay,
            trace,
        })
    }

    /// Only a view for display can show two sides.
    fn side_alone(&self, presentation: &Presentation, is_for_display: bool) -> Result<Option<usize>> {
        let name = self.picture.display();
        match (self.side, presentation.cases.len()) {
            (Some(2), 1) => bail!("{name}: --side 2 needs a study with a comparison"),
            (None, 2) if self.panorama => {
                bail!("{name}: it compares two sides, and a panorama shows one; choose it with --side 1 or 2")
            }
            (None, 2) if !is_for_display || self.trace.is_some() => {
                bail!("{name}: it compares two sides, and values are written for one; choose it with --side 1 or 2")
            }
            (side, _) => Ok(side.map(|side| usize::from(side) - 1)),
        }
    }

    /// A video has no `format`.
    fn check_port(&self, presentation: &Presentation, side: Option<usize>, format: Option<Format>) -> Result<()> {
        let Some(tap) = &self.tap else { return Ok(()) };
        let sides = &presentation.cases;
        let first_origin = self.overrides.graph_origin(&self.picture, &sides[0].observer.graph);
        let type_in = |side: usize| {
            let graph = &sides[side].observer.graph.graph;
            let origin =
                if side == 0 { first_origin.display().to_string() } else { sides[side].observer.graph.name.clone() };
            graph.port(tap).map(|_| ports::type_of(graph, tap)).with_context(|| format!("{origin}: --tap"))
        };
        let port_type = type_in(0)?;
        if sides.len() == 2 && side != Some(0) {
            ensure!(type_in(1)? == port_type, "{}: `{tap}` has another type on each side", self.picture.display());
        }
        let file = match format {
            Some(Format::Png) => "a PNG",
            Some(Format::Jpeg) => "a JPEG",
            Some(Format::Exr | Format::Radiance) => return Ok(()),
            None => "a video",
        };
        match port_type {
            Some(PortType::SceneLight) if self.hdr => Ok(()),
            Some(other) if other != PortType::DisplayColour => bail!(
                "{}: {file} holds display colour, and `{tap}` gives {}; write .exr or .hdr",
                self.output.display(),
                other.name()
            ),
            _ => Ok(()),
        }
    }

    fn request(&self, presentation: &Presentation) -> Result<Request> {
        let eyes = if presentation.overlays.stereo { Eyes::Two } else { Eyes::One };
        let pictures = Loader::logging(eyes).load_cases(&presentation.cases)?;
        let usual_size = |picture: &LoadedPicture| {
            let is_plain_view = picture.is_looked_into() && !self.is_of_study();
            if is_plain_view { View::DEFAULT_SIZE } else { full_size(picture, presentation.viewpoint().aspect) }
        };
        let size_of =
            |picture: &LoadedPicture| self.size.filter(|_| !self.panorama).unwrap_or_else(|| usual_size(picture));
        let request = Request::new(presentation, &pictures, self.tap.as_deref(), size_of)?;
        for (side, case) in presentation.cases_with_own_light().iter().enumerate().take(request.sides.len()) {
            if request.reaches_past_picture(side) {
                log::warn!("{}: the view reaches past the picture, and is black there", case.picture.path.display());
            }
        }
        Ok(request)
    }
}
