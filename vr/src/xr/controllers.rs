//! The buttons and the stick of either controller.

use glam::vec2;
use openxr as xr;

use crate::controls::{Command, Stick};

const BUTTONS: [(Command, &str, &str); 3] = [
    (Command::FlipCamera, "camera", "The eye or a camera"),
    (Command::FlipMarks, "marks", "Visibility marks"),
    (Command::Recentre, "recentre", "Recentre"),
];
/// Each kind of controller with its inputs: one for each of the buttons, and then the stick. Runtimes fit any other kind to
/// one of these.
const PROFILES: [(&str, &[&str]); 5] = [
    ("oculus/touch_controller", &["trigger/value", "squeeze/value", "thumbstick/click", "thumbstick"]),
    ("valve/index_controller", &["trigger/click", "squeeze/force", "thumbstick/click", "thumbstick"]),
    ("microsoft/motion_controller", &["trigger/value", "squeeze/click", "thumbstick/click", "thumbstick"]),
    ("htc/vive_controller", &["trigger/click", "squeeze/click", "menu/click", "trackpad"]),
    ("khr/simple_controller", &["select/click", "menu/click"]),
];

pub struct Controllers {
    buttons: Vec<(Command, xr::Action<bool>)>,
    stick_position: xr::Action<xr::Vector2f>,
    stick: Stick,
}

impl Controllers {
    pub fn new(instance: &xr::Instance, actions: &xr::ActionSet) -> xr::Result<Self> {
        let button = |(command, name, title)| Ok((command, actions.create_action(name, title, &[])?));
        let buttons = BUTTONS.into_iter().map(button).collect::<xr::Result<Vec<_>>>()?;
        let stick_position = actions.create_action("stick", "Choose and change", &[])?;
        for (profile, inputs) in PROFILES {
            let mut bindings = Vec::new();
            for hand in ["left", "right"] {
                for (place, input) in inputs.iter().enumerate() {
                    let path = instance.string_to_path(&format!("/user/hand/{hand}/input/{input}"))?;
                    bindings.push(match buttons.get(place) {
                        Some((_, button)) => xr::Binding::new(button, path),
                        None => xr::Binding::new(&stick_position, path),
                    });
                }
            }
            let path = instance.string_to_path(&format!("/interaction_profiles/{profile}"))?;
            // A runtime that does not know one kind still serves the others.
            if let Err(error) = instance.suggest_interaction_profile_bindings(path, &bindings) {
                log::debug!("{profile}: {error}");
            }
        }
        Ok(Self { buttons, stick_position, stick: Stick::default() })
    }

    /// What has been asked for since the actions were synchronised before.
    pub fn commands(&mut self, session: &xr::Session<xr::Vulkan>, time_s: f64) -> xr::Result<Vec<Command>> {
        let mut commands = Vec::new();
        for (command, button) in &self.buttons {
            let state = button.state(session, xr::Path::NULL)?;
            commands.extend((state.current_state && state.changed_since_last_sync).then_some(*command));
        }
        let xr::Vector2f { x, y } = self.stick_position.state(session, xr::Path::NULL)?.current_state;
        commands.extend(self.stick.follow(vec2(x, y), time_s));
        Ok(commands)
    }
}
