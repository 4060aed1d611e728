//! OpenEXR. The `exr` crate parses headers and unpacks blocks; laying them out is done here,
//! because its own reader refuses subsampled channels.

mod blocks;
mod depth;
pub(crate) mod layers;
mod note;
mod subsampled;

use std::io::Cursor;
use std::panic::UnwindSafe;

use exr::meta::MetaData;
use exr::meta::attribute::{AttributeValue, EnvironmentMap, Text};
use exr::meta::header::Header;
use exr::prelude::{AnyChannel, AnyChannels, Encoding, FlatSamples, Image, Layer, LayerAttributes, WritableImage as _};
use layers::Model;

use super::{Decoded, foreign, parse_projection, projection_text};
use crate::bad_pixels::Depth;
use crate::primaries::Primaries;
use crate::write::Validity;
use crate::{Diagnostic, Projection};

const PROJECTION: &str = "entopticProjection";
/// Marks a projection that rests on an assumed width of view.
const GUESSED_VIEW: &str = "entopticGuessedView";
/// Marks cd/m² that rest on an assumed scale.
const RELATIVE: &str = "entopticRelative";
/// Says in UTF-8 why the picture is not valid.
const DOUBT: &str = "entopticDoubt";
/// Our files' standard comments say how the picture was made, in a line for each fact. The crate writes other attributes in a
/// random order, so each one more would make equal pictures differ in their bytes.
const SOFTWARE: &str = "Entoptic";
/// The comment for pixels that are interpolated from another picture's.
const RESAMPLED: &str = "Resampled";
/// The Academy Software Foundation's name for the colour space, which is all that Blender 5 writes of it.
const COLOUR_SPACE: &str = "colorInteropID";
/// pfstools says here whether the values are `ABSOLUTE`, `RELATIVE` or for a `DISPLAY`.
const PFS_LUMINANCE: &str = "LUMINANCE";
const PFS_FILE_NAME: &str = "FILE_NAME";

fn damaged(error: exr::error::Error) -> String {
    match error {
        exr::error::Error::NotSupported(what) => format!("it uses a feature of OpenEXR that cannot be read: {what}"),
        other => format!("it is damaged, or still being written: {other}"),
    }
}

pub fn decode(bytes: &[u8], wanted_layer: Option<&str>) -> Result<Decoded, String> {
    guarded(bytes, || decode_unguarded(bytes, wanted_layer))
}

/// Into the first of the three channels.
pub fn decode_depth(bytes: &[u8], wanted_channel: Option<&str>) -> Result<Decoded, String> {
    guarded(bytes, || {
        let mut after_headers = bytes;
        let meta = MetaData::read_from_buffered(&mut after_headers, false).map_err(damaged)?;
        let channel = depth::choose(&meta.headers, wanted_channel)?;
        let window = meta.headers[channel.part].shared_attributes.display_window.size;
        let mut decoded = Decoded::black(window.x() as u64, window.y() as u64)?;
        blocks::read(bytes, after_headers, &meta, &channel, &mut decoded)?;
        with_note(Decoded { layer: Some(channel.name), ..decoded }, &meta.headers)
    })
}

/// Blender writes its note into the first part alone.
fn with_note(mut decoded: Decoded, headers: &[Header]) -> Result<Decoded, String> {
    note::apply(&text(&headers[0], note::ATTRIBUTE).unwrap_or_default(), &mut decoded)?;
    Ok(decoded)
}

fn guarded(bytes: &[u8], decode: impl FnOnce() -> Result<Decoded, String> + UnwindSafe) -> Result<Decoded, String> {
    super::without_panic(decode).map_err(|cause| newer_compression(bytes).unwrap_or(cause))
}

/// The crate takes a compression that it does not know for damage.
fn newer_compression(bytes: &[u8]) -> Option<String> {
    /// The attribute's name, its type, and its length of one byte.
    const ATTRIBUTE: &[u8] = b"compression\0compression\0\x01\0\0\0";
    /// DWAB.
    const LAST_KNOWN: u8 = 9;
    let mut codes = bytes.windows(ATTRIBUTE.len() + 1).filter_map(|window| window.strip_prefix(ATTRIBUTE)?.first());
    let name = match codes.find(|&&code| code > LAST_KNOWN)? {
        10 | 11 => "HTJ2K compression".to_owned(),
        12 => "LJ2K compression".to_owned(),
        13 => "ZSTD (Zstandard) compression".to_owned(),
        code => format!("the unknown compression {code}"),
    };
    Some(foreign::worded(&format!("an OpenEXR picture with {name}"), "save it with ZIP or PIZ"))
}

fn decode_unguarded(bytes: &[u8], wanted_layer: Option<&str>) -> Result<Decoded, String> {
    let mut after_headers = bytes;
    let meta = MetaData::read_from_buffered(&mut after_headers, false).map_err(damaged)?;
    let layers = layers::of(&meta.headers);
    let layer = layers::choose(&layers, wanted_layer, &meta.headers)?;
    let header = &meta.headers[layer.part];
    let window = header.shared_attributes.display_window.size;
    let mut decoded = Decoded::black(window.x() as u64, window.y() as u64)?;
    let primaries = primaries(header, &meta.headers[0]).unwrap_or_else(|space| {
        decoded.diagnostics.push(Diagnostic::UnknownColourSpace(space));
        Primaries::REC_709
    });
    let primaries = if layer.model == Model::Xyz { Primaries::XYZ } else { primaries };
    blocks::read(bytes, after_headers, &meta, layer, &mut decoded)?;
    layer.model.to_rgb(&mut decoded.rgb, primaries.luminance_weights());
    if layer.model != Model::Grey && !primaries.is_near(Primaries::REC_709) {
        // XYZ holds colours as they are, not relative to a white.
        decoded.to_rec_709 = Some(primaries.to_rec_709(!primaries.is_near(Primaries::XYZ))?);
    }
    decoded.diagnostics.extend(if wanted_layer.is_none() {
        layers::diagnostic(&layers, layer)
    } else {
        layer.diagnostic_if_chosen()
    });
    if let Some(cause) = text(header, DOUBT) {
        decoded.diagnostics.push(Diagnostic::Inherited { cause: cause.replace(char::is_control, " ") });
    }
    let mut evidence = own_comments(header);
    decoded.diagnostics.extend(evidence.pop_if(|last| last == RESAMPLED).map(|_| Diagnostic::Resampled));
    let pfs_luminance = text(header, PFS_LUMINANCE);
    if pfs_luminance.as_deref() == Some("DISPLAY") {
        decoded.diagnostics.push(Diagnostic::ToneMapped { program: "pfstools".to_owned() });
    }
    let is_relative =
        attribute(header, RELATIVE).is_some() || matches!(pfs_luminance.as_deref(), Some("RELATIVE" | "DISPLAY"));
    let projection = projection(header, &mut decoded)?;
    let white = header.own_attributes.white_luminance.filter(|white| white.is_normal() && *white > 0.0);
    // pfstools scales a picture so that its brightest value is the largest half float, and states that factor as its white.
    let is_fitted_to_halves = white.is_some() && (pfs_luminance.is_some() || text(header, PFS_FILE_NAME).is_some());
    let white = white.or((pfs_luminance.as_deref() == Some("ABSOLUTE")).then_some(1.0));
    let pixel_aspect = header.shared_attributes.pixel_aspect;
    let stated = Decoded {
        depth: if is_fitted_to_halves { Depth::Other } else { Depth::Floats },
        scale_cd_m2: white,
        is_calibrated: white.is_some() && !is_relative,
        evidence,
        projection,
        has_guessed_angles: attribute(header, GUESSED_VIEW).is_some(),
        pixel_aspect: if (1e-3..1e3).contains(&pixel_aspect) { pixel_aspect } else { 1.0 },
        layer: Some(layer.name.clone()),
        stereo_layers: layers::stereo_pair(&layers, layer),
        layers: layers.iter().map(|layer| layer.name.clone()).collect(),
        depth_layers: depth::names(&meta.headers),
        ..decoded
    };
    with_note(stated, &meta.headers)
}

/// The error is the name of a colour space that is not known to be linear light.
fn primaries(header: &Header, first_header: &Header) -> Result<Primaries, String> {
    let stated = header.shared_attributes.chromaticities.map(|xy| [xy.red, xy.green, xy.blue, xy.white]);
    let stated = stated.and_then(|stated| Primaries::stated(stated.map(|xy| [xy.x().into(), xy.y().into()])));
    match text(header, COLOUR_SPACE).or_else(|| text(first_header, COLOUR_SPACE)).as_deref() {
        None | Some("" | "data" | "unknown") => Ok(stated.unwrap_or(Primaries::REC_709)),
        Some(space) => Primaries::of_interop_id(space).ok_or_else(|| space.replace(char::is_control, " ")),
    }
}

fn own_comments(header: &Header) -> Vec<String> {
    let own = &header.own_attributes;
    let comments = own.comments.as_ref().filter(|_| own.software_name == Some(SOFTWARE.into()));
    let comments = comments.map(|text| String::from_utf8_lossy(text.as_slice())).unwrap_or_default();
    comments.lines().map(|line| line.replace(char::is_control, " ")).collect()
}

fn text(header: &Header, name: &str) -> Option<String> {
    let AttributeValue::Text(text) = attribute(header, name)? else { return None };
    Some(String::from_utf8_lossy(text.as_slice()).into_owned())
}

fn attribute<'a>(header: &'a Header, name: &str) -> Option<&'a AttributeValue> {
    header.own_attributes.other.get(&Text::from(name))
}

fn projection(header: &Header, decoded: &mut Decoded) -> Result<Option<Projection>, String> {
    match (attribute(header, PROJECTION), header.own_attributes.environment_map) {
        (Some(AttributeValue::Text(text)), _) => parse_projection(&text.to_string()).map(Some),
        (_, Some(EnvironmentMap::LatitudeLongitude)) => Ok(Some(Projection::PANORAMA)),
        (_, Some(EnvironmentMap::Cube)) => {
            decoded.diagnostics.push(Diagnostic::CubeMap);
            Ok(None)
        }
        _ => Ok(None),
    }
}

/// Full floats. `validity` is `None` for anything but scene light.
pub fn encode(
    size: [u32; 2],
    floats: &[f32],
    names: &[&str],
    projection: Option<Projection>,
    validity: Option<&Validity>,
) -> Result<Vec<u8>, String> {
    let channel = |(index, &name): (usize, &&str)| {
        AnyChannel::new(name, FlatSamples::F32(floats[index..].iter().step_by(names.len()).copied().collect()))
    };
    let mut attributes = LayerAttributes { white_luminance: validity.map(|_| 1.0), ..Default::default() };
    if let Some(projection) = projection {
        attributes.other.insert(PROJECTION.into(), AttributeValue::Text(projection_text(projection).as_str().into()));
    }
    if let Some(diagnostic) = validity.and_then(|validity| validity.invalid_because.as_ref()) {
        attributes.other.insert(DOUBT.into(), AttributeValue::Text(Text::from_slice_unchecked(diagnostic.as_bytes())));
    }
    let mut comments = validity.map(|validity| validity.evidence.clone()).unwrap_or_default();
    comments.extend(validity.filter(|validity| validity.is_resampled).map(|_| RESAMPLED.to_owned()));
    if !comments.is_empty() {
        attributes.software_name = Some(SOFTWARE.into());
        attributes.comments = Some(Text::from_slice_unchecked(comments.join("\n").as_bytes()));
    }
    if validity.is_some_and(|validity| !validity.is_calibrated) {
        attributes.other.insert(RELATIVE.into(), AttributeValue::I32(1));
    }
    if validity.is_some_and(|validity| validity.has_guessed_angles) {
        attributes.other.insert(GUESSED_VIEW.into(), AttributeValue::I32(1));
    }
    let channels = AnyChannels::sort(names.iter().enumerate().map(channel).collect());
    let layer = Layer::new((size[0] as usize, size[1] as usize), attributes, Encoding::SMALL_LOSSLESS, channels);
    let mut file = Cursor::new(Vec::new());
    Image::from_layer(layer).write().to_buffered(&mut file).map_err(|error| error.to_string())?;
    Ok(file.into_inner())
}
