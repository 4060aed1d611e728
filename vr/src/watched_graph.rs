//! A graph that is read again, on another thread, whenever its file changes.

use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use anyhow::Result;
use entoptic_pictures::{FileError, graph_file};
use entoptic_runtime::Graph;

const POLL: Duration = Duration::from_millis(150);

pub type Changes = mpsc::Receiver<Result<Graph, FileError>>;

/// The graph as it is now, and its later versions.
pub fn open(name: &Path) -> Result<(Graph, Changes)> {
    let (sender, changes) = mpsc::channel();
    if let Some(preset) = name.to_str().and_then(entoptic_graphs::find) {
        return Ok((Graph::from_ron(preset.ron)?, changes));
    }
    let path = name.to_owned();
    let stamp = |path: &Path| std::fs::metadata(path).ok().map(|file| (file.modified().ok(), file.len()));
    let mut read_at = stamp(&path);
    let graph = graph_file::open(&path)?;
    std::thread::spawn(move || {
        loop {
            std::thread::sleep(POLL);
            let now = stamp(&path);
            if std::mem::replace(&mut read_at, now) != now && sender.send(graph_file::open(&path)).is_err() {
                return;
            }
        }
    });
    Ok((graph, changes))
}
