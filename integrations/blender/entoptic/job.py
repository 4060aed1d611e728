"""A render in the background: it starts the worker, follows it, and clears up after it."""

import json
import os
import secrets
import shutil
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

import bpy

from . import delivery, program, worker
from .plan import Plan
from .problem import Problem
from .study import Rendered

# It is given this package's folder and the job's.
START_WORKER = (
    "import importlib, pathlib, sys; package, folder = map(pathlib.Path, sys.argv[-2:]); "
    "sys.path.insert(0, str(package.parent)); importlib.import_module(package.name + '.worker').main(folder)"
)


class Job:
    def __init__(self, plan: Plan, study: Path) -> None:
        self.plan = plan
        self.study = study
        self.share_done = 0.0
        # Beside the study, the pictures can take their places in one step each.
        # A folder from `tempfile` would leave them readable by this user alone on Windows.
        self.folder = study.parent / f".entoptic-{secrets.token_hex(4)}"
        self.folder.mkdir()
        try:
            self.process = self._start()
        except BaseException:
            self._clear_up()
            raise

    def is_running(self) -> bool:
        progress = self.folder / worker.PROGRESS_FILE
        # The file is empty for a moment whenever it is written.
        if progress.exists() and (text := progress.read_text()):
            self.share_done = max(self.share_done, float(text))
        return self.process.poll() is None

    def cancel(self) -> None:
        self.process.kill()
        self._wait()
        self._clear_up()

    def finish(self, entoptic: Path | None) -> list[str]:
        """Waits for the worker, and delivers its work. Gives what the user has to know."""
        try:
            self._wait()
            rendered = self._result()
        except BaseException:
            self.cancel()
            raise
        try:
            return delivery.deliver(self.plan, rendered, self.folder, self.study, entoptic)
        except OSError as error:
            raise Problem(f"The pictures could not be put in place, and are left in {self.folder}: {error}") from error
        finally:
            if not any(self.folder.glob("*.exr")):
                self._clear_up()

    def _start(self) -> subprocess.Popen[bytes]:
        (self.folder / worker.PLAN_FILE).write_text(json.dumps(asdict(self.plan)), "utf-8")
        copy = str(self.folder / worker.SCENE_FILE)
        bpy.ops.wm.save_as_mainfile(filepath=copy, copy=True, relative_remap=True, compress=False)
        command, environment = _python_with_blender()
        return subprocess.Popen(
            [*command, str(Path(__file__).parent), str(self.folder)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=environment,
            creationflags=program.WITHOUT_CONSOLE,
        )

    def _wait(self) -> None:
        self.process.wait()
        if self.process.stdin:
            self.process.stdin.close()

    def _result(self) -> Rendered:
        result = self.folder / worker.RESULT_FILE
        if result.exists():
            return Rendered.from_json(json.loads(result.read_text("utf-8")))
        error = self.folder / worker.ERROR_FILE
        crash = f"Blender ended with the code {self.process.returncode}, perhaps for lack of memory."
        cause = error.read_text("utf-8") if error.exists() else crash
        raise Problem(f"The render failed, and the study is as it was. {cause}")

    def _clear_up(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


def _python_with_blender() -> tuple[list[str], dict[str, str]]:
    """The command that runs the worker, and its environment."""
    if bpy.app.binary_path:
        return [bpy.app.binary_path, "--background", "--python-expr", START_WORKER, "--"], dict(os.environ)
    # Blender is a module here. It has put its own scripts on the path, where they would hide the module itself.
    scripts = bpy.utils.resource_path("LOCAL")
    paths = os.pathsep.join(path for path in sys.path if not path.startswith(scripts))
    return [sys.executable, "-c", START_WORKER], {**os.environ, "PYTHONPATH": paths}
