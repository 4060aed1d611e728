//! Observers by name.

use entoptic_nodes::{Graph, ParameterValue};
use entoptic_science::colour::luminance_of;
use entoptic_science::eyesight::Eyesight;
use entoptic_science::text::short_number;
use serde::{Deserialize, Serialize};

use crate::graphs::roles;

/// An example, and no diagnosis. Studies name these, so their values never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub enum ExampleObserver {
    Young,
    MiddleAged,
    Old,
    Cataract,
    MildLowVision,
    ModerateLowVision,
    SevereLowVision,
    RedGreenDeficient,
}

struct Traits {
    name: &'static str,
    age_years: f32,
    straylight_log_s: f32,
    acuity_log_mar: f32,
    colour_vision: &'static str,
}

const fn healthy(name: &'static str, age_years: f32) -> Traits {
    Traits { name, age_years, straylight_log_s: 0.0, acuity_log_mar: 0.0, colour_vision: "normal" }
}

impl ExampleObserver {
    pub const ALL: [Self; 8] = [
        Self::Young,
        Self::MiddleAged,
        Self::Old,
        Self::Cataract,
        Self::MildLowVision,
        Self::ModerateLowVision,
        Self::SevereLowVision,
        Self::RedGreenDeficient,
    ];

    fn traits(self) -> Traits {
        match self {
            Self::Young => healthy("25 years", 25.0),
            Self::MiddleAged => healthy("50 years", 50.0),
            Self::Old => healthy("70 years", 70.0),
            Self::Cataract => Traits { straylight_log_s: 1.48, ..healthy("80 with cataract", 80.0) },
            Self::MildLowVision => Traits { acuity_log_mar: 0.35, ..healthy("mild low vision", 70.0) },
            Self::ModerateLowVision => Traits { acuity_log_mar: 0.75, ..healthy("moderate low vision", 70.0) },
            Self::SevereLowVision => Traits { acuity_log_mar: 1.15, ..healthy("severe low vision", 70.0) },
            Self::RedGreenDeficient => Traits { colour_vision: "deutan", ..healthy("red-green deficient", 25.0) },
        }
    }

    pub fn name(self) -> &'static str {
        self.traits().name
    }

    /// The parameters of the observer node that it sets. The eye's colour and the lens's cast stay as they are.
    pub fn parameters(self) -> [(&'static str, ParameterValue); 6] {
        let traits = self.traits();
        [
            ("age", traits.age_years.into()),
            ("straylight", traits.straylight_log_s.into()),
            ("acuity", traits.acuity_log_mar.into()),
            ("contrast_sensitivity", 0.0.into()),
            ("colour_vision", traits.colour_vision.into()),
            ("colour_severity", 1.0.into()),
        ]
    }

    /// The same as each `NODE.PARAMETER` of a graph; `None` if that has no observer.
    pub fn settings(self, graph: &Graph) -> Option<Vec<(String, ParameterValue)>> {
        let id = roles::observer(graph)?;
        Some(self.parameters().into_iter().map(|(parameter, value)| (format!("{id}.{parameter}"), value)).collect())
    }

    pub fn applied_to(self, graph: &Graph) -> Option<Graph> {
        let mut changed = graph.clone();
        self.settings(graph)?.into_iter().try_for_each(|(path, value)| changed.set(&path, value)).ok()?;
        Some(changed)
    }
}

/// An example's name, or else the age and what is not healthy. `None` if the graph has no observer.
pub fn name_in(graph: &Graph) -> Option<String> {
    let is_set = |(path, value): &(String, ParameterValue)| graph.get(path).as_ref() == Ok(value);
    let is_there =
        |example: &ExampleObserver| example.settings(graph).is_some_and(|settings| settings.iter().all(is_set));
    let eyesight = roles::eyesight(graph).ok().flatten();
    let optics = eyesight.as_ref().map(optics_in_words).unwrap_or_default();
    let has_wires = graph.nodes()[roles::observer(graph)?].inputs.iter().any(Option::is_some);
    if let Some(example) = ExampleObserver::ALL.into_iter().find(is_there).filter(|_| !has_wires) {
        return Some(example.name().to_owned() + &optics);
    }
    let mut words = format!("{} years", roles::age_years(graph)?);
    if let Some(eyesight) = eyesight {
        words.extend(eyesight.straylight_log_s.map(|log_s| format!(", straylight {log_s}")));
        words.extend(eyesight.low_vision.map(|_| ", low vision"));
        words.extend(eyesight.deficiency.map(|_| ", colour deficient"));
    }
    Some(words + &optics)
}

/// The prescription and the glass, each after a comma. No example sets them.
fn optics_in_words(Eyesight { refraction, glass, .. }: &Eyesight) -> String {
    let mut words = String::new();
    if let Some(error) = refraction {
        words += &format!(", sphere {:+}", error.sphere_dioptres);
        if error.cylinder_dioptres != 0.0 {
            words += &format!(" cylinder {:+} axis {}", error.cylinder_dioptres, error.axis_deg);
        }
    }
    if glass.dims() {
        let is_tinted = glass.transmission.min_element() != glass.transmission.max_element();
        let percent = short_number(100.0 * luminance_of(glass.transmission));
        words += &format!(", behind {}glass that passes {percent}%", if is_tinted { "tinted " } else { "" });
    }
    if glass.scatters() {
        words += &format!(", haze {}", short_number(glass.haze_s.log10()));
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::NamedGraph;

    #[test]
    fn each_example_replaces_any_other_and_is_known_again() {
        let eye = NamedGraph::default().graph;
        for earlier in ExampleObserver::ALL {
            for example in ExampleObserver::ALL {
                let graph = example.applied_to(&earlier.applied_to(&eye).unwrap()).unwrap();
                assert_eq!(name_in(&graph).unwrap(), example.name());
                assert!(crate::graphs::warnings::of_picture(&graph).is_empty());
            }
        }
    }

    #[test]
    fn another_age_keeps_the_rest_in_the_name() {
        let graph = ExampleObserver::Cataract.applied_to(&NamedGraph::default().graph).unwrap();
        assert_eq!(name_in(&roles::with_age(&graph, 60.0).unwrap()).unwrap(), "60 years, straylight 1.48");
    }
}
