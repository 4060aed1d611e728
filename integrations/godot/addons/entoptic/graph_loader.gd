@tool
class_name EntopticGraphLoader
extends ResourceFormatLoader
## Makes .ron files resources, so that they can be dropped on an effect and are exported with the project.


func _get_recognized_extensions() -> PackedStringArray:
	return ["ron"]


func _handles_type(type: StringName) -> bool:
	return type == &"Resource"


func _get_resource_type(path: String) -> String:
	return "Resource" if _is_graph(path) else ""


func _get_resource_script_class(path: String) -> String:
	return "EntopticGraph" if _is_graph(path) else ""


func _load(path: String, _original_path: String, _use_sub_threads: bool, _cache_mode: int) -> Variant:
	var graph := EntopticGraph.new()
	graph.bytes = FileAccess.get_file_as_bytes(path)
	return graph


func _is_graph(path: String) -> bool:
	return path.get_extension().to_lower() == "ron"
