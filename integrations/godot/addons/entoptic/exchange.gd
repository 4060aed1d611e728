@tool
extends RefCounted
## Carries a frame between Godot's buffers and the three images that Entoptic binds, and looks on the way for light that half
## floats do not hold.
##
## Entoptic cannot write where it reads, and takes arrays, which Godot has only in stereo.

const Objects := preload("objects.gd")

const GROUP := 8
const RANGE_BYTES := 8
const GATHER := """#version 450
layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0, rgba16f) readonly uniform image2D colour;
layout(binding = 1) uniform sampler2D depth_buffer;
layout(binding = 2, rgba16f) writeonly uniform image2DArray source;
layout(binding = 3, r32f) writeonly uniform image2DArray depth;
layout(binding = 4) buffer Range { uint is_clipped; uint coarse_groups; };
layout(push_constant) uniform Eye { ivec4 eye; };
void main() {
	ivec2 p = ivec2(gl_GlobalInvocationID.xy);
	if (any(greaterThanEqual(p, imageSize(colour)))) return;
	vec4 light = imageLoad(colour, p);
	// Half floats end at 65504, and drivers store more as that or as infinity.
	if (any(greaterThanEqual(light.rgb, vec3(65000.0)))) is_clipped = 1u;
	// Down here a step of a half float is more than 3%. One pixel speaks for its group.
	if (gl_LocalInvocationIndex == 0u && light.g > 0.0 && light.g < 2e-6) atomicAdd(coarse_groups, 1u);
	imageStore(source, ivec3(p, eye.x), light);
	imageStore(depth, ivec3(p, eye.x), texelFetch(depth_buffer, p, 0));
}"""
const SCATTER := """#version 450
layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0, rgba16f) writeonly uniform image2D colour;
layout(binding = 1, rgba16f) readonly uniform image2DArray target;
layout(push_constant) uniform Eye { ivec4 eye; };
void main() {
	ivec2 p = ivec2(gl_GlobalInvocationID.xy);
	if (all(lessThan(p, imageSize(colour)))) imageStore(colour, p, imageLoad(target, ivec3(p, eye.x)));
}"""

var source: RID
var depth: RID
var target: RID
## Whether a recent frame had light at the end of what half floats hold.
var is_clipped := false
## The share of that frame that was too dark for them.
var coarse_share := 0.0

var _objects := Objects.new()
var _size := Vector3i.ZERO
var _gather := _compiled(GATHER)
var _scatter := _compiled(SCATTER)
var _sampler := _objects.kept(_objects.device.sampler_create(RDSamplerState.new()))
var _range := _objects.kept(_objects.device.storage_buffer_create(RANGE_BYTES))


func _compiled(glsl: String) -> Objects.Pipeline:
	var text := RDShaderSource.new()
	text.source_compute = glsl
	return _objects.pipeline(_objects.device.shader_compile_spirv_from_source(text), "Entoptic's exchange")


## `size` is the width, the height and the number of eyes. It says whether the images are new.
func fit(size: Vector3i) -> bool:
	if size == _size:
		return false
	_size = size
	for old: RID in [source, depth, target]:
		_objects.release(old)
	source = _objects.image(RenderingDevice.DATA_FORMAT_R16G16B16A16_SFLOAT, size)
	depth = _objects.image(RenderingDevice.DATA_FORMAT_R32_SFLOAT, size)
	target = _objects.image(RenderingDevice.DATA_FORMAT_R16G16B16A16_SFLOAT, size)
	return true


func gather(buffers: RenderSceneBuffersRD) -> void:
	_objects.device.buffer_clear(_range, 0, RANGE_BYTES)
	for eye in _size.z:
		_run(_gather, eye, [
			Objects.uniform(0, RenderingDevice.UNIFORM_TYPE_IMAGE, [buffers.get_color_layer(eye)]),
			Objects.uniform(1, RenderingDevice.UNIFORM_TYPE_SAMPLER_WITH_TEXTURE, [_sampler, buffers.get_depth_layer(eye)]),
			Objects.uniform(2, RenderingDevice.UNIFORM_TYPE_IMAGE, [source]),
			Objects.uniform(3, RenderingDevice.UNIFORM_TYPE_IMAGE, [depth]),
			Objects.uniform(4, RenderingDevice.UNIFORM_TYPE_STORAGE_BUFFER, [_range]),
		])
	# The answer comes some frames later, when this may be gone.
	var own: WeakRef = weakref(self)
	_objects.device.buffer_get_data_async(_range, _note_range.bind(own))


static func _note_range(counts: PackedByteArray, exchange: WeakRef) -> void:
	var own: Variant = exchange.get_ref()
	if own:
		own.is_clipped = counts.decode_u32(0) != 0
		own.coarse_share = counts.decode_u32(4) * GROUP * GROUP / float(own._size.x * own._size.y * own._size.z)


func scatter(buffers: RenderSceneBuffersRD) -> void:
	for eye in _size.z:
		_run(_scatter, eye, [
			Objects.uniform(0, RenderingDevice.UNIFORM_TYPE_IMAGE, [buffers.get_color_layer(eye)]),
			Objects.uniform(1, RenderingDevice.UNIFORM_TYPE_IMAGE, [target]),
		])


func _run(pipeline: Objects.Pipeline, eye: int, uniforms: Array[RDUniform]) -> void:
	var groups := Vector3i(ceili(_size.x / float(GROUP)), ceili(_size.y / float(GROUP)), 1)
	var bindings := UniformSetCacheRD.get_cache(pipeline.shader, 0, uniforms)
	_objects.dispatch(pipeline, bindings, groups, PackedInt32Array([eye, 0, 0, 0]).to_byte_array())
