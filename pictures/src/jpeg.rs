//! Writes a JPEG, with the tags by which other viewers know a panorama.

use jpeg_encoder::{ColorType, Encoder};

/// From this quality up, colour keeps every pixel, which lines of one pixel need.
pub const FINE_QUALITY: u8 = 90;
/// XMP lies in the application segment 1, after this name.
const XMP_SEGMENT: u8 = 1;
const XMP_NAME: &str = "http://ns.adobe.com/xap/1.0/\0";

/// What a picture takes in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Flat,
    /// All directions. A second eye lies below the first.
    Sphere,
}

/// `quality` runs from 1 to 100.
pub fn encode([width, height]: [u32; 2], srgb: &[u8], quality: u8, field: Field) -> Result<Vec<u8>, String> {
    let (Ok(columns), Ok(rows)) = (u16::try_from(width), u16::try_from(height)) else {
        return Err(format!("a JPEG has at most {} pixels a side", u16::MAX));
    };
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, quality);
    encoder.set_optimized_huffman_tables(true);
    if field == Field::Sphere {
        encoder.add_app_segment(XMP_SEGMENT, photo_sphere_tags(width).into()).map_err(|error| error.to_string())?;
    }
    encoder.encode(srgb, columns, rows, ColorType::Rgb).map_err(|error| error.to_string())?;
    Ok(file)
}

/// Google's Photo Sphere tags. They know no second eye, and so give the size of one.
fn photo_sphere_tags(width: u32) -> String {
    let height = width / 2;
    format!(
        r#"{XMP_NAME}<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:GPano="http://ns.google.com/photos/1.0/panorama/"
 GPano:UsePanoramaViewer="True"
 GPano:ProjectionType="equirectangular"
 GPano:PoseHeadingDegrees="0"
 GPano:FullPanoWidthPixels="{width}"
 GPano:FullPanoHeightPixels="{height}"
 GPano:CroppedAreaImageWidthPixels="{width}"
 GPano:CroppedAreaImageHeightPixels="{height}"
 GPano:CroppedAreaLeftPixels="0"
 GPano:CroppedAreaTopPixels="0"/>
</rdf:RDF>
</x:xmpmeta>"#
    )
}
