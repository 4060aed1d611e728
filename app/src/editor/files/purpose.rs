//! What a path is asked for, and the name that its file gets.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, bail};
use entoptic_report::page;
use entoptic_study::pictures::Corrections;
use entoptic_study::{CaseId, file, graphs, paths};

use crate::editor::document::Document;
use crate::editor::jobs::Question;
use crate::merging::MergeRequest;

#[derive(Clone)]
pub enum Purpose {
    Open,
    AddPictures,
    SaveStudy(Option<Next>),
    SaveGraph(Option<Next>),
    Export,
    /// An export with each of these `NODE.PARAMETER`s set to a word that makes it lighter.
    ExportLighter(Vec<(String, &'static str)>),
    /// The file of the group in this place.
    SaveGroup(usize),
    Report,
    Logo,
    SaveNumbers,
    SavePicture,
    SavePanorama,
    SaveValues,
    /// The frames of a bracket.
    Frames,
    /// Where a bracket is merged to.
    Merge(Arc<MergeRequest>),
    Compare,
    /// Where a case's picture has gone.
    Locate(CaseId),
    /// The depth of a case's picture.
    Depth(CaseId),
    /// A picture whose light is added to a case's.
    LightGroup(CaseId),
    /// The file of this `NODE.PARAMETER`.
    NodePicture(String),
}

/// What waits for unsaved work to be settled.
#[derive(Clone)]
pub enum Next {
    Quit,
    OpenStudy(PathBuf, Corrections),
    OpenGraph(PathBuf),
    NewGraph,
}

impl Purpose {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open a picture, a study or a graph",
            Self::AddPictures => "Add a picture to the study",
            Self::SaveStudy(_) => "Save the study",
            Self::SaveGraph(_) => "Save the graph",
            Self::Export | Self::ExportLighter(_) => "Export for VR",
            Self::SaveGroup(_) => "Save the group",
            Self::Report => "Save the report",
            Self::Logo => "Choose a logo",
            Self::SaveNumbers => "Save the numbers",
            Self::LightGroup(_) => "Add a picture of the same view",
            Self::SavePicture => "Save the picture",
            Self::SavePanorama => "Save the panorama",
            Self::SaveValues => "Save the values as EXR",
            Self::Frames => "Choose a bracket's frames, such as IMG_*.JPG",
            Self::Merge(_) => "Save the merged bracket",
            Self::Compare => "Compare with a picture or a graph",
            Self::Locate(_) => "Locate the picture",
            Self::Depth(_) => "Choose the picture's depth",
            Self::NodePicture(_) => "Choose a picture",
        }
    }

    /// The endings that a written file may have, with the usual one first. A file that is read has none.
    fn endings(&self) -> &'static [&'static str] {
        match self {
            Self::SaveStudy(_) => &[file::ENDING],
            Self::SaveGraph(_) | Self::SaveGroup(_) | Self::Export | Self::ExportLighter(_) => &[graphs::ENDING],
            Self::Report => &[page::ENDING],
            Self::SaveNumbers => &["csv"],
            Self::SavePicture => &["png"],
            Self::SavePanorama => &["jpg", "jpeg", "png"],
            Self::SaveValues => &["exr", "hdr"],
            Self::Merge(request) if request.is_for_evalglare => &["hdr"],
            Self::Merge(_) => &["hdr", "exr"],
            _ => &[],
        }
    }

    pub fn writes(&self) -> bool {
        !self.endings().is_empty()
    }

    /// The path with its ending.
    pub fn completed(&self, path: &Path) -> Result<PathBuf> {
        let has_one_of = |endings: &[&str]| paths::has_any_ending(path, endings);
        let Some(usual) = self.endings().first().filter(|_| !has_one_of(self.endings())) else {
            return Ok(path.to_owned());
        };
        if path.file_name().is_none() || path.to_string_lossy().ends_with(std::path::is_separator) {
            bail!("{}: that is a folder; add a name for the file", path.display());
        }
        if has_one_of(&paths::KNOWN_ENDINGS) {
            let other_way = match self {
                Self::SaveStudy(_) if has_one_of(&[graphs::ENDING]) => ". File → Save graph saves the graph alone",
                Self::SavePicture if has_one_of(Self::SaveValues.endings()) => ". File → Save values writes HDR files",
                _ => "",
            };
            bail!("{}: this file's name has to end in .{usual}{other_way}", path.display());
        }
        Ok(path.with_added_extension(usual))
    }

    /// What a system dialog is opened with.
    pub fn question(&self, document: &Document) -> Question {
        let case = document.presentation().first();
        let picture = Some(case.picture.path.as_path()).filter(|path| !paths::is_no_file(path));
        let is_of_graph = matches!(self, Self::SaveGraph(_) | Self::Export | Self::ExportLighter(_));
        let neighbour = document.graph_path().filter(|_| is_of_graph).or(document.path()).or(picture);
        let (name, neighbour) = match self {
            Self::Merge(request) => (paths::file_name(&request.frames[0]), Some(request.frames[0].as_path())),
            _ if is_of_graph => (case.observer.graph.name.clone(), neighbour),
            _ => (document.name().replace("sample:", ""), neighbour),
        };
        let stem = Path::new(&name).file_stem().unwrap_or_default().display();
        // None of these may be the name of the picture itself.
        let detail = match self {
            Self::Export | Self::ExportLighter(_) => ".exported",
            Self::SavePicture => " as seen",
            Self::SavePanorama => " panorama",
            Self::SaveValues => " values",
            Self::Merge(_) => " merged",
            _ => "",
        };
        Question {
            title: self.title(),
            folder: neighbour.map(paths::folder_of),
            new_name: self.endings().first().map(|ending| format!("{stem}{detail}.{ending}")),
            endings: self.endings(),
            takes_several: matches!(self, Self::Frames),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_ending_is_added_and_never_takes_the_place_of_a_part_of_the_name() {
        let completed = |name: &str| Purpose::SaveStudy(None).completed(name.as_ref()).ok();
        assert_eq!(completed("mine"), Some("mine.entoptic".into()));
        assert_eq!(completed("design 1.5"), Some("design 1.5.entoptic".into()));
        assert_eq!(completed("MINE.ENTOPTIC"), Some("MINE.ENTOPTIC".into()));
        assert_eq!([completed("room.hdr"), completed("mine.ron"), completed("folder/")], [None, None, None]);
    }
}
