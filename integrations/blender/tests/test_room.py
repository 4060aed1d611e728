"""A room against Radiance, and its dimmers against another render."""

import math
import subprocess
from pathlib import Path

import bpy
import pytest
from pytest import approx
from scenes import (
    STUDY,
    camera,
    collection,
    glowing,
    lamp,
    level_square,
    measure,
    place,
    polygon,
    press,
    room,
    room_faces,
    sky,
)

EYE = (2, 0.6, 1.2)
AHEAD = (0, 1, 0)
PANELS = [(x, y, 2.75) for x in (1, 3) for y in (2.5, 4.5)]
PANEL_SIDE_M = 0.6
PANEL_CD_M2 = 9000
RADIANCE_LUMENS_PER_WATT = 179


@pytest.fixture(autouse=True)
def denoised_room(scene):
    scene.cycles.use_denoising = True
    room()
    camera(location=EYE, towards=AHEAD)


def radiance_illuminance_and_ugr():
    def face(modifier, corners):
        return f"{modifier} polygon face 0 0 12 {' '.join(str(number) for corner in corners for number in corner)}\n"

    radiance = PANEL_CD_M2 / RADIANCE_LUMENS_PER_WATT
    text = f"void light panel 0 0 3 {radiance} {radiance} {radiance}\n"
    text += "".join(face("panel", level_square(centre, PANEL_SIDE_M)) for centre in PANELS)
    for corners, grey in room_faces():
        text += f"void plastic paint 0 0 5 {grey} {grey} {grey} 0 0\n" + face("paint", corners)
    Path("room.rad").write_text(text)
    view = f"-vta -vh 180 -vv 180 -vp {' '.join(map(str, EYE))} -vd 0 1 0 -x 500 -y 500"
    # Without its cache, Radiance follows each path to its end as Cycles does.
    paths = "-ps 1 -aa 0 -ab 40 -ad 1 -lr -40 -lw 0.02 -ds 0.1 -dt 0 -dj 0.7"
    script = f"oconv room.rad >room.oct && rpict {view} {paths} room.oct >room.hdr && evalglare -b 2000 -d room.hdr"
    last_line = subprocess.run(script, shell=True, capture_output=True, text=True, check=True).stdout.splitlines()[-1]
    names, values = last_line.split(":")
    found = dict(zip(names.split(","), map(float, values.split())))
    return found["E_v"], found["ugr"]


def test_illuminance_and_ugr_are_those_of_radiance(scene):
    scene.render.resolution_x = 400
    for centre in PANELS:
        lamp("AREA", centre, size=PANEL_SIDE_M).entoptic_lumens = PANEL_CD_M2 * math.pi * PANEL_SIDE_M**2
    press()
    [case] = measure()
    illuminance_lx, ugr = radiance_illuminance_and_ugr()
    print(f"{case['vertical_illuminance']} lx and UGR {case['ugr']}; Radiance has {illuminance_lx} and {ugr}")
    assert case["valid"] and case["ugr_valid"]
    assert case["vertical_illuminance"] == approx(illuminance_lx, rel=0.05)
    assert case["ugr"] == approx(ugr, abs=1)


def readings():
    """The illuminance, and the luminance of the floor, the far wall and the ceiling."""
    regions = ["0.4,0.6,0.6,0.7", "0.42,0.42,0.58,0.52", "0.45,0.25,0.55,0.35"]
    cases = [measure("--view", "0,0,120", "--region", region)[0] for region in regions]
    return [cases[0]["vertical_illuminance"], *(case["region_luminance"] for case in cases)]


def dim(groups):
    study = Path(STUDY)
    study.write_text(study.read_text().replace("pictures: {", f"dimmers: (groups: {groups}), pictures: {{"))


def test_a_dimmed_group_is_like_rendering_again(scene):
    scene.render.resolution_x = 128
    scene.cycles.samples = 64
    ceiling, wall = collection("Ceiling"), collection("Wände 2.1")
    panels = [lamp("AREA", centre, within=ceiling, size=PANEL_SIDE_M) for centre in PANELS]
    opal = glowing(4000)
    polygon([(0.05, 3, 1), (0.05, 4, 1), (0.05, 4, 2), (0.05, 3, 2)], opal, wall)
    press()
    undimmed = readings()
    dim('{"Ceiling": 0.25, "Wände 2.1": 0.8}')
    dimmed = readings()

    Path(STUDY).unlink()
    for panel in panels:
        panel.entoptic_lumens *= 0.25
    opal.entoptic_luminance *= 0.8
    press()
    again = readings()
    print([round(one / other, 4) for one, other in zip(dimmed, again)])
    assert dimmed == approx(again, rel=0.03)
    assert dimmed[0] < 0.7 * undimmed[0]


def test_an_instanced_luminaire_is_dimmed_with_its_holder_and_the_sky_by_itself(scene):
    for own in [own for own in scene.objects if own.type == "MESH"]:
        bpy.data.objects.remove(own)
    scene.render.resolution_x = 128
    scene.cycles.use_denoising = False
    sky(10)
    prototype = collection("Prototype")
    polygon([(1, 3, 1), (3, 3, 1), (3, 3, 2), (1, 3, 2)], glowing(1000), prototype)
    holder = place("Holder", None, (0, -5, 0), within=collection("Behind"))
    holder.instance_type = "COLLECTION"
    holder.instance_collection = prototype
    press()
    dim('{"Prototype": 0.5, "Behind": 0.2, "World (sky)": 2}')
    seen = [measure("--view", f"{yaw},5,5", "--region", "0,0,1,1")[0]["region_luminance"] for yaw in (0, 180, 90)]
    assert seen == approx([500, 200, 20], rel=0.01)


def test_ugr_is_within_one_of_its_formula_or_not_valid(scene):
    # Nearer to the ceiling, its patch of light would count as a second lamp.
    lamp("POINT", (2, 3.6, 1.4), shadow_soft_size=0.1).entoptic_lumens = 600
    scene.cycles.samples = 8
    scene.cycles.use_denoising = False
    scene.render.resolution_x = 100
    press()
    [case] = measure("--threshold", "200")
    assert not case["ugr_valid"] and "so few pixels" in " ".join(case["warnings"])

    scene.render.resolution_x = 560
    press()
    [case] = measure("--threshold", "200")
    solid_angle_sr = math.pi * 0.1**2 / (3**2 + 0.2**2)
    luminance_cd_m2 = 600 / (4 * math.pi) / (math.pi * 0.1**2)
    glare = luminance_cd_m2**2 * solid_angle_sr / case["sources"][0]["position_index"] ** 2
    assert case["ugr_valid"]
    assert case["ugr"] == approx(8 * math.log10(0.25 * glare / case["background_luminance"]), abs=1)


def test_denoising_more_than_halves_the_unevenness_of_a_wall(scene):
    lamp("AREA", PANELS[0], size=PANEL_SIDE_M)
    scene.render.resolution_x = 200
    scene.cycles.samples = 4
    uniformities = []
    for scene.cycles.use_denoising in (False, True):
        press()
        uniformities.append(measure("--region", "0.4,0.4,0.6,0.6")[0]["region_uniformity"])
    noisy, denoised = uniformities
    print([noisy, denoised])
    assert 1 - denoised < (1 - noisy) / 2
