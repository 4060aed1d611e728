//! From cd/m² to the colours of a display.

pub mod dark_stereo;
pub mod dice;
pub mod display_calibration;
pub mod dual_modulation;
pub mod false_colour;
pub mod focal_planes;
pub mod glance;
pub mod lost_edges;
pub mod purkinje;
pub mod threshold_tone;
pub mod tone_curve;
pub mod tone_map;
pub mod true_luminance;
