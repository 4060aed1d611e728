//! The sample of a street at night, in the view that it opens in.

use entoptic_pictures::{Picture, ReadOptions};
use entoptic_runtime::Source;
use entoptic_science::colour::luminance_of;
use entoptic_study::{Framing, Region, View};
use glam::{UVec2, Vec2, Vec3};

use crate::{Shape, places};

/// Rectangles of the view around the two walkers.
pub const BY_THE_HEADLIGHTS: [[f32; 2]; 2] = [[0.368, 0.49], [0.381, 0.575]];
pub const ON_THE_CROSSING: [[f32; 2]; 2] = [[0.607, 0.49], [0.622, 0.6]];

/// Only the headlights are brighter.
const OTHER_LAMPS_CD_M2: f32 = 2e4;

/// Factors on all of the light, and on the headlights' own pixels besides.
#[derive(Clone, Copy, Debug)]
pub struct Lighting {
    pub all: f32,
    pub headlights: f32,
}

impl Lighting {
    pub const AS_BUILT: Self = Self { all: 1.0, headlights: 1.0 };
    pub const DIMMED: Self = Self { all: 0.25, headlights: 1.0 };
    pub const DAZZLING: Self = Self { all: 1.0, headlights: 4.0 };

    pub fn picture(self) -> Picture {
        let built = Picture::read("sample:street", &ReadOptions::default()).unwrap();
        let relit =
            |rgb: Vec3| rgb * self.all * if luminance_of(rgb) > OTHER_LAMPS_CD_M2 { self.headlights } else { 1.0 };
        let rgb = built.rgb.chunks(3).flat_map(|rgb| relit(Vec3::from_slice(rgb)).to_array()).collect();
        Picture::new(built.size, built.projection, rgb).unwrap()
    }
}

pub fn view(picture: &Picture, size: [u32; 2]) -> Source {
    let panorama = Source::new(picture.size, picture.projection, picture.rgb.clone()).unwrap();
    panorama.with_view_into_any(size, [Shape::perspective(size, View::default().width_deg).projection; 2]).unwrap()
}

pub fn region(rectangle: [[f32; 2]; 2]) -> Region {
    Region::rectangle(rectangle, Some(Framing { view: View::default(), aspect: View::aspect_of(View::DEFAULT_SIZE) }))
}

/// Those within `margin` pixels of a rectangle.
pub fn pixels_of(rectangle: [[f32; 2]; 2], size: [u32; 2], margin: u32) -> impl Iterator<Item = UVec2> {
    let [first, last] = rectangle.map(|corner| (Vec2::from(corner) * UVec2::from(size).as_vec2()).as_uvec2());
    places((last - first + 2 * margin + 1).into()).map(move |p| p + first - margin)
}
