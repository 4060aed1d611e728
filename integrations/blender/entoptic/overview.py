"""The sources and the findings of all chosen options, for the panels.

Finding them walks the whole scene, which is too slow for every redraw. So they are found again a moment after each
change, and kept by name, since an undo leaves every reference to Blender's data dangling.
"""

from dataclasses import dataclass, field

import bpy
from bpy.types import ID, Context

from . import cameras, checks, findings, options, properties, status
from .findings import Check, Finding, Setup
from .sources import Sources

DELAY_S = 0.3
CHANGE_HANDLERS = ("depsgraph_update_post", "load_post", "undo_post", "redo_post")
# A name and its library's path, by which `bpy.data` finds something.
Key = tuple[str, str | None]


@dataclass(frozen=True)
class FindingRow:
    check: Check
    cause: str
    is_accepted: bool


@dataclass(frozen=True)
class Overview:
    findings: list[FindingRow] = field(default_factory=list)
    # Lamps that share their light's data are set together, so the first stands for them all.
    lamps: list[Key] = field(default_factory=list)
    materials: list[Key] = field(default_factory=list)


_latest = Overview()
_is_stale = True


def setup_now(context: Context) -> Setup:
    scene = context.scene
    found = Sources()
    for option in options.chosen(scene, context.view_layer):
        found.join(options.sources_of(option, scene))
    is_panorama = scene.entoptic_picture == "PANORAMA"
    eyes = [cameras.eye_of(own.data, own.matrix_world, scene, is_panorama) for own in cameras.chosen(scene)]
    return Setup(scene, found, eyes, scene.entoptic_samples)


def findings_in(setup: Setup) -> list[Finding]:
    return findings.find(checks.CHECKS, setup, properties.accepted(setup.scene))


def findings_now(context: Context) -> list[Finding]:
    return findings_in(setup_now(context))


def latest() -> Overview:
    if _is_stale and not bpy.app.timers.is_registered(refresh):
        bpy.app.timers.register(refresh, first_interval=DELAY_S)
    return _latest


def refresh() -> None:
    global _latest, _is_stale
    _is_stale = False
    setup = setup_now(bpy.context)
    found = setup.sources
    first_of_each_light = {lamp.data: lamp for lamp in reversed(_by_name(list(found.lamps)))}
    _latest = Overview(
        [FindingRow(own.check, own.cause(), own.is_accepted) for own in findings_in(setup)],
        [_key(lamp) for lamp in _by_name(list(first_of_each_light.values()))],
        [_key(material) for material in _by_name(list(found.materials))],
    )
    status.redraw()


def _by_name(blocks: list[ID]) -> list[ID]:
    return sorted(blocks, key=lambda block: str(block.name_full))


def _key(block: ID) -> Key:
    return block.name, block.library.filepath if block.library else None


def mark_stale(*_: object) -> None:
    global _is_stale
    _is_stale = True
    status.redraw()


def register() -> None:
    for name in CHANGE_HANDLERS:
        getattr(bpy.app.handlers, name).append(bpy.app.handlers.persistent(mark_stale))


def unregister() -> None:
    for name in CHANGE_HANDLERS:
        getattr(bpy.app.handlers, name).remove(mark_stale)
    if bpy.app.timers.is_registered(refresh):
        bpy.app.timers.unregister(refresh)
