//! `entoptic renew`, with which the add-on for Blender updates a study that it has written before.

use std::path::PathBuf;

use anyhow::Result;
use entoptic_pictures::FileError;
use entoptic_study::pictures::PictureSource;
use entoptic_study::{NamedGraph, file, paths};

#[derive(clap::Args)]
pub struct Renew {
    study: PathBuf,
    /// A study of just what has been rendered now
    #[arg(long)]
    rendered: PathBuf,
    /// A picture that was rendered before, and not now
    #[arg(long)]
    outdated: Vec<PathBuf>,
}

impl Renew {
    /// Gives a line for each thing that the user has to know.
    pub fn run(self) -> Result<String> {
        let before = file::open_with(&self.study, NamedGraph::at_a_glance())?.study;
        let rendered = file::open(&self.rendered)?.study;
        let outdated: Vec<_> = self.outdated.iter().map(|path| PictureSource::new(paths::absolute(path))).collect();
        let mut study = before.clone();
        let notes = study.renew(&outdated, &rendered).map_err(|cause| FileError::new(&self.study, cause))?;
        // Saving would cost a file that was typed by hand its comments.
        if study != before {
            file::save(&study, &self.study)?;
        }
        Ok(notes.into_iter().map(|note| note + "\n").collect())
    }
}
