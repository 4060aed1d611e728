"""Each thing that spoils the numbers is found, and its remedy settles it."""

import math

import bpy
import pytest
from bl_ext.user_default.entoptic import overview
from pytest import approx
from scenes import (
    STUDY,
    camera,
    collection,
    entoptic,
    floor,
    glowing,
    ies_lamp,
    lamp,
    level_square,
    luminance_ahead,
    material,
    matte,
    measure,
    nodes_of,
    polygon,
    press,
    sky,
)


@pytest.fixture(autouse=True)
def unspoilt(scene):
    scene.cycles.sample_clamp_indirect = 0
    scene.render.resolution_x = 256
    floor()
    camera(location=(0, -2, 1), towards=(0, 2, 1))


def found():
    return [finding.check.key for finding in overview.findings_now(bpy.context) if not finding.is_accepted]


def hide(own):
    own.visible_camera = False


def add_glare(scene):
    if hasattr(scene, "compositing_node_group"):
        tree = scene.compositing_node_group = bpy.data.node_groups.new("Compositor", "CompositorNodeTree")
    else:
        scene.use_nodes = True
        tree = scene.node_tree
    tree.nodes.new("CompositorNodeGlare")


def use_picture_as_sky(_):
    tree = nodes_of(sky(100))
    tree.links.new(tree.nodes.new("ShaderNodeTexEnvironment").outputs[0], tree.nodes["Background"].inputs["Color"])


def use_sky_texture(strength=1, **settings):
    tree = nodes_of(sky(683 * strength))
    background = tree.nodes["Background"]
    background.inputs["Strength"].default_value = strength
    node = tree.nodes.new("ShaderNodeTexSky")
    for key, value in settings.items():
        setattr(node, key, value)
    tree.links.new(node.outputs[0], background.inputs["Color"])


def override_materials(_):
    polygon(level_square((0, 0, 2), 1), glowing(100))
    bpy.context.view_layer.material_override = matte(0.8)


FIXABLE = [
    ("sky", lambda scene: use_sky_texture(strength=146)),
    ("sky", lambda scene: use_sky_texture(sky_type="HOSEK_WILKIE")),
    ("hidden", lambda scene: hide(lamp("POINT"))),
    ("hidden", lambda scene: hide(polygon(level_square((0, 0, 2), 1), glowing(100)))),
    ("no_angle", lambda scene: lamp("SUN", angle=0)),
    ("ies_shape", lambda scene: setattr(ies_lamp().data, "type", "SPOT")),
    ("ies_power", lambda scene: ies_lamp(energy=10)),
    ("ies_power", lambda scene: ies_lamp(color=(1, 0.7, 0.4))),
    ("ies_mixed", lambda scene: (ies_lamp(), lamp("POINT"))),
    ("clamping", lambda scene: setattr(scene.cycles, "sample_clamp_indirect", 10)),
]
OTHERS = [
    ("between_rays", lambda scene: lamp("POINT", shadow_soft_size=0.002)),
    ("glass", lambda scene: polygon(level_square((0, 0, 2), 1), material("Pane", "ShaderNodeBsdfGlass", (1, 1, 1)))),
    ("override", override_materials),
    ("no_size", lambda scene: lamp("SPOT", shadow_soft_size=0)),
    ("ies_file", lambda scene: ies_lamp("gone.ies")),
    ("world_picture", use_picture_as_sky),
    ("unlikely_size", lambda scene: lamp("POINT", (0, 0, 2400), shadow_soft_size=50)),
    ("unit", lambda scene: setattr(scene.unit_settings, "scale_length", 0.3048)),
    ("compositor_glare", add_glare),
]


@pytest.mark.parametrize("key, spoil", FIXABLE + OTHERS)
def test_it_is_found_and_fixed(scene, key, spoil):
    assert found() == []
    spoil(scene)
    assert found() == [key]
    bpy.ops.entoptic.fix(check=key)
    assert found() == ([] if (key, spoil) in FIXABLE else [key])


def test_both_fixes_leave_an_ies_lamp_with_the_lumens_of_its_file():
    lamps = [ies_lamp(energy=10, color=(1, 0.7, 0.4)), ies_lamp()]
    bpy.ops.entoptic.fix(check="ies_power")
    bpy.ops.entoptic.fix(check="ies_mixed")
    assert found() == [] and [own.entoptic_lumens for own in lamps] == approx([1000 * math.pi] * 2, rel=0.005)


@pytest.mark.parametrize("kind", ["POINT", "SPOT", "AREA", "SUN", "IES"])
def test_a_lamp_that_is_fixed_gives_the_eye_its_light(scene, kind):
    scene.render.resolution_x = 256
    towards = (0, -2, -1)
    own = ies_lamp(towards=towards) if kind == "IES" else lamp(kind, towards=towards)
    own.data.shadow_soft_size = 0.2
    if kind == "SUN":
        own.data.angle = 0.1
    hide(own)
    own.data.cycles.use_multiple_importance_sampling = False
    bpy.ops.entoptic.fix(check="hidden")
    press()
    intensity_cd = {"POINT": 6830 / (4 * math.pi), "SPOT": 6830 / (4 * math.pi), "AREA": 6830 / math.pi, "IES": 1000}
    expected_lx = 6830 if kind == "SUN" else intensity_cd[kind] / 5
    assert measure("--threshold", "600")[0]["sources"][0]["illuminance"] == approx(expected_lx, rel=0.03)


def test_a_doubt_makes_the_numbers_invalid_until_it_is_accepted_and_then_stands_in_the_report():
    hide(lamp("POINT", name="Key <b>"))
    press()
    [case] = measure()
    assert not case["valid"] and " ".join(case["warnings"]).count("the camera cannot see “Key <b>”") == 1

    bpy.ops.entoptic.accept(check="hidden")
    press()
    assert measure()[0]["valid"]
    assert "has accepted lamps hidden from the camera" in entoptic("info", "room_ViewLayer_Door.exr")
    hide(lamp("POINT", name="Fill"))
    assert found() == ["hidden"], "another lamp has not been accepted"


def test_more_doubts_than_a_note_holds_still_leave_a_picture_calibrated_and_invalid():
    for _ in range(5):
        hide(lamp("POINT", name="灯" * 20, shadow_soft_size=0))
    press()
    assert not measure(file=STUDY)[0]["valid"]
    assert '"calibrated": true' in entoptic("info", "room_ViewLayer_Door.exr", "--json")


def test_a_sky_texture_gives_the_daylight_of_a_clear_day(scene):
    use_sky_texture(sun_elevation=math.radians(60))
    assert found() == []
    bpy.data.objects["Door"].rotation_euler = (0, 0, 0)
    # A clear day gives about 100 klx on the ground with the sun that high.
    assert luminance_ahead() * math.pi / 0.5 == approx(100_000, rel=0.25)


def test_what_is_cut_out_for_compositing_is_seen_all_the_same(scene):
    polygon([(-9, 3, 0), (9, 3, 0), (9, 3, 9), (-9, 3, 9)], glowing(1000), collection("Wall"))
    sky(1000)
    press()
    plain_lx = measure()[0]["vertical_illuminance"]
    bpy.context.view_layer.layer_collection.children["Wall"].holdout = True
    scene.world.cycles_visibility.camera = False
    scene.objects["Polygon"].is_shadow_catcher = True
    press()
    assert measure()[0]["vertical_illuminance"] == approx(plain_lx, rel=0.01)
