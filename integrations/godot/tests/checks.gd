extends SceneTree
## The add-on against physics and against `entoptic render`. tests/godot runs it in a folder that has its graphs.

const Bench := preload("bench.gd")
const Parts := preload("../demo/parts.gd")

## ISO 32000 on a practical camera.
const SCALE_CD_M2 := 96.0

var _failures := 0


func _initialize() -> void:
	_run.call_deferred()


func _run() -> void:
	for check: Callable in [
		_a_lamp_has_the_veil_of_cie_135,
		_both_kinds_of_camera_give_the_luminance_that_photometry_says,
		_the_frame_is_what_render_makes_of_godots_own,
		_adaptation_carries_across_frames,
		_the_eye_adapts_to_where_a_headset_says_that_it_looks,
		_it_says_what_to_switch_off_and_when_a_lamp_is_clipped,
		_parameters_are_properties_and_outlast_a_reload,
	]:
		print(check.get_method().capitalize())
		await check.call()
		for bench in root.get_children():
			bench.free()
	print("%d checks have failed" % _failures)
	quit(_failures)


func _expect(holds: bool, words: String) -> void:
	print("  %s %s" % ["ok" if holds else "FAILED", words])
	_failures += int(not holds)


func _expect_close(found: float, expected: float, share: float, what: String) -> void:
	_expect(absf(found / expected - 1.0) <= share, "%s is %.3f times what is expected" % [what, found / expected])


func _bench(graph: String, pixels := Vector2i(96, 64)) -> Bench:
	var bench := Bench.new("res://tests/%s.ron" % graph, pixels)
	root.add_child(bench)
	return bench


## The total glare equation of CIE 135, in 1/sr, for the pigmentation of brown eyes.
static func _spread(angle_deg: float, age: float) -> float:
	const PIGMENTATION := 0.5
	var aged := (age / 70.0) ** 4
	var lobe := func(width_deg: float, power: float) -> float: return (1.0 + (angle_deg / width_deg) ** 2) ** -power
	var core: float = 9.2e6 * lobe.call(0.0046, 1.5) + 1.5e5 * lobe.call(0.045, 1.5)
	var skirt: float = 400.0 * lobe.call(0.1, 1.0) + 3e-8 * angle_deg ** 2
	var through_wall: float = 1300.0 * lobe.call(0.1, 1.5) + 0.8 * lobe.call(0.1, 0.5)
	return (1.0 - 0.08 * aged) * core + (1.0 + 1.6 * aged) * (skirt + PIGMENTATION * through_wall) + 2.5e-3 * PIGMENTATION


func _a_lamp_has_the_veil_of_cie_135() -> void:
	const LAMP_CD_M2 := 1e5
	const SIDE := 2.0
	# This graph shows the light on the retina, with 1000 cd/m² as white.
	var bench := _bench("retina", Vector2i(384, 384))
	bench.panel(Vector2.ZERO, SIDE, LAMP_CD_M2)
	var lux := LAMP_CD_M2 * (SIDE * bench.pixel_m() / Bench.DISTANCE_M) ** 2
	for age: float in [25.0, 70.0]:
		bench.effect.set("observer/age", age)
		var image: Image = await bench.picture()
		var sums: Dictionary[int, Vector2] = {}
		for y in image.get_height():
			for x in image.get_width():
				var from_lamp := Vector2(x, y) + Vector2(0.5, 0.5) - Vector2(bench.size) / 2.0
				var angle_deg := rad_to_deg(atan(from_lamp.length() * bench.pixel_m() / Bench.DISTANCE_M))
				var octave := floori(log(angle_deg) / log(2.0))
				var pair := Vector2(1000.0 * image.get_pixel(x, y).get_luminance(), lux * _spread(angle_deg, age))
				sums[octave] = sums.get(octave, Vector2.ZERO) + pair
		for octave in 4:
			_expect_close(sums[octave].x, sums[octave].y, 0.1, "at %d, the veil from %d°" % [age, 1 << octave])


func _both_kinds_of_camera_give_the_luminance_that_photometry_says() -> void:
	const LUMENS := 4e5
	var bench := _bench("light")
	var wall := Parts.box(bench.stage, Vector3(0, 0, -Bench.DISTANCE_M), Vector3(30, 30, 0.001), Color(0.5, 0.5, 0.5).linear_to_srgb())
	wall.specular_mode = BaseMaterial3D.SPECULAR_DISABLED
	wall.diffuse_mode = BaseMaterial3D.DIFFUSE_LAMBERT
	var light := OmniLight3D.new()
	light.light_intensity_lumens = LUMENS
	light.omni_attenuation = 2.0
	light.omni_range = 200.0
	bench.stage.add_child(light)
	bench.panel(Vector2(-36, 0), 10.0, 200.0, 0.01)
	var physical := CameraAttributesPhysical.new()
	physical.exposure_aperture = 8.0
	physical.exposure_shutter_speed = 2.0
	physical.exposure_sensitivity = 400.0
	physical.frustum_focal_length = 31.0
	for attributes: CameraAttributes in [bench.camera.attributes, physical]:
		bench.camera.attributes = attributes
		bench.camera.fov = Bench.WIDTH_DEG
		var image: Image = await bench.picture()
		# Godot tints a light for its temperature, and does not make up for the lumens that this takes.
		var lumens := LUMENS * light.get_correlated_color().srgb_to_linear().get_luminance()
		var of_wall := 0.5 / PI * lumens / (4.0 * PI) / Bench.DISTANCE_M ** 2
		_expect_close(1000.0 * image.get_pixel(48, 32).get_luminance(), of_wall, 0.03, "a lit wall")
		_expect_close(1000.0 * image.get_pixel(12, 32).get_luminance(), 200.0, 0.03, "a luminous panel")


func _the_frame_is_what_render_makes_of_godots_own() -> void:
	Engine.time_scale = 0.0
	var bench := _bench("eye", Vector2i(480, 270))
	bench.stage.add_child(preload("../demo/street.gd").new())
	var car := preload("../demo/car.gd").new()
	car.position = Vector3(-1.7, 0, -20)
	bench.stage.add_child(car)
	bench.camera.position = Vector3(2.5, 1.6, 4)
	bench.effect.gaze = Vector2(0.4, 0.45)
	bench.effect.enabled = false
	Bench.save_pfm(await bench.picture(8), "res://own.pfm")
	bench.effect.enabled = true
	var seen := Bench.encoded(await bench.picture())
	seen.save_png("res://seen.png")
	Engine.time_scale = 1.0

	var flags := "render own.pfm -g tests/eye.ron --scale %s --fov %s --gaze 0.4,0.45 --backend cpu -o render.png"
	OS.execute(OS.get_environment("ENTOPTIC"), (flags % [SCALE_CD_M2, Bench.WIDTH_DEG]).split(" "))
	var rendered := Image.load_from_file("render.png")
	rendered.convert(Image.FORMAT_RGB8)
	var greatest: float = seen.compute_image_metrics(rendered, false).max
	_expect(greatest <= 2.0, "they differ by at most %d/255" % greatest)


func _grey(bench: Bench, frames: int) -> float:
	var image: Image = await bench.picture(frames)
	return image.get_pixel(48, 32).get_luminance()


func _adaptation_carries_across_frames() -> void:
	var bench := _bench("eye")
	var wall := bench.panel(Vector2.ZERO, 200.0, 1000.0)
	await bench.picture()
	wall.emission_intensity = 30.0
	var greys: Array[float] = []
	for frames: int in [2, 2, 4, 60]:
		greys.append(await _grey(bench, frames))
	_expect(greys[0] < 0.3 * greys[3] and greys[0] < greys[1] and greys[1] < greys[2], "the dimmed wall recovers: %s" % [greys])
	bench.effect.restart()
	_expect_close(greys[3], await _grey(bench, 2), 0.03, "the wall after three seconds")


func _the_eye_adapts_to_where_a_headset_says_that_it_looks() -> void:
	var bench := _bench("eye")
	bench.panel(Vector2.ZERO, 200.0, 10.0)
	bench.panel(Vector2(30, -20), 16.0, 500.0, 0.01)
	var ahead := await _grey(bench, 3)
	bench.effect.gaze = Vector2(0.5 + 30.0 / 96, 0.5 - 20.0 / 64)
	bench.effect.restart()
	var on_panel := await _grey(bench, 2)
	_expect(on_panel < 0.9 * ahead, "a look at a bright panel darkens the wall to %.2f of its grey" % (on_panel / ahead))

	bench.effect.gaze = Vector2(0.5, 0.5)
	var tracker := XRControllerTracker.new()
	tracker.name = EntopticEffect.EYE_TRACKER
	var towards := Basis.looking_at(Vector3(30 * bench.pixel_m(), 20 * bench.pixel_m(), -Bench.DISTANCE_M))
	tracker.set_pose(&"default", Transform3D(towards), Vector3.ZERO, Vector3.ZERO, XRPose.XR_TRACKING_CONFIDENCE_HIGH)
	XRServer.add_tracker(tracker)
	await bench.picture(1)
	bench.effect.restart()
	_expect_close(await _grey(bench, 2), on_panel, 0.01, "the wall with a tracked gaze")
	XRServer.remove_tracker(tracker)


func _it_says_what_to_switch_off_and_when_a_lamp_is_clipped() -> void:
	var bench := _bench("light")
	var lamp := bench.panel(Vector2.ZERO, 4.0, 6e6)
	await bench.picture(8)
	_expect(bench.effect.warnings == "", "a lamp that fits gets no warning")
	lamp.emission_intensity = 7e6
	bench.camera.environment.glow_enabled = true
	bench.camera.environment.tonemap_mode = Environment.TONE_MAPPER_FILMIC
	bench.camera.attributes.auto_exposure_enabled = true
	await bench.picture(8)
	for words: String in ["glow", "tone map", "auto exposure", "clipped at 62883"]:
		_expect(words in bench.effect.warnings, "it warns with “%s”" % words)
	bench.camera.attributes = CameraAttributesPhysical.new()
	bench.panel(Vector2.ZERO, 200.0, 0.01, 0.01)
	await bench.picture(8)
	_expect("Raise the camera's exposure" in bench.effect.warnings, "it warns of a night at a sunny day's exposure")


func _write(path: String, text: String) -> void:
	FileAccess.open(path, FileAccess.WRITE).store_string(text)


func _until(holds: Callable) -> bool:
	var deadline_ms := Time.get_ticks_msec() + 60_000
	while not holds.call() and Time.get_ticks_msec() < deadline_ms:
		await process_frame
	return holds.call()


func _parameters_are_properties_and_outlast_a_reload() -> void:
	const PATH := "res://tests/edited.ron"
	var exported := FileAccess.get_file_as_string("res://tests/eye.ron")
	_write(PATH, exported)
	var effect := _bench("edited").effect
	var age: Dictionary = effect.get_property_list().filter(func(own: Dictionary) -> bool: return own.name == "observer/age")[0]
	_expect(age.hint == PROPERTY_HINT_RANGE and "years" in age.hint_string, "the age has a slider")
	effect.set("observer/age", 70)
	effect.set("observer/age", 500)
	effect.duplicate().set("observer.age", 40)
	_expect(effect.settings == {"observer.age": 70}, "neither a value out of range nor a duplicate changes a setting")
	ResourceSaver.save(effect, "res://effect.tres")
	var saved := ResourceLoader.load("res://effect.tres", "", ResourceLoader.CACHE_MODE_IGNORE)
	_expect(saved.get("observer/age") == 70.0, "a setting is saved")

	_write(PATH, exported.replace('"exposure": 0,', '"exposure": 1,'))
	_expect(await _until(func() -> bool: return effect.get("tone/exposure") == 1.0), "the file is read again")
	_write(PATH, exported.left(200))
	_expect(await _until(func() -> bool: return "edited.ron: line" in effect.warnings), "a broken file is named")
	_expect(effect.get("tone/exposure") == 1.0 and effect.get("observer/age") == 70.0, "the last good one stays, as it was set")
