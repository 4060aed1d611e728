@tool
extends RefCounted
## The boxes and lamps that the street and the car are made of.


## `colour` is in sRGB, as Godot takes it.
static func box(parent: Node3D, centre: Vector3, size: Vector3, colour: Color) -> StandardMaterial3D:
	var mesh := BoxMesh.new()
	mesh.size = size
	return _add(parent, centre, mesh, colour)


static func ball(parent: Node3D, centre: Vector3, radius_m: float, colour: Color) -> StandardMaterial3D:
	var mesh := SphereMesh.new()
	mesh.radius = radius_m
	mesh.height = 2.0 * radius_m
	return _add(parent, centre, mesh, colour)


static func _add(parent: Node3D, centre: Vector3, mesh: PrimitiveMesh, colour: Color) -> StandardMaterial3D:
	var material := StandardMaterial3D.new()
	material.albedo_color = colour
	mesh.material = material
	var instance := MeshInstance3D.new()
	instance.mesh = mesh
	instance.position = centre
	parent.add_child(instance)
	return material


## A light itself cannot be seen, so only such a surface glares.
static func make_luminous(material: StandardMaterial3D, colour: Color, luminance_cd_m2: float) -> void:
	material.emission_enabled = true
	material.emission = colour
	material.emission_intensity = luminance_cd_m2 / colour.srgb_to_linear().get_luminance()


## Godot spreads a spot's lumens over π steradians, whatever its angle.
static func beam(parent: Node3D, from: Vector3, along: Vector3, half_angle_deg: float, intensity_cd: float) -> SpotLight3D:
	var light := SpotLight3D.new()
	light.light_intensity_lumens = PI * intensity_cd
	light.spot_angle = half_angle_deg
	light.spot_range = 120.0
	# Only 2 is the inverse square law.
	light.spot_attenuation = 2.0
	parent.add_child(light)
	light.transform = Transform3D(Basis.looking_at(along, Vector3.RIGHT), from)
	return light
