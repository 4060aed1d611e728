//! Plays an Entoptic graph over a panorama in an OpenXR headset.
