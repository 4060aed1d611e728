//! Colours and type. The surroundings are a neutral dark grey, so that they do not tint the picture.

use egui::{Color32, FontId, TextStyle};
use entoptic_nodes::{Category, PortType};
use entoptic_report::draw;
use entoptic_science::text::capitalised;
pub use entoptic_science::text::sentence;

pub const ACCENT: Color32 = colour(draw::REGION_COLOUR);
pub const TARGET: Color32 = colour(draw::TARGET_COLOUR);
pub const SOURCE: Color32 = colour(draw::SOURCE_COLOUR);
pub const ERROR: Color32 = Color32::from_rgb(255, 128, 112);
pub const SECOND: Color32 = Color32::from_rgb(110, 190, 255);
/// Behind words that say what has failed.
pub const FAILURE: Color32 = Color32::from_rgb(84, 32, 28);
pub const BACKDROP: Color32 = colour(draw::BACKDROP_COLOUR);
pub const INK: Color32 = colour(draw::INK_COLOUR);
/// Of the lines of the first and the second side in a plot.
pub const SIDES: [Color32; 2] = [ACCENT, SECOND];
/// The curves of several cases take these in turn.
pub const CURVES: [Color32; 6] = [ACCENT, SECOND, TARGET, SOURCE, ERROR, INK];

pub const fn colour([r, g, b]: [u8; 3]) -> Color32 {
    Color32::from_rgb(r, g, b)
}

pub fn apply(context: &egui::Context) {
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
        style.visuals.widgets.noninteractive.fg_stroke.color = Color32::from_gray(205);
        style.visuals.widgets.inactive.fg_stroke.color = Color32::from_gray(215);
        style.visuals.slider_trailing_fill = true;
        // A blinking cursor would keep an idle editor drawing.
        style.visuals.text_cursor.blink = false;
        // A panel must show that there is more in it.
        style.spacing.scroll = egui::style::ScrollStyle::thin();
        style.interaction.selectable_labels = false;
        style.text_styles.insert(TextStyle::Small, FontId::proportional(11.0));
        style.text_styles.insert(TextStyle::Heading, FontId::proportional(15.0));
    });
    // Only the fixed-width font has arrows.
    let mut fonts = egui::FontDefinitions::default();
    fonts.families.entry(egui::FontFamily::Proportional).or_default().push("Hack".to_owned());
    context.set_fonts(fonts);
}

/// What scrolling by so many points zooms by.
pub fn magnification(scroll: f32) -> f32 {
    const POINTS_PER_E_FOLD: f32 = 500.0;
    (scroll / POINTS_PER_E_FOLD).exp()
}

pub fn port_colour(port_type: Option<PortType>) -> Color32 {
    colour(match port_type {
        Some(PortType::SceneLight) => [250, 205, 80],
        Some(PortType::DisplayColour) => [110, 210, 130],
        Some(PortType::RealField) => [110, 170, 250],
        Some(PortType::ComplexField) => [185, 140, 250],
        Some(PortType::Kernel) => [250, 140, 90],
        Some(PortType::Number) => [190, 190, 190],
        Some(PortType::Gaze) => [90, 215, 215],
        Some(PortType::Observer) => [245, 135, 190],
        _ => [245, 245, 245],
    })
}

pub fn category_colour(category: Category) -> Color32 {
    colour(match category {
        Category::Basics => [70, 70, 76],
        Category::Adaptation => [38, 84, 88],
        Category::Optics => [52, 66, 112],
        Category::Glare => [116, 72, 36],
        Category::Retina => [98, 52, 84],
        Category::Display => [46, 88, 54],
        Category::Maths => [74, 62, 104],
    })
}

/// `half_bleach` as "Half bleach".
pub fn label_of(name: &str) -> String {
    capitalised(&name.replace('_', " "))
}
