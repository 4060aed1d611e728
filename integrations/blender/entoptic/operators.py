"""What the buttons do."""

# Blender declares a property by an annotation that is no type.
# mypy: disable-error-code="valid-type"

from pathlib import Path

import bpy
from bpy.props import BoolProperty, StringProperty
from bpy.types import Context, Event, Operator, Scene

from . import overview, plan, properties, status
from .job import Job
from .problem import Problem

UNDOABLE_BUTTON = {"UNDO", "INTERNAL"}


def usual_study(scene: Scene) -> str:
    if scene.entoptic_study or not bpy.data.filepath:
        return str(scene.entoptic_study)
    # Two scenes must not write over each other's pictures.
    is_main = len(bpy.data.scenes) == 1 or scene.name == "Scene"
    own_part = "" if is_main else f" {plan.file_name_part(scene.name)}"
    return f"{Path(bpy.data.filepath).with_suffix('')}{own_part}{plan.ENDING}"


def sentence(words: str) -> str:
    return f"{words[0].upper()}{words[1:]}."


class Render(Operator):
    """Render each option from each viewpoint into a study, and show it in Entoptic"""

    bl_idname = "entoptic.render"
    bl_label = "Render to Entoptic"

    filepath: StringProperty(subtype="FILE_PATH", options={"SKIP_SAVE", "PATH_SUPPORTS_BLEND_RELATIVE"})
    filter_glob: StringProperty(default=f"*{plan.ENDING}", options={"HIDDEN"})
    open_editor: BoolProperty(name="Open in Entoptic", default=not bpy.app.background, options={"HIDDEN", "SKIP_SAVE"})

    @classmethod
    def poll(cls, _: Context) -> bool:
        return status.running is None

    def invoke(self, context: Context, _: Event) -> set[str]:
        if self.filepath or usual_study(context.scene):
            return self.execute(context)
        self.filepath = f"untitled{plan.ENDING}"
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def execute(self, context: Context) -> set[str]:
        scene = context.scene
        try:
            study = plan.study_path(self.filepath or usual_study(scene))
            job = Job(plan.make(scene, context.view_layer, study), study)
        except (Problem, OSError, RuntimeError) as problem:
            self.report({"ERROR"}, str(problem))
            return {"CANCELLED"}
        if self.options.is_invoke:
            # A file that was chosen in the browser is not asked for again.
            scene.entoptic_study = scene.entoptic_study if usual_study(scene) else str(study)
            status.follow(job, self.open_editor)
            return {"FINISHED"}
        return self.wait_for(job, context)

    def wait_for(self, job: Job, context: Context) -> set[str]:
        """A script gets its study before it goes on, and has no panel in which to read the findings."""
        for finding in overview.findings_now(context):
            if not finding.is_accepted:
                level = "WARNING" if finding.check.spoils else "INFO"
                self.report({level}, f"{sentence(finding.cause())} {finding.check.remedy}")
        messages = status.finish(job, self.open_editor)
        for message in messages:
            self.report({message.level}, message.text)
        return {"CANCELLED" if messages[0].level == "ERROR" else "FINISHED"}


class Cancel(Operator):
    """Stop rendering, and leave the study as it was"""

    bl_idname = "entoptic.cancel"
    bl_label = "Cancel"

    def execute(self, _: Context) -> set[str]:
        status.cancel()
        return {"FINISHED"}


class Fix(Operator):
    """Change the scene as the remedy says"""

    bl_idname = "entoptic.fix"
    bl_label = "Fix"
    bl_options = UNDOABLE_BUTTON

    check: StringProperty()

    def execute(self, context: Context) -> set[str]:
        for finding in overview.findings_now(context):
            if finding.check.key != self.check or finding.is_accepted or finding.check.fix is None:
                continue
            for subject in finding.subjects:
                if subject.is_editable:
                    finding.check.fix(subject, context.scene)
                else:
                    self.report({"WARNING"}, f"“{subject.name}” is linked. Change it in {subject.library.filepath}.")
        overview.mark_stale()
        return {"FINISHED"}


class Accept(Operator):
    """Say whether this is meant so. The numbers then count as valid, and the report says what you have accepted"""

    bl_idname = "entoptic.accept"
    bl_label = "Accept"
    bl_options = UNDOABLE_BUTTON

    check: StringProperty()
    is_accepted: BoolProperty(default=True, options={"SKIP_SAVE"})

    def execute(self, context: Context) -> set[str]:
        keys = {
            key for own in overview.findings_now(context) if own.check.key == self.check for key in own.subject_keys()
        }
        before = properties.accepted(context.scene)
        properties.set_accepted(context.scene, before | keys if self.is_accepted else before - keys)
        overview.mark_stale()
        return {"FINISHED"}


register, unregister = bpy.utils.register_classes_factory((Render, Cancel, Fix, Accept))
