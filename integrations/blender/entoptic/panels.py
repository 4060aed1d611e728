"""The Entoptic tab in the sidebar of the 3D viewport."""

import textwrap

import bpy
from bpy.types import ID, Context, Object, Panel, UILayout

from . import cameras, operators, options, overview, photometry, properties, status

ICONS = {"INFO": "INFO", "WARNING": "ERROR", "ERROR": "CANCEL"}
# At the interface's usual scale.
CHARACTER_WIDTH_PX = 6.2
MARGINS_PX = 75
# Drawing more would slow the viewport down. The active lamp is always listed.
MOST_ROWS = 40


class InTab:
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Entoptic"


class ENTOPTIC_PT_study(InTab, Panel):
    bl_label = "Study"

    def draw(self, context: Context) -> None:
        layout, scene = self.layout, context.scene
        preferences = properties.preferences()
        if preferences and properties.entoptic_program() is None:
            layout.label(text="Choose Entoptic's folder:", icon="ERROR")
            layout.prop(preferences, "folder", text="")
        placeholder = bpy.path.basename(operators.usual_study(scene))
        layout.prop(scene, "entoptic_study", text="", placeholder=placeholder or "The study's file")
        layout.row().prop(scene, "entoptic_picture", expand=True)
        quality = layout.column(align=True)
        quality.prop(scene.render, "resolution_percentage", text=_size_in_words(context))
        quality.prop(scene, "entoptic_samples")

        row = layout.row()
        row.scale_y = 1.5
        if job := status.running:
            row.progress(factor=job.share_done, text=f"Rendering, {job.share_done:.0%}")
            row.operator("entoptic.cancel", text="", icon="X")
        else:
            row.operator("entoptic.render", icon="RENDER_STILL")
        for message in status.messages:
            _paragraph(layout, context, message.text, ICONS[message.level])


class ENTOPTIC_PT_checks(InTab, Panel):
    bl_label = "Checks"

    def draw(self, context: Context) -> None:
        findings = overview.latest().findings
        if any(own.check.spoils and not own.is_accepted for own in findings):
            _paragraph(self.layout, context, "The numbers are not valid until each warning is settled.")
        elif not findings:
            self.layout.label(text="Nothing is amiss.", icon="CHECKMARK")
        for finding in findings:
            _finding(self.layout.box(), context, finding)


class ENTOPTIC_PT_viewpoints(InTab, Panel):
    bl_label = "Viewpoints"

    def draw(self, context: Context) -> None:
        column = self.layout.column(align=True)
        found = cameras.of(context.scene)
        if not found:
            column.label(text="Add a camera at eye height.")
        for camera in found:
            column.prop(camera, "entoptic_is_viewpoint", text=camera.name, translate=False)


class ENTOPTIC_PT_options(InTab, Panel):
    bl_label = "Options"

    def draw(self, context: Context) -> None:
        scene = context.scene
        self.layout.row().prop(scene, "entoptic_options", expand=True)
        column = self.layout.column(align=True)
        if scene.entoptic_options == "VIEW_LAYERS":
            for layer in scene.view_layers:
                column.prop(layer, "use", text=layer.name, translate=False)
        else:
            for collection in options.collections_of(scene):
                column.prop(collection, "entoptic_is_option", text=collection.name, translate=False)


class ENTOPTIC_PT_light(InTab, Panel):
    bl_label = "Light"

    def draw(self, context: Context) -> None:
        latest = overview.latest()
        column = self.layout.column(align=True)
        lamps = [
            lamp for key in latest.lamps[:MOST_ROWS] if (lamp := bpy.data.objects.get(key)) and lamp.type == "LIGHT"
        ]
        active = context.active_object
        if active and active.type == "LIGHT" and all(lamp.data != active.data for lamp in lamps):
            lamps.insert(0, active)
        for lamp in lamps:
            _lamp(column, context, lamp)
        materials = [bpy.data.materials.get(key) for key in latest.materials[:MOST_ROWS]]
        # A material that is turned down to nothing stays within reach while it is the active one.
        for material in dict.fromkeys([*materials, active.active_material if active else None]):
            if material:
                _surface(column, material, "MATERIAL")
        if context.scene.world:
            _surface(column, context.scene.world, "WORLD")
        if max(len(latest.lamps), len(latest.materials)) > MOST_ROWS:
            column.label(text="Select any other to list it.")


def _size_in_words(context: Context) -> str:
    scene = context.scene
    first = next(iter(cameras.chosen(scene)), None)
    if first is None:
        return "Size"
    width, height = cameras.size_of(first.data, scene, scene.entoptic_picture == "PANORAMA")
    return f"{width} × {height}"


def _paragraph(layout: UILayout, context: Context, words: str, icon: str = "NONE") -> None:
    """A label does not wrap its text."""
    width_px = context.region.width / context.preferences.system.ui_scale - MARGINS_PX
    column = layout.column(align=True)
    column.scale_y = 0.8
    indent = "NONE" if icon == "NONE" else "BLANK1"
    for number, line in enumerate(textwrap.wrap(words, max(10, int(width_px / CHARACTER_WIDTH_PX)))):
        column.label(text=line, icon=indent if number else icon, translate=False)


def _finding(box: UILayout, context: Context, finding: overview.FindingRow) -> None:
    check = finding.check
    cause = operators.sentence(finding.cause)
    if finding.is_accepted:
        _paragraph(box, context, cause, "CHECKMARK")
        withdraw = box.operator("entoptic.accept", text="Accept No Longer")
        withdraw.check = check.key
        withdraw.is_accepted = False
        return
    _paragraph(box, context, f"{cause} {check.remedy}", "ERROR" if check.spoils else "INFO")
    row = box.row()
    if check.fix:
        row.operator("entoptic.fix").check = check.key
    if check.spoils:
        row.operator("entoptic.accept").check = check.key


def _lamp(column: UILayout, context: Context, lamp: Object) -> None:
    light = lamp.data
    row = _named_row(column, lamp.name + (f" ×{light.users}" if light.users > 1 else ""), f"LIGHT_{light.type}")
    # Its keyframes would undo what is typed.
    row.enabled = not (light.animation_data and light.animation_data.action)
    if photometry.output(lamp, context.scene) is None:
        row.label(text="not known")
    elif light.type == "SUN":
        row.prop(lamp, "entoptic_lux", text="lx")
    else:
        row.prop(lamp, "entoptic_lumens", text="lm")


def _surface(column: UILayout, owner: ID, icon: str) -> None:
    row = _named_row(column, owner.name, icon)
    luminance_cd_m2 = photometry.luminance_cd_m2(owner)
    if photometry.can_set_luminance(owner):
        row.prop(owner, "entoptic_luminance")
    else:
        row.label(text="not known" if luminance_cd_m2 is None else f"{luminance_cd_m2:.4g} cd/m²")


def _named_row(column: UILayout, name: str, icon: str) -> UILayout:
    row = column.split(factor=0.45, align=True)
    row.label(text=name, icon=icon, translate=False)
    return row


register, unregister = bpy.utils.register_classes_factory(
    (ENTOPTIC_PT_study, ENTOPTIC_PT_checks, ENTOPTIC_PT_viewpoints, ENTOPTIC_PT_options, ENTOPTIC_PT_light)
)
