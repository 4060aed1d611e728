@tool
extends Node3D
## Comes down the street with dipped headlights, over and over.

const Parts := preload("parts.gd")

const SPEED_M_S := 8.0
const ROUTE_M := Vector2(-130.0, 25.0)
const LAMP_RADIUS_M := 0.08
## What a dipped headlight sends above its cut-off, and along the road.
const STRAY_CD := 600.0
const BEAM_CD := 10000.0


func _ready() -> void:
	var paint := Color(0.2, 0.3, 0.5)
	Parts.box(self, Vector3(0, 0.6, 0), Vector3(1.75, 0.6, 4.2), paint)
	Parts.box(self, Vector3(0, 1.15, -0.3), Vector3(1.55, 0.5, 2.2), paint.darkened(0.6))
	for side: int in [-1, 1]:
		for end: int in [-1, 1]:
			Parts.ball(self, Vector3(0.65 * side, 0.32, 1.3 * end), 0.32, Color(0.1, 0.1, 0.1))
		var front := Vector3(0.62 * side, 0.68, 2.1)
		var lamp := Parts.ball(self, front, LAMP_RADIUS_M, Color.BLACK)
		Parts.make_luminous(lamp, Color.WHITE, STRAY_CD / (PI * LAMP_RADIUS_M ** 2))
		Parts.beam(self, front, Vector3(0, -0.2, 1), 12.0, BEAM_CD)
		var tail := Parts.ball(self, Vector3(0.65 * side, 0.75, -2.1), LAMP_RADIUS_M, Color.BLACK)
		Parts.make_luminous(tail, Color(1.0, 0.1, 0.05), 400.0)


func _process(step_s: float) -> void:
	if not Engine.is_editor_hint():
		position.z = wrapf(position.z + SPEED_M_S * step_s, ROUTE_M.x, ROUTE_M.y)
