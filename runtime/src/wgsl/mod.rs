//! Writes the shader of a pass around its stages' WGSL files.
//!
//! Each stage's names get a prefix, so that stages can share a shader, and each gets the accessors
//! that `entoptic-shaders` lists. Sizes and numbers are uniforms, and values are numbered within
//! the pass, so the text, and with it the pipeline, outlives most edits. No user's text enters it.

mod access;
mod rename;

pub use access::{BRIGHTEST, OVERFLOWED};
use entoptic_nodes::plan::{Form, Origin, Stage, Uniform, Value};
use entoptic_shaders::Shader;

use crate::frame::FEED_ROWS;
use crate::schedule::{Pass, Schedule};

/// The threads of a per-pixel workgroup, across and down.
pub const PIXEL_GROUP: [u32; 2] = [32, 8];

/// Where the uniforms say at which workgroup a dispatch starts, for a pass that runs in bands.
pub const FIRST_GROUP_OFFSET_BYTES: u64 = 0;

/// How a pass uses a binding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    Uniform,
    Read,
    Write,
    ReadTexture,
    WriteTexture,
}

/// The uniform that tells a stage that its state has yet to be written.
#[derive(Clone, Copy)]
pub struct StateFlag {
    pub state: Value,
    pub offset_bytes: u64,
}

/// A pass as a device takes it.
pub struct Program {
    /// Its stages' shaders, joined by `+`.
    pub name: String,
    pub wgsl: String,
    /// Binding 0 of group 0. Binding 1 is the feeds. There are no more uniform buffers than these, because
    /// Mesa 22's software driver crashes on a fourth.
    pub uniforms: Vec<[u32; 4]>,
    pub state_flags: Vec<StateFlag>,
    /// The bindings from 2 on.
    pub stores: Vec<(Value, Use)>,
    /// Whether group 1 is the host's picture.
    pub reads_source: bool,
}

struct Writer<'a> {
    schedule: &'a Schedule,
    pass: &'a Pass,
    /// The inputs and then the members. A value's place here is its number in the shader.
    values: Vec<Value>,
    text: String,
    /// What every thread does first.
    prologue: String,
    state_flags: Vec<StateFlag>,
}

/// `eyes_share_texture` says that both eyes' pictures are layers of one texture.
pub fn program(schedule: &Schedule, pass: &Pass, eyes_share_texture: bool) -> Program {
    let values = [&pass.inputs[..], &pass.members[..]].concat();
    let mut writer =
        Writer { schedule, pass, values, text: String::new(), prologue: String::new(), state_flags: Vec::new() };
    let is_texture = |value: Value| schedule.entry(value).is_texture();
    let inputs = pass.inputs.iter().filter(|&&input| schedule.entry(input).is_in_slot());
    let stores: Vec<_> = (inputs.map(|&input| (input, if is_texture(input) { Use::ReadTexture } else { Use::Read })))
        .chain(
            pass.outputs
                .iter()
                .map(|&output| (output, if is_texture(output) { Use::WriteTexture } else { Use::Write })),
        )
        .collect();
    let as_source = |&value: &Value| {
        if let Origin::Source(input) = schedule.entry(value).origin { Some((value, input)) } else { None }
    };
    let sources: Vec<_> = pass.inputs.iter().filter_map(as_source).collect();

    writer
        .line(format!("const EYES = {}u;\nconst ONLY = vec2u(0u);\nvar<private> eye: u32;", schedule.plan.scene.eyes));
    let uniforms = writer.uniforms();
    pass.inputs.iter().for_each(|&input| writer.host_value(input));
    for (binding, &(value, usage)) in (2..).zip(&stores) {
        match usage {
            Use::ReadTexture | Use::WriteTexture => writer.texture(value, usage, binding),
            _ => writer.buffer(value, usage, binding),
        }
    }
    writer.sources(&sources, eyes_share_texture);
    let mut included = Vec::new();
    for (value, stage) in schedule.stages(pass) {
        stage.shader.uses.iter().for_each(|helper| writer.helper(helper, &mut included));
        writer.stage(value, stage);
    }
    writer.entry_points();
    let shaders: Vec<&str> = schedule.stages(pass).map(|(_, stage)| stage.shader.name).collect();
    Program {
        name: shaders.join("+"),
        state_flags: writer.state_flags,
        wgsl: writer.text,
        uniforms,
        stores,
        reads_source: !sources.is_empty(),
    }
}

impl Writer<'_> {
    fn line(&mut self, text: impl AsRef<str>) {
        self.text.extend([text.as_ref(), "\n"]);
    }

    /// The prefix of everything that belongs to a value.
    fn name(&self, value: Value) -> String {
        format!("n{}", self.values.iter().position(|&known| known == value).unwrap_or_default())
    }

    /// Declares the uniforms, sixteen bytes each, and returns their contents.
    fn uniforms(&mut self) -> Vec<[u32; 4]> {
        let field = |name: &str, wgsl_type: &str| format!("    @align(16) {name}: {wgsl_type},\n");
        let mut fields = field("first_group", "vec2u");
        let mut contents = vec![[0; 4]];
        for &value in &self.values {
            fields += &field(&format!("{}_size", self.name(value)), "vec2u");
            contents.push([value.size.x, value.size.y, 0, 0]);
            if let (Origin::Table(floats), true) = (&self.schedule.entry(value).origin, value.is_single()) {
                fields += &field(&format!("{}_value", self.name(value)), "array<vec4f, 2>");
                let bits =
                    |eye: usize| std::array::from_fn(|c| floats.get(4 * eye + c).map_or(0, |float| float.to_bits()));
                contents.extend([bits(0), bits(1)]);
            }
        }
        for (state, _) in self.schedule.stages(self.pass).filter(|(_, stage)| stage.has_state) {
            fields += &field(&format!("{}_is_new", self.name(state)), "u32");
            self.state_flags.push(StateFlag { state, offset_bytes: size_of_val(&contents[..]) as u64 });
            contents.push([0; 4]);
        }
        for (value, stage) in self.schedule.stages(self.pass).filter(|(_, stage)| !stage.uniforms.is_empty()) {
            let name = self.name(value);
            let own: String =
                stage.uniforms.iter().map(|Uniform { name, wgsl_type, .. }| field(name, wgsl_type)).collect();
            self.line(format!("struct Params_{name} {{\n{own}}}"));
            fields += &field(&name, &format!("Params_{name}"));
            contents.extend(stage.uniforms.iter().map(|uniform| uniform.bits));
        }
        self.line(format!("struct Uniforms {{\n{fields}}}\n@group(0) @binding(0) var<uniform> uniforms: Uniforms;"));
        self.line(format!("@group(0) @binding(1) var<uniform> feeds: array<array<vec4f, 2>, {}>;", FEED_ROWS));
        contents
    }

    fn helper(&mut self, helper: &Shader, included: &mut Vec<&'static str>) {
        if !included.contains(&helper.name) {
            included.push(helper.name);
            helper.uses.iter().for_each(|inner| self.helper(inner, included));
            self.line(entoptic_nodes::helpers::preamble(helper) + helper.source);
        }
    }

    fn stage(&mut self, value: Value, stage: &Stage) {
        let own = format!("{}{}", stage.preamble, stage.shader.source);
        let provided = self.accessors(value, stage, &rename::identifiers(&own));
        self.line(rename::prefixed(&format!("{provided}{own}"), &self.name(value)));
    }

    fn entry_points(&mut self) {
        let root = self.name(self.pass.root());
        let form = self.schedule.form(self.pass);
        let per_pixel =
            &self.pass.members[..self.pass.members.len() - usize::from(matches!(form, Form::Workgroups { .. }))];
        let mut body = String::new();
        for &member in per_pixel {
            let name = self.name(member);
            self.line(format!("var<private> {name}: {};", access::element_type(member)));
            body += &format!("    {name} = {name}_pixel(p);\n");
            if self.pass.outputs.contains(&member) {
                body += &format!("    store_{name}(p, {name});\n");
            }
        }
        self.line(format!("fn evaluate(p: vec2u) {{\n{body}}}"));
        self.line(format!("fn begin(own_eye: u32) {{\n    eye = own_eye;\n{}}}", self.prologue));
        let [across, down] = if self.pass.root().is_single() { [1, 1] } else { PIXEL_GROUP };
        self.line(match form {
            Form::PerPixel => format!(
                "@compute @workgroup_size({across}, {down})
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) group: vec3u) {{
    begin(group.z);
    let p = id.xy + uniforms.first_group * vec2u({across}, {down});
    if all(p < uniforms.{root}_size) {{ evaluate(p); }}
}}"
            ),
            Form::Workgroups { threads, .. } => format!(
                "@compute @workgroup_size({threads})
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {{
    begin(group.z);
    {root}_workgroup(group.xy + uniforms.first_group, lane);
}}"
            ),
            Form::Present => format!(
                "struct Corner {{ @builtin(position) position: vec4f, @location(0) @interpolate(flat, either) eye: u32 }}
@vertex fn cover(@builtin(vertex_index) index: u32) -> Corner {{
    return Corner(vec4f(select(vec2f(-1.0), vec2f(3.0), vec2(index % 3u == 1u, index % 3u == 2u)), 0.0, 1.0), index / 3u);
}}
@fragment fn main(corner: Corner) -> @location(0) vec4f {{
    begin(corner.eye);
    evaluate(vec2u(corner.position.xy));
    return {root};
}}"
            ),
        });
    }
}
