//! The variants of the shaders give what the usual ones do.

use entoptic_nodes::tuning::Tuning;
use entoptic_runtime::{ProjectionKind, Renderer};
use entoptic_tests::*;

use crate::catalogue::assert_alike;

#[test]
fn the_wide_variants_give_the_usual_light_on_both_backends() {
    // Four channels on the chart, three with their edges kept, and a panorama with more than one run of blocks.
    let shapes = [
        Shape::perspective([523, 311], 70.0),
        Shape::new(ProjectionKind::Fisheye, [300, 300], 60.0),
        Shape::panorama(320),
    ];
    let graph = preset("eye", &[]);
    let mut renderers = both();
    for source in shapes.map(|shape| shape.night()) {
        Tuning::default().choose();
        let expected = still(&mut Renderer::on_cpu(), &graph, &source, "retina");
        "wide".parse::<Tuning>().unwrap().choose();
        for renderer in &mut renderers {
            assert_alike(&still(renderer, &graph, &source, "retina"), &expected, &format!("{:?}", expected.size));
        }
    }
}
