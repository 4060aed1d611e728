//! Text as people type and read it: files in any Unicode encoding, numbers, and misspelt names.

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, rest) = bytes.as_chunks::<2>();
        let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
        String::from_utf16(&units)
            .ok()
            .filter(|text| rest.is_empty() && !text.contains('\0'))
            .ok_or_else(|| "it is not valid UTF-16 text; save it as UTF-8".to_owned())
    };
    match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // Our formats start with an ASCII character, so a zero beside it gives UTF-16 away.
        [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        _ => match str::from_utf8(bytes) {
            Ok(text) => Ok(text.trim_start_matches('\u{feff}').to_owned()),
            Err(error) => {
                let lines = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
                Err(format!("line {lines} is not UTF-8 or UTF-16 text; save it as UTF-8"))
            }
        },
    }
}

/// Parses a finite number, and names a decimal comma as the cause where that is it.
pub fn number(text: &str) -> Result<f32, String> {
    let text = text.trim().replace('−', "-");
    match text.parse::<f32>() {
        Ok(value) if value.is_finite() => Ok(value),
        _ if may_have_thousands(&text) => Err(format!(
            "`{text}` has a comma; write `{}` for a whole number, or `{}` if that is a decimal comma",
            text.replace(',', ""),
            text.replace(',', ".")
        )),
        _ if text.contains(',') && text.replace(',', ".").parse::<f32>().is_ok() => {
            Err(format!("`{text}` has a decimal comma; write `{}`", text.replace(',', ".")))
        }
        _ => Err(format!("`{text}` is not a number")),
    }
}

/// Whether commas may part its digits in threes, as in `1,000`.
fn may_have_thousands(text: &str) -> bool {
    let Some((first, last)) = text.trim_start_matches('-').split_once(',') else { return false };
    let are_digits = |digits: &str| digits.bytes().all(|digit| digit.is_ascii_digit());
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && last.len() == 3
        && are_digits(first)
        && are_digits(last)
}

/// Parses a number, or a fraction such as `1/250`.
pub fn fraction(text: &str) -> Result<f32, String> {
    match text.split_once('/') {
        Some((above, below)) => Ok(number(above)? / number(below)?),
        None => number(text),
    }
}

/// Three significant digits, without needless zeros.
pub fn short_number(value: f32) -> String {
    let rounded: f64 = format!("{value:.2e}").parse().unwrap_or_default();
    if rounded == 0.0 || (1e-4..1e6).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}

/// A time as one would say it, in seconds or in minutes, to two digits.
pub fn duration(time_s: f64) -> String {
    match time_s {
        ..9.95 => format!("{time_s:.1} s"),
        ..119.5 => format!("{time_s:.0} s"),
        ..597.0 => format!("{:.1} min", time_s / 60.0),
        _ => format!("{:.0} min", time_s / 60.0),
    }
}

/// Words that were written for a terminal, with quotation marks for each pair of backticks.
pub fn for_reading(words: &str) -> String {
    let mut text = words.to_owned();
    while text.matches('`').count() >= 2 {
        text = text.replacen('`', "“", 1).replacen('`', "”", 1);
    }
    text
}

pub fn capitalised(words: &str) -> String {
    let mut characters = words.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

/// A list as one would say it: `a, b and c`.
pub fn joined<Item: std::fmt::Display>(items: impl IntoIterator<Item = Item>) -> String {
    let mut words: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    let last = words.pop().unwrap_or_default();
    if words.is_empty() { last } else { format!("{} and {last}", words.join(", ")) }
}

/// Words as a whole sentence.
pub fn sentence(words: impl std::fmt::Display) -> String {
    capitalised(&for_reading(&format!("{words}.")))
}

/// The end of a message about an unknown name: the nearest right one, and the others if few.
pub fn suggest<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    let unknown = unknown.to_lowercase();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        // A name's last part, as in `ViewLayer.Combined`, is a sure sign of it.
        if name.ends_with(&format!(".{unknown}")) {
            return 1.0;
        }
        // In a name as short as `age`, Jaro and Winkler do not see two letters that have changed places.
        strsim::jaro_winkler(&unknown, &name).max(strsim::normalized_damerau_levenshtein(&unknown, &name))
    };
    match known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        None => "it has none".to_owned(),
        Some(nearest) if known.len() == 1 || known.len() > 12 => format!("did you mean `{nearest}`?"),
        Some(nearest) => format!("did you mean `{nearest}`? The choices are {}", known.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unicode_encoding_gives_the_same_text() {
        let text = "(\"Büro\")";
        for mark in ["", "\u{feff}"] {
            let marked = format!("{mark}{text}");
            let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [marked.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes).unwrap(), text);
            }
        }
    }

    #[test]
    fn a_code_page_is_refused_with_its_line() {
        assert!(decode(b"(\n\"B\xfcro\")").unwrap_err().starts_with("line 2 "));
    }

    #[test]
    fn a_time_changes_its_unit_where_it_would_round_up_to_it() {
        let said = [0.04, 9.96, 119.4, 119.6, 600.0].map(duration);
        assert_eq!(said, ["0.0 s", "10 s", "119 s", "2.0 min", "10 min"]);
    }

    #[test]
    fn only_pairs_of_backticks_become_quotation_marks() {
        assert_eq!(for_reading("`tone` needs `light`, it`s said"), "“tone” needs “light”, it`s said");
    }

    #[test]
    fn a_comma_that_may_part_thousands_gets_both_readings() {
        assert!(number("1,000").unwrap_err().contains("write `1000`"));
        assert!(!number("0,125").unwrap_err().contains("`0125`"));
    }

    #[test]
    fn a_decimal_comma_is_named() {
        assert_eq!(number("0,5").unwrap_err(), "`0,5` has a decimal comma; write `0.5`");
        assert_eq!(number(" 70 "), Ok(70.0));
        assert!(number("NaN").is_err());
    }
}
