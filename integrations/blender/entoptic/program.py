"""Finds Entoptic itself, and starts it."""

import shutil
import subprocess
from pathlib import Path

from .problem import Problem

# Windows would flash a console for each program that has one.
WITHOUT_CONSOLE: int = getattr(subprocess, "CREATE_NO_WINDOW", 0)
NOT_FOUND = "Entoptic has not been found. Choose its folder in the Entoptic tab."


def find(folder: str) -> Path | None:
    """Without a folder, it looks on the `PATH`."""
    found = shutil.which("entoptic", path=folder or None)
    return Path(found) if found else None


def renew(program: Path, study: Path, rendered: Path, outdated: list[Path]) -> list[str]:
    """Entoptic does this itself, since only it knows all that a study holds. Gives what the user has to know."""
    command = [str(program), "renew", str(study), f"--rendered={rendered}", *(f"--outdated={old}" for old in outdated)]
    ended = subprocess.run(command, capture_output=True, encoding="utf-8", creationflags=WITHOUT_CONSOLE, check=False)
    if ended.returncode != 0:
        cause = ended.stderr.strip().removeprefix("error: ")
        raise Problem(f"The pictures are rendered, but the study could not be updated: {cause}")
    return ended.stdout.splitlines()


def open_unless_open(program: Path, study: Path) -> None:
    editor = shutil.which("entoptic-editor", path=program.parent) or program
    quiet = subprocess.DEVNULL
    # In a session of its own, it outlives Blender.
    subprocess.Popen([editor, "--unless-open", study], stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True)
