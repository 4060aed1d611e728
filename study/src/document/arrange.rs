//! Which picture belongs to which option and viewpoint: adding pictures to a study, and moving them within it.

use std::path::{Path, PathBuf};

use super::sorting::{self, Names};
use crate::pictures::{Geometry, PictureSource};
use crate::{Against, Axis, CaseId, LightingOption, Study, Viewpoint};

/// A picture, with the names of the option and the viewpoint that it is to have.
#[derive(Clone, Debug, PartialEq)]
pub struct Placement {
    pub picture: PictureSource,
    pub option: String,
    pub viewpoint: String,
    /// Where the study has it now, unless it is new.
    from: Option<CaseId>,
}

impl Placement {
    /// A picture that the study does not have yet.
    pub fn new(picture: PictureSource, option: &str, viewpoint: &str) -> Self {
        Self { picture, option: option.to_owned(), viewpoint: viewpoint.to_owned(), from: None }
    }

    /// The job that the names of these files suggest.
    pub fn sorted(paths: &[PathBuf]) -> Vec<Self> {
        let mut paths: Vec<&Path> = paths.iter().map(PathBuf::as_path).collect();
        paths.sort_by_key(|path| sorting::natural_order(path));
        paths.dedup();
        let placement =
            |(&path, names): (&&Path, Names)| Self::new(PictureSource::new(path), &names.option, &names.viewpoint);
        paths.iter().zip(sorting::names_of(&paths)).map(placement).collect()
    }
}

/// Each name once, in the order in which they first occur.
fn distinct<'a>(names: impl Iterator<Item = &'a str>, axis: Axis) -> Result<Vec<&'a str>, String> {
    let mut distinct = Vec::new();
    for name in names {
        if name.is_empty() {
            return Err(format!("every picture needs the name of its {}", axis.name()));
        }
        if !distinct.contains(&name) {
            distinct.push(name);
        }
    }
    axis.check_count(distinct.len())?;
    Ok(distinct)
}

impl Study {
    /// Every picture where it is now.
    pub fn placements(&self) -> Vec<Placement> {
        let option_names = self.names(Axis::Option);
        let placement = |id: CaseId| {
            Some(Placement {
                picture: self.options[id.option].pictures[id.viewpoint].clone()?,
                option: option_names[id.option].clone(),
                viewpoint: self.viewpoints[id.viewpoint].name.clone(),
                from: Some(id),
            })
        };
        self.case_ids().into_iter().filter(|id| id.observer == 0).filter_map(placement).collect()
    }

    /// Its own placements, and then those that the names of more files suggest beside them.
    pub fn placements_with(&self, added: &[PathBuf]) -> Vec<Placement> {
        let mut placements = self.placements();
        let mut added: Vec<&Path> = added.iter().map(PathBuf::as_path).collect();
        added.sort_by_key(|path| sorting::natural_order(path));
        added.retain(|path| placements.iter().all(|known| known.picture.path != *path));
        added.dedup();
        let paths: Vec<&Path> =
            placements.iter().map(|known| known.picture.path.as_path()).chain(added.clone()).collect();
        let mut guesses = sorting::names_of(&paths);
        if agreement(&placements, &guesses, Names::swapped) > agreement(&placements, &guesses, Names::clone) {
            guesses = guesses.iter().map(Names::swapped).collect();
        }
        self.name_the_unnamed(&mut placements, &guesses);

        let known = placements.len();
        for (path, guess) in added.into_iter().zip(&guesses[known..]) {
            let neighbours = || placements.iter().zip(&guesses);
            let of_option = neighbours().find(|(_, other)| other.option == guess.option);
            let mut option = of_option.map_or(&guess.option, |(placed, _)| &placed.option).clone();
            // Names that say nothing of a viewpoint fit every one, and then the picture joins the one that is shown.
            let of_viewpoint = neighbours().filter(|(_, other)| other.viewpoint == guess.viewpoint);
            let is_elsewhere = |placed: &Placement| placed.from.is_none_or(|id| id.viewpoint != self.shown.viewpoint);
            let of_viewpoint = of_viewpoint.min_by_key(|(placed, _)| is_elsewhere(placed));
            let viewpoint = of_viewpoint.map_or(&guess.viewpoint, |(placed, _)| &placed.viewpoint).clone();
            if placements.iter().any(|placed| placed.option == option && placed.viewpoint == viewpoint) {
                option = format!("{option} ({})", placements.len() + 1);
            }
            placements.push(Placement::new(PictureSource::new(path), &option, &viewpoint));
        }
        placements
    }

    /// A study that was begun from one picture has no names yet, and takes those that its files suggest.
    fn name_the_unnamed(&self, placements: &mut [Placement], guesses: &[Names]) {
        let fits = agreement(placements, guesses, Names::clone) == placements.len().pow(2);
        for (placement, guess) in placements.iter_mut().zip(guesses).filter(|_| fits) {
            if placement.from.is_some_and(|id| self.options[id.option].name.is_empty()) {
                placement.option.clone_from(&guess.option);
            }
            if placement.viewpoint == Viewpoint::USUAL_NAME {
                placement.viewpoint.clone_from(&guess.viewpoint);
            }
        }
    }

    /// Makes the options and the viewpoints anew, from just these pictures. A viewpoint keeps its view and its marks, and
    /// an option its dimmers, under a new name too. After an error the study is as it was.
    pub fn arrange(&mut self, placements: &[Placement]) -> Result<(), String> {
        if placements.is_empty() {
            return Err("a study needs a picture".to_owned());
        }
        let option_names = distinct(placements.iter().map(|placed| placed.option.trim()), Axis::Option)?;
        let viewpoint_names = distinct(placements.iter().map(|placed| placed.viewpoint.trim()), Axis::Viewpoint)?;
        let place_of = |placed: &Placement| CaseId {
            option: option_names.iter().take_while(|name| **name != placed.option.trim()).count(),
            viewpoint: viewpoint_names.iter().take_while(|name| **name != placed.viewpoint.trim()).count(),
            observer: self.shown.observer,
        };
        let empty = |name: &&str| LightingOption {
            name: (*name).to_owned(),
            pictures: vec![None; viewpoint_names.len()],
            ..LightingOption::default()
        };
        let mut options: Vec<LightingOption> = option_names.iter().map(empty).collect();
        let present_names = self.names(Axis::Option);
        for placed in placements.iter().rev() {
            let CaseId { option, viewpoint, .. } = place_of(placed);
            if let Some(other) = options[option].pictures[viewpoint].replace(placed.picture.clone()) {
                return Err(format!(
                    "{} and {} both have the option `{}` and the viewpoint `{}`",
                    placed.picture.name(),
                    other.name(),
                    option_names[option],
                    viewpoint_names[viewpoint]
                ));
            }
            if let Some(from) = placed.from {
                options[option].dimmers = self.options[from.option].dimmers.clone();
                options[option].sp_ratios = self.options[from.option].sp_ratios.clone();
                // A name that was made from the dimmers has to go on following them.
                if self.is_named_after_dimmers(from.option) && option_names[option] == present_names[from.option] {
                    options[option].name.clear();
                }
            }
        }
        options.iter_mut().for_each(LightingOption::forget_spare_dimmers);

        let moved = |id: CaseId| {
            placements.iter().find(|placed| placed.from == Some(CaseId { observer: 0, ..id })).map(place_of)
        };
        let shown = moved(self.shown).unwrap_or(place_of(&placements[0]));
        let against = match self.against() {
            Some(Against::Option(_)) => {
                let other = self.compared().and_then(moved).filter(|other| other.option != shown.option);
                other.map(|other| Against::Option(other.option))
            }
            against => against,
        };
        self.viewpoints = self.inherited_viewpoints(&viewpoint_names, placements);
        self.options = options;
        self.shown = shown;
        self.comparison =
            self.comparison.zip(against).map(|(earlier, against)| crate::Comparison { against, ..earlier });
        Ok(())
    }

    fn is_named_after_dimmers(&self, option: usize) -> bool {
        let own = &self.options[option];
        let copies = self.options.iter().filter(|other| other.pictures == own.pictures).count();
        own.name.is_empty() && (copies > 1 || own.dimmers != Default::default())
    }

    /// Keeps the directions of the gaze and the marks at each viewpoint whose first picture is another than in `before`.
    /// Gives the viewpoints for which `geometry_of` does not know enough for that.
    pub fn keep_marks_in_place(
        &mut self,
        before: &Self,
        mut geometry_of: impl FnMut(&PictureSource) -> Option<Geometry>,
    ) -> Vec<String> {
        let mut unknown = Vec::new();
        for index in 0..self.viewpoints.len() {
            let now = &self.viewpoints[index];
            let has_same_marks = |(_, then): &(usize, &Viewpoint)| then.has_marks_of(now) && then.look == now.look;
            let earlier = before
                .viewpoints
                .iter()
                .enumerate()
                .filter(has_same_marks)
                .min_by_key(|(_, then)| then.name != now.name);
            let firsts = earlier.and_then(|(place, _)| before.first_picture(place)).zip(self.first_picture(index));
            let Some((old, new)) = firsts.filter(|(old, new)| old.path != new.path) else { continue };
            let viewpoint = &mut self.viewpoints[index];
            if !viewpoint.carry_over(geometry_of(&old), geometry_of(&new)) {
                unknown.push(viewpoint.name.clone());
            }
        }
        unknown
    }

    /// Each present viewpoint passes to the new one of its name, or else to the one that gets its first picture.
    fn inherited_viewpoints(&self, names: &[&str], placements: &[Placement]) -> Vec<Viewpoint> {
        let heir_of = |(index, present): (usize, &Viewpoint)| {
            let own = placements.iter().filter(|placed| placed.from.is_some_and(|id| id.viewpoint == index));
            let heirs: Vec<&str> = own.map(|placed| placed.viewpoint.trim()).collect();
            heirs.iter().find(|name| **name == present.name).or(heirs.first()).copied()
        };
        let heirs: Vec<Option<&str>> = self.viewpoints.iter().enumerate().map(heir_of).collect();
        let viewpoint = |&name: &&str| {
            let givers = self.viewpoints.iter().zip(&heirs).filter(|(_, heir)| **heir == Some(name));
            // Where viewpoints are joined, the one that has marks is the one that was worked on.
            let giver = givers.min_by_key(|(present, _)| !present.has_marks());
            let fresh = || Viewpoint { aspect: self.viewpoint().aspect, ..Viewpoint::default() };
            Viewpoint { name: name.to_owned(), ..giver.map_or_else(fresh, |(present, _)| present.clone()) }
        };
        names.iter().map(viewpoint).collect()
    }
}

/// How many pairs of placed pictures share an option and a viewpoint just where their guesses do, as `turn` gives those.
fn agreement(placements: &[Placement], guesses: &[Names], turn: fn(&Names) -> Names) -> usize {
    let guessed: Vec<(&Placement, Names)> = placements.iter().zip(guesses.iter().map(turn)).collect();
    let mut count = 0;
    for (first, first_guess) in &guessed {
        for (second, second_guess) in &guessed {
            let is = [first.option == second.option, first.viewpoint == second.viewpoint];
            let guess = [first_guess.option == second_guess.option, first_guess.viewpoint == second_guess.viewpoint];
            count += usize::from(is == guess);
        }
    }
    count
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Region;

    fn paths(names: &str) -> Vec<PathBuf> {
        names.split(' ').map(|name| Path::new("/job").join(name).with_extension("exr")).collect()
    }

    fn job() -> Study {
        let mut study = Study::default();
        study.arrange(&Placement::sorted(&paths("spots_door cove_lounge cove_door spots_lounge"))).unwrap();
        study
    }

    #[test]
    fn more_pictures_join_the_viewpoints_that_are_there_under_their_new_names() {
        let mut study = job();
        study.viewpoints[1].name = "Sofa".to_owned();
        study.arrange(&study.placements_with(&paths("wash_lounge wash_door cove_door"))).unwrap();
        assert_eq!(study.names(Axis::Option), ["cove", "spots", "wash"]);
        assert_eq!(study.names(Axis::Viewpoint), ["door", "Sofa"]);
        assert_eq!(study.options[2].pictures[1].as_ref().unwrap().name(), "wash_lounge.exr");
    }

    #[test]
    fn a_second_picture_joins_the_first_ones_viewpoint_and_its_targets() {
        let mut study = Study::of_picture(PictureSource::new(&paths("room_cove")[0]));
        study.viewpoint_mut().targets.push(Region::rectangle([[0.1; 2], [0.2; 2]], None));
        study.arrange(&study.placements_with(&paths("room_spots"))).unwrap();
        assert_eq!(study.names(Axis::Option), ["cove", "spots"]);
        assert!(study.viewpoints.len() == 1 && study.viewpoint().targets.len() == 1);
    }

    #[test]
    fn a_target_stays_with_its_picture_when_options_and_viewpoints_change_places() {
        let mut study = job();
        study.viewpoints[0].targets.push(Region::rectangle([[0.1; 2], [0.2; 2]], None));
        let mut placements = study.placements();
        placements.iter_mut().for_each(|placed| std::mem::swap(&mut placed.option, &mut placed.viewpoint));
        study.arrange(&placements).unwrap();
        assert_eq!(study.names(Axis::Viewpoint), ["cove", "spots"]);
        assert_eq!(study.viewpoints.iter().map(|viewpoint| viewpoint.targets.len()).collect::<Vec<_>>(), [1, 0]);
    }

    #[test]
    fn two_pictures_in_one_place_are_refused() {
        let mut study = job();
        let mut placements = study.placements();
        placements[2].option = "cove".to_owned();
        assert!(study.arrange(&placements).unwrap_err().starts_with("cove_door.exr and spots_door.exr both"));
        assert_eq!(study, job());
    }
}
