//! Reads the pictures of a study one after the other, as its cases need them.
//!
//! Only the last picture is kept, so a job of any size takes the memory of one. Of a viewpoint's first picture, in which
//! its marks lie, only the geometry is remembered.

use std::collections::HashSet;
use std::sync::Arc;

use anyhow::{Result, ensure};
use entoptic_pictures::{FileError, Interface};
use entoptic_study::pictures::{Eyes, Geometry, LoadedPicture, PictureData, PictureSource, Reference};
use entoptic_study::{Case, Study};
use glam::Vec3;

use crate::video;

pub struct Loader {
    eyes: Eyes,
    last: Option<(PictureSource, Arc<PictureData>, LoadedPicture)>,
    /// Pictures that are in memory anyway.
    at_hand: Vec<(PictureSource, LoadedPicture)>,
    geometries: Vec<(PictureSource, Result<Geometry, FileError>)>,
    /// The notes that have been logged, if notes are.
    logged: Option<HashSet<String>>,
}

impl Loader {
    pub fn new(eyes: Eyes) -> Self {
        Self { eyes, last: None, at_hand: Vec::new(), geometries: Vec::new(), logged: None }
    }

    /// A loader for a command, which tells the user once of all that is assumed about a case's picture.
    pub fn logging(eyes: Eyes) -> Self {
        Self { logged: Some(HashSet::new()), ..Self::new(eyes) }
    }

    /// Uses these pictures instead of reading their files.
    pub fn with_pictures(self, at_hand: Vec<(PictureSource, LoadedPicture)>) -> Self {
        Self { at_hand, ..self }
    }

    fn data(&mut self, source: &PictureSource) -> Result<Arc<PictureData>, FileError> {
        // The last picture goes before the next one is read, so that the two are never in memory together.
        match self.last.take().filter(|(last, ..)| last.has_data_of(source)) {
            Some((_, data, _)) => Ok(data),
            None => PictureData::read(source, self.eyes, video::open).map(Arc::new),
        }
    }

    pub fn load(&mut self, source: &PictureSource) -> Result<LoadedPicture, FileError> {
        let last = self.last.iter().map(|(source, _, loaded)| (source, loaded));
        let mut known = self.at_hand.iter().map(|(source, loaded)| (source, loaded)).chain(last);
        if let Some((_, loaded)) = known.find(|(known, _)| *known == source) {
            return Ok(loaded.clone());
        }
        let data = self.data(source)?;
        let loaded = source.settle(&data)?;
        self.geometries.retain(|(known, _)| !known.has_directions_of(source));
        self.geometries.push((source.clone(), Ok(loaded.geometry())));
        self.last = Some((source.clone(), data, loaded.clone()));
        Ok(loaded)
    }

    pub fn geometry(&mut self, source: &PictureSource) -> Result<Geometry, FileError> {
        let at_hand = self.at_hand.iter().map(|(source, loaded)| (source, Ok(loaded.geometry())));
        let mut known = at_hand.chain(self.geometries.iter().map(|(source, geometry)| (source, geometry.clone())));
        if let Some((_, geometry)) = known.find(|(known, _)| known.has_directions_of(source)) {
            return geometry;
        }
        let geometry = self.load(&source.directions_only()).map(|loaded| loaded.geometry());
        if geometry.is_err() {
            self.geometries.push((source.clone(), geometry.clone()));
        }
        geometry
    }

    /// A case's picture, in which its viewpoint's gaze and marks can be found. A view whose line of sight the picture
    /// does not show is refused.
    pub fn load_case(&mut self, case: &Case) -> Result<LoadedPicture> {
        let reference =
            case.reference.as_ref().map(|first| Reference { name: first.name(), geometry: self.geometry(first).ok() });
        let loaded = self.load(&case.picture)?.with_reference(reference);
        self.log(case, &loaded);
        let view = case.viewpoint.look.view;
        let projection = loaded.picture().projection;
        let [across, down] = projection.field_of_view_deg();
        ensure!(
            !case.picture.is_looked_into || projection.is_panorama() || projection.shows(view.turn() * Vec3::Z),
            "{}: --view looks {}° to the right and {}° up, outside this {} picture of {across:.0}° by {down:.0}°",
            case.picture.path.display(),
            view.yaw_deg,
            view.pitch_deg,
            projection.kind().name()
        );
        Ok(loaded)
    }

    pub fn load_cases(&mut self, cases: &[Case]) -> Result<Vec<LoadedPicture>> {
        cases.iter().map(|case| self.load_case(case)).collect()
    }

    fn log(&mut self, case: &Case, loaded: &LoadedPicture) {
        let Some(logged) = &mut self.logged else { return };
        let path = &case.picture.path;
        let right = case.picture.right.as_ref().zip(loaded.right_eye());
        let of_files = [(path, loaded.picture())].into_iter().chain(right);
        let of_files =
            of_files.flat_map(|(path, picture)| picture.notices.iter().map(move |words| (path, words.clone())));
        let of_view = loaded.reference_diagnostic(case.viewpoint.look.view);
        for (path, words) in of_files.chain(of_view.map(|diagnostic| (path, diagnostic.advice(Interface::CommandLine))))
        {
            let note = format!("{}: {words}", path.display());
            if logged.insert(note.clone()) {
                log::warn!("{note}");
            }
        }
    }

    /// Gives a new picture of a job the corrections of `model`, as far as they apply to it.
    pub fn inherit(&mut self, picture: &mut PictureSource, model: &PictureSource) -> Result<(), FileError> {
        let models = self.data(model)?;
        let own = self.data(picture)?;
        picture.inherit(&own, model, &models);
        Ok(())
    }

    /// Fits every scale that comes from a meter to the lens that its picture has now.
    pub fn fit_meters(&mut self, study: &mut Study) -> Result<(), FileError> {
        while let Some((id, mut picture)) = study.case_with_stale_meter().and_then(|id| Some((id, study.picture(id)?)))
        {
            picture.calibration = self.load(&picture)?.calibration().cloned();
            study.set_picture(id, picture);
        }
        Ok(())
    }
}
