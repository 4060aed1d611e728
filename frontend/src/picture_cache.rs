//! The pictures in use. Each is read on a thread of its own, and again whenever its file is rewritten.

use std::sync::{Arc, mpsc};
use std::time::Duration;

use entoptic_pictures::FileError;
use entoptic_study::pictures::{Eyes, LoadedPicture, PictureData, PictureSource};

use crate::video;
use crate::watch::Watch;
use crate::worker::Wake;

/// A renderer that has not written for this long is taken to have finished.
const REST: Duration = Duration::from_millis(400);

type Reading = Result<Arc<PictureData>, FileError>;

/// What has become of a file that had been read before.
pub enum ReloadEvent {
    Reloaded(PictureSource),
    /// The pixels from before stay in use.
    Damaged(FileError),
}

pub struct PictureCache {
    wake: Wake,
    files: Vec<WatchedFile>,
    settled: Vec<Settled>,
}

struct WatchedFile {
    source: PictureSource,
    /// `None` until the first reading has ended.
    latest: Option<Reading>,
    readings: mpsc::Receiver<Reading>,
    /// The thread ends when this is dropped.
    _in_use: mpsc::Sender<()>,
}

struct Settled {
    source: PictureSource,
    data: Arc<PictureData>,
    loaded: Result<LoadedPicture, FileError>,
}

impl WatchedFile {
    fn new(source: &PictureSource, wake: Wake) -> Self {
        let (sender, readings) = mpsc::channel();
        let (in_use, dropped) = mpsc::channel();
        let watched = source.clone();
        std::thread::spawn(move || {
            let mut watch = Watch::new(watched.paths());
            while sender.send(PictureData::read(&watched, Eyes::Two, video::open).map(Arc::new)).is_ok() {
                wake();
                while !watch.has_changed_and_rested() {
                    if dropped.recv_timeout(REST) != Err(mpsc::RecvTimeoutError::Timeout) {
                        return;
                    }
                }
            }
        });
        Self { source: source.clone(), latest: None, readings, _in_use: in_use }
    }

    fn receive(&mut self) -> Option<ReloadEvent> {
        let reading = match self.readings.try_recv() {
            Ok(reading) => reading,
            Err(mpsc::TryRecvError::Disconnected) if self.latest.is_none() => {
                Err(FileError::new(&self.source.path, "it could not be read"))
            }
            Err(_) => return None,
        };
        match (&self.latest, reading) {
            (Some(Ok(_)), Err(error)) => Some(ReloadEvent::Damaged(error)),
            (before, reading) => {
                let news = (before.is_some() && reading.is_ok()).then(|| ReloadEvent::Reloaded(self.source.clone()));
                self.latest = Some(reading);
                news
            }
        }
    }
}

impl PictureCache {
    pub fn new(wake: Wake) -> Self {
        Self { wake, files: Vec::new(), settled: Vec::new() }
    }

    /// Call it every frame with the pictures that are wanted. Any other is let go.
    pub fn keep(&mut self, wanted: &[&PictureSource]) -> Vec<ReloadEvent> {
        self.files.retain(|file| wanted.iter().any(|source| source.has_data_of(&file.source)));
        for source in wanted {
            if self.file(source).is_none() {
                self.files.push(WatchedFile::new(source, self.wake.clone()));
            }
        }
        let news = self.files.iter_mut().filter_map(WatchedFile::receive).collect();
        let mut before = std::mem::take(&mut self.settled);
        self.settled = wanted.iter().filter_map(|source| self.settle(source, &mut before)).collect();
        news
    }

    /// Keeps an earlier result where it can, since what is rendered from a picture is kept by its identity.
    fn settle(&self, source: &PictureSource, before: &mut Vec<Settled>) -> Option<Settled> {
        let data = self.data(source)?.ok()?;
        let place = before.iter().position(|old| old.source == *source && Arc::ptr_eq(&old.data, data));
        Some(match place {
            Some(place) => before.remove(place),
            None => Settled { source: source.clone(), data: data.clone(), loaded: source.settle(data) },
        })
    }

    fn file(&self, source: &PictureSource) -> Option<&WatchedFile> {
        self.files.iter().find(|file| file.source.has_data_of(source))
    }

    /// `None` while it is being read.
    pub fn data(&self, source: &PictureSource) -> Option<Result<&Arc<PictureData>, &FileError>> {
        self.file(source)?.latest.as_ref().map(Result::as_ref)
    }

    /// `None` while it is being read.
    pub fn loaded(&self, source: &PictureSource) -> Option<Result<&LoadedPicture, &FileError>> {
        match self.data(source)? {
            Ok(_) => {
                self.settled.iter().find(|settled| settled.source == *source).map(|settled| settled.loaded.as_ref())
            }
            Err(error) => Some(Err(error)),
        }
    }

    pub fn is_reading(&self) -> bool {
        self.files.iter().any(|file| file.latest.is_none())
    }
}
