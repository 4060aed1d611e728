@tool
class_name EntopticEffect
extends CompositorEffect
## Shows what a person sees of the scene, through a graph that Entoptic has exported.
##
## The graph's parameters are properties of the effect, so a script may call [code]set("observer/age", 70)[/code].

const Calibration := preload("calibration.gd")
const Host := preload("host.gd")
const Parameters := preload("parameters.gd")
const View := preload("view.gd")

const POLL_MS := 500
## After a pause or a long load, the eye goes on from where it was.
const LONGEST_STEP_S := 0.25
const MOST_HALF_FLOAT := 65504.0
## With a lower scale, whatever half floats cannot hold is darker than starlight.
const LEAST_COARSE_SCALE_CD_M2 := 500.0
const MOST_COARSE_SHARE := 0.05
const EYE_TRACKER := &"/user/eyes_ext"

## An exported .ron file. It is read again whenever it changes.
@export var graph: EntopticGraph:
	set(value):
		if graph:
			graph.changed.disconnect(_read_graph)
		graph = value
		if graph:
			graph.changed.connect(_read_graph)
		_parameters = Parameters.new()
		_read_graph()

## Where the eye looks on a screen, from 0 to 1 from the top left. A headset's eye tracking goes before it.
@export var gaze := Vector2(0.5, 0.5)

## What has to be changed before the picture is right. Each is also printed once.
@export_custom(PROPERTY_HINT_MULTILINE_TEXT, "", PROPERTY_USAGE_EDITOR | PROPERTY_USAGE_READ_ONLY) var warnings := ""

## The parameters that differ from the file's, by their paths.
@export_storage var settings: Dictionary[String, Variant] = {}:
	set(value):
		# A duplicate of the effect would share it.
		settings = value.duplicate()
		_read_graph()

var _parameters := Parameters.new()
var _polled_at_ms := 0

# The rendering thread reads and writes these too, and holds the mutex for all of its callback.
var _mutex := Mutex.new()
var _edited: Array = []
var _edits := 0
var _restarts := 0
var _has_restarted := false
var _adapted_to_cd_m2 := -1.0
var _step_s := 0.0
## From the head, or zero if the eyes are not tracked.
var _tracked_gaze := Vector3.ZERO
## Each viewport has its own, under the id of its buffers.
var _hosts: Dictionary[int, Host] = {}
## The camera attributes and the environments that frames have used. One that was not found is null.
var _resources: Dictionary[RID, Resource] = {}
var _sought: Array[RID] = []
var _frame_faults := PackedStringArray()


func _init() -> void:
	effect_callback_type = EFFECT_CALLBACK_TYPE_POST_TRANSPARENT
	access_resolved_color = true
	access_resolved_depth = true
	RenderingServer.frame_pre_draw.connect(_before_frame)
	Engine.get_main_loop().process_frame.connect(_look_for_changes)


## Starts time again, with an eye that is adapted to so many cd/m², or else to the next frame.
func restart(adapted_to_cd_m2 := -1.0) -> void:
	_mutex.lock()
	_adapted_to_cd_m2 = adapted_to_cd_m2
	_restarts += 1
	_has_restarted = false
	_mutex.unlock()


func _get_property_list() -> Array[Dictionary]:
	var properties: Array[Dictionary] = []
	properties.assign(_parameters.names().map(_parameters.described))
	return properties


func _get(property: StringName) -> Variant:
	return _parameters.value_of(property) if _parameters.has(property) else null


func _set(property: StringName, value: Variant) -> bool:
	var path := _parameters.path_of(property) if _parameters.has(property) else property.replace("/", ".")
	if "." not in path or property.begins_with("metadata/"):
		return false
	var objection := _parameters.objection_to(path, value)
	if objection:
		push_warning("Entoptic: " + objection)
		return true
	settings[path] = value
	if _parameters.has(property) and str(value) == str(_parameters.exported_value_of(property)):
		settings.erase(path)
	_read_graph()
	return true


func _property_can_revert(property: StringName) -> bool:
	return _parameters.has(property)


func _property_get_revert(property: StringName) -> Variant:
	return _parameters.exported_value_of(property) if _parameters.has(property) else null


func _read_graph() -> void:
	var names := _parameters.names()
	if graph:
		_parameters.read(graph.bytes, settings)
	_mutex.lock()
	_edited = [_parameters.graph, settings.duplicate()]
	_edits += 1
	_mutex.unlock()
	_ask_for_frame()
	# Listing them anew would end the drag of a slider.
	if names != _parameters.names() or not graph:
		notify_property_list_changed()


## It goes on while Godot's editor is idle and draws nothing.
func _look_for_changes() -> void:
	var is_time_to_poll := Time.get_ticks_msec() >= _polled_at_ms + POLL_MS
	if is_time_to_poll:
		_polled_at_ms = Time.get_ticks_msec()
		if graph:
			graph.follow_file()
	_mutex.lock()
	for id: RID in _sought:
		_resources[id] = Calibration.resource_of(id)
		_ask_for_frame()
	_sought.clear()
	_mutex.unlock()


## The editor draws only after the renderer has been told something.
func _ask_for_frame() -> void:
	RenderingServer.compositor_effect_set_enabled(get_rid(), enabled)


func _before_frame() -> void:
	_mutex.lock()
	_step_s = minf(Engine.get_main_loop().root.get_process_delta_time(), LONGEST_STEP_S)
	if _has_restarted:
		# A viewport that comes later starts fully adapted.
		_adapted_to_cd_m2 = -1.0
	_tracked_gaze = _gaze_of_headset()
	var faults := _frame_faults.duplicate()
	_frame_faults.clear()
	_mutex.unlock()
	_warn_of(faults)


func _warn_of(faults: PackedStringArray) -> void:
	if _parameters.fault:
		faults.append("%s: %s" % [graph.resource_path, _parameters.fault])
	for fault in faults:
		if fault not in warnings:
			push_warning("Entoptic: " + fault)
	warnings = "\n".join(faults)


static func _gaze_of_headset() -> Vector3:
	var tracker := XRServer.get_tracker(EYE_TRACKER) as XRPositionalTracker
	var pose := tracker.get_pose(&"default") if tracker else null
	if pose == null or not pose.has_tracking_data:
		return Vector3.ZERO
	return XRServer.get_hmd_transform().basis.inverse() * pose.get_adjusted_transform().basis * Vector3.FORWARD


func _render_callback(_type: int, data: RenderData) -> void:
	_mutex.lock()
	if _edited and _edited[0]:
		_draw(data)
	elif not graph:
		_note("There is no graph, so this is not what an eye sees. Drop an exported .ron file on Graph.")
	_mutex.unlock()


func _draw(data: RenderData) -> void:
	var buffers := data.get_render_scene_buffers() as RenderSceneBuffersRD
	var scene := data.get_render_scene_data()
	if not View.is_perspective(scene.get_view_projection(0)):
		_note("An eye needs a perspective camera.")
		return
	var attributes := _known(data.get_camera_attributes()) as CameraAttributes
	var environment := _known(data.get_environment()) as Environment
	if _sought:
		# The next frame has them.
		return
	if data.get_camera_attributes().is_valid() and attributes == null:
		_note("The camera's exposure is unknown. Put its attributes on a Camera3D or a WorldEnvironment.")
		return
	var calibration := Calibration.new(attributes, environment)
	for fault in calibration.faults:
		_note(fault)
	if buffers.get_use_taa() or buffers.get_scaling_3d_mode() == RenderingServer.VIEWPORT_SCALING_3D_MODE_FSR2:
		_note("Switch off TAA and FSR 2, which shake the view and so have every frame planned anew.")

	var views: Array[View] = []
	for eye in scene.get_view_count():
		views.append(View.new(scene.get_view_projection(eye)))
	var host := _host_of(buffers)
	_note(host.draw(buffers, views, _step_s, calibration.scale_cd_m2, _gaze_in(views)))
	if host.exchange.is_clipped:
		var most_cd_m2 := MOST_HALF_FLOAT * calibration.scale_cd_m2
		_note("A lamp is clipped at %.0f cd/m², so its glare is too weak. Lower the camera's exposure." % most_cd_m2)
	if calibration.scale_cd_m2 > LEAST_COARSE_SCALE_CD_M2 and host.exchange.coarse_share > MOST_COARSE_SHARE:
		_note("The dark parts are too dark for Godot to hold, so they are wrong. Raise the camera's exposure.")


## The main thread looks for one that is new.
func _known(id: RID) -> Resource:
	if id.is_valid() and id not in _resources:
		_sought.append(id)
	return _resources.get(id)


func _note(fault: String) -> void:
	if fault and fault not in _frame_faults:
		_frame_faults.append(fault)


func _gaze_in(views: Array[View]) -> PackedFloat32Array:
	var shares := PackedFloat32Array()
	for view: View in [views[0], views[-1]]:
		var point := gaze
		if _tracked_gaze != Vector3.ZERO:
			point = view.locate(_tracked_gaze)
		elif views.size() > 1:
			point = view.locate(Vector3.FORWARD)
		shares.append_array([point.x, point.y])
	return shares


func _host_of(buffers: RenderSceneBuffersRD) -> Host:
	for id: int in _hosts.keys():
		if not is_instance_id_valid(id):
			_hosts.erase(id)
	if buffers.get_instance_id() not in _hosts:
		_hosts[buffers.get_instance_id()] = Host.new()
	var host := _hosts[buffers.get_instance_id()]
	if host.edits != _edits:
		host.edits = _edits
		Parameters.apply(host.runtime, _edited[0], _edited[1])
	# The editor draws too seldom for an eye to adapt.
	if host.restarts != _restarts or Engine.is_editor_hint():
		host.restarts = _restarts
		host.runtime.restart(_adapted_to_cd_m2)
		_has_restarted = true
	return host
