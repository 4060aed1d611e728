//! Light groups: pictures of one view, each lit by some of the lamps. Light adds up, so each can be dimmed by itself.
//!
//! ```text
//! light = own·picture + Σ dimmer·group, for those that are added + Σ (dimmer - own)·group, for those within the picture
//! ```
//!
//! Blender denoises the picture but not its groups, and taking those out would leave their noise behind as light. So the sum
//! starts from its noisy picture, and what the denoiser changed is added as far as every dimmer still lets light through.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use entoptic_pictures::{Diagnostic, FileError, Invalidates, Picture, StoredPicture};
use rayon::prelude::*;

use super::loaded::are_alike;
use super::{PictureData, PictureSource};
use crate::paths;

/// A denoiser moves a little light, so groups may hold this many times that of their finished picture.
const MOST_WITHIN: f64 = 1.05;
/// Light that a mix leaves below zero is lost when it is cut off. This share of the whole may be.
const MOST_CUT_OFF: f64 = 0.05;
/// The name of the light of a finished picture that lies in none of its groups.
const REST_NAME: &str = "everything else";

#[derive(Clone, Debug, PartialEq)]
pub struct LightGroup {
    /// No other group of its picture has it.
    pub name: String,
    pub origin: GroupSource,
}

#[derive(Clone, Debug, PartialEq)]
pub enum GroupSource {
    /// A layer of the picture's file, whose light the picture holds already.
    Within(String),
    /// A layer of that file, which is added.
    Layer(String),
    /// Another picture, which is added.
    File(PathBuf),
}

/// The pixels of a picture's groups.
#[derive(Debug, Default)]
pub(super) struct Lights {
    /// There is one for each group.
    lights: Vec<Light>,
    /// The picture before it was denoised, which is what they add up to.
    noisy: Option<StoredPicture>,
}

impl Lights {
    pub fn picture_count(&self) -> usize {
        self.lights.len() + usize::from(self.noisy.is_some())
    }
}

/// What a picture was mixed from, so that it can be mixed in other proportions.
#[derive(Debug)]
pub(super) struct Mixer {
    pub source: PictureSource,
    pub stored: Arc<StoredPicture>,
    pub lights: Arc<Lights>,
}

impl Mixer {
    /// With the light in no group, and that of each group, multiplied by a factor on top of its dimmer.
    pub fn weighted(&self, own_factor: f32, factor_of: impl Fn(&str) -> f32) -> Result<Picture, FileError> {
        let mut source = self.source.clone();
        source.dimmers.own *= own_factor;
        for LightGroup { name, .. } in &self.source.groups {
            source.dimmers.groups.insert(name.clone(), self.source.dimmers.of_group(name) * factor_of(name));
        }
        let mut picture = source.corrected(&source.path, &self.stored)?;
        source.mix(&mut picture, &self.lights);
        Ok(picture)
    }
}

/// A group's pixels.
#[derive(Debug)]
struct Light {
    stored: StoredPicture,
    /// Takes its values to the unit of the picture's.
    gain: f32,
    has_other_camera: bool,
}

impl LightGroup {
    pub const MAX_COUNT: usize = 64;
    /// Of all of a picture's groups together, each of which takes 12 bytes: 64 groups of 4096×2160, with a little to spare.
    pub const MAX_PIXELS: u64 = 600_000_000;

    pub(super) fn file(&self) -> Option<&Path> {
        if let GroupSource::File(path) = &self.origin { Some(path) } else { None }
    }

    fn is_within(&self) -> bool {
        matches!(self.origin, GroupSource::Within(_))
    }

    /// What is read: a file, and perhaps a layer of it.
    fn place<'a>(&'a self, picture: &'a Path) -> (&'a Path, Option<&'a str>) {
        match &self.origin {
            GroupSource::Within(layer) | GroupSource::Layer(layer) => (picture, Some(layer)),
            GroupSource::File(path) => (path, None),
        }
    }
}

impl PictureSource {
    /// What the light that is in none of the groups is called.
    pub fn own_light_name(&self) -> String {
        if self.groups.iter().any(LightGroup::is_within) {
            return REST_NAME.to_owned();
        }
        self.layer.clone().unwrap_or_else(|| self.name())
    }

    /// The dimmers that are not at 1, if any.
    pub fn dimmers_in_words(&self) -> Option<String> {
        self.dimmers.words(&self.own_light_name())
    }

    /// Under the first name that is free.
    pub fn add_group(&mut self, origin: GroupSource) {
        let stem = match &origin {
            GroupSource::Within(layer) | GroupSource::Layer(layer) => layer.clone(),
            GroupSource::File(path) => paths::file_name(path),
        };
        let mut name = stem.clone();
        for number in 2.. {
            if self.groups.iter().all(|group| group.name != name) {
                break;
            }
            name = format!("{stem} ({number})");
        }
        self.groups.push(LightGroup { name, origin });
    }

    /// Takes up the layers that are named like light groups. If the picture is itself one of them, they add up to the scene.
    pub fn add_layers_as_groups(&mut self, data: &PictureData) {
        let stored = data.stored();
        let layers = stored.light_group_layers();
        let is_one_of_them = layers.iter().any(|&layer| Some(layer) == stored.layer());
        for layer in layers.into_iter().filter(|&layer| Some(layer) != stored.layer()).map(str::to_owned) {
            let origin = if is_one_of_them { GroupSource::Layer(layer) } else { GroupSource::Within(layer) };
            if self.groups.iter().all(|group| group.origin != origin) {
                self.add_group(origin);
            }
        }
        if is_one_of_them {
            self.layer = stored.layer().map(str::to_owned);
        }
    }

    pub(super) fn read_lights(&self, own: &StoredPicture) -> Result<Lights, FileError> {
        Ok(Lights { lights: self.read_groups(own)?, noisy: self.read_noisy(own)? })
    }

    fn read_groups(&self, own: &StoredPicture) -> Result<Vec<Light>, FileError> {
        self.check_size_of_groups(own.size())?;
        let mut counted = vec![(paths::identity(&self.path), own.layer().map(str::to_owned))];
        let read = |group: &LightGroup| {
            let (path, layer) = group.place(&self.path);
            let stored = StoredPicture::read(path, layer, own.unfolding())?;
            let identity = (paths::identity(path), stored.layer().map(str::to_owned));
            let twice = format!("the light of the group `{}` would count twice", group.name);
            if counted.contains(&identity) {
                return Err(FileError::new(path, twice));
            }
            if matches!(&group.origin, GroupSource::Layer(layer) if own.holds_light_of(layer)) {
                return Err(FileError::new(path, format!("{twice}; it lies `Within` the finished picture")));
            }
            counted.push(identity);
            let gain = gain_to(own, &stored).map_err(|cause| {
                FileError::new(path, format!("it cannot be added to {}, because {cause}", self.name()))
            })?;
            let has_other_camera = own.pose.zip(stored.pose).is_some_and(|(own, other)| own.differs_from(&other));
            Ok(Light { stored, gain, has_other_camera })
        };
        self.groups.iter().map(read).collect()
    }

    fn check_size_of_groups(&self, [width, height]: [u32; 2]) -> Result<(), FileError> {
        let fitting = (LightGroup::MAX_PIXELS / (u64::from(width) * u64::from(height))) as usize;
        let most = fitting.min(LightGroup::MAX_COUNT);
        if self.groups.len() > most {
            let cause =
                format!("it has {} light groups, and at {width}×{height} the limit is {most}", self.groups.len());
            return Err(FileError::new(&self.path, cause));
        }
        Ok(())
    }

    fn read_noisy(&self, own: &StoredPicture) -> Result<Option<StoredPicture>, FileError> {
        let layer = own.noisy_layer().filter(|_| self.groups.iter().any(LightGroup::is_within));
        layer.map(|layer| StoredPicture::read(&self.path, Some(layer), own.unfolding())).transpose()
    }

    /// Gives the picture its groups' light, and their diagnostics.
    pub(super) fn mix(&self, picture: &mut Picture, Lights { lights, noisy }: &Lights) {
        let is_missing = |name: &&String| self.groups.iter().all(|group| group.name != **name);
        for name in self.dimmers.groups.keys().filter(is_missing) {
            picture.add_diagnostic(Diagnostic::MissingGroup(name.clone()));
        }
        if lights.is_empty() {
            if self.dimmers.own != 1.0 {
                picture.add_diagnostic(Diagnostic::MissingGroup(REST_NAME.to_owned()));
            }
            return;
        }
        let groups = || self.groups.iter().zip(lights);
        let within = groups().filter(|(group, _)| group.is_within());
        let within: f64 =
            within.map(|(_, light)| light.stored.unsettled().mean_and_max().0 * f64::from(light.gain)).sum();
        let times = within / picture.mean_and_max().0;
        if times > MOST_WITHIN {
            picture.add_diagnostic(Diagnostic::GroupsTooBright(times as f32));
        }

        let own = self.dimmers.own;
        let dimmers_within = groups().filter(|(group, _)| group.is_within());
        let least = dimmers_within.map(|(group, _)| self.dimmers.of_group(&group.name)).fold(own, f32::min);
        let mut rgb: Vec<f32> = match noisy {
            Some(noisy) => {
                let both = picture.rgb.par_iter().zip(noisy.unsettled().rgb.par_iter());
                both.map(|(denoised, noisy)| least * denoised + (own - least) * noisy).collect()
            }
            None => picture.rgb.par_iter().map(|value| own * value).collect(),
        };
        for (group, light) in groups() {
            if light.has_other_camera {
                picture.add_diagnostic(Diagnostic::GroupOfOtherCamera(group.name.clone()));
            }
            let part = light.stored.unsettled();
            let weight = light.gain * (self.dimmers.of_group(&group.name) - if group.is_within() { own } else { 0.0 });
            rgb.par_iter_mut().zip(part.rgb.par_iter()).for_each(|(sum, value)| *sum += weight * value);
            for diagnostic in &part.diagnostics {
                // What is doubted of the whole file is said once, and not for each of its layers.
                let is_known = group.file().is_none() && picture.diagnostics.contains(diagnostic);
                if is_known || diagnostic.invalidates() != Invalidates::Everything {
                    continue;
                }
                picture.add_diagnostic(Diagnostic::Inherited { cause: format!("{}: {diagnostic}", group.name) });
            }
        }
        let cut_off_share = cut_off_share(&rgb, picture);
        if cut_off_share > MOST_CUT_OFF {
            picture.add_diagnostic(Diagnostic::GroupsDoNotFit(cut_off_share as f32));
        }
        rgb.par_iter_mut()
            .for_each(|value| *value = if value.is_nan() { f32::MAX } else { value.clamp(0.0, f32::MAX) });
        picture.rgb = rgb.into();
    }
}

/// The mix's light below zero, over that above it. Where all is dimmed to nothing, only the rounding of `undimmed` is left.
fn cut_off_share(mix: &[f32], undimmed: &Picture) -> f64 {
    /// Half floats are good to this share.
    const ROUNDING: f64 = 1e-3;
    let sum = |rgb: &[f32], sign: f32| rgb.par_iter().map(|value| f64::from((sign * value).max(0.0))).sum::<f64>();
    let below_zero = sum(mix, -1.0);
    (below_zero - ROUNDING * sum(&undimmed.rgb, 1.0)) / sum(mix, 1.0).max(below_zero)
}

/// Refuses a picture of another view, or in a unit that cannot be related.
fn gain_to(own: &StoredPicture, other: &StoredPicture) -> Result<f32, String> {
    let [own_size, other_size] = [own, other].map(|stored| stored.size()).map(|[x, y]| format!("{x}×{y}"));
    if own_size != other_size {
        return Err(format!("it is {other_size}, and that one {own_size}"));
    }
    if own.stated_projection().zip(other.stated_projection()).is_some_and(|(own, other)| !are_alike(own, other)) {
        return Err("it has another projection".to_owned());
    }
    match (own.stated_scale_cd_m2(), other.stated_scale_cd_m2()) {
        _ if own.unsettled().is_calibrated && !other.unsettled().is_calibrated => {
            Err("it is not calibrated".to_owned())
        }
        (Some(own), Some(other)) => Ok(other / own),
        (None, None) => Ok(1.0),
        _ => Err("only one of the two states its unit".to_owned()),
    }
}
