//! The commands, each declared once for its menu item, its key and the list of keys.

use egui::{Event, Key, KeyboardShortcut, Modifiers};
use entoptic_nodes::Graph;
use entoptic_study::{Axis, Firm, Observer, ReportSettings};

use super::action::{Action, Actions, Show};
use super::context::Context;
use super::dialogs::Dialog;
use super::document::{Edit, GraphEdit, GroupEdit, SecondSide, extract};
use super::files::{FileAction, Purpose};
use super::panels::Tab;
use super::playback::TimeAction;
use super::selection::Select;
use super::{cases, manual};

#[derive(Clone, Copy, PartialEq)]
pub enum Command {
    Open,
    TypePath,
    AddPictures,
    Merge,
    Save,
    SaveAs,
    SaveGraph,
    SaveGraphAs,
    Report,
    CopyNumbers,
    SaveNumbers,
    NewGraph,
    SavePicture,
    SavePanorama,
    SaveValues,
    Export,
    Headset,
    Quit,
    Undo,
    Redo,
    Add,
    Cut,
    Copy,
    Paste,
    Duplicate,
    Delete,
    Rename,
    Bypass,
    Group,
    Ungroup,
    Fold,
    ArrangeGraph,
    SaveGroup,
    BrowseGroups,
    Snapshot,
    SelectAll,
    HideGraph,
    Manual,
    FrameAll,
    ShowOutput,
    Play,
    Shortcuts,
    Arrange,
    NextOption,
    PreviousOption,
    NextViewpoint,
    NextObserver,
    AllCases,
}

pub struct Entry {
    pub command: Command,
    pub label: &'static str,
    pub shortcut: KeyboardShortcut,
}

const fn entry(command: Command, label: &'static str, modifiers: Modifiers, key: Key) -> Entry {
    Entry { command, label, shortcut: KeyboardShortcut::new(modifiers, key) }
}

const PLAIN: Modifiers = Modifiers::NONE;
const CONTROL: Modifiers = Modifiers::COMMAND;
const CONTROL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

const FILE: &[Entry] = &[
    entry(Command::Open, "Open…", CONTROL, Key::O),
    entry(Command::TypePath, "Open by typing a path…", CONTROL, Key::L),
    entry(Command::AddPictures, "Add an option or a viewpoint…", CONTROL, Key::I),
    entry(Command::Merge, "Merge a bracket…", CONTROL, Key::B),
    entry(Command::Save, "Save study", CONTROL, Key::S),
    entry(Command::SaveAs, "Save study as…", CONTROL_SHIFT, Key::S),
    entry(Command::Report, "Report…", CONTROL, Key::T),
    entry(Command::SaveNumbers, "Save the numbers as CSV…", CONTROL_SHIFT, Key::T),
    entry(Command::SavePicture, "Save picture…", CONTROL, Key::P),
    entry(Command::SavePanorama, "Save panorama…", CONTROL, Key::U),
    entry(Command::SaveValues, "Save values as EXR…", CONTROL_SHIFT, Key::P),
    entry(Command::NewGraph, "New graph", CONTROL, Key::N),
    entry(Command::SaveGraph, "Save graph", CONTROL, Key::G),
    entry(Command::SaveGraphAs, "Save graph as…", CONTROL_SHIFT, Key::G),
    entry(Command::Export, "Export for VR…", CONTROL, Key::E),
    entry(Command::Headset, "Open in headset", CONTROL, Key::R),
    entry(Command::Quit, "Quit", CONTROL, Key::Q),
];
const EDIT: &[Entry] = &[
    entry(Command::Undo, "Undo", CONTROL, Key::Z),
    entry(Command::Redo, "Redo", CONTROL_SHIFT, Key::Z),
    entry(Command::Cut, "Cut", CONTROL, Key::X),
    entry(Command::Copy, "Copy", CONTROL, Key::C),
    entry(Command::Paste, "Paste", CONTROL, Key::V),
    entry(Command::CopyNumbers, "Copy the numbers", CONTROL, Key::K),
    entry(Command::SelectAll, "Select all", CONTROL, Key::A),
];
const GRAPH: &[Entry] = &[
    entry(Command::Add, "Add a node…", Modifiers::SHIFT, Key::A),
    entry(Command::Duplicate, "Duplicate", CONTROL, Key::D),
    entry(Command::Delete, "Delete", PLAIN, Key::Delete),
    entry(Command::Rename, "Rename…", PLAIN, Key::F2),
    entry(Command::Bypass, "Bypass", PLAIN, Key::M),
    entry(Command::Group, "Group", PLAIN, Key::G),
    entry(Command::Ungroup, "Ungroup", Modifiers::SHIFT, Key::G),
    entry(Command::Fold, "Fold or unfold", PLAIN, Key::U),
    entry(Command::ArrangeGraph, "Arrange", PLAIN, Key::L),
    entry(Command::SaveGroup, "Save to my groups", PLAIN, Key::K),
    entry(Command::BrowseGroups, "Open the folder of my groups", Modifiers::SHIFT, Key::K),
];
const VIEW: &[Entry] = &[
    entry(Command::FrameAll, "Frame all", PLAIN, Key::F),
    entry(Command::ShowOutput, "Show the output", PLAIN, Key::O),
    entry(Command::Snapshot, "Keep a snapshot to compare with", PLAIN, Key::S),
    entry(Command::HideGraph, "Hide or show the graph", PLAIN, Key::H),
    entry(Command::Play, "Play or pause", PLAIN, Key::Space),
];
const CASES: &[Entry] = &[
    entry(Command::NextOption, "Next option", PLAIN, Key::N),
    entry(Command::PreviousOption, "Previous option", Modifiers::SHIFT, Key::N),
    entry(Command::NextViewpoint, "Next viewpoint", PLAIN, Key::V),
    entry(Command::NextObserver, "Next observer", PLAIN, Key::B),
    entry(Command::AllCases, "Hide or show all cases", PLAIN, Key::C),
    entry(Command::Arrange, "Arrange the study…", CONTROL_SHIFT, Key::I),
];
const HELP: &[Entry] = &[
    entry(Command::Manual, "Manual", Modifiers::SHIFT, Key::F1),
    entry(Command::Shortcuts, "Keys and mouse…", PLAIN, Key::F1),
];
/// Keys that no menu lists.
const ALIASES: &[Entry] =
    &[entry(Command::Redo, "", CONTROL, Key::Y), entry(Command::Delete, "", PLAIN, Key::Backspace)];

/// This menu is there only in a study of several cases.
pub const CASES_MENU: &str = "Cases";
pub const MENUS: [(&str, &[Entry]); 6] =
    [("File", FILE), ("Edit", EDIT), ("Graph", GRAPH), ("View", VIEW), (CASES_MENU, CASES), ("Help", HELP)];

pub fn entries() -> impl Iterator<Item = &'static Entry> {
    MENUS.into_iter().flat_map(|(_, entries)| entries)
}

pub fn read_keys(window: &egui::Context, context: &Context<'_>, actions: &mut Actions) {
    if window.input(|input| input.pointer.any_down()) {
        return;
    }
    if window.text_edit_focused() {
        // Leaving the field makes it hand over what was typed.
        if run_pressed(FILE.iter(), window, context, actions) {
            window.memory_mut(|memory| memory.stop_text_input());
        }
        return;
    }
    // The window turns the clipboard's keys into events of their own.
    for event in window.input(|input| input.events.clone()) {
        match event {
            Event::Copy => Command::Copy.run(context, actions),
            Event::Cut => Command::Cut.run(context, actions),
            Event::Paste(text) => match Graph::from_ron(&text) {
                Ok(part) => actions.push(Action::Paste(part.into())),
                Err(_) => actions.complain("The clipboard holds no nodes."),
            },
            _ => {}
        }
    }
    run_pressed(entries().chain(ALIASES), window, context, actions);
}

/// Says whether any was pressed.
fn run_pressed<'a>(
    entries: impl Iterator<Item = &'a Entry>,
    window: &egui::Context,
    context: &Context<'_>,
    actions: &mut Actions,
) -> bool {
    // A key without Shift would also take the same key with it.
    let mut entries: Vec<&Entry> = entries.collect();
    entries.sort_by_key(|entry| !entry.shortcut.modifiers.shift);
    entries.retain(|entry| window.input_mut(|input| input.consume_shortcut(&entry.shortcut)));
    entries.iter().for_each(|entry| entry.command.run(context, actions));
    !entries.is_empty()
}

impl Command {
    pub fn label(self) -> &'static str {
        entries().find(|entry| entry.command == self).map_or("", |entry| entry.label)
    }

    pub fn can_run(self, context: &Context<'_>) -> bool {
        let selected = context.selection.nodes.len();
        match self {
            Self::Undo => context.document.can_undo(),
            Self::Redo => context.document.can_redo(),
            Self::Cut | Self::Copy | Self::Duplicate | Self::Delete | Self::Bypass => selected > 0,
            Self::Rename => selected == 1,
            Self::Group => selected > 1,
            Self::Ungroup => !context.selection.groups(context.graph).is_empty(),
            Self::Fold => !context.graph.groups().is_empty(),
            Self::SaveGroup => context.selection.groups(context.graph).len() == 1,
            Self::NextOption | Self::PreviousOption => context.study.neighbour(Axis::Option, 1).is_some(),
            Self::NextViewpoint => context.study.count(Axis::Viewpoint) > 1,
            Self::NextObserver => context.study.count(Axis::Observer) > 1,
            Self::AllCases | Self::Arrange => context.study.has_several_cases(),
            _ => true,
        }
    }

    pub fn run(self, context: &Context<'_>, actions: &mut Actions) {
        if !self.can_run(context) {
            return;
        }
        let graph = context.graph;
        let selected = &context.selection.nodes;
        match self {
            Self::Open => actions.push(FileAction::Ask(Purpose::Open)),
            Self::TypePath => actions.push(Dialog::path(Purpose::Open)),
            Self::Merge => actions.push(FileAction::Ask(Purpose::Frames)),
            Self::AddPictures => actions.push(FileAction::Ask(Purpose::AddPictures)),
            Self::Save => actions.push(FileAction::Save(Purpose::SaveStudy(None))),
            Self::SaveAs => actions.push(FileAction::Ask(Purpose::SaveStudy(None))),
            Self::SaveGraph => actions.push(FileAction::Save(Purpose::SaveGraph(None))),
            Self::SaveGraphAs => actions.push(FileAction::Ask(Purpose::SaveGraph(None))),
            Self::Report => report(context, actions),
            Self::CopyNumbers => actions.push(FileAction::CopyNumbers),
            Self::SaveNumbers => actions.push(FileAction::Ask(Purpose::SaveNumbers)),
            Self::NewGraph => actions.push(FileAction::NewGraph),
            Self::SavePicture => actions.push(FileAction::Ask(Purpose::SavePicture)),
            Self::SavePanorama => actions.push(FileAction::Ask(Purpose::SavePanorama)),
            Self::SaveValues => actions.push(FileAction::Ask(Purpose::SaveValues)),
            Self::Export => actions.push(Dialog::export(graph)),
            Self::Headset => actions.push(Action::OpenInHeadset),
            Self::Quit => actions.push(FileAction::Quit),
            Self::Undo => actions.push(Action::Undo),
            Self::Redo => actions.push(Action::Redo),
            Self::Add => actions.push(Show::AddMenu),
            Self::Cut => [Self::Copy, Self::Delete].into_iter().for_each(|part| part.run(context, actions)),
            Self::Copy => actions.push(Action::Copy(extract(graph, selected).to_ron())),
            Self::Paste => actions.push(Action::RequestPaste),
            Self::Duplicate => actions.push(Action::Paste(extract(graph, selected).into())),
            Self::Delete => actions.push(GraphEdit::Remove(selected.clone())),
            Self::Rename => actions.push(Dialog::rename(&selected[0])),
            Self::Bypass => actions.push(bypass(context)),
            Self::Group => {
                actions.push(GraphEdit::Group(selected.clone()));
                actions.push(Show::Tab(Tab::Node));
            }
            Self::Ungroup => actions.push(GraphEdit::Ungroup(selected.clone())),
            Self::Fold => fold(context, actions),
            Self::ArrangeGraph => {
                actions.push(GraphEdit::Arrange);
                actions.push(Show::WholeGraph);
            }
            Self::SaveGroup => actions.push(FileAction::SaveGroup(context.selection.groups(graph)[0])),
            Self::BrowseGroups => actions.push(FileAction::BrowseGroups),
            Self::Snapshot => {
                let as_it_is = Observer {
                    name: "Snapshot".to_owned(),
                    ..Observer::with_graph(context.case.observer.graph.clone())
                };
                actions.push(Edit::CompareWith(SecondSide::Observer(as_it_is)));
            }
            Self::HideGraph => actions.push(Show::GraphOrNot),
            Self::Manual => match manual::first_page() {
                Ok(page) => actions.push(Action::Browse(page)),
                Err(error) => actions.complain(error),
            },
            Self::SelectAll => actions.push(Select::Nodes(graph.nodes().keys().cloned().collect())),
            Self::FrameAll => {
                actions.push(Show::WholeGraph);
                actions.push(Show::WholePicture);
            }
            Self::ShowOutput => actions.push(Select::Inspect(None)),
            Self::Play => actions.push(TimeAction::PlayOrPause),
            Self::Shortcuts => actions.push(Dialog::Shortcuts),
            Self::Arrange => actions.push(Dialog::arrange(context.study)),
            Self::NextOption => cases::step(Axis::Option, 1, context, actions),
            Self::PreviousOption => cases::step(Axis::Option, -1, context, actions),
            Self::NextViewpoint => cases::step(Axis::Viewpoint, 1, context, actions),
            Self::NextObserver => cases::step(Axis::Observer, 1, context, actions),
            Self::AllCases => actions.push(Show::CasesOrNot),
        }
    }
}

/// A group that is selected whole is bypassed as one. Nodes are bypassed unless all of them are already.
fn bypass(context: &Context<'_>) -> GraphEdit {
    let Context { graph, selection, .. } = context;
    if let Some(group) = selection.whole_group(graph) {
        return GraphEdit::InGroup(group, GroupEdit::Bypass(!graph.groups()[group].is_bypassed));
    }
    let bypasses = selection.nodes.iter().any(|id| !graph.nodes()[id].bypassed);
    GraphEdit::Set(selection.nodes.iter().map(|id| (format!("{id}.bypassed"), bypasses.into())).collect())
}

/// A study that names no firm gets that of the last report.
fn report(context: &Context<'_>, actions: &mut Actions) {
    let settings = &context.study.report;
    if settings.firm == Firm::default() && *context.firm != settings.firm {
        actions.push(Edit::Report(ReportSettings { firm: context.firm.clone(), ..settings.clone() }));
    }
    actions.push(Dialog::Report);
}

/// The selected nodes' groups, or else all. They open if any of them is folded.
fn fold(context: &Context<'_>, actions: &mut Actions) {
    let all = context.graph.groups();
    let selected = context.selection.groups(context.graph);
    let groups = if selected.is_empty() { (0..all.len()).collect() } else { selected };
    let folds = groups.iter().all(|&group| !all[group].is_folded);
    let opened =
        groups.iter().filter(|_| !folds && groups.len() < all.len()).flat_map(|&group| all[group].nodes.clone());
    let framed = opened.collect();
    actions.push(GraphEdit::Fold(groups, folds));
    actions.push(Show::Nodes(framed));
}
