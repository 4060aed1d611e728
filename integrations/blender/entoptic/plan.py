"""What one press of the button renders, and into which files. All that can be refused is refused here, at once."""

import re
import zlib
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import bpy
from bpy.types import Scene, ViewLayer

from . import cameras, light_groups, note, options, properties
from .options import Option
from .problem import Problem

ENDING = ".entoptic"
LONGEST_PART_BYTES = 60
# Entoptic's limits.
MAX_OPTIONS = MAX_VIEWPOINTS = MAX_GROUPS = 64
MAX_PIXELS = 1 << 28
MAX_SIDE = 32768
MAX_GROUP_PIXELS = 600_000_000


@dataclass(frozen=True)
class Plan:
    """It holds only plain values, since it goes to the worker as JSON."""

    study_name: str
    scene: str
    options: list[Option]
    cameras: list[str]
    # The file of each option from each camera.
    files: dict[str, dict[str, str]]
    is_panorama: bool
    samples: int
    accepted: list[str]
    # The preferences may not have been saved since these were chosen.
    compute_device_type: str
    compute_devices: list[str]

    @staticmethod
    def from_json(fields: dict[str, Any]) -> "Plan":
        return Plan(**{**fields, "options": [Option(**option) for option in fields["options"]]})

    def file_names(self) -> list[str]:
        return [name for of_option in self.files.values() for name in of_option.values()]


def make(scene: Scene, active_layer: ViewLayer, study: Path) -> Plan:
    chosen_options = options.chosen(scene, active_layer)
    chosen_cameras = cameras.chosen(scene)
    is_panorama = scene.entoptic_picture == "PANORAMA"
    _check_count(len(chosen_cameras), MAX_VIEWPOINTS, "camera", "Viewpoints")
    _check_count(len(chosen_options), MAX_OPTIONS, "view layer or collection", "Options")
    for camera in chosen_cameras:
        cameras.check(camera, is_panorama)
    sizes = {cameras.size_of(camera.data, scene, is_panorama) for camera in chosen_cameras}
    for option in chosen_options:
        options.check(option, scene)
        _check_sizes(sizes, option, len(light_groups.names_of(options.sources_of(option, scene))))

    camera_names = [camera.name_full for camera in chosen_cameras]
    cycles = bpy.context.preferences.addons["cycles"].preferences
    plan = Plan(
        study_name=study.stem,
        scene=scene.name_full,
        options=chosen_options,
        cameras=camera_names,
        files=_file_names(study.stem, [option.name for option in chosen_options], camera_names),
        is_panorama=is_panorama,
        samples=scene.entoptic_samples,
        accepted=sorted(properties.accepted(scene)),
        compute_device_type=cycles.compute_device_type,
        compute_devices=[device.id for device in cycles.devices if device.use],
    )
    _check_files(plan, study)
    return plan


def study_path(typed: str) -> Path:
    if not typed or typed.startswith("//") and not bpy.data.filepath:
        raise Problem("Save the .blend file first, or give the study's whole path.")
    path = Path(bpy.path.abspath(typed)).absolute()
    if path.is_dir():
        raise Problem(f"{path} is a folder. Add the study's name to it.")
    return path if path.suffix.lower() == ENDING else path.with_name(path.name + ENDING)


def file_name_part(name: str) -> str:
    """Several names of Blender's greatest length would not fit a file's name."""
    return re.sub(r"[^\w.\- ]", "-", name).encode()[:LONGEST_PART_BYTES].decode(errors="ignore")


def _check_count(count: int, most: int, thing: str, heading: str) -> None:
    if count == 0:
        raise Problem(f"No {thing} is chosen. Tick one under {heading}.")
    if count > most:
        raise Problem(f"{count} are ticked under {heading}, and a study holds {most}.")


def _check_sizes(sizes: set[tuple[int, int]], option: Option, group_count: int) -> None:
    for width, height in sizes:
        if max(width, height) > MAX_SIDE or width * height > MAX_PIXELS:
            raise Problem(f"A picture of {width}×{height} is too large for Entoptic. Lower the resolution.")
        most_groups = min(MAX_GROUPS, MAX_GROUP_PIXELS // (width * height))
        if group_count > most_groups:
            raise Problem(
                f"“{option.name}” has {group_count} light groups, and at {width}×{height} the limit is {most_groups}. "
                "Put its lamps into fewer collections."
            )


def _check_files(plan: Plan, study: Path) -> None:
    if not study.parent.is_dir():
        raise Problem(f"The folder {study.parent} does not exist.")
    for path in (study.parent / name for name in plan.file_names()):
        if path.exists() and note.read(path) is None:
            raise Problem(f"{path} is not one of Entoptic's renders, and would be replaced. Move it away.")


def _file_names(stem: str, option_names: list[str], camera_names: list[str]) -> dict[str, dict[str, str]]:
    """Names that would be the same file on Windows are told apart by a checksum."""

    def plain(option: str, camera: str) -> str:
        return "_".join([stem, file_name_part(option), file_name_part(camera)])

    uses = Counter(plain(option, camera).casefold() for option in option_names for camera in camera_names)

    def distinct(option: str, camera: str) -> str:
        name = plain(option, camera)
        checksum = zlib.crc32(repr((option, camera)).encode())
        return f"{name}.exr" if uses[name.casefold()] == 1 else f"{name}_{checksum:08x}.exr"

    return {option: {camera: distinct(option, camera) for camera in camera_names} for option in option_names}
