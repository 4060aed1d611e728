"""Entoptic's add-on for Blender: one button from a scene to a calibrated study.

    this Blender                              a second one, in the background
    plan ──▶ job ── a copy of the file ──▶ worker ── options, checks, light_groups, denoising ──▶ EXRs, each with its note
              │                                                                                     │
              └──▶ delivery: the pictures, the study, Entoptic's window ◀───────────────────────────┘

Rendering in this Blender would lock it, and would mean changing the scene and changing it back, also after a crash.
The copy is simply thrown away.
"""

from . import operators, overview, panels, properties, status

MODULES = (properties, overview, operators, panels)


def register() -> None:
    for module in MODULES:
        module.register()


def unregister() -> None:
    status.cancel()
    for module in reversed(MODULES):
        module.unregister()
