extends SubViewport
## A viewport with a camera in a black void, and the means to look at what it draws.

const Parts := preload("../demo/parts.gd")

const WIDTH_DEG := 60.0
const DISTANCE_M := 10.0

var effect := EntopticEffect.new()
var camera := Camera3D.new()
var stage := Node3D.new()


func _init(graph_path: String, pixels: Vector2i) -> void:
	size = pixels
	own_world_3d = true
	use_hdr_2d = true
	render_target_update_mode = UPDATE_ALWAYS
	camera.keep_aspect = Camera3D.KEEP_WIDTH
	camera.fov = WIDTH_DEG
	camera.attributes = CameraAttributesPractical.new()
	camera.attributes.exposure_sensitivity = 32000.0
	camera.environment = Environment.new()
	camera.environment.background_mode = Environment.BG_COLOR
	camera.environment.ambient_light_source = Environment.AMBIENT_SOURCE_DISABLED
	camera.environment.reflected_light_source = Environment.REFLECTION_SOURCE_DISABLED
	effect.graph = load(graph_path)
	camera.compositor = Compositor.new()
	camera.compositor.compositor_effects = [effect]
	add_child(camera)
	add_child(stage)


## The side of a pixel at the distance of the panels.
func pixel_m() -> float:
	return 2.0 * DISTANCE_M * tan(deg_to_rad(WIDTH_DEG / 2.0)) / size.x


## A luminous square, with its centre and its side in pixels from the middle of the view.
func panel(centre: Vector2, side: float, luminance_cd_m2: float, nearness := 0.0) -> StandardMaterial3D:
	var place := Vector3(centre.x * pixel_m(), -centre.y * pixel_m(), nearness - DISTANCE_M)
	var material := Parts.box(stage, place, Vector3(side * pixel_m(), side * pixel_m(), 1e-4), Color.BLACK)
	Parts.make_luminous(material, Color.WHITE, luminance_cd_m2)
	return material


## In linear values, after so many more frames.
func picture(frames := 3) -> Image:
	for frame in frames:
		await RenderingServer.frame_post_draw
	var image := get_texture().get_image()
	image.convert(Image.FORMAT_RGBF)
	return image


static func encoded(linear: Image) -> Image:
	var image := Image.create_empty(linear.get_width(), linear.get_height(), false, Image.FORMAT_RGB8)
	for y in image.get_height():
		for x in image.get_width():
			# Storing a colour cuts it down to a code, so half of one is added.
			image.set_pixel(x, y, linear.get_pixel(x, y).linear_to_srgb() + Color(0.5, 0.5, 0.5) / 255.0)
	return image


static func save_pfm(linear: Image, path: String) -> void:
	var from_below := linear.duplicate() as Image
	from_below.flip_y()
	var file := FileAccess.open(path, FileAccess.WRITE)
	file.store_string("PF\n%d %d\n-1\n" % [linear.get_width(), linear.get_height()])
	file.store_buffer(from_below.get_data())
