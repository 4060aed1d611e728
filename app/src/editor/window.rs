//! Opens the editor's window, and starts again if the graphics driver takes it away.
//!
//! When Windows resets a driver, every device on that GPU is lost, the window's too. eframe cannot change its device,
//! and panics on a lost one, perhaps in the middle of painting; winit cannot open another window after that. So such a
//! window always ends by unwinding, writes its work down as it is dropped, and a new process takes that up.
//! The unwinding must not reach the window's surface: wgpu panics again on one that was being painted, which aborts.

use std::panic;
use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context as _, Result, anyhow, ensure};
use entoptic_frontend::device;

use super::action::Actions;
use super::dialogs::Dialog;
use super::files::FileAction;
use super::storage::{Storage, UnsavedWork};
use super::window_layout::LEAST_WINDOW;
use super::{Editor, Start, apply};

const ICON: &[u8] = include_bytes!("../../icon/entoptic.png");
/// A driver takes a moment to come back.
const RESET_PAUSE: Duration = Duration::from_secs(2);
/// One that fails again this soon has not come back.
const PROBATION: Duration = Duration::from_secs(20);
const RESUMED: &str = "That happens when its driver is reset or updated. Entoptic has started again, and the CPU takes \
    over. Your work is as you left it, but cannot be undone past this point.";

/// What a lost window leaves behind. Once it holds work, dropping it ends this process.
struct Restarter<'a> {
    is_lost: Arc<AtomicBool>,
    /// The file that holds its work: the study's own, if nothing has changed since it was saved.
    work: Option<Result<PathBuf>>,
    /// When it took over from another lost window, if it did.
    resumed_at: Option<Instant>,
    tell_of_error: &'a dyn Fn(&anyhow::Error),
}

struct Window<'a> {
    editor: Editor,
    /// It is dropped after the editor has finished its saves, and before eframe drops the surface.
    restarter: Restarter<'a>,
}

impl Restarter<'_> {
    fn pass_on(&self, work: Result<PathBuf>) -> Result<()> {
        let work = work.context("the GPU was lost")?;
        ensure!(
            self.resumed_at.is_none_or(|resumed_at| resumed_at.elapsed() > PROBATION),
            "the GPU was lost again; update its driver. Your work is offered at the next start"
        );
        std::thread::sleep(RESET_PAUSE);
        start_again(&work).context("the GPU was lost. Your work is offered at the next start")
    }
}

impl Drop for Restarter<'_> {
    fn drop(&mut self) {
        if let Some(work) = self.work.take() {
            let outcome = self.pass_on(work).inspect_err(self.tell_of_error);
            process::exit(i32::from(outcome.is_err()));
        }
    }
}

fn start_again(work: &Path) -> std::io::Result<()> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["--backend", "cpu", "--resume"]).arg(work);
    #[cfg(unix)]
    return Err(std::os::unix::process::CommandExt::exec(&mut command));
    // The lost window goes only when this process ends, so it does not wait.
    #[cfg(not(unix))]
    command.spawn().map(drop)
}

/// `resumed` is the work of a window that was lost. If this one is lost too, the call does not return, and an error
/// goes to `tell_of_error`.
pub fn run(start: Start, resumed: Option<&Path>, tell_of_error: &dyn Fn(&anyhow::Error)) -> Result<()> {
    let resumed_at = resumed.map(|_| Instant::now());
    let restarter = Restarter { is_lost: Arc::default(), work: None, resumed_at, tell_of_error };
    hush_panics_once(restarter.is_lost.clone());
    let window_layout = Storage::open(start.state_folder.clone()).window_layout().clone();
    let options = eframe::NativeOptions {
        viewport: egui::ViewportBuilder::default()
            .with_inner_size(window_layout.window_size())
            .with_maximized(window_layout.is_maximised)
            .with_min_inner_size(LEAST_WINDOW)
            .with_icon(eframe::icon_data::from_png_bytes(ICON)?)
            .with_app_id("entoptic"),
        ..Default::default()
    };
    let ended = eframe::run_native(
        "Entoptic",
        options,
        Box::new(|creation| Ok(Box::new(Window::new(creation, start, resumed, restarter)))),
    );
    ended.map_err(|error| match error {
        eframe::Error::Wgpu(cause) => anyhow!("{} ({cause})", device::NO_ADAPTER),
        other => anyhow!("the editor cannot open a window; `entoptic render` needs none ({other})"),
    })
}

/// eframe's panic on a lost device is expected, and its words would only mislead.
fn hush_panics_once(is_lost: Arc<AtomicBool>) {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !is_lost.load(Ordering::Relaxed) {
            report(panic);
        }
    }));
}

impl<'a> Window<'a> {
    fn new(
        creation: &eframe::CreationContext<'_>,
        start: Start,
        resumed: Option<&Path>,
        restarter: Restarter<'a>,
    ) -> Self {
        if let Some(state) = &creation.wgpu_render_state {
            let is_lost = restarter.is_lost.clone();
            let window = creation.egui_ctx.clone();
            state.device.set_device_lost_callback(move |reason, _| {
                if reason == wgpu::DeviceLostReason::Unknown {
                    is_lost.store(true, Ordering::Relaxed);
                    window.request_repaint();
                }
            });
        }
        let mut editor = Editor::new(creation, start);
        if let Some(file) = resumed {
            log::warn!("the GPU was lost. {RESUMED}");
            let mut actions = Actions::default();
            actions.push(match UnsavedWork::abandoned_in(file.to_owned()) {
                Some(work) => FileAction::Restore(work.into()),
                None => FileAction::open(file),
            });
            // It takes the place of the question whether to recover this work.
            actions.push(Dialog::Info("The GPU was lost", RESUMED.to_owned()));
            apply::all(&mut editor.model, &mut editor.views, actions);
        }
        Self { editor, restarter }
    }
}

impl eframe::App for Window<'_> {
    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut eframe::Frame) {
        if self.restarter.is_lost.load(Ordering::Relaxed) {
            panic::resume_unwind(Box::new(()));
        }
        self.editor.ui(ui, frame);
    }

    fn on_exit(&mut self) {
        self.editor.on_exit();
    }
}

impl Drop for Window<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() && self.restarter.is_lost.load(Ordering::Relaxed) {
            let model = &mut self.editor.model;
            let saved = model.document.path().filter(|_| !model.document.is_changed()).map(Path::to_owned);
            self.restarter.work = Some(saved.map_or_else(|| model.storage.hand_over(&model.document), Ok));
        }
    }
}
