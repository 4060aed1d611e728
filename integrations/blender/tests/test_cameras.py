"""A picture states which direction each of its pixels shows."""

import json
import math

import bpy
import pytest
from mathutils import Vector
from pytest import approx
from scenes import camera, entoptic, glowing, lamp, measure, polygon, press

PICTURE = "room_ViewLayer_Door.exr"
AHEAD = (0, 1, 0)
YAW_DEG, PITCH_DEG = 25, 12


def lamp_at_known_angles():
    yaw, pitch = math.radians(YAW_DEG), math.radians(PITCH_DEG)
    direction = Vector((math.sin(yaw) * math.cos(pitch), math.cos(yaw) * math.cos(pitch), math.sin(pitch)))
    lamp("POINT", 4 * direction, shadow_soft_size=0.15).entoptic_lumens = 20_000


@pytest.mark.parametrize(
    "lens",
    [
        {"lens": 18, "shift_x": 0.1, "shift_y": 0.15},
        {"lens": 14, "sensor_fit": "VERTICAL"},
        {"type": "PANO", "panorama_type": "FISHEYE_EQUIDISTANT"},
        {"type": "PANO", "panorama_type": "FISHEYE_EQUISOLID"},
        {
            "type": "PANO",
            "panorama_type": "EQUIRECTANGULAR",
            "longitude_min": -0.5,
            "longitude_max": 1,
            "latitude_min": -0.2,
        },
    ],
)
def test_a_lamp_has_its_direction_and_its_illuminance_through_each_lens(scene, lens):
    scene.entoptic_picture = "CAMERA"
    scene.render.resolution_x, scene.render.resolution_y = 300, 100
    scene.render.pixel_aspect_y = 2
    camera(location=(0, 0, 0), towards=AHEAD, **lens)
    lamp_at_known_angles()
    press()
    [source] = measure("--view", f"{YAW_DEG},{PITCH_DEG},20", file=PICTURE)[0]["sources"]
    assert source["angle"] < 0.2
    assert source["illuminance"] == approx(20_000 / (4 * math.pi) / 4**2, rel=0.02)


def test_a_panorama_is_level_and_its_study_looks_where_the_camera_does(scene):
    scene.render.resolution_x = 300
    lamp_at_known_angles()
    door = camera(location=(0, 0, 0), towards=bpy.data.objects["Lamp"].location, type="ORTHO")
    door.rotation_euler.rotate_axis("Z", 0.4)
    door.scale = (3, 2, 1)
    door.hide_viewport = True
    press()
    assert measure()[0]["sources"][0]["angle"] < 0.2
    assert measure("--view", f"0,{PITCH_DEG},20", file=PICTURE)[0]["sources"][0]["angle"] < 0.2
    stated = json.loads(entoptic("info", PICTURE, "--json"))
    assert (stated["width"], stated["projection"], stated["calibrated"]) == (600, "equirect", True)


@pytest.mark.parametrize("picture", ["PANORAMA", "CAMERA"])
def test_depth_is_in_metres_in_a_scene_in_centimetres(scene, picture):
    scene.entoptic_picture = picture
    scene.unit_settings.scale_length = 0.01
    polygon([(-900, 200, -900), (900, 200, -900), (900, 200, 900), (-900, 200, 900)], glowing(100))
    camera(location=(0, 0, 0), towards=AHEAD, clip_end=100)
    press()
    entoptic(
        "render",
        PICTURE,
        "-g",
        "reading",
        "--view",
        "0,0,10",
        "--size",
        "16x16",
        "--tap",
        "input.dioptres",
        "-o",
        "depth.exr",
    )
    assert json.loads(entoptic("info", "depth.exr", "--json"))["mean"] == approx(0.5, rel=0.02)


def test_a_lens_that_entoptic_does_not_know_is_refused(scene):
    scene.entoptic_picture = "CAMERA"
    camera(type="ORTHO")
    with pytest.raises(RuntimeError, match="does not know the lens of “Door”"):
        press()
