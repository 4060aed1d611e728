//! A Radiance picture's header. An indented line is the history of an earlier picture.

use glam::{Vec3, Vec4};

use crate::formats::{TRUNCATED, parse_projection, projection_text};
use crate::primaries::Primaries;
use crate::{Notice, Projection, ProjectionKind};

const VIEW_TYPES: [(&str, ProjectionKind); 5] = [
    ("-vtv", ProjectionKind::Perspective),
    ("-vta", ProjectionKind::Fisheye),
    ("-vth", ProjectionKind::Hemispherical),
    ("-vts", ProjectionKind::Stereographic),
    ("-vtc", ProjectionKind::Cylindrical),
];

/// One half of the resolution line.
#[derive(Clone, Copy)]
pub struct Axis {
    pub is_x: bool,
    /// Whether the file runs against the display's order, which is rightwards and downwards.
    is_reversed: bool,
    pub count: u64,
}

impl Axis {
    #[inline]
    pub fn place(&self, displayed: usize) -> usize {
        if self.is_reversed { self.count as usize - 1 - displayed } else { displayed }
    }
}

pub struct Header {
    /// The scanlines, and the pixels in each.
    pub axes: [Axis; 2],
    pub exposure: f64,
    pub colour_correction: Vec3,
    pub primaries: Primaries,
    pub is_xyz: bool,
    pub pixel_aspect: f32,
    pub projection: Option<Projection>,
    pub is_calibrated: bool,
    pub notices: Vec<Notice>,
}

fn next_line(bytes: &mut &[u8]) -> Result<String, String> {
    let end = bytes.iter().position(|&byte| byte == b'\n').ok_or(TRUNCATED)?;
    let line = String::from_utf8_lossy(&bytes[..end]).trim_end_matches('\r').to_owned();
    *bytes = &bytes[end + 1..];
    Ok(line)
}

fn numbers<const N: usize>(name: &str, text: &str, least: f64) -> Result<[f64; N], String> {
    let parse = |word: &str| word.parse().ok().filter(|number| (least..1e30).contains(number));
    let numbers = text.split_whitespace().take(N).map(parse).collect::<Option<Vec<f64>>>();
    numbers.and_then(|numbers| numbers.try_into().ok()).ok_or_else(|| {
        let hint = if text.contains(',') { "; it has a decimal comma" } else { "" };
        format!("its header line `{name}={}` cannot be used{hint}", text.escape_debug())
    })
}

/// The header, and the bytes after it.
pub fn parse(mut bytes: &[u8]) -> Result<(Header, &[u8]), String> {
    let mut exposure = 1.0;
    let mut colour_correction = Vec3::ONE;
    let mut pixel_aspect = 1.0;
    let mut primaries = Primaries::RADIANCE;
    let mut is_xyz = false;
    let mut view = String::new();
    let mut inherited_view = String::new();
    let mut own_projection = None;
    let mut calibration = None;
    loop {
        let line = next_line(&mut bytes)?;
        match line.split_once('=').unwrap_or((&line, "")) {
            ("", "") => break,
            (name @ "EXPOSURE", text) => exposure *= numbers::<1>(name, text, 1e-30)?[0],
            (name @ "COLORCORR", text) => {
                colour_correction *= Vec3::from(numbers::<3>(name, text, 1e-30)?.map(|factor| factor as f32))
            }
            (name @ "PIXASPECT", text) => pixel_aspect /= numbers::<1>(name, text, 1e-30)?[0] as f32,
            (name @ "PRIMARIES", text) => primaries = Primaries(bytemuck::cast(numbers::<8>(name, text, -10.0)?)),
            ("FORMAT", text) => match text.trim() {
                format @ ("32-bit_rle_rgbe" | "32-bit_rle_xyze") => is_xyz = format.ends_with("xyze"),
                other => {
                    return Err(format!(
                        "it is a Radiance file of the format `{}`, not RGBE or XYZE",
                        other.escape_debug()
                    ));
                }
            },
            ("VIEW", text) => view.extend([text, " "]),
            ("ENTOPTIC_PROJECTION", text) => own_projection = Some(parse_projection(text)?),
            ("ENTOPTIC_CALIBRATED", text) => calibration = Some(text.trim() == "true"),
            (name, text) if name.trim_start() == "VIEW" => inherited_view.extend([text, " "]),
            _ => {}
        }
    }
    let axes = axes(&next_line(&mut bytes)?).ok_or("its resolution line is not like `-Y 480 +X 640`")?;

    let mut notices = Vec::new();
    if view.is_empty() && !inherited_view.is_empty() {
        notices.push(Notice::InheritedView);
        view = inherited_view;
    }
    let projection = if view.is_empty() { own_projection } else { projection(&view) };
    if projection.is_none() && !view.is_empty() {
        notices.push(Notice::ViewWithoutDirections { view: view.trim().to_owned() });
    }
    let is_calibrated = calibration.unwrap_or(!view.is_empty());
    let primaries = if is_xyz { Primaries::XYZ } else { primaries };
    Ok((
        Header {
            axes,
            exposure,
            colour_correction,
            primaries,
            is_xyz,
            pixel_aspect,
            projection,
            is_calibrated,
            notices,
        },
        bytes,
    ))
}

fn axes(line: &str) -> Option<[Axis; 2]> {
    let axis = |name: &str, count: &str| {
        let is_x = name.ends_with('X');
        let is_reversed = matches!(name, "-X" | "+Y");
        matches!(name, "+X" | "-X" | "+Y" | "-Y").then_some(Axis { is_x, is_reversed, count: count.parse().ok()? })
    };
    let [first, lines, second, pixels] = line.split_whitespace().collect::<Vec<_>>()[..] else { return None };
    Some([axis(first, lines)?, axis(second, pixels)?]).filter(|[a, b]| a.is_x != b.is_x)
}

/// Later options override earlier ones. Radiance's default view is 45° by 45°.
fn projection(view: &str) -> Option<Projection> {
    let words: Vec<&str> = view.split_whitespace().collect();
    let number = |option: &str, default: f32| {
        words.windows(2).rfind(|pair| pair[0] == option).map_or(Some(default), |pair| pair[1].parse().ok())
    };
    let view_type = words.iter().rfind(|word| word.starts_with("-vt")).unwrap_or(&"-vtv");
    let (_, kind) = VIEW_TYPES.into_iter().find(|(option, _)| option == view_type)?;
    let centred = Projection::new(kind, number("-vh", 45.0)?, number("-vv", 45.0)?)?;
    let shift = centred.extent() * glam::vec2(number("-vs", 0.0)?, number("-vl", 0.0)?);
    Projection::from_edges(kind, (centred.edges() + Vec4::from((shift, shift))).into())
}

pub fn written([width, height]: [u32; 2], projection: Option<Projection>, is_calibrated: bool) -> String {
    let view = |projection: Projection| match VIEW_TYPES.into_iter().find(|(_, kind)| *kind == projection.kind()) {
        Some((option, _)) => {
            let edges = projection.edges();
            let extent = projection.extent();
            let middle = glam::vec2(edges.x + edges.z, edges.y + edges.w) / 2.0;
            let centred = Projection::from_edges(projection.kind(), (edges - Vec4::from((middle, middle))).into());
            let [across, down] = centred.unwrap_or(projection).field_of_view_deg();
            let shift = middle / extent;
            format!(
                "VIEW= {option} -vp 0 0 0 -vd 0 1 0 -vu 0 0 1 -vh {across:.4} -vv {down:.4} -vs {} -vl {}\n",
                shift.x, shift.y
            )
        }
        // Radiance has no equirectangular view.
        None => format!("ENTOPTIC_PROJECTION= {}\n", projection_text(projection)),
    };
    let view = projection.map(view).unwrap_or_default();
    format!(
        "#?RADIANCE\nSOFTWARE= Entoptic\nENTOPTIC_CALIBRATED= {is_calibrated}\n{view}FORMAT=32-bit_rle_rgbe\n\n-Y {height} +X {width}\n"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_stack_and_history_does_not_count() {
        let text = "#?RADIANCE\nEXPOSURE=2\n\tEXPOSURE=7\nEXPOSURE= 0.25\nVIEW= -vta -vh 90 -vv 90\nVIEW= -vh 120\n\n-Y 1 +X 1\n";
        let (header, _) = parse(text.as_bytes()).unwrap();
        let projection = header.projection.unwrap();
        assert_eq!((header.exposure, projection.kind()), (0.5, ProjectionKind::Fisheye));
        assert_eq!(projection.field_of_view_deg().map(f32::round), [120.0, 90.0]);
    }
}
