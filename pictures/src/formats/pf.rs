//! TechnoTeam's luminance pictures: lines of `key=value`, a zero byte, and then rows of floats in cd/m².

use super::{Decoded, TRUNCATED, checked_pixels, foreign};

const LUMINANCE_TYPE: &str = "Pic98::TPlane<float>";

pub fn decode(bytes: &[u8]) -> Result<Decoded, String> {
    let end = bytes.iter().position(|&byte| byte == 0).ok_or(TRUNCATED)?;
    let header = String::from_utf8_lossy(&bytes[..end]);
    let value = |key: &str| {
        let pairs = header.split(['\r', '\n']).filter_map(|line| line.split_once('='));
        let mut found = pairs.filter(|(own, _)| own.trim().eq_ignore_ascii_case(key));
        found.next().map(|(_, value)| value.trim()).ok_or_else(|| format!("its header has no `{key}`"))
    };
    let count = |key: &str| value(key)?.parse::<u64>().map_err(|_| format!("its `{key}` is not a whole number"));
    let kind = value("Typ")?;
    if kind != LUMINANCE_TYPE {
        let what = format!("a TechnoTeam picture of the type `{}`", kind.escape_debug());
        return Err(foreign::worded(&what, "save its luminance as .pf"));
    }
    let width = count("Columns")?;
    let height = count("Lines")?;
    let floats = bytes[end + 1..].as_chunks::<4>().0.get(..checked_pixels(width, height)?).ok_or(TRUNCATED)?;

    let mut decoded = Decoded::black(width, height)?;
    for (pixel, &float) in decoded.rgb.chunks_exact_mut(3).zip(floats) {
        pixel.fill(f32::from_le_bytes(float));
    }
    Ok(Decoded { scale_cd_m2: Some(1.0), is_calibrated: true, ..decoded })
}
