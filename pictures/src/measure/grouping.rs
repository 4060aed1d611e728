//! Decides which bright pixels form one source, in a way that no order of reading changes.
//!
//! Two pixels belong together if they touch or lie within 0.1 rad, and so does every chain of such pixels. Those from
//! 50,000 cd/m² up, such as the sun's, gather only with each other. That is for the ratings. Lamps are told apart more
//! finely: their pixels have to touch.

use std::collections::BTreeMap;

use glam::{IVec3, Vec3};

use super::sources::SourcePixel;

const PEAK_CD_M2: f64 = 50_000.0;
/// As a chord, which at this size is the angle in radians.
const REACH: f32 = 0.1;
/// Directions are sorted into cubes whose diagonal is within reach, so that a cube's pixels all belong together.
const CUBE_SIDE: f32 = REACH / 1.75;
/// Pixels within reach lie at most this many cubes apart on each axis.
const CUBES_IN_REACH: i32 = 2;
const NEIGHBOURS: u8 = 8;

/// Disjoint sets of indices.
struct Sets(Vec<usize>);

impl Sets {
    fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    fn root(&mut self, mut index: usize) -> usize {
        while self.0[index] != index {
            self.0[index] = self.0[self.0[index]];
            index = self.0[index];
        }
        index
    }

    fn join(&mut self, a: usize, b: usize) {
        let a = self.root(a);
        let b = self.root(b);
        self.0[a.max(b)] = a.min(b);
    }
}

fn is_peak(pixel: &SourcePixel) -> bool {
    pixel.luminance >= PEAK_CD_M2
}

/// For each pixel, the first pixel of its source. `pixels` is in reading order, and `wrap_width` is the picture's
/// width if its edges meet.
pub(super) fn leaders(pixels: &[SourcePixel], wrap_width: Option<u32>) -> Vec<usize> {
    let mut sets = Sets::new(pixels.len());
    let neighbours = join_touching(pixels, wrap_width, |a, b| is_peak(a) == is_peak(b), &mut sets);
    for peaks in [false, true] {
        // Two patches are nearest at their rims.
        let rim = (0..pixels.len()).filter(|&index| neighbours[index] < NEIGHBOURS && is_peak(&pixels[index]) == peaks);
        join_within_reach(pixels, rim, &mut sets);
    }
    (0..pixels.len()).map(|index| sets.root(index)).collect()
}

/// The same for each pixel's lamp.
pub(super) fn leaders_of_lamps(pixels: &[SourcePixel], wrap_width: Option<u32>) -> Vec<usize> {
    let mut sets = Sets::new(pixels.len());
    join_touching(pixels, wrap_width, |_, _| true, &mut sets);
    (0..pixels.len()).map(|index| sets.root(index)).collect()
}

/// Gives how many pixels that are like it each one touches.
fn join_touching(
    pixels: &[SourcePixel],
    wrap_width: Option<u32>,
    are_alike: impl Fn(&SourcePixel, &SourcePixel) -> bool,
    sets: &mut Sets,
) -> Vec<u8> {
    let mut neighbours = vec![0; pixels.len()];
    let mut join_if_alike = |a: usize, b: usize| {
        if are_alike(&pixels[a], &pixels[b]) {
            sets.join(a, b);
            neighbours[a] += 1;
            neighbours[b] += 1;
        }
    };
    let key = |pixel: &SourcePixel| (i64::from(pixel.place.y), i64::from(pixel.place.x));
    let mut above = 0;
    for (index, pixel) in pixels.iter().enumerate() {
        let (y, x) = key(pixel);
        while key(&pixels[above]) < (y - 1, x - 1) {
            above += 1;
        }
        let in_row_above = (above..index).take_while(|&other| key(&pixels[other]) <= (y - 1, x + 1));
        let left = index.checked_sub(1).filter(|&left| key(&pixels[left]) == (y, x - 1));
        in_row_above.chain(left).for_each(|other| join_if_alike(index, other));
        if let Some(width) = wrap_width.filter(|_| x == 0) {
            let across_seam = |y| pixels.binary_search_by_key(&(y, i64::from(width) - 1), key).ok();
            (y - 1..=y + 1).filter_map(across_seam).for_each(|other| join_if_alike(index, other));
        }
    }
    neighbours
}

fn join_within_reach(pixels: &[SourcePixel], candidates: impl Iterator<Item = usize>, sets: &mut Sets) {
    let mut cubes = BTreeMap::<[i32; 3], Cube>::new();
    for index in candidates {
        let direction = pixels[index].direction;
        let place = (direction / CUBE_SIDE).floor().as_ivec3().into();
        let cube = cubes.entry(place).or_insert(Cube { first: index, directions: Vec::new(), bounds: [direction; 2] });
        cube.add(direction);
        sets.join(cube.first, index);
    }
    let steps = || -CUBES_IN_REACH..=CUBES_IN_REACH;
    let offsets: Vec<IVec3> =
        steps().flat_map(|x| steps().flat_map(move |y| steps().map(move |z| IVec3::new(x, y, z)))).collect();
    for (place, cube) in &cubes {
        let around = offsets.iter().map(|&offset| (IVec3::from(*place) + offset).to_array());
        for other in around.filter(|other| other > place).filter_map(|other| cubes.get(&other)) {
            if sets.root(cube.first) != sets.root(other.first) && cube.reaches(other) {
                sets.join(cube.first, other.first);
            }
        }
    }
}

struct Cube {
    /// One of its pixels.
    first: usize,
    directions: Vec<Vec3>,
    /// The least and the greatest of them on each axis.
    bounds: [Vec3; 2],
}

impl Cube {
    fn add(&mut self, direction: Vec3) {
        self.directions.push(direction);
        self.bounds = [self.bounds[0].min(direction), self.bounds[1].max(direction)];
    }

    fn reaches(&self, other: &Self) -> bool {
        let is_near = |a: Vec3, b: Vec3| a.distance_squared(b) < REACH * REACH;
        let [least, greatest] = other.bounds;
        let mut hopeful = self.directions.iter().filter(|own| is_near(**own, own.clamp(least, greatest)));
        hopeful.any(|&own| other.directions.iter().any(|&theirs| is_near(own, theirs)))
    }
}
