//! The lens's radial fibres as a grating outside a clear centre (after Ritschel et al. 2009).
//!
//! A spacing s puts the halo at λ/s: 3.3° for 10 µm at 575 nm. Fibres keep their spacing, so outer
//! shells hold more of them; at 3 mm from the axis there are about 200.

use std::f32::consts::TAU;

use crate::catalogue::prelude::*;
use crate::helpers::noise::random_at;

node! {
    /// The fibres of the outer lens. They draw the coloured halo, which only a wide pupil shows.
    LensFibres("lens_fibres", "Lens fibres", Optics)
    inputs {
        /// What the fibres lie in.
        opening: Signal = [RealField],
    }
    outputs {
        /// The opening with their shadows.
        shaded: RealField,
    }
    parameters {
        /// How dark a fibre is, and so how strong the halo.
        depth: Live = share(0.25),
        /// Their true spacing. The halo lies at 33° over it, and so at 3.3° for 10 µm. Below 8 µm it needs the aperture's
        /// `fine` plane, since the standard one ends at 5.2°.
        spacing: f32 = number(10.0, "µm", [7.0, 20.0], [5.0, 100.0]),
        /// A pupil narrower than this meets no fibres.
        clear_centre: f32 = number(3.0, "mm", [0.0, 8.0], [0.0, 10.0]),
        /// Another seed shifts the shells of fibres against each other.
        seed: u32 = seed(1),
    }
}

/// The width of a ring that has one whole number of fibres. Thin rings keep their spacing nearly even.
const SHELL_MM: f32 = 0.35;
/// Of the calibrated kernel's reach. Beyond it, less than a third of a halo is left.
const SHOWN_SHARE: f32 = 0.8;
const MM_PER_UM: f32 = 1e-3;

impl LensFibres {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { opening, depth, spacing, clear_centre, seed } = self;
        let opening = opening.in_pupil()?;
        let plane = PupilPlane::of(opening.size());
        let halo_deg = (pupil_plane::WAVELENGTH_MM / (spacing * MM_PER_UM)).to_degrees();
        if halo_deg > SHOWN_SHARE * plane.near_deg() {
            plan.warn(&format!(
                "puts its halo at {halo_deg:.1}°, where the glare of the standard pupil plane has faded out; set the aperture's `plane` to `fine`"
            ));
        }
        let drawn_spacing_mm = spacing * MM_PER_UM * pupil_plane::MAGNIFICATION / plane.refinement();
        let fibres_per_shell = TAU * SHELL_MM / drawn_spacing_mm;
        let shaded = plan
            .per_pixel(shaders::LENS_FIBRES, opening.size(), 1)
            .reads(reads![opening: Here])
            .constants(constants![SHELL_MM])
            .params(Params { depth, clear_radius_mm: clear_centre / 2.0, fibres_per_shell, seed })
            .twin(lens_fibres);
        Ok([opening.with(shaded)])
    }
}

params! {
    struct Params {
        depth: Live,
        clear_radius_mm: f32,
        /// How many more fibres each shell has than the one inside it.
        fibres_per_shell: f32,
        seed: u32,
    }
}

fn lens_fibres(params: Params, [opening]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    let plane = PupilPlane::of(output.size);
    output.fill(|p| {
        let place_mm = plane.place_mm(p);
        let open = opening.scalar(p);
        if open == 0.0 || place_mm.length() <= params.clear_radius_mm {
            return open;
        }
        let shell = (place_mm.length() / SHELL_MM).floor();
        let fibres = ((shell + 0.5) * params.fibres_per_shell).round();
        let turns = place_mm.to_angle() / TAU * fibres + 0.5 * random_at(params.seed, shell as u32);
        let shadow = 0.5 + 0.5 * (TAU * turns).cos();
        open * (1.0 - params.depth.get() * shadow)
    });
}
