//! Every generated shader as Vulkan, DirectX 12 and Metal get it. No adapter is needed.

use std::collections::{BTreeMap, BTreeSet};

use entoptic_nodes::fft::{Convolver, LENGTHS, Reach, Tiling};
use entoptic_nodes::plan::{Depth, DepthCoding, Domain, Plan, Scene, Signal};
use entoptic_nodes::tuning::Tuning;
use entoptic_runtime::schedule::{Options, Schedule};
use entoptic_runtime::{PortType, Projection, ProjectionKind, wgsl};
use entoptic_tests::*;
use glam::{UVec2, Vec4, uvec2};
use naga::back::{hlsl, msl, spv};
use naga::valid::{Capabilities, FunctionInfo, ModuleInfo, ValidationFlags, Validator};
use naga::{AddressSpace, Expression, Function, MathFunction, Module, Statement, TypeInner};

use crate::catalogue::{ports_of, stereo_night, variations, working_kinds};

const FUSED_AND_NOT: [Options; 2] = [
    Options { fuses: true, shares_memory: true, packs_colour: true },
    Options { fuses: false, shares_memory: true, packs_colour: false },
];

fn of_nodes() -> Vec<Schedule> {
    let mut schedules = Vec::new();
    for kind in working_kinds() {
        for graph in variations(kind) {
            let ports: Vec<_> = ports_of(kind).iter().map(|port| graph.port(port).unwrap()).collect();
            let schedule = |options| Schedule::tapping(&graph, stereo_night().scene(), &ports, options).unwrap();
            schedules.extend(FUSED_AND_NOT.map(schedule));
        }
    }
    schedules
}

/// A headset's view of a panorama, and a picture in each projection, by itself and looked into.
fn scenes() -> Vec<Scene> {
    let view = Shape::perspective([1440, 1600], 100.0);
    let mut headset = Shape::panorama(64).uniform(1.0).with_view(view.size, [view.projection; 2]).unwrap().scene();
    headset.eyes = 2;
    let depth = Depth { size: uvec2(64, 32), coding: DepthCoding::DIOPTRES, nearest_dioptres: 2.0 };
    let mut scenes = vec![headset, Scene { depth: Some(depth), moves: true, ..headset }];
    for &kind in ProjectionKind::ALL {
        let source = Shape::new(kind, [64, 64], 120.0).uniform(1.0);
        scenes.push(source.scene());
        scenes.push(source.with_view_into_any([64, 64], [view.projection; 2]).unwrap().scene());
    }
    scenes
}

fn of_presets() -> Vec<Schedule> {
    let mut schedules = Vec::new();
    for graph in entoptic_graphs::ALL.iter().map(|found| preset(found.name, &[])) {
        for (number, scene) in scenes().into_iter().enumerate() {
            let encodes_srgb = number % 2 == 0;
            schedules.push(Schedule::presenting(&graph, scene, encodes_srgb, Options::default()).unwrap());
        }
    }
    schedules
}

fn of_transforms() -> Vec<Schedule> {
    let convolution = |&length: &u32| {
        let source = Shape::perspective([8, 8], 60.0).uniform(1.0);
        let mut plan = Plan::new(source.scene());
        let size = uvec2(8, 8);
        let reach = Reach { picture: size, region: size, radius: UVec2::ZERO, wraps: false };
        let convolver = Convolver { reach, tiling: Tiling::whole(size, UVec2::splat(length)) };
        let light = plan.source();
        let taps = plan.table(UVec2::ONE, 3, [1.0; 3]);
        let gaze = plan.list(&[Vec4::ZERO]);
        let spectrum = convolver.spectrum(&mut plan, taps);
        let result = convolver.convolve(&mut plan, light, spectrum, gaze, None);
        let tap = Signal::new(result, PortType::SceneLight, Domain::Picture([Projection::PANORAMA; 2]));
        Schedule::new(plan, vec![tap], Options::default())
    };
    LENGTHS.iter().map(convolution).collect()
}

fn of_variants() -> Vec<Schedule> {
    "wide".parse::<Tuning>().unwrap().choose();
    let schedule = Schedule::presenting(&preset("vr", &[]), scenes()[0], false, Options::default()).unwrap();
    Tuning::default().choose();
    vec![schedule]
}

/// Each text, with its stages' names. A pipeline is found by its pass's shape, so that has to decide the text.
fn programs() -> BTreeMap<String, String> {
    let mut programs = BTreeMap::new();
    let mut texts = BTreeMap::new();
    for (number, schedule) in [of_nodes(), of_presets(), of_transforms(), of_variants()].iter().flatten().enumerate() {
        let eyes_share_texture = number % 3 != 0;
        for pass in &schedule.passes {
            let program = wgsl::program(schedule, pass, eyes_share_texture);
            let known = texts.entry(wgsl::shape(schedule, pass, eyes_share_texture)).or_insert(program.wgsl.clone());
            assert!(*known == program.wgsl, "{} has two texts for one shape", program.name);
            programs.insert(program.wgsl, program.name);
        }
    }
    programs
}

fn translate(module: &Module, info: &ModuleInfo) -> Result<(), Box<dyn std::error::Error>> {
    spv::write_vec(module, info, &spv::Options::default(), None)?;

    // What FXC takes.
    let options = hlsl::Options { shader_model: hlsl::ShaderModel::V5_1, ..Default::default() };
    let written = hlsl::Writer::new(&mut String::new(), &options, &Default::default()).write(module, info, None)?;
    written.entry_point_names.into_iter().try_for_each(|name| name.map(drop))?;

    let options = msl::Options { lang_version: (2, 1), ..Default::default() };
    let (_, written) = msl::write_string(module, info, &options, &Default::default())?;
    Ok(written.entry_point_names.into_iter().try_for_each(|name| name.map(drop))?)
}

fn stored_pointers(block: &naga::Block) -> Vec<naga::Handle<Expression>> {
    let of_statement = |statement: &Statement| match statement {
        Statement::Store { pointer, .. } => vec![*pointer],
        Statement::Block(inner) => stored_pointers(inner),
        Statement::If { accept: first, reject: second, .. }
        | Statement::Loop { body: first, continuing: second, .. } => {
            [stored_pointers(first), stored_pointers(second)].concat()
        }
        Statement::Switch { cases, .. } => cases.iter().flat_map(|case| stored_pointers(&case.body)).collect(),
        _ => Vec::new(),
    };
    block.iter().flat_map(of_statement).collect()
}

/// FXC can do that only by unrolling the loop around it, which wgpu's guard against endless loops prevents.
fn stores_into_a_register_by_index(module: &Module, function: &Function, info: &FunctionInfo) -> bool {
    stored_pointers(&function.body).into_iter().any(|mut pointer| {
        while let Expression::AccessIndex { base, .. } = function.expressions[pointer] {
            pointer = base;
        }
        let Expression::Access { base, .. } = function.expressions[pointer] else { return false };
        let space = TypeInner::pointer_space(info[base].ty.inner_with(&module.types));
        matches!(space, Some(AddressSpace::Function | AddressSpace::Private))
    })
}

/// `maths.wgsl` has what stands in for these, and says why.
fn calls_a_vague_function(function: &Function) -> bool {
    use MathFunction::{Acos, Asin, Atan2, Cos, Sin, Tan};
    let is_vague = |expression: &Expression| {
        matches!(expression, Expression::Math { fun: Sin | Cos | Tan | Asin | Acos | Atan2, .. })
    };
    function.expressions.iter().any(|(_, expression)| is_vague(expression))
}

#[test]
fn every_shader_is_valid_and_portable_and_becomes_spirv_hlsl_and_msl() {
    let programs = programs();
    for (text, name) in &programs {
        let module =
            naga::front::wgsl::parse_str(text).unwrap_or_else(|error| panic!("{}", error.emit_to_string(text)));
        let info = Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module);
        let info = info.unwrap_or_else(|error| panic!("{name}: {}", error.emit_to_string(text)));
        translate(&module, &info).unwrap_or_else(|error| panic!("{name}: {error}"));
        for (handle, function) in module.functions.iter() {
            assert!(!stores_into_a_register_by_index(&module, function, &info[handle]), "{name}: {:?}", function.name);
            assert!(!calls_a_vague_function(function), "{name}: {:?}", function.name);
        }
    }

    println!("{} shaders", programs.len());
    let translated: BTreeSet<&str> = programs.values().flat_map(|name| name.split('+')).collect();
    let is_stage = |source: &str| source.contains("fn pixel(") || source.contains("fn workgroup(");
    for shader in entoptic_shaders::ALL.iter().filter(|shader| is_stage(shader.source)) {
        assert!(translated.contains(shader.name), "{}", shader.name);
    }
}
