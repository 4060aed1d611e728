//! A lighting option, and how the pictures of a study are corrected and calibrated.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;

use entoptic_science::text;

use crate::pictures::{Calibration, Corrections, Dimmers, PictureSource, SpRatios};
use crate::{CaseId, Study, View, paths};

/// One design, as it was rendered or photographed from each viewpoint.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LightingOption {
    /// If it is empty, the option is called after its picture.
    pub name: String,
    /// One place for each of the study's viewpoints. The pictures' own dimmers are not used.
    pub pictures: Vec<Option<PictureSource>>,
    pub dimmers: Dimmers,
    /// Without them, its regions have no mesopic luminance.
    pub sp_ratios: Option<SpRatios>,
    /// Whether it is only there for the comparison, and goes when that ends.
    pub is_temporary: bool,
}

impl LightingOption {
    /// The option of a study with one viewpoint. It takes over the picture's dimmers.
    pub fn of_picture(mut picture: PictureSource) -> Self {
        let dimmers = std::mem::take(&mut picture.dimmers);
        picture.shares_calibration = false;
        Self { pictures: vec![Some(picture)], dimmers, ..Self::default() }
    }

    /// Lets go of the dimmers and the S/P ratios of light groups that none of its pictures has.
    pub(super) fn forget_spare_dimmers(&mut self) {
        let groups = || self.pictures.iter().flatten().flat_map(|picture| &picture.groups);
        self.dimmers.groups.retain(|name, _| groups().any(|group| group.name == *name));
        if let Some(ratios) = &mut self.sp_ratios {
            ratios.groups.retain(|name, _| groups().any(|group| group.name == *name));
        }
        if groups().next().is_none() {
            self.dimmers.own = 1.0;
        }
    }
}

impl Study {
    /// The pictures as the options hold them: without the dimmers, and without the study's calibration.
    pub fn pictures(&self) -> impl Iterator<Item = &PictureSource> {
        self.options.iter().flat_map(|option| option.pictures.iter().flatten())
    }

    pub fn pictures_mut(&mut self) -> impl Iterator<Item = &mut PictureSource> {
        self.options.iter_mut().flat_map(|option| option.pictures.iter_mut().flatten())
    }

    /// The names of the light groups of all its pictures.
    pub fn group_names(&self) -> BTreeSet<&str> {
        self.pictures().flat_map(|picture| &picture.groups).map(|group| group.name.as_str()).collect()
    }

    /// Refuses to leave out a light group that no picture has, since the one that was meant would count.
    pub fn check_left_out_groups(&self) -> Result<(), String> {
        let names = self.group_names();
        match self.left_out_groups.iter().find(|name| !names.contains(name.as_str())) {
            Some(unknown) if names.is_empty() => Err(format!("there is no light group `{unknown}`, nor any other")),
            Some(unknown) => Err(format!("there is no light group `{unknown}`; {}", text::suggest(unknown, names))),
            None => Ok(()),
        }
    }

    pub(super) fn held_picture(&self, id: CaseId) -> Option<&PictureSource> {
        self.options.get(id.option)?.pictures.get(id.viewpoint)?.as_ref()
    }

    /// A case's picture as it is read: with its option's dimmers, and with the study's calibration if it has none.
    pub fn picture(&self, id: CaseId) -> Option<PictureSource> {
        let mut picture = self.held_picture(id)?.clone();
        if picture.calibration.is_none() && self.calibration.is_some() {
            picture.calibration.clone_from(&self.calibration);
            picture.shares_calibration = self.pictures().any(|other| other.path != picture.path);
        }
        picture.dimmers = self.options[id.option].dimmers.clone();
        Some(picture)
    }

    /// The picture in which a viewpoint's gaze, regions and targets lie.
    pub fn first_picture(&self, viewpoint: usize) -> Option<PictureSource> {
        (0..self.options.len()).find_map(|option| self.picture(CaseId { option, viewpoint, observer: 0 }))
    }

    /// The shown observer's case that has this picture. Of several, it is the one that is shown, or else the first.
    pub fn case_of_file(&self, path: &Path) -> Option<CaseId> {
        let of_observer = self.case_ids().into_iter().filter(|id| id.observer == self.shown.observer);
        let has_file = |id: &CaseId| self.held_picture(*id).is_some_and(|held| paths::is_same_file(&held.path, path));
        [self.shown].into_iter().chain(of_observer).find(has_file)
    }

    pub fn has_own_calibration(&self, id: CaseId) -> bool {
        self.held_picture(id).is_some_and(|picture| picture.calibration.is_some())
    }

    /// Takes a changed [`Study::picture`] back. Its dimmers go to the option. Its corrections go to every option that has
    /// the same picture, such as a dimmed copy.
    pub fn set_picture(&mut self, id: CaseId, mut picture: PictureSource) {
        let Some((before, held)) = self.picture(id).zip(self.held_picture(id).cloned()) else { return };
        self.options[id.option].dimmers = std::mem::take(&mut picture.dimmers);
        picture.shares_calibration = false;
        let calibration = std::mem::replace(&mut picture.calibration, held.calibration.clone());
        if calibration != before.calibration {
            let is_metered = calibration.as_ref().is_some_and(|new| new.is_metered_in(&before.path));
            // A scale for a file with another kind of unit must not take the shared one away from the others.
            let is_of_other_unit = before.shares_calibration
                && before
                    .calibration
                    .clone()
                    .zip(calibration.as_ref())
                    .is_some_and(|(shared, new)| shared.carried_to(new.basis).is_none());
            if is_metered && before.is_metered() {
                // Whatever has taken its scale from this picture's meter follows it.
                for taken in self.calibrations_mut() {
                    if taken.as_ref().is_some_and(|taken| taken.is_metered_in(&before.path)) {
                        taken.clone_from(&calibration);
                    }
                }
                picture.calibration = held.calibration.as_ref().and(calibration);
            } else if is_metered || is_of_other_unit || held.calibration.is_some() {
                picture.calibration = calibration;
            } else {
                self.calibration = calibration;
            }
        }
        let Some(held) = self.held_picture(id).cloned() else { return };
        for same in self.pictures_mut().filter(|other| **other == held) {
            same.clone_from(&picture);
        }
        let meters = self.calibrations_mut().filter_map(|calibration| calibration.as_mut()?.meter.as_mut());
        for meter in meters.filter(|meter| meter.picture == before.path) {
            meter.picture.clone_from(&picture.path);
        }
        self.options.iter_mut().for_each(LightingOption::forget_spare_dimmers);
    }

    fn calibrations_mut(&mut self) -> impl Iterator<Item = &mut Option<Calibration>> {
        let pictures = self.options.iter_mut().flat_map(|option| option.pictures.iter_mut().flatten());
        pictures.map(|picture| &mut picture.calibration).chain([&mut self.calibration])
    }

    /// Gives a picture a calibration of its own, which starts as the study's, or has it use the study's again.
    pub fn set_own_calibration(&mut self, id: CaseId, calibration: Option<Calibration>) {
        let Some(held) = self.held_picture(id).cloned() else { return };
        for same in self.pictures_mut().filter(|other| **other == held) {
            same.calibration.clone_from(&calibration);
        }
    }

    /// Gives every picture this calibration, in the place of any of its own.
    pub fn calibrate_all(&mut self, calibration: Option<Calibration>) {
        self.pictures_mut().for_each(|picture| picture.calibration = None);
        self.calibration = calibration;
    }

    /// Applies what the user knows better than the files to every picture.
    pub fn correct(&mut self, corrections: &Corrections) {
        self.pictures_mut().for_each(|picture| picture.correct(corrections));
        if let Some(scale_cd_m2) = corrections.scale_cd_m2 {
            self.calibrate_all(Some(Calibration::of_scale(scale_cd_m2)));
        }
    }

    /// A case whose picture has been given another lens since a meter calibrated it. Loading that picture fits the scale
    /// to the meter's reading again, and [`Study::set_picture`] hands it on to the pictures that share it.
    pub fn case_with_stale_meter(&self) -> Option<CaseId> {
        // Of one file under two lenses only the first counts, or each fit would make the other stale.
        let mut files = HashSet::new();
        let is_stale = |picture: PictureSource| {
            picture.is_metered() && files.insert(picture.path.clone()) && picture.has_stale_meter()
        };
        let ids = self.case_ids();
        let place = ids.iter().filter_map(|&id| self.picture(id)).position(is_stale)?;
        Some(ids[place])
    }

    /// Has every picture of a case's viewpoint read like that case's, apart from the calibration.
    pub fn share_lens(&mut self, id: CaseId) {
        let Some(model) = self.held_picture(id).cloned() else { return };
        for picture in self.options.iter_mut().filter_map(|option| option.pictures[id.viewpoint].as_mut()) {
            picture.lens = model.lens;
            picture.is_looked_into = model.is_looked_into;
            picture.depth.unit_m = model.depth.unit_m;
        }
    }

    /// The picture that a new one of the job is read like. It lacks the study's calibration, which the new one shares.
    pub fn model_for_new_pictures(&self) -> PictureSource {
        self.held_picture(self.shown).expect("the shown case has a picture").clone()
    }

    /// Has every viewpoint look into its pictures, whatever their projection.
    pub fn look_at(&mut self, view: View) {
        self.viewpoints.iter_mut().for_each(|viewpoint| viewpoint.look.view = view);
        self.pictures_mut().for_each(|picture| picture.is_looked_into = true);
    }
}
