//! The plane that fits the depth best around each element, as its normal over its distance.

use glam::ivec2;

use crate::catalogue::prelude::*;

/// A plane is fitted to this many strides on each side of its element.
pub const FIT_STRIDES: i32 = 2;
/// Towards a panorama's poles the elements crowd together, and a stride takes up to so many of them.
pub const MOST_STRIDE: f32 = 16.0;
/// Where an element covers less than this, the picture shows nothing.
const LEAST_SOLID_ANGLE_SR: f32 = 1e-9;

pub(super) fn fitted_to(plan: &mut Plan, dioptres: Value) -> Value {
    let around = plan.scene.source.projections;
    let edges = plan.edges(around);
    plan.per_pixel(shaders::DEPTH_PLANES, dioptres.size, 3)
        .reads(reads![dioptres: Anywhere, edges: Here])
        .constants(constants![FIT_STRIDES, LEAST_SOLID_ANGLE_SR])
        .params(Params { around })
        .twin(depth_planes)
}

params! {
    struct Params {
        around: [Projection; 2],
    }
}

/// The grid's elements and their directions.
pub(super) struct Rays {
    around: Projection,
    size: UVec2,
    /// In a panorama, the sine and the cosine of each column's longitude and of each row's latitude, and of one more.
    bearings: Option<[Vec<(f32, f32)>; 2]>,
}

impl Rays {
    pub fn new(around: Projection, size: UVec2) -> Self {
        let along = |axis: usize| {
            (0..=size[axis]).map(|index| around.plane(point_of(UVec2::splat(index), size))[axis].sin_cos()).collect()
        };
        Self { around, size, bearings: (around.kind() == ProjectionKind::Equirectangular).then(|| [0, 1].map(along)) }
    }

    #[inline(always)]
    pub fn direction(&self, p: IVec2) -> Vec3 {
        let Some([longitudes, latitudes]) = &self.bearings else { return self.computed_direction(p) };
        let (right, ahead) = longitudes[p.x as usize];
        let (up, level) = latitudes[p.y as usize];
        vec3(right * level, up, ahead * level)
    }

    fn computed_direction(&self, p: IVec2) -> Vec3 {
        self.around.direction((p.as_vec2() + 0.5) / self.size.as_vec2())
    }

    /// How many elements, across and down, span about the angle here that one does on the picture's axis.
    #[inline]
    pub fn strides(&self, p: IVec2) -> IVec2 {
        let own = self.direction(p);
        let angles_rad = vec2(self.direction(p + IVec2::X).distance(own), self.direction(p + IVec2::Y).distance(own));
        let usual_rad = self.around.extent() / self.size.as_vec2();
        (usual_rad / angles_rad.max(usual_rad / MOST_STRIDE) + 0.5).as_ivec2().max(IVec2::ONE)
    }

    /// Whether so many elements lie on each side of `p`.
    pub fn has_room(&self, p: IVec2, reach: IVec2) -> bool {
        p.cmpge(reach).all() && (p + reach).cmplt(self.size.as_ivec2()).all()
    }
}

fn depth_planes(params: Params, [dioptres, _edges]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let rays = Rays::new(params.around[output.eye], output.size);
    output.fill(|p| {
        let p = p.as_ivec2();
        let strides = rays.strides(p);
        if !rays.has_room(p, FIT_STRIDES * strides) {
            return Vec3::ZERO;
        }
        // The slopes for each stride across and down, and the mean, by least squares.
        let mut sums = Vec3::ZERO;
        let mut weights = Vec3::ZERO;
        for y in -FIT_STRIDES..=FIT_STRIDES {
            for x in -FIT_STRIDES..=FIT_STRIDES {
                let term = vec3(x as f32, y as f32, 1.0);
                sums += term * dioptres.scalar((p + ivec2(x, y) * strides).as_uvec2());
                weights += term * term;
            }
        }
        let fit = sums / weights;

        let own = rays.direction(p);
        let slope = |step: IVec2| (rays.direction(p + step) - rays.direction(p - step)) / 2.0;
        let across = slope(IVec2::X * strides);
        let down = slope(IVec2::Y * strides);
        let volume = own.dot(across.cross(down));
        if volume.abs() < LEAST_SOLID_ANGLE_SR {
            return Vec3::ZERO;
        }
        (fit.x * down.cross(own) + fit.y * own.cross(across) + fit.z * across.cross(down)) / volume
    });
}
