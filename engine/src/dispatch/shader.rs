//! A pass's shader in the languages that engines take.

use naga::back::{hlsl, spv};
use naga::proc::{BoundsCheckPolicies, BoundsCheckPolicy};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};

use crate::Error;
use crate::wgsl::Program;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Spirv,
    Hlsl,
    Wgsl,
}

pub struct Shader {
    /// A hash of its text, which is the same on every machine.
    pub id: u64,
    program: Program,
    module: naga::Module,
    info: ModuleInfo,
}

impl PartialEq for Shader {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

/// FNV-1a. The standard library's hash may change with the compiler, and shaders that were compiled ahead are found by this.
fn stable_hash(text: &str) -> u64 {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    text.bytes().fold(0xcbf2_9ce4_8422_2325, step)
}

fn refused(program: &Program, cause: impl std::fmt::Display) -> Error {
    Error::Input(format!("the shader `{}` cannot be translated: {cause}", program.name))
}

impl Shader {
    pub(super) fn new(program: Program) -> Result<Self, Error> {
        let module = naga::front::wgsl::parse_str(&program.wgsl).map_err(|cause| refused(&program, cause))?;
        let mut validator = Validator::new(ValidationFlags::all(), Capabilities::empty());
        let info = validator.validate(&module).map_err(|cause| refused(&program, cause))?;
        Ok(Self { id: stable_hash(&program.wgsl), program, module, info })
    }

    /// Compilers drop a binding that is declared and not used, and some engines then refuse to bind it.
    pub(super) fn uses(&self, binding: u32) -> bool {
        let uses = self.info.get_entry_point(0);
        self.module.global_variables.iter().any(|(handle, variable)| {
            variable.binding.is_some_and(|own| own.binding == binding) && !uses[handle].is_empty()
        })
    }

    pub fn code(&self, language: Language) -> Result<Vec<u8>, Error> {
        let code = match language {
            Language::Spirv => self.spirv().map_err(|cause| cause.to_string()),
            Language::Hlsl => self.hlsl().map_err(|cause| cause.to_string()),
            Language::Wgsl => Ok(self.program.wgsl.clone().into_bytes()),
        };
        code.map_err(|cause| refused(&self.program, cause))
    }

    /// Every shader writes its workgroup memory before reading it, and its loops end, so neither is guarded.
    fn spirv(&self) -> Result<Vec<u8>, spv::Error> {
        let restrict = BoundsCheckPolicy::Restrict;
        let options = spv::Options {
            lang_version: (1, 3),
            flags: spv::WriterFlags::empty(),
            // A host's device need not have robust access.
            bounds_check_policies: BoundsCheckPolicies {
                index: restrict,
                buffer: restrict,
                image_load: restrict,
                binding_array: BoundsCheckPolicy::Unchecked,
            },
            zero_initialize_workgroup_memory: spv::ZeroInitializeWorkgroupMemoryMode::None,
            force_loop_bounding: false,
            ..Default::default()
        };
        // Naming the entry point leaves out the bindings that it does not use.
        let entry = spv::PipelineOptions { shader_stage: naga::ShaderStage::Compute, entry_point: "main".to_owned() };
        let words = spv::write_vec(&self.module, &self.info, &options, Some(&entry))?;
        Ok(words.into_iter().flat_map(u32::to_le_bytes).collect())
    }

    fn hlsl(&self) -> Result<Vec<u8>, hlsl::Error> {
        let options = hlsl::Options {
            shader_model: hlsl::ShaderModel::V5_1,
            zero_initialize_workgroup_memory: false,
            force_loop_bounding: false,
            ..Default::default()
        };
        let mut text = String::new();
        hlsl::Writer::new(&mut text, &options, &Default::default()).write(&self.module, &self.info, None)?;
        Ok(text.into_bytes())
    }
}
