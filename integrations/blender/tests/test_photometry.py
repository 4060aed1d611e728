"""Each kind of light gives the luminance that photometry says."""

import math
from pathlib import Path

import bpy
import pytest
from bl_ext.user_default.entoptic import ies
from pytest import approx
from scenes import (
    COSINE_IES,
    camera,
    collection,
    floor,
    glowing,
    ies_lamp,
    lamp,
    level_square,
    luminance_ahead,
    matte,
    measure,
    place,
    polygon,
    press,
    sky,
)

TOLERANCE = 0.02
REFLECTANCE = 0.5
HEIGHT_M = 2


def floor_illuminance_lx(unit_m=1):
    floor(REFLECTANCE)
    camera(location=(0, 0, 0.5 / unit_m), lens=200)
    return luminance_ahead() * math.pi / REFLECTANCE


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"color": (1, 0.3, 0.1), "use_temperature": True, "temperature": 2700, "exposure": 1.5},
        {"normalize": False, "use_soft_falloff": False},
    ],
)
def test_a_point_lamp_spreads_its_lumens_over_the_sphere(settings):
    lamp("POINT", **settings).entoptic_lumens = 1000
    assert floor_illuminance_lx() == approx(1000 / (4 * math.pi) / HEIGHT_M**2, rel=TOLERANCE)


def test_a_watt_is_683_lumens():
    assert lamp("POINT", energy=2).entoptic_lumens == approx(1366, rel=1e-3)


def test_a_spot_spreads_its_lumens_over_its_cone():
    lamp("SPOT", spot_size=math.radians(60), spot_blend=0).entoptic_lumens = 1000
    cone_sr = 2 * math.pi * (1 - math.cos(math.radians(30)))
    assert floor_illuminance_lx() == approx(1000 / cone_sr / HEIGHT_M**2, rel=TOLERANCE)


@pytest.mark.parametrize("normalize", [True, False])
def test_an_area_lamp_is_lambertian_at_any_scale(normalize):
    panel = lamp("AREA", shape="DISK", size=0.5, normalize=normalize)
    panel.scale = (2, 2, 2)
    bpy.context.view_layer.update()
    panel.entoptic_lumens = 1000
    assert floor_illuminance_lx() == approx(1000 / math.pi / (HEIGHT_M**2 + 0.5**2), rel=TOLERANCE)


@pytest.mark.parametrize("normalize", [True, False])
def test_the_sun_gives_its_lux_by_the_cosine(normalize):
    lamp("SUN", towards=(math.sqrt(3), 0, -1), normalize=normalize).entoptic_lux = 80_000
    assert floor_illuminance_lx() == approx(40_000, rel=TOLERANCE)


def test_an_ies_lamp_at_one_watt_gives_the_candelas_of_its_file_beside_the_blend_file():
    Path("lamps").mkdir()
    Path("lamps/down light.ies").write_bytes(COSINE_IES.replace("\n", "\r\n").encode("latin-1"))
    bpy.ops.wm.save_as_mainfile(filepath=str(Path("room.blend").absolute()))
    assert ies_lamp("//lamps/down light.ies").entoptic_lumens == approx(1000 * math.pi, rel=0.005)
    assert floor_illuminance_lx() == approx(1000 / HEIGHT_M**2, rel=TOLERANCE)


def test_an_ies_lamp_is_dimmed_by_its_lumens_beside_a_lamp_of_the_other_convention():
    ies_lamp().entoptic_lumens = 500 * math.pi
    lamp("SUN").entoptic_lux = 100
    assert floor_illuminance_lx() == approx(500 / HEIGHT_M**2 + 100, rel=TOLERANCE)


@pytest.mark.parametrize("planes", ["0", "0 90", "0 90 180", "0 120 240"])
def test_an_even_ies_lamp_is_even_between_its_planes(scene, planes):
    count = len(planes.split())
    Path("even.ies").write_text(
        f"IESNA91\nTILT=NONE\n1 -1 1 2 {count} 1 2 0 0 0 1 1 0\n0 90\n{planes}\n{'500 500 ' * count}"
    )
    ies_lamp(str(Path("even.ies").absolute()))
    floor(REFLECTANCE)
    scene.entoptic_picture = "CAMERA"
    for x, y in [(1, 1), (1, -1), (-1, 1), (-1, -1)]:
        camera(location=(x, y, 0.5), lens=200)
    press()
    expected_cd_m2 = 500 * HEIGHT_M / math.hypot(1, 1, HEIGHT_M) ** 3 * REFLECTANCE / math.pi
    seen_cd_m2 = [case["region_luminance"] for case in measure("--region", "0.4,0.4,0.6,0.6")]
    assert seen_cd_m2 == approx([expected_cd_m2] * 4, rel=TOLERANCE)


def test_lumens_hold_in_a_scene_in_centimetres(scene):
    scene.unit_settings.scale_length = 0.01
    lamp("POINT", location=(0, 0, 100 * HEIGHT_M)).entoptic_lumens = 1000
    assert floor_illuminance_lx(0.01) == approx(1000 / (4 * math.pi) / HEIGHT_M**2, rel=TOLERANCE)


def test_a_glowing_surface_has_its_luminance_whatever_the_exposure_and_the_clamping(scene):
    scene.cycles.film_exposure = scene.view_settings.exposure = 3
    scene.cycles.sample_clamp_direct = 1
    polygon(level_square((0, 0, 0), 1), glowing(200_000, colour=(1, 0.5, 0.2)))
    camera()
    assert luminance_ahead() == approx(200_000, rel=TOLERANCE)


def test_a_uniform_sky_gives_pi_times_its_luminance():
    sky(300)
    assert floor_illuminance_lx() == approx(300 * math.pi, rel=TOLERANCE)


@pytest.mark.parametrize(
    "make",
    [
        lambda: lamp("SPOT", location=(0, 0, 0), spot_size=2, spot_blend=0.8),
        lambda: lamp("AREA", location=(0, 0, 0), size=0.1, spread=1),
        lambda: ies_lamp(location=(0, 0, 0)),
    ],
)
def test_an_integrating_sphere_finds_the_lumens_that_are_shown(scene, make):
    reflectance = 0.8
    bpy.ops.mesh.primitive_ico_sphere_add(subdivisions=5, radius=1)
    bpy.context.object.data.materials.append(matte(reflectance))
    scene.cycles.samples = 1024
    scene.cycles.use_adaptive_sampling = False
    flux_lm = make().entoptic_lumens
    camera(location=(0, 0, 0.5), towards=(0, 0, 1))
    reflected_lx = flux_lm / (4 * math.pi) * reflectance / (1 - reflectance)
    assert luminance_ahead() == approx(reflected_lx * reflectance / math.pi, rel=TOLERANCE)


@pytest.mark.parametrize("planes", ["0", "0 90", "0 90 180", "90 180 270", "0 120 240", "0 180 360"])
def test_each_symmetry_of_an_ies_file_covers_the_whole_sphere(planes):
    count = len(planes.split())
    tilt = "TILT=INCLUDE\n1\n2\n0 90\n1 1"
    text = f"{tilt}\n1,1000,1,2,{count},1,2,0,0,0\n0.5 1 20\n0 180\n{planes}\n{'100 100 ' * count}\nEND\x1a"
    assert ies.parse(text).flux_lm == approx(50 * 4 * math.pi, rel=1e-4)
    assert ies.parse(text[:-14]) is None


@pytest.mark.parametrize("width", [512, 150])
def test_the_denoiser_leaves_the_sun_its_illuminance_at_the_eye(scene, width):
    scene.entoptic_picture = "CAMERA"
    scene.render.resolution_x, scene.render.resolution_y = width, 32
    scene.cycles.use_denoising = True
    scene.cycles.use_adaptive_sampling = False
    scene.cycles.samples = 256
    sky(3000)
    lamp("SUN", angle=0.0093).entoptic_lux = 50_000
    camera(towards=(0, 0, 1))
    press()
    assert measure("--threshold", "10000")[0]["sources"][0]["illuminance"] == approx(50_000, rel=TOLERANCE)


def test_lamps_that_geometry_nodes_place_are_calibrated_and_grouped_while_the_viewport_hides_them():
    prototype = ies_lamp(within=collection("Library"))
    prototype.data.keyframe_insert("exposure")
    bpy.context.view_layer.layer_collection.children["Library"].exclude = True
    tree = bpy.data.node_groups.new("Scatter", "GeometryNodeTree")
    tree.interface.new_socket("Geometry", in_out="OUTPUT", socket_type="NodeSocketGeometry")
    source = tree.nodes.new("GeometryNodeObjectInfo")
    source.inputs["Object"].default_value = prototype
    source.inputs["As Instance"].default_value = True
    tree.links.new(source.outputs["Geometry"], tree.nodes.new("NodeGroupOutput").inputs[0])
    holder = place("Row", bpy.data.meshes.new("Row"), (0, 0, HEIGHT_M), within=collection("Ceiling"))
    modifier = holder.modifiers.new("Scatter", "NODES")
    modifier.node_group = tree
    modifier.show_viewport = False
    holder.hide_set(True)
    assert floor_illuminance_lx() == approx(1000 / HEIGHT_M**2, rel=TOLERANCE)
    assert '(name: "Ceiling", from' in Path("room.entoptic").read_text()
