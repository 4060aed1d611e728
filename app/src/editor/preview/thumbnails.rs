//! Renders every node's first output, small and on the CPU.

use std::collections::HashMap;

use anyhow::Result;
use egui::ColorImage;
use entoptic_runtime::{Error, Image, PortType, Renderer};
use entoptic_science::text::short_number;

use super::{Request, display};
use crate::graphs;

const WIDTH: u32 = 96;

pub enum Thumbnail {
    Pixels(ColorImage),
    Text(String),
}

pub fn size([width, height]: [u32; 2]) -> [u32; 2] {
    [WIDTH, (WIDTH * height / width).clamp(1, 2 * WIDTH)]
}

pub fn renderer() -> Renderer {
    Renderer::on_cpu().keeping_results()
}

pub fn render(renderer: &mut Renderer, mut request: Request) -> Result<HashMap<String, Thumbnail>> {
    request.is_stereo = false;
    let graph = &request.sides[0].graph;
    let (source, mut frame) = request.source_and_frame(&request.sides[0].picture.0)?;
    frame.time_step_s = request.moment.time_s as f32;
    renderer.restart(request.moment.adapted_to);
    let working = graphs::working_ports(graph);
    let mut ids: Vec<&str> =
        working.iter().filter(|(port, _)| port.output == 0).map(|(port, _)| port.node.as_str()).collect();
    // A node that cannot run takes with it only those that it feeds.
    let images = loop {
        match renderer.render(graph, &source, &frame, &ids) {
            Err(Error::Graph(error)) if error.node().is_some_and(|faulty| ids.contains(&faulty)) => {
                ids.retain(|&id| {
                    graph.upstream_order([id]).is_ok_and(|order| !order.contains(&error.node().unwrap_or_default()))
                });
            }
            result => break result?,
        }
    };
    Ok(ids.into_iter().map(str::to_owned).zip(images.iter().map(thumbnail)).collect())
}

fn thumbnail(image: &Image) -> Thumbnail {
    match image.port_type {
        PortType::Observer => Thumbnail::Text(format!("{} y", short_number(image.floats[0]))),
        single if display::is_single(single) => Thumbnail::Text(short_number(image.floats[0])),
        _ => Thumbnail::Pixels(display::small_pixels(image, WIDTH as usize)),
    }
}
