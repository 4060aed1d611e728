//! One scanline: flat, with the old runs of whole pixels, or with each byte's own runs.

use crate::formats::TRUNCATED;

const OVERRUN: &str = "a run of pixels goes past the end of its scanline; the file is damaged";
/// The lengths for which each byte's own runs may be used.
const PLANAR_LENGTHS: std::ops::RangeInclusive<usize> = 8..=0x7fff;

fn take<'a>(data: &mut &'a [u8], count: usize) -> Result<&'a [u8], &'static str> {
    data.split_off(..count).ok_or(TRUNCATED)
}

pub fn read(data: &mut &[u8], pixels: &mut [[u8; 4]]) -> Result<(), &'static str> {
    match **data {
        [2, 2, high @ 0..128, low, ..] if PLANAR_LENGTHS.contains(&pixels.len()) => {
            if usize::from(u16::from_be_bytes([high, low])) != pixels.len() {
                return Err("a scanline has another length than the header says; the file is damaged");
            }
            take(data, 4)?;
            (0..4).try_for_each(|byte| read_plane(data, pixels, byte))
        }
        _ => read_flat(data, pixels),
    }
}

fn read_plane(data: &mut &[u8], mut pixels: &mut [[u8; 4]], byte: usize) -> Result<(), &'static str> {
    while !pixels.is_empty() {
        let code = usize::from(take(data, 1)?[0]);
        let run = pixels.split_off_mut(..if code > 128 { code - 128 } else { code }).ok_or(OVERRUN)?;
        if code > 128 {
            let value = take(data, 1)?[0];
            run.iter_mut().for_each(|pixel| pixel[byte] = value);
        } else {
            run.iter_mut().zip(take(data, code)?).for_each(|(pixel, &value)| pixel[byte] = value);
        }
    }
    Ok(())
}

fn read_flat(data: &mut &[u8], pixels: &mut [[u8; 4]]) -> Result<(), &'static str> {
    let mut done = 0;
    let mut shift = 0;
    while done < pixels.len() {
        match *take(data, 4)? {
            // Each further marker in a row gives the next byte of the count.
            [1, 1, 1, count] if done > 0 && shift <= 16 => {
                let last = pixels[done - 1];
                let count = usize::from(count) << shift;
                pixels.get_mut(done..done + count).ok_or(OVERRUN)?.fill(last);
                done += count;
                shift += 8;
            }
            ref pixel => {
                pixels[done].copy_from_slice(pixel);
                done += 1;
                shift = 0;
            }
        }
    }
    Ok(())
}

pub fn written(pixels: &[[u8; 4]]) -> Vec<u8> {
    if !PLANAR_LENGTHS.contains(&pixels.len()) {
        return pixels.as_flattened().to_vec();
    }
    let mut data = [[2, 2], (pixels.len() as u16).to_be_bytes()].concat();
    for byte in 0..4 {
        let plane: Vec<u8> = pixels.iter().map(|pixel| pixel[byte]).collect();
        let mut rest = &plane[..];
        while !rest.is_empty() {
            let run = rest.iter().take(127).take_while(|&&value| value == rest[0]).count();
            let until_run =
                || rest.windows(4).take(128).position(|four| four == [four[0]; 4]).unwrap_or(rest.len().min(128));
            let (code, bytes, length) =
                if run >= 4 { (128 + run, 1, run) } else { std::array::repeat(until_run()).into() };
            data.push(code as u8);
            data.extend(&rest[..bytes]);
            rest = &rest[length..];
        }
    }
    data
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn old_runs_repeat_the_last_pixel() {
        let mut pixels = [[0; 4]; 260];
        read(&mut &[9, 8, 7, 130, 1, 1, 1, 2, 1, 1, 1, 1, 5, 5, 5, 128][..], &mut pixels).unwrap();
        assert_eq!(pixels[..259], [[9, 8, 7, 130]; 259]);
        assert_eq!(pixels[259], [5, 5, 5, 128]);
    }
}
