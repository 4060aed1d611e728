"""What the Blender in the background does. It has the job's folder to itself, and a copy of the file to change."""

import json
import os
import re
import shutil
import threading
from dataclasses import asdict
from pathlib import Path

import bpy
from bpy.types import Scene

from . import cameras, checks, denoising, findings, light_groups, note, options, render_settings, sources
from .findings import Setup
from .options import Option
from .plan import Plan
from .study import Rendered

SCENE_FILE = "scene.blend"
PLAN_FILE = "plan.json"
PROGRESS_FILE = "progress.txt"
RESULT_FILE = "result.json"
ERROR_FILE = "error.txt"


class Progress:
    """Keeps the share of the job that is done in a file."""

    def __init__(self, path: Path, picture_count: int) -> None:
        self.path = path
        self.picture_count = picture_count
        self.pictures_done = 0

    def on_statistics(self, statistics: str, _: object = None) -> None:
        if samples := re.search(r"Sample (\d+)/(\d+)", statistics):
            tiles = re.search(r"Rendered (\d+)/(\d+) Tiles", statistics)
            tiles_done, tile_count = map(int, tiles.groups()) if tiles else (0, 1)
            share = min(1, (tiles_done + int(samples[1]) / int(samples[2])) / tile_count)
            self.path.write_text(f"{(self.pictures_done + share) / self.picture_count:.3f}")


def main(folder: Path) -> None:
    _end_with_parent()
    try:
        _render_job(folder)
    except Exception as error:  # noqa: BLE001
        (folder / ERROR_FILE).write_text(str(error).strip() or repr(error), "utf-8")
    # As a module, Blender 4.5 hangs in an orderly exit while another thread runs.
    shutil.rmtree(bpy.app.tempdir, ignore_errors=True)
    os._exit(0)


def _render_job(folder: Path) -> None:
    plan = Plan.from_json(json.loads((folder / PLAN_FILE).read_text("utf-8")))
    progress = Progress(folder / PROGRESS_FILE, len(plan.file_names()))
    rendered = Rendered({}, {})
    _choose_devices(plan)
    for option in plan.options:
        # Each option starts from the file as it was. Opening it drops the handler too.
        bpy.ops.wm.open_mainfile(filepath=str(folder / SCENE_FILE), load_ui=False)
        bpy.app.handlers.render_stats.append(progress.on_statistics)
        _render_option(option, plan, folder, progress, rendered)
    (folder / RESULT_FILE).write_text(json.dumps(asdict(rendered)), "utf-8")


def _end_with_parent() -> None:
    """Nothing is ever written to the input, which closes if the user's Blender crashes."""
    pipe = os.dup(0)
    # On Windows, a library that looks at the standard input as it loads would wait for the read below.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def wait() -> None:
        os.read(pipe, 1)
        os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


def _choose_devices(plan: Plan) -> None:
    cycles = bpy.context.preferences.addons["cycles"].preferences
    if plan.compute_device_type != "NONE":
        cycles.compute_device_type = plan.compute_device_type
        cycles.refresh_devices()
        for device in cycles.devices:
            device.use = device.id in plan.compute_devices


def _render_option(option: Option, plan: Plan, folder: Path, progress: Progress, rendered: Rendered) -> None:
    scene = next(own for own in bpy.data.scenes if own.name_full == plan.scene)
    view_layer = options.switch_on(option, scene)
    by_name = {camera.name_full: camera for camera in cameras.of(scene)}
    places = {name: cameras.place_of(by_name[name], view_layer) for name in plan.cameras}
    sizes = {name: cameras.size_of(by_name[name].data, scene, plan.is_panorama) for name in plan.cameras}
    if plan.is_panorama:
        rendered.views.update({name: cameras.view_of(by_name[name].data, places[name], scene) for name in plan.cameras})

    found = sources.find(view_layer, sources.placed_objects(view_layer.layer_collection))
    eyes = [cameras.eye_of(by_name[name].data, places[name], scene, plan.is_panorama) for name in plan.cameras]
    spoiling = [check for check in checks.CHECKS if check.spoils]
    doubts = findings.find(spoiling, Setup(scene, found, eyes, plan.samples), plan.accepted)

    for light in bpy.data.lights:
        render_settings.prepare_ies(light)
    render_settings.apply(scene, view_layer, plan.samples)
    rendered.light_groups[option.name] = light_groups.assign(view_layer, found)
    noisy_layer = f"{view_layer.name}.Combined" if denoising.take_over(scene, view_layer) else None

    for name in plan.cameras:
        scene.camera = cameras.stand_in(by_name[name].data, places[name], plan.is_panorama)
        scene.collection.objects.link(scene.camera)
        render_settings.set_size(scene, sizes[name])
        scene.render.stamp_note_text = note.of_render(scene, plan.study_name, noisy_layer, doubts)
        _render(scene, folder / plan.files[option.name][name])
        progress.pictures_done += 1


def _render(scene: Scene, path: Path) -> None:
    bpy.ops.render.render(scene=scene.name)
    result = next(image for image in bpy.data.images if image.type == "RENDER_RESULT")
    result.save_render(str(path), scene=scene)
