//! Brings a study up to date with a job that has been rendered again, and keeps all else that the user has done.
//!
//! Options and viewpoints are known by their pictures' files first, and by their names only then, since the user may
//! have renamed them.

use std::path::Path;

use entoptic_science::text;

use crate::pictures::{GroupSource, PictureSource};
use crate::{Axis, CaseId, LightingOption, Study, Viewpoint};

impl Study {
    /// Takes up the pictures of `rendered` that are not just as in `earlier`, and lets go of those of `earlier` that it
    /// lacks. Gives what the user has to know. After an error the study is as it was.
    pub fn renew(&mut self, earlier: &[PictureSource], rendered: &Self) -> Result<Vec<String>, String> {
        let mut renewed = self.clone();
        for (id, picture) in rendered.held_pictures().filter(|(_, picture)| !earlier.contains(picture)) {
            renewed.take_up(picture, id, rendered)?;
        }
        let is_outdated =
            |path: &Path| earlier.iter().any(|old| old.path == path) && rendered.pictures().all(|new| new.path != path);
        let notes = [renewed.let_go_of(is_outdated)?, renewed.note_on_moved_marks(self, rendered)];
        renewed.options.iter_mut().for_each(LightingOption::forget_spare_dimmers);
        let groups: Vec<String> = renewed.group_names().into_iter().map(str::to_owned).collect();
        renewed.left_out_groups.retain(|name| groups.contains(name));
        *self = renewed;
        Ok(notes.into_iter().flatten().collect())
    }

    fn held_pictures(&self) -> impl Iterator<Item = (CaseId, &PictureSource)> {
        let ids = self.case_ids().into_iter().filter(|id| id.observer == 0);
        ids.filter_map(|id| Some((id, self.held_picture(id)?)))
    }

    /// `id` is the picture's place in `rendered`.
    fn take_up(&mut self, picture: &PictureSource, id: CaseId, rendered: &Self) -> Result<(), String> {
        if self.pictures().any(|held| held.path == picture.path) {
            for held in self.pictures_mut().filter(|held| held.path == picture.path) {
                held.groups.retain(|group| matches!(group.origin, GroupSource::File(_)));
                let added = picture.groups.iter().filter(|group| !held.groups.contains(group)).cloned().collect();
                held.groups = [added, std::mem::take(&mut held.groups)].concat();
            }
            return Ok(());
        }
        let viewpoint = match self.counterparts(Axis::Viewpoint, id, rendered).first() {
            Some(&known) => known,
            None => self.add_viewpoint(&rendered.viewpoints[id.viewpoint])?,
        };
        // A dimmed copy of an option gets the picture too.
        let mut options = self.counterparts(Axis::Option, id, rendered);
        if options.is_empty() {
            options.push(self.add_empty_option(&rendered.options[id.option].name)?);
        }
        for option in options {
            self.options[option].pictures[viewpoint] = Some(picture.clone());
        }
        Ok(())
    }

    /// The options or the viewpoints of this study that stand for that of `id` in `rendered`.
    fn counterparts(&self, axis: Axis, id: CaseId, rendered: &Self) -> Vec<usize> {
        let siblings = rendered.held_pictures().filter(|(other, _)| other.along(axis) == id.along(axis));
        let files: Vec<&Path> = siblings.map(|(_, picture)| picture.path.as_path()).collect();
        let holders = self.held_pictures().filter(|(_, held)| files.contains(&held.path.as_path()));
        let mut places: Vec<usize> = holders.map(|(own, _)| own.along(axis)).collect();
        if places.is_empty() {
            let name = &rendered.names(axis)[id.along(axis)];
            places.extend(self.names(axis).iter().position(|own| own == name));
        }
        places
    }

    fn add_viewpoint(&mut self, viewpoint: &Viewpoint) -> Result<usize, String> {
        Axis::Viewpoint.check_count(self.viewpoints.len() + 1)?;
        self.viewpoints.push(viewpoint.clone());
        self.options.iter_mut().for_each(|option| option.pictures.push(None));
        Ok(self.viewpoints.len() - 1)
    }

    fn add_empty_option(&mut self, name: &str) -> Result<usize, String> {
        Axis::Option.check_count(self.options.len() + 1)?;
        let pictures = vec![None; self.viewpoints.len()];
        self.options.push(LightingOption { name: name.to_owned(), pictures, ..LightingOption::default() });
        Ok(self.options.len() - 1)
    }

    /// A viewpoint that has marks and no other pictures keeps its old ones, since the marks would go with them.
    fn let_go_of(&mut self, is_outdated: impl Fn(&Path) -> bool) -> Result<Option<String>, String> {
        let all = self.placements();
        let has_only_outdated = |viewpoint: &&Viewpoint| {
            all.iter()
                .filter(|placed| placed.viewpoint == viewpoint.name)
                .all(|placed| is_outdated(&placed.picture.path))
        };
        let marked = self.viewpoints.iter().filter(|viewpoint| viewpoint.has_marks());
        let kept: Vec<String> = marked.filter(has_only_outdated).map(|viewpoint| viewpoint.name.clone()).collect();
        let mut staying = all.clone();
        staying.retain(|placed| !is_outdated(&placed.picture.path) || kept.contains(&placed.viewpoint));
        if staying.len() < all.len() {
            self.arrange(&staying)?;
        }
        let note = format!(
            "The pictures from {} were not rendered again, and stay for the sake of their marks. “Arrange…” removes them.",
            text::joined(&kept)
        );
        Ok((!kept.is_empty()).then_some(note))
    }

    /// Marks lie in a viewpoint's first picture, and one that the user has added may have another lens than the renders.
    fn note_on_moved_marks(&self, before: &Self, rendered: &Self) -> Option<String> {
        let first_path = |study: &Self, name: &str| {
            let place = study.viewpoints.iter().position(|viewpoint| viewpoint.name == name)?;
            Some(study.first_picture(place)?.path)
        };
        let has_another_first = |viewpoint: &&Viewpoint| {
            let first = first_path(self, &viewpoint.name);
            first != first_path(before, &viewpoint.name)
                && rendered.pictures().all(|new| Some(&new.path) != first.as_ref())
        };
        let marked = self.viewpoints.iter().filter(|viewpoint| viewpoint.has_marks());
        let names: Vec<&String> = marked.filter(has_another_first).map(|viewpoint| &viewpoint.name).collect();
        (!names.is_empty())
            .then(|| format!("The marks of {} now lie on another picture; check them.", text::joined(names)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Placement, Region};

    /// Each word names an option and a viewpoint.
    fn job(words: &str) -> Study {
        let placement = |word: &str| {
            let (option, viewpoint) = word.split_once('_').unwrap();
            Placement::new(PictureSource::new(format!("/job/{word}.exr")), option, viewpoint)
        };
        let mut study = Study::default();
        study.arrange(&words.split(' ').map(placement).collect::<Vec<_>>()).unwrap();
        study
    }

    fn renew(study: &mut Study, earlier: &Study, rendered: &Study) -> Vec<String> {
        study.renew(&earlier.pictures().cloned().collect::<Vec<_>>(), rendered).unwrap()
    }

    fn mark(study: &mut Study, viewpoint: usize) {
        study.viewpoints[viewpoint].targets.push(Region::rectangle([[0.1; 2], [0.2; 2]], None));
    }

    #[test]
    fn new_pictures_join_options_and_viewpoints_that_have_been_renamed() {
        let earlier = job("cove_door");
        let mut study = earlier.clone();
        study.options[0].name = "Scheme A".to_owned();
        study.viewpoints[0].name = "Entrance".to_owned();
        mark(&mut study, 0);
        renew(&mut study, &earlier, &job("cove_door cove_sofa spots_door spots_sofa"));
        assert_eq!(study.names(Axis::Option), ["Scheme A", "spots"]);
        assert_eq!(study.names(Axis::Viewpoint), ["Entrance", "sofa"]);
        assert_eq!((study.case_ids().len(), study.viewpoints[0].targets.len()), (4, 1));
    }

    #[test]
    fn what_is_no_longer_rendered_goes_unless_its_marks_would_go_too() {
        let earlier = job("cove_door cove_sofa cove_desk spots_door");
        let mut study = earlier.clone();
        mark(&mut study, 2);
        let notes = renew(&mut study, &earlier, &job("cove_door"));
        assert_eq!(study.names(Axis::Option), ["cove"]);
        assert_eq!(study.names(Axis::Viewpoint), ["door", "desk"]);
        assert!(notes.len() == 1 && notes[0].starts_with("The pictures from desk were not rendered again"));
    }

    #[test]
    fn a_dimmer_stays_as_long_as_its_group_does_and_a_dimmed_copy_follows() {
        let with_groups = |words: &str, groups: [&str; 2]| {
            let mut study = job(words);
            for picture in study.pictures_mut() {
                groups.iter().for_each(|&group| picture.add_group(GroupSource::Within(group.to_owned())));
            }
            study
        };
        let earlier = with_groups("cove_door", ["wall", "desk"]);
        let mut study = earlier.clone();
        let mut dimmed = LightingOption { name: "dimmed".to_owned(), ..study.options[0].clone() };
        dimmed.dimmers.groups = [("wall".to_owned(), 0.5), ("desk".to_owned(), 0.2)].into();
        study.options.push(dimmed);
        let rendered = with_groups("cove_door cove_sofa", ["wall", "sky"]);
        renew(&mut study, &earlier, &rendered);
        assert!(study.options.iter().all(|option| option.pictures == rendered.options[0].pictures));
        assert_eq!(study.options[1].dimmers.groups, [("wall".to_owned(), 0.5)].into());
    }

    #[test]
    fn a_picture_that_the_user_has_added_stays_and_its_marks_get_a_note() {
        let mut study = job("cove_door photo_door");
        mark(&mut study, 0);
        let notes = renew(&mut study, &job("cove_door"), &job("spots_door"));
        assert_eq!(study.names(Axis::Option), ["photo", "spots"]);
        assert_eq!(notes, ["The marks of door now lie on another picture; check them."]);
    }
}
