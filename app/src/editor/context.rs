//! What a panel may read.

use std::path::PathBuf;

use entoptic_nodes::Graph;
use entoptic_study::{Case, Firm, Presentation, Study, Viewpoint};

use super::all_cases::AllCases;
use super::apply::Model;
use super::document::Document;
use super::group_folder::GroupFolder;
use super::pictures::Pictures;
use super::preview::Preview;
use super::selection::Selection;
use super::status::Message;

pub struct Context<'a> {
    pub document: &'a Document,
    pub study: &'a Study,
    pub presentation: &'a Presentation,
    /// The case on the first side, which is the one that is edited.
    pub case: &'a Case,
    pub viewpoint: &'a Viewpoint,
    pub graph: &'a Graph,
    pub selection: &'a Selection,
    pub pictures: &'a Pictures,
    pub preview: &'a Preview,
    pub all_cases: &'a AllCases,
    pub recent: &'a [PathBuf],
    /// That of the last report.
    pub firm: &'a Firm,
    pub group_folder: Option<GroupFolder>,
    pub message: Option<&'a Message>,
    pub is_playing: bool,
    pub speed: f64,
    /// How far a file that is being written has come, in words.
    pub progress: Option<String>,
}

impl<'a> Context<'a> {
    pub fn of(model: &'a Model) -> Self {
        Self {
            document: &model.document,
            study: model.document.study(),
            presentation: model.document.presentation(),
            case: model.document.presentation().first(),
            viewpoint: model.document.study().viewpoint(),
            graph: model.document.graph(),
            selection: &model.selection,
            pictures: &model.pictures,
            preview: &model.preview,
            all_cases: &model.all_cases,
            recent: model.storage.recent(),
            firm: model.storage.firm(),
            group_folder: model.storage.group_folder(),
            message: model.message.as_ref(),
            is_playing: model.playback.is_playing(),
            speed: model.playback.speed(),
            progress: model.jobs.progress(),
        }
    }

    /// Why the picture is not what the study asks for.
    pub fn fault(&self) -> Option<String> {
        self.document.fault().map(ToString::to_string).or(self.preview.error().map(str::to_owned))
    }
}
