//! Where each element of a grid lies: its x, its y, and its distance from the gaze or from the middle.

use entoptic_science::{bearing_of, degrees_between};

use crate::catalogue::prelude::*;

/// x runs to the right and y up, from the middle: in degrees in a picture or a pattern, and in mm in the pupil.
pub(super) fn of(plan: &mut Plan, size: UVec2, domain: Domain, gaze: Value, needs_gaze: bool) -> Lowered<Value> {
    let step = match domain {
        Domain::Single => return Err("gives one number, which has no `x`, `y` or `eccentricity`".to_owned()),
        Domain::Picture(_) if needs_gaze && domain != plan.view().1 => {
            return Err("needs the view for its `eccentricity`, since the gaze lies there".to_owned());
        }
        Domain::Picture(view) => return Ok(in_picture(plan, size, view, gaze, false)),
        Domain::Pupil if needs_gaze => return Err("lies in the pupil, which has no `eccentricity`".to_owned()),
        Domain::Pupil => PupilPlane::of(size).mm_per_element(),
        Domain::Angles { degrees_per_element } => degrees_per_element,
    };
    Ok(plan.per_pixel(shaders::PLACE_IN_PLANE, size, 3).params(InPlane { step }).twin(place_in_plane))
}

/// The place of the gaze itself.
pub(super) fn of_gaze(plan: &mut Plan, gaze: Value) -> Value {
    in_picture(plan, UVec2::ONE, plan.scene.view.projections, gaze, true)
}

fn in_picture(plan: &mut Plan, size: UVec2, view: [Projection; 2], gaze: Value, is_gaze: bool) -> Value {
    let edges = plan.edges(view);
    plan.per_pixel(shaders::PLACE_IN_PICTURE, size, 3)
        .reads(reads![gaze: Here, edges: Here])
        .params(InPicture { view, is_gaze })
        .twin(place_in_picture)
}

params! {
    struct InPicture {
        view: [Projection; 2],
        is_gaze: bool,
    }
}

fn place_in_picture(params: InPicture, [gaze, _edges]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let view = params.view[output.eye];
    let size = output.size;
    let sight = view.direction(gaze.only());
    output.fill(|p| {
        let direction = if params.is_gaze { sight } else { view.direction(point_of(p, size)) };
        bearing_of(direction).map(f32::to_degrees).extend(degrees_between(sight, direction))
    });
}

params! {
    struct InPlane {
        step: f32,
    }
}

fn place_in_plane(params: InPlane, []: [Grid<'_>; 0], output: &mut Canvas<'_>) {
    let middle = (output.size / 2).as_vec2();
    output.fill(|p| {
        let place = (p.as_vec2() - middle) * vec2(params.step, -params.step);
        place.extend(place.length())
    });
}
