//! The study at work, with its one history. Undo restores the whole document; all else derives from it.

mod arrange;
pub mod boxes;
mod edit;
mod graph;
mod joining;
mod pictures;
mod placing;
mod renewing;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
pub use edit::{Edit, SecondSide};
use entoptic_nodes::{Graph, GraphError};
use entoptic_study::graphs::warnings;
use entoptic_study::pictures::{Geometry, PictureSource};
use entoptic_study::{CaseId, Look, NamedGraph, Presentation, Study, paths};
pub use graph::{GraphEdit, GroupEdit, extract, new_graph};
pub use joining::LooseWire;
pub use placing::{move_nodes, place_nodes};

const MAX_UNDO_STEPS: usize = 1000;

#[derive(Clone)]
pub struct Snapshot {
    study: Study,
    study_file: Arc<SavedState<Study>>,
    graph_file: Arc<SavedState<Arc<Graph>>>,
}

/// What would be left of something if the editor closed now.
struct SavedState<T> {
    path: Option<PathBuf>,
    /// As it is in its file, or as it came if it has none. `None` for work that is in no file at all.
    contents: Option<T>,
}

impl Snapshot {
    /// A study as it is in the file `path`, or as it begins.
    pub fn opened(study: Study, path: Option<PathBuf>) -> Self {
        let study = with_nodes_placed(study);
        Self {
            study_file: SavedState { path, contents: Some(study.clone()) }.into(),
            graph_file: SavedState { path: None, contents: Some(shown_graph(&study)) }.into(),
            study,
        }
    }

    /// Work that no file holds, with the files that it was meant for.
    pub fn recovered(study: Study, path: Option<PathBuf>, graph_path: Option<PathBuf>) -> Self {
        Self {
            study: with_nodes_placed(study),
            study_file: SavedState { path, contents: None }.into(),
            graph_file: SavedState { path: graph_path, contents: None }.into(),
        }
    }
}

fn with_nodes_placed(mut study: Study) -> Study {
    for observer in 0..study.observers.len() {
        placing::place_nodes(Arc::make_mut(&mut study.base_graph_mut(observer).graph));
    }
    study
}

fn shown_graph(study: &Study) -> Arc<Graph> {
    study.graph_of(study.shown.observer).graph
}

/// Whether the observers that the two studies show have different graphs, and not just different settings on one.
fn show_different_graphs(before: &Study, after: &Study) -> bool {
    let [old, new] = [before, after].map(|study| &study.observers[study.shown.observer].graph);
    before.shown.observer != after.shown.observer && old != new
}

/// What the last undo step still takes in.
#[derive(Clone, Copy, PartialEq)]
enum Open {
    Nothing,
    /// Every edit, until the pointer's button is let go.
    Gesture,
    MergedEdit,
}

pub struct Document {
    now: Snapshot,
    derived: Derived,
    undo: Vec<Snapshot>,
    redo: Vec<Snapshot>,
    open: Open,
    revision: u64,
    fault: Option<GraphError>,
    /// For each side, what its graph leaves out of the picture.
    warnings: Vec<Vec<String>>,
}

impl Default for Document {
    fn default() -> Self {
        let now = Snapshot::opened(Study { graph: NamedGraph::at_a_glance(), ..Study::default() }, None);
        let derived = Derived::of(&now.study);
        Self {
            now,
            derived,
            undo: Vec::new(),
            redo: Vec::new(),
            open: Open::Nothing,
            revision: 0,
            fault: None,
            warnings: Vec::new(),
        }
    }
}

/// What follows from the study, and is asked for in every frame.
struct Derived {
    presentation: Presentation,
    case_with_stale_meter: Option<CaseId>,
}

impl Derived {
    /// One for each side.
    fn graphs(&self) -> Vec<&Graph> {
        self.presentation.cases.iter().map(|case| &*case.observer.graph.graph).collect()
    }

    fn of(study: &Study) -> Self {
        Self { presentation: study.presentation(), case_with_stale_meter: study.case_with_stale_meter() }
    }
}

impl Document {
    pub fn study(&self) -> &Study {
        &self.now.study
    }

    pub fn presentation(&self) -> &Presentation {
        &self.derived.presentation
    }

    pub fn case_with_stale_meter(&self) -> Option<CaseId> {
        self.derived.case_with_stale_meter
    }

    /// The shown observer's graph, which is the one that is edited.
    pub fn graph(&self) -> &Arc<Graph> {
        &self.derived.presentation.first().observer.graph.graph
    }

    /// Why the graph would not run.
    pub fn fault(&self) -> Option<&GraphError> {
        self.fault.as_ref()
    }

    pub fn warnings(&self) -> &[Vec<String>] {
        &self.warnings
    }

    /// The name of the study's file, or else of the picture that is shown.
    pub fn name(&self) -> String {
        self.path().map_or_else(|| self.derived.presentation.first().picture.name(), paths::file_name)
    }

    pub fn path(&self) -> Option<&Path> {
        self.now.study_file.path.as_deref()
    }

    /// Where the graph was last opened or saved by itself.
    pub fn graph_path(&self) -> Option<&Path> {
        self.now.graph_file.path.as_deref()
    }

    /// Grows with every change but that of the view's shape.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Whether the view may take the window's shape. Once there is a file, a gaze, a past or several cases, their
    /// numbers rest on the shape that it has.
    pub fn follows_window(&self) -> bool {
        let viewpoint = self.study().viewpoint();
        let is_untouched = viewpoint.look.gaze == Look::AHEAD && viewpoint.clock.past.is_empty();
        self.path().is_none() && is_untouched && !self.study().has_several_cases()
    }

    /// A shape that follows the window is no change.
    pub fn is_changed(&self) -> bool {
        let is_same = |kept: &Study| {
            let mut kept = kept.clone();
            if self.follows_window() {
                kept.viewpoint_mut().aspect = self.study().viewpoint().aspect;
            }
            *self.study() == kept
        };
        !self.now.study_file.contents.as_ref().is_some_and(is_same)
    }

    /// Whether opening another graph would lose more than a preset's sliders, which one moves just to look.
    pub fn has_unsaved_graph(&self) -> bool {
        let graph = self.graph();
        let has_it = |kept: &Study| (0..kept.observers.len()).any(|observer| kept.graph_of(observer).graph == *graph);
        let is_in_study_file = self.now.study_file.contents.as_ref().is_some_and(has_it);
        let is_kept = |kept: &Arc<Graph>| kept == graph || self.graph_path().is_none() && kept.has_wiring_of(graph);
        !is_in_study_file && !self.now.graph_file.contents.as_ref().is_some_and(is_kept)
    }

    /// Applies all of an edit or none of it. Gives the ids of the nodes that it added or renamed.
    pub fn apply(&mut self, edit: Edit) -> Result<Vec<String>> {
        let (next, added) = self.edited(edit)?;
        self.advance(next, Open::Gesture);
        Ok(added)
    }

    /// Like [`Document::apply`], but makes one undo step with the merged edits just before it.
    pub fn apply_merged(&mut self, edit: Edit) -> Result<()> {
        let (next, _) = self.edited(edit)?;
        self.advance(next, if self.open == Open::Gesture { Open::Gesture } else { Open::MergedEdit });
        Ok(())
    }

    /// Applies an edit as a part of the last step.
    pub fn amend(&mut self, edit: Edit) -> Result<()> {
        let (next, _) = self.edited(edit)?;
        self.go_to(next);
        Ok(())
    }

    pub fn follow_window(&mut self, aspect: f32) {
        if self.follows_window() {
            self.now.study.viewpoint_mut().aspect = aspect;
            self.derived = Derived::of(&self.now.study);
        }
    }

    /// Carries the marks over to a viewpoint's new first picture, as a part of the last step. Gives the viewpoints for
    /// which that could not be done.
    pub fn keep_marks_in_place(
        &mut self,
        before: &Study,
        geometry_of: impl Fn(&PictureSource) -> Option<Geometry>,
    ) -> Vec<String> {
        let unknown = self.now.study.keep_marks_in_place(before, geometry_of);
        self.derived = Derived::of(&self.now.study);
        unknown
    }

    fn edited(&self, edit: Edit) -> Result<(Snapshot, Vec<String>)> {
        let mut next = self.now.clone();
        let opened_graph_path = match &edit {
            Edit::OpenGraph(_, path) => Some(path.clone()),
            _ => None,
        };
        // Another picture makes another study, which Save must not write over this one's file.
        let is_untitled = self.path().is_none() || matches!(edit, Edit::Begin(_));
        let begins_again = edit.is_opening() && is_untitled;
        let added = edit.apply(&mut next.study)?;
        if let Some(path) = opened_graph_path {
            next.graph_file = SavedState { path, contents: Some(shown_graph(&next.study)) }.into();
        } else if show_different_graphs(self.study(), &next.study) {
            // Save graph must not write another observer's graph over this one's file. Only a preset is known to be safe.
            let shown = next.study.graph_of(next.study.shown.observer);
            let preset = entoptic_graphs::find(&shown.name).map(NamedGraph::from);
            next.graph_file = SavedState { path: None, contents: preset.map(|preset| preset.graph) }.into();
        }
        if begins_again && (self.path().is_some() || !self.is_changed()) {
            next.study_file =
                SavedState { path: None, contents: (!self.is_changed()).then(|| next.study.clone()) }.into();
        }
        Ok((next, added))
    }

    /// Goes on with another study, as one step.
    pub fn replace(&mut self, other: Snapshot) {
        self.open = Open::Nothing;
        self.advance(other, Open::Gesture);
        self.open = Open::Nothing;
    }

    fn advance(&mut self, next: Snapshot, open: Open) {
        let is_same_step = self.open == open;
        let has_same_files =
            Arc::ptr_eq(&next.study_file, &self.now.study_file) && Arc::ptr_eq(&next.graph_file, &self.now.graph_file);
        if has_same_files && next.study == self.now.study {
            return;
        }
        let before = self.go_to(next);
        if !is_same_step {
            self.undo.drain(..self.undo.len().saturating_sub(MAX_UNDO_STEPS - 1));
            self.undo.push(before);
        }
        self.redo.clear();
        self.open = open;
    }

    /// Gives what was there before.
    fn go_to(&mut self, next: Snapshot) -> Snapshot {
        let earlier = std::mem::replace(&mut self.derived, Derived::of(&next.study));
        let before = std::mem::replace(&mut self.now, next);
        // A check lowers the graph, which is too slow for each step of a node that is being moved.
        let [old, new] = [&earlier, &self.derived].map(Derived::graphs);
        if old.len() != new.len() || old.iter().zip(&new).any(|(old, new)| !old.computes_as(new)) {
            self.fault = new[0].check_nodes().err();
            self.warnings = new.into_iter().map(warnings::of_picture).collect();
        }
        self.revision += 1;
        before
    }

    pub fn end_gesture(&mut self) {
        if self.open == Open::Gesture {
            self.open = Open::Nothing;
        }
    }

    pub fn is_merging(&self) -> bool {
        self.open == Open::MergedEdit
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    pub fn undo(&mut self) {
        if let Some(earlier) = self.undo.pop() {
            let later = self.go_to(earlier);
            self.redo.push(later);
        }
        self.open = Open::Nothing;
    }

    pub fn redo(&mut self) {
        if let Some(later) = self.redo.pop() {
            let earlier = self.go_to(later);
            self.undo.push(earlier);
        }
        self.open = Open::Nothing;
    }

    pub fn forget_history(&mut self) {
        self.undo.clear();
        self.redo.clear();
        self.open = Open::Nothing;
    }

    fn snapshots(&mut self) -> impl Iterator<Item = &mut Snapshot> {
        self.undo.iter_mut().chain([&mut self.now]).chain(&mut self.redo)
    }

    /// Undoing past the save keeps the file's name, and counts as a change.
    pub fn mark_saved(&mut self, path: PathBuf) {
        self.keep_study(SavedState { path: Some(path), contents: Some(self.study().clone()) });
        self.open = Open::Nothing;
    }

    fn keep_study(&mut self, kept: SavedState<Study>) {
        let earlier = self.now.study_file.clone();
        let kept = Arc::new(kept);
        for snapshot in self.snapshots().filter(|snapshot| kept.succeeds(&snapshot.study_file, &earlier)) {
            snapshot.study_file = kept.clone();
        }
        self.revision += 1;
    }

    /// The graph takes the file's name. An untitled study in which only the graph had changed has nothing left to lose.
    pub fn mark_graph_saved(&mut self, path: PathBuf) {
        let name = paths::file_name(&path);
        let earlier = self.now.graph_file.clone();
        let kept = Arc::new(SavedState { path: Some(path), contents: Some(self.graph().clone()) });
        for snapshot in self.snapshots().filter(|snapshot| kept.succeeds(&snapshot.graph_file, &earlier)) {
            snapshot.graph_file = kept.clone();
            let observer = snapshot.study.shown.observer;
            snapshot.study.base_graph_mut(observer).name.clone_from(&name);
        }
        self.derived = Derived::of(&self.now.study);
        if let Some(mut begun) = self.now.study_file.contents.clone().filter(|_| self.path().is_none()) {
            begun.set_shown_graph(self.derived.presentation.first().observer.graph.clone());
            self.keep_study(SavedState { path: None, contents: Some(begun) });
        }
        self.revision += 1;
    }
}

impl<T> SavedState<T> {
    /// Whether this, saved in the place of `replaced`, outdates `other` too.
    fn succeeds(&self, other: &Arc<Self>, replaced: &Arc<Self>) -> bool {
        Arc::ptr_eq(other, replaced) || self.path.is_some() && other.path == self.path
    }
}
