extends SceneTree
## Walks into the street under an OpenXR runtime. tests/godot looks at what the compositor shows meanwhile.

const FRAMES := 12


func _initialize() -> void:
	_run.call_deferred()


func _run() -> void:
	var night: Node = load("res://demo/night.tscn").instantiate()
	var effect: EntopticEffect = night.get_node("World").compositor.compositor_effects[0]
	effect.set("tone/exposure", 2.0)
	XRServer.find_interface("OpenXR").render_target_size_multiplier = 0.3
	root.add_child(night)
	for frame in FRAMES:
		await RenderingServer.frame_post_draw
	print("in stereo: %s; warnings: “%s”" % [root.use_xr, effect.warnings])
	# The compositor's picture is sampled twice a second.
	await create_timer(3.0, true, false, true).timeout
	quit()
