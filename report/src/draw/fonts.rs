//! Finds a font for a character: the editor's own, or for another script one that the system has.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use ab_glyph::{Font as _, FontRef};

pub struct FontFace {
    pub font: FontRef<'static>,
    pub bytes: &'static [u8],
    /// Its place in that file.
    pub index: u32,
    /// `None` for one of the editor's own.
    pub system_name: Option<String>,
}

static OWN: LazyLock<Vec<FontFace>> = LazyLock::new(|| {
    let files = [epaint_default_fonts::UBUNTU_LIGHT, epaint_default_fonts::HACK_REGULAR];
    files.into_iter().filter_map(|bytes| FontFace::new(bytes, 0, None)).collect()
});

/// Listing the system's fonts takes a moment, so that waits for the first character that needs one.
static SYSTEM: LazyLock<Mutex<System>> = LazyLock::new(|| {
    let mut list = fontdb::Database::new();
    list.load_system_fonts();
    Mutex::new(System { list, found: HashMap::new() })
});

struct System {
    list: fontdb::Database,
    found: HashMap<char, Option<&'static FontFace>>,
}

/// A font of coloured pictures has glyphs, and no outlines to draw them by.
fn draws(font: &FontRef<'_>, character: char) -> bool {
    let glyph = font.glyph_id(character);
    glyph.0 != 0 && (character.is_whitespace() || font.outline(glyph).is_some())
}

impl FontFace {
    fn new(bytes: &'static [u8], index: u32, system_name: Option<String>) -> Option<Self> {
        Some(Self { font: FontRef::try_from_slice_and_index(bytes, index).ok()?, bytes, index, system_name })
    }

    pub fn usual() -> &'static Self {
        &OWN[0]
    }

    /// The usual one if none has that character.
    pub fn of(character: char) -> &'static Self {
        let of_system = || SYSTEM.lock().unwrap_or_else(PoisonError::into_inner).face_of(character);
        let own = OWN.iter().find(|face| face.font.glyph_id(character).0 != 0);
        own.or_else(|| if character.is_control() { None } else { of_system() }).unwrap_or(Self::usual())
    }
}

impl System {
    fn face_of(&mut self, character: char) -> Option<&'static FontFace> {
        if let Some(&known) = self.found.get(&character) {
            return known;
        }
        let loaded = self.found.values().flatten().copied().find(|face| draws(&face.font, character));
        let face = loaded.or_else(|| self.load(character));
        self.found.insert(character, face);
        face
    }

    /// The plainest font that has it. It stays in memory until the program ends.
    fn load(&self, character: char) -> Option<&'static FontFace> {
        let mut listed: Vec<&fontdb::FaceInfo> = self.list.faces().collect();
        listed.sort_by_key(|info| (info.style != fontdb::Style::Normal, info.weight != fontdb::Weight::NORMAL));
        listed.into_iter().find_map(|info| {
            let load = |bytes: &[u8], index: u32| {
                FontRef::try_from_slice_and_index(bytes, index).ok().filter(|font| draws(font, character))?;
                FontFace::new(bytes.to_vec().leak(), index, Some(info.post_script_name.clone()))
            };
            Some(&*Box::leak(Box::new(self.list.with_face_data(info.id, load)??)))
        })
    }
}
