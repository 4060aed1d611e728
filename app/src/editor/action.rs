//! Everything that a panel, a key or another thread may ask for.

use std::collections::VecDeque;
use std::path::PathBuf;

use entoptic_nodes::Graph;

use super::dialogs::{Answer, Dialog};
use super::document::{Edit, GraphEdit};
use super::files::FileAction;
use super::panels::Tab;
use super::pictures::PendingPicture;
use super::playback::TimeAction;
use super::selection::Select;
use super::status::Message;

pub enum Action {
    Edit(Edit),
    /// One of many small edits that no button holds together, as from the wheel. A run of them is one undo step.
    MergedEdit(Edit),
    /// An edit that follows from the last one, and is undone with it.
    Amend(Edit),
    Undo,
    Redo,
    /// The viewer has this width over height for a view into a panorama.
    Aspect(f32),
    Time(TimeAction),
    /// This many seconds of Play have passed.
    Tick(f64),
    Select(Select),
    Picture(PendingPicture),
    File(FileAction),
    /// Puts a file on the recent list.
    Remember(PathBuf),
    Show(Show),
    Ask(Dialog),
    /// A dialog that background work opens. It waits until no other one is open.
    Tell(Dialog),
    Answer(Answer),
    Say(Message),
    /// Takes the message away.
    Dismiss,
    /// Hands a file to the program that the system has for it.
    Browse(PathBuf),
    Copy(String),
    RequestPaste,
    /// Adds these nodes where they can be seen.
    Paste(Box<Graph>),
    OpenInHeadset,
    /// Ends the program, once every picture is written.
    Close,
    StayOpen,
}

/// What one panel asks of another.
pub enum Show {
    Tab(Tab),
    /// The Picture tab, for the picture of this side.
    PictureOf(usize),
    WholeGraph,
    Nodes(Vec<String>),
    /// The selected nodes, beside what is shown already.
    Selected,
    GraphOrNot,
    /// The table of all cases, which takes the place of the graph.
    CasesOrNot,
    /// That table, and a word on how new pictures have been sorted.
    NewJob,
    /// The Regions tab, unless a picture is being calibrated by them.
    Regions,
    WholePicture,
    AddMenu,
}

/// A queue of actions, in the order in which they are applied.
#[derive(Default)]
pub struct Actions(VecDeque<Action>);

impl Actions {
    pub fn push(&mut self, action: impl Into<Action>) {
        self.0.push_back(action.into());
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.push(Action::Say(Message::News(text.into())));
    }

    pub fn complain(&mut self, error: impl std::fmt::Display) {
        self.push(Action::Say(Message::error(error)));
    }

    pub fn take_next(&mut self) -> Option<Action> {
        self.0.pop_front()
    }

    /// What follows from an action comes before those that wait.
    pub fn put_first(&mut self, mut first: Self) {
        first.0.append(&mut self.0);
        *self = first;
    }
}

macro_rules! action_from {
    ($($variant:ident($part:ty)),*) => {$(
        impl From<$part> for Action {
            fn from(part: $part) -> Self {
                Self::$variant(part.into())
            }
        }
    )*};
}

action_from!(
    Edit(Edit),
    Edit(GraphEdit),
    Time(TimeAction),
    Select(Select),
    Picture(PendingPicture),
    File(FileAction),
    Show(Show),
    Ask(Dialog),
    Answer(Answer)
);
