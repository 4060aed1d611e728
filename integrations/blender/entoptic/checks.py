"""What spoils the numbers, with its remedy. A check that `spoils` marks the pictures as not valid until it is settled."""

import math
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

from bpy.types import ID, NodeTree, Object, Scene

from . import cameras, emission, ies, photometry
from .sources import Sources

SUN_DIAMETER_RAD = math.radians(0.533)
# With the nearest lamp outside this, the model is probably in another unit than the scene says.
PLAUSIBLE_LAMP_DISTANCE_M = (0.1, 100.0)
IES_TOLERANCE = 0.01
MOST_NAMES = 3


@dataclass(frozen=True)
class Check:
    key: str
    # It says what is wrong with `{}`, which stands for the names of its subjects.
    cause: str
    remedy: str
    find: Callable[[Scene, Sources], list[ID]]
    fix: Callable[[ID, Scene], None] | None = None
    spoils: bool = True


@dataclass(frozen=True)
class Finding:
    check: Check
    subjects: list[ID]
    is_accepted: bool

    def cause(self) -> str:
        names = [f"“{subject.name}”" for subject in self.subjects[:MOST_NAMES]]
        more = len(self.subjects) - len(names)
        return self.check.cause.format(", ".join(names) + (f" and {more} more" if more else ""))

    def subject_keys(self) -> list[str]:
        return [_key(self.check, subject) for subject in self.subjects]


def findings(scene: Scene, sources: Sources, accepted: Collection[str]) -> list[Finding]:
    """`accepted` has the keys of what the user has said is meant so."""
    found = []
    for check in CHECKS:
        subjects = check.find(scene, sources)
        for is_accepted in (False, True):
            if own := [subject for subject in subjects if (_key(check, subject) in accepted) == is_accepted]:
                found.append(Finding(check, own, is_accepted))
    return found


def _key(check: Check, subject: ID) -> str:
    return f"{check.key}:{subject.name_full}"


def _lit_lamps(sources: Sources) -> list[Object]:
    return [lamp for lamp in sources.lamps if lamp.data.energy != 0]


def _ies_lamps(sources: Sources) -> list[Object]:
    return [lamp for lamp in _lit_lamps(sources) if ies.node_of(lamp.data)]


def _hidden_sources(_: Scene, sources: Sources) -> list[ID]:
    def is_hidden(own: Object) -> bool:
        # Without multiple importance sampling, no ray can hit a lamp.
        return not own.visible_camera or own.type == "LIGHT" and not own.data.cycles.use_multiple_importance_sampling

    # An instance is hidden if its holder is.
    holders = [own for own in sources.collection_of if own.type != "LIGHT"]
    return [own for own in dict.fromkeys([*_lit_lamps(sources), *sources.surfaces, *holders]) if is_hidden(own)]


def _show_to_camera(own: Object, _: Scene) -> None:
    own.visible_camera = True
    if own.type == "LIGHT":
        own.data.cycles.use_multiple_importance_sampling = True


def _lamps_without_size(_: Scene, sources: Sources) -> list[ID]:
    def size(lamp: Object) -> float:
        light = lamp.data
        return float(light.area(matrix_world=lamp.matrix_world) if light.type == "AREA" else light.shadow_soft_size)

    return [lamp for lamp in _lit_lamps(sources) if lamp.data.type != "SUN" and size(lamp) == 0]


def _suns_without_size(_: Scene, sources: Sources) -> list[ID]:
    return [lamp for lamp in _lit_lamps(sources) if lamp.data.type == "SUN" and lamp.data.angle == 0]


def _give_suns_size(sun: Object, _: Scene) -> None:
    sun.data.angle = SUN_DIAMETER_RAD


def _missing_ies_files(_: Scene, sources: Sources) -> list[ID]:
    return [lamp for lamp in _ies_lamps(sources) if ies.profile_of(ies.node_of(lamp.data)) is None]


def _shaped_ies_lamps(_: Scene, sources: Sources) -> list[ID]:
    return [lamp for lamp in _ies_lamps(sources) if lamp.data.type != "POINT"]


def _make_point(lamp: Object, _: Scene) -> None:
    lamp.data.type = "POINT"


def _ies_lamps_at_other_power(scene: Scene, sources: Sources) -> list[ID]:
    def is_off(lamp: Object) -> bool:
        share = photometry.share_of_ies_file(lamp, scene)
        return share is None or photometry.has_ies_convention(lamp.data) and abs(share - 1) > IES_TOLERANCE

    return [lamp for lamp in _ies_lamps(sources) if is_off(lamp)]


def _mixed_ies_lamps(_: Scene, sources: Sources) -> list[ID]:
    lamps = _lit_lamps(sources)
    unconverted = [lamp for lamp in lamps if photometry.has_ies_convention(lamp.data)]
    return unconverted if sources.materials or len(unconverted) < len(lamps) else []


def _convert(lamp: Object, _: Scene) -> None:
    photometry.convert_ies(lamp.data)


def _worlds_of_a_picture(_: Scene, sources: Sources) -> list[ID]:
    nodes = emission.used_nodes(sources.world) if sources.world else ()
    return [sources.world] if any(node.type == "TEX_ENVIRONMENT" for node in nodes) else []


def _scenes_of_unlikely_size(scene: Scene, sources: Sources) -> list[ID]:
    # A mesh's origin may lie anywhere, and an object that no view layer has evaluated lies at zero.
    lamps = [
        own for own in sources.collection_of if own.type == "EMPTY" or own.type == "LIGHT" and own.data.type != "SUN"
    ]
    places = [lamp.matrix_world.translation for lamp in lamps if lamp.matrix_world.translation.length > 0]
    eyes = [camera.matrix_world.translation for camera in cameras.of(scene)]
    distances_m = [(place - eye).length * photometry.unit_m(scene) for place in places for eye in eyes]
    least_m, most_m = PLAUSIBLE_LAMP_DISTANCE_M
    return [scene] if distances_m and (min(distances_m) > most_m or 0 < max(distances_m) < least_m) else []


def _scenes_in_another_unit(scene: Scene, _: Sources) -> list[ID]:
    return [] if math.isclose(photometry.unit_m(scene), 1) else [scene]


def _clamped_scenes(scene: Scene, _: Sources) -> list[ID]:
    return [scene] if scene.cycles.sample_clamp_direct or scene.cycles.sample_clamp_indirect else []


def stop_clamping(scene: Scene, _: Scene) -> None:
    scene.cycles.sample_clamp_direct = 0
    scene.cycles.sample_clamp_indirect = 0


def _scenes_with_glare(scene: Scene, _: Sources) -> list[ID]:
    if hasattr(scene, "compositing_node_group"):
        tree = scene.compositing_node_group
    else:
        tree = scene.node_tree if scene.use_nodes else None
    return [scene] if scene.render.use_compositing and any(_glare_nodes(tree)) else []


def _glare_nodes(tree: NodeTree | None) -> Iterator[object]:
    for node in tree.nodes if tree else ():
        if node.type == "GLARE" and not node.mute:
            yield node
        elif node.type == "GROUP" and not node.mute:
            yield from _glare_nodes(node.node_tree)


CHECKS = (
    Check(
        "hidden",
        "the camera cannot see {}, which lights the scene but gives no glare",
        "Fix shows it to the camera. Accept it if a glowing surface stands in for it.",
        _hidden_sources,
        _show_to_camera,
    ),
    Check(
        "no_size",
        "there is no size to {}, which lights the scene but gives no glare",
        "Give it the size of the luminaire's bright part, since UGR depends on that.",
        _lamps_without_size,
    ),
    Check(
        "no_angle",
        "there is no angle to {}, which lights the scene but gives no glare",
        "Fix gives it the real sun's 0.53°.",
        _suns_without_size,
        _give_suns_size,
    ),
    Check(
        "ies_file",
        "the IES file of {} is missing or damaged",
        "Choose the file again in the lamp's IES Texture node.",
        _missing_ies_files,
    ),
    Check(
        "ies_shape",
        "the IES profile of {} is changed by a lamp that is no point lamp",
        "Fix makes it a point lamp.",
        _shaped_ies_lamps,
        _make_point,
    ),
    Check(
        "ies_power",
        "the power, the colour or the nodes of {} change the candelas of its IES file",
        "Fix gives it the file's light. To dim it, set its lumens below.",
        _ies_lamps_at_other_power,
        photometry.give_light_of_ies_file,
    ),
    Check(
        "ies_mixed",
        "the IES light of {} at 178 lm/W is mixed with other light at 683 lm/W",
        "Fix converts it, so that Blender shows the balance that Entoptic gets. Then check the other lamps' lumens.",
        _mixed_ies_lamps,
        _convert,
    ),
    Check(
        "world_picture",
        "the light of {} comes from a picture whose luminance is not known",
        "Use a plain colour or a Sky Texture. Accept it if you have set its strength by a measurement.",
        _worlds_of_a_picture,
    ),
    Check(
        "unlikely_size",
        "the lamps of {} are so far from the cameras, or so near, that its unit of length seems wrong",
        "Set Unit Scale in the scene's properties to the metres in one unit, and then check the lumens.",
        _scenes_of_unlikely_size,
    ),
    Check(
        "unit",
        "one unit of {} is not a metre",
        "The lumens and the depth allow for that. If the model is in metres after all, set Unit Scale to 1.",
        _scenes_in_another_unit,
        spoils=False,
    ),
    Check(
        "clamping",
        "clamping cuts off the brightest light of {}",
        "Entoptic's renders go without it. Fix switches it off for your own too.",
        _clamped_scenes,
        stop_clamping,
        spoils=False,
    ),
    Check(
        "compositor_glare",
        "the compositor adds glare to {}, which would count twice",
        "Entoptic's renders go without the compositor. Mute the Glare node for any EXR that you save yourself.",
        _scenes_with_glare,
        spoils=False,
    ),
)
