//! How a merged picture was made, in sentences that its file keeps.

use entoptic_science::text::short_number;

use super::exposure::Exposure;
use super::{Calibration, MergeDiagnostic, Options};

/// Radiance's programs read a header's line in pieces of a limited length.
const FRAMES_PER_LINE: usize = 6;

pub fn of(exposures: &[Exposure], options: &Options, diagnostics: &[MergeDiagnostic]) -> Vec<String> {
    let first = &exposures[0].stated;
    let earliest_date = exposures.iter().filter_map(|exposure| exposure.stated.date.as_deref()).min();
    let frames: Vec<String> = exposures.iter().map(in_words).collect();
    let vignetting: Vec<String> = options.lens.vignetting.iter().map(f32::to_string).collect();
    let calibration = match options.calibration {
        Some(Calibration::IlluminanceLx(metered_lx)) => format!("a meter read {metered_lx} lx at the lens"),
        Some(Calibration::Factor(factor)) => format!("a factor of {} was given", short_number(factor)),
        None => "none".to_owned(),
    };
    let uncorrected = if vignetting.is_empty() { "vignetting, and the lens's flare" } else { "the lens's flare" };
    let facts = [
        ("Camera", first.camera.clone()),
        ("Lens", first.lens.clone()),
        // EXIF puts colons between the year, the month and the day.
        ("Taken", earliest_date.map(|date| date.replacen(':', "-", 2))),
        ("Saved camera", options.saved_camera.as_ref().map(|saved| saved.name.clone())),
        ("Curve", options.response.as_ref().map(|_| "given".to_owned())),
        ("Vignetting", (!vignetting.is_empty()).then(|| format!("corrected by {}", vignetting.join(", ")))),
        ("Calibration", Some(calibration)),
        ("Not corrected", Some(uncorrected.to_owned())),
    ];
    let facts = facts.into_iter().filter_map(|(name, fact)| Some(format!("{name}: {}", fact?)));
    let frames = frames.chunks(FRAMES_PER_LINE).map(|frames| format!("Frames: {}", frames.join("; ")));
    let findings = diagnostics.iter().filter(|found| found.is_evidence()).map(|found| format!("Found: {found}"));
    facts.chain(frames).chain(findings).map(|line| line.replace(char::is_control, " ")).collect()
}

fn in_words(exposure: &Exposure) -> String {
    /// Cameras give shorter times than this as fractions.
    const LEAST_DECIMAL_S: f32 = 0.3;
    let time = match exposure.time_s {
        time_s @ LEAST_DECIMAL_S.. => short_number(time_s),
        time_s => format!("1/{}", (10.0 / time_s).round() / 10.0),
    };
    let aperture = exposure.stated.f_number.map(|number| format!(" f/{}", short_number(number))).unwrap_or_default();
    let iso = exposure.stated.iso.map(|iso| format!(" ISO {iso}")).unwrap_or_default();
    format!("{} {time} s{aperture}{iso}", exposure.name())
}
