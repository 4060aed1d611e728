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
