"""Gives each collection of lamps a light group, which becomes a dimmer in Entoptic."""

import re

import bpy
from bpy.types import Collection, Object, ViewLayer

from . import sources
from .sources import Sources

WORLD_NAME = "World (sky)"
# Blender's name of a pass has 63 bytes, and the view layer's comes before it in the file.
LONGEST_STEM = 24


def names_of(found: Sources) -> list[str]:
    return sorted(set(found.collection_of.values())) + ([WORLD_NAME] if found.world else [])


def assign(view_layer: ViewLayer, found: Sources) -> dict[str, str]:
    """Gives each group's name with its layer in the EXR. It replaces the scene's own groups."""
    while view_layer.lightgroups:
        view_layer.lightgroups.remove(view_layer.lightgroups[0])
    groups: dict[str, str] = {}
    for name in names_of(found):
        # Other programs read the names of an EXR's channels as ASCII.
        stem = re.sub(r"[^A-Za-z0-9]+", "_", name)[:LONGEST_STEM].strip("_") or "lamps"
        groups[name] = view_layer.lightgroups.add(name=stem).name
    for own in bpy.data.objects:
        own.lightgroup = ""
    copies: dict[Collection, Collection] = {}
    for holder in found.collection_of:
        _instance_a_copy(holder, copies)
    for holder, name in found.collection_of.items():
        holder.lightgroup = groups[name]
    if found.world:
        found.world.lightgroup = groups[WORLD_NAME]
    return {name: f"{view_layer.name}.Combined_{group}" for name, group in groups.items()}


def _instance_a_copy(holder: Object, copies: dict[Collection, Collection]) -> None:
    """An instance takes its holder's group only if it has none, and the original may be lit in the scene by itself."""
    original = sources.instanced_collection(holder)
    if original is None:
        return
    if original not in copies:
        copies[original] = bpy.data.collections.new(original.name)
        copies[original].instance_offset = original.instance_offset
        for own in dict.fromkeys(sources.rendered_objects(original)):
            copy = own.copy()
            _instance_a_copy(copy, copies)
            copies[original].objects.link(copy)
    holder.instance_collection = copies[original]
