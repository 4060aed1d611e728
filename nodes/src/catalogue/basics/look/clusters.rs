//! The twin of the shader's `sum_around`. Clusters wait until there is one for each lane, and are then located and
//! weighted side by side, since pixels differ too much in their number of clusters to be the lanes themselves.

use entoptic_science::fast::{self, LANES, Lanes, at_least, lanes};
use glam::{Mat2, ivec2};

use super::CLUSTER_SIDE;
use crate::catalogue::prelude::*;

/// Points that lie `gaps` pixels apart around a direction, and together touch only 3×3 pixels.
#[derive(Clone, Copy, Default)]
pub(super) struct Cluster {
    /// The place in the row to which each point adds its `share`.
    pub pixel: usize,
    pub share: f32,
    pub direction: Vec3,
    pub gaps: Mat2,
    pub points: Vec2,
}

pub(super) struct Clusters<'a> {
    panorama: Grid<'a>,
    projection: Projection,
    waiting: [Cluster; LANES],
    count: usize,
}

/// Where the clusters lie along one of the panorama's axes.
struct Along {
    /// The middle one of the three pixels.
    nearest: Lanes,
    /// The first point, from that pixel's centre.
    first: Lanes,
    /// From one point to the next in a cluster's row, and in its column.
    gaps: [Lanes; 2],
}

impl<'a> Clusters<'a> {
    pub fn new(panorama: Grid<'a>, projection: Projection) -> Self {
        Self { panorama, projection, waiting: Default::default(), count: 0 }
    }

    #[inline(always)]
    pub fn add(&mut self, cluster: Cluster, row: &mut [Vec3]) {
        self.waiting[self.count] = cluster;
        self.count += 1;
        if self.count == LANES {
            self.flush(row);
        }
    }

    /// Adds the light of those that wait to their pixels.
    #[inline(always)]
    pub fn flush(&mut self, row: &mut [Vec3]) {
        let x = self.each(|cluster| cluster.direction.x);
        let y = self.each(|cluster| cluster.direction.y);
        let z = self.each(|cluster| cluster.direction.z);
        let [mut longitudes, mut latitudes] = [[0.0; LANES]; 2];
        for lane in 0..LANES {
            longitudes[lane] = fast::atan2(x[lane], z[lane]);
            latitudes[lane] = fast::atan2(y[lane], (x[lane] * x[lane] + z[lane] * z[lane]).sqrt());
        }
        let points = [self.each(|cluster| cluster.points.x), self.each(|cluster| cluster.points.y)];
        let across = self.along(0, longitudes, &points);
        let down = self.along(1, latitudes, &points);
        // With the count known to the compiler, the sums stay in registers.
        let weights = match points.as_flattened().iter().copied().fold(0.0, at_least) as u32 {
            ..=1 => weights::<1>(&across, &down, &points),
            2 => weights::<2>(&across, &down, &points),
            3 => weights::<3>(&across, &down, &points),
            _ => weights::<{ CLUSTER_SIDE as u32 }>(&across, &down, &points),
        };
        for (lane, cluster) in self.waiting[..self.count].iter().enumerate() {
            let middle = ivec2(across.nearest[lane] as i32, down.nearest[lane] as i32);
            row[cluster.pixel] += cluster.share * sum_around(self.panorama, middle, |x, y| weights[y][x][lane]);
        }
        self.count = 0;
    }

    #[inline(always)]
    fn each(&self, value_of: impl Fn(&Cluster) -> f32) -> Lanes {
        lanes(|lane| value_of(&self.waiting[lane]))
    }

    #[inline(always)]
    fn along(&self, axis: usize, angles: Lanes, points: &[Lanes; 2]) -> Along {
        let edges = self.projection.edges();
        let pixels = self.panorama.size[axis] as f32;
        let positions = lanes(|lane| (angles[lane] - edges[axis]) / (edges[axis + 2] - edges[axis]) * pixels);
        let nearest = lanes(|lane| positions[lane].floor());
        let gaps = [self.each(|cluster| cluster.gaps.x_axis[axis]), self.each(|cluster| cluster.gaps.y_axis[axis])];
        let span = lanes(|lane| gaps[0][lane] * (points[0][lane] - 1.0) + gaps[1][lane] * (points[1][lane] - 1.0));
        Along { nearest, first: lanes(|lane| positions[lane] - nearest[lane] - 0.5 - span[lane] / 2.0), gaps }
    }
}

impl Along {
    /// A point's bilinear weights for the pixel before the nearest and for the next. The nearest gets the rest.
    #[inline(always)]
    fn outer_tents(&self, lane: usize, point: Vec2, counts: f32) -> [f32; 2] {
        let offset = counts * (self.first[lane] + self.gaps[0][lane] * point.x + self.gaps[1][lane] * point.y);
        [at_least(-offset, 0.0), at_least(offset, 0.0)]
    }
}

/// The weights of three rows of three pixels, summed over each cluster's points, of which it has up to `SIDE` each way.
#[inline(always)]
fn weights<const SIDE: u32>(across: &Along, down: &Along, points: &[Lanes; 2]) -> [[Lanes; 3]; 3] {
    let mut weights = [[[0.0; LANES]; 3]; 3];
    for lane in 0..LANES {
        let [columns, rows] = [points[0][lane], points[1][lane]];
        let [mut left, mut right] = [0.0; 2];
        // For the upper and the lower row: its left pixel, all of it, and its right pixel.
        let mut outer_rows = [[0.0; 3]; 2];
        for y in 0..SIDE {
            for x in 0..SIDE {
                let point = vec2(x as f32, y as f32);
                let counts = fast::clamp(columns - point.x, 0.0, 1.0) * fast::clamp(rows - point.y, 0.0, 1.0);
                let [to_left, to_right] = across.outer_tents(lane, point, counts);
                let to_rows = down.outer_tents(lane, point, counts);
                left += to_left;
                right += to_right;
                for row in 0..2 {
                    outer_rows[row][0] += to_rows[row] * to_left;
                    outer_rows[row][1] += to_rows[row];
                    outer_rows[row][2] += to_rows[row] * to_right;
                }
            }
        }
        let [upper, lower] = outer_rows;
        let middle = [left - upper[0] - lower[0], columns * rows - upper[1] - lower[1], right - upper[2] - lower[2]];
        for (row, [left, all, right]) in [upper, middle, lower].into_iter().enumerate() {
            weights[row][0][lane] = at_least(left, 0.0);
            weights[row][1][lane] = at_least(all - left - right, 0.0);
            weights[row][2][lane] = at_least(right, 0.0);
        }
    }
    weights
}

/// The sum of the 3×3 pixels around `middle`, each times the weight of its column and its row.
#[inline(always)]
fn sum_around(panorama: Grid<'_>, middle: IVec2, weight: impl Fn(usize, usize) -> f32) -> Vec3 {
    // Each pixel is fetched as four floats, which is one instruction but needs another pixel to its right.
    let is_inside = middle.cmpgt(IVec2::ZERO).all() && middle.cmplt(panorama.size.as_ivec2() - ivec2(2, 1)).all();
    if !is_inside {
        let row = |y: usize| row_at(panorama, middle + ivec2(0, y as i32 - 1), [0, 1, 2].map(|x| weight(x, y)));
        return row(0) + row(1) + row(2);
    }
    let mut sums = [Vec4::ZERO; 3];
    for (y, sum) in sums.iter_mut().enumerate() {
        let floats = &panorama.element(middle.as_uvec2() - 1 + uvec2(0, y as u32))[..10];
        for x in 0..3 {
            *sum += Vec4::from_slice(&floats[3 * x..]) * weight(x, y);
        }
    }
    (sums[0] + sums[1] + sums[2]).xyz()
}

/// Three pixels around `middle`. Half a pixel past a pole lies its own row again, half a turn on. Further out is nothing.
#[cold]
fn row_at(panorama: Grid<'_>, IVec2 { x: column, y }: IVec2, weights: [f32; 3]) -> Vec3 {
    let size = panorama.size.as_ivec2();
    if y < -1 || y > size.y {
        return Vec3::ZERO;
    }
    let is_past_pole = y == -1 || y == size.y;
    let turned = if is_past_pole { column + size.x / 2 } else { column };
    let row = y.clamp(0, size.y - 1) as u32;
    (turned - 1..).zip(weights).map(|(x, weight)| panorama.rgb(uvec2(x.rem_euclid(size.x) as u32, row)) * weight).sum()
}
