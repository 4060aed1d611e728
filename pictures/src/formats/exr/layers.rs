//! Finds the layers of colour among an EXR file's parts and channels.

use entoptic_science::text;
use exr::meta::header::Header;
use glam::Vec3;

use crate::Diagnostic;

/// What renderers call their finished picture, in lower case. `main` is our name for a layer that has none.
const FINISHED_NAMES: [&str; 15] = [
    "main",
    "",
    "combined",
    "image",
    "finalimage",
    "final",
    "beauty",
    "composite",
    "rgba",
    "rgb",
    "rgb_color",
    "c",
    "ci",
    "color",
    "default",
];
/// Words in the names of passes that hold something else than the light in the scene.
const PASS_WORDS: [&str; 19] = [
    "ao",
    "occlusion",
    "ambientocclusion",
    "albedo",
    "diffcol",
    "basecolor",
    "normal",
    "normals",
    "n",
    "position",
    "p",
    "depth",
    "z",
    "mist",
    "shadow",
    "uv",
    "id",
    "mask",
    "irradiance",
];

/// Words in the names of passes that hold the light of some of the lamps, without their spaces and underscores.
const LIGHT_GROUP_WORDS: [&str; 2] = ["lightselect", "lightgroup"];
/// Those of the finished names that renderers put before a light group's own, as in `Combined_desk`.
const LIGHT_GROUP_STARTS: [&str; 4] = ["combined_", "rgba_", "beauty_", "c_"];

/// What a layer's channels mean.
#[derive(Clone, Copy, PartialEq)]
pub enum Model {
    Rgb,
    Xyz,
    /// Luminance, and red's and blue's difference from it over luminance.
    LuminanceChroma,
    Grey,
}

impl Model {
    /// `samples` holds each pixel's channels in the order of [`Layer::channels`].
    pub fn to_rgb(self, samples: &mut [f32], weights: Vec3) {
        if matches!(self, Self::Rgb | Self::Xyz) {
            return;
        }
        for pixel in samples.chunks_exact_mut(3) {
            let luminance = pixel[0];
            let red = (pixel[1] + 1.0) * luminance;
            let blue = (pixel[2] + 1.0) * luminance;
            let green = (luminance - weights.x * red - weights.z * blue) / weights.y;
            let is_grey = self == Self::Grey || luminance.is_infinite();
            pixel.copy_from_slice(&if is_grey { [luminance; 3] } else { [red, green, blue] });
        }
    }
}

pub struct Layer {
    pub name: String,
    pub part: usize,
    pub model: Model,
    /// Places in the part's list of channels.
    pub channels: Vec<usize>,
    /// The eye that it is for, in a stereo file.
    view: Option<String>,
}

/// A layer's name in lower case, without its view and without the group that it is in.
fn own_name(name: &str, view: Option<&str>) -> String {
    let without_view = view.filter(|view| !view.is_empty()).map_or(name.to_owned(), |view| name.replace(view, ""));
    without_view.trim_matches(['.', '_']).rsplit('.').next().unwrap_or_default().to_lowercase()
}

pub fn is_finished(name: &str, view: Option<&str>) -> bool {
    FINISHED_NAMES.contains(&own_name(name, view).as_str())
}

/// Whether a layer is named like a light group in the same view layer as the layer `beside`.
pub fn is_light_group(name: &str, beside: &str) -> bool {
    let own = own_name(name, None);
    let joined = own.replace(['_', ' '], "");
    let is_named_so = LIGHT_GROUP_STARTS.iter().any(|start| own.starts_with(start))
        || LIGHT_GROUP_WORDS.iter().any(|word| joined.contains(word));
    is_named_so && group_of(name) == group_of(beside)
}

/// The layer that the passes of `read` lie beside. For Blender's composite, that is the picture of its one view layer.
pub fn rendered_layer<'a>(read: &'a str, layers: &'a [String]) -> &'a str {
    let is_composite = |name: &str| group_of(name).eq_ignore_ascii_case("composite");
    let rendered: Vec<&String> = layers.iter().filter(|name| !is_composite(name) && is_finished(name, None)).collect();
    match rendered[..] {
        [only] if is_composite(read) && is_finished(read, None) => only,
        _ => read,
    }
}

/// Whether a layer is the picture `denoised` as it was rendered, as Blender names that.
pub fn is_before_denoising(name: &str, denoised: &str) -> bool {
    own_name(name, None) == "noisy image" && group_of(name) == group_of(denoised)
}

/// The part of the scene that a layer belongs to, such as one of Blender's view layers.
fn group_of(name: &str) -> &str {
    name.split_once('.').map_or("", |(group, _)| group)
}

impl Layer {
    pub fn of_one_channel(name: String, part: usize, channel: usize) -> Self {
        Self { name, part, model: Model::Grey, channels: vec![channel], view: None }
    }

    fn is_finished(&self) -> bool {
        is_finished(&self.name, self.view.as_deref())
    }

    fn own_name(&self) -> String {
        own_name(&self.name, self.view.as_deref())
    }

    fn is_pass(&self) -> bool {
        self.own_name().split(['_', ' ', '-']).any(|word| PASS_WORDS.contains(&word))
    }

    fn group(&self) -> &str {
        group_of(&self.name)
    }

    /// Whether it holds the whole scene, whatever other finished layers there are.
    fn is_whole(&self) -> bool {
        self.name == "main" || self.group().eq_ignore_ascii_case("composite")
    }

    /// What there is to say even though the user has chosen it.
    pub fn diagnostic_if_chosen(&self) -> Option<Diagnostic> {
        PASS_WORDS.contains(&self.own_name().as_str()).then(|| Diagnostic::Pass { layer: self.name.clone() })
    }
}

/// What there is to say when the user has not chosen the layer.
pub fn diagnostic(layers: &[Layer], read: &Layer) -> Option<Diagnostic> {
    let all = layers.iter().map(|layer| layer.name.clone()).collect();
    let is_rival = |other: &Layer| other.is_finished() && other.view == read.view && other.group() != read.group();
    let is_finished = read.is_finished() && (read.is_whole() || !layers.iter().any(is_rival));
    let diagnostic = Diagnostic::LayerChosen { read: read.name.clone(), all, is_finished };
    (layers.len() > 1 || read.is_pass()).then_some(diagnostic)
}

pub fn of(headers: &[Header]) -> Vec<Layer> {
    let mut layers = Vec::new();
    for (part, header) in headers.iter().enumerate().filter(|(_, header)| !header.deep) {
        let names: Vec<String> = header.channels.list.iter().map(|channel| channel.name.to_string()).collect();
        let parted: Vec<(&str, &str)> = names.iter().map(|name| name.rsplit_once('.').unwrap_or(("", name))).collect();
        let mut prefixes: Vec<&str> = parted.iter().map(|(prefix, _)| *prefix).collect();
        prefixes.sort_unstable();
        prefixes.dedup();
        for prefix in prefixes {
            let place = |wanted: &&str| {
                parted.iter().position(|(own, name)| *own == prefix && name.eq_ignore_ascii_case(wanted))
            };
            let all =
                |model: Model, wanted: &[&str]| Some((model, wanted.iter().map(place).collect::<Option<Vec<_>>>()?));
            let (name, view) = name_and_view(header, prefix);
            // In any other layer than the finished picture, X, Y and Z are a normal or a position.
            let xyz = || all(Model::Xyz, &["X", "Y", "Z"]).filter(|_| is_finished(&name, view.as_deref()));
            let grey = |name: &str| all(Model::Grey, &[name]).filter(|_| place(&"X").is_none());
            let found = (all(Model::Rgb, &["R", "G", "B"]).or_else(|| all(Model::Rgb, &["red", "green", "blue"])))
                .or_else(|| all(Model::LuminanceChroma, &["Y", "RY", "BY"]))
                .or_else(xyz)
                .or_else(|| grey("Y"))
                .or_else(|| ["G", "R", "B"].into_iter().find_map(grey).filter(|_| names.len() == 1));
            if let Some((model, channels)) = found {
                layers.push(Layer { name, part, model, channels, view });
            }
        }
    }
    layers
}

pub fn name_and_view(header: &Header, prefix: &str) -> (String, Option<String>) {
    let own = &header.own_attributes;
    let views: Vec<String> = own.multi_view_names.iter().flatten().map(ToString::to_string).collect();
    // Channels that name no view belong to the first.
    let listed = views
        .iter()
        .find(|view| prefix.rsplit('.').next() == Some(view))
        .or(views.first().filter(|_| prefix.is_empty()));
    let view = listed.cloned().or(own.view_name.as_ref().map(ToString::to_string));
    let name = match (own.layer_name.as_ref().map(ToString::to_string).filter(|part| !part.is_empty()), prefix) {
        (Some(part), "") => part,
        (Some(part), _) if !prefix.starts_with(&part) => format!("{part}.{prefix}"),
        (None, "") => view.clone().unwrap_or_else(|| "main".to_owned()),
        _ => prefix.to_owned(),
    };
    (name, view)
}

/// The layer asked for; else the plain channels, a renderer's finished picture, or the first that is no pass.
pub fn choose<'a>(layers: &'a [Layer], wanted: Option<&str>, headers: &[Header]) -> Result<&'a Layer, String> {
    let Some(first) = layers.first() else {
        return Err(match headers.iter().any(|header| header.deep) {
            true => "it holds deep data, with many samples in a pixel; flatten it first".to_owned(),
            false => "it has no layer with R, G and B, with X, Y and Z, or with Y".to_owned(),
        });
    };
    let rank = |layer: &&Layer| (!layer.is_finished(), !layer.is_whole(), layer.is_pass());
    match wanted {
        None => Ok(layers.iter().min_by_key(rank).unwrap_or(first)),
        Some(wanted) => (layers.iter().find(|layer| layer.name == wanted))
            .or_else(|| layers.iter().find(|layer| layer.view.as_deref() == Some(wanted)))
            .ok_or_else(|| {
                format!(
                    "it has no layer `{wanted}`; {}",
                    text::suggest(wanted, layers.iter().map(|layer| layer.name.as_str()))
                )
            }),
    }
}

/// The layers that are `chosen` as the left and the right eye see it.
pub fn stereo_pair(layers: &[Layer], chosen: &Layer) -> Option<[String; 2]> {
    let stem = |layer: &Layer| Some(layer.name.replace(layer.view.as_deref()?, ""));
    let of_eye =
        |eye: &str| layers.iter().find(|layer| layer.view.as_deref() == Some(eye) && stem(layer) == stem(chosen));
    Some([of_eye("left")?.name.clone(), of_eye("right")?.name.clone()])
}
