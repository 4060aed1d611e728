//! Turns a port's value into a file.

use std::borrow::Cow;
use std::path::Path;

use entoptic_nodes::plan::Domain;
use entoptic_pictures::FileError;
use entoptic_pictures::write::{self, Meaning, Raster, Validity};
use entoptic_runtime::{Image, PortType};

use crate::evaluate::Request;
use crate::graphs::roles;

/// Where ITU-R BT.2408 puts an ordinary display's white on an HDR one.
const USUAL_WHITE_CD_M2: f32 = 203.0;

/// The size and floats of a value, with the eyes side by side if they differ.
pub fn side_by_side(image: &Image) -> ([u32; 2], Cow<'_, [f32]>) {
    let [width, height] = image.size;
    let left = image.eye(0);
    if left.len() == image.floats.len() {
        return (image.size, left.into());
    }
    let row = width as usize * image.channels;
    let rows: Vec<&[f32]> =
        left.chunks(row).zip(image.eye(1).chunks(row)).flat_map(|(left, right)| [left, right]).collect();
    ([2 * width, height], rows.concat().into())
}

/// How far the light that the request's first side sees can be trusted.
fn validity(image: &Image, request: &Request) -> Validity {
    let picture = request.sides[0].picture.picture();
    let mut validity = picture.validity();
    // A view into a panorama or a fisheye has its own angles, which are not a guess.
    validity.has_guessed_angles &= request.framing(0).is_none() || picture.has_guessed_angles();
    validity.is_resampled |= image.size != picture.size || request.framing(0).is_some();
    let is_panorama = matches!(image.domain, Domain::Picture([own, _]) if own.is_panorama());
    if request.reaches_past_picture(0) || is_panorama && !picture.projection.is_panorama() {
        validity
            .invalid_because
            .get_or_insert_with(|| "the view reaches past that picture, and is black there".to_owned());
    }
    validity
}

/// The contents of the file `path`, for a value of the request's first side.
pub fn encode(image: &Image, request: &Request, path: &Path) -> Result<Vec<u8>, FileError> {
    let (size, floats) = side_by_side(image);
    let projection = match image.domain {
        Domain::Picture([projection, _]) if size == image.size => Some(projection),
        _ => None,
    };
    let meaning = match image.port_type {
        PortType::SceneLight => Meaning::Light(validity(image, request)),
        PortType::DisplayColour => Meaning::DisplayColour,
        _ => Meaning::Other,
    };
    Raster { meaning, size, floats: &floats, projection }.encode(path)
}

/// Encodes a picture for an HDR display. Scene light keeps its cd/m².
pub fn hdr_png(image: &Image, request: &Request, path: &Path) -> Result<Vec<u8>, FileError> {
    let (size, floats) = side_by_side(image);
    let side = &request.sides[0];
    let unit_cd_m2 = match image.port_type {
        PortType::SceneLight => 1.0,
        _ => roles::display_peak_cd_m2(&side.graph, &side.ports[0]).unwrap_or(USUAL_WHITE_CD_M2),
    };
    write::pq_png(size, &floats, unit_cd_m2).map_err(|cause| FileError::new(path, cause))
}
