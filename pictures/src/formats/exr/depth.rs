//! Finds depth among an EXR file's channels.

use entoptic_science::text;
use exr::meta::header::Header;

use super::layers::{Layer, name_and_view};
use crate::depth::is_unreals;

/// In lower case: what renderers call a channel or a layer of true distances.
const NAMES: [&str; 2] = ["z", "depth"];

/// Every channel, under its whole name.
fn channels(headers: &[Header]) -> Vec<Layer> {
    let mut found = Vec::new();
    for (part, header) in headers.iter().enumerate().filter(|(_, header)| !header.deep) {
        for (index, channel) in header.channels.list.iter().enumerate() {
            let whole = channel.name.to_string();
            let (prefix, own) = whole.rsplit_once('.').unwrap_or(("", &whole));
            let (layer, _) = name_and_view(header, prefix);
            let name = if layer == "main" { own.to_owned() } else { format!("{layer}.{own}") };
            found.push(Layer::of_one_channel(name, part, index));
        }
    }
    found
}

/// The layer that a channel is in, and its own name there.
fn parted(channel: &Layer) -> (&str, &str) {
    channel.name.rsplit_once('.').unwrap_or(("", &channel.name))
}

/// The channels that are named as depth. A Z beside an X is a part of a normal or a position. Blender's `Mist.Z` runs from
/// 0 to 1, and its `Denoising Depth.Z` is blurred at edges and follows reflections.
pub fn names(headers: &[Header]) -> Vec<String> {
    let all = channels(headers);
    let is_depth = |channel: &&Layer| {
        let (layer, own) = parted(channel);
        let siblings: Vec<&str> =
            all.iter().map(parted).filter(|other| other.0 == layer).map(|other| other.1).collect();
        let is_named = |name: &str| NAMES.contains(&name.to_lowercase().as_str());
        let is_alone_in_named_layer = siblings.len() == 1 && layer.rsplit('.').next().is_some_and(is_named);
        let is_of_vector = siblings.iter().any(|sibling| sibling.eq_ignore_ascii_case("x"));
        let is_other_pass = layer.ends_with("Mist") || layer.ends_with("Denoising Depth");
        is_alone_in_named_layer || is_named(own) && !is_of_vector && !is_other_pass || is_unreals(layer) && own == "R"
    };
    all.iter().filter(is_depth).map(|channel| channel.name.clone()).collect()
}

/// The channel or the layer that is asked for; else one that is named as depth, or the only one.
pub fn choose(headers: &[Header], wanted: Option<&str>) -> Result<Layer, String> {
    let mut all = channels(headers);
    let named = names(headers);
    let place = match wanted.or(named.first().map(String::as_str)) {
        Some(wanted) => {
            let ends_in = |name: &str| name == wanted || name.ends_with(&format!(".{wanted}"));
            let is_colour_of_it = |channel: &Layer| ends_in(parted(channel).0) && parted(channel).1 != "A";
            (all.iter().position(|channel| channel.name == wanted))
                .or_else(|| all.iter().position(|channel| named.contains(&channel.name) && ends_in(&channel.name)))
                .or_else(|| all.iter().position(is_colour_of_it))
                .ok_or_else(|| {
                    let nearest = text::suggest(wanted, all.iter().map(|channel| channel.name.as_str()));
                    format!("its depth `{wanted}` is no file, and none of its channels; {nearest}")
                })?
        }
        None => (all.iter().position(|channel| all.len() == 1 || ["R", "Y"].contains(&channel.name.as_str())))
            .ok_or("none of its channels is named as depth")?,
    };
    Ok(all.swap_remove(place))
}
