"""Has Cycles write the light that is in the scene, and nothing but that."""

import math

import bpy
from bpy.types import Light, Scene, ViewLayer

from . import emission, ies, options, photometry

# Blender's four diffuse bounces lose a tenth of the light in a pale room. Dim paths end early, so more cost little.
LEAST_BOUNCES = 64
BOUNCES = ("max_bounces", "diffuse_bounces", "glossy_bounces", "transmission_bounces", "transparent_max_bounces")


def apply(scene: Scene, view_layer: ViewLayer, samples: int) -> None:
    # Keyframes would bring the old settings back, and a marker its own camera.
    scene.animation_data_clear()
    scene.timeline_markers.clear()
    scene.render.engine = "CYCLES"
    scene.cycles.samples = samples
    scene.cycles.use_layer_samples = "IGNORE"
    _keep_all_light(scene)
    _add_nothing(scene)
    _hide_nothing(view_layer)
    _write_floats(scene, view_layer)


def set_size(scene: Scene, size: tuple[int, int]) -> None:
    render = scene.render
    render.resolution_x, render.resolution_y = size
    render.resolution_percentage = 100
    render.pixel_aspect_x = render.pixel_aspect_y = 1


def prepare_ies(light: Light) -> None:
    # Keyframes would bring its exposure back.
    light.animation_data_clear()
    node = ies.node_of(light)
    profile = ies.profile_of(node) if node else None
    photometry.convert_ies(light)
    if node is None or profile is None or not profile.flux_lm:
        return
    # Cycles shares its samples among lamps by their power alone, so the brightness moves there from the profile.
    is_plain_factor = emission.of(light) is not None and profile.flux_lm > 0
    mean_factor = profile.flux_lm / photometry.IES_LUMENS_PER_WATT if is_plain_factor else 1.0
    light.exposure += math.log2(mean_factor)
    node.mode = "INTERNAL"
    node.ies = bpy.data.texts.new("Entoptic.ies")
    node.ies.from_string(profile.text_for_cycles(1 / mean_factor))


def _keep_all_light(scene: Scene) -> None:
    cycles = scene.cycles
    cycles.sample_clamp_direct = cycles.sample_clamp_indirect = 0
    for name in BOUNCES:
        setattr(cycles, name, max(getattr(cycles, name), LEAST_BOUNCES))
    cycles.use_fast_gi = False
    cycles.caustics_reflective = cycles.caustics_refractive = True
    cycles.use_camera_cull = False
    cycles.use_sample_subset = False
    cycles.film_exposure = 1
    # A wider filter spreads a small lamp over more pixels, which lowers its UGR.
    cycles.pixel_filter_type = "BOX"
    scene.render.film_transparent = False
    scene.render.use_border = False


def _add_nothing(scene: Scene) -> None:
    render = scene.render
    render.use_sequencer = False
    render.use_motion_blur = render.use_freestyle = render.use_multiview = False
    render.use_stamp = False


def _hide_nothing(view_layer: ViewLayer) -> None:
    """Undoes the ways of cutting things out for compositing. An eye sees them all."""
    view_layer.use_sky = view_layer.use_solid = True
    for layer in options.layers_within(view_layer.layer_collection):
        layer.holdout = layer.indirect_only = False
    for own in bpy.data.objects:
        # For a lamp, being a shadow catcher means something else.
        if own.type != "LIGHT" and (own.is_holdout or own.is_shadow_catcher):
            own.is_holdout = own.is_shadow_catcher = False
    for world in bpy.data.worlds:
        world.cycles_visibility.camera = True


def _write_floats(scene: Scene, view_layer: ViewLayer) -> None:
    view_layer.name = "Render"
    for owner in (view_layer, view_layer.cycles):
        for name in dir(owner):
            if name.startswith("use_pass_"):
                setattr(owner, name, name in ("use_pass_combined", "use_pass_z"))
    view_layer.use_grease_pencil = False

    image = scene.render.image_settings
    if hasattr(image, "media_type"):
        image.media_type = "MULTI_LAYER_IMAGE"
    image.file_format = "OPEN_EXR_MULTILAYER"
    image.color_depth = "32"
    image.exr_codec = "ZIP"
    image.color_management = "FOLLOW_SCENE"
    image.use_preview = False
    scene.render.metadata_input = "SCENE"
    scene.render.use_stamp_note = True
    # The file's name would be that of the copy.
    scene.render.use_stamp_filename = False
