"""What spoils the numbers in a lamp, each with its remedy."""

import math

from bpy.types import ID, Object, Scene

from . import ies, photometry
from .cameras import Eye
from .findings import Check, Setup
from .sources import Sources

SUN_DIAMETER_RAD = math.radians(0.533)
IES_TOLERANCE = 0.01
# A lamp that fewer of the camera's rays hit may be off by half, or vanish.
FEWEST_HITS = 4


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
    candidates = dict.fromkeys([*_lit_lamps(setup.sources), *setup.sources.surfaces, *holders])
    return [own for own in candidates if is_hidden(own)]


def _show_to_camera(own: Object, _: Scene) -> None:
    own.visible_camera = True
    if own.type == "LIGHT":
        own.data.cycles.use_multiple_importance_sampling = True


def _lamps_without_size(setup: Setup) -> list[ID]:
    def size(lamp: Object) -> float:
        light = lamp.data
        return float(light.area(matrix_world=lamp.matrix_world) if light.type == "AREA" else light.shadow_soft_size)

    return [lamp for lamp in _lit_lamps(setup.sources) if lamp.data.type != "SUN" and size(lamp) == 0]


def _solid_angle_sr(lamp: Object, distance: float) -> float:
    """As it is seen from its front."""
    light = lamp.data
    if light.type == "SUN":
        return float(math.pi * (light.angle / 2) ** 2)
    if light.type == "AREA":
        return float(light.area(matrix_world=lamp.matrix_world) / distance**2)
    return float(math.pi * (light.shadow_soft_size / distance) ** 2)


def _lamps_between_rays(setup: Setup) -> list[ID]:
    def is_missed(lamp: Object, eye: Eye) -> bool:
        place = lamp.matrix_world
        towards = place.col[2].xyz if lamp.data.type == "SUN" else place.translation - eye.position
        if not eye.looks_at(towards):
            return False
        pixels = _solid_angle_sr(lamp, towards.length) * eye.pixels_per_radian**2
        return 0 < pixels * setup.samples < FEWEST_HITS

    # Only a lamp that is in the scene by itself has one place.
    placed = [lamp for lamp in _lit_lamps(setup.sources) if lamp in setup.sources.collection_of and lamp.visible_camera]
    return [lamp for lamp in placed if any(is_missed(lamp, eye) for eye in setup.eyes)]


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
)
