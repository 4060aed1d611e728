//! Gives a piece of WGSL its own namespace, which the language lacks.

use std::collections::HashSet;

/// Splits text into comments, words and single characters. Put together they are the text.
fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let end = match text.starts_with("//") {
            true => text.find('\n'),
            false => text.find(|c: char| !(c.is_alphanumeric() || c == '_')),
        };
        let token;
        (token, text) = text.split_at(end.unwrap_or(text.len()).max(first.len_utf8()));
        Some(token)
    })
}

pub(super) fn identifiers(text: &str) -> HashSet<&str> {
    tokens(text).collect()
}

/// The names that are declared outside any function.
fn declared(text: &str) -> HashSet<&str> {
    let declaring = text.lines().filter_map(|line| {
        let (keyword, rest) = line.split_once(' ')?;
        ["fn", "const", "alias", "var<private>", "var<workgroup>"].contains(&keyword).then(|| tokens(rest).next())?
    });
    declaring.collect()
}

/// Puts an expression in the place of each `params.NAME` that has one.
pub(super) fn with_params_replaced(text: &str, expressions: &[(&str, String)]) -> String {
    let mut replaced = String::with_capacity(text.len());
    for token in tokens(text) {
        match expressions.iter().find(|(name, _)| *name == token).zip(replaced.strip_suffix("params.")) {
            Some(((_, expression), before)) => replaced = format!("{before}{expression}"),
            None => replaced.push_str(token),
        }
    }
    replaced
}

/// Prefixes each name that `text` declares, and points `params` at the stage's own uniforms.
pub(super) fn prefixed(text: &str, prefix: &str) -> String {
    let own = declared(text);
    let mut renamed = String::with_capacity(2 * text.len());
    for token in tokens(text) {
        match token {
            _ if renamed.ends_with('.') || renamed.ends_with("var<") => renamed.push_str(token),
            "params" => renamed.extend(["uniforms.", prefix]),
            _ if own.contains(token) => renamed.extend([prefix, "_", token]),
            _ => renamed.push_str(token),
        }
    }
    renamed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_declared_names_change() {
        let text = "const gain = 2.0;\nfn pixel() {\n    const inner = gain * params.gain + gainful; // gain\n}";
        let wanted =
            "const n1_gain = 2.0;\nfn n1_pixel() {\n    const inner = n1_gain * uniforms.n1.gain + gainful; // gain\n}";
        assert_eq!(prefixed(text, "n1"), wanted);
    }
}
