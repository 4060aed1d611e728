//! What the wearer has chosen of all that the files offer, and the words for it.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::{Context as _, Result};
use entoptic_nodes::graph::Settable;
use entoptic_nodes::{NumberRange, ParameterKind, ParameterValue};
use entoptic_runtime::Graph;
use entoptic_science::scale::round_step;
use entoptic_science::text::{capitalised, short_number};
use entoptic_study::graphs::{map, roles};
use entoptic_study::pictures::PictureSource;
use entoptic_study::{Axis, NamedGraph, Study};

use crate::controls::Command;

/// A slider has about so many steps.
const STEPS: f32 = 20.0;
const SEPARATOR: &str = " · ";

/// Where the graph comes from.
#[derive(Clone)]
pub enum Eyes {
    Graph(Arc<Graph>),
    /// Its shown observer's.
    Study(Box<Study>),
}

#[derive(Clone)]
pub struct Choice {
    eyes: Eyes,
    /// Its shown case has the picture. It need not be the study of the eyes.
    pictures: Study,
    shows_camera: bool,
    shows_marks: bool,
    /// The sliders that have been moved, by their paths.
    moved: BTreeMap<String, f32>,
    row: usize,
}

enum Row {
    Axis(Axis),
    Slider(Settable, NumberRange),
}

impl Choice {
    pub fn new(eyes: Eyes, pictures: Study) -> Self {
        let mut choice =
            Self { eyes, pictures, shows_camera: false, shows_marks: false, moved: BTreeMap::new(), row: 0 };
        choice.shows_marks = choice.has_marks_switched_on() || roles::marks(&choice.unmoved_graph()).is_some();
        choice
    }

    /// By the study's own switch.
    fn has_marks_switched_on(&self) -> bool {
        matches!(&self.eyes, Eyes::Study(study) if study.presentation().overlays.marks_edges())
    }

    pub fn with_pictures_of(&self, other: &Self) -> Self {
        Self { pictures: other.pictures.clone(), ..self.clone() }
    }

    /// Goes on from `latest`, which is what the files now say, in place of `before`. The wearer's choice stays where the
    /// desk has changed nothing.
    pub fn after_reload(&self, before: &Self, latest: &Self) -> Self {
        let mut next = Self { shows_camera: self.shows_camera, row: self.row, ..latest.clone() };
        if before.shows_marks == latest.shows_marks {
            next.shows_marks = self.shows_marks;
        }
        // The viewpoint goes first, since an option may have no picture at another.
        for axis in [Axis::Viewpoint, Axis::Option, Axis::Observer] {
            let place = |choice: &Self| choice.study(axis).map(|study| (study.shown.along(axis), study.count(axis)));
            if let Some(((index, _), study)) =
                place(self).filter(|_| place(before) == place(latest)).zip(next.study_mut(axis))
            {
                study.show(study.shown.with(axis, index));
            }
        }
        if next.unmoved_graph() == self.unmoved_graph() {
            next.moved.clone_from(&self.moved);
        }
        next
    }

    fn study(&self, axis: Axis) -> Option<&Study> {
        match (axis, &self.eyes) {
            (Axis::Observer, Eyes::Study(study)) => Some(study),
            (Axis::Observer, Eyes::Graph(_)) => None,
            _ => Some(&self.pictures),
        }
    }

    fn study_mut(&mut self, axis: Axis) -> Option<&mut Study> {
        match (axis, &mut self.eyes) {
            (Axis::Observer, Eyes::Study(study)) => Some(study),
            (Axis::Observer, Eyes::Graph(_)) => None,
            _ => Some(&mut self.pictures),
        }
    }

    pub fn picture(&self) -> PictureSource {
        self.pictures.presentation().first().picture.clone()
    }

    fn unmoved_graph(&self) -> Graph {
        match &self.eyes {
            Eyes::Graph(graph) => Graph::clone(graph),
            Eyes::Study(study) => Graph::clone(&study.presentation().first().timed_graph().graph),
        }
    }

    /// Another observer may lack a slider that was moved.
    fn eye_graph(&self) -> Graph {
        let mut graph = self.unmoved_graph();
        for (path, &value) in &self.moved {
            graph.set(path, value).unwrap_or_else(|error| log::debug!("{error}"));
        }
        graph
    }

    pub fn graph(&self) -> Result<Graph> {
        let mut graph = if self.shows_camera { Graph::clone(&NamedGraph::camera().graph) } else { self.eye_graph() };
        match (roles::marks(&graph).map(str::to_owned), self.shows_marks) {
            (Some(own), false) => graph.set(&format!("{own}.bypassed"), true)?,
            (Some(_), true) if !self.has_marks_switched_on() => {}
            (_, true) => graph = map::marked(&graph).unwrap_or(graph),
            (None, false) => {}
        }
        graph.check_nodes().context("the graph cannot run")?;
        Ok(graph)
    }

    /// The axes that have several cases, the observer's age, and the numbers that groups expose.
    fn rows(&self) -> Vec<Row> {
        let has_several = |axis: &Axis| self.study(*axis).is_some_and(|study| study.count(*axis) > 1);
        let graph = self.eye_graph();
        let age = graph.observer().map(|id| format!("{id}.age"));
        let slider = |own: Settable| match own.kind {
            ParameterKind::Number(range) if own.is_exposed || Some(&own.path) == age.as_ref() => {
                Some(Row::Slider(own, range))
            }
            _ => None,
        };
        Axis::ALL
            .into_iter()
            .filter(has_several)
            .map(Row::Axis)
            .chain(graph.settables().into_iter().filter_map(slider))
            .collect()
    }

    pub fn has_several_cases(&self) -> bool {
        matches!(self.rows().first(), Some(Row::Axis(_)))
    }

    pub fn shows_camera(&self) -> bool {
        self.shows_camera
    }

    pub fn follow(&mut self, command: Command) {
        let rows = self.rows();
        match (command, rows.get(self.row)) {
            (Command::FlipCamera, _) => self.shows_camera = !self.shows_camera,
            (Command::FlipMarks, _) => self.shows_marks = !self.shows_marks,
            (Command::Choose(step), _) => {
                self.row = (self.row as isize + step).rem_euclid(rows.len().max(1) as isize) as usize
            }
            (Command::Change(step), Some(&Row::Axis(axis))) => self.step_along(axis, step),
            (Command::Change(step) | Command::GoOn(step), Some(Row::Slider(own, range))) => {
                self.moved.insert(own.path.clone(), stepped(number_of(own), step, *range));
                self.shows_camera = false;
            }
            _ => {}
        }
    }

    fn step_along(&mut self, axis: Axis, step: isize) {
        if let Some(study) = self.study_mut(axis) {
            // A comparison's other side would be skipped.
            study.comparison = None;
            study.show(study.neighbour(axis, step).unwrap_or(study.shown));
        }
        // Whoever asks for an observer wants to see as that one does.
        if axis == Axis::Observer {
            self.moved.clear();
            self.shows_camera = false;
        }
    }

    fn name(&self, axis: Axis) -> Option<String> {
        let study = self.study(axis)?;
        Some(match axis {
            Axis::Option => study.plain_option_names().swap_remove(study.shown.option),
            _ => study.presentation().first().name(axis).to_owned(),
        })
    }

    /// What is shown, and what left and right would change.
    pub fn lines(&self) -> [String; 2] {
        let rows = self.rows();
        let is_row = |axis: &Axis| rows.iter().any(|row| matches!(row, Row::Axis(own) if own == axis));
        let place =
            [Axis::Viewpoint].into_iter().filter(is_row).chain([Axis::Option]).filter_map(|axis| self.name(axis));
        let marks = match self.shows_marks {
            true if !self.shows_camera && map::marked(&self.eye_graph()).is_some() => Some("visibility marks"),
            true => Some("has no visibility marks"),
            false => None,
        };
        let shown: Vec<String> = place.chain([self.whose_eyes()]).chain(marks.map(str::to_owned)).collect();
        let row = rows.get(self.row).map(|row| match row {
            Row::Axis(axis) => format!("{}: {}", capitalised(axis.name()), self.name(*axis).unwrap_or_default()),
            Row::Slider(own, _) => format!("{}: {} {}", title_of(own), short_number(number_of(own)), own.unit),
        });
        [shown.join(SEPARATOR), row.map(|words| format!("‹ {} ›", words.trim_end())).unwrap_or_default()]
    }

    fn whose_eyes(&self) -> String {
        if self.shows_camera {
            return "Camera".to_owned();
        }
        let age = roles::age_years(&self.eye_graph());
        match (self.name(Axis::Observer).filter(|_| self.moved.is_empty()), age) {
            (Some(name), _) => name,
            (None, Some(age)) => format!("{age} years"),
            (None, None) => "The graph".to_owned(),
        }
    }
}

fn number_of(slider: &Settable) -> f32 {
    if let ParameterValue::Number(number) = slider.value { number } else { 0.0 }
}

fn title_of(slider: &Settable) -> String {
    if slider.is_exposed { slider.path.replacen('.', ", ", 1) } else { "Age".to_owned() }
}

/// It goes by round numbers: 1, 2 or 5 in a decade.
fn stepped(value: f32, steps: isize, NumberRange { slider: [least, most], whole, .. }: NumberRange) -> f32 {
    let rough = ((most - least) / STEPS).max(if whole { 1.0 } else { f32::MIN_POSITIVE });
    // A range of a round length must not get the next larger step by its rounding.
    let step = round_step(0.99 * rough);
    // From between two steps it goes to the next one. The margin keeps rounding from putting it there.
    let towards = steps.signum() as f32;
    let from = towards * (towards * value / step + 1e-3).floor();
    ((from + steps as f32) * step).clamp(least.min(value), most.max(value))
}

#[cfg(test)]
mod tests {
    use entoptic_study::file;

    use super::*;

    fn job(shown_option: usize) -> Choice {
        let folder = tempfile::tempdir().unwrap();
        let both = r#"{"Door": (path: "sample:office"), "Desk": (path: "sample:street")}"#;
        let text = format!(
            r#"(version: 2, options: [(name: "A", pictures: {both}), (name: "B", pictures: {both})],
            observers: [(name: "Young"), (name: "Old", set: {{"observer.age": 72}})])"#
        );
        std::fs::write(folder.path().join("job.entoptic"), text).unwrap();
        let mut study = file::open(&folder.path().join("job.entoptic")).unwrap().study;
        study.show(study.shown.with(Axis::Option, shown_option));
        Choice::new(Eyes::Study(study.clone().into()), study)
    }

    #[test]
    fn the_label_says_what_each_command_has_made_of_the_graph_and_the_picture() {
        use Command::*;
        let mut choice = job(0);
        for (commands, shown, row) in [
            (&[Change(-1), GoOn(-1)][..], "Door · B · Young", "Option: B"),
            (&[Choose(1), Change(1), FlipCamera], "Desk · B · Camera", "Viewpoint: Desk"),
            (&[Choose(1), Change(1), FlipMarks], "Desk · B · Old · visibility marks", "Observer: Old"),
            (&[Choose(1), Change(1), GoOn(1), FlipMarks], "Desk · B · 80 years", "Age: 80 years"),
        ] {
            commands.iter().for_each(|&command| choice.follow(command));
            assert_eq!(choice.lines(), [shown.to_owned(), format!("‹ {row} ›")]);
        }
        assert_eq!(choice.graph().unwrap().get("observer.age").unwrap(), 80.0.into());
        assert!(choice.picture().path.ends_with("sample:street"));
    }

    #[test]
    fn a_reload_keeps_the_wearers_choice_unless_the_desk_has_made_another() {
        let mut choice = job(0);
        [Command::Choose(1), Command::Change(1)].into_iter().for_each(|command| choice.follow(command));
        assert_eq!(choice.after_reload(&job(0), &job(1)).lines()[0], "Desk · B · Young");
    }

    #[test]
    fn a_slider_goes_to_the_next_round_number_and_never_the_wrong_way() {
        let ages = NumberRange { default: 25.0, unit: "", slider: [20.0, 85.0], limits: [1.0, 100.0], whole: false };
        let moves = [(23.0, 1), (72.0, -1), (70.0, -1), (90.0, 1), (10.0, -1), (85.0, 1)];
        assert_eq!(moves.map(|(age, steps)| stepped(age, steps, ages)), [25.0, 70.0, 65.0, 90.0, 10.0, 85.0]);
    }

    #[test]
    fn a_graphs_own_marks_start_on_and_can_be_taken_off() {
        let graph = Graph::from_ron(entoptic_graphs::find("visibility").unwrap().ron).unwrap();
        let mut choice = Choice::new(Eyes::Graph(graph.clone().into()), Study::default());
        assert!(choice.graph().unwrap() == graph && choice.lines()[0].ends_with("visibility marks"));
        choice.follow(Command::FlipMarks);
        assert_eq!(choice.graph().unwrap().get("marks.bypassed").unwrap(), true.into());
    }

    #[test]
    fn a_groups_exposed_number_is_a_slider() {
        let mut graph = Graph::from_ron(entoptic_graphs::find("camera").unwrap().ron).unwrap();
        graph.expose("tone.exposure", true).unwrap();
        let mut choice = Choice::new(Eyes::Graph(graph.into()), Study::default());
        choice.follow(Command::Change(1));
        assert!(choice.lines()[1].starts_with("‹ Display, exposure: "), "{:?}", choice.lines());
        assert!(
            matches!(choice.graph().unwrap().get("tone.exposure"), Ok(ParameterValue::Number(stops)) if stops > 0.0)
        );
    }
}
