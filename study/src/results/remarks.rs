//! What a conclusion says beside its verdict: how much each viewpoint glares, and what the verdict does not cover.

use entoptic_science::text::{capitalised, duration, joined};

use super::Subject;
use super::limits::Limits;
use super::measures::Quantity;
use super::ranking::{Placing, Ranking};
use super::reading::{Outcome, Reading};

/// Beyond so many viewpoints, the tables alone give the glare at each.
const VIEWPOINTS_TOLD: usize = 4;

pub(super) fn quoted(name: &str) -> String {
    format!("“{name}”")
}

pub(super) fn on_glare(rankings: &[Ranking<'_>]) -> Vec<String> {
    let told = rankings.iter().filter(|own| rankings.len() <= VIEWPOINTS_TOLD && !is_overruled(own));
    told.map(|own| glare_at(own, rankings.len() > 1)).collect()
}

/// Ratings disagree at times, and one that is mild must not seem to excuse another that misses its limit.
fn is_overruled(ranking: &Ranking<'_>) -> bool {
    let is_missed = |place: usize| ranking.rows.iter().any(|row| row.readings[place].outcome == Some(Outcome::Missed));
    let mut ratings = (1..ranking.columns.len()).filter(|&place| ranking.columns[place].0.quantity.is_rating());
    !is_missed(0) && ratings.any(is_missed)
}

/// Says how much a viewpoint's options glare, for the observer who gets the most of it.
fn glare_at(ranking: &Ranking<'_>, names_viewpoint: bool) -> String {
    let worst = ranking.rows.iter().max_by(|a, b| glare_of(a).total_cmp(&glare_of(b))).unwrap_or(&ranking.rows[0]);
    let (rated, unrated): (Vec<&Placing<'_>>, Vec<_>) = (ranking.rows.iter())
        .filter(|row| row.case.id.observer == worst.case.id.observer)
        .partition(|row| row.glare().has_number());
    let differs_by_observer = ranking
        .rows
        .iter()
        .any(|row| row.case.id.option == worst.case.id.option && row.glare().text != worst.glare().text);

    let column = &ranking.columns[0].0;
    let over = column.title.as_deref().map(|title| format!(" over {}", quoted(title)));
    let name = format!("the {}{}", column.quantity.name_in_sentence(), over.unwrap_or_default());
    let with = |row: &Placing<'_>| format!("{} with {}", number(row.glare()), quoted(&row.case.option_name));
    let least = rated.iter().copied().min_by(|a, b| glare_of(a).total_cmp(&glare_of(b)));
    let words = match least {
        None => format!("glare cannot be rated, since {name} is not valid; the notes under the table say why"),
        Some(_) if glare_of(worst) == 0.0 && unrated.is_empty() => "nothing in view is bright enough to glare".into(),
        Some(only) if rated.len() + unrated.len() == 1 => of_one_option(&name, column.quantity, only.glare()),
        Some(least) if least.glare_beside(worst).is_some_and(|order| order.is_lt()) => {
            format!("{name} runs from {} to {}", with(least), with(worst))
        }
        Some(_) => format!("{name} is {}", joined(rated.iter().copied().map(with))),
    };
    let place = names_viewpoint.then(|| format!("at {}, ", quoted(ranking.viewpoint_name())));
    let person = differs_by_observer.then(|| format!(", for {}", quoted(&worst.case.observer.name)));
    let lacking = (!unrated.is_empty() && least.is_some())
        .then(|| format!(" It is not valid with {}.", joined(unrated.iter().map(|row| quoted(&row.case.option_name)))));
    let [place, person, lacking] = [place, person, lacking].map(Option::unwrap_or_default);
    capitalised(&format!("{place}{words}{person}.{lacking}"))
}

fn glare_of(row: &Placing<'_>) -> f64 {
    row.glare().cell.map_or(f64::MIN, |cell| cell.value)
}

fn number(Reading { text, label, .. }: &Reading) -> String {
    label.map_or(text.clone(), |label| format!("{text} ({label})"))
}

fn of_one_option(name: &str, quantity: Quantity, reading: &Reading) -> String {
    match reading.label.filter(|_| quantity.is_rating()) {
        Some(word) => format!("glare is {word}: {name} is {}", reading.text),
        None => format!("{name} is {}", number(reading)),
    }
}

/// A limit that nothing was held against must not pass for one that is met.
pub(super) fn on_unchecked(rankings: &[Ranking<'_>], limits: &Limits) -> Option<String> {
    let mut columns = rankings.iter().flat_map(|ranking| &ranking.columns);
    let has_regions = columns.any(|(column, _)| matches!(column.subject, Subject::Region(_)));
    let names: Vec<String> =
        limits.all().filter(|(kind, _)| kind.is_of_region).map(|(kind, _)| kind.quantity.name_in_sentence()).collect();
    (!has_regions && !names.is_empty())
        .then(|| format!("No region is marked, so nothing was held against the limit on {}.", joined(names)))
}

pub(super) fn on_other_views(rankings: &[Ranking<'_>]) -> Option<String> {
    let mut rows = rankings.iter().flat_map(|ranking| &ranking.rows);
    rows.any(|row| row.other_view.is_some())
        .then(|| "The pictures do not all show the same view, so they do not compare the options.".to_owned())
}

/// A target that is lost to an eye that has just arrived is no fault of the lighting alone.
pub(super) fn on_arrival(ranking: &Ranking<'_>, names_viewpoint: bool) -> Option<String> {
    let viewpoint = &ranking.rows[0].case.viewpoint;
    let has_marks = !viewpoint.targets.is_empty() || !viewpoint.edges.is_empty();
    let origin = viewpoint.clock.origin_in_words().filter(|_| has_marks)?;
    let place = if names_viewpoint { format!(" at {}", quoted(&viewpoint.name)) } else { String::new() };
    let since = duration(viewpoint.clock.time_s());
    Some(format!("What is seen{place} is judged {since} after coming from {origin}, and changes as the eye adapts."))
}
