"""What the add-on keeps in the .blend file and in the preferences, and the fields in lumens, lux and cd/m²."""

# Blender declares a property by an annotation that is no type.
# mypy: disable-error-code="valid-type"

import json
from pathlib import Path

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty, StringProperty
from bpy.types import ID, Collection, Context, Material, Object, Scene, World

from . import photometry, program

# Blender's own 4096 would take hours for a panorama.
USUAL_SAMPLES = 128


def _save_with_preferences(_: object, context: Context) -> None:
    """Blender would not notice a change that is made in the sidebar."""
    context.preferences.is_dirty = True


class Preferences(bpy.types.AddonPreferences):
    bl_idname = __package__

    folder: StringProperty(
        name="Entoptic's Folder",
        description="Where Entoptic is unpacked. Leave it empty if Entoptic is on the PATH",
        subtype="DIR_PATH",
        update=_save_with_preferences,
    )

    def draw(self, _: Context) -> None:
        self.layout.prop(self, "folder")


def preferences() -> Preferences | None:
    """A script may register the add-on without enabling it, and it then has none."""
    addon = bpy.context.preferences.addons.get(__package__)
    return addon.preferences if addon else None


def entoptic_program() -> Path | None:
    own = preferences()
    return program.find(bpy.path.abspath(own.folder) if own else "")


def accepted(scene: Scene) -> set[str]:
    """The keys of the findings that the user has said are meant so."""
    return set(json.loads(scene.entoptic_accepted))


def set_accepted(scene: Scene, keys: set[str]) -> None:
    scene.entoptic_accepted = json.dumps(sorted(keys))


def _output(lamp: Object) -> float:
    return (photometry.output(lamp, bpy.context.scene) if lamp.type == "LIGHT" else None) or 0.0


def _set_output(lamp: Object, wanted: float) -> None:
    photometry.set_output(lamp, bpy.context.scene, wanted)


def _luminance_cd_m2(owner: ID) -> float:
    return photometry.luminance_cd_m2(owner) or 0.0


def _samples(scene: Scene) -> int:
    return int(scene.cycles.samples) if scene.cycles.is_property_set("samples") else USUAL_SAMPLES


def _set_samples(scene: Scene, samples: int) -> None:
    scene.cycles.samples = samples


def _output_property(name: str, description: str) -> object:
    return FloatProperty(
        name=name, description=description, min=0, precision=0, step=1000, options=set(), get=_output, set=_set_output
    )


def _luminance_property() -> object:
    return FloatProperty(
        name="cd/m²",
        description="The luminance that it gives off, without what it reflects",
        min=0,
        precision=1,
        step=1000,
        options=set(),
        get=_luminance_cd_m2,
        set=photometry.set_luminance_cd_m2,
    )


PROPERTIES = {
    (Scene, "entoptic_study"): StringProperty(
        name="Study",
        description="The study's file. If this is empty, it lies beside the .blend file and has its name",
        subtype="FILE_PATH",
        options={"PATH_SUPPORTS_BLEND_RELATIVE"},
    ),
    (Scene, "entoptic_picture"): EnumProperty(
        name="Picture",
        items=[
            ("PANORAMA", "Panorama", "All around each camera, which DGP, UGR and a headset need"),
            ("CAMERA", "Camera's View", "Just what each camera frames, in more detail"),
        ],
        options=set(),
    ),
    (Scene, "entoptic_options"): EnumProperty(
        name="Options",
        items=[
            ("VIEW_LAYERS", "View Layers", "Each view layer that is used for rendering is a lighting option"),
            ("COLLECTIONS", "Collections", "Each ticked collection is switched on by itself, in the rest of the scene"),
        ],
        options=set(),
    ),
    (Scene, "entoptic_samples"): IntProperty(
        name="Samples",
        description=f"The samples of Cycles. Until you set those, Entoptic takes {USUAL_SAMPLES}",
        min=1,
        options=set(),
        get=_samples,
        set=_set_samples,
    ),
    (Scene, "entoptic_accepted"): StringProperty(default="[]", options={"HIDDEN"}),
    (Collection, "entoptic_is_option"): BoolProperty(name="Option", description="Renders it as a lighting option"),
    (Object, "entoptic_is_viewpoint"): BoolProperty(
        name="Viewpoint", description="Renders from this camera", default=True, options=set()
    ),
    (Object, "entoptic_lumens"): _output_property("Lumens", "The light that leaves the lamp"),
    (Object, "entoptic_lux"): _output_property("Lux", "The illuminance on a surface that faces the sun"),
    (Material, "entoptic_luminance"): _luminance_property(),
    (World, "entoptic_luminance"): _luminance_property(),
}


def register() -> None:
    bpy.utils.register_class(Preferences)
    for (owner, name), declaration in PROPERTIES.items():
        setattr(owner, name, declaration)


def unregister() -> None:
    for owner, name in PROPERTIES:
        delattr(owner, name)
    bpy.utils.unregister_class(Preferences)
