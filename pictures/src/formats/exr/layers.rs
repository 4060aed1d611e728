//! Finds the layers of colour among an EXR file's parts and channels.

use entoptic_science::text;
use exr::meta::header::Header;
use glam::Vec3;

/// What a layer's channels mean.
#[derive(Clone, Copy, PartialEq)]
pub enum Model {
    Rgb,
    /// Luminance, and red's and blue's difference from it over luminance.
    LuminanceChroma,
    Grey,
}

impl Model {
    /// `samples` holds each pixel's channels in the order of [`Layer::channels`].
    pub fn to_rgb(self, samples: &mut [f32], weights: Vec3) {
        for pixel in samples.chunks_exact_mut(3).take_while(|_| self != Self::Rgb) {
            let luminance = pixel[0];
            let red = (pixel[1] + 1.0) * pixel[0];
            let blue = (pixel[2] + 1.0) * pixel[0];
            let green = (luminance - weights.x * red - weights.z * blue) / weights.y;
            pixel.copy_from_slice(&if self == Self::Grey { [luminance; 3] } else { [red, green, blue] });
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
            // X, Y and Z together are a normal or a position.
            let grey = |name: &str| all(Model::Grey, &[name]).filter(|_| place(&"X").is_none());
            let found = (all(Model::Rgb, &["R", "G", "B"]).or_else(|| all(Model::Rgb, &["red", "green", "blue"])))
                .or_else(|| all(Model::LuminanceChroma, &["Y", "RY", "BY"]))
                .or_else(|| grey("Y"))
                .or_else(|| ["G", "R", "B"].into_iter().find_map(grey).filter(|_| names.len() == 1));
            if let Some((model, channels)) = found {
                let (name, view) = name_and_view(header, prefix);
                layers.push(Layer { name, part, model, channels, view });
            }
        }
    }
    layers
}

fn name_and_view(header: &Header, prefix: &str) -> (String, Option<String>) {
    let own = &header.own_attributes;
    let views: Vec<String> = own.multi_view_names.iter().flatten().map(ToString::to_string).collect();
    // Channels that name no view belong to the first.
    let listed = views
        .iter()
        .find(|view| prefix.rsplit('.').next() == Some(view))
        .or(views.first().filter(|_| prefix.is_empty()));
    let view = listed.cloned().or(own.view_name.as_ref().map(ToString::to_string));
    let name = match (own.layer_name.as_ref().map(ToString::to_string), prefix) {
        (Some(part), "") => part,
        (Some(part), _) if !prefix.starts_with(&part) => format!("{part}.{prefix}"),
        (None, "") => view.clone().unwrap_or_else(|| "main".to_owned()),
        _ => prefix.to_owned(),
    };
    (name, view)
}

/// The layer asked for; else a renderer's finished picture, or the first.
pub fn choose<'a>(layers: &'a [Layer], wanted: Option<&str>, headers: &[Header]) -> Result<&'a Layer, String> {
    let Some(first) = layers.first() else {
        return Err(match headers.iter().any(|header| header.deep) {
            true => "it holds deep data, with many samples in a pixel; flatten it first".to_owned(),
            false => "it has no layer with R, G and B, or with Y".to_owned(),
        });
    };
    let is_finished = |layer: &&Layer| {
        let is_unprefixed = !headers[layer.part].channels.list[layer.channels[0]].name.to_string().contains('.');
        let is_named =
            layer.name.split('.').any(|word| ["combined", "beauty", "rgba"].contains(&word.to_lowercase().as_str()));
        is_named || is_unprefixed && layer.part == 0
    };
    match wanted {
        None => Ok(layers.iter().find(is_finished).unwrap_or(first)),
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
