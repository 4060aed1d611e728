//! Finds the OpenXR runtime, chooses from what it offers, and says what to do where that is not enough.

use anyhow::{Context as _, Result, bail};
use openxr as xr;

use super::vulkan;

const NO_LOADER: &str = if cfg!(windows) {
    "openxr_loader.dll was not found. Unpack the whole zip, so that it lies beside entoptic-vr.exe"
} else if cfg!(target_os = "macos") {
    "the OpenXR loader was not found, and no headset's runtime is made for a Mac; use Windows or Linux"
} else {
    "the OpenXR loader was not found; on Debian and Ubuntu, install libopenxr-loader1"
};
const NO_RUNTIME: &str = if cfg!(windows) {
    "no OpenXR runtime is running. Start SteamVR or Meta Quest Link, and make it the active OpenXR runtime in its settings"
} else {
    "no OpenXR runtime is running. Start your headset's (SteamVR or Monado) and make it the active one; on Debian and \
    Ubuntu, install libopenxr-loader1 and monado-service"
};

/// With all that its runtime offers.
pub fn instance() -> Result<(xr::Instance, Offer)> {
    let entry = vulkan::load_openxr().context(NO_LOADER)?;
    let offer = Offer(entry.enumerate_extensions().ok().context(NO_RUNTIME)?);
    let application = xr::ApplicationInfo {
        application_name: "Entoptic",
        engine_name: "Entoptic",
        api_version: xr::Version::new(1, 0, 0),
        ..Default::default()
    };
    Ok((entry.create_instance(&application, &offer.wanted()?, &[], &()).ok().context(NO_RUNTIME)?, offer))
}

/// A runtime's extensions.
pub struct Offer(xr::ExtensionSet);

impl Offer {
    fn wanted(&self) -> Result<xr::ExtensionSet> {
        if !self.0.khr_vulkan_enable2 && self.0.khr_vulkan_enable {
            bail!("the active OpenXR runtime lacks XR_KHR_vulkan_enable2; update it");
        }
        if !self.0.khr_vulkan_enable2 {
            bail!(
                "the active OpenXR runtime has no Vulkan, as with Windows Mixed Reality. Start SteamVR, and make it the \
                active one under Settings, OpenXR"
            );
        }
        let mut wanted = xr::ExtensionSet::default();
        wanted.khr_vulkan_enable2 = true;
        wanted.ext_eye_gaze_interaction = self.may_track_eyes();
        Ok(wanted)
    }

    pub fn may_track_eyes(&self) -> bool {
        self.0.ext_eye_gaze_interaction
    }

    /// For a headset from which no gaze is taken.
    pub fn why_no_gaze(&self) -> &'static str {
        if self.0.fb_eye_tracking_social {
            "this runtime gives the gaze only through XR_FB_eye_tracking_social, as for a Quest Pro over Link, and the \
            player does not read that"
        } else {
            "the headset does not track the eyes"
        }
    }
}

/// A headset with passthrough may list a mode first in which the room shows through the night.
pub fn blend_mode(offered: &[xr::EnvironmentBlendMode]) -> Result<xr::EnvironmentBlendMode> {
    if offered.contains(&xr::EnvironmentBlendMode::OPAQUE) {
        return Ok(xr::EnvironmentBlendMode::OPAQUE);
    }
    log::warn!("the headset's display is not opaque, so the room may show through the picture");
    offered.first().copied().context("the headset has no display")
}

#[cfg(test)]
mod tests {
    use xr::EnvironmentBlendMode as Mode;

    use super::*;

    fn offer(change: impl FnOnce(&mut xr::ExtensionSet)) -> Offer {
        let mut extensions = xr::ExtensionSet::default();
        change(&mut extensions);
        Offer(extensions)
    }

    #[test]
    fn each_lack_has_its_own_remedy() {
        let refusal = |offer: Offer| offer.wanted().unwrap_err().to_string();
        assert!(refusal(offer(|_| {})).contains("SteamVR"));
        assert!(refusal(offer(|old| old.khr_vulkan_enable = true)).contains("update it"));
        assert!(offer(|link| link.fb_eye_tracking_social = true).why_no_gaze().contains("Quest Pro"));
    }

    #[test]
    fn the_opaque_mode_is_taken_wherever_it_is_listed() {
        assert_eq!(blend_mode(&[Mode::ALPHA_BLEND, Mode::OPAQUE]).unwrap(), Mode::OPAQUE);
        assert_eq!(blend_mode(&[Mode::ADDITIVE]).unwrap(), Mode::ADDITIVE);
    }
}
