"""Lamps in lumens and lux, and surfaces in cd/m².

Cycles is radiometric, so any number of lumens to its watt would do, and 683 is the usual one. Only its IES node has
a convention of its own: at 1 W it gives its file's candelas if a watt is 177.83 lm. Users know it that way, so an IES
lamp is taken in that convention until it is *converted*, by an exposure that makes up for the difference.
"""

import math

from bpy.types import ID, Light, Object, Scene
from mathutils import Color

from . import emission, ies

LUMENS_PER_WATT = 683.0
IES_LUMENS_PER_WATT = 177.83
IES_EXPOSURE = math.log2(IES_LUMENS_PER_WATT / LUMENS_PER_WATT)
EXPOSURE_TOLERANCE = 1e-3


def unit_m(scene: Scene) -> float:
    units = scene.unit_settings
    return 1.0 if units.system == "NONE" else float(units.scale_length)


def has_ies_convention(light: Light) -> bool:
    return ies.node_of(light) is not None and abs(light.exposure - IES_EXPOSURE) > EXPOSURE_TOLERANCE


def convert_ies(light: Light) -> None:
    """Leaves its lumens as they are."""
    if has_ies_convention(light):
        light.energy *= 2**light.exposure
        light.exposure = IES_EXPOSURE


def output(lamp: Object, scene: Scene) -> float | None:
    """The lumens that leave a lamp, or a sun's lux. Gives `None` where only a render can tell."""
    per_watt = _output_per_watt(lamp, scene)
    return None if per_watt is None else per_watt * lamp.data.energy


def set_output(lamp: Object, scene: Scene, wanted: float) -> None:
    convert_ies(lamp.data)
    if per_watt := _output_per_watt(lamp, scene):
        lamp.data.energy = wanted / per_watt


def share_of_ies_file(lamp: Object, scene: Scene) -> float | None:
    """An IES lamp's candelas over those of its file."""
    per_watt = _ies_share_per_watt(lamp, scene)
    return None if per_watt is None else per_watt * lamp.data.energy


def give_light_of_ies_file(lamp: Object, scene: Scene) -> None:
    convert_ies(lamp.data)
    if per_watt := _ies_share_per_watt(lamp, scene):
        lamp.data.energy = 1 / per_watt


def luminance_cd_m2(owner: ID) -> float | None:
    """That of a material or a world, without what it reflects. Gives `None` where only a render can tell."""
    found = emission.of(owner)
    return None if found is None else LUMENS_PER_WATT * found.strength * emission.luminance_of(found.colour)


def can_set_luminance(owner: ID) -> bool:
    found = emission.of(owner)
    return found is not None and not found.strength_socket.is_linked and emission.luminance_of(found.colour) > 0


def set_luminance_cd_m2(owner: ID, wanted_cd_m2: float) -> None:
    found = emission.of(owner)
    if found and can_set_luminance(owner):
        found.strength_socket.default_value = wanted_cd_m2 / (LUMENS_PER_WATT * emission.luminance_of(found.colour))


def _output_per_watt(lamp: Object, scene: Scene) -> float | None:
    light = lamp.data
    if node := ies.node_of(light):
        profile = ies.profile_of(node)
        file_lm = profile.flux_lm if profile and light.type == "POINT" else None
        share = _ies_share_per_watt(lamp, scene)
        return None if file_lm is None or share is None else file_lm * share
    gain = _gain(lamp, scene)
    cone_share = _cone_share(lamp) if light.type == "SPOT" else 1.0
    return None if gain is None or cone_share is None else LUMENS_PER_WATT * gain * cone_share


def _ies_share_per_watt(lamp: Object, scene: Scene) -> float | None:
    gain = _gain(lamp, scene)
    if gain is None or has_ies_convention(lamp.data):
        return gain
    return gain * LUMENS_PER_WATT / IES_LUMENS_PER_WATT


def _gain(lamp: Object, scene: Scene) -> float | None:
    """All that multiplies a lamp's power, with its colour as a luminance."""
    light = lamp.data
    colours = [light.color]
    gain = 2.0**light.exposure
    if light.use_temperature:
        colours.append(light.temperature_color)
    if emission.tree_of(light):
        found = emission.of(light)
        if found is None:
            return None
        colours.append(found.colour)
        gain *= found.strength
    if not light.normalize:
        gain *= light.area(matrix_world=lamp.matrix_world)
    if light.type != "SUN":
        # Cycles spreads the power over square units, whatever their size.
        gain *= unit_m(scene) ** 2
    return float(gain * emission.luminance_of(Color([math.prod(channel) for channel in zip(*colours)])))


def _cone_share(spot: Object) -> float | None:
    """A spot is a point lamp behind a mask. The mask's soft edge is symmetrical in the cosine, so half of it counts."""
    scale = [abs(factor) for factor in spot.matrix_world.to_scale()]
    if not math.isclose(min(scale), max(scale), rel_tol=1e-3):
        return None
    cap_share = (1 - math.cos(spot.data.spot_size / 2)) / 2
    return float(cap_share * (1 - spot.data.spot_blend / 2))
