//! Entoptic's preset graphs, as the text of their RON files.
//!
//! Hidden items serve Entoptic's own crates and may change in any release.

/// A graph that comes with Entoptic.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Preset {
    /// Its name on the command line.
    pub name: &'static str,
    /// Its name in a menu: what it does, and then its author.
    pub title: &'static str,
    /// What it shows, in a line.
    pub summary: &'static str,
    /// The graph file.
    pub ron: &'static str,
}

macro_rules! presets {
    ($($name:literal: $title:literal, $summary:literal;)*) => {
        /// Every preset, the default first.
        pub const ALL: &[Preset] = &[$(Preset {
            name: $name,
            title: $title,
            summary: $summary,
            ron: include_str!(concat!("../presets/", $name, ".ron")),
        }),*];
    };
}

presets! {
    "eye": "What a person sees", "A calibrated observer of a given age";
    "glance": "What a person sees at a glance", "The same observer, with faint contrasts as weak as they are in a short look";
    "vr": "What a person sees, for VR", "The same observer within a headset's frame budget";
    "visibility": "What cannot be made out", "What this observer can and cannot make out";
    "camera": "What a camera sees", "Exposure and tone map alone, to compare with";
    "false-colour": "Luminance in false colour", "Luminance on a labelled scale";
    "luidolt": "Uncalibrated glare (Luidolt)", "Luidolt's thesis as published";
    "temporal-glare": "Shimmering glare (Ritschel)", "Ritschel's living eye, whose glare shimmers";
    "wernikowski": "Into the dark (Wernikowski)", "Dark adaptation over a set time";
    "baranovic": "Dazzle by light (Baranovič)", "Light and dark adaptation, with dazzle";
    "dice": "More contrast in stereo (Zhong)", "More contrast from different tone curves in the two eyes";
    "dark-stereo": "Depth on a dim display (Zhong)", "Contrast that keeps stereo depth on a dimmed display";
    "reading": "Focus and reading", "The calibrated observer, with what is out of focus at that age";
    "see-through": "Glare in a video (Luidolt)", "Luidolt's pipeline on a camera's frames, with their lamps restored";
    "multi-focal": "A two-screen display (Zhong)", "Zhong's display with two screens, and what an eye sees on it";
    "true-luminance": "True luminance on an HDR display", "The scene's own cd/m², for an HDR display";
}

/// The preset of that name.
pub fn find(name: &str) -> Option<Preset> {
    ALL.iter().copied().find(|preset| preset.name == name)
}

/// A group that comes with Entoptic, as a graph file that holds nothing else.
#[doc(hidden)]
pub struct Group {
    pub summary: &'static str,
    /// What people may search for, beside its title.
    pub words: &'static str,
    pub ron: &'static str,
}

#[doc(hidden)]
pub const GROUPS: &[Group] = &[
    Group {
        summary: "Loses all but the middle of the field, around the gaze. Drop it on the wire after the glare.",
        words: "glaucoma retinitis pigmentosa peripheral visual field scotoma",
        ron: include_str!("../groups/tunnel-vision.ron"),
    },
    Group {
        summary: "Loses the middle of the field, where the gaze is. Drop it on the wire after the glare.",
        words: "macular degeneration amd scotoma visual field blind spot",
        ron: include_str!("../groups/central-loss.ron"),
    },
    Group {
        summary: "Loses half of the field: the right at 0°, and the left at 180°. Drop it on the wire after the glare.",
        words: "hemianopia hemianopsia stroke visual field",
        ron: include_str!("../groups/side-loss.ron"),
    },
    Group {
        summary: "The look of a wiper's smears. For the numbers to follow, set the observer's glass haze instead.",
        words: "dirty windscreen windshield visor rain",
        ron: include_str!("../groups/smeared-glass.ron"),
    },
];
