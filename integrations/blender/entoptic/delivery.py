"""Puts a finished job in its place. Until then, the study and its pictures stay as they were."""

import time
from pathlib import Path

from . import note, program, study
from .plan import Plan
from .study import Rendered

RENDERED_FILE = "rendered.entoptic"
# Windows does not replace a file while Entoptic or a virus scanner reads it.
REPLACE_TRIES = 20
REPLACE_PAUSE_S = 0.25


def deliver(plan: Plan, rendered: Rendered, folder: Path, study_path: Path, entoptic: Path | None) -> list[str]:
    """`folder` holds the pictures, and lies beside the study. Gives what the user has to know."""
    home = study_path.parent
    is_new = not study_path.exists()
    warnings = [] if is_new else _warnings_of_changed_cameras(plan, folder, home)
    for name in plan.file_names():
        _replace(folder / name, home / name)
    if is_new:
        (folder / RENDERED_FILE).write_text(study.text(plan, rendered), "utf-8")
        _replace(folder / RENDERED_FILE, study_path)
    elif entoptic:
        (folder / RENDERED_FILE).write_text(study.text(plan, rendered, "../"), "utf-8")
        warnings += program.renew(entoptic, study_path, folder / RENDERED_FILE, _outdated(plan, study_path))
    else:
        warnings.append("The pictures are replaced, but the study's cameras, options and dimmers are not updated.")
    return warnings


def _replace(new: Path, old: Path) -> None:
    for _ in range(REPLACE_TRIES - 1):
        try:
            new.replace(old)
            return
        except PermissionError:
            time.sleep(REPLACE_PAUSE_S)
    new.replace(old)


def _outdated(plan: Plan, study_path: Path) -> list[Path]:
    """The renders for this study that an earlier press has left."""
    current = plan.file_names()
    others = (path for path in study_path.parent.glob("*.exr") if path.name not in current and path.is_file())
    named_so = (path for path in others if path.name.startswith(f"{study_path.stem}_"))
    return [path for path in named_so if (note.read(path) or {}).get("study") == note.checksum_of(plan.study_name)]


def _warnings_of_changed_cameras(plan: Plan, new_folder: Path, old_folder: Path) -> list[str]:
    def camera_in(path: Path) -> list[str | None]:
        facts = note.read(path) or {}
        return [facts.get("camera"), facts.get("projection")]

    def has_changed(name: str) -> bool:
        return (old_folder / name).exists() and camera_in(old_folder / name) != camera_in(new_folder / name)

    changed = [own for own in plan.cameras if any(has_changed(files[own]) for files in plan.files.values())]
    return [f"“{camera}” has moved or has another lens. Check its marks in Entoptic." for camera in changed]
