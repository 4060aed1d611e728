@tool
extends Node3D
## A residential street with lanterns, kerbs, a crossing, and someone in dark clothes who waits at it.

const Parts := preload("parts.gd")

const LENGTH_M := 200.0
const KERB_M := 3.5
const FRONT_M := 7.0
const CROSSING_M := -12.0
const LANTERN_HEIGHT_M := 6.0
const LANTERN_CD := 700.0
const LANTERN_RADIUS_M := 0.18
const WARM := Color(1.0, 0.85, 0.62)
const WALLS: Array[Color] = [Color(0.62, 0.36, 0.28), Color(0.75, 0.7, 0.6), Color(0.45, 0.5, 0.55)]


func _ready() -> void:
	_lay_road()
	for side: int in [-1, 1]:
		for number in 14:
			_build_house(side, number)
		for number in 4:
			_raise_lantern(side, 8.0 - 40.0 * number - (20.0 if side > 0 else 0.0) - 6.0)
	_place_pedestrian(Vector3(-KERB_M - 0.6, 0.12, CROSSING_M))


func _lay_road() -> void:
	Parts.box(self, Vector3(0, -0.05, -70), Vector3(2 * KERB_M, 0.1, LENGTH_M), Color(0.35, 0.35, 0.35))
	for side: int in [-1, 1]:
		var middle := Vector3(side * (KERB_M + FRONT_M) / 2, 0.06, -70)
		Parts.box(self, middle, Vector3(FRONT_M - KERB_M, 0.12, LENGTH_M), Color(0.5, 0.49, 0.46))
	for stripe in 7:
		Parts.box(self, Vector3(stripe - 3.0, 0.002, CROSSING_M), Vector3(0.5, 0.004, 3.0), Color(0.85, 0.85, 0.85))
	for dash in 14:
		Parts.box(self, Vector3(0, 0.002, -20.0 - 9.0 * dash), Vector3(0.12, 0.004, 3.0), Color(0.85, 0.85, 0.85))


func _build_house(side: int, number: int) -> void:
	var height_m := 7.0 + 1.5 * ((number * 7 + side) % 3)
	var along_m := 20.0 - 11.0 * number
	var wall := WALLS[posmod(number + side, WALLS.size())]
	Parts.box(self, Vector3(side * (FRONT_M + 4.0), height_m / 2, along_m), Vector3(8, height_m, 10.5), wall)
	for window in 6:
		var centre := Vector3(side * FRONT_M, 2.0 + 3.0 * (window % 2), along_m + 3.2 * (window % 3 - 1))
		var pane := Parts.box(self, centre, Vector3(0.1, 1.4, 1.1), Color(0.1, 0.1, 0.12))
		if posmod(window * 3 + number * 2 + side, 7) == 0:
			Parts.make_luminous(pane, WARM, 8.0)


func _raise_lantern(side: int, along_m: float) -> void:
	var top := Vector3(side * (KERB_M + 0.4), LANTERN_HEIGHT_M, along_m)
	Parts.box(self, top * Vector3(1, 0.5, 1), Vector3(0.1, LANTERN_HEIGHT_M, 0.1), Color(0.3, 0.3, 0.3))
	var globe := Parts.ball(self, top, LANTERN_RADIUS_M, Color.BLACK)
	Parts.make_luminous(globe, WARM, LANTERN_CD / (PI * LANTERN_RADIUS_M ** 2))
	var light := OmniLight3D.new()
	light.position = top
	light.light_color = WARM
	light.light_intensity_lumens = 4.0 * PI * LANTERN_CD
	light.omni_range = 80.0
	light.omni_attenuation = 2.0
	add_child(light)


func _place_pedestrian(feet: Vector3) -> void:
	for leg_m: float in [-0.1, 0.1]:
		Parts.box(self, feet + Vector3(leg_m, 0.42, 0), Vector3(0.14, 0.84, 0.16), Color(0.15, 0.17, 0.25))
	Parts.box(self, feet + Vector3(0, 1.16, 0), Vector3(0.46, 0.66, 0.26), Color(0.45, 0.1, 0.1))
	Parts.ball(self, feet + Vector3(0, 1.62, 0), 0.11, Color(0.7, 0.55, 0.45))
