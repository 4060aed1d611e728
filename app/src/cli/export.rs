//! `entoptic export`: a graph for a runtime, and its shaders for an engine that compiles ahead of time.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result};
use entoptic_engine::dispatch::{Dispatcher, Language, Views};
use entoptic_frontend::{flags, wildcards};
use entoptic_pictures::atomic;
use entoptic_runtime::{Graph, Projection, ProjectionKind};
use entoptic_study::graphs::{self, Use};

use super::interrupt;

const WIDTH_RANGE_DEG: [f32; 2] = [1.0, 170.0];
const EDGE_RANGE_DEG: [f32; 2] = [-89.0, 89.0];

#[derive(clap::Args)]
pub struct Export {
    /// A preset's name, a graph file, or a study for its graph
    #[arg(value_parser = wildcards::one())]
    graph: PathBuf,
    /// The file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Sets a parameter, as in observer.age=70; repeatable
    #[arg(long, value_name = "NODE.PARAM=VALUE")]
    set: Vec<String>,
    /// Also writes every shader that the C interface will ask for into this folder, as HLSL and SPIR-V
    #[arg(long, value_name = "FOLDER", requires = "displays")]
    shaders: Option<PathBuf>,
    /// The size of an eye's view for those shaders, and its width in degrees or the left eye's LEFT,RIGHT,UP,DOWN; repeatable
    #[arg(long = "for", value_name = "WxH,DEGREES", value_parser = display, requires = "shaders")]
    displays: Vec<Display>,
}

#[derive(Clone, Copy)]
struct Display {
    size: [u32; 2],
    projections: [Projection; 2],
}

fn display(typed: &str) -> Result<Display, String> {
    let (size, angles) = typed.split_once(',').ok_or("write it as 1920x1080,90 or as 1440x1600,-52,45,50,-55")?;
    let size @ [width, height] = flags::size(size)?;
    Views::check_size(size.into()).map_err(|error| error.to_string())?;
    let projections = if angles.contains(',') {
        let [left, right, up, down] = flags::list(angles, [EDGE_RANGE_DEG; 4])?.map(f32::to_radians);
        [Projection::asymmetric(left, right, up, down), Projection::asymmetric(-right, -left, up, down)]
    } else {
        let width_deg = flags::within(WIDTH_RANGE_DEG)(angles)?;
        [Projection::with_aspect(ProjectionKind::Perspective, width_deg, width as f32 / height as f32); 2]
    };
    let [Some(left), Some(right)] = projections else {
        return Err("those angles enclose no view; left and down are negative".to_owned());
    };
    Ok(Display { size, projections: [left, right] })
}

impl Export {
    pub fn run(self) -> Result<()> {
        interrupt::clean_up_when_interrupted();
        let origin = Some(self.graph.as_path()).filter(|name| graphs::preset(name).is_none());
        let exported =
            graphs::export(&graphs::open(&self.graph, &self.set, Use::Anywhere)?.graph, origin, &self.output)?;
        self.shaders.map_or(Ok(()), |folder| write_shaders(exported, &self.displays, &folder))
    }
}

/// Each file is named by its shader's id, as the C interface gives that.
fn write_shaders(graph: Graph, displays: &[Display], folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder).with_context(|| format!("{}: the folder cannot be made", folder.display()))?;
    let mut dispatcher = Dispatcher::new(graph)?;
    let mut written = HashSet::new();
    for views in displays.iter().flat_map(|display| Views::all_of(display.size.into(), display.projections)) {
        let shaders = dispatcher.prepare(&views)?.passes.iter().map(|pass| &pass.shader);
        for shader in shaders.filter(|shader| written.insert(shader.id)) {
            for (language, ending) in [(Language::Hlsl, "hlsl"), (Language::Spirv, "spv")] {
                atomic::write(&folder.join(format!("{:016x}.{ending}", shader.id)), &shader.code(language)?)?;
            }
        }
    }
    Ok(())
}
