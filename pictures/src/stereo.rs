//! How one file holds the pictures of two eyes.

use entoptic_science::text;

/// The left eye's picture is the first: on the left, or on top.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StereoLayout {
    /// The whole file is one picture.
    Mono,
    /// Each eye has half of the width.
    SideBySide,
    /// Each eye has half of the height.
    TopBottom,
}

impl StereoLayout {
    /// Every layout.
    pub const ALL: [Self; 3] = [Self::Mono, Self::SideBySide, Self::TopBottom];

    /// Its name in a flag and in a study.
    pub fn name(self) -> &'static str {
        match self {
            Self::Mono => "mono",
            Self::SideBySide => "side-by-side",
            Self::TopBottom => "top-bottom",
        }
    }

    /// The layout of that name, in any case.
    pub fn named(name: &str) -> Result<Self, String> {
        Self::ALL.into_iter().find(|layout| layout.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            format!("there is no stereo layout `{name}`; {}", text::suggest(name, Self::ALL.map(Self::name)))
        })
    }

    /// The size of each eye's part of a picture, or `None` if that is not split.
    pub(crate) fn eye_size(self, [width, height]: [u32; 2]) -> Result<Option<[u32; 2]>, String> {
        match self {
            Self::Mono => Ok(None),
            Self::SideBySide if width.is_multiple_of(2) => Ok(Some([width / 2, height])),
            Self::SideBySide => Err(format!("it is {width} pixels wide, which is not two pictures side by side")),
            Self::TopBottom if height.is_multiple_of(2) => Ok(Some([width, height / 2])),
            Self::TopBottom => Err(format!("it is {height} pixels high, which is not one picture above another")),
        }
    }

    /// Copies one eye's part out of a picture's `values`, which lie in rows from the top. The left eye is 0.
    pub(crate) fn eye_of<T: Copy>(self, values: &[T], [_, height]: [u32; 2], eye: usize) -> Vec<T> {
        // The eyes take turns, in runs of half a row or of half the picture.
        let turns = if self == Self::SideBySide { height as usize } else { 1 };
        let run = (values.len() / turns / 2).max(1);
        values.chunks(run).skip(eye).step_by(2).collect::<Vec<_>>().concat()
    }
}
