"""What one press makes, and what the next one keeps."""

import math
import os
import time
import tomllib
from pathlib import Path

import bpy
import pytest
from bl_ext.user_default.entoptic import plan, status
from bl_ext.user_default.entoptic.job import Job
from bl_ext.user_default.entoptic.problem import Problem
from pytest import approx
from scenes import STUDY, camera, collection, entoptic, floor, lamp, measure, press

MIDDLE = ["--region", "0.4,0.4,0.6,0.6"]


@pytest.fixture(autouse=True)
def two_schemes(scene):
    """Suns of 100 and 300 lx, each in a collection of its own, over a floor that two cameras see."""
    floor(0.5)
    for name, illuminance_lx in [("Cove", 100), ("Spots", 300)]:
        lamp("SUN", within=collection(name), name=f"Sun of {name}").entoptic_lux = illuminance_lx
    camera("Door")
    camera("Lounge", location=(1, 0, 1))


def use_collections(scene):
    scene.entoptic_options = "COLLECTIONS"
    for own in scene.collection.children:
        own.entoptic_is_option = True


def use_view_layers(scene):
    bpy.context.view_layer.name = "Cove"
    scene.view_layers.new("Spots")
    for layer in scene.view_layers:
        for child in layer.layer_collection.children:
            child.exclude = child.name != layer.name


def use_switched_off_collections(scene):
    use_collections(scene)
    bpy.context.view_layer.layer_collection.children["Cove"].exclude = True
    bpy.data.collections["Spots"].hide_render = True


def illuminances_lx():
    cases = measure(*MIDDLE)
    return {(case["option"], case["viewpoint"]): case["region_luminance"] * math.pi / 0.5 for case in cases}


def settings(scene):
    owners = [scene, scene.render, scene.render.image_settings, scene.cycles, *scene.view_layers, *bpy.data.collections]
    owners += [*bpy.data.objects, *bpy.data.lights, *bpy.data.cameras]
    return [repr(getattr(owner, own.identifier)) for owner in owners for own in owner.bl_rna.properties]


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def start(scene):
    study = Path(STUDY).absolute()
    return Job(plan.make(scene, bpy.context.view_layer, study), study)


@pytest.mark.parametrize("choose_options", [use_view_layers, use_collections, use_switched_off_collections])
def test_two_options_from_two_cameras_are_four_cases_and_the_scene_is_as_it_was(scene, choose_options):
    choose_options(scene)
    scene.timeline_markers.new("Cut").camera = camera("Elsewhere", towards=(0, 0, 1))
    bpy.data.objects["Elsewhere"].entoptic_is_viewpoint = False
    before = settings(scene)
    press()
    expected = {
        (option, viewpoint): lx for option, lx in [("Cove", 100), ("Spots", 300)] for viewpoint in ("Door", "Lounge")
    }
    assert illuminances_lx() == approx(expected, rel=0.02)
    assert all(case["valid"] for case in measure())
    assert settings(scene) == before and bpy.data.filepath == ""
    assert len(files()) == 5


def test_a_second_press_keeps_the_targets_and_the_notes(scene):
    use_collections(scene)
    press()
    study = Path(STUDY)
    text = study.read_text().replace("version: 2,", 'version: 2, notes: "Ask about the stair",')
    study.write_text(
        text.replace('(name: "Door",', '(name: "Door", targets: [(name: "Step", corners: ((0.4, 0.4), (0.6, 0.6)))],')
    )

    bpy.data.objects["Sun of Cove"].entoptic_lux = 50
    bpy.data.objects["Lounge"].entoptic_is_viewpoint = False
    camera("Stair")
    lamp("SUN", within=collection("Uplights", bpy.data.collections["Spots"])).entoptic_lux = 20
    press()
    expected = {
        (option, viewpoint): lx for option, lx in [("Cove", 50), ("Spots", 320)] for viewpoint in ("Door", "Stair")
    }
    assert illuminances_lx() == approx(expected, rel=0.02)
    assert measure()[0]["targets"][0]["name"] == "Step"
    assert "Ask about the stair" in study.read_text() and study.read_text().count('"Uplights"') == 2


def test_a_camera_that_has_moved_gets_a_warning(scene):
    press()
    bpy.data.objects["Door"].location.x += 0.5
    texts = [message.text for message in status.finish(start(scene), opens_editor=False)]
    assert texts[1:] == ["“Door” has moved or has another lens. Check its marks in Entoptic."]


def test_names_stay_text_and_make_different_files_on_any_system(scene):
    names = ['a/b "c" \\ #1 {x}', 'A?b "c" \\ #1 {x}', "玄関"]
    for own in [own for own in scene.objects if own.type == "CAMERA"]:
        bpy.data.objects.remove(own)
    for name in names:
        camera(name)
    bpy.context.view_layer.name = "Büro"
    Path("Auftrag #7 {ö}").mkdir()
    press("Auftrag #7 {ö}/Saal 1.5")
    cases = measure(file="Auftrag #7 {ö}/Saal 1.5.entoptic")
    assert {(case["option"], case["viewpoint"]) for case in cases} == {("Büro", name) for name in names}
    assert len({name.casefold() for name in os.listdir("Auftrag #7 {ö}")}) == 4


@pytest.mark.parametrize("is_cancelled", [True, False])
def test_a_job_that_is_cancelled_or_crashes_leaves_everything_as_it_was(scene, is_cancelled):
    press()
    scene.cycles.samples = 1 << 20
    scene.cycles.use_adaptive_sampling = False
    before = files(), settings(scene)
    job = start(scene)
    while job.is_running() and not (job.folder / "progress.txt").exists():
        time.sleep(0.05)
    if is_cancelled:
        status.follow(job, opens_editor=False)
        assert not bpy.ops.entoptic.render.poll()
        bpy.ops.entoptic.cancel()
    else:
        job.process.kill()
        with pytest.raises(Problem, match="The render failed, and the study is as it was"):
            job.finish(None)
    assert not job.is_running() and (files(), settings(scene)) == before


def test_a_damaged_study_is_named_and_not_replaced():
    Path(STUDY).write_text("(version: 2, notes: ")
    with pytest.raises(RuntimeError, match="could not be updated: .*room.entoptic"):
        press()
    assert Path(STUDY).read_text() == "(version: 2, notes: "


def nest_options(scene):
    use_collections(scene)
    collection("Inner", bpy.data.collections["Cove"]).entoptic_is_option = True


@pytest.mark.parametrize(
    "spoil, words",
    [
        (lambda scene: setattr(bpy.context.view_layer, "use", False), "No view layer or collection is chosen"),
        (nest_options, "“Inner” lies within the option “Cove”"),
        (lambda scene: setattr(scene.render, "resolution_x", 20_000), "too large"),
        (lambda scene: [lamp("POINT", within=collection("More")) for _ in range(63)], "65 light groups"),
        (lambda scene: Path("room_ViewLayer_Door.exr").write_text("mine"), "would be replaced"),
    ],
)
def test_what_cannot_work_is_refused_before_any_rendering(scene, spoil, words):
    spoil(scene)
    with pytest.raises(RuntimeError, match=words):
        press()
    assert not Path(STUDY).exists()


def test_another_scene_and_another_study_keep_their_own_pictures(scene):
    bpy.ops.wm.save_as_mainfile(filepath=str(Path("room.blend").absolute()))
    bpy.ops.entoptic.render()
    press("room_old")
    study = Path(STUDY)
    older = '(name: "Old", pictures: {"Door": (path: "room_old_ViewLayer_Door.exr")}),'
    study.write_text(study.read_text().replace("options: [", f"options: [{older}"))
    bpy.ops.entoptic.render()
    assert {case["option"] for case in measure()} == {"Old", "ViewLayer"}

    night = scene.copy()
    night.name = "Night"
    night.use_fake_user = True
    with bpy.context.temp_override(scene=night, view_layer=night.view_layers[0]):
        bpy.ops.entoptic.render()
    assert len(measure(file="room Night.entoptic")) == 2


def test_the_extension_has_the_version_of_the_program():
    manifest = tomllib.loads(Path(plan.__file__).with_name("blender_manifest.toml").read_text())
    assert entoptic("--version").split()[-1] == manifest["version"]
