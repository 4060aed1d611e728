//! Writes the shader of a pass around its stages' WGSL files.
//!
//! Each stage's names get a prefix, so that stages can share a shader, and each gets the accessors
//! that `entoptic-shaders` lists. Sizes and numbers are uniforms, and values are numbered within
//! the pass, so the text, and with it the pipeline, outlives most edits. No user's text enters it.

mod access;
mod layout;
mod rename;

pub use access::{BRIGHTEST, OVERFLOWED};
use entoptic_nodes::plan::{Form, Input, Origin, Stage, Value};
use entoptic_shaders::Shader;
use layout::Field;
pub use layout::{FIRST_GROUP_OFFSET_BYTES, Layout, StateFlag, Use, shape};

use crate::frame::FEED_ROWS;
use crate::schedule::{Pass, Schedule};

/// The threads of a per-pixel workgroup, across and down.
pub const PIXEL_GROUP: [u32; 2] = [32, 8];

/// The uniforms and the feeds come before it.
const FIRST_STORE_BINDING: u32 = 2;

/// A pass's shader.
pub struct Program {
    /// Its stages' shaders, joined by `+`.
    pub name: String,
    pub wgsl: String,
}

/// How a shader meets the host's pictures.
#[derive(Clone, Copy)]
enum Interface<'a> {
    /// They are in group 1, and the result is drawn.
    Wgpu { eyes_share_texture: bool },
    /// They follow the pass's own bindings, each with a layer for each eye, and the result is stored.
    Plain { target_format: Option<&'a str> },
}

struct Writer<'a> {
    schedule: &'a Schedule,
    pass: &'a Pass,
    interface: Interface<'a>,
    text: String,
    /// What every thread does first.
    prologue: String,
}

/// `eyes_share_texture` says that both eyes' pictures are layers of one texture. Whatever this reads of a pass must
/// enter its [`shape`].
pub fn program(schedule: &Schedule, pass: &Pass, eyes_share_texture: bool) -> Program {
    write(schedule, pass, Interface::Wgpu { eyes_share_texture })
}

/// A compute shader with one group of bindings: the pass's own, each [`Input`], and the target. The pass that presents
/// needs the target's format.
pub fn plain_program(schedule: &Schedule, pass: &Pass, target_format: Option<&str>) -> Program {
    write(schedule, pass, Interface::Plain { target_format })
}

fn write(schedule: &Schedule, pass: &Pass, interface: Interface<'_>) -> Program {
    let mut writer = Writer { schedule, pass, interface, text: String::new(), prologue: String::new() };
    let as_source = |&value: &Value| {
        if let Origin::Source(input) = schedule.entry(value).origin { Some((value, input)) } else { None }
    };
    let sources: Vec<_> = pass.inputs.iter().filter_map(as_source).collect();

    writer
        .line(format!("const EYES = {}u;\nconst ONLY = vec2u(0u);\nvar<private> eye: u32;", schedule.plan.scene.eyes));
    writer.uniforms();
    pass.inputs.iter().for_each(|&input| writer.host_value(input));
    for (binding, (value, usage)) in (FIRST_STORE_BINDING..).zip(layout::stores(schedule, pass)) {
        match usage {
            Use::ReadTexture | Use::WriteTexture => writer.texture(value, usage, binding),
            _ => writer.buffer(value, usage, binding),
        }
    }
    writer.sources(&sources);
    let mut included = Vec::new();
    for (value, stage) in schedule.stages(pass) {
        stage.shader.uses.iter().for_each(|helper| writer.helper(helper, &mut included));
        writer.stage(value, stage);
    }
    writer.entry_points();
    let shaders: Vec<&str> = schedule.stages(pass).map(|(_, stage)| stage.shader.name).collect();
    Program { name: shaders.join("+"), wgsl: writer.text }
}

impl Writer<'_> {
    fn line(&mut self, text: impl AsRef<str>) {
        self.text.extend([text.as_ref(), "\n"]);
    }

    /// The prefix of everything that belongs to a value.
    fn name(&self, value: Value) -> String {
        format!("n{}", layout::number(self.pass, value))
    }

    /// In a plain interface: the binding in that place after the pass's own.
    fn host_binding(&self, place: usize) -> usize {
        FIRST_STORE_BINDING as usize + layout::stores(self.schedule, self.pass).count() + place
    }

    fn uniforms(&mut self) {
        let member = |name: &str, wgsl_type: &str| format!("    @align(16) {name}: {wgsl_type},\n");
        let mut members = String::new();
        for field in layout::fields(self.schedule, self.pass) {
            members += &match field {
                Field::FirstGroup => member("first_group", "vec2u"),
                Field::Size(value) => member(&format!("{}_size", self.name(value)), "vec2u"),
                Field::Table(value, _) => member(&format!("{}_value", self.name(value)), "array<vec4f, 2>"),
                Field::IsNew(state) => member(&format!("{}_is_new", self.name(state)), "u32"),
                Field::Params(value, uniforms) => {
                    let name = self.name(value);
                    let own: String = uniforms.iter().map(|uniform| member(uniform.name, uniform.wgsl_type)).collect();
                    self.line(format!("struct Params_{name} {{\n{own}}}"));
                    member(&name, &format!("Params_{name}"))
                }
            };
        }
        self.line(format!("struct Uniforms {{\n{members}}}\n@group(0) @binding(0) var<uniform> uniforms: Uniforms;"));
        self.line(format!("@group(0) @binding(1) var<uniform> feeds: array<array<vec4f, 2>, {FEED_ROWS}>;"));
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
        let own = rename::with_params_replaced(&own, &self.wired_params(stage));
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
                body += &format!("    if is_own {{ store_{name}(p, {name}); }}\n");
            }
        }
        self.line(format!("fn evaluate(p: vec2u, is_own: bool) {{\n{body}}}"));
        self.line(format!("fn begin(own_eye: u32) {{\n    eye = own_eye;\n{}}}", self.prologue));
        let [across, down] = if self.pass.root().is_single() { [1, 1] } else { PIXEL_GROUP };
        self.line(match (form, self.interface) {
            (Form::Present, Interface::Plain { target_format: Some(format) }) => format!(
                "@group(0) @binding({}) var seen: texture_storage_2d_array<{format}, write>;
@compute @workgroup_size({}, {})
fn main(@builtin(global_invocation_id) id: vec3u) {{
    begin(id.z);
    evaluate(min(id.xy, uniforms.{root}_size - 1u), true);
    if all(id.xy < uniforms.{root}_size) {{ textureStore(seen, id.xy, id.z, {root}); }}
}}",
                self.host_binding(Input::ALL.len()),
                PIXEL_GROUP[0],
                PIXEL_GROUP[1],
            ),
            (Form::PerPixel, _) => format!(
                "@compute @workgroup_size({across}, {down})
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) group: vec3u) {{
    begin(group.z);
    let p = id.xy + uniforms.first_group * vec2u({across}, {down});
    // A thread beyond the edge repeats its neighbour, so that no branch hides what all threads have in common.
    evaluate(min(p, uniforms.{root}_size - 1u), all(p < uniforms.{root}_size));
}}"
            ),
            (Form::Workgroups { threads, .. }, _) => format!(
                "@compute @workgroup_size({threads})
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {{
    begin(group.z);
    {root}_workgroup(group.xy + uniforms.first_group, lane);
}}"
            ),
            (Form::Present, _) => format!(
                "struct Corner {{ @builtin(position) position: vec4f, @location(0) @interpolate(flat, either) eye: u32 }}
@vertex fn cover(@builtin(vertex_index) index: u32) -> Corner {{
    return Corner(vec4f(select(vec2f(-1.0), vec2f(3.0), vec2(index % 3u == 1u, index % 3u == 2u)), 0.0, 1.0), index / 3u);
}}
@fragment fn main(corner: Corner) -> @location(0) vec4f {{
    begin(corner.eye);
    evaluate(vec2u(corner.position.xy), true);
    return {root};
}}"
            ),
        });
    }
}
