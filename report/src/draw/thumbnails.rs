//! Every node's first output, small.

use std::collections::HashMap;

use anyhow::Result;
use entoptic_runtime::{Error, Image, PortType};
use entoptic_science::text::short_number;
use entoptic_study::evaluate::{EvaluationMode, Evaluator, Request, SideRequest};
use entoptic_study::graphs::ports;
use entoptic_study::pictures::{Eyes, LoadedPicture};
use entoptic_study::{Presentation, View};
use image::{RgbImage, imageops};

use super::{Key, pixels};

const WIDTH: u32 = 96;

pub enum Thumbnail {
    Pixels(RgbImage),
    Text(String),
}

/// Asks for the first side's thumbnails, however unfinished its graph is.
pub fn request(presentation: &Presentation, picture: &LoadedPicture) -> Request {
    let viewpoint = presentation.viewpoint();
    let graph = presentation.first().timed_graph().graph.without_layout();
    let aspect = if picture.is_looked_into() { viewpoint.aspect } else { View::aspect_of(picture.picture().size) };
    let size = [WIDTH, ((WIDTH as f32 / aspect) as u32).clamp(1, 2 * WIDTH)];
    let side = SideRequest { graph: graph.into(), picture: picture.clone(), size, ports: Vec::new(), beside: None };
    Request {
        sides: vec![side],
        look: viewpoint.look,
        clock: viewpoint.clock.clone(),
        eyes: Eyes::One,
        locks_adaptation: false,
        held_adaptation_cd_m2: presentation.held_adaptation_cd_m2,
    }
}

/// Gives each node's thumbnail under its id. A node that cannot run takes with it only those that it feeds.
pub fn render(
    evaluator: &mut Evaluator,
    mut request: Request,
    mode: EvaluationMode,
) -> Result<HashMap<String, Thumbnail>> {
    let graph = request.sides[0].graph.clone();
    let first_outputs = ports::working(&graph).into_iter().filter(|(port, _)| port.output == 0);
    request.sides[0].ports = first_outputs.map(|(port, _)| port.node).collect();
    while let Err(error) = evaluator.evaluate(&request, mode, |_| Ok(())) {
        let ids = &mut request.sides[0].ports;
        let faulty = match error.downcast_ref() {
            Some(Error::Graph(fault)) => fault.node().filter(|faulty| ids.iter().any(|id| id == faulty)),
            _ => None,
        };
        let Some(faulty) = faulty else { return Err(error) };
        ids.retain(|id| graph.upstream_order([id.as_str()]).is_ok_and(|order| !order.contains(&faulty)));
    }
    let ids = request.sides[0].ports.iter().enumerate();
    ids.map(|(port, id)| Ok((id.clone(), thumbnail(&evaluator.read(0, port)?)))).collect()
}

fn thumbnail(image: &Image) -> Thumbnail {
    match image.port_type {
        PortType::Observer => Thumbnail::Text(format!("{} y", short_number(image.floats[0]))),
        single if ports::is_single(single) => Thumbnail::Text(short_number(image.floats[0])),
        _ => Thumbnail::Pixels(small_pixels(&thinned(image))),
    }
}

/// Every so many elements, the middle one among them, since that is a kernel's peak.
fn thinned(image: &Image) -> Image {
    let [width, height] = image.size.map(|side| side as usize);
    let step = width.div_ceil(WIDTH as usize);
    let columns = (width / 2 % step..width).step_by(step);
    let rows = (height / 2 % step..height).step_by(step);
    let element = |x: usize, y: usize| &image.floats[(y * width + x) * image.channels..][..image.channels];
    let mut small = image.clone();
    small.size = [columns.len() as u32, rows.len() as u32];
    small.floats = rows.flat_map(|y| columns.clone().flat_map(move |x| element(x, y))).copied().collect();
    small
}

/// A complex field gives its phase in the pupil, and its magnitude beyond.
fn small_pixels(image: &Image) -> RgbImage {
    let key = Key::of_values(&[image]);
    let [width, height] = image.size;
    let left = if matches!(key, Key::Complex { is_logarithmic: false, .. }) { width } else { 0 };
    imageops::crop_imm(&pixels::of_value(image, key), left, 0, width, height).to_image()
}
