"""Installs the packed extension as a user would, and gives each test an empty scene and a folder."""

import os
from pathlib import Path

import bpy
import pytest

bpy.ops.extensions.package_install_files(
    filepath=str(Path(os.environ["BLENDER_USER_RESOURCES"]) / "entoptic.zip"),
    repo="user_default",
    enable_on_install=True,
)


def pytest_unconfigure():
    # As a module, Blender 4.5 hangs at its exit while an add-on is enabled.
    bpy.ops.preferences.addon_disable(module="bl_ext.user_default.entoptic")


@pytest.fixture(autouse=True)
def scene(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    bpy.ops.wm.read_homefile(use_empty=True)
    scene = bpy.context.scene
    scene.render.resolution_x = scene.render.resolution_y = 32
    scene.cycles.samples = 16
    scene.cycles.use_denoising = False
    return scene
