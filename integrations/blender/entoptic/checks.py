"""What spoils the numbers, each with its remedy."""

import math
from collections.abc import Iterator

import bpy
from bpy.types import ID, Node, NodeTree, Object, Scene, World

from . import emission, ies, photometry
from .cameras import Eye
from .findings import Check, Setup
from .sources import Sources

SUN_DIAMETER_RAD = math.radians(0.533)
# With the nearest lamp outside this, the model is probably in another unit than the scene says.
PLAUSIBLE_LAMP_DISTANCE_M = (0.1, 100.0)
IES_TOLERANCE = 0.01
# A lamp that fewer of the camera's rays hit may be off by half, or vanish.
FEWEST_HITS = 4
RELATIVE_SKIES = ("PREETHAM", "HOSEK_WILKIE")
PHYSICAL_SKY = "MULTIPLE_SCATTERING" if bpy.app.version >= (5, 0) else "NISHITA"


def _lit_lamps(sources: Sources) -> list[Object]:
    return [lamp for lamp in sources.lamps if lamp.data.energy != 0]


def _ies_lamps(sources: Sources) -> list[Object]:
    return [lamp for lamp in _lit_lamps(sources) if ies.node_of(lamp.data)]


def _hidden_sources(setup: Setup) -> list[ID]:
    def is_hidden(own: Object) -> bool:
        # Without multiple importance sampling, no ray can hit a lamp.
        return not own.visible_camera or own.type == "LIGHT" and not own.data.cycles.use_multiple_importance_sampling

    # An instance is hidden if its holder is.
    holders = [own for own in setup.sources.collection_of if own.type != "LIGHT"]
    return [
        own for own in dict.fromkeys([*_lit_lamps(setup.sources), *setup.sources.surfaces, *holders]) if is_hidden(own)
    ]


def _show_to_camera(own: Object, _: Scene) -> None:
    own.visible_camera = True
    if own.type == "LIGHT":
        own.data.cycles.use_multiple_importance_sampling = True


def _lamps_without_size(setup: Setup) -> list[ID]:
    def size(lamp: Object) -> float:
        light = lamp.data
        return float(light.area(matrix_world=lamp.matrix_world) if light.type == "AREA" else light.shadow_soft_size)

    return [lamp for lamp in _lit_lamps(setup.sources) if lamp.data.type != "SUN" and size(lamp) == 0]


def _lamps_between_rays(setup: Setup) -> list[ID]:
    def is_missed(lamp: Object, eye: Eye) -> bool:
        light = lamp.data
        if light.type == "SUN":
            towards, solid_angle_sr = lamp.matrix_world.col[2].xyz, math.pi * (light.angle / 2) ** 2
        else:
            towards = lamp.matrix_world.translation - eye.position
            area = (
                light.area(matrix_world=lamp.matrix_world)
                if light.type == "AREA"
                else math.pi * light.shadow_soft_size**2
            )
            solid_angle_sr = area / towards.length_squared if towards.length else 0
        return eye.looks_at(towards) and 0 < setup.samples * solid_angle_sr * eye.pixels_per_radian**2 < FEWEST_HITS

    # Only a lamp that is in the scene by itself has one place.
    placed = [lamp for lamp in _lit_lamps(setup.sources) if lamp in setup.sources.collection_of and lamp.visible_camera]
    return [lamp for lamp in placed if any(is_missed(lamp, eye) for eye in setup.eyes)]


def _refracting_materials(setup: Setup) -> list[ID]:
    def refracts(node: Node) -> bool:
        weight = node.inputs.get("Transmission Weight")
        return node.type in ("BSDF_GLASS", "BSDF_REFRACTION") or bool(
            weight and (weight.is_linked or weight.default_value)
        )

    def is_plain_glass(nodes: list[Node]) -> bool:
        # With a Light Path node, the usual glass for architecture lets shadow rays through.
        return any(map(refracts, nodes)) and all(node.type != "LIGHT_PATH" for node in nodes)

    return [own for own in setup.sources.dark_materials if is_plain_glass(list(emission.used_nodes(own)))]


def _overridden_materials(setup: Setup) -> list[ID]:
    return list(setup.sources.overridden)


def _suns_without_size(setup: Setup) -> list[ID]:
    return [lamp for lamp in _lit_lamps(setup.sources) if lamp.data.type == "SUN" and lamp.data.angle == 0]


def _give_suns_size(sun: Object, _: Scene) -> None:
    sun.data.angle = SUN_DIAMETER_RAD


def _missing_ies_files(setup: Setup) -> list[ID]:
    return [lamp for lamp in _ies_lamps(setup.sources) if ies.profile_of(ies.node_of(lamp.data)) is None]


def _shaped_ies_lamps(setup: Setup) -> list[ID]:
    return [lamp for lamp in _ies_lamps(setup.sources) if lamp.data.type != "POINT"]


def _make_point(lamp: Object, _: Scene) -> None:
    lamp.data.type = "POINT"


def _ies_lamps_at_other_power(setup: Setup) -> list[ID]:
    def is_off(lamp: Object) -> bool:
        share = photometry.share_of_ies_file(lamp, setup.scene)
        return share is None or photometry.has_ies_convention(lamp.data) and abs(share - 1) > IES_TOLERANCE

    return [lamp for lamp in _ies_lamps(setup.sources) if is_off(lamp)]


def _mixed_ies_lamps(setup: Setup) -> list[ID]:
    lamps = _lit_lamps(setup.sources)
    unconverted = [lamp for lamp in lamps if photometry.has_ies_convention(lamp.data)]
    return unconverted if setup.sources.materials or len(unconverted) < len(lamps) else []


def _convert(lamp: Object, _: Scene) -> None:
    photometry.convert_ies(lamp.data)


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
        return emission.source_of(surface.inputs["Color"]) == sky and emission.number_at(surface.inputs["Strength"]) == 1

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
    # A mesh's origin may lie anywhere, and an object that no view layer has evaluated lies at zero.
    lamps = [
        own
        for own in setup.sources.collection_of
        if own.type == "EMPTY" or own.type == "LIGHT" and own.data.type != "SUN"
    ]
    places = [lamp.matrix_world.translation for lamp in lamps if lamp.matrix_world.translation.length > 0]
    eyes = [eye.position for eye in setup.eyes]
    distances_m = [(place - eye).length * photometry.unit_m(setup.scene) for place in places for eye in eyes]
    least_m, most_m = PLAUSIBLE_LAMP_DISTANCE_M
    return [setup.scene] if distances_m and (min(distances_m) > most_m or 0 < max(distances_m) < least_m) else []


def _scenes_in_another_unit(setup: Setup) -> list[ID]:
    return [] if math.isclose(photometry.unit_m(setup.scene), 1) else [setup.scene]


def _clamped_scenes(setup: Setup) -> list[ID]:
    return [setup.scene] if setup.scene.cycles.sample_clamp_direct or setup.scene.cycles.sample_clamp_indirect else []


def stop_clamping(scene: Scene, _: Scene) -> None:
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
        "hidden",
        "lamps hidden from the camera",
        "the camera cannot see {}, which lights the scene but gives no glare",
        "Fix shows it to the camera. Accept it if a glowing surface stands in for it.",
        _hidden_sources,
        _show_to_camera,
    ),
    Check(
        "no_size",
        "lamps of no size",
        "there is no size to {}, which lights the scene but gives no glare",
        "Give it the size of the luminaire's bright part, since UGR depends on that.",
        _lamps_without_size,
    ),
    Check(
        "no_angle",
        "a sun of no size",
        "there is no angle to {}, which lights the scene but gives no glare",
        "Fix gives it the real sun's 0.53°.",
        _suns_without_size,
        _give_suns_size,
    ),
    Check(
        "between_rays",
        "lamps of under a pixel",
        "the picture is so coarse that its rays may miss {}",
        "Raise the size or the samples. Accept it for a lamp that is too far away to matter.",
        _lamps_between_rays,
    ),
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
        "ies_file",
        "a missing IES file",
        "the IES file of {} is missing or damaged",
        "Choose the file again in the lamp's IES Texture node.",
        _missing_ies_files,
    ),
    Check(
        "ies_shape",
        "reshaped IES light",
        "the IES profile of {} is changed by a lamp that is no point lamp",
        "Fix makes it a point lamp.",
        _shaped_ies_lamps,
        _make_point,
    ),
    Check(
        "ies_power",
        "scaled IES light",
        "the power, the colour or the nodes of {} change the candelas of its IES file",
        "Fix gives it the file's light. To dim it, set its lumens below.",
        _ies_lamps_at_other_power,
        photometry.give_light_of_ies_file,
    ),
    Check(
        "ies_mixed",
        "mixed conventions",
        "the IES light of {} at 178 lm/W is mixed with other light at 683 lm/W",
        "Fix converts it, so that Blender shows the balance that Entoptic gets. Then check the other lamps' lumens.",
        _mixed_ies_lamps,
        _convert,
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
        stop_clamping,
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
