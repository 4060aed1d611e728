extends XROrigin3D
## Walks with the keys and the mouse, or with a headset and its left stick.

const SPEED_M_S := 1.4
const TURN_RAD_PER_PIXEL := 0.003
const AGES: Array[int] = [25, 50, 75]
const HELP := "%d years. Space or the trigger changes the age. W, A, S and D walk, and dragging looks around."

@export var world: WorldEnvironment

var _age := 0

@onready var _head: XRCamera3D = $Head
@onready var _hand: XRController3D = $Hand
@onready var _words: Label = $Words


func _ready() -> void:
	var headset := XRServer.find_interface("OpenXR")
	get_viewport().use_xr = headset != null and headset.is_initialized()
	_hand.button_pressed.connect(_on_button)
	_words.text = HELP % AGES[_age]


func _process(step_s: float) -> void:
	var stick := _hand.get_vector2("primary")
	var wish := Vector3(_axis(KEY_A, KEY_D) + stick.x, 0.0, _axis(KEY_W, KEY_S) - stick.y)
	position += SPEED_M_S * step_s * wish.limit_length().rotated(Vector3.UP, _head.global_rotation.y)


func _unhandled_input(event: InputEvent) -> void:
	var motion := event as InputEventMouseMotion
	if motion and motion.button_mask:
		rotation.y -= TURN_RAD_PER_PIXEL * motion.relative.x
		_head.rotation.x = clampf(_head.rotation.x - TURN_RAD_PER_PIXEL * motion.relative.y, -1.4, 1.4)
	elif event.is_action_pressed("ui_accept"):
		_change_age()


func _on_button(button: String) -> void:
	if button == "trigger_click":
		_change_age()


func _change_age() -> void:
	_age = (_age + 1) % AGES.size()
	world.compositor.compositor_effects[0].set("observer/age", AGES[_age])
	_words.text = HELP % AGES[_age]


static func _axis(less: Key, more: Key) -> float:
	return float(Input.is_physical_key_pressed(more)) - float(Input.is_physical_key_pressed(less))
