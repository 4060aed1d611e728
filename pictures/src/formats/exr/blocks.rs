//! Unpacks a layer's blocks, in parallel, into the display window.

use std::sync::Mutex;

use exr::block::chunk::{Chunk, CompressedBlock};
use exr::math::Vec2;
use exr::meta::MetaData;
use exr::meta::attribute::{IntegerBounds, SampleType};
use exr::meta::header::Header;
use exr::prelude::f16;
use rayon::prelude::*;

use super::damaged;
use super::layers::Layer;
use super::subsampled::{self, row_bytes};
use crate::formats::{Decoded, TRUNCATED, checked_pixels};

/// `offset_tables` is the file from the end of its headers on.
pub fn read(
    file: &[u8],
    offset_tables: &[u8],
    meta: &MetaData,
    layer: &Layer,
    decoded: &mut Decoded,
) -> Result<(), String> {
    let header = &meta.headers[layer.part];
    validate(header)?;
    let earlier = meta.headers[..layer.part].iter().fold(0usize, |sum, header| sum.saturating_add(header.chunk_count));
    let offsets = offset_tables
        .as_chunks::<8>()
        .0
        .get(earlier..)
        .and_then(|rest| rest.get(..header.chunk_count))
        .ok_or(TRUNCATED)?;
    let canvas = Mutex::new(decoded);
    let pixels = offsets.par_iter().map(|&offset| {
        let mut stored =
            file.get(u64::from_le_bytes(offset) as usize..).filter(|_| offset != [0; 8]).ok_or(TRUNCATED)?;
        let Some((bounds, bytes)) = unpack(Chunk::read(&mut stored, meta).map_err(damaged)?, header, layer.part)?
        else {
            return Ok(0);
        };
        paste(&bytes, bounds, header, layer, &mut canvas.lock().unwrap_or_else(|poisoned| poisoned.into_inner()));
        Ok::<_, String>(bounds.size.area())
    });
    if pixels.sum::<Result<usize, _>>()? == header.layer_size.area() { Ok(()) } else { Err(TRUNCATED.to_owned()) }
}

fn validate(header: &Header) -> Result<(), String> {
    checked_pixels(header.layer_size.x() as u64, header.layer_size.y() as u64)?;
    let mut plain = header.clone();
    for channel in &mut plain.channels.list {
        let Vec2(across, down) = std::mem::replace(&mut channel.sampling, Vec2(1, 1));
        let divides = |step: usize, length: usize| step > 0 && length.is_multiple_of(step);
        if !divides(across, header.layer_size.x())
            || !divides(down, header.layer_size.y())
            || across * down > 1 && header.blocks.has_tiles()
        {
            return Err(format!("its channel `{}` is subsampled unevenly", channel.name));
        }
    }
    MetaData::validate(&[plain], false).map(drop).map_err(damaged)
}

/// A block's place in the data window and its rows. `None` for one of a smaller mip level.
fn unpack(chunk: Chunk, header: &Header, part: usize) -> Result<Option<(IntegerBounds, Vec<u8>)>, String> {
    let (true, Ok(tile)) = (chunk.layer_index == part, header.get_block_data_indices(&chunk.compressed_block)) else {
        return Err("its table of blocks is damaged".to_owned());
    };
    if tile.level_index != Vec2(0, 0) {
        return Ok(None);
    }
    let bounds = header.get_absolute_block_pixel_coordinates(tile).map_err(damaged)?;
    bounds.validate(Some(header.layer_size)).map_err(damaged)?;
    let packed = match chunk.compressed_block {
        CompressedBlock::ScanLine(block) => block.compressed_pixels_le,
        CompressedBlock::Tile(block) => block.compressed_pixels_le,
        _ => return Err("it holds deep data".to_owned()),
    };
    Ok(Some((bounds, subsampled::unpack(header, packed, bounds).map_err(damaged)?)))
}

/// Each subsampled value fills all the pixels that it stands for.
fn paste(mut bytes: &[u8], bounds: IntegerBounds, header: &Header, layer: &Layer, decoded: &mut Decoded) {
    let [width, height] = decoded.size.map(i64::from);
    let origin = |axis: fn(Vec2<i32>) -> i32| {
        let [data, block, display] =
            [header.own_attributes.layer_position, bounds.position, header.shared_attributes.display_window.position];
        i64::from(axis(data)) + i64::from(axis(block)) - i64::from(axis(display))
    };
    let left = origin(Vec2::x);
    let top = origin(Vec2::y);
    for y in 0..bounds.size.y() {
        for (index, channel) in header.channels.list.iter().enumerate() {
            let row;
            (row, bytes) = bytes.split_at(row_bytes(channel, bounds.position.y() as usize + y, bounds.size.x()));
            let Some(slot) = layer.channels.iter().position(|&wanted| wanted == index).filter(|_| !row.is_empty())
            else {
                continue;
            };
            let values: Vec<f32> = match channel.sample_type {
                SampleType::F16 => row.as_chunks().0.iter().map(|&half| f16::from_ne_bytes(half).to_f32()).collect(),
                SampleType::F32 => row.as_chunks().0.iter().map(|&float| f32::from_ne_bytes(float)).collect(),
                SampleType::U32 => row.as_chunks().0.iter().map(|&whole| u32::from_ne_bytes(whole) as f32).collect(),
            };
            for shown_y in (top + y as i64..).take(channel.sampling.y()).filter(|y| (0..height).contains(y)) {
                for x in left.max(0)..(left + bounds.size.x() as i64).min(width) {
                    decoded.rgb[3 * (shown_y * width + x) as usize + slot] =
                        values[(x - left) as usize / channel.sampling.x()];
                }
            }
        }
    }
}
