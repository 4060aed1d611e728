//! Follows a study's file in which another program has changed the pictures.

use anyhow::{Result, anyhow};
use entoptic_study::pictures::PictureSource;
use entoptic_study::{Study, file};

use super::{Document, SavedState, Snapshot, with_nodes_placed};

impl Document {
    /// Makes the same change of pictures to the study at work, as one step, and gives what the user has to know.
    /// It gives `None`, and does nothing, if more than the pictures has changed.
    pub fn renew(&mut self, in_file: Study) -> Result<Option<Vec<String>>> {
        let in_file = with_nodes_placed(in_file);
        let Some(mut saved) = self.now.study_file.contents.clone() else { return Ok(None) };
        let earlier: Vec<PictureSource> = saved.pictures().cloned().collect();
        // As text, since a study in memory may hold more than its file does.
        if saved.renew(&earlier, &in_file).is_err() || file::to_text(&saved, None) != file::to_text(&in_file, None) {
            return Ok(None);
        }
        let mut study = self.study().clone();
        let notes = study.renew(&earlier, &in_file).map_err(|cause| anyhow!("the new renders do not fit: {cause}"))?;
        self.replace(Snapshot { study, ..self.now.clone() });
        self.keep_study(SavedState { path: self.now.study_file.path.clone(), contents: Some(saved) });
        Ok(Some(notes))
    }
}
