//! What the add menu offers: every kind of node, formulas that are often wanted, and groups.

use std::sync::Arc;

use egui::Pos2;
use entoptic_nodes::graph::Port;
use entoptic_nodes::{Graph, GraphError, NodeKind, catalogue};

use crate::editor::action::Action;
use crate::editor::document::boxes::NodeBox;
use crate::editor::document::{GraphEdit, LooseWire};
use crate::editor::group_folder::GroupFolder;
use crate::editor::selection::Select;
use crate::editor::style;

/// What people type when they look for a node, beside its title and its help.
const WORDS: [(&str, &str); 22] = [
    (
        "observer",
        "myopia hyperopia short-sighted long-sighted astigmatism prescription refraction age cataract straylight \
        windscreen windshield sunglasses visor tint haze colourblind colorblind acuity",
    ),
    ("constant", "value number slider"),
    ("colour", "color rgb swatch fog"),
    ("picture", "image texture overlay photo mask png"),
    ("reroute", "dot knot elbow"),
    ("note", "comment text label frame"),
    ("formula", "math maths expression script shader compare greater less sine logarithm"),
    ("curve", "remap ramp levels contrast gamma lut"),
    ("tone_curve", "tonemap tone map exposure filmic contrast"),
    ("tone_map", "tonemap exposure aces filmic brightness"),
    ("blur", "gaussian soften smooth"),
    ("field_loss", "scotoma perimetry blind"),
    ("defocus", "depth of field dof bokeh presbyopia"),
    ("convolution", "bloom glow"),
    ("needles", "starburst streaks rays corona"),
    ("lens_fibres", "halo fibers"),
    ("colour_deficiency", "colourblind colorblind color deuteranopia protanopia"),
    ("false_colour", "color heatmap falsecolor"),
    ("luminance", "grey gray greyscale grayscale bw"),
    ("mix", "blend lerp fade opacity"),
    ("multiply", "scale gain dim times"),
    ("add", "plus sum offset"),
];

struct Recipe {
    /// In lower case, it is also the node's id.
    title: &'static str,
    words: &'static str,
    expression: &'static str,
    gives: Option<&'static str>,
}

const RECIPES: [Recipe; 7] = [
    Recipe {
        title: "Threshold",
        words: "mask above brighter greater",
        expression: "luminance(a) > 2000",
        gives: Some("real-field"),
    },
    Recipe { title: "Clamp", words: "limit clip minimum maximum", expression: "clamp(a, 0, 1)", gives: None },
    Recipe { title: "Subtract", words: "minus difference", expression: "a - b", gives: None },
    Recipe { title: "Divide", words: "ratio quotient", expression: "a / b", gives: None },
    Recipe { title: "Invert", words: "negative not", expression: "1 - a", gives: None },
    Recipe { title: "Power", words: "gamma exponent square root", expression: "pow(a, 2)", gives: None },
    Recipe {
        title: "Saturation",
        words: "desaturate colourfulness",
        expression: "mix(luminance(a), a, 0.5)",
        gives: None,
    },
];

pub struct Offer {
    pub section: String,
    pub title: String,
    /// Or why it cannot be chosen.
    pub help: String,
    words: &'static str,
    choice: Option<Choice>,
}

enum Choice {
    Edit(GraphEdit),
    /// A graph has one observer and one output, so the menu leads to those that are there.
    Visit(String),
}

impl Offer {
    /// How well it answers a search in lower case, with 0 for the best. `None` if it does not.
    pub fn rank(&self, search: &str) -> Option<usize> {
        let title = self.title.to_lowercase();
        let is_a_word = |typed: &str| self.words.split_whitespace().any(|word| word.starts_with(typed));
        let matches = [
            search.is_empty() || title == search,
            title.contains(search),
            self.words.split_whitespace().any(|word| word == search),
            search.split_whitespace().all(|typed| is_a_word(typed) || title.contains(typed)),
            self.help.to_lowercase().contains(search),
        ];
        matches.iter().position(|&does| does)
    }

    pub fn can_be_chosen(&self) -> bool {
        self.choice.is_some()
    }

    pub fn into_action(self) -> Option<Action> {
        Some(match self.choice? {
            Choice::Edit(edit) => edit.into(),
            Choice::Visit(id) => Select::Nodes(vec![id]).into(),
        })
    }
}

/// Where a new box goes, and the wire that it has to fit.
pub struct Spot<'a> {
    pub graph: &'a Graph,
    pub at: Pos2,
    pub wire: Option<&'a LooseWire>,
}

impl Spot<'_> {
    pub fn offers(&self, folder: Option<&GroupFolder>) -> Vec<Offer> {
        let kinds = catalogue::ALL.iter().filter_map(|kind| self.of_kind(kind));
        let recipes = RECIPES.iter().filter_map(|recipe| self.of_recipe(recipe));
        let shipped = entoptic_graphs::GROUPS.iter().filter_map(|group| {
            let part = Graph::from_ron(group.ron).ok()?;
            let title = part.groups().first()?.title.clone();
            Some(Offer {
                section: "Groups".into(),
                title,
                help: group.summary.into(),
                words: group.words,
                choice: Some(self.adding(part)?),
            })
        });
        let own = folder.into_iter().flat_map(GroupFolder::groups).filter_map(|saved| {
            let (help, choice) = match saved.graph {
                Ok(part) => (format!("Your own, from {}", saved.path.display()), Some(self.adding(part)?)),
                Err(error) => (format!("{error:#}"), None),
            };
            Some(Offer { section: "My groups".into(), title: saved.title, help, words: "", choice })
        });
        own.chain(kinds).chain(recipes).chain(shipped).collect()
    }

    /// `None` if it does not fit.
    fn adding(&self, part: Graph) -> Option<Choice> {
        let edit = GraphEdit::Add { part: Arc::new(part), at: self.at.round().into(), wire: self.wire.cloned() };
        edit.clone().apply(&mut self.graph.clone()).is_ok().then_some(Choice::Edit(edit))
    }

    fn of_kind(&self, kind: &NodeKind) -> Option<Offer> {
        let only_one = [self.graph.observer().map(str::to_owned), self.graph.output().ok().map(|port| port.node)];
        let present = only_one.into_iter().flatten().find(|id| self.graph.nodes()[id].kind == kind);
        let choice = match present.filter(|_| self.wire.is_none()) {
            Some(id) => Choice::Visit(id),
            None => self.adding(lone_node(kind.name, kind.name).ok()?)?,
        };
        Some(Offer {
            section: format!("{:?}", kind.category),
            title: kind.title.to_owned(),
            help: format!("{} In a file it is `{}`.", kind.help, kind.name),
            words: WORDS.iter().find(|(name, _)| *name == kind.name).map_or("", |(_, words)| words),
            choice: Some(choice),
        })
    }

    fn of_recipe(&self, recipe: &Recipe) -> Option<Offer> {
        let id = recipe.title.to_lowercase();
        let mut part = lone_node(&id, "formula").ok()?;
        part.set(&format!("{id}.expression"), recipe.expression).ok()?;
        if let Some(gives) = recipe.gives {
            part.set(&format!("{id}.gives"), gives).ok()?;
        }
        Some(Offer {
            section: "Formulas".to_owned(),
            title: recipe.title.to_owned(),
            help: format!("A formula to start from: `{}`", recipe.expression),
            words: recipe.words,
            choice: Some(self.adding(part)?),
        })
    }
}

fn lone_node(id: &str, kind: &str) -> Result<Graph, GraphError> {
    let mut part = Graph::default();
    part.add_node(id, kind)?;
    Ok(part)
}

/// The parameters of a box that take the wire from a port: a node's own, or those that a group exposes.
pub fn of_parameters(graph: &Graph, node_box: &NodeBox, from: &Port) -> Vec<Offer> {
    let node = &graph.nodes()[&node_box.nodes[0]];
    let parameters: Vec<(&str, &String, usize)> = match node_box.group {
        Some(group) => {
            graph.groups()[group].parameters.iter().map(|own| (own.name.as_str(), &own.node, own.parameter)).collect()
        }
        None => {
            let used = node.kind.parameters.iter().enumerate().filter(|(_, declared)| node.uses(declared));
            used.map(|(place, declared)| (declared.name, &node_box.key, place)).collect()
        }
    };
    let offer = |(name, id, parameter): (&str, &String, usize)| {
        let kind = graph.nodes()[id].kind;
        let edit = GraphEdit::Connect(from.clone(), vec![(id.clone(), kind.inputs.len() + parameter)]);
        edit.clone().apply(&mut graph.clone()).ok()?;
        let help = kind.parameters[parameter].help.to_owned();
        Some(Offer {
            section: "Parameters".into(),
            title: style::label_of(name),
            help,
            words: "",
            choice: Some(Choice::Edit(edit)),
        })
    };
    parameters.into_iter().filter_map(offer).collect()
}

#[cfg(test)]
mod tests {
    use entoptic_study::NamedGraph;

    use super::*;

    #[test]
    fn a_search_knows_the_words_that_people_type() {
        assert!(WORDS.iter().all(|(kind, _)| catalogue::find(kind).is_some()));
        let offers = Spot { graph: &NamedGraph::default().graph, at: Pos2::ZERO, wire: None }.offers(None);
        for (typed, title) in [
            ("myopia", "Observer"),
            ("clamp", "Clamp"),
            ("subtract", "Subtract"),
            ("threshold", "Threshold"),
            ("glaucoma", "Tunnel vision"),
            ("color", "Colour"),
            ("depth of field", "Defocus"),
            ("tone curve", "Tone curve"),
        ] {
            let ranked = offers.iter().filter_map(|offer| Some((offer.rank(typed)?, offer)));
            assert_eq!(ranked.min_by_key(|(rank, _)| *rank).unwrap().1.title, title, "{typed}");
        }
    }
}
