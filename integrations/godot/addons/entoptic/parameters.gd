@tool
extends RefCounted
## A graph's parameters as properties for the inspector. `observer.age` is the property `observer/age`.

enum { NUMBER, WHOLE_NUMBER, SWITCH, CHOICE, TEXT }

## Why the graph or a setting was refused.
var faults := PackedStringArray()
## The last graph that was accepted. It is empty before there is one.
var graph := PackedByteArray()
var _listed: Dictionary[StringName, Dictionary] = {}
## The values in the file, as text.
var _exported: Dictionary[String, String] = {}


## Gives a runtime a graph with these settings, and returns what it has refused.
static func apply(runtime: EntopticRuntime, bytes: PackedByteArray, settings: Dictionary) -> PackedStringArray:
	var outcomes := [runtime.set_graph(bytes)]
	for path: String in settings:
		outcomes.append(runtime.set_text(path, str(settings[path])))
	return outcomes.filter(func(outcome: Variant) -> bool: return outcome is String)


## After a file that is broken, the last good one stays.
func read(bytes: PackedByteArray, settings: Dictionary) -> void:
	var runtime := EntopticRuntime.new()
	var refusal: Variant = runtime.set_graph(bytes)
	if refusal == null:
		graph = bytes
	faults = [] if refusal == null else [refusal]
	if runtime.set_graph(graph) != null:
		return
	for parameter: Dictionary in runtime.parameters():
		_exported[parameter.path] = parameter.text
	faults += apply(runtime, graph, settings)
	_listed.clear()
	for parameter: Dictionary in runtime.parameters():
		_listed[StringName(parameter.path.replace(".", "/"))] = parameter


func names() -> Array[StringName]:
	return _listed.keys()


func has(property: StringName) -> bool:
	return property in _listed


func path_of(property: StringName) -> String:
	return _listed[property].path


func value_of(property: StringName) -> Variant:
	return _parsed(_listed[property].kind, _listed[property].text)


func exported_value_of(property: StringName) -> Variant:
	return _parsed(_listed[property].kind, _exported.get(path_of(property), _listed[property].text))


static func _parsed(kind: int, text: String) -> Variant:
	match kind:
		NUMBER:
			return text.to_float()
		WHOLE_NUMBER:
			return text.to_int()
		SWITCH:
			return text == "true"
	return text


func described(property: StringName) -> Dictionary:
	var parameter := _listed[property]
	var own := {name = property, type = typeof(value_of(property)), usage = PROPERTY_USAGE_EDITOR}
	if parameter.kind == CHOICE:
		own.merge({hint = PROPERTY_HINT_ENUM, hint_string = parameter.choices})
	elif parameter.kind <= WHOLE_NUMBER:
		var step := "1" if parameter.kind == WHOLE_NUMBER else "0.001"
		var slider := [parameter.slider_from, parameter.slider_to, step, parameter.unit]
		own.merge({hint = PROPERTY_HINT_RANGE, hint_string = "%s,%s,%s,or_less,or_greater,suffix:%s" % slider})
	return own
