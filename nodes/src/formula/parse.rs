//! Builds a formula's tree from its tokens, by WGSL's order of operators.

use std::ops::Range;

use super::tokens::{Kind, Token};
use super::{MAX_DEPTH, Mistake};

/// From the loosest to the tightest.
const LEVELS: [&[&str]; 5] = [&["||"], &["&&"], COMPARISONS, &["+", "-"], &["*", "/", "%"]];
const COMPARISONS: &[&str] = &["<", ">", "<=", ">=", "==", "!="];

/// Any number of `let name = value;`, and then the result.
pub(super) struct Formula {
    pub definitions: Vec<(String, Expression)>,
    pub result: Expression,
}

pub(super) struct Expression {
    pub term: Term,
    /// Where a mistake in it is shown: at its operator or its name.
    pub span: Range<usize>,
}

pub(super) enum Term {
    Number(f32),
    Name(String),
    /// A function or an operator, with its operands.
    Call(String, Vec<Expression>),
    /// Some parts of a value, as in `a.rgb`.
    Parts(Box<Expression>, String),
}

struct Parser<'a> {
    /// Those that are not read yet. The last one always stays.
    tokens: &'a [Token],
    depth: usize,
}

pub(super) fn formula(tokens: &[Token]) -> Result<Formula, Mistake> {
    let mut parser = Parser { tokens, depth: 0 };
    let mut definitions = Vec::new();
    while matches!(&parser.next().kind, Kind::Name(word) if word == "let") {
        parser.advance();
        let (name, _) = parser.name()?;
        parser.expect("=")?;
        definitions.push((name, parser.expression()?));
        parser.expect(";")?;
    }
    let result = parser.expression()?;
    parser.take(&[";"]);
    match parser.next().kind {
        Kind::End => Ok(Formula { definitions, result }),
        Kind::Symbol(")") => Err(parser.mistake("this bracket closes nothing")),
        _ => Err(parser.unexpected("an operator")),
    }
}

impl<'a> Parser<'a> {
    fn next(&self) -> &'a Token {
        &self.tokens[0]
    }

    fn advance(&mut self) {
        if self.next().kind != Kind::End {
            self.tokens = &self.tokens[1..];
        }
    }

    fn mistake(&self, message: impl Into<String>) -> Mistake {
        Mistake::new(&self.next().span, message)
    }

    fn unexpected(&self, wanted: &str) -> Mistake {
        self.mistake(match self.next().kind {
            Kind::Symbol(",") => format!("{wanted} is expected; a decimal takes a full stop, as in 0.5"),
            Kind::Symbol("=") => format!("{wanted} is expected; compare with `==`"),
            Kind::End => format!("{wanted} is missing at the end"),
            _ => format!("{wanted} is expected"),
        })
    }

    /// Reads the next token if it is one of these.
    fn take(&mut self, symbols: &[&str]) -> Option<(String, Range<usize>)> {
        let Token { kind: Kind::Symbol(symbol), span } = self.next() else { return None };
        symbols.contains(symbol).then(|| {
            self.advance();
            (symbol.to_string(), span.clone())
        })
    }

    fn expect(&mut self, symbol: &str) -> Result<(), Mistake> {
        self.take(&[symbol]).map(drop).ok_or_else(|| self.unexpected(&format!("`{symbol}`")))
    }

    fn name(&mut self) -> Result<(String, Range<usize>), Mistake> {
        let Token { kind: Kind::Name(name), span } = self.next() else { return Err(self.unexpected("a name")) };
        self.advance();
        Ok((name.clone(), span.clone()))
    }

    fn nested(&mut self, read: fn(&mut Self) -> Result<Expression, Mistake>) -> Result<Expression, Mistake> {
        if self.depth == MAX_DEPTH {
            return Err(
                self.mistake(format!("a formula may be nested at most {MAX_DEPTH} deep; name a part with `let`"))
            );
        }
        self.depth += 1;
        let inner = read(self);
        self.depth -= 1;
        inner
    }

    fn expression(&mut self) -> Result<Expression, Mistake> {
        self.chain(&LEVELS)
    }

    /// Operands with the first level's operators between them.
    fn chain(&mut self, levels: &[&[&str]]) -> Result<Expression, Mistake> {
        let Some((&operators, tighter)) = levels.split_first() else { return self.signed() };
        let mut left = self.chain(tighter)?;
        let mut is_first = true;
        while let Some((operator, span)) = self.take(operators) {
            // `1 < a < 2` would compare the first answer with 2, and always hold.
            if operators == COMPARISONS && !is_first {
                return Err(Mistake::new(&span, "join two comparisons with `&&`, as in `1 < a && a < 2`"));
            }
            is_first = false;
            left = Expression { term: Term::Call(operator, vec![left, self.chain(tighter)?]), span };
        }
        Ok(left)
    }

    fn signed(&mut self) -> Result<Expression, Mistake> {
        if let Some((sign, span)) = self.take(&["-", "!"]) {
            return Ok(Expression { term: Term::Call(sign, vec![self.nested(Self::signed)?]), span });
        }
        let mut value = self.operand()?;
        while self.take(&["."]).is_some() {
            let (letters, span) = self.name()?;
            value = Expression { term: Term::Parts(value.into(), letters), span };
        }
        Ok(value)
    }

    fn operand(&mut self) -> Result<Expression, Mistake> {
        if let Token { kind: Kind::Number(number), span } = self.next() {
            self.advance();
            return Ok(Expression { term: Term::Number(*number), span: span.clone() });
        }
        if self.take(&["("]).is_some() {
            let inner = self.nested(Self::expression)?;
            self.expect(")")?;
            return Ok(inner);
        }
        let (name, span) = self.name().map_err(|_| self.unexpected("a value"))?;
        let term = if self.take(&["("]).is_some() { Term::Call(name, self.arguments()?) } else { Term::Name(name) };
        Ok(Expression { term, span })
    }

    fn arguments(&mut self) -> Result<Vec<Expression>, Mistake> {
        let mut arguments = vec![self.nested(Self::expression)?];
        while self.take(&[","]).is_some() {
            arguments.push(self.nested(Self::expression)?);
        }
        self.expect(")")?;
        Ok(arguments)
    }
}
