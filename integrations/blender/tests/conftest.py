"""Installs the packed extension as a user would, and gives each test an empty scene and a folder."""

import os
import sys
from pathlib import Path

import bpy
import pytest

bpy.ops.extensions.package_install_files(
    filepath=str(Path(os.environ["BLENDER_USER_RESOURCES"]) / "entoptic.zip"),
    repo="user_default",
    enable_on_install=True,
)


@pytest.hookimpl(wrapper=True)
def pytest_cmdline_main():
    """As a module, Blender 4.5 hangs in an orderly exit while anything still refers to it."""
    exit_code = yield
    sys.stdout.flush()
    os._exit(exit_code)


@pytest.fixture(autouse=True)
def scene(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    bpy.ops.wm.read_homefile(use_empty=True)
    scene = bpy.context.scene
    scene.render.resolution_x = scene.render.resolution_y = 32
    scene.cycles.samples = 16
    scene.cycles.use_denoising = False
    return scene
