//! The pictures that a window shows. Each file has a thread that reads it, applies its corrections and its dimmers, and
//! reads it again whenever it is rewritten, so the window's thread never touches a pixel.

use std::sync::{Arc, mpsc};
use std::time::Duration;

use entoptic_pictures::FileError;
use entoptic_study::pictures::{Eyes, LoadedPicture, PictureData, PictureSource};

use crate::video;
use crate::watch::Watch;
use crate::worker::Wake;

/// A renderer that has not written for this long is taken to have finished.
const REST: Duration = Duration::from_millis(400);
/// Pictures that are no longer wanted stay within this much memory, so that going back to one is quick.
const SPARE_BYTES: usize = 256 << 20;

/// What has become of a file that had been read before.
pub enum ReloadEvent {
    Reloaded(PictureSource),
    /// The pixels from before stay in use.
    Damaged(FileError),
}

/// A file's pixels, and each picture that was last asked of them.
#[derive(Clone)]
struct Settled {
    data: Result<Arc<PictureData>, FileError>,
    pictures: Vec<(PictureSource, Result<LoadedPicture, FileError>)>,
}

pub struct PictureCache {
    wake: Wake,
    /// The files that were wanted most recently come first.
    files: Vec<WatchedFile>,
}

struct WatchedFile {
    /// The corrections under which the file is wanted, of which there is at least one.
    wanted: Vec<PictureSource>,
    is_spare: bool,
    /// `None` until the first reading has ended.
    latest: Option<Settled>,
    /// The thread ends when this is dropped.
    requests: mpsc::Sender<Vec<PictureSource>>,
    answers: mpsc::Receiver<(Settled, Option<ReloadEvent>)>,
}

impl Settled {
    /// Keeps an earlier picture where it can, since what is rendered from a picture is kept by its identity.
    fn settle(&mut self, wanted: &[PictureSource]) {
        let earlier = std::mem::take(&mut self.pictures);
        for source in wanted {
            let known = earlier.iter().find(|(known, _)| known == source).map(|(_, loaded)| loaded.clone());
            let loaded = known.unwrap_or_else(|| self.data.clone().and_then(|data| source.settle(&data)));
            self.pictures.push((source.clone(), loaded));
        }
    }
}

/// The thread of one file. `tell` says whether anybody still listens.
fn follow(
    mut wanted: Vec<PictureSource>,
    requests: &mpsc::Receiver<Vec<PictureSource>>,
    tell: impl Fn(&Settled, Option<ReloadEvent>) -> bool,
) {
    let source = wanted[0].clone();
    let read = || PictureData::read(&source, Eyes::Two, video::open).map(Arc::new);
    let mut watch = Watch::new(source.paths());
    let mut settled = Settled { data: read(), pictures: Vec::new() };
    let mut event = None;
    loop {
        wanted = requests.try_iter().last().unwrap_or(wanted);
        settled.settle(&wanted);
        if !tell(&settled, event.take()) {
            return;
        }
        while event.is_none() {
            match requests.recv_timeout(REST) {
                Ok(newer) => {
                    wanted = newer;
                    break;
                }
                Err(mpsc::RecvTimeoutError::Disconnected) => return,
                Err(_) if !watch.has_changed_and_rested() => {}
                Err(_) => match read() {
                    Err(error) if settled.data.is_ok() => event = Some(ReloadEvent::Damaged(error)),
                    data => {
                        event = data.is_ok().then(|| ReloadEvent::Reloaded(source.clone()));
                        settled = Settled { data, pictures: Vec::new() };
                        break;
                    }
                },
            }
        }
    }
}

impl WatchedFile {
    fn new(wanted: Vec<PictureSource>, wake: Wake) -> Self {
        let (requests, inbox) = mpsc::channel();
        let (outbox, answers) = mpsc::channel();
        let first = wanted.clone();
        std::thread::spawn(move || {
            follow(first, &inbox, |settled, event| outbox.send((settled.clone(), event)).map(|()| wake()).is_ok());
        });
        Self { wanted, is_spare: false, latest: None, requests, answers }
    }

    fn want(&mut self, wanted: Vec<PictureSource>) {
        if wanted != self.wanted {
            // A thread that has ended is noticed when its answers are received.
            let _ = self.requests.send(wanted.clone());
            self.wanted = wanted;
        }
    }

    fn receive(&mut self, events: &mut Vec<ReloadEvent>) {
        loop {
            match self.answers.try_recv() {
                Ok((settled, event)) => {
                    self.latest = Some(settled);
                    events.extend(event.filter(|event| !self.is_spare || matches!(event, ReloadEvent::Damaged(_))));
                }
                Err(mpsc::TryRecvError::Empty) => return,
                Err(mpsc::TryRecvError::Disconnected) => {
                    let data = Err(FileError::new(&self.wanted[0].path, "it could not be read"));
                    self.latest.insert(Settled { data, pictures: Vec::new() }).settle(&self.wanted);
                    return;
                }
            }
        }
    }

    fn loaded(&self, source: &PictureSource) -> Option<Result<&LoadedPicture, &FileError>> {
        let (_, loaded) = self.latest.as_ref()?.pictures.iter().find(|(known, _)| known == source)?;
        Some(loaded.as_ref())
    }

    /// The memory that it takes, if it is worth keeping once it is no longer wanted. A camera has to be let go.
    fn spare_bytes(&self) -> Option<usize> {
        let Settled { data, pictures } = self.latest.as_ref()?;
        let is_still =
            pictures.iter().all(|(_, loaded)| loaded.as_ref().is_ok_and(|loaded| loaded.sequence().is_none()));
        data.as_ref().ok().filter(|_| is_still).map(|data| data.bytes())
    }
}

impl PictureCache {
    pub fn new(wake: Wake) -> Self {
        Self { wake, files: Vec::new() }
    }

    /// Call it every frame with the pictures that are wanted.
    pub fn keep(&mut self, wanted: &[&PictureSource]) -> Vec<ReloadEvent> {
        let events = self.receive();
        let mut earlier = std::mem::take(&mut self.files);
        for source in wanted {
            if self.file(source).is_some() {
                continue;
            }
            let mut of_file: Vec<PictureSource> =
                wanted.iter().filter(|other| other.has_data_of(source)).map(|&other| other.clone()).collect();
            of_file.dedup();
            let mut file = match earlier.iter().position(|file| file.wanted[0].has_data_of(source)) {
                Some(place) => earlier.remove(place),
                None => WatchedFile::new(of_file.clone(), self.wake.clone()),
            };
            file.is_spare = false;
            file.want(of_file);
            self.files.push(file);
        }
        let mut room_bytes = SPARE_BYTES;
        for file in earlier {
            if let Some(left) = file.spare_bytes().and_then(|bytes| room_bytes.checked_sub(bytes)) {
                room_bytes = left;
                self.files.push(WatchedFile { is_spare: true, ..file });
            }
        }
        events
    }

    fn receive(&mut self) -> Vec<ReloadEvent> {
        let mut events = Vec::new();
        self.files.iter_mut().for_each(|file| file.receive(&mut events));
        // A spare that can no longer be read must not come back later with its old pixels.
        self.files.retain(|file| {
            let is_its_own = |event: &ReloadEvent| matches!(event, ReloadEvent::Damaged(error) if file.wanted[0].paths().any(|path| path == error.path));
            !(file.is_spare && events.iter().any(is_its_own))
        });
        events
    }

    /// Lets go of the pictures that are not wanted, so that a file that is opened anew is really read.
    pub fn forget_spares(&mut self) {
        self.files.retain(|file| !file.is_spare);
    }

    /// Whether any picture that is wanted is not ready yet.
    pub fn is_reading(&self) -> bool {
        let mut files = self.files.iter().filter(|file| !file.is_spare);
        files.any(|file| file.wanted.iter().any(|source| file.loaded(source).is_none()))
    }

    /// Whether the file has been read, or is being read.
    pub fn has(&self, source: &PictureSource) -> bool {
        self.file(source).is_some()
    }

    fn file(&self, source: &PictureSource) -> Option<&WatchedFile> {
        self.files.iter().find(|file| file.wanted[0].has_data_of(source))
    }

    /// `None` while the file is being read.
    pub fn data(&self, source: &PictureSource) -> Option<Result<&Arc<PictureData>, &FileError>> {
        Some(self.file(source)?.latest.as_ref()?.data.as_ref())
    }

    /// `None` while the file is being read, or while these corrections are being applied.
    pub fn loaded(&self, source: &PictureSource) -> Option<Result<&LoadedPicture, &FileError>> {
        self.file(source)?.loaded(source)
    }

    /// The same, or else the picture under the corrections that it had a moment ago, as while a dimmer is dragged.
    pub fn latest(&self, source: &PictureSource) -> Option<Result<&LoadedPicture, &FileError>> {
        let file = self.file(source)?;
        file.loaded(source).or_else(|| {
            let place = file.wanted.iter().position(|wanted| wanted == source)?;
            Some(file.latest.as_ref()?.pictures.get(place)?.1.as_ref())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dimmer_is_applied_on_another_thread_and_the_last_picture_stands_in_until_then() {
        let folder = tempfile::tempdir().unwrap();
        let mut source = PictureSource::new(folder.path().join("even.pfm"));
        std::fs::write(&source.path, [&b"Pf\n2 2\n-1\n"[..], &1f32.to_le_bytes().repeat(4)].concat()).unwrap();
        let mut cache = PictureCache::new(Arc::new(|| {}));
        let scale =
            |cache: &PictureCache, source: &PictureSource| cache.latest(source).unwrap().unwrap().picture().scale_cd_m2;
        let finish = |cache: &mut PictureCache, source: &PictureSource| {
            while cache.loaded(source).is_none() {
                cache.keep(&[source]);
            }
        };
        finish(&mut cache, &source);
        let full = scale(&cache, &source);
        source.dimmers.all = 0.5;
        cache.keep(&[&source]);
        assert!(cache.is_reading() && scale(&cache, &source) == full);
        finish(&mut cache, &source);
        assert_eq!(scale(&cache, &source), full / 2.0);
    }
}
