//! Declares a pass's buffers and textures, and the functions through which stages reach them.

use std::collections::HashSet;

use entoptic_nodes::plan::{Access, Feed, Form, Input, Origin, Stage, Value};

use super::{Interface, Use, Writer};
use crate::frame::NEW_STATE_CLOCK_ROW;

/// The source is kept below this many cd/m², far above the sun, so that no sum of it overflows.
pub const BRIGHTEST: f32 = 1e12;
/// What an infinite pixel counts as: the largest half float, which is what has overflowed.
pub const OVERFLOWED: f32 = 65504.0;

/// Every thread of a workgroup calls it once, and the first gets the sum. `THREADS` is a power of two.
const SUM_OVER_THREADS: &str = "var<workgroup> partial_sums: array<Element, THREADS>;
fn sum_over_threads(lane: u32, value: Element) -> Element {
    partial_sums[lane] = value;
    for (var half = THREADS / 2u; half > 0u; half /= 2u) {
        workgroupBarrier();
        if lane < half {
            partial_sums[lane] += partial_sums[lane + half];
        }
    }
    return partial_sums[lane];
}";

pub(super) fn element_type(value: Value) -> &'static str {
    ["f32", "vec2f", "vec3f", "vec4f"][value.channels as usize - 1]
}

/// The swizzle that takes a value's channels from a `vec4f`.
fn channels_of(value: Value) -> &'static str {
    &"xyzw"[..value.channels as usize]
}

impl Writer<'_> {
    fn reads_other_eye(&self, value: Value) -> bool {
        let mut reads = self.schedule.stages(self.pass).flat_map(|(_, stage)| &stage.reads);
        self.schedule.plan.layers(value) > 1 && reads.any(|read| read.value == value && read.access == Access::AllEyes)
    }

    /// The expression for eye `e`'s copy of a single value, from an array of both.
    fn either(&self, value: Value, pair: &str) -> String {
        let channels = channels_of(value);
        match self.schedule.plan.layers(value) {
            1 => format!("{pair}[0].{channels}"),
            _ => format!("select({pair}[0], {pair}[1], e == 1u).{channels}"),
        }
    }

    /// Declares `load_N` for a single value that the host knows.
    pub(super) fn host_value(&mut self, value: Value) {
        let name = self.name(value);
        let pair = match self.schedule.entry(value).origin {
            Origin::Feed(feed) => format!("feeds[{}]", feed as usize),
            Origin::Table(_) if value.is_single() => format!("uniforms.{name}_value"),
            _ => return,
        };
        let element = element_type(value);
        let own = self.either(value, &pair);
        self.line(format!("fn load_{name}(e: u32, p: vec2u) -> {element} {{ return {own}; }}"));
    }

    /// Declares a buffer with `load_N(eye, p)`, and `store_N(p, value)` if it is written.
    pub(super) fn buffer(&mut self, value: Value, usage: Use, binding: u32) {
        let name = self.name(value);
        let element = element_type(value);
        let has_layers = self.schedule.plan.layers(value) > 1;
        let buffer = format!("buffer_{name}");
        // An array of `vec3f` would be padded to sixteen bytes. And a write to one part of a vector may rewrite the
        // others, which other workgroups write. Either way the channels are floats of their own.
        let goes_by_channel =
            self.schedule.stages(self.pass).any(|(_, stage)| stage.shader.source.contains("_channel("));
        let is_flat = value.channels == 3 || value.channels == 4 && goes_by_channel;
        let (stored, stride) = if is_flat { ("f32", value.channels) } else { (element, 1) };
        // A single element is a whole vector for each eye, even where it is a picture of one pixel and written by channel.
        let stride = if value.is_single() { 4 } else { stride };
        let is_vector = value.is_single() && !(goes_by_channel && usage == Use::Write);
        let access = if usage == Use::Write { "read_write" } else { "read" };
        let contents = if is_vector { "vec4f, 2" } else { stored };
        self.line(format!("@group(0) @binding({binding}) var<storage, {access}> {buffer}: array<{contents}>;"));

        let (load, store) = if is_vector {
            let mut own = self.either(value, &buffer);
            if usage == Use::Read && !self.reads_other_eye(value) {
                // Fetched once, where a stage may ask for it inside a loop.
                let layer = if has_layers { "eye" } else { "0" };
                self.line(format!("var<private> held_{name}: {element};"));
                self.prologue += &format!("    held_{name} = {buffer}[{layer}].{};\n", channels_of(value));
                own = format!("held_{name}");
            }
            let padding = ", 0.0".repeat(4 - value.channels as usize);
            let layer = if has_layers { "eye" } else { "0" };
            (format!("return {own};"), format!("{buffer}[{layer}] = vec4f(value{padding});"))
        } else {
            let row = if has_layers { format!("(e * uniforms.{name}_size.y + p.y)") } else { "p.y".to_owned() };
            self.line(format!("fn index_{name}(e: u32, p: vec2u) -> u32 {{ return ({row} * uniforms.{name}_size.x + p.x) * {stride}u; }}"));
            if is_flat {
                let floats: Vec<String> =
                    (0..value.channels).map(|channel| format!("{buffer}[i + {channel}u]")).collect();
                let stores: String = floats
                    .iter()
                    .zip("xyzw".chars())
                    .map(|(float, part)| format!(" {float} = value.{part};"))
                    .collect();
                (
                    format!("let i = index_{name}(e, p); return {element}({});", floats.join(", ")),
                    format!("let i = index_{name}(eye, p);{stores}"),
                )
            } else {
                (format!("return {buffer}[index_{name}(e, p)];"), format!("{buffer}[index_{name}(eye, p)] = value;"))
            }
        };
        self.line(format!("fn load_{name}(e: u32, p: vec2u) -> {element} {{ {load} }}"));
        if usage == Use::Write {
            self.line(format!("fn store_{name}(p: vec2u, value: {element}) {{ {store} }}"));
        }
    }

    /// Declares a texture with `load_N(eye, p)` if it is read, or `store_N(p, value)` if it is written.
    pub(super) fn texture(&mut self, value: Value, usage: Use, binding: u32) {
        let name = self.name(value);
        let last_layer = self.schedule.plan.layers(value) - 1;
        let declaration = format!("@group(0) @binding({binding}) var texture_{name}");
        self.line(match usage {
            Use::WriteTexture => format!(
                "{declaration}: texture_storage_2d_array<rgba32float, write>;
fn store_{name}(p: vec2u, value: vec4f) {{ textureStore(texture_{name}, p, eye, value); }}"
            ),
            _ => format!(
                "{declaration}: texture_2d_array<f32>;
fn load_{name}(e: u32, p: vec2u) -> vec4f {{ return textureLoad(texture_{name}, p, min(e, {last_layer}u), 0); }}"
            ),
        });
    }

    /// Declares one of the host's pictures, and gives the statements that put eye `e`'s pixel `p` into `texel`.
    fn source_texel(&mut self, name: &str, input: Input) -> String {
        let Interface::Wgpu { eyes_share_texture } = self.interface else {
            let binding = self.host_binding(input as usize);
            self.line(format!("@group(0) @binding({binding}) var source_{name}: texture_2d_array<f32>;"));
            return format!("let texel = textureLoad(source_{name}, p, min(e, EYES - 1u), 0);");
        };
        // Either eye has a texture and a layer.
        let layers = format!("source_layers[{}]", input as usize);
        for (binding, side) in (1 + 2 * input as usize..).zip(["left", "right"]) {
            self.line(format!("@group(1) @binding({binding}) var {side}_{name}: texture_2d_array<f32>;"));
        }
        match eyes_share_texture {
            true => format!("let texel = textureLoad(left_{name}, p, select({layers}.x, {layers}.y, e == 1u), 0);"),
            false => format!(
                "var texel: vec4f;
    if e == 0u {{ texel = textureLoad(left_{name}, p, {layers}.x, 0); }}
    else {{ texel = textureLoad(right_{name}, p, {layers}.y, 0); }}"
            ),
        }
    }

    /// Declares the host's pictures, each with a `load_N` that gives clean values.
    pub(super) fn sources(&mut self, sources: &[(Value, Input)]) {
        if !sources.is_empty() && matches!(self.interface, Interface::Wgpu { .. }) {
            self.line(format!("@group(1) @binding(0) var<uniform> source_layers: array<vec4u, {}>;", Input::ALL.len()));
        }
        for &(value, input) in sources {
            let name = self.name(value);
            let texel = self.source_texel(&name, input);
            let scale = self.schedule.plan.existing_feed(Feed::Scale).map(|scale| self.name(scale)).unwrap_or_default();
            let result = match input {
                Input::Light => format!("min(clean * load_{scale}(0u, ONLY).rgb, vec3f({BRIGHTEST:?}))"),
                Input::Depth => "clean.r".to_owned(),
            };
            self.line(format!(
                "fn load_{name}(e: u32, p: vec2u) -> {} {{
    {texel}
    // As integers, NaNs and negative numbers all lie above infinity.
    let bits = bitcast<vec3u>(texel.rgb);
    let finite = select(texel.rgb, vec3f({OVERFLOWED:?}), bits == vec3u(0x7f800000u));
    let clean = select(finite, vec3f(0.0), bits > vec3u(0x7f800000u));
    return {result};
}}",
                element_type(value)
            ));
        }
    }

    /// The expression that takes the place of each field of `params` that has a wire.
    pub(super) fn wired_params(&self, stage: &Stage) -> Vec<(&'static str, String)> {
        let wired = stage.own_reads_and_wired_params().1.iter().map(|read| {
            let name = self.name(read.value);
            (read.name, if self.pass.members.contains(&read.value) { name } else { format!("load_{name}(eye, ONLY)") })
        });
        wired.collect()
    }

    /// The provided names that a stage mentions, in the stage's own namespace.
    pub(super) fn accessors(&mut self, output: Value, stage: &Stage, mentioned: &HashSet<&str>) -> String {
        let own = self.name(output);
        let element = element_type(output);
        let mut provided = vec![
            ("Element".to_owned(), format!("alias Element = {element};")),
            function("output_size", "() -> vec2u", format!("return uniforms.{own}_size;")),
            function("previous", &format!("(p: vec2u) -> {element}"), format!("return load_{own}(eye, p);")),
            function(
                "previous_channel",
                "(p: vec2u, c: u32) -> f32",
                format!("return buffer_{own}[index_{own}(eye, p) + c];"),
            ),
            ("sum_over_threads".to_owned(), SUM_OVER_THREADS.to_owned()),
            function("store", &format!("(p: vec2u, value: {element})"), format!("store_{own}(p, value);")),
            function(
                "store_channel",
                "(p: vec2u, c: u32, value: f32)",
                format!("buffer_{own}[index_{own}(eye, p) + c] = value;"),
            ),
        ];
        for read in stage.own_reads_and_wired_params().0 {
            let name = self.name(read.value);
            let value = read.value;
            let element = element_type(read.value);
            let load = match (self.pass.members.contains(&value), stage.form) {
                _ if stage.has_state && self.schedule.is_clock(value) => format!(
                    "return select(load_{name}(eye, p), feeds[{NEW_STATE_CLOCK_ROW}][0], uniforms.{own}_is_new != 0u);"
                ),
                (true, Form::Workgroups { .. }) => format!("evaluate(p, true); return {name};"),
                (true, _) => format!("return {name};"),
                (false, _) => format!("return load_{name}(eye, p);"),
            };
            let is_buffer = !value.is_single() && !matches!(self.schedule.entry(value).origin, Origin::Source(_));
            let channel = match is_buffer {
                true => format!("return buffer_{name}[index_{name}(eye, p) + c];"),
                false => format!(
                    "let rgb = load_{name}(eye, p); return select(select(rgb.r, rgb.g, c == 1u), rgb.b, c == 2u);"
                ),
            };
            let smooth = format!(
                "let last = uniforms.{name}_size - 1u;
    let at = clamp(position - 0.5, vec2f(0.0), vec2f(last));
    let a = vec2u(at);
    let b = min(a + 1u, last);
    let t = fract(at);
    let top = load_{name}(eye, a) * (1.0 - t.x) + load_{name}(eye, vec2u(b.x, a.y)) * t.x;
    let bottom = load_{name}(eye, vec2u(a.x, b.y)) * (1.0 - t.x) + load_{name}(eye, b) * t.x;
    return top * (1.0 - t.y) + bottom * t.y;"
            );
            if mentioned.contains(format!("{}_last", read.name).as_str()) {
                self.prologue +=
                    &format!("    {own}_{}_last = load_{name}(eye, uniforms.{name}_size - 1u);\n", read.name);
                provided.push((format!("{}_last", read.name), format!("var<private> {}_last: {element};", read.name)));
            }
            let named = |ending: &str| format!("{}{ending}", read.name);
            provided.extend([
                function(read.name, &format!("(p: vec2u) -> {element}"), load),
                function(&named("_size"), "() -> vec2u", format!("return uniforms.{name}_size;")),
                function(&named("_channel"), "(p: vec2u, c: u32) -> f32", channel),
                function(&named("_smooth"), &format!("(position: vec2f) -> {element}"), smooth),
                function(
                    &named("_weighted"),
                    &format!("(first: vec2u, across: vec4f, down: vec4f) -> {element}"),
                    weighted_sum(&name),
                ),
                function(
                    &named("_of_eye"),
                    &format!("(e: u32, p: vec2u) -> {element}"),
                    format!("return load_{name}(e, p);"),
                ),
            ]);
        }
        provided
            .into_iter()
            .filter(|(name, _)| name == "Element" || mentioned.contains(name.as_str()))
            .map(|(_, text)| text + "\n")
            .collect()
    }
}

fn function(name: &str, signature: &str, body: String) -> (String, String) {
    (name.to_owned(), format!("fn {name}{signature} {{\n    {body}\n}}"))
}

/// Written out, since a loop would index the weights.
fn weighted_sum(name: &str) -> String {
    let parts = || (0..).zip("xyzw".chars());
    let row = |(y, down): (u32, char)| {
        let term = |(x, across): (u32, char)| format!("load_{name}(eye, first + vec2u({x}u, {y}u)) * across.{across}");
        format!("({}) * down.{down}", parts().map(term).collect::<Vec<_>>().join(" + "))
    };
    format!("return {};", parts().map(row).collect::<Vec<_>>().join("\n        + "))
}
