//! Reads the tags of a TIFF's pages. The `tiff` crate gives none of a picture that it cannot decode, and
//! those are the ones that have to be named.

pub const SUBFILE_TYPE: u16 = 254;
pub const WIDTH: u16 = 256;
pub const HEIGHT: u16 = 257;
pub const BITS_PER_SAMPLE: u16 = 258;
pub const COMPRESSION: u16 = 259;
pub const PHOTOMETRIC: u16 = 262;
pub const ORIENTATION: u16 = 274;
pub const SAMPLES_PER_PIXEL: u16 = 277;
pub const PLANAR_CONFIGURATION: u16 = 284;
pub const WHITE_POINT: u16 = 318;
pub const PRIMARIES: u16 = 319;
pub const TILE_WIDTH: u16 = 322;
pub const TILE_HEIGHT: u16 = 323;
pub const SUB_DIRECTORIES: u16 = 330;
pub const SAMPLE_FORMAT: u16 = 339;
/// The luminance of the sample value 1, in cd/m².
pub const SAMPLE_TO_NITS: u16 = 37439;
pub const DNG_VERSION: u16 = 50706;

/// Turns a value's bytes into its number.
type Reading<'a> = &'a dyn Fn(&[u8]) -> f64;

#[derive(Clone, Copy)]
pub struct Tags<'a> {
    file: &'a [u8],
    is_big_endian: bool,
    /// Of an offset or a count: 4, or 8 in a BigTIFF.
    word_bytes: usize,
    entries: &'a [u8],
    /// Where they start in the file.
    offset: usize,
}

impl<'a> Tags<'a> {
    /// The first page's. `None` if the file ends before they do.
    pub fn new(file: &'a [u8]) -> Option<Self> {
        let mut tags = Self { file, is_big_endian: file.starts_with(b"MM"), word_bytes: 4, entries: &[], offset: 0 };
        let is_big_tiff = tags.whole(file.get(2..4)?) == 43;
        tags.word_bytes = if is_big_tiff { 8 } else { 4 };
        tags.page_named_at(tags.word_bytes)
    }

    pub fn next_page(&self) -> Option<Self> {
        self.page_named_at(self.offset + self.entries.len())
    }

    /// The page whose offset stands at `place`. An offset of zero ends the list.
    fn page_named_at(&self, place: usize) -> Option<Self> {
        let start = self.whole(self.file.get(place..place + self.word_bytes)?) as usize;
        let count_bytes = if self.word_bytes == 8 { 8 } else { 2 };
        let (count, rest) = self.file.get(start..).filter(|_| start > 0)?.split_at_checked(count_bytes)?;
        let entries = rest.get(..(self.whole(count) as usize).checked_mul(self.entry_bytes())?)?;
        Some(Self { entries, offset: start + count_bytes, ..*self })
    }

    /// A copy of the file in which the page has another width and height.
    pub fn file_with_size(&self, size: [u32; 2]) -> Vec<u8> {
        const LONG: u64 = 4;
        let mut file = self.file.to_vec();
        let put = |bytes: &mut [u8], number: u64| {
            bytes.copy_from_slice(&number.to_le_bytes()[..bytes.len()]);
            if self.is_big_endian {
                bytes.reverse();
            }
        };
        for entry in file[self.offset..][..self.entries.len()].chunks_exact_mut(self.entry_bytes()) {
            let tag = self.whole(&entry[..2]);
            if let Some(axis) = [WIDTH, HEIGHT].into_iter().position(|own| u64::from(own) == tag) {
                put(&mut entry[2..4], LONG);
                put(&mut entry[4 + self.word_bytes..][..4], size[axis].into());
            }
        }
        file
    }

    /// Zero where it is missing.
    pub fn size(&self) -> [u64; 2] {
        [WIDTH, HEIGHT].map(|tag| self.code(tag).unwrap_or(0))
    }

    /// A tag and a type, then a count, and then the values or their offset.
    fn entry_bytes(&self) -> usize {
        4 + 2 * self.word_bytes
    }

    fn whole(&self, bytes: &[u8]) -> u64 {
        let push = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        if self.is_big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) }
    }

    pub fn has(&self, tag: u16) -> bool {
        self.entry(tag).is_some()
    }

    fn entry(&self, tag: u16) -> Option<&'a [u8]> {
        self.entries.chunks_exact(self.entry_bytes()).rfind(|entry| self.whole(&entry[..2]) == u64::from(tag))
    }

    /// A tag's first values, if they are numbers.
    pub fn numbers<const N: usize>(&self, tag: u16) -> Option<[f64; N]> {
        let entry = self.entry(tag)?;
        let (count, place) = entry[4..].split_at(self.word_bytes);
        let (length, number): (usize, Reading<'_>) = match self.whole(&entry[2..4]) {
            1 => (1, &|bytes| self.whole(bytes) as f64),
            3 => (2, &|bytes| self.whole(bytes) as f64),
            4 => (4, &|bytes| self.whole(bytes) as f64),
            16 => (8, &|bytes| self.whole(bytes) as f64),
            5 => (8, &|bytes| self.whole(&bytes[..4]) as f64 / self.whole(&bytes[4..]) as f64),
            11 => (4, &|bytes| f32::from_bits(self.whole(bytes) as u32).into()),
            12 => (8, &|bytes| f64::from_bits(self.whole(bytes))),
            _ => return None,
        };
        let all_bytes = (self.whole(count) as usize).checked_mul(length)?;
        let values = if all_bytes <= self.word_bytes { place } else { self.file.get(self.whole(place) as usize..)? };
        let numbers: Vec<f64> = values.get(..all_bytes)?.chunks_exact(length).take(N).map(number).collect();
        numbers.try_into().ok()
    }

    /// A tag's first value.
    pub fn code(&self, tag: u16) -> Option<u64> {
        self.numbers(tag).map(|[number]| number as u64)
    }
}
