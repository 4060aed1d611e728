//! What a caller's handle stands for: a dispatcher, and all that was last handed out of it.

use entoptic_engine::dispatch::Dispatcher;
use entoptic_nodes::{Graph, ParameterValue};

use crate::error::Failure;
use crate::inputs::{self, Frame, Views};
use crate::parameters::{Parameter, Parameters};
use crate::plan::{HeldPlan, HeldWork, Plan, Work};

/// `ENTOPTIC_VERSION`.
const VERSION: u32 = 1;

pub struct Runtime {
    dispatcher: Dispatcher,
    parameters: Parameters,
    plan: Option<HeldPlan>,
    work: Option<HeldWork>,
    code: Vec<u32>,
}

impl Runtime {
    pub(crate) fn open(version: u32, graph: &[u8]) -> Result<Self, Failure> {
        if version != VERSION {
            return Err(Failure::new(format!("the header has version {version}, and this library knows {VERSION}")));
        }
        let dispatcher = Dispatcher::new(Graph::from_bytes(graph)?)?;
        Ok(Self { dispatcher, parameters: Parameters::default(), plan: None, work: None, code: Vec::new() })
    }

    pub(crate) fn set_graph(&mut self, graph: &[u8]) -> Result<(), Failure> {
        Ok(self.dispatcher.set_graph(Graph::from_bytes(graph)?)?)
    }

    pub(crate) fn restart(&mut self, adapted_to_cd_m2: f32) -> Result<(), Failure> {
        if adapted_to_cd_m2.is_nan() {
            return Err(Failure::new("the adaptation is not a number"));
        }
        self.dispatcher.restart((adapted_to_cd_m2 >= 0.0).then_some(adapted_to_cd_m2));
        Ok(())
    }

    pub(crate) fn parameters(&mut self) -> &[Parameter] {
        self.parameters = Parameters::of(self.dispatcher.graph());
        &self.parameters.listed
    }

    /// A switch is listed with a number, and so takes one.
    pub(crate) fn set_number(&mut self, path: &str, number: f32) -> Result<(), Failure> {
        let is_switch = matches!(self.dispatcher.graph().get(path)?, ParameterValue::Switch(_));
        let value = if is_switch && [0.0, 1.0].contains(&number) { (number == 1.0).into() } else { number.into() };
        Ok(self.dispatcher.set(path, value)?)
    }

    pub(crate) fn set_text(&mut self, path: &str, text: &str) -> Result<(), Failure> {
        Ok(self.dispatcher.set(path, text.into())?)
    }

    pub(crate) fn prepare(&mut self, views: &Views) -> Result<&Plan, Failure> {
        let listing = self.dispatcher.prepare(&views.checked()?)?;
        self.plan.take_if(|held| held.plan.revision != listing.revision);
        Ok(&self.plan.get_or_insert_with(|| HeldPlan::of(listing)).plan)
    }

    /// Words that hold the code and a zero after it, and the code's length in bytes.
    pub(crate) fn shader_code(&mut self, id: u64, language: u32) -> Result<(&[u32], usize), Failure> {
        let pass = self.dispatcher.listing().passes.iter().find(|pass| pass.shader.id == id);
        let pass = pass.ok_or_else(|| Failure::new(format!("the plan has no shader {id:016x}")))?;
        let code = pass.shader.code(inputs::language(language)?)?;
        self.code = vec![0; code.len() / size_of::<u32>() + 1];
        bytemuck::cast_slice_mut(&mut self.code)[..code.len()].copy_from_slice(&code);
        Ok((&self.code, code.len()))
    }

    pub(crate) fn advance(&mut self, frame: &Frame) -> Result<&Work, Failure> {
        if self.plan.is_none() {
            return Err(Failure::new("there is no plan yet; call entoptic_prepare first"));
        }
        let work = self.dispatcher.advance(&frame.into())?;
        Ok(&self.work.insert(HeldWork::of(&work)).work)
    }
}
