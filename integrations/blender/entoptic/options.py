"""The lighting options of a scene: its view layers, or collections of which one at a time is switched on."""

from dataclasses import dataclass

from bpy.types import Collection, LayerCollection, Scene, ViewLayer

from . import sources
from .problem import Problem
from .sources import Sources


@dataclass(frozen=True)
class Option:
    """It holds only names, so that it means the same in a copy of the file."""

    name: str
    view_layer: str
    collection: str | None = None
    # The collections of the other options.
    rivals: tuple[str, ...] = ()


def chosen(scene: Scene, active_layer: ViewLayer) -> list[Option]:
    if scene.entoptic_options == "VIEW_LAYERS":
        return [Option(layer.name, layer.name) for layer in scene.view_layers if layer.use]
    names = [own.name_full for own in collections_of(scene) if own.entoptic_is_option]
    return [Option(name, active_layer.name, name, tuple(other for other in names if other != name)) for name in names]


def collections_of(scene: Scene) -> list[Collection]:
    """Each comes once, though it may be linked in several places."""
    return list(dict.fromkeys(scene.collection.children_recursive))


def layers_within(layer: LayerCollection) -> list[LayerCollection]:
    return [own for child in layer.children for own in (child, *layers_within(child))]


def check(option: Option, scene: Scene) -> None:
    for own in _named(scene, option.collection):
        for rival in _named(scene, *option.rivals):
            if rival in own.children_recursive:
                raise Problem(f"The option “{rival.name}” lies within the option “{own.name}”. Move it out of there.")


def sources_of(option: Option, scene: Scene) -> Sources:
    view_layer = scene.view_layers[option.view_layer]
    shown, hidden = _named(scene, option.collection), _named(scene, *option.rivals)
    return sources.find(view_layer, sources.placed_objects(view_layer.layer_collection, shown, hidden))


def switch_on(option: Option, scene: Scene) -> ViewLayer:
    """Leaves this option as all that the scene renders."""
    view_layer = scene.view_layers[option.view_layer]
    for layer in scene.view_layers:
        layer.use = layer == view_layer
    for own in _named(scene, option.collection):
        _reveal(own, view_layer.layer_collection)
    for rival in _named(scene, *option.rivals):
        rival.hide_render = True
    _match_viewport_to_render(view_layer)
    view_layer.update()
    return view_layer


def _named(scene: Scene, *names: str | None) -> list[Collection]:
    return [own for own in collections_of(scene) if own.name_full in names]


def _reveal(wanted: Collection, layer: LayerCollection) -> None:
    for child in layer.children:
        if wanted == child.collection or wanted in child.collection.children_recursive:
            child.collection.hide_render = False
            # Assigning it again would bring back what the user has excluded within it.
            if child.exclude:
                child.exclude = False
            _reveal(wanted, child)


def _match_viewport_to_render(view_layer: ViewLayer) -> None:
    """Lets the dependency graph tell of all that is rendered."""
    for layer in layers_within(view_layer.layer_collection):
        layer.hide_viewport = False
        layer.collection.hide_viewport = layer.collection.hide_render
    view_layer.update()
    for own in list(view_layer.objects):
        own.hide_viewport = own.hide_render
        own.hide_set(False, view_layer=view_layer)
        for modifier in own.modifiers:
            modifier.show_viewport = modifier.show_render
