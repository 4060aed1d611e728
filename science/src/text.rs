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
        _ if text.contains(',') && text.replace(',', ".").parse::<f32>().is_ok() => {
            Err(format!("`{text}` has a decimal comma; write `{}`", text.replace(',', ".")))
        }
        _ => Err(format!("`{text}` is not a number")),
    }
}

/// Three significant digits, without needless zeros.
pub fn short_number(value: f32) -> String {
    let rounded: f64 = format!("{value:.2e}").parse().unwrap_or_default();
    if rounded == 0.0 || (1e-4..1e6).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}

/// The end of a message about an unknown name: the nearest right one, and the others if few.
pub fn suggest<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    let unknown = unknown.to_lowercase();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        // A name's last part, as in `ViewLayer.Combined`, is a sure sign of it.
        if name.ends_with(&format!(".{unknown}")) { 1.0 } else { strsim::jaro_winkler(&unknown, &name) }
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
    fn a_decimal_comma_is_named() {
        assert_eq!(number("0,5").unwrap_err(), "`0,5` has a decimal comma; write `0.5`");
        assert_eq!(number(" 70 "), Ok(70.0));
        assert!(number("NaN").is_err());
    }
}
