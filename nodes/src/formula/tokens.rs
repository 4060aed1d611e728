//! Splits a formula into numbers, names and symbols.

use std::ops::Range;

use super::Mistake;
use super::program::BOUND;

/// The longer ones come first, so that `<=` is not read as `<`.
const SYMBOLS: [&str; 20] =
    ["<=", ">=", "==", "!=", "&&", "||", "<", ">", "+", "-", "*", "/", "%", "!", "(", ")", ",", ".", "=", ";"];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Number(f32),
    Name(String),
    Symbol(&'static str),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
}

/// The last one is [`Kind::End`].
pub(super) fn of(text: &str) -> Result<Vec<Token>, Mistake> {
    let letters: Vec<char> = text.chars().map(plain).collect();
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(&first) = letters.get(start) {
        let rest = &letters[start..];
        if first.is_whitespace() {
            start += 1;
        } else if rest.starts_with(&['/', '/']) {
            start += run_length(rest, |letter| letter != '\n');
        } else {
            let token = token_at(start, rest)?;
            start = token.span.end;
            tokens.push(token);
        }
    }
    tokens.push(Token { kind: Kind::End, span: start..start });
    Ok(tokens)
}

/// What a word processor has made of a sign.
fn plain(letter: char) -> char {
    match letter {
        '−' | '–' => '-',
        '×' | '·' => '*',
        '÷' => '/',
        other => other,
    }
}

fn run_length(letters: &[char], belongs: impl Fn(char) -> bool) -> usize {
    letters.iter().take_while(|&&letter| belongs(letter)).count()
}

fn token_at(start: usize, rest: &[char]) -> Result<Token, Mistake> {
    let span = |length: usize| start..start + length;
    let word = |length: usize| String::from_iter(&rest[..length]);
    if matches!(rest, ['0'..='9', ..] | ['.', '0'..='9', ..]) {
        let length = number_length(rest);
        let number = number(&word(length)).map_err(|cause| Mistake::new(&span(length), cause))?;
        return Ok(Token { kind: Kind::Number(number), span: span(length) });
    }
    if rest[0].is_alphabetic() || rest[0] == '_' {
        let length = run_length(rest, |letter| letter.is_alphanumeric() || letter == '_');
        return Ok(Token { kind: Kind::Name(word(length)), span: span(length) });
    }
    let is_next = |symbol: &&str| symbol.chars().eq(rest.iter().copied().take(symbol.len()));
    match (SYMBOLS.into_iter().find(is_next), rest[0]) {
        (Some(symbol), _) => Ok(Token { kind: Kind::Symbol(symbol), span: span(symbol.len()) }),
        (None, '^' | '²' | '³') => Err(Mistake::new(&span(1), "write a power as `pow(a, 2)`")),
        (None, '?') => Err(Mistake::new(&span(1), "write a choice as `select(if_not, if_so, condition)`")),
        (None, other) => Err(Mistake::new(&span(1), format!("`{}` has no meaning here", other.escape_debug()))),
    }
}

/// It takes in any letters that follow, so that `2x` is refused as a whole.
fn number_length(letters: &[char]) -> usize {
    let belongs = |&(index, &letter): &(usize, &char)| {
        let is_exponents_sign = matches!(letter, '+' | '-') && matches!(letters[..index], [.., 'e' | 'E']);
        letter.is_ascii_alphanumeric() || letter == '.' || is_exponents_sign
    };
    letters.iter().enumerate().take_while(belongs).count()
}

fn number(word: &str) -> Result<f32, String> {
    match word.strip_suffix('f').unwrap_or(word).parse::<f32>() {
        Ok(number) if number <= BOUND => Ok(number),
        Ok(_) => Err(format!("{word} is too large; a number may be at most {BOUND:e}")),
        Err(_) => Err(format!("`{word}` is not a number; a product needs its `*`")),
    }
}
