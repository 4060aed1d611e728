"""What spoils the numbers in a scene's materials, its world and its settings, each with its remedy."""

import math
from collections.abc import Iterator

import bpy
from bpy.types import ID, Node, NodeTree, Object, Scene, World

from . import emission, photometry
from .findings import Check, Setup

# With the nearest lamp outside this, the model is probably in another unit than the scene says.
PLAUSIBLE_LAMP_DISTANCE_M = (0.1, 100.0)
RELATIVE_SKIES = ("PREETHAM", "HOSEK_WILKIE")
PHYSICAL_SKY = "MULTIPLE_SCATTERING" if bpy.app.version >= (5, 0) else "NISHITA"


def _refracting_materials(setup: Setup) -> list[ID]:
    def refracts(node: Node) -> bool:
        if node.type == "BSDF_PRINCIPLED":
            return emission.number_at(node.inputs["Transmission Weight"]) != 0
        return node.type in ("BSDF_GLASS", "BSDF_REFRACTION")

    def is_plain_glass(nodes: list[Node]) -> bool:
        # With a Light Path node, the usual glass for architecture lets shadow rays through.
        return any(map(refracts, nodes)) and all(node.type != "LIGHT_PATH" for node in nodes)

    return [own for own in setup.sources.dark_materials if is_plain_glass(list(emission.used_nodes(own)))]


def _overridden_materials(setup: Setup) -> list[ID]:
    return list(setup.sources.overridden)


def _worlds_of_a_picture(setup: Setup) -> list[ID]:
    nodes = emission.used_nodes(setup.sources.world) if setup.sources.world else ()
    return [setup.sources.world] if any(node.type == "TEX_ENVIRONMENT" for node in nodes) else []


def _skies_of(world: World | None) -> list[Node]:
    return [node for node in emission.used_nodes(world) if node.type == "TEX_SKY"] if world else []


def _worlds_of_a_scaled_sky(setup: Setup) -> list[ID]:
    def is_physical(sky: Node) -> bool:
        if sky.sky_type in RELATIVE_SKIES:
            return False
        surface = emission.surface_of(world)
        if surface is None or surface.type != "BACKGROUND":
            return bool(surface == sky)
        return (
            emission.source_of(surface.inputs["Color"]) == sky and emission.number_at(surface.inputs["Strength"]) == 1
        )

    world = setup.sources.world
    return [] if all(map(is_physical, _skies_of(world))) else [world]


def _make_sky_physical(world: World, _: Scene) -> None:
    for sky in _skies_of(world):
        if sky.sky_type in RELATIVE_SKIES:
            sky.sky_type = PHYSICAL_SKY
    surface = emission.surface_of(world)
    if surface and surface.type == "BACKGROUND":
        surface.inputs["Strength"].default_value = 1


def _scenes_of_unlikely_size(setup: Setup) -> list[ID]:
    def is_luminaire(own: Object) -> bool:
        # A mesh's origin may lie anywhere.
        return bool(own.type == "EMPTY" or own.type == "LIGHT" and own.data.type != "SUN")

    origins = [own.matrix_world.translation for own in setup.sources.collection_of if is_luminaire(own)]
    # An object that no view layer has evaluated lies at zero.
    places = [origin for origin in origins if origin.length > 0]
    distances_m = [
        (place - eye.position).length * photometry.unit_m(setup.scene) for place in places for eye in setup.eyes
    ]
    least_m, most_m = PLAUSIBLE_LAMP_DISTANCE_M
    return [setup.scene] if distances_m and (min(distances_m) > most_m or 0 < max(distances_m) < least_m) else []


def _scenes_in_another_unit(setup: Setup) -> list[ID]:
    return [] if math.isclose(photometry.unit_m(setup.scene), 1) else [setup.scene]


def _clamped_scenes(setup: Setup) -> list[ID]:
    return [setup.scene] if setup.scene.cycles.sample_clamp_direct or setup.scene.cycles.sample_clamp_indirect else []


def _stop_clamping(scene: Scene, _: Scene) -> None:
    scene.cycles.sample_clamp_direct = 0
    scene.cycles.sample_clamp_indirect = 0


def _scenes_with_glare(setup: Setup) -> list[ID]:
    if hasattr(setup.scene, "compositing_node_group"):
        tree = setup.scene.compositing_node_group
    else:
        tree = setup.scene.node_tree if setup.scene.use_nodes else None
    return [setup.scene] if setup.scene.render.use_compositing and any(_glare_nodes(tree)) else []


def _glare_nodes(tree: NodeTree | None) -> Iterator[object]:
    for node in tree.nodes if tree else ():
        if node.type == "GLARE" and not node.mute:
            yield node
        elif node.type == "GROUP" and not node.mute:
            yield from _glare_nodes(node.node_tree)


CHECKS = (
    Check(
        "glass",
        "refracting glass",
        "Cycles finds only a part of the light that passes through {}",
        "Give a window or a luminaire's cover a Transparent shader. Accept it for anything that no main light passes.",
        _refracting_materials,
    ),
    Check(
        "override",
        "a material override",
        "a view layer's material override puts out {}",
        "Clear the override in the view layer's properties.",
        _overridden_materials,
    ),
    Check(
        "world_picture",
        "a picture as the sky",
        "the light of {} comes from a picture whose luminance is not known",
        "Use a plain colour or a Sky Texture. Accept it if you have set its strength by a measurement.",
        _worlds_of_a_picture,
    ),
    Check(
        "sky",
        "a scaled sky",
        "the Sky Texture of {} does not have a real sky's luminance",
        "Fix gives it a physical type and a strength of 1. Wire it straight into the Background.",
        _worlds_of_a_scaled_sky,
        _make_sky_physical,
    ),
    Check(
        "unlikely_size",
        "an unlikely scale",
        "the lamps of {} are so far from the cameras, or so near, that its unit of length seems wrong",
        "Set Unit Scale in the scene's properties to the metres in one unit, and then check the lumens.",
        _scenes_of_unlikely_size,
    ),
    Check(
        "unit",
        "another unit",
        "one unit of {} is not a metre",
        "The lumens and the depth allow for that. If the model is in metres after all, set Unit Scale to 1.",
        _scenes_in_another_unit,
        spoils=False,
    ),
    Check(
        "clamping",
        "clamping",
        "clamping cuts off the brightest light of {}",
        "Entoptic's renders go without it. Fix switches it off for your own too.",
        _clamped_scenes,
        _stop_clamping,
        spoils=False,
    ),
    Check(
        "compositor_glare",
        "glare in the compositor",
        "the compositor adds glare to {}, which would count twice",
        "Entoptic's renders go without the compositor. Mute the Glare node for any EXR that you save yourself.",
        _scenes_with_glare,
        spoils=False,
    ),
)
