//! Writes `docs/nodes.md` from the nodes' declarations.

use entoptic_nodes::{Category, Need, NodeKind, Parameter, ParameterKind, catalogue};
use entoptic_science::text::short_number;

pub fn nodes() -> String {
    let mut page = "# Nodes\n\nWritten by `entoptic nodes` from the nodes' declarations. [models.md](models.md) has the equations.\n\
        Every node also has the switch `bypassed`, which hands its input on unchanged. Every number can take a wire. Only a live\n\
        parameter follows one that changes from frame to frame.\n"
        .to_owned();
    for category in Category::ALL {
        page += &format!("\n## {category:?}\n");
        page.extend(catalogue::ALL.iter().filter(|kind| kind.category == category).map(|kind| section(kind)));
    }
    page
}

fn section(kind: &NodeKind) -> String {
    let mut text = format!(
        "\n### {} (`{}`)\n\n{}\n\n| | name | type or range | meaning |\n|---|---|---|---|\n",
        kind.title, kind.name, kind.help
    );
    for input in kind.inputs {
        let role = match input.need {
            Need::Required => "input",
            Need::Alternative => "one of these inputs",
            Need::Optional => "optional input",
        };
        text += &format!("| {role} | `{}` | {} | {} |\n", input.name, input.accepted(), input.help);
    }
    let is_chosen = kind.parameters.iter().any(|parameter| parameter.name == "gives");
    for output in kind.outputs {
        text += &format!(
            "| output | `{}` | {} | {} |\n",
            output.name,
            output.gives.map_or(if is_chosen { "as chosen" } else { "as the inputs" }, |gives| gives.name()),
            output.help
        );
    }
    text.extend(kind.parameters.iter().map(|parameter| {
        let role = if parameter.is_live { "live parameter" } else { "parameter" };
        format!("| {role} | `{}` | {} | {} |\n", parameter.name, range(parameter), meaning(parameter))
    }));
    text
}

fn meaning(parameter: &Parameter) -> String {
    let conditions = parameter.conditions.iter();
    let conditions: Vec<String> = conditions
        .map(|condition| format!("`{}` is `{}`", condition.parameter, condition.values.join("` or `")))
        .collect();
    if conditions.is_empty() {
        return parameter.help.to_owned();
    }
    format!("{} It applies while {}.", parameter.help, conditions.join(" and "))
}

fn range(parameter: &Parameter) -> String {
    match parameter.kind {
        ParameterKind::Number(range) => {
            let [least, most] = range.limits.map(|limit| {
                if limit.abs() < 1e6 && limit.abs() > 1e-4 { limit.to_string() } else { short_number(limit) }
            });
            format!("{}, default {}", format!("{least} to {most} {}", range.unit).trim_end(), range.default)
        }
        ParameterKind::Switch(default) => format!("switch, default {default}"),
        ParameterKind::Choice(choices) => format!("`{}` (default), `{}`", choices[0], choices[1..].join("`, `")),
        ParameterKind::PictureFile => "path".to_owned(),
        ParameterKind::Formula(default) => format!("[formula](formulas.md), default `{default}`"),
        ParameterKind::Curve(default) => format!("curve, default `{default}`"),
        ParameterKind::Colour(default) => format!("colour, default `{default}`"),
        ParameterKind::Words(_) => "text".to_owned(),
    }
}
