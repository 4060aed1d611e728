//! Radiance's view options, to and from a projection.

use glam::{Vec3, Vec4, vec2};

use crate::formats::projection_text;
use crate::{CameraPose, Projection, ProjectionKind};

/// What Entoptic writes in the place of a camera, which it does not know.
pub const NO_POSE: &str = "-vp 0 0 0 -vd 0 1 0 -vu 0 0 1";

const VIEW_TYPES: [(&str, ProjectionKind); 5] = [
    ("-vtv", ProjectionKind::Perspective),
    ("-vta", ProjectionKind::Fisheye),
    ("-vth", ProjectionKind::Hemispherical),
    ("-vts", ProjectionKind::Stereographic),
    ("-vtc", ProjectionKind::Cylindrical),
];

/// Later options override earlier ones. Radiance's default view is 45° by 45°.
pub fn projection(view: &str) -> Option<Projection> {
    let words: Vec<&str> = view.split_whitespace().collect();
    let number = |option: &str, default: f32| {
        words.windows(2).rfind(|pair| pair[0] == option).map_or(Some(default), |pair| pair[1].parse().ok())
    };
    let view_type = words.iter().rfind(|word| word.starts_with("-vt")).unwrap_or(&"-vtv");
    let (_, kind) = VIEW_TYPES.into_iter().find(|(option, _)| option == view_type)?;
    let centred = Projection::new(kind, number("-vh", 45.0)?, number("-vv", 45.0)?)?;
    let shift = centred.extent() * vec2(number("-vs", 0.0)?, number("-vl", 0.0)?);
    Projection::from_edges(kind, (centred.edges() + Vec4::from((shift, shift))).into())
}

/// A view that gives neither a place nor a direction says nothing of its camera, as that of a photograph does not.
pub fn pose(view: &str) -> Option<CameraPose> {
    let words: Vec<&str> = view.split_whitespace().collect();
    let vector = |option: &str| {
        let given = words.windows(4).rfind(|four| four[0] == option)?;
        Some(Vec3::new(given[1].parse().ok()?, given[2].parse().ok()?, given[3].parse().ok()?))
    };
    let [position, ahead, up] = ["-vp", "-vd", "-vu"].map(vector);
    position.or(ahead)?;
    CameraPose::new(position.unwrap_or(Vec3::ZERO), ahead.unwrap_or(Vec3::Y), up.unwrap_or(Vec3::Z))
}

/// The header's line for a projection.
pub fn line(projection: Projection) -> String {
    let Some((option, _)) = VIEW_TYPES.into_iter().find(|(_, kind)| *kind == projection.kind()) else {
        // Radiance has no equirectangular or equisolid view.
        return format!("ENTOPTIC_PROJECTION= {}\n", projection_text(projection));
    };
    let edges = projection.edges();
    let middle = vec2(edges.x + edges.z, edges.y + edges.w) / 2.0;
    let centred = Projection::from_edges(projection.kind(), (edges - Vec4::from((middle, middle))).into());
    let [across, down] = centred.unwrap_or(projection).field_of_view_deg();
    let [shift, lift] = (middle / projection.extent()).to_array();
    format!("VIEW= {option} {NO_POSE} -vh {across:.4} -vv {down:.4} -vs {shift} -vl {lift}\n")
}
