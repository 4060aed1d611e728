@tool
extends RefCounted
## What a camera's exposure and an environment make of the light, and what in them spoils it.

## Godot gives a practical camera at ISO 100 the exposure of its usual physical one, by dividing its ISO by this.
const PRACTICAL_ISO_CD_M2 := 3072007.0
## The headroom of ISO 12232's saturation-based speed.
const SATURATION := 1.2

## The luminance of the value 1.
var scale_cd_m2 := 1.0
## Each is a sentence that says what to change.
var faults := PackedStringArray()


## A frame names its camera attributes and its environment only by their RIDs, so the tree is searched for them.
static func resource_of(id: RID) -> Resource:
	var root: Node = Engine.get_main_loop().root
	var resources := []
	for camera: Camera3D in root.find_children("*", "Camera3D", true, false):
		var world := camera.get_world_3d()
		resources += [camera.attributes, camera.environment, world.camera_attributes, world.environment]
		resources.append(world.fallback_environment)
	var place := resources.find_custom(func(own: Resource) -> bool: return own != null and own.get_rid() == id)
	return resources[place] if place >= 0 else null


func _init(attributes: CameraAttributes, environment: Environment) -> void:
	_refuse(not ProjectSettings.get_setting("rendering/lights_and_shadows/use_physical_light_units"),
			"The light is not calibrated. Switch on Use Physical Light Units in the project's settings.")
	_refuse(RenderingServer.get_current_rendering_method() != "forward_plus", "Entoptic needs the Forward+ renderer.")
	if attributes:
		_read_exposure(attributes)
	if environment:
		var is_linear := environment.tonemap_mode == Environment.TONE_MAPPER_LINEAR
		_refuse(not is_linear or environment.tonemap_exposure != 1.0,
				"Set the environment's tone map to Linear with an exposure of 1, since the eye has its own.")
		_refuse(environment.glow_enabled, "Switch off the environment's glow, since the eye has its own glare.")
		_refuse(environment.adjustment_enabled, "Switch off the environment's adjustments, which change what is seen.")


func _read_exposure(attributes: CameraAttributes) -> void:
	if attributes is CameraAttributesPhysical:
		var lens := attributes as CameraAttributesPhysical
		scale_cd_m2 = SATURATION * lens.exposure_aperture ** 2 * lens.exposure_shutter_speed * 100.0
	else:
		scale_cd_m2 = PRACTICAL_ISO_CD_M2
	scale_cd_m2 /= attributes.exposure_sensitivity * attributes.exposure_multiplier
	_refuse(attributes.auto_exposure_enabled, "Switch off the camera's auto exposure, since the eye adapts by itself.")


func _refuse(is_wrong: bool, sentence: String) -> void:
	if is_wrong:
		faults.append(sentence)
