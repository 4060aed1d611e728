//! Finds the line and column of an entry in RON text.
//!
//! serde hands out no positions, but RON reports one with every error. So the text is parsed
//! again by a visitor that fails on purpose when it reaches the entry.

use std::fmt;

use ron::extensions::Extensions;
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, Visitor};

/// A graph nests five deep; RON counts about two levels for each.
const MAX_RECURSION: usize = 32;
const FOUND: &str = "found";

pub(super) fn options() -> ron::Options {
    ron::Options::default().with_recursion_limit(MAX_RECURSION).with_default_extension(Extensions::IMPLICIT_SOME)
}

/// The position of the key that `path` leads to, through structs and maps alike.
pub(super) fn locate(ron: &str, path: &[&str]) -> Option<(usize, usize)> {
    let error = options().from_str_seed(ron, Seek(path)).err()?;
    matches!(&error.code, ron::Error::Message(message) if message == FOUND)
        .then_some((error.span.start.line, error.span.start.col))
}

struct Seek<'a>(&'a [&'a str]);

impl<'de> DeserializeSeed<'de> for Seek<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Seek<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a struct or a map")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            match self.0 {
                [last] if key == *last => return Err(de::Error::custom(FOUND)),
                [first, rest @ ..] if key == *first => map.next_value_seed(Seek(rest))?,
                _ => map.next_value::<IgnoredAny>().map(drop)?,
            }
        }
        Ok(())
    }
}
