"""Finds what gives light in a view layer, as it would be rendered."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from bpy.types import Collection, LayerCollection, Material, Object, ViewLayer, World

from . import emission


@dataclass
class Sources:
    """The dictionaries keep their order, and have no values but the last."""

    lamps: dict[Object, None] = field(default_factory=dict)
    materials: dict[Material, None] = field(default_factory=dict)
    # The objects that have those materials.
    surfaces: dict[Object, None] = field(default_factory=dict)
    world: World | None = None
    # Each object of the scene that gives light or instances something that does, and the name of its collection.
    collection_of: dict[Object, str] = field(default_factory=dict)

    def join(self, other: "Sources") -> None:
        self.lamps |= other.lamps
        self.materials |= other.materials
        self.surfaces |= other.surfaces
        self.collection_of |= other.collection_of
        self.world = self.world or other.world


def find(view_layer: ViewLayer, placed: dict[Object, str]) -> Sources:
    """`placed` has the objects that are rendered, each with the name of its collection."""
    world = view_layer.world_override or view_layer.id_data.world
    is_world_lit = world and (emission.emits(world) if emission.tree_of(world) else any(world.color))
    found = Sources(world=world if is_world_lit else None)
    scattered = _scattered_objects(view_layer)
    emits: dict[Material, bool] = {}
    for holder, collection_name in placed.items():
        for shown in [*_with_instances(holder), *scattered.get(holder, ())]:
            for material in _materials_of(shown):
                if material not in emits:
                    emits[material] = emission.emits(material)
                if emits[material]:
                    found.materials[material] = None
                    found.surfaces[shown] = None
            if shown.type == "LIGHT" and not shown.data.cycles.is_portal:
                found.lamps[shown] = None
            if shown in found.lamps or shown in found.surfaces:
                found.collection_of[holder] = collection_name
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


def _scattered_objects(view_layer: ViewLayer) -> dict[Object, set[Object]]:
    """What geometry nodes and particles place is known only to the dependency graph, which follows the viewport."""
    scattered: dict[Object, set[Object]] = {}
    for instance in view_layer.depsgraph.object_instances if view_layer.depsgraph else ():
        if instance.is_instance and not instanced_collection(instance.parent):
            scattered.setdefault(instance.parent.original, set()).add(instance.instance_object.original)
    return scattered


def _materials_of(shown: Object) -> Iterator[Material]:
    return (slot.material for slot in shown.material_slots if slot.material)
