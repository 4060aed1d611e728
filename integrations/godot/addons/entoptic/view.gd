@tool
extends RefCounted
## One eye's frustum, taken from its projection.
##
## In a headset the projection also holds the eye's place and turn in the head, so all is measured from its own axis.

## The left, right, upper and lower edge.
var angles_rad: PackedFloat32Array
## What the depth buffer's 0 and 1 stand for.
var depth_m: PackedFloat32Array
var _projection: Projection
## 1 if the picture's rows run with the projection's y, and -1 if against it.
var _downwards: float


static func is_perspective(projection: Projection) -> bool:
	return _row(projection, 3) != Vector3.ZERO


static func _row(projection: Projection, index: int) -> Vector3:
	return Vector3(projection.x[index], projection.y[index], projection.z[index])


func _init(projection: Projection) -> void:
	_projection = projection
	var ahead := _row(projection, 3)
	var across := _edges(_row(projection, 0), ahead)
	var upright := _edges(_row(projection, 1), ahead)
	_downwards = -signf(_row(projection, 1).slide(ahead.normalized()).y)
	upright = -_downwards * upright
	angles_rad = [across.x, across.y, maxf(upright.x, upright.y), minf(upright.x, upright.y)]

	var at_infinity := _row(projection, 2).dot(ahead)
	var gain_m := projection.w.z - at_infinity * projection.w.w
	depth_m = [absf(gain_m / at_infinity), absf(gain_m / (1.0 - at_infinity))]


## The angles at which a row of the projection gives -1 and 1.
static func _edges(row: Vector3, ahead: Vector3) -> Vector2:
	var shift := row.dot(ahead)
	var gain := (row - shift * ahead).length()
	return Vector2(atan((-1.0 - shift) / gain), atan((1.0 - shift) / gain))


## Where a direction from the head lies in the picture, from 0 to 1 from the top left.
func locate(direction: Vector3) -> Vector2:
	var clip := _projection * Vector4(direction.x, direction.y, direction.z, 0.0)
	return Vector2(0.5, 0.5) + 0.5 * Vector2(clip.x, _downwards * clip.y) / maxf(clip.w, 1e-3)
