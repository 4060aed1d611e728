//! A picture file as a kernel, with the source of light at pixel `size / 2`.

use std::sync::Arc;

use glam::DVec3;

use crate::catalogue::prelude::*;
use crate::graph::EmbeddedPicture;

node! {
    /// Glare from a picture of one point of light: a measured lens, say. Each colour is scaled to sum to 1.
    KernelPicture("kernel_picture", "Kernel from a file", Glare)
    inputs {}
    outputs {
        /// For a convolution.
        kernel: Kernel,
    }
    parameters {
        /// Found relative to the graph, and embedded in an export. The point lies in its middle.
        file: Arc<EmbeddedPicture> = PictureFile,
        /// What the picture spans from left to right.
        width: f32 = number(10.0, "°", [1.0, 40.0], [0.1, 90.0]),
    }
}

impl KernelPicture {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { file, width } = self;
        let pixels = file.rgb.chunks_exact(3).map(|rgb| Vec3::from_slice(rgb).as_dvec3());
        let total: DVec3 = pixels.clone().sum();
        if total.max_element() == 0.0 {
            return Err("has a picture that is black all over".to_owned());
        }
        // One channel may still be black.
        let divisor = total.max(DVec3::splat(f64::MIN_POSITIVE));
        let shares: Vec<f32> = pixels.flat_map(|rgb| (rgb / divisor).as_vec3().to_array()).collect();
        let angles = Domain::Angles { degrees_per_element: width / file.size.x as f32 };
        Ok([Signal::new(plan.table(file.size, 3, shares), Kernel, angles)])
    }
}
