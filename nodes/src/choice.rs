//! The `choice!` macro: an enum that is declared once, with the word for each of its variants.

/// One of a few alternatives, which a parameter may hold and a shader may be compiled for.
pub trait Choice: Copy + Send + Sync + 'static {
    /// Every variant. The first is a parameter's default.
    const ALL: &'static [Self];
    /// Their names in graph files and on the command line, in the same order.
    const WORDS: &'static [&'static str];

    /// This variant's place in both lists.
    fn index(self) -> usize;

    fn from_word(word: &str) -> Option<Self> {
        let index = Self::WORDS.iter().position(|&known| known == word)?;
        Some(Self::ALL[index])
    }
}

/// Declares a [`Choice`]: `choice! { enum Curve { Aces = "aces", Soft = "soft", } }`.
macro_rules! choice {
    (
        $(#[$attribute:meta])*
        $visibility:vis enum $name:ident { $( $(#[$variant_attribute:meta])* $variant:ident = $word:literal, )+ }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility enum $name {
            $( $(#[$variant_attribute])* $variant, )+
        }

        impl $crate::choice::Choice for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const WORDS: &'static [&'static str] = &[$($word),+];

            fn index(self) -> usize {
                self as usize
            }
        }
    };
}
