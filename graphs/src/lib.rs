//! Entoptic's preset graphs, as the text of their RON files.

/// A graph that comes with Entoptic.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Preset {
    /// Its name on the command line.
    pub name: &'static str,
    /// What it shows, in a line.
    pub summary: &'static str,
    /// The graph file.
    pub ron: &'static str,
}

macro_rules! presets {
    ($($name:literal: $summary:literal,)*) => {
        /// Every preset, the default first.
        pub const ALL: &[Preset] =
            &[$(Preset { name: $name, summary: $summary, ron: include_str!(concat!("../presets/", $name, ".ron")) }),*];
    };
}

presets! {
    "eye": "A calibrated observer of a given age",
    "vr": "The same observer within a headset's frame budget",
    "visibility": "What this observer can and cannot make out",
    "camera": "Exposure and tone map alone, to compare with",
    "false-colour": "Luminance on a labelled scale",
    "luidolt": "Luidolt's thesis as published",
    "temporal-glare": "Ritschel's living eye, whose glare shimmers",
    "wernikowski": "Dark adaptation over a set time",
    "baranovic": "Light and dark adaptation, with dazzle",
    "dice": "More contrast from different tone curves in the two eyes",
    "dark-stereo": "Contrast that keeps stereo depth on a dimmed display",
    "reading": "The calibrated observer, with what is out of focus at that age",
    "see-through": "Luidolt's pipeline on a camera's frames, with their lamps restored",
    "multi-focal": "Zhong's display with two screens, and what an eye sees on it",
    "true-luminance": "The scene's own cd/m², for an HDR display",
}

/// The preset of that name.
pub fn find(name: &str) -> Option<Preset> {
    ALL.iter().copied().find(|preset| preset.name == name)
}
