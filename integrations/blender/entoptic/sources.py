"""Finds what gives light in a view layer, as it would be rendered."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from bpy.types import Collection, LayerCollection, Material, Object, ViewLayer, World

from . import emission


@dataclass
class Sources:
    """A dictionary without values is a set that keeps its order."""

    lamps: dict[Object, None] = field(default_factory=dict)
    materials: dict[Material, None] = field(default_factory=dict)
    dark_materials: dict[Material, None] = field(default_factory=dict)
    # The materials that would glow without their view layer's override.
    overridden: dict[Material, None] = field(default_factory=dict)
    # The objects that have a material that glows.
    surfaces: dict[Object, None] = field(default_factory=dict)
    world: World | None = None
    # Each object of the scene that gives light or instances something that does, and the name of its collection.
    collection_of: dict[Object, str] = field(default_factory=dict)

    def add(self, shown: Object, materials: Iterable[Material]) -> None:
        if shown.type == "LIGHT" and not shown.data.cycles.is_portal:
            self.lamps[shown] = None
        for material in materials:
            if material not in self.materials and material not in self.dark_materials:
                (self.materials if emission.emits(material) else self.dark_materials)[material] = None
            if material in self.materials:
                self.surfaces[shown] = None

    def join(self, other: "Sources") -> None:
        self.lamps |= other.lamps
        self.materials |= other.materials
        self.dark_materials |= other.dark_materials
        self.overridden |= other.overridden
        self.surfaces |= other.surfaces
        self.collection_of |= other.collection_of
        self.world = self.world or other.world


def find(view_layer: ViewLayer, placed: dict[Object, str]) -> Sources:
    """`placed` has the objects that are rendered, each with the name of its collection."""
    world = view_layer.world_override or view_layer.id_data.world
    is_world_lit = world and (emission.emits(world) if emission.tree_of(world) else any(world.color))
    found = Sources(world=world if is_world_lit else None)
    generated = _generated_parts(view_layer)
    for holder, collection_name in placed.items():
        parts = [(shown, _materials_of(shown)) for shown in _with_instances(holder)]
        for shown, materials in [*parts, *generated.get(holder, {}).items()]:
            found.add(shown, materials)
            if shown in found.lamps or shown in found.surfaces:
                found.collection_of[holder] = collection_name
    if view_layer.material_override:
        found.overridden |= found.materials
    return found


def placed_objects(
    layer: LayerCollection, shown: Iterable[Collection] = (), hidden: Iterable[Collection] = ()
) -> dict[Object, str]:
    """The objects that are rendered if the collections `shown` are switched on, and those `hidden` off."""
    collection = layer.collection
    if collection in hidden:
        return {}
    is_forced = any(own == collection or own in collection.children_recursive for own in shown)
    if collection in shown:
        # Blender marks all that lies within an excluded collection as excluded too.
        shown = [*shown, *(child for child in collection.children if layer.exclude and not child.hide_render)]
    if collection.hide_render and not is_forced:
        return {}
    placed: dict[Object, str] = {}
    for child in layer.children:
        placed |= placed_objects(child, shown, hidden)
    if is_forced or not layer.exclude:
        placed |= {own: collection.name for own in collection.objects if not own.hide_render and own not in placed}
    return placed


def rendered_objects(collection: Collection) -> Iterator[Object]:
    """What an instance of the collection shows."""
    yield from (own for own in collection.objects if not own.hide_render)
    for child in collection.children:
        if not child.hide_render:
            yield from rendered_objects(child)


def instanced_collection(holder: Object) -> Collection | None:
    return holder.instance_collection if holder.instance_type == "COLLECTION" else None


def _with_instances(holder: Object) -> Iterator[Object]:
    yield holder
    if collection := instanced_collection(holder):
        for own in rendered_objects(collection):
            yield from _with_instances(own)


def _generated_parts(view_layer: ViewLayer) -> dict[Object, dict[Object, set[Material]]]:
    """What geometry nodes and particles make is known only to the dependency graph, which follows the viewport."""
    parts: dict[Object, dict[Object, set[Material]]] = {}
    for instance in view_layer.depsgraph.object_instances if view_layer.depsgraph else ():
        holder = instance.parent if instance.is_instance else instance.object
        if instance.is_instance or holder.modifiers:
            shown = instance.instance_object if instance.is_instance else holder
            materials = parts.setdefault(holder.original, {}).setdefault(shown.original, set())
            materials.update(material.original for material in _materials_of(instance.object))
    return parts


def _materials_of(shown: Object) -> list[Material]:
    return [slot.material for slot in shown.material_slots if slot.material]
