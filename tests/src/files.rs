//! Small picture files of the kinds that other programs write.

/// A Radiance picture with this header, of these bytes.
pub fn radiance(header: &str, [width, height]: [u32; 2], data: &[u8]) -> Vec<u8> {
    [format!("#?RADIANCE\n{header}\n\n-Y {height} +X {width}\n").as_bytes(), data].concat()
}

/// TechnoTeam's luminance picture.
pub fn pf([width, height]: [u32; 2], luminances: &[f32]) -> Vec<u8> {
    let header = format!("Typ=Pic98::TPlane<float>\r\nLines={height}\r\nColumns={width}\r\nFirstLine=1\r\n\0");
    header.bytes().chain(luminances.iter().flat_map(|luminance| luminance.to_le_bytes())).collect()
}

/// A value of a TIFF's tag.
#[derive(Clone, Copy)]
pub enum Tag {
    Short(u16),
    Double(f64),
}

/// An uncompressed BigTIFF of grey 32-bit floats, unless `tags` say otherwise.
pub fn tiff([width, height]: [u16; 2], data: &[u8], tags: &[(u16, Tag)]) -> Vec<u8> {
    const HEADER_BYTES: u16 = 16;
    let strip = [(273, HEADER_BYTES), (278, height), (279, data.len() as u16)];
    let usual =
        [(256, width), (257, height), (258, 32), (259, 1), (262, 1), (277, 1), (339, 3)].into_iter().chain(strip);
    let all: std::collections::BTreeMap<u16, Tag> =
        usual.map(|(tag, value)| (tag, Tag::Short(value))).chain(tags.iter().copied()).collect();

    let directory = u64::from(HEADER_BYTES) + data.len() as u64;
    let mut file = [b"II+\0\x08\0\0\0", &directory.to_le_bytes(), data, &(all.len() as u64).to_le_bytes()].concat();
    for (tag, value) in all {
        let (kind, bits) = match value {
            Tag::Short(short) => (3u16, u64::from(short)),
            Tag::Double(double) => (12, double.to_bits()),
        };
        file.extend([&tag.to_le_bytes()[..], &kind.to_le_bytes(), &1u64.to_le_bytes(), &bits.to_le_bytes()].concat());
    }
    file.extend([0; 8]);
    file
}

pub fn little_endian(floats: &[f32]) -> Vec<u8> {
    floats.iter().flat_map(|float| float.to_le_bytes()).collect()
}

/// A JPEG with these fields in its EXIF, and perhaps a colour profile.
pub fn jpeg(
    frame: &image::RgbImage,
    quality: u8,
    fields: &[(exif::Tag, exif::Value)],
    icc: Option<Vec<u8>>,
) -> Vec<u8> {
    use image::ImageEncoder as _;
    let field = |(tag, value): &(exif::Tag, exif::Value)| exif::Field {
        tag: *tag,
        ifd_num: exif::In::PRIMARY,
        value: value.clone(),
    };
    let fields: Vec<exif::Field> = fields.iter().map(field).collect();
    let mut writer = exif::experimental::Writer::new();
    fields.iter().for_each(|field| writer.push_field(field));
    let mut metadata = std::io::Cursor::new(Vec::new());
    writer.write(&mut metadata, true).unwrap();

    let mut file = Vec::new();
    let mut encoder = image::codecs::jpeg::JpegEncoder::new_with_quality(&mut file, quality);
    encoder.set_exif_metadata(metadata.into_inner()).unwrap();
    if let Some(icc) = icc {
        encoder.set_icc_profile(icc).unwrap();
    }
    encoder.encode_image(frame).unwrap();
    file
}

/// An EXR of one part, whose channels each have a name and a value at every pixel, with these texts in its header.
pub fn exr(
    size: [u32; 2],
    channels: Vec<(String, Vec<f32>)>,
    texts: &[(&str, &str)],
    white_cd_m2: Option<f32>,
) -> Vec<u8> {
    use exr::prelude::*;
    let channel = |(name, values): (String, Vec<f32>)| AnyChannel::new(name.as_str(), FlatSamples::F32(values));
    let mut attributes = LayerAttributes { white_luminance: white_cd_m2, ..Default::default() };
    for &(name, text) in texts {
        match name {
            "name" => attributes.layer_name = Some(text.into()),
            _ => drop(attributes.other.insert(name.into(), AttributeValue::Text(text.into()))),
        }
    }
    let channels = AnyChannels::sort(channels.into_iter().map(channel).collect());
    let layer = Layer::new((size[0] as usize, size[1] as usize), attributes, Encoding::UNCOMPRESSED, channels);
    let mut file = std::io::Cursor::new(Vec::new());
    Image::from_layer(layer).write().to_buffered(&mut file).unwrap();
    file.into_inner()
}
