//! The gaze from `XR_EXT_eye_gaze_interaction`.

use openxr as xr;

/// Holds the gaze through a blink.
const HOLD_NS: i64 = 1_000_000_000;

pub struct EyeGaze {
    space: xr::Space,
    last: std::cell::Cell<Option<(xr::Time, xr::Posef)>>,
}

impl EyeGaze {
    pub fn new(
        instance: &xr::Instance,
        session: &xr::Session<xr::Vulkan>,
        actions: &xr::ActionSet,
    ) -> xr::Result<Self> {
        let gaze = actions.create_action::<xr::Posef>("gaze", "Gaze", &[])?;
        let binding = xr::Binding::new(&gaze, instance.string_to_path("/user/eyes_ext/input/gaze_ext/pose")?);
        instance.suggest_interaction_profile_bindings(
            instance.string_to_path("/interaction_profiles/ext/eye_gaze_interaction")?,
            &[binding],
        )?;
        Ok(Self { space: gaze.create_space(session, xr::Path::NULL, xr::Posef::IDENTITY)?, last: None.into() })
    }

    /// `None` while the eyes are not tracked.
    pub fn locate(&self, room: &xr::Space, time: xr::Time) -> Option<xr::Posef> {
        let location = self.space.locate(room, time);
        if let Some(found) =
            location.ok().filter(|found| found.location_flags.contains(xr::SpaceLocationFlags::ORIENTATION_TRACKED))
        {
            self.last.set(Some((time, found.pose)));
        }
        self.last.get().filter(|(seen, _)| time.as_nanos() - seen.as_nanos() < HOLD_NS).map(|(_, pose)| pose)
    }
}
