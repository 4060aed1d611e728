"""The one job that may be running, and what there is to say of the last one."""

from dataclasses import dataclass

import bpy

from . import program, properties
from .job import Job
from .problem import Problem

POLL_INTERVAL_S = 0.5


@dataclass(frozen=True)
class Message:
    # As an operator reports it: INFO, WARNING or ERROR.
    level: str
    text: str


running: Job | None = None
messages: list[Message] = []


def follow(job: Job, opens_editor: bool) -> None:
    """Finishes the job when its worker ends. A timer does that, since a modal operator would stop the autosave."""
    global running
    running = job
    messages.clear()

    def poll() -> float | None:
        global running
        if running is not job:
            return None
        redraw()
        if job.is_running():
            return POLL_INTERVAL_S
        running = None
        messages.extend(finish(job, opens_editor))
        return None

    bpy.app.timers.register(poll, persistent=True)


def finish(job: Job, opens_editor: bool) -> list[Message]:
    entoptic = properties.entoptic_program()
    try:
        warnings = job.finish(entoptic)
        if entoptic is None and (opens_editor or warnings):
            warnings.append(program.NOT_FOUND)
        elif entoptic and opens_editor:
            program.open_unless_open(entoptic, job.study)
    except (Problem, OSError) as problem:
        return [Message("ERROR", str(problem))]
    return [Message("INFO", f"{job.study.name} is rendered."), *(Message("WARNING", text) for text in warnings)]


def cancel() -> None:
    global running
    if running:
        running.cancel()
        running = None
        messages.append(Message("INFO", "The render is cancelled, and the study is as it was."))


def redraw() -> None:
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            for region in area.regions:
                # Redrawing the whole area would make a rendered viewport start again.
                if area.type == "VIEW_3D" and region.type == "UI":
                    region.tag_redraw()
