//! A Radiance picture's header. An indented line is the history of an earlier picture.

use glam::Vec3;

use super::history::History;
use super::view;
use crate::formats::{TRUNCATED, foreign, parse_projection};
use crate::primaries::Primaries;
use crate::write::Validity;
use crate::{CameraPose, Diagnostic, Projection};

/// The ends of a spectrum in nm, where a file gives none.
const USUAL_WAVELENGTHS_NM: [f32; 2] = [780.0, 380.0];
/// Radiance itself stops at 24.
const MAX_COMPONENTS: usize = 1024;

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

/// How a pixel's components are stored.
#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    /// Three mantissas and an exponent, perhaps in runs.
    Colours,
    /// Any number of mantissas and an exponent.
    Spectra,
    Floats,
    Doubles,
}

pub struct Header {
    /// The scanlines, and the pixels in each.
    pub axes: [Axis; 2],
    pub encoding: Encoding,
    pub components: usize,
    pub is_big_endian: bool,
    /// Where the first band starts and the last one ends.
    pub wavelengths_nm: [f32; 2],
    /// `None` if it is not a positive number.
    pub exposure: Option<f64>,
    pub colour_correction: Vec3,
    pub primaries: Primaries,
    /// Whether the values are in cd/m², and not radiance. `None` where nothing tells.
    pub is_photometric: Option<bool>,
    pub pixel_aspect: f32,
    pub projection: Option<Projection>,
    pub pose: Option<CameraPose>,
    pub has_guessed_angles: bool,
    pub is_calibrated: bool,
    pub evidence: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
}

fn next_line(bytes: &mut &[u8]) -> Result<String, String> {
    let end = bytes.iter().position(|&byte| byte == b'\n').ok_or(TRUNCATED)?;
    let line = String::from_utf8_lossy(&bytes[..end]).trim_end_matches('\r').to_owned();
    *bytes = &bytes[end + 1..];
    Ok(line)
}

/// The lines that are not indented, as `NAME=VALUE`.
struct Variables<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Variables<'a> {
    fn all(&self, name: &'static str) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(move |(own, _)| *own == name).map(|(_, value)| value.trim())
    }

    fn last(&self, name: &'static str) -> Option<&'a str> {
        self.all(name).last()
    }

    /// The first numbers of each such line.
    fn numbers<const N: usize>(&self, name: &'static str) -> Result<Vec<[f64; N]>, String> {
        let parse = |text: &str| {
            let numbers: Option<Vec<f64>> = text.split_whitespace().take(N).map(|word| word.parse().ok()).collect();
            numbers.and_then(|numbers| numbers.try_into().ok()).ok_or_else(|| {
                let hint = if text.contains(',') { "; it has a decimal comma" } else { "" };
                format!("its header line `{name}={}` cannot be used{hint}", text.escape_debug())
            })
        };
        self.all(name).map(parse).collect()
    }

    /// The product of all such lines. `None` unless each factor is positive, and the product well within a float.
    fn product<const N: usize>(&self, name: &'static str) -> Result<Option<[f64; N]>, String> {
        let lines = self.numbers::<N>(name)?;
        let product: [f64; N] = std::array::from_fn(|index| lines.iter().map(|factors| factors[index]).product());
        let is_usable = |factor: &f64| (1e-30..1e30).contains(factor);
        Ok(lines.as_flattened().iter().chain(&product).all(is_usable).then_some(product))
    }

    fn count(&self, name: &'static str) -> Result<Option<u64>, String> {
        let parse = |text: &str| text.parse().map_err(|_| format!("its `{name}` is not a whole number"));
        self.last(name).map(parse).transpose()
    }

    fn encoding(&self) -> Result<Encoding, String> {
        let named = |what: &str| Err(foreign::worded(what, "a picture is RGBE, XYZE, spectra, float or double"));
        match self.last("FORMAT") {
            None | Some("32-bit_rle_rgbe" | "32-bit_rle_xyze") => Ok(Encoding::Colours),
            Some("Radiance_spectra") => Ok(Encoding::Spectra),
            Some("float") => Ok(Encoding::Floats),
            Some("double") => Ok(Encoding::Doubles),
            Some("Radiance_octree") => named("a Radiance octree"),
            Some("ascii") => named("a Radiance table in text"),
            Some(other) => named(&format!("a Radiance file of the format `{}`", other.escape_debug())),
        }
    }

    fn components(&self, encoding: Encoding) -> Result<usize, String> {
        match self.count("NCOMP")?.filter(|_| encoding != Encoding::Colours).unwrap_or(3) as usize {
            count @ (1 | 3..=MAX_COMPONENTS) => Ok(count),
            count => Err(format!("its pixels have {count} components, which is no colour and no spectrum")),
        }
    }

    fn wavelengths_nm(&self) -> Result<[f32; 2], String> {
        let Some([first, .., last]) = self.numbers::<4>("WAVELENGTH_SPLITS")?.pop() else {
            return Ok(USUAL_WAVELENGTHS_NM);
        };
        let ends = [first as f32, last as f32];
        let is_light = ends.iter().all(|nm| (100.0..=10_000.0).contains(nm)) && first != last;
        is_light.then_some(ends).ok_or_else(|| "its WAVELENGTH_SPLITS are not wavelengths of light".to_owned())
    }

    fn primaries(&self) -> Result<Primaries, String> {
        let stated =
            self.numbers::<8>("PRIMARIES")?.pop().and_then(|numbers| Primaries::stated(bytemuck::cast(numbers)));
        let is_xyz = self.last("FORMAT") == Some("32-bit_rle_xyze");
        Ok(if is_xyz { Primaries::XYZ } else { stated.unwrap_or(Primaries::RADIANCE) })
    }

    /// A matrix states its size in the header, and a picture in the line after it.
    fn axes(&self, encoding: Encoding, bytes: &mut &[u8]) -> Result<[Axis; 2], String> {
        let size = self.count("NROWS")?.zip(self.count("NCOLS")?).filter(|_| encoding != Encoding::Colours);
        let has_line = matches!(bytes, [b'-' | b'+', b'X' | b'Y', b' ', ..]);
        let line = match size.filter(|_| !has_line) {
            Some((rows, columns)) => format!("-Y {rows} +X {columns}"),
            None => next_line(bytes)?,
        };
        axes(&line).ok_or_else(|| "its resolution line is not like `-Y 480 +X 640`".to_owned())
    }

    fn pose(&self, history: &History) -> Option<CameraPose> {
        let own = self.all("VIEW").collect::<Vec<_>>().join(" ");
        let is_placeholder = self.last("SOFTWARE") == Some("Entoptic") && own.contains(view::NO_POSE);
        view::pose(if own.is_empty() { &history.view } else { &own }).filter(|_| !is_placeholder)
    }

    /// The picture's own view, or else the one that its history leads to.
    fn projection(&self, history: &History, diagnostics: &mut Vec<Diagnostic>) -> Result<Option<Projection>, String> {
        let mut view = self.all("VIEW").collect::<Vec<_>>().join(" ");
        if view.is_empty() {
            if let Some(own) = self.last("ENTOPTIC_PROJECTION") {
                return parse_projection(own).map(Some);
            }
            view = history.view.trim().to_owned();
            diagnostics.extend((!view.is_empty()).then_some(Diagnostic::InheritedView));
        }
        if view.is_empty() {
            return Ok(None);
        }
        let projection = view::projection(&view);
        diagnostics.extend(projection.is_none().then_some(Diagnostic::ViewWithoutDirections { view }));
        Ok(projection)
    }
}

/// The header, and the bytes after it.
pub fn parse(mut bytes: &[u8]) -> Result<(Header, &[u8]), String> {
    let lines =
        std::iter::from_fn(|| next_line(&mut bytes).map(|line| Some(line).filter(|line| !line.is_empty())).transpose());
    let lines: Vec<String> = lines.collect::<Result<_, _>>()?;
    let lines: Vec<&str> = lines.iter().map(String::as_str).collect();
    let variables = Variables(lines.iter().filter_map(|line| line.split_once('=')).collect());
    let history = History::of(&lines);
    let mut diagnostics = history.diagnostics.clone();
    if history.has_dropped_headers {
        let is_photograph = variables.last("VIEW").is_some() && variables.pose(&history).is_none();
        // A photograph's last step is a meter's factor, which has taken in any exposure.
        diagnostics.push(if is_photograph && history.was_correction {
            Diagnostic::DroppedHeaders
        } else {
            Diagnostic::LostExposure { program: "pcomb -h".to_owned() }
        });
    }
    diagnostics.extend((variables.last("ENTOPTIC_RESAMPLED") == Some("true")).then_some(Diagnostic::Resampled));

    let encoding = variables.encoding()?;
    let components = variables.components(encoding)?;
    let primaries = variables.primaries()?;
    let is_photometric = match components {
        1 => history.is_photometric,
        3 => Some(primaries.is_near(Primaries::XYZ)),
        _ => Some(false),
    };
    // Where it is read as cd/m², the change is the one that was meant.
    diagnostics.extend(history.change_of_unit.clone().filter(|_| is_photometric != Some(true)));
    let exposure = variables.product("EXPOSURE")?.map(|[exposure]| exposure);
    diagnostics.extend(exposure.is_none().then_some(Diagnostic::UnusableExposure));
    let correction = variables.product("COLORCORR")?.ok_or("its COLORCORR is not three positive numbers")?;

    // Any program may write this format. Only Radiance's own, and those that follow it, state a view.
    let is_radiances = history.is_rendered || !history.view.is_empty();
    let has_lost_unit = diagnostics
        .iter()
        .any(|diagnostic| diagnostic.is_of_scale() || matches!(diagnostic, Diagnostic::ToneMapped { .. }));
    let claims_calibration = variables.last("ENTOPTIC_CALIBRATED").map_or(is_radiances, |claim| claim == "true");
    let header = Header {
        axes: variables.axes(encoding, &mut bytes)?,
        encoding,
        components,
        is_big_endian: variables.last("BigEndian") == Some("1"),
        wavelengths_nm: variables.wavelengths_nm()?,
        exposure,
        colour_correction: correction.map(|factor| factor as f32).into(),
        primaries,
        is_photometric,
        pixel_aspect: variables
            .product("PIXASPECT")?
            .map_or(1.0, |[height_over_width]| height_over_width.recip() as f32),
        projection: variables.projection(&history, &mut diagnostics)?,
        pose: variables.pose(&history),
        has_guessed_angles: variables.last("ENTOPTIC_GUESSED_VIEW") == Some("true"),
        is_calibrated: claims_calibration && !has_lost_unit && is_photometric.is_some(),
        evidence: variables.all("ENTOPTIC_EVIDENCE").map(|line| line.replace(char::is_control, " ")).collect(),
        diagnostics,
    };
    Ok((header, bytes))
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

pub fn written([width, height]: [u32; 2], projection: Option<Projection>, validity: &Validity) -> String {
    let is_calibrated = validity.is_calibrated;
    let diagnostic =
        validity.invalid_because.as_ref().map(|cause| format!("ENTOPTIC_DOUBT= {cause}\n")).unwrap_or_default();
    let guess = if validity.has_guessed_angles { "ENTOPTIC_GUESSED_VIEW= true\n" } else { "" };
    let resampled = if validity.is_resampled { "ENTOPTIC_RESAMPLED= true\n" } else { "" };
    let evidence: String = validity.evidence.iter().map(|line| format!("ENTOPTIC_EVIDENCE= {line}\n")).collect();
    let view = projection.map(view::line).unwrap_or_default();
    format!(
        "#?RADIANCE\nSOFTWARE= Entoptic\nENTOPTIC_CALIBRATED= {is_calibrated}\n{diagnostic}{guess}{resampled}{evidence}{view}FORMAT=32-bit_rle_rgbe\n\n-Y {height} +X {width}\n"
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ProjectionKind;

    #[test]
    fn dropped_headers_are_doubted_unless_a_photograph_was_calibrated_with_that() {
        for (lines, is_calibrated) in [
            ("pcomb -h -f factor.cal a.hdr\nVIEW= -vta -vh 180 -vv 180", true),
            ("pcomb -h a.hdr\nVIEW= -vta -vh 180 -vv 180", false),
            ("pcomb -h -s 2 a.hdr\nVIEW= -vta -vp 1 2 1 -vd 0 1 0 -vh 180 -vv 180", false),
        ] {
            let text = format!("#?RADIANCE\n{lines}\n\n-Y 1 +X 1\n");
            let (header, _) = parse(text.as_bytes()).unwrap();
            assert_eq!(header.is_calibrated, is_calibrated, "{lines}");
            assert!(header.diagnostics.iter().any(|diagnostic| diagnostic.to_string().contains("`pcomb -h`")));
        }
    }

    #[test]
    fn lines_stack_and_history_does_not_count() {
        let text = "#?RADIANCE\nEXPOSURE=2\n\tEXPOSURE=7\nEXPOSURE= 0.25\nVIEW= -vta -vh 90 -vv 90\nVIEW= -vh 120\n\n-Y 1 +X 1\n";
        let (header, _) = parse(text.as_bytes()).unwrap();
        let projection = header.projection.unwrap();
        assert_eq!((header.exposure, projection.kind()), (Some(0.5), ProjectionKind::Fisheye));
        assert_eq!(projection.field_of_view_deg().map(f32::round), [120.0, 90.0]);
    }
}
