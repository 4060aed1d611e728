//! The questions that block the window. Escape dismisses each.

use std::path::PathBuf;

use egui::{Key, Ui};
use entoptic_nodes::plan::{Frustum, Scene};
use entoptic_nodes::{Graph, GraphError};
use entoptic_pictures::ReadOptions;
use entoptic_runtime::schedule::{Cost, Options, PixelBytes, Schedule};

use super::document::Edit;
use super::files::{Next, Purpose};
use super::storage::Work;
use super::{Editor, menu, style};
use crate::view::View;

const HEADSET_SIZE: [u32; 2] = [1440, 1600];

pub enum Dialog {
    /// `replaces` is the file that the user has been warned of.
    Path {
        purpose: Purpose,
        typed: String,
        problem: Option<String>,
        replaces: Option<PathBuf>,
    },
    Unsaved(Next),
    Recover(Work),
    Export(Result<Cost, GraphError>),
    Rename {
        id: String,
        typed: String,
        problem: Option<String>,
    },
    Notice(&'static str, String),
    Shortcuts,
}

impl Dialog {
    pub fn path(purpose: Purpose) -> Self {
        Self::Path { purpose, typed: String::new(), problem: None, replaces: None }
    }

    /// Checks the graph, and works out what a headset's frame would cost.
    pub fn export(graph: &Graph) -> Self {
        let projection = View::HEADSET.projection(HEADSET_SIZE).unwrap_or(entoptic_nodes::Projection::PANORAMA);
        let eye = Frustum { size: HEADSET_SIZE.into(), projections: [projection; 2] };
        let schedule = graph.check().and_then(|()| {
            Schedule::presenting(graph, Scene { eyes: 2, source: eye, view: eye }, false, Options::default())
        });
        Self::Export(schedule.map(|schedule| schedule.cost(PixelBytes { source: 16, target: 4 })))
    }

    fn title(&self) -> &'static str {
        match self {
            Self::Path { purpose, .. } => purpose.title(),
            Self::Unsaved(_) => "Save your changes?",
            Self::Recover(_) => "Unsaved work was found",
            Self::Export(_) => "Ready for VR?",
            Self::Rename { .. } => "Rename the node",
            Self::Notice(title, _) => title,
            Self::Shortcuts => "Keys and mouse",
        }
    }
}

/// A row of buttons, and the one that was clicked.
fn buttons(ui: &mut Ui, labels: &[&'static str]) -> Option<&'static str> {
    ui.add_space(8.0);
    ui.horizontal(|ui| {
        labels.iter().fold(None, |clicked, &label| ui.button(label).clicked().then_some(label).or(clicked))
    })
    .inner
}

/// A line to type in, with OK and Cancel.
fn typed_answer(ui: &mut Ui, label: &str, typed: &mut String, problem: Option<&String>) -> Option<&'static str> {
    let label = ui.label(label);
    let field = ui.add(egui::TextEdit::singleline(typed).desired_width(f32::INFINITY)).labelled_by(label.id);
    let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    if ui.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
    }
    if let Some(problem) = problem {
        ui.colored_label(style::ERROR, problem);
    }
    buttons(ui, &["OK", "Cancel"]).or(is_entered.then_some("OK"))
}

impl Editor {
    pub(super) fn show_dialog(&mut self) {
        let Some(mut dialog) = self.dialog.take() else { return };
        let modal = egui::Modal::new("dialog".into()).show(&self.context.clone(), |ui| {
            ui.set_width(440.0);
            ui.heading(dialog.title());
            ui.add_space(6.0);
            self.dialog_contents(ui, &mut dialog)
        });
        let stays = match modal.inner {
            Some("Cancel" | "Close" | "Later") => false,
            Some(answer) => self.answer(&mut dialog, answer),
            None => !modal.should_close(),
        };
        if stays {
            self.dialog.get_or_insert(dialog);
        } else {
            self.context.request_repaint();
        }
    }

    fn dialog_contents(&self, ui: &mut Ui, dialog: &mut Dialog) -> Option<&'static str> {
        match dialog {
            Dialog::Path { typed, problem, .. } => typed_answer(ui, "Path", typed, problem.as_ref()),
            Dialog::Rename { typed, problem, .. } => typed_answer(ui, "New name", typed, problem.as_ref()),
            Dialog::Unsaved(_) => {
                ui.label(format!("The graph “{}” has changes that are not saved.", self.document.name()));
                buttons(ui, &["Save", "Discard", "Cancel"])
            }
            Dialog::Recover(work) => {
                ui.label(format!("Entoptic ended while the graph “{}” had changes that were not saved.", work.name));
                buttons(ui, &["Restore", "Discard", "Later"])
            }
            Dialog::Export(Ok(cost)) => {
                let [width, height] = HEADSET_SIZE;
                ui.label(format!("The graph would run. For two eyes of {width}×{height}, each frame costs:"));
                ui.strong(format!(
                    "{} dispatches, {} MB read and written, {} MB of memory",
                    cost.dispatches,
                    cost.bytes_moved / 1_000_000,
                    cost.memory_bytes / 1_000_000
                ));
                ui.weak("The preset “vr” is the eye within a headset's budget: 32 dispatches and 600 MB.");
                buttons(ui, &["Export…", "Cancel"])
            }
            Dialog::Export(Err(error)) => {
                ui.colored_label(style::ERROR, format!("Not yet: {error}"));
                buttons(ui, &["Close"])
            }
            Dialog::Notice(_, text) => {
                ui.label(text.as_str());
                buttons(ui, &["Close"])
            }
            Dialog::Shortcuts => {
                menu::list_shortcuts(ui);
                buttons(ui, &["Close"])
            }
        }
    }

    /// Says whether the dialog stays open.
    fn answer(&mut self, dialog: &mut Dialog, answer: &str) -> bool {
        match (dialog, answer) {
            (Dialog::Path { purpose, typed, problem, replaces }, _) => {
                let path = typed_path(typed, purpose.ending());
                *problem = if typed.trim().is_empty() {
                    Some("Type the path of a file.".to_owned())
                } else if purpose.ending().is_some()
                    && path.exists()
                    && replaces.replace(path.clone()) != Some(path.clone())
                {
                    Some("That file exists. Choose OK again to replace it.".to_owned())
                } else {
                    self.use_path(purpose, path).err().map(|error| format!("{error:#}"))
                };
                return problem.is_some();
            }
            (Dialog::Rename { id, typed, problem }, _) => {
                let renamed = self.document.apply(Edit::Rename(id.clone(), typed.trim().to_owned()));
                *problem = renamed.map(|ids| self.canvas.selection = ids).err().map(|error| error.to_string());
                return problem.is_some();
            }
            (Dialog::Unsaved(next), "Save") => self.save(Some(next.clone())),
            (Dialog::Unsaved(next), _) => self.go_on(next.clone()),
            (Dialog::Recover(work), "Restore") => self.restore(work),
            (Dialog::Recover(work), _) => work.discard(),
            (Dialog::Export(_), _) => self.ask_for_path(Purpose::Export),
            (Dialog::Notice(..) | Dialog::Shortcuts, _) => {}
        }
        false
    }

    fn restore(&mut self, work: &Work) {
        let restored = Graph::from_ron(&work.graph).map_err(anyhow::Error::from).and_then(|graph| {
            let document = self.with_pictures(graph, work.name.clone(), work.path.clone()).unsaved();
            self.show_document(document);
            self.files.scene.load(work.picture.clone(), ReadOptions::default(), &self.context);
            self.storage.keep_safe(&self.document, &work.picture)
        });
        restored.map_or_else(|error| self.complain(error), |()| work.discard());
    }
}

/// Takes a path as file managers copy it and as shells write it.
fn typed_path(typed: &str, ending: Option<&str>) -> PathBuf {
    let typed = typed.trim().trim_matches(['"', '\'']);
    let mut path =
        typed.strip_prefix("~/").zip(std::env::home_dir()).map_or(typed.into(), |(rest, home)| home.join(rest));
    if let Some(ending) = ending.filter(|_| path.extension().is_none()) {
        path.set_extension(ending);
    }
    path
}
