//! A picture that is loaded on another thread, and again whenever its file is rewritten.

use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::time::{Duration, SystemTime};

use entoptic_pictures::{FileError, Picture, ReadOptions};

/// Asking is cheap, works on network drives, and shows when a renderer has stopped writing.
const POLL: Duration = Duration::from_millis(400);

#[derive(Default)]
pub struct Scene {
    pub path: PathBuf,
    pub options: ReadOptions,
    pub picture: Option<Arc<Picture>>,
    loading: Option<Loading>,
    watch: Option<Watch>,
}

type Loading = mpsc::Receiver<(PathBuf, ReadOptions, Stamp, Result<Picture, FileError>)>;
type Stamp = Option<(SystemTime, u64)>;

/// Its thread ends when it is dropped.
struct Watch {
    changes: mpsc::Receiver<()>,
    _alive: mpsc::Sender<()>,
}

fn stamp(path: &Path) -> Stamp {
    std::fs::metadata(path).ok().and_then(|file| Some((file.modified().ok()?, file.len())))
}

impl Watch {
    fn new(path: PathBuf, mut loaded: Stamp, context: egui::Context) -> Self {
        let (changed, changes) = mpsc::channel();
        let (_alive, dropped) = mpsc::channel();
        std::thread::spawn(move || {
            let mut last = loaded;
            while dropped.recv_timeout(POLL) == Err(mpsc::RecvTimeoutError::Timeout) {
                let now = stamp(&path);
                if now.is_some() && now == last && now != loaded && changed.send(()).is_ok() {
                    loaded = now;
                    context.request_repaint();
                }
                last = now;
            }
        });
        Self { changes, _alive }
    }
}

impl Scene {
    /// The picture at hand stays until the new one has been read, and for good if that fails.
    pub fn load(&mut self, path: PathBuf, options: ReadOptions, context: &egui::Context) {
        let (sender, loaded) = mpsc::channel();
        let context = context.clone();
        std::thread::spawn(move || {
            let before = stamp(&path);
            let picture = Picture::read(&path, &options);
            sender.send((path, options, before, picture)).map(|()| context.request_repaint()).is_ok()
        });
        self.loading = Some(loaded);
    }

    pub fn is_loading(&self) -> bool {
        self.loading.is_some()
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The path of a picture that has just arrived, or why it has not.
    pub fn receive(&mut self, context: &egui::Context) -> Option<Result<PathBuf, FileError>> {
        if !self.is_loading() && self.watch.as_ref().is_some_and(|watch| watch.changes.try_iter().count() > 0) {
            self.load(self.path.clone(), self.options.clone(), context);
        }
        let (path, options, stamp, picture) = self.loading.as_ref()?.try_recv().ok()?;
        self.loading = None;
        Some(picture.map(|picture| {
            self.watch = stamp.is_some().then(|| Watch::new(path.clone(), stamp, context.clone()));
            self.path = path.clone();
            self.options = options;
            self.picture = Some(picture.into());
            path
        }))
    }

    /// Multiplies the picture's scale, which then counts as known.
    pub fn calibrate(&mut self, factor: f64) {
        let Some(picture) = self.picture.as_mut().map(Arc::make_mut) else { return };
        let scale = (f64::from(picture.scale_cd_m2) * factor) as f32;
        if scale.is_normal() && scale > 0.0 {
            picture.scale_cd_m2 = scale;
            picture.is_calibrated = true;
            self.options.scale_cd_m2 = Some(scale);
            picture.notices.retain(|notice| !notice.contains("--scale"));
        }
    }
}
