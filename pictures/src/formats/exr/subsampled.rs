//! Has the `exr` crate unpack blocks whose channels are subsampled, which it does not expect.

use exr::compression::Compression;
use exr::error::{Error, Result};
use exr::meta::attribute::{ChannelDescription, ChannelList, IntegerBounds, SampleType};
use exr::meta::header::Header;

/// The bytes that a channel has in row `y` of the data window.
pub fn row_bytes(channel: &ChannelDescription, y: usize, width: usize) -> usize {
    if y.is_multiple_of(channel.sampling.y()) {
        width / channel.sampling.x() * channel.sample_type.bytes_per_sample()
    } else {
        0
    }
}

/// A block's rows, each with every channel that has samples in it.
pub fn unpack(header: &Header, packed: Vec<u8>, bounds: IntegerBounds) -> Result<Vec<u8>> {
    let channels = &header.channels.list;
    let width = bounds.size.x();
    let rows = (bounds.position.y() as usize..).take(bounds.size.y());
    let pieces = rows
        .flat_map(|y| channels.iter().enumerate().map(move |(index, channel)| (index, row_bytes(channel, y, width))));
    let length: usize = pieces.clone().map(|(_, bytes)| bytes).sum();
    let is_subsampled = channels.iter().any(|channel| channel.sampling.area() > 1);

    let bytes = match header.compression {
        Compression::B44 | Compression::B44A if is_subsampled && packed.len() != length => {
            let planes = b44_planes(header, &packed, bounds)?;
            let mut planes: Vec<&[u8]> = planes.iter().map(Vec::as_slice).collect();
            pieces.flat_map(|(index, bytes)| planes[index].split_off(..bytes).unwrap_or_default()).copied().collect()
        }
        Compression::DWAA(_) | Compression::DWAB(_) if is_subsampled => {
            return Err(Error::NotSupported("subsampled channels under DWA compression".into()));
        }
        // The other unpackers honour subsampling, but expect the block's area times the bytes in a pixel.
        compression => {
            let mut header = header.clone();
            header.channels.bytes_per_pixel = length / bounds.size.area().max(1);
            compression.decompress_image_section_from_le(&header, packed, bounds, false)?
        }
    };
    if bytes.len() == length { Ok(bytes) } else { Err(Error::Invalid("a block of the wrong length".into())) }
}

/// B44 packs one channel after another, so each can be unpacked as a small picture of its own.
fn b44_planes(header: &Header, mut packed: &[u8], bounds: IntegerBounds) -> Result<Vec<Vec<u8>>> {
    let plane = |channel: &ChannelDescription| {
        let size = channel.subsampled_resolution(bounds.size);
        // A square of 4×4 halves takes 14 bytes, or 3 if its third byte says that it is flat.
        let square_end = |start: usize, _| Some(start + if *packed.get(start + 2)? >= 13 << 2 { 3 } else { 14 });
        let end = match channel.sample_type {
            SampleType::F16 => (0..size.x().div_ceil(4) * size.y().div_ceil(4)).try_fold(0, square_end),
            _ => Some(4 * size.area()),
        };
        let mut own = end
            .and_then(|end| packed.split_off(..end))
            .ok_or(Error::Invalid("a block that ends early".into()))?
            .to_vec();
        // Data as long as the plane itself would be taken for unpacked.
        if own.len() == size.area() * channel.sample_type.bytes_per_sample() {
            own.push(0);
        }
        let alone =
            ChannelList::new([ChannelDescription { sampling: (1, 1).into(), ..channel.clone() }].into_iter().collect());
        header.compression.decompress_image_section_from_le(
            &Header { channels: alone, ..header.clone() },
            own,
            IntegerBounds::from_dimensions(size),
            false,
        )
    };
    header.channels.list.iter().map(plane).collect()
}
