//! Guesses the options and the viewpoints of a job from the names of its files.
//!
//! Each name is cut in two where both parts recur most among the other names, as `cove_up_door` is cut before `door`
//! beside `cove_up_lounge` and `spots_door`. The first part is the option, unless a word such as `view` says otherwise.
//! Names that form no such grid are all options of one viewpoint. The user sees the guess, and can correct it.

use std::path::Path;

use crate::Viewpoint;

const SEPARATORS: [char; 5] = ['_', '-', ' ', '.', ','];
/// Words that mark a part of a name as a viewpoint or as an option, also with a number after them.
const VIEWPOINT_WORDS: [&str; 7] = ["view", "viewpoint", "vp", "cam", "camera", "pos", "position"];
const OPTION_WORDS: [&str; 5] = ["option", "opt", "variant", "design", "scheme"];

#[derive(Clone, Debug, PartialEq)]
pub struct Names {
    pub option: String,
    pub viewpoint: String,
}

impl Names {
    pub fn swapped(&self) -> Self {
        Self { option: self.viewpoint.clone(), viewpoint: self.option.clone() }
    }
}

/// Sorts `2` before `10`, in any case.
pub fn natural_order(path: &Path) -> Vec<(u64, String)> {
    let letters: Vec<char> = path.to_string_lossy().to_lowercase().chars().collect();
    let runs = letters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(String::from_iter);
    runs.map(|run| (run.parse().unwrap_or(u64::MAX), run)).collect()
}

/// The words of a file's folders and of its name. Windows ignores case, so all take the first spelling that is met.
pub(super) fn words_of(paths: &[&Path]) -> Vec<Vec<String>> {
    let mut spellings: Vec<String> = Vec::new();
    let mut spelt = |word: &str| {
        let known = spellings.iter().find(|known| known.to_lowercase() == word.to_lowercase()).cloned();
        spellings.extend(known.is_none().then(|| word.to_owned()));
        known.unwrap_or(word.to_owned())
    };
    let holds_all = |folder: &&Path| paths.iter().all(|path| path.starts_with(folder));
    let shared_folder =
        paths.first().and_then(|first| first.ancestors().skip(1).find(holds_all)).unwrap_or("".as_ref());
    let mut all = Vec::new();
    for path in paths {
        let own = path.strip_prefix(shared_folder).unwrap_or(path).with_extension("");
        let text = own.to_string_lossy();
        all.push(split(&text).into_iter().map(&mut spelt).collect());
    }
    all
}

/// A point between two digits is a decimal point, and parts nothing.
fn split(text: &str) -> Vec<&str> {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let is_decimal_point = |at: usize| {
        text[at..].starts_with('.') && text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit)
    };
    let separators = text.match_indices(|letter| SEPARATORS.contains(&letter) || std::path::is_separator(letter));
    let mut words = Vec::new();
    let mut start = 0;
    for end in separators.map(|(at, _)| at).filter(|&at| !is_decimal_point(at)).chain([text.len()]) {
        words.extend(text.get(start..end).filter(|word| !word.is_empty()));
        start = end + 1;
    }
    words
}

/// A lone number or letter needs the word before it, as in `option 2`.
fn is_counter(word: &str) -> bool {
    word.chars().count() == 1 || word.chars().all(|letter| letter.is_ascii_digit())
}

/// Drops the words that all names start or end with, such as the project's name.
fn drop_shared_ends(names: &mut [Vec<String>]) {
    let are_all = |names: &[Vec<String>], is_so: &dyn Fn(&[String]) -> bool| {
        names.iter().all(|words| words.len() > 1 && is_so(words))
    };
    while are_all(names, &|words| words.last() == names[0].last()) {
        names.iter_mut().for_each(|words| words.truncate(words.len() - 1));
    }
    let needs_it = |names: &[Vec<String>]| names.iter().any(|words| words[1] != names[0][1] && is_counter(&words[1]));
    while are_all(names, &|words| words[0] == names[0][0]) && !needs_it(names) {
        names.iter_mut().for_each(|words| *words = words.split_off(1));
    }
}

/// Finds where a name's two parts recur most, unless a word such as `view 2` starts its second part. It is `None` if
/// neither part of any cut recurs.
fn best_cut(words: &[String], all: &[Vec<String>]) -> Option<usize> {
    let starts_viewpoint = |&cut: &usize| {
        let is_counted = words[cut].ends_with(|letter: char| letter.is_ascii_digit())
            || words.get(cut + 1).is_some_and(|next| is_counter(next));
        is_counted && has_word_of(&words[cut], &VIEWPOINT_WORDS)
    };
    if let Some(cut) = (1..words.len()).find(starts_viewpoint) {
        return Some(cut);
    }
    let score = |cut: usize| {
        let (first, second) = words.split_at(cut);
        let firsts = all.iter().filter(|other| other.starts_with(first)).count();
        let seconds = all.iter().filter(|other| other.ends_with(second)).count();
        // A part that starts with a counter has lost its word to the other part.
        (firsts.min(seconds) > 1, firsts * seconds, !is_counter(&second[0]))
    };
    (1..words.len()).max_by_key(|&cut| score(cut)).filter(|&cut| score(cut).1 > 1)
}

fn has_word_of(name: &str, words: &[&str]) -> bool {
    let is_one = |word: &str| words.contains(&word.trim_end_matches(|letter: char| letter.is_ascii_digit()));
    name.to_lowercase().split(' ').any(is_one)
}

/// Gives `None` unless the names form a grid, of which more than half is filled. Up to one file in five may be a
/// stray, which becomes an option of its own.
fn grid(all: &[Vec<String>]) -> Option<Vec<Names>> {
    let cut_in_two = |words: &Vec<String>| {
        let (first, second) = words.split_at(best_cut(words, all)?);
        Some(Names { option: first.join(" "), viewpoint: second.join(" ") })
    };
    let cuts: Vec<Option<Names>> = all.iter().map(cut_in_two).collect();
    let strays = cuts.iter().filter(|cut| cut.is_none()).count();
    let viewpoint = cuts.iter().flatten().next().filter(|_| strays <= all.len() / 5)?.viewpoint.clone();
    let stray = |words: &Vec<String>| Names { option: words.join(" "), viewpoint: viewpoint.clone() };
    let names: Vec<Names> = cuts.into_iter().zip(all).map(|(cut, words)| cut.unwrap_or_else(|| stray(words))).collect();
    let count = |part: fn(&Names) -> String| names.iter().map(part).collect::<std::collections::HashSet<_>>().len();
    let options = count(|names| names.option.clone());
    let viewpoints = count(|names| names.viewpoint.clone());
    let are_distinct = count(|names| format!("{}/{}", names.option, names.viewpoint)) == names.len();
    (are_distinct && options.min(viewpoints) > 1 && 2 * names.len() > options * viewpoints).then_some(names)
}

/// The option and the viewpoint of each file. No two files get the same pair.
pub fn names_of(paths: &[&Path]) -> Vec<Names> {
    let mut words = words_of(paths);
    if words.len() > 1 {
        drop_shared_ends(&mut words);
    }
    let as_option = |(index, own): (usize, &Vec<String>)| {
        let is_shared = own.is_empty() || words.iter().filter(|other| *other == own).count() > 1;
        let option = if is_shared {
            format!("{} ({})", crate::paths::file_name(paths[index]), index + 1)
        } else {
            own.join(" ")
        };
        Names { option, viewpoint: Viewpoint::USUAL_NAME.to_owned() }
    };
    let names = grid(&words).unwrap_or_else(|| words.iter().enumerate().map(as_option).collect());
    let is_turned = names.iter().all(|names| has_word_of(&names.option, &VIEWPOINT_WORDS))
        || names.iter().all(|names| has_word_of(&names.viewpoint, &OPTION_WORDS));
    let turned = |names: &Names| match names.swapped() {
        names if names.option == Viewpoint::USUAL_NAME => Names { option: "Design".to_owned(), ..names },
        names => names,
    };
    if is_turned { names.iter().map(turned).collect() } else { names }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_as_designers_give_them_are_sorted() {
        for (files, expected) in [
            ("cove_door cove_lounge spots_door spots_lounge", "cove/door cove/lounge spots/door spots/lounge"),
            ("cove_door cove_lounge spots_door", "cove/door cove/lounge spots/door"),
            (
                "P12-cove_up-door-final P12-cove_up-far_end-final P12-Spots-Door-final P12-spots-far_end-final",
                "cove up/door cove up/far end Spots/door Spots/far end",
            ),
            ("cove/door cove/lounge spots/door spots/lounge", "cove/door cove/lounge spots/door spots/lounge"),
            ("cam1_A cam1_B cam2_A cam2_B", "A/cam1 B/cam1 A/cam2 B/cam2"),
            (
                "opt_1_view_1 opt_1_view_2 opt_2_view_1 opt_2_view_2",
                "opt 1/view 1 opt 1/view 2 opt 2/view 1 opt 2/view 2",
            ),
            ("hall_cove_up hall_cove_down hall_spots", "cove up/View cove down/View spots/View"),
            (
                "opt_A_view_1 opt_A_view_2 opt_B_view_1 opt_B_view_10",
                "opt A/view 1 opt A/view 2 opt B/view 1 opt B/view 10",
            ),
            ("t0.3_cam1 t0.3_cam2 t0.65_cam1 t0.65_cam2", "t0.3/cam1 t0.3/cam2 t0.65/cam1 t0.65/cam2"),
            ("A_VP1 A_VP2 B_VP1 B_VP2 sky", "A/VP1 A/VP2 B/VP1 B/VP2 sky/VP1"),
            ("old/room new/room", "old/View new/View"),
            ("hall_view1 hall_view2", "Design/view1 Design/view2"),
        ] {
            let paths: Vec<_> =
                files.split(' ').map(|name| Path::new("/my job").join(name).with_added_extension("exr")).collect();
            let names = names_of(&paths.iter().map(|path| path.as_path()).collect::<Vec<_>>());
            let found: Vec<String> =
                names.iter().map(|names| format!("{}/{}", names.option, names.viewpoint)).collect();
            assert_eq!(found.join(" "), expected);
        }
    }

    #[test]
    fn files_that_differ_only_in_their_ending_get_a_name_each() {
        let names = names_of(&["/job/a.hdr".as_ref(), "/job/a.exr".as_ref()]);
        assert_ne!(names[0], names[1]);
    }
}
