//! What the player draws in each frame.

use std::sync::mpsc;
use std::time::Instant;

use anyhow::Result;
use entoptic_frontend::recording::Recording;
use entoptic_pictures::atomic;
use entoptic_runtime::{Frame, Projection, wait};
use glam::{Quat, Vec3};

use crate::arguments::Arguments;
use crate::caption::Caption;
use crate::card::{Card, CardPainter};
use crate::controls::Command;
use crate::keys::Keys;
use crate::label::LabelPainter;
use crate::played_files::{Change, PlayedFiles};
use crate::scene::SceneRenderer;
use crate::screenshot;
use crate::sequence_player::SequencePlayer;
use crate::tether::Tether;
use crate::tracker::{Calibrating, Routine, Tracker};
use crate::xr::{Drawn, Headset, Sight};

/// After a pause, as when the headset was put down, the eye goes on from where it was.
const LONGEST_STEP_S: f64 = 0.25;

struct Player<'a> {
    arguments: &'a Arguments,
    device: wgpu::Device,
    queue: wgpu::Queue,
    scene: SceneRenderer,
    /// Of a moving picture.
    sequence_player: Option<SequencePlayer>,
    cards: CardPainter,
    caption: Caption,
    keys: Option<Keys>,
    commands: mpsc::Sender<Command>,
    changes: mpsc::Receiver<Result<Change>>,
    tracking: Option<(Tracker, Routine)>,
    recording: Option<Recording>,
    tether: Tether,
    /// From the room into the panorama.
    heading: Quat,
    last_display_s: Option<f64>,
    /// Of the scene's last frame.
    time_s: Option<f64>,
    /// Without the black ones that wait for the first graph.
    frames: u64,
}

pub fn play(arguments: &Arguments) -> Result<()> {
    let PlayedFiles { graph, panorama, label, has_several_cases, commands, changes } = PlayedFiles::open(arguments)?;
    let mut headset = Headset::open(arguments.resolution, arguments.screenshot.is_some())?;
    let device = headset.device().clone();
    let queue = headset.queue().clone();
    let mut caption = Caption::new(LabelPainter::new(&device, &queue, headset.format()));
    caption.want(label);
    if has_several_cases {
        caption.wake();
    }
    let mut player = Player {
        sequence_player: panorama.sequence.clone().map(SequencePlayer::start),
        scene: SceneRenderer::new(&device, &queue, graph, panorama)?,
        cards: CardPainter::new(&device, &queue, headset.format()),
        tracking: tracking(arguments),
        recording: arguments.record.as_deref().map(Recording::new).transpose()?,
        arguments,
        device,
        queue,
        caption,
        keys: Keys::listen(),
        commands,
        changes,
        tether: Tether::default(),
        heading: Quat::IDENTITY,
        last_display_s: None,
        time_s: None,
        frames: 0,
    };
    headset.run(|sight: &Sight, commands: &[Command], image: &wgpu::Texture| player.draw(sight, commands, image))?;
    println!("{} frames submitted", player.frames);
    Ok(())
}

fn tracking(arguments: &Arguments) -> Option<(Tracker, Routine)> {
    let (host, port) = arguments.pupil_capture.clone()?;
    let tracker = Tracker::connect(host, port);
    let calibrating = Calibrating { pupil: !arguments.no_pupil_calibration, gaze: !arguments.no_gaze_calibration };
    let routine = Routine::new(&tracker, calibrating);
    Some((tracker, routine))
}

impl Player<'_> {
    fn draw(&mut self, sight: &Sight, commands: &[Command], image: &wgpu::Texture) -> Result<Drawn> {
        wait::check(&self.device)?;
        let step_s = self.step_s(sight, image);
        let typed: Vec<Command> = self.keys.iter().flat_map(|keys| keys.commands.try_iter()).collect();
        commands.iter().chain(&typed).for_each(|&command| self.obey(command, sight));
        self.follow_changes(sight, image)?;
        self.caption.advance(self.scene.progress(), step_s);

        let mut encoder = self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("frame") });
        let calibration = self.calibration_card(sight, step_s);
        let of_scene = self.scene.projections().filter(|_| calibration.is_none());
        match of_scene {
            Some(projections) => self.record_scene(&mut encoder, &Sight { projections, ..*sight }, image, step_s)?,
            None => self.cards.record(&mut encoder, calibration.unwrap_or(Card::BLACK), sight, image),
        }
        self.queue.submit([encoder.finish()]);

        self.frames += u64::from(calibration.is_some() || of_scene.is_some());
        let is_last = Some(self.frames) == self.arguments.frames;
        if let Some(path) = self.arguments.screenshot.as_ref().filter(|_| is_last) {
            atomic::write(path, &screenshot::png(&self.device, &self.queue, image)?)?;
        }
        Ok(Drawn { projections: of_scene.unwrap_or(sight.projections), wants_more: !is_last })
    }

    /// The time since the last frame.
    fn step_s(&mut self, sight: &Sight, image: &wgpu::Texture) -> f64 {
        let Some(last_s) = self.last_display_s.replace(sight.display_s) else {
            describe(sight.projections[0], image);
            return 0.0;
        };
        (sight.display_s - last_s).clamp(0.0, LONGEST_STEP_S)
    }

    fn obey(&mut self, command: Command, sight: &Sight) {
        self.caption.wake();
        if command == Command::Recentre {
            let ahead = sight.head() * Vec3::Z;
            self.heading = Quat::from_rotation_y(-ahead.x.atan2(ahead.z));
            self.tether = Tether::default();
            println!("recentred");
        } else if self.commands.send(command).is_err() {
            log::warn!("the files are no longer read, so nothing can be switched");
        }
    }

    /// An error ends the player only if there is nothing to go on with.
    fn follow_changes(&mut self, sight: &Sight, image: &wgpu::Texture) -> Result<()> {
        while let Ok(change) = self.changes.try_recv() {
            change.and_then(|change| self.follow(change)).unwrap_or_else(|error| refuse(&error));
        }
        if let Some(frame) = self.sequence_player.as_mut().and_then(SequencePlayer::new_frame) {
            self.scene.show_frame(&frame).unwrap_or_else(|error| refuse(&error));
        }
        let caught_up = self.scene.catch_up(sight.projections, image);
        match caught_up.map_err(|error| error.context(self.arguments.graph.display().to_string())) {
            Err(error) if self.scene.projections().is_some() => refuse(&error),
            other => other?,
        }
        Ok(())
    }

    fn follow(&mut self, Change { graph, panorama, label, is_reload }: Change) -> Result<()> {
        self.caption.want(label);
        let paths = [graph.as_ref().map(|_| &self.arguments.graph), panorama.as_ref().map(|own| &own.path)];
        for path in paths.into_iter().flatten().filter(|_| is_reload) {
            println!("{}: reloaded", path.display());
        }
        if !is_reload {
            self.caption.wake();
        }
        if let Some(graph) = graph {
            self.scene.want_graph(graph);
        }
        if let Some(panorama) = panorama {
            let sequence = panorama.sequence.clone();
            self.scene.want_panorama(panorama)?;
            self.sequence_player = sequence.map(SequencePlayer::start);
        }
        Ok(())
    }

    fn calibration_card(&mut self, sight: &Sight, step_s: f64) -> Option<Card> {
        let (tracker, routine) = self.tracking.as_mut()?;
        let card = routine.advance(tracker, step_s, sight.eye_distance_mm);
        tracker.take_notes(Instant::now()).iter().for_each(|note| log::warn!("{note}"));
        card
    }

    fn record_scene(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        sight: &Sight,
        image: &wgpu::Texture,
        step_s: f64,
    ) -> Result<()> {
        let reading = self.tracking.as_ref().map(|(tracker, _)| tracker.reading(Instant::now())).unwrap_or_default();
        let tracked = reading.gaze.map(|direction| sight.head() * direction);
        // In the panorama's directions: the tracker's, else the headset's, else straight ahead of the head.
        let gaze = tracked.or(sight.gaze).unwrap_or(sight.head() * Vec3::Z);
        let mut frame = Frame::default();
        frame.gaze = [0, 1].map(|eye| sight.projections[eye].locate(sight.orientations[eye].conjugate() * gaze).into());
        let (to_picture, position_m) = if self.scene.turns_with_head() {
            (sight.head().conjugate(), Vec3::ZERO)
        } else {
            (self.heading, self.heading * self.tether.follow(sight.position_m))
        };
        let orientations = sight.orientations.map(|orientation| to_picture * orientation);
        frame.orientation = orientations.map(Into::into);
        let to_right_eye_m = to_picture * sight.head() * Vec3::X * sight.eye_distance_mm / 2000.0;
        frame.position = [position_m - to_right_eye_m, position_m + to_right_eye_m].map(Into::into);
        frame.time_step_s = step_s as f32;
        frame.pupil_mm = reading.pupil_mm;
        for (eye, projection) in sight.projections.iter().enumerate() {
            let Frame { orientation, gaze, position, .. } = &frame;
            log::trace!("eye {eye}: {} {:?} {:?} {:?}", projection.edges(), orientation[eye], gaze[eye], position[eye]);
        }
        self.scene.record(encoder, frame, image)?;
        self.caption.record(encoder, sight, image);

        // A recording starts at zero, however long the scene was waited for.
        let time_s = self.time_s.map_or(0.0, |last_s| last_s + step_s);
        self.time_s = Some(time_s);
        let [left, _] = sight.orientations;
        if let Some(recording) = &mut self.recording {
            recording.add(time_s, left.conjugate() * gaze, reading.pupil_mm, orientations[0], position_m)?;
        }
        Ok(())
    }
}

fn describe(projection: Projection, image: &wgpu::Texture) {
    let [across, down] = projection.field_of_view_deg();
    println!("each eye has {}x{} pixels and {across:.3} by {down:.3} degrees", image.width(), image.height());
}

fn refuse(error: &anyhow::Error) {
    log::warn!("{error:#}; the last good graph goes on, with the last good picture");
}
