@tool
extends RefCounted
## A graph's parameters as properties for the inspector. `observer.age` is the property `observer/age`.

enum { NUMBER, WHOLE_NUMBER, SWITCH, CHOICE, TEXT }

## Why the file was refused, if it was.
var fault := ""
## The last graph that was accepted. It is empty before there is one.
var graph := PackedByteArray()
var _listed: Dictionary[StringName, Dictionary] = {}
## The values in the file, as text.
var _exported: Dictionary[String, String] = {}


## A setting that this graph has no use for rests until one has.
static func apply(runtime: EntopticRuntime, bytes: PackedByteArray, settings: Dictionary) -> void:
	runtime.set_graph(bytes)
	for path: String in settings:
		runtime.set_text(path, str(settings[path]))


## Why the graph does not take that value. It is empty if it does, or if there is no graph yet.
func objection_to(path: String, value: Variant) -> String:
	var runtime := EntopticRuntime.new()
	var refusal: Variant = runtime.set_text(path, str(value)) if runtime.set_graph(graph) == null else null
	return refusal if refusal else ""


## After a file that is broken, the last good one stays.
func read(bytes: PackedByteArray, settings: Dictionary) -> void:
	var runtime := EntopticRuntime.new()
	var refusal: Variant = runtime.set_graph(bytes)
	if refusal == null:
		graph = bytes
	fault = refusal if refusal else ""
	if runtime.set_graph(graph) != null:
		return
	for parameter: Dictionary in runtime.parameters():
		_exported[parameter.path] = parameter.text
	apply(runtime, graph, settings)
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
		var step: float = 1.0 if parameter.kind == WHOLE_NUMBER else _step_of(parameter.slider_from, parameter.slider_to)
		var slider := [parameter.slider_from, parameter.slider_to, step, parameter.unit]
		own.merge({hint = PROPERTY_HINT_RANGE, hint_string = "%s,%s,%s,or_less,or_greater,suffix:%s" % slider})
	return own


## The inspector rounds to it, so it has to be finer than both the slider's length and its lower end.
static func _step_of(from: float, to: float) -> float:
	var least := minf(to - from, from if from > 0.0 else INF)
	return minf(10.0 ** floorf(log(least / 100.0) / log(10.0)), 0.001)
