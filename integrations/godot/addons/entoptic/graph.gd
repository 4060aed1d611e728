@tool
class_name EntopticGraph
extends Resource
## A graph that Entoptic has exported as a .ron file.

## A file's time is in whole seconds, so one that is as young as this may have changed again unnoticed.
const UNSETTLED_S := 2

var bytes: PackedByteArray
var _read_at: int = 0


## Reads the file again if it has changed, and then emits [signal Resource.changed].
func follow_file() -> void:
	if not FileAccess.file_exists(resource_path):
		return
	if FileAccess.get_modified_time(resource_path) + UNSETTLED_S < _read_at:
		return
	_read_at = int(Time.get_unix_time_from_system())
	var latest := FileAccess.get_file_as_bytes(resource_path)
	if latest != bytes:
		bytes = latest
		emit_changed()
