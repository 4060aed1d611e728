//! From cd/m² to the colours of a display.

pub mod dark_stereo;
pub mod dice;
pub mod false_colour;
pub mod purkinje;
pub mod threshold_tone;
pub mod tone_map;
