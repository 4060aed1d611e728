//! A study's second side: what it differs in, what the two are called, and how they change places.

use std::mem::swap;

use serde::{Deserialize, Serialize};

use crate::graphs::roles;
use crate::observers::{self, ExampleObserver};
use crate::pictures::{Dimmers, PictureSource};
use crate::{NamedGraph, Side, Study, paths};

/// Only its difference is stored, so it follows every other change of the first side.
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    pub against: Against,
    pub layout: Layout,
    /// Where a wipe parts the sides, from 0 at the left to 1.
    pub wipe: f32,
    /// Whether the second side takes the first one's adaptation.
    pub locks_adaptation: bool,
}

/// What the second side differs in.
#[derive(Clone, Debug, PartialEq)]
pub enum Against {
    Observer {
        age_years: f32,
    },
    ExampleObserver(ExampleObserver),
    Graph(NamedGraph),
    Picture(Box<PictureSource>),
    /// The same picture under other dimmers.
    Dimmed(Dimmers),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
pub enum Layout {
    #[default]
    Wipe,
    SideBySide,
    /// One picture of the second side's luminance over the first one's. Where that cannot be, it is a wipe.
    Ratio,
}

impl Comparison {
    pub const MIDDLE: f32 = 0.5;

    pub fn new(against: Against) -> Self {
        Self { against, layout: Layout::default(), wipe: Self::MIDDLE, locks_adaptation: false }
    }
}

impl Against {
    /// If not, the sides look at the same light with other eyes.
    pub fn has_other_light(&self) -> bool {
        matches!(self, Self::Picture(_) | Self::Dimmed(_))
    }

    /// A graph without an observer has no other one.
    pub(crate) fn side_beside(&self, subject: &Side) -> Option<Side> {
        let with_picture = |picture| Side { picture, ..subject.clone() };
        Some(match self {
            Self::Observer { age_years } => subject.with_graph(roles::with_age(&subject.graph.graph, *age_years)?),
            Self::ExampleObserver(example) => subject.with_graph(example.applied_to(&subject.graph.graph)?),
            Self::Graph(graph) => Side { graph: graph.clone(), ..subject.clone() },
            Self::Picture(picture) => with_picture(PictureSource::clone(picture)),
            Self::Dimmed(dimmers) => {
                with_picture(PictureSource { dimmers: dimmers.clone(), ..subject.picture.clone() })
            }
        })
    }
}

impl Study {
    /// What tells the two sides apart, if there are two.
    pub fn labels(&self) -> Option<[String; 2]> {
        let against = self.against()?;
        let other = against.side_beside(&self.subject)?;
        let sides = [&self.subject, &other];
        let [first, second] = match against {
            Against::Observer { .. } | Against::ExampleObserver(_) => {
                [observers::name_in(&self.subject.graph.graph)?, observers::name_in(&other.graph.graph)?]
            }
            Against::Graph(_) => graph_labels(sides.map(|side| &side.graph)),
            Against::Picture(_) => picture_labels(sides.map(|side| &side.picture)),
            Against::Dimmed(_) => sides.map(|side| side.picture.dimmers_in_words().unwrap_or("not dimmed".to_owned())),
        };
        Some(if first == second { [format!("{first} (1)"), format!("{second} (2)")] } else { [first, second] })
    }

    /// Makes the second side the first, and the first the second.
    pub fn swap_sides(&mut self) {
        let Some(Comparison { against, .. }) = &mut self.comparison else { return };
        let Some(other) = against.side_beside(&self.subject) else { return };
        let first = &mut self.subject;
        match against {
            Against::Picture(picture) => swap(&mut **picture, &mut first.picture),
            Against::Dimmed(dimmers) => swap(dimmers, &mut first.picture.dimmers),
            Against::Graph(graph) => swap(graph, &mut first.graph),
            Against::Observer { .. } | Against::ExampleObserver(_) => {
                let aged = roles::age_years(&first.graph.graph).map(|age_years| Against::Observer { age_years });
                let mut ways_back = aged.into_iter().chain(ExampleObserver::ALL.map(Against::ExampleObserver));
                let way_back = ways_back.find(|way| way.side_beside(&other).as_ref() == Some(first));
                *against = way_back.unwrap_or_else(|| Against::Graph(first.graph.clone()));
                *first = other;
            }
        }
    }

    /// Lets go of the dimmers of light groups that a picture no longer has.
    pub fn forget_spare_dimmers(&mut self) {
        let forget = |dimmers: &mut Dimmers, PictureSource { groups, .. }: &PictureSource| {
            dimmers.groups.retain(|name, _| groups.iter().any(|group| group.name == *name));
            if groups.is_empty() {
                dimmers.own = 1.0;
            }
        };
        for picture in self.pictures_mut() {
            let grouped = picture.clone();
            forget(&mut picture.dimmers, &grouped);
        }
        if let Some(Comparison { against: Against::Dimmed(dimmers), .. }) = &mut self.comparison {
            forget(dimmers, &self.subject.picture);
        }
    }
}

/// Their names, and their observers' if those differ too.
fn graph_labels(graphs: [&NamedGraph; 2]) -> [String; 2] {
    match graphs.map(|named| observers::name_in(&named.graph)) {
        [Some(first), Some(second)] if first != second => {
            [format!("{}, {first}", graphs[0].name), format!("{}, {second}", graphs[1].name)]
        }
        _ => graphs.map(|named| named.name.clone()),
    }
}

/// Their names, and their dimmers.
fn picture_labels(pictures: [&PictureSource; 2]) -> [String; 2] {
    let mut labels = paths::distinct_names(pictures.map(|picture| picture.path.as_path()));
    for (label, picture) in labels.iter_mut().zip(pictures) {
        label.extend(picture.dimmers_in_words().map(|levels| format!(", {levels}")));
    }
    labels
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_swap_turns_the_sides_round_and_a_second_one_turns_them_back() {
        let camera = entoptic_graphs::find("camera").unwrap().into();
        for against in [
            Against::Observer { age_years: 61.0 },
            Against::ExampleObserver(ExampleObserver::Cataract),
            Against::Graph(camera),
            Against::Picture(PictureSource::new("other.hdr").into()),
            Against::Dimmed(Dimmers { all: 0.5, ..Dimmers::default() }),
        ] {
            // No example is 33 years old.
            for age_years in [25.0, 33.0] {
                let mut study = Study { comparison: Some(Comparison::new(against.clone())), ..Study::default() };
                study.subject =
                    study.subject.with_graph(roles::with_age(&study.subject.graph.graph, age_years).unwrap());
                let sides = study.sides();
                study.swap_sides();
                assert!(study.sides().iter().eq(sides.iter().rev()), "{against:?}");
                study.swap_sides();
                assert_eq!(study.sides(), sides);
            }
        }
    }
}
