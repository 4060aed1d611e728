//! The graph, the panorama and the fields of view that are drawn, and the change from one set of them to the next.
//!
//! A new set is lowered and compiled on another thread, which can take seconds, while the frames go on with the old one.
//! A runtime shows its own screen, or a frozen picture, to a program that stops submitting. A panorama goes to the device a
//! band in each frame, and is not drawn until it is whole.

use std::sync::Arc;
use std::thread::JoinHandle;

use anyhow::{Context as _, Result, anyhow};
use entoptic_frontend::panorama::Panorama;
use entoptic_runtime::{Compiled, Depth, DepthMap, Eye, Frame, Graph, Projection, Runtime, Upload};

/// A field of view is kept until an edge has moved by this much. A frame is submitted with the one that it was drawn for,
/// so nothing is displaced meanwhile.
const KEPT_FIELD_DEG: f32 = 0.5;

/// A panorama on the device.
#[derive(Clone, PartialEq)]
struct Backdrop {
    texture: wgpu::Texture,
    projection: Projection,
    scale_cd_m2: f32,
    turns_with_head: bool,
    /// With the distance of its nearest point, in metres.
    depth: Option<(wgpu::Texture, f32)>,
}

#[derive(Clone, PartialEq)]
struct Setup {
    graph: Arc<Graph>,
    backdrop: Backdrop,
    projections: [Projection; 2],
}

impl Setup {
    fn eyes<'a>(&'a self, image: &'a wgpu::Texture) -> [Eye<'a>; 2] {
        let Backdrop { texture, projection, depth, .. } = &self.backdrop;
        [0, 1].map(|index: u32| {
            let layer = index.min(texture.depth_or_array_layers() - 1);
            let mut eye = Eye::new((texture, layer), (image, index), self.projections[index as usize]);
            eye.panorama = Some(*projection);
            eye.depth = depth.as_ref().map(|(dioptres, nearest_m)| {
                let mut depth = Depth::dioptres(dioptres);
                depth.nearest_m = *nearest_m;
                depth
            });
            eye
        })
    }
}

struct Compiling {
    setup: Setup,
    thread: JoinHandle<Result<Compiled, entoptic_runtime::Error>>,
}

pub struct SceneRenderer {
    device: wgpu::Device,
    queue: wgpu::Queue,
    runtime: Runtime,
    /// What is wanted next.
    graph: Arc<Graph>,
    backdrop: Backdrop,
    /// What that backdrop still lacks.
    uploads: Vec<Upload>,
    /// Whether the graph and the panorama that were last wanted have been given up.
    lacks_graph: bool,
    lacks_panorama: bool,
    compiling: Option<Compiling>,
    /// The last setup that failed. It is not tried again while it is what the headset asks for.
    refused: Option<Setup>,
    shown: Option<Setup>,
}

/// How far it is with what was last wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Changing,
    Shown,
    Refused,
}

fn begin_upload(panorama: &Panorama, device: &wgpu::Device) -> Result<(Backdrop, Vec<Upload>)> {
    let light = panorama.source.begin_upload(device).with_context(|| panorama.path.display().to_string())?;
    let depth = panorama.depth.as_ref().map(|depth| depth.begin_upload(device)).transpose()?;
    // A later frame may have something nearer than the first.
    let nearest_m =
        |depth: &DepthMap| if panorama.sequence.is_some() { Depth::USUAL_NEAREST_M } else { depth.nearest_m() };
    let backdrop = Backdrop {
        texture: light.texture.clone(),
        projection: panorama.projection,
        scale_cd_m2: panorama.scale_cd_m2,
        turns_with_head: panorama.turns_with_head(),
        depth: depth.as_ref().map(|upload| upload.texture.clone()).zip(panorama.depth.as_ref().map(nearest_m)),
    };
    Ok((backdrop, [light].into_iter().chain(depth).collect()))
}

fn is_near(a: [Projection; 2], b: [Projection; 2]) -> bool {
    let angles = |projection: Projection| projection.edges().map(f32::atan);
    (0..2).all(|eye| angles(a[eye]).abs_diff_eq(angles(b[eye]), KEPT_FIELD_DEG.to_radians()))
}

impl SceneRenderer {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue, graph: Graph, panorama: Panorama) -> Result<Self> {
        let (backdrop, uploads) = begin_upload(&panorama, device)?;
        uploads.into_iter().try_for_each(|upload| upload.finish(device, queue).map(drop))?;
        let mut runtime = Runtime::new(device, queue, graph.clone())?;
        runtime.assume_still_source(true);
        Ok(Self {
            device: device.clone(),
            queue: queue.clone(),
            runtime,
            graph: graph.into(),
            backdrop,
            uploads: Vec::new(),
            lacks_graph: false,
            lacks_panorama: false,
            compiling: None,
            refused: None,
            shown: None,
        })
    }

    pub fn want_graph(&mut self, graph: Graph) {
        self.refused = None;
        self.lacks_graph = false;
        self.graph = graph.into();
    }

    pub fn want_panorama(&mut self, panorama: Panorama) -> Result<()> {
        let begun = begin_upload(&panorama, &self.device);
        self.lacks_panorama = begun.is_err();
        (self.backdrop, self.uploads) = begun?;
        Ok(())
    }

    fn is_wanted(&self, setup: &Setup) -> bool {
        setup.graph == self.graph && setup.backdrop == self.backdrop
    }

    pub fn progress(&self) -> Progress {
        match self.shown.as_ref().is_some_and(|shown| self.is_wanted(shown)) {
            _ if self.lacks_graph || self.lacks_panorama => Progress::Refused,
            true => Progress::Shown,
            false => Progress::Changing,
        }
    }

    /// Another frame of the picture that was last wanted.
    pub fn show_frame(&mut self, frame: &Panorama) -> Result<()> {
        if !self.uploads.is_empty() {
            return Ok(());
        }
        frame.source.write_into(&self.backdrop.texture, &self.device, &self.queue)?;
        if let Some((depth, (texture, _))) = frame.depth.as_ref().zip(self.backdrop.depth.as_ref()) {
            depth.write_into(texture, &self.device, &self.queue)?;
        }
        self.runtime.forget_sources();
        Ok(())
    }

    pub fn turns_with_head(&self) -> bool {
        self.shown.as_ref().is_some_and(|shown| shown.backdrop.turns_with_head)
    }

    /// The fields of view that it draws. `None` until the first graph is compiled.
    pub fn projections(&self) -> Option<[Projection; 2]> {
        self.shown.as_ref().map(|shown| shown.projections)
    }

    /// Takes up what has been compiled, and starts on what is wanted. After an error, what was shown goes on.
    pub fn catch_up(&mut self, projections: [Projection; 2], image: &wgpu::Texture) -> Result<()> {
        let done = self.compiling.take_if(|compiling| compiling.thread.is_finished());
        // What is no longer wanted would be shown under another's label. Its shaders are kept all the same.
        if let Some(done) = done.filter(|done| self.is_wanted(&done.setup)) {
            self.take_up(done)?;
        }
        if !self.uploads.is_empty() {
            return self.upload_band();
        }
        let mut known = self.shown.iter().chain(&self.refused).map(|setup| setup.projections);
        let projections = known.find(|&kept| is_near(kept, projections)).unwrap_or(projections);
        let setup = Setup { graph: self.graph.clone(), backdrop: self.backdrop.clone(), projections };
        let has_failed = self.refused.as_ref() == Some(&setup);
        let is_new = !has_failed && self.shown.as_ref() != Some(&setup);
        if is_new && self.compiling.is_none() {
            let compilation = self.runtime.compilation(Graph::clone(&setup.graph), &setup.eyes(image))?;
            self.compiling = Some(Compiling { setup, thread: std::thread::spawn(move || compilation.run()) });
        }
        Ok(())
    }

    fn upload_band(&mut self) -> Result<()> {
        let written = self.uploads[0].write_band(&self.device, &self.queue);
        if written.is_err() {
            self.uploads.clear();
            self.lacks_panorama = true;
            self.backdrop = self.shown.as_ref().map_or(&self.backdrop, |shown| &shown.backdrop).clone();
        } else if self.uploads[0].is_done() {
            let done = self.uploads.remove(0);
            // Giving back hundreds of megabytes takes longer than a frame.
            std::thread::spawn(move || drop(done));
        }
        Ok(written?)
    }

    fn take_up(&mut self, Compiling { setup, thread }: Compiling) -> Result<()> {
        let compiled = thread.join().map_err(|_| anyhow!("the graph could not be compiled"));
        let adopted = compiled.and_then(|compiled| Ok(self.runtime.adopt(compiled?)?));
        if adopted.is_ok() {
            self.runtime.forget_sources();
            self.shown = Some(setup);
            self.refused = None;
        } else {
            self.give_up(setup);
        }
        adopted
    }

    /// A graph that has failed must not hold up the next panorama, nor a panorama the next graph.
    fn give_up(&mut self, failed: Setup) {
        if let Some(shown) = &self.shown {
            if self.graph == failed.graph {
                self.lacks_graph |= self.graph != shown.graph;
                self.graph = shown.graph.clone();
            }
            if self.backdrop == failed.backdrop {
                self.lacks_panorama |= self.backdrop != shown.backdrop;
                self.backdrop = shown.backdrop.clone();
            }
        }
        self.refused = Some(failed);
    }

    pub fn record(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        mut frame: Frame,
        image: &wgpu::Texture,
    ) -> Result<()> {
        let shown = self.shown.as_ref().context("no graph is compiled")?;
        frame.scale_cd_m2 = shown.backdrop.scale_cd_m2;
        Ok(self.runtime.record(encoder, &frame, &shown.eyes(image))?)
    }
}

/// A thread that still compiles when the process ends can crash the driver.
impl Drop for SceneRenderer {
    fn drop(&mut self) {
        // Nothing is left to do with its result.
        let _ = self.compiling.take().map(|compiling| compiling.thread.join());
    }
}

#[cfg(test)]
mod tests {
    use entoptic_frontend::device::Backend;
    use entoptic_runtime::Source;
    use entoptic_study::NamedGraph;
    use entoptic_study::evaluate::Gpu;

    use super::*;
    use crate::screenshot;

    fn even(width: u32, colour: [f32; 3]) -> Panorama {
        let projection = Projection::PANORAMA;
        let source = Source::new([width, width / 2], projection, colour.repeat((width * width / 2) as usize)).unwrap();
        Panorama { path: "even".into(), source, projection, scale_cd_m2: 1.0, depth: None, sequence: None }
    }

    #[test]
    fn a_large_panorama_arrives_over_several_frames_and_each_shows_one_of_the_two_whole() {
        let Gpu { device, queue, .. } = &Backend::Gpu.open().unwrap().unwrap();
        let image = screenshot::test_image(device, [64, 64]);
        let projections = [Projection::asymmetric(-1.0, 1.0, 1.2, -1.2).unwrap(); 2];
        let graph = Graph::clone(&NamedGraph::camera().graph);
        let mut scene = SceneRenderer::new(device, queue, graph, even(64, [100.0, 0.0, 0.0])).unwrap();
        while scene.progress() == Progress::Changing {
            scene.catch_up(projections, &image).unwrap();
        }
        scene.want_panorama(even(2048, [0.0, 0.0, 100.0])).unwrap();
        let mut bands = 0;
        while scene.progress() == Progress::Changing {
            bands += usize::from(!scene.uploads.is_empty());
            scene.catch_up(projections, &image).unwrap();
            let mut encoder = device.create_command_encoder(&Default::default());
            scene.record(&mut encoder, Frame::default(), &image).unwrap();
            queue.submit([encoder.finish()]);
            let shown = image::load_from_memory(&screenshot::png(device, queue, &image).unwrap()).unwrap().into_rgb8();
            let [own, other] = if scene.progress() == Progress::Shown { [2, 0] } else { [0, 2] };
            assert!(shown.pixels().all(|pixel| pixel[own] > pixel[other].saturating_add(50)));
        }
        assert_eq!(bands, 4);

        // A graph that is taken back while it compiles is never shown.
        let camera = scene.graph.clone();
        scene.want_graph(Graph::from_ron(entoptic_graphs::find("false-colour").unwrap().ron).unwrap());
        scene.catch_up(projections, &image).unwrap();
        scene.want_graph(Graph::clone(&camera));
        while scene.compiling.is_some() {
            scene.catch_up(projections, &image).unwrap();
            assert!(*scene.runtime.graph() == *camera);
        }
    }

    #[test]
    fn a_field_of_view_is_kept_through_a_tremble_and_not_through_a_change() {
        let views = |change_deg: f32| {
            [0.0, change_deg.to_radians()].map(|change| Projection::asymmetric(-0.9, 0.7, 0.8 + change, -0.9).unwrap())
        };
        assert!(is_near(views(0.0), views(0.1)) && is_near(views(0.0), views(-0.4)));
        assert!(!is_near(views(0.0), views(1.0)));
    }
}
