@tool
extends RefCounted
## Makes objects on the rendering device, and frees all that are left when it goes itself.


class Pipeline:
	var shader: RID
	var compute: RID


var device := RenderingServer.get_rendering_device()
## A pipeline or a set of bindings is not among them, since it goes with what it was made of.
var _kept: Array[RID] = []


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE:
		for object in _kept:
			RenderingServer.call_on_render_thread(device.free_rid.bind(object))


static func uniform(binding: int, type: RenderingDevice.UniformType, objects: Array[RID]) -> RDUniform:
	var own := RDUniform.new()
	own.binding = binding
	own.uniform_type = type
	for object in objects:
		own.add_id(object)
	return own


func kept(object: RID) -> RID:
	if object.is_valid():
		_kept.append(object)
	return object


func release(object: RID) -> void:
	if object in _kept:
		_kept.erase(object)
		device.free_rid(object)


## `size` is the width, the height and the number of layers.
func image(format: RenderingDevice.DataFormat, size: Vector3i) -> RID:
	var described := RDTextureFormat.new()
	described.format = format
	described.texture_type = RenderingDevice.TEXTURE_TYPE_2D_ARRAY
	described.width = size.x
	described.height = size.y
	described.array_layers = size.z
	described.usage_bits = RenderingDevice.TEXTURE_USAGE_SAMPLING_BIT | RenderingDevice.TEXTURE_USAGE_STORAGE_BIT
	return kept(device.texture_create(described, RDTextureView.new()))


func pipeline(spirv: RDShaderSPIRV, label: String) -> Pipeline:
	var own := Pipeline.new()
	own.shader = kept(device.shader_create_from_spirv(spirv, label))
	own.compute = device.compute_pipeline_create(own.shader)
	return own


## Godot puts barriers between lists, so each dispatch has its own.
func dispatch(own: Pipeline, bindings: RID, groups: Vector3i, constants := PackedByteArray()) -> void:
	var list := device.compute_list_begin()
	device.compute_list_bind_compute_pipeline(list, own.compute)
	device.compute_list_bind_uniform_set(list, bindings, 0)
	if constants:
		device.compute_list_set_push_constant(list, constants, constants.size())
	device.compute_list_dispatch(list, groups.x, groups.y, groups.z)
	device.compute_list_end()
