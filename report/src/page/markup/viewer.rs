//! The viewer's place in the page, and the page's script.

use anyhow::Result;
use entoptic_science::text::joined;
use entoptic_study::ReportSection;
use maud::{Markup, PreEscaped, html};

use crate::page::tour::Tour;

/// Each module follows those that it imports.
const MODULES: [&str; 10] = [
    include_str!("../../../viewer/dom.js"),
    include_str!("../../../viewer/tour.js"),
    include_str!("../../../viewer/shaders.js"),
    include_str!("../../../viewer/painter.js"),
    include_str!("../../../viewer/legend.js"),
    include_str!("../../../viewer/head.js"),
    include_str!("../../../viewer/switches.js"),
    include_str!("../../../viewer/headset.js"),
    include_str!("../../../viewer/viewer.js"),
    include_str!("../../../viewer/page.js"),
];

/// The script shows it, and fills it.
pub fn section(tour: &Tour) -> Markup {
    html! {
        section #viewer hidden {
            h2 { (ReportSection::Viewer.title()) }
            div #frame {
                div #stage {
                    canvas #view tabindex="0" role="img" aria-label="The view. Drag it, or use the arrow keys" {}
                    div #divider hidden role="slider" tabindex="0" aria-label="Wipe" aria-valuemin="0" aria-valuemax="100" {}
                    div #labels aria-live="polite" {}
                    span #place hidden[!tour.has_viewpoints()] {}
                    canvas #key hidden {}
                }
                div #switches {}
            }
            p.small {
                "Drag to look around, and pinch, or click and scroll, to zoom. These are finished panoramas, so their gaze is fixed: "
                "the eye stays adapted to the first view, and does not follow where you look. "
                span.keys {
                    "Keys: arrows look around, + and − zoom, N flips the option, E the eyes and V the viewpoint, "
                    "M shows the marks and F false colour, W starts a wipe, and comma and full stop move it. "
                }
                @if !tour.left_out.is_empty() {
                    "What is seen by " (joined(&tour.left_out)) " turns with the head, and is shown in the figures alone."
                }
            }
        }
    }
}

/// Names reach the script as the value of an attribute, and never as a part of its text.
pub fn data_and_script(tour: Option<&Tour>) -> Result<Markup> {
    Ok(html! {
        @if let Some(tour) = tour { data #tour hidden value=(serde_json::to_string(tour)?) {} }
        script type="module" { (PreEscaped(script())) }
    })
}

/// A page on disk cannot import files. So the modules are joined into one, in which they need no imports.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.lines()).filter(|line| !line.starts_with("import "));
    lines.flat_map(|line| [line, "\n"]).collect()
}
