//! Observers by name, and what of an observer a graph leaves out.

use entoptic_nodes::graph::Node;
use entoptic_nodes::{Graph, ParameterValue};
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
    if let Some(example) = ExampleObserver::ALL.into_iter().find(is_there) {
        return Some(example.name().to_owned());
    }
    let mut words = format!("{} years", roles::age_years(graph)?);
    if let Ok(Some(eyesight)) = roles::eyesight(graph) {
        words.extend(eyesight.straylight_log_s.map(|log_s| format!(", straylight {log_s}")));
        words.extend(eyesight.low_vision.map(|_| ", low vision"));
        words.extend(eyesight.deficiency.map(|_| ", colour deficient"));
    }
    Some(words)
}

/// Words for what the observer has and the output does not show, since no node that feeds it asks for that.
pub fn unshown_in(graph: &Graph) -> Option<String> {
    let id = roles::observer(graph)?;
    let eyesight = roles::eyesight(graph).ok()??;
    let used = graph.upstream_order([graph.output().ok()?.node.as_str()]).ok()?;
    let reads_observer = |node: &&Node| node.inputs.iter().flatten().any(|port| port.node == id);
    let readers: Vec<&str> =
        used.into_iter().map(|id| &graph.nodes()[id]).filter(reads_observer).map(|node| node.kind.name).collect();
    let traits = [
        (eyesight.straylight_log_s.is_some(), "veil", "straylight"),
        (eyesight.sees_lens_cast, "mesopic", "lens cast"),
        (eyesight.low_vision.is_some(), "low_vision", "low vision"),
        (eyesight.deficiency.is_some(), "colour_deficiency", "colour deficiency"),
    ];
    let unshown = traits.into_iter().filter(|(has_it, kind, _)| *has_it && !readers.contains(kind));
    let names: Vec<&str> = unshown.map(|(.., name)| name).collect();
    (!names.is_empty())
        .then(|| format!("the graph does not show the observer's {}; the preset eye does", names.join(" or ")))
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
                assert_eq!(unshown_in(&graph), None);
            }
        }
    }

    #[test]
    fn another_age_keeps_the_rest_in_the_name() {
        let graph = ExampleObserver::Cataract.applied_to(&NamedGraph::default().graph).unwrap();
        assert_eq!(name_in(&roles::with_age(&graph, 60.0).unwrap()).unwrap(), "60 years, straylight 1.48");
    }
}
