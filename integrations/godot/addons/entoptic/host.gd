@tool
extends RefCounted
## Runs Entoptic's plans for one viewport, on the rendering thread. entoptic.h explains what it is handed.

const Exchange := preload("exchange.gd")
const Objects := preload("objects.gd")
const View := preload("view.gd")

enum { SOURCE = 1, DEPTH, TARGET }
enum { UNIFORM_BUFFER, STORAGE_BUFFER, IMAGE }

## For each use of a binding.
const UNIFORM_TYPES: Array[RenderingDevice.UniformType] = [
	RenderingDevice.UNIFORM_TYPE_UNIFORM_BUFFER,
	RenderingDevice.UNIFORM_TYPE_STORAGE_BUFFER,
	RenderingDevice.UNIFORM_TYPE_STORAGE_BUFFER,
	RenderingDevice.UNIFORM_TYPE_TEXTURE,
	RenderingDevice.UNIFORM_TYPE_IMAGE,
]
## A headset's projection is rounded anew in each frame, and distances that tremble would have each frame planned anew.
const KEPT_DEPTH_SHARE := 0.01


class Pass:
	var pipeline: Objects.Pipeline
	var bindings: RID
	var groups: Vector3i


var runtime := EntopticRuntime.new()
var exchange := Exchange.new()
## How many of the effect's edits and restarts it has followed.
var edits := 0
var restarts := 0

var _objects := Objects.new()
var _resources: Dictionary[int, RID] = {}
var _pipelines: Dictionary[int, Objects.Pipeline] = {}
var _plan: Dictionary
var _passes: Array[Pass] = []
var _depth_m: PackedFloat32Array = [0.0, 0.0]


## Replaces the frame with what is seen of it. It returns why it could not, or nothing.
func draw(buffers: RenderSceneBuffersRD, views: Array[View], step_s: float, scale_cd_m2: float, gaze: PackedFloat32Array) -> String:
	var size := buffers.get_internal_size()
	if not _is_near(views[0].depth_m, _depth_m):
		_depth_m = views[0].depth_m
	var angles_rad := views[0].angles_rad + views[-1].angles_rad
	var plan: Variant = runtime.prepare(views.size(), size.x, size.y, angles_rad, _depth_m)
	if plan is String:
		return plan
	var has_new_images := exchange.fit(Vector3i(size.x, size.y, views.size()))
	if plan is Dictionary:
		_plan = plan
		_place_resources()
	if plan is Dictionary or has_new_images:
		_bind_passes()

	var work: Variant = runtime.advance(step_s, scale_cd_m2, gaze)
	if work is String:
		return work
	exchange.gather(buffers)
	for upload: Dictionary in work.uploads:
		_objects.device.buffer_update(_resources[upload.resource], 0, upload.data.size(), upload.data)
	for place: int in work.passes:
		_objects.dispatch(_passes[place].pipeline, _passes[place].bindings, _passes[place].groups)
	exchange.scatter(buffers)
	return ""


static func _is_near(a: PackedFloat32Array, b: PackedFloat32Array) -> bool:
	var nearness_a := Vector2(1.0 / a[0], 1.0 / a[1])
	var nearness_b := Vector2(1.0 / b[0], 1.0 / b[1])
	return nearness_a.distance_to(nearness_b) < KEPT_DEPTH_SHARE * minf(nearness_a.x, nearness_a.y) + 1e-3


## Those that the last plan had too are kept, with the eye's state in them.
func _place_resources() -> void:
	var ids: Array = _plan.resources.map(func(resource: Dictionary) -> int: return resource.id)
	for id: int in _resources.keys():
		if id not in ids:
			_objects.release(_resources[id])
			_resources.erase(id)
	for resource: Dictionary in _plan.resources:
		if resource.id not in _resources:
			_resources[resource.id] = _new_resource(resource)


func _new_resource(resource: Dictionary) -> RID:
	if resource.kind == IMAGE:
		return _objects.image(RenderingDevice.DATA_FORMAT_R32G32B32A32_SFLOAT, _vector(resource.size))
	if resource.kind == UNIFORM_BUFFER:
		return _objects.kept(_objects.device.uniform_buffer_create(resource.bytes))
	var buffer := _objects.kept(_objects.device.storage_buffer_create(resource.bytes))
	_objects.device.buffer_clear(buffer, 0, resource.bytes)
	return buffer


func _bind_passes() -> void:
	var bound := _resources.merged({SOURCE: exchange.source, DEPTH: exchange.depth, TARGET: exchange.target})
	_passes.clear()
	for listed: Dictionary in _plan.passes:
		var uniforms: Array[RDUniform] = []
		for binding: Dictionary in listed.bindings:
			uniforms.append(Objects.uniform(binding.number, UNIFORM_TYPES[binding.use], [bound[binding.resource]]))
		var own := Pass.new()
		own.pipeline = _pipeline(listed)
		own.bindings = UniformSetCacheRD.get_cache(own.pipeline.shader, 0, uniforms)
		own.groups = _vector(listed.groups)
		_passes.append(own)


func _pipeline(listed: Dictionary) -> Objects.Pipeline:
	if listed.shader not in _pipelines:
		var spirv := RDShaderSPIRV.new()
		spirv.bytecode_compute = runtime.spirv(listed.shader)
		_pipelines[listed.shader] = _objects.pipeline(spirv, listed.name)
	return _pipelines[listed.shader]


static func _vector(numbers: Array) -> Vector3i:
	return Vector3i(numbers[0], numbers[1], numbers[2])
