//! From the opening of the pupil to its diffraction pattern.

pub mod accommodation;
pub mod aperture;
pub mod aperture_picture;
pub mod defocus;
pub mod eyelids;
pub mod fft;
pub mod fresnel;
pub mod lens_fibres;
mod lens_mesh;
pub mod lens_particles;
pub mod particles;
pub(crate) mod refraction;
pub mod spectral_sum;
mod spectrum;
pub mod vitreous;
