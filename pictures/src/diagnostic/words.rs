//! Each diagnostic's cause and remedy, in words.

use std::fmt;

use entoptic_science::text::short_number;

use super::{Diagnostic, Interface};
use crate::{ProjectionKind, depth};

pub(crate) const TOO_DARK_FOR_DGP: &str = "DGP is not valid below 380 lx";
pub(crate) const TOO_LOW_FOR_DGP: &str = "DGP is not valid below 0.2";

fn pixels_are(count: u64) -> String {
    if count == 1 { "1 pixel is".to_owned() } else { format!("{count} pixels are") }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotCalibrated { scale_cd_m2 } => {
                write!(out, "it is not calibrated, so 1.0 is taken as {} cd/m²", short_number(*scale_cd_m2))
            }
            Self::GuessedScale { scale_cd_m2 } => {
                write!(out, "its scale of {} cd/m² is a guess from the kind of scene", short_number(*scale_cd_m2))
            }
            Self::LapsedCalibration => {
                write!(out, "it is not in the unit that was calibrated, so its earlier calibration is not applied")
            }
            Self::MeterSawMore => {
                write!(out, "its scale comes from a meter, and with this lens it does not show all that the meter saw")
            }
            Self::AssumedStereo => write!(out, "it is taken as a stereo panorama with the left eye on top"),
            Self::OtherCamera(first) => {
                write!(
                    out,
                    "its header gives a different camera from that of {first}, so the two do not show the same view"
                )
            }
            Self::OtherDirection(first) => {
                write!(
                    out,
                    "it is measured in another direction than {first}, since only one of them turns with the view"
                )
            }
            Self::UnreadReference(first) => {
                write!(out, "{first} cannot be read, so what was marked in it is taken to lie at the same places here")
            }
            Self::GroupOfOtherCamera(name) => {
                write!(
                    out,
                    "the header of its light group `{name}` gives a different camera, so their light does not add up"
                )
            }
            Self::MissingGroup(name) => write!(out, "its option dims `{name}`, and it has no such light group"),
            Self::UnusableExposure => write!(out, "its EXPOSURE is not a positive number, so its unit is unknown"),
            Self::LostExposure { program } => write!(out, "`{program}` may have lost the EXPOSURE of what it read"),
            Self::ScaleOverridesExposure { stated_cd_m2, .. } => {
                let stated = short_number(*stated_cd_m2);
                write!(out, "the scale that is given overrides its EXPOSURE, by which 1.0 is {stated} cd/m²")
            }
            Self::DroppedHeaders => {
                write!(out, "`pcomb -h` has dropped its history, and is taken to have calibrated it")
            }
            Self::AssumedRec709 => write!(out, "it does not state how its colours are coded, and is taken as Rec. 709"),
            Self::UnknownColourSpace(name) => {
                write!(out, "its colour space `{name}` is not known to hold the scene's linear light")
            }
            Self::TwoFisheyes => {
                write!(out, "it has the discs of two fisheyes side by side, and is read as one picture")
            }
            Self::CubeStrip => write!(out, "it is read as a strip of a cube's faces, of which the fifth lies ahead"),
            Self::FacesDoNotMeet => {
                write!(out, "it has the shape of a strip of a cube's faces, but they do not meet at their edges")
            }
            Self::GroupsDoNotFit(share) => write!(
                out,
                "its light groups do not fit its finished picture, so dimming them leaves about {:.0}% too much light",
                100.0 * share
            ),
            Self::DepthUpToOne => {
                write!(out, "its depth ends at 1, so it may be a ramp from 0 to 1 and hold no distances")
            }
            Self::DimSourcesOfDgp { threshold_cd_m2, dgp } => {
                let threshold = short_number(*threshold_cd_m2);
                write!(
                    out,
                    "lamps that are dimmer than the threshold are not counted: from {threshold} cd/m² the DGP is {dgp:.2}"
                )
            }
            Self::ChangedUnit { command } => write!(out, "`{command}` may have changed the unit of its values"),
            Self::Recomputed { program } => write!(out, "its values come from a formula given to `{program}`"),
            Self::CutShort { frames, cause } => {
                write!(out, "it is cut short or damaged, and has {frames} frames (ffmpeg: {cause})")
            }
            Self::Video => write!(out, "it is a video, whose lamps are clipped and whose exposure may change"),
            Self::NotHdr => {
                write!(out, "it is not an HDR picture: its lamps are clipped to white, so their glare is far too weak")
            }
            Self::ToneMapped { program } => {
                write!(out, "`{program}` has tone-mapped or coloured it for display, so it no longer holds luminance")
            }
            Self::NotLuminance { command } => {
                write!(out, "`{command}` gives illuminance or another value, not luminance")
            }
            Self::AssumedProjection { kind, width_deg, .. } => {
                let name = if *kind == ProjectionKind::Equirectangular { "panorama" } else { kind.name() };
                write!(out, "it is taken as a {width_deg}° {name} picture")
            }
            Self::InheritedView => write!(out, "it has no VIEW of its own, and the one in its history may be stale"),
            Self::ViewWithoutDirections { view } => {
                write!(out, "its view `{}` gives no directions", view.escape_debug())
            }
            Self::ViewOfAnotherShape => {
                write!(out, "its view has another shape than the picture, as if it were not cropped")
            }
            Self::LooksLikeFisheye => write!(out, "it has the black corners of a fisheye, and is not read as one"),
            Self::SmallDisc { width_deg } => {
                write!(out, "it is black outside a disc that its view makes only {width_deg:.0}° wide")
            }
            Self::OffCentre => write!(out, "it lies on black, away from the middle of its frame"),
            Self::SqueezedLamps => write!(
                out,
                "its projection squeezes lamps near its edge, so the glare that is drawn around them may be several times \
                 too strong or too weak, which does not affect the measures"
            ),
            Self::Pass { layer } => write!(out, "its layer `{layer}` is named like a pass that holds no luminance"),
            Self::Dimmed(levels) => write!(out, "its light is changed by the dimmers: {levels}"),
            Self::GroupsTooBright(times) => {
                write!(out, "its light groups hold {} times the light of the finished picture", short_number(*times))
            }
            Self::FirstOfPages => write!(out, "it has several pages, and only the first is read"),
            Self::Inherited { cause } => write!(out, "it was made from a picture that is not valid ({cause})"),
            Self::SpoiltScene { cause } => write!(out, "in the scene that it shows, {cause}"),
            Self::Resampled => {
                write!(out, "it is resampled from another picture, which spreads its lamps and lowers their ratings")
            }
            Self::SpreadLamp => {
                write!(out, "its worst lamp is so small that unfolding the cube has lowered its ratings")
            }
            Self::CoarseLamp => write!(out, "its worst lamp has so few pixels that UGR comes out too low"),
            Self::CubeMap => write!(out, "it is a cube map, whose faces are shown flat"),
            Self::LayerChosen { read, all, is_finished } => {
                let diagnostic = if *is_finished { "" } else { ", which may not be the finished picture" };
                write!(out, "of its layers ({}), `{read}` is read{diagnostic}", all.join(", "))
            }
            Self::AssumedDepth { layer, kind, unit_m } => {
                let along = if *kind == depth::Kind::Ray { "each ray" } else { "the view's axis" };
                let unit = depth::UNITS.iter().skip(1).find(|(_, metres)| metres == unit_m);
                let unit = unit.map(|(name, _)| format!(", in {name}")).unwrap_or_default();
                write!(out, "its channel `{layer}` is taken as its depth, along {along}{unit}")
            }
            Self::EmptyDepth => write!(out, "its depth has no distance above zero, so everything is taken as far away"),
            Self::OddDepth { median_m } => {
                write!(out, "its depth puts half of the scene beyond {} m", short_number(*median_m))
            }
            Self::UnknownPixels(count) => write!(out, "{} not a number (NaN), and taken as black", pixels_are(*count)),
            Self::OverflowedPixels(count) => {
                write!(
                    out,
                    "{} infinite, so the brightest light has overflowed and is far too weak",
                    pixels_are(*count)
                )
            }
            Self::ClampedPixels { count, ceiling } => {
                write!(out, "{} clipped at {ceiling}, so the brightest light is too weak", pixels_are(*count))
            }
            Self::NegativePixels(count) => {
                write!(out, "{} negative or outside Rec. 709, and brought inside", pixels_are(*count))
            }
            Self::PartOfHemisphere { percent, spares_veil } => {
                let spared =
                    if *spares_veil { ", which spoils the illuminance and the ratings, but not the veil" } else { "" };
                write!(out, "the picture covers only {percent:.0}% of the hemisphere{spared}")
            }
            Self::PartOfVeil => {
                write!(
                    out,
                    "the picture ends within 60° of the gaze, so the veil and the threshold increment are lower bounds"
                )
            }
            Self::DimSources { threshold_cd_m2, ugr, .. } => {
                let threshold = short_number(*threshold_cd_m2);
                write!(
                    out,
                    "lamps that are dimmer than the threshold are not counted: from {threshold} cd/m² the UGR is {ugr:.1}"
                )
            }
            Self::DimVeil { threshold_cd_m2, veil_cd_m2 } => {
                let [threshold, veil] = [*threshold_cd_m2, *veil_cd_m2 as f32].map(short_number);
                write!(out, "the veil leaves out dim lamps: with all from {threshold} cd/m² it is {veil} cd/m²")
            }
            Self::TooDarkForDgp => out.write_str(TOO_DARK_FOR_DGP),
            Self::TooLowForDgp => out.write_str(TOO_LOW_FOR_DGP),
        }
    }
}

impl Diagnostic {
    /// What the user can do about it, if anything.
    pub(super) fn remedy(&self, interface: Interface) -> Option<&'static str> {
        let either = |command_line, editor| if interface == Interface::Editor { editor } else { command_line };
        Some(match self {
            Self::NotCalibrated { .. }
            | Self::GuessedScale { .. }
            | Self::LapsedCalibration
            | Self::MeterSawMore
            | Self::ChangedUnit { .. }
            | Self::UnusableExposure => {
                either("correct that with --scale", "calibrate it with a meter's reading in the Picture tab")
            }
            Self::LostExposure { .. } => either(
                "combine it again with `pcomb -o` before each picture, or give --scale",
                "combine it again with `pcomb -o` before each picture, or calibrate it in the Picture tab",
            ),
            Self::ScaleOverridesExposure { .. } => {
                either("leave out --scale to use the file's own", "the Picture tab goes back to the file's own scale")
            }
            Self::Recomputed { .. } => "check that the formula gives radiance",
            Self::Resampled => "take the ratings from that picture, in the same direction",
            Self::SpreadLamp => "render a spherical panorama or a fisheye",
            Self::CoarseLamp => "render it at a larger size",
            Self::DroppedHeaders => "check it against a meter",
            Self::UnknownColourSpace(_) => "save it in a linear colour space, without a view transform",
            Self::TwoFisheyes => either(
                "give --stereo side-by-side and --projection fisheye to measure the left one, or stitch it into a panorama",
                "choose two eyes side by side and a fisheye in the Picture tab, or stitch it into a panorama",
            ),
            Self::FacesDoNotMeet => either(
                "render a spherical panorama, or give its own lens with --projection and --fov",
                "render a spherical panorama, or set its own lens in the Picture tab",
            ),
            Self::GroupsDoNotFit(_) => "render it without denoising and without the compositor's effects",
            Self::DepthUpToOne => "render the depth as distances, without clamping or normalising it",
            Self::CutShort { .. } => "copy or export it again",
            Self::Video => "the preset `see-through` gives the lamps their glare back, but no measure holds",
            Self::NotHdr => "use the renderer's HDR output, or merge a camera's bracket with `entoptic merge`",
            Self::ToneMapped { .. } => "use the picture as it was before that",
            Self::NotLuminance { .. } => "render it again without that option",
            Self::AssumedProjection { knows_width: true, .. } => {
                either("give its kind with --projection", "set its projection in the Picture tab")
            }
            Self::AssumedProjection { knows_kind: true, .. } => {
                either("give its width with --fov", "enter its width of view in the Picture tab")
            }
            Self::AssumedProjection { .. } | Self::InheritedView | Self::ViewWithoutDirections { .. } => {
                either("give it with --projection and --fov", "set its projection in the Picture tab")
            }
            Self::ViewOfAnotherShape | Self::SmallDisc { .. } => either(
                "crop it to the disc, or give the width of the whole frame with --fov",
                "crop it to the disc, or set the width of the whole frame in the Picture tab",
            ),
            Self::LooksLikeFisheye => {
                either("give --projection fisheye and --fov", "choose the lens's projection in the Picture tab")
            }
            Self::GroupsTooBright(_) => "render them with the same exposure, and each lamp in one group only",
            Self::GroupOfOtherCamera(_) => "render both from the same view",
            Self::MissingGroup(_) => either("give it that group in the study", "give it that group in the Dimmers tab"),
            Self::AssumedStereo => either("correct that with --stereo", "correct that in the Picture tab"),
            Self::OtherCamera(_) => "render both from the same view, or give each a viewpoint of its own",
            Self::OtherDirection(_) => either("give --view", "tick “Look around in it” in the Picture tab"),
            Self::UnreadReference(_) => "check that both have the same projection",
            Self::OffCentre => "crop it to the disc",
            Self::SqueezedLamps => "use a 180° angular fisheye or a whole panorama",
            Self::FirstOfPages => "save the page that you want as a file of its own",
            Self::Inherited { .. } => "mend that, and make it again",
            Self::SpoiltScene { .. } => "settle that under Checks in Blender's Entoptic tab, and render again",
            Self::LayerChosen { .. } | Self::Pass { .. } => {
                either("choose one with --layer", "choose one in the Picture tab")
            }
            Self::AssumedDepth { .. } => {
                either("correct that with --depth and --depth-kind", "correct that in the Picture tab")
            }
            Self::OddDepth { .. } => either("give its unit with --depth-unit", "set its unit in the Picture tab"),
            Self::EmptyDepth => "render the depth as positive distances",
            Self::CubeMap => "convert it with `exrenvmap -l`",
            Self::UnknownPixels(_) => "render it again, or mend those pixels",
            Self::OverflowedPixels(_) | Self::ClampedPixels { .. } => {
                "save it with 32-bit floats and no clamp, or at a lower exposure"
            }
            Self::PartOfVeil => "for all of them, use a picture that is 120° wide and high",
            Self::PartOfHemisphere { .. } => "use a 180° fisheye or a panorama",
            Self::DimSources { .. } | Self::DimSourcesOfDgp { .. } | Self::DimVeil { .. } => {
                either("count them with --threshold", "lower the threshold in the Light tab")
            }
            Self::Dimmed(_)
            | Self::AssumedRec709
            | Self::CubeStrip
            | Self::NegativePixels(_)
            | Self::TooDarkForDgp
            | Self::TooLowForDgp => return None,
        })
    }
}
