"""Builds scenes, presses the button, and asks Entoptic."""

import json
import math
import subprocess

import bpy
from mathutils import Vector

DOWN = (0, 0, -1)
STUDY = "room.entoptic"
# 1000 cd straight down, which falls with the cosine to nothing at the horizon: 1000π lm.
COSINE_IES = "IESNA:LM-63-2002\n[MANUFAC] Müller\nTILT=NONE\n1 -1 2 19 1 1 2 0 0 0\n1 1 20\n{}\n0\n{}\n".format(
    " ".join(str(5 * step) for step in range(19)),
    " ".join(f"{500 * math.cos(math.radians(5 * step)):.2f}" for step in range(19)),
)


def collection(name, parent=None):
    own = bpy.data.collections.new(name)
    (parent or bpy.context.scene.collection).children.link(own)
    return own


def place(name, data, location=(0, 0, 0), towards=DOWN, within=None):
    own = bpy.data.objects.new(name, data)
    own.location = location
    own.rotation_euler = Vector(towards).to_track_quat("-Z", "Y").to_euler()
    (within or bpy.context.scene.collection).objects.link(own)
    bpy.context.view_layer.update()
    return own


def camera(name="Door", location=(0, 0, 1), towards=DOWN, **settings):
    own = place(name, bpy.data.cameras.new(name), location, towards)
    for key, value in settings.items():
        setattr(own.data, key, value)
    return own


def lamp(kind, location=(0, 0, 2), towards=DOWN, within=None, name="Lamp", **settings):
    own = place(name, bpy.data.lights.new(name, kind), location, towards, within)
    own.visible_camera = True
    for key, value in {"shadow_soft_size": 0.05, **settings}.items():
        setattr(own.data, key, value)
    return own


def nodes_of(owner):
    if owner.node_tree is None or isinstance(owner, bpy.types.Light):
        owner.use_nodes = True
    return owner.node_tree


def ies_lamp(path=None, **settings):
    own = lamp("POINT", **{"energy": 1, "name": "Downlight", **settings})
    tree = nodes_of(own.data)
    node = tree.nodes.new("ShaderNodeTexIES")
    if path:
        node.mode = "EXTERNAL"
        node.filepath = path
    else:
        node.ies = bpy.data.texts.new("cosine.ies")
        node.ies.write(COSINE_IES)
    tree.links.new(node.outputs[0], tree.nodes["Emission"].inputs["Strength"])
    return own


def material(name, kind, colour):
    own = bpy.data.materials.new(name)
    tree = nodes_of(own)
    node = tree.nodes.new(kind)
    node.inputs["Color"].default_value = (*colour, 1)
    tree.links.new(node.outputs[0], tree.nodes["Material Output"].inputs["Surface"])
    return own


def matte(reflectance):
    return material("Matte", "ShaderNodeBsdfDiffuse", [reflectance] * 3)


def glowing(luminance_cd_m2, colour=(1, 1, 1)):
    own = material("Opal", "ShaderNodeEmission", colour)
    own.entoptic_luminance = luminance_cd_m2
    return own


def polygon(corners, surface, within=None):
    mesh = bpy.data.meshes.new("Polygon")
    mesh.from_pydata(corners, [], [range(len(corners))])
    mesh.materials.append(surface)
    return place("Polygon", mesh, within=within)


def level_square(centre, side):
    """Its corners, which make it face down."""
    x, y, z = centre
    return [(x + dx * side / 2, y + dy * side / 2, z) for dx, dy in [(-1, -1), (-1, 1), (1, 1), (1, -1)]]


def floor(reflectance=0.5, side=20):
    return polygon(level_square((0, 0, 0), side), matte(reflectance))


def room_faces(width=4, length=6, height=2.8):
    """Each face's corners and its reflectance."""
    ground = [(0, 0), (width, 0), (width, length), (0, length)]
    walls = [([(*a, 0), (*b, 0), (*b, height), (*a, height)], 0.6) for a, b in zip(ground, ground[1:] + ground[:1])]
    return [([(*point, 0) for point in ground], 0.3), ([(*point, height) for point in ground], 0.8), *walls]


def room():
    for corners, reflectance in room_faces():
        polygon(corners, matte(reflectance))


def sky(luminance_cd_m2):
    world = bpy.context.scene.world = bpy.data.worlds.new("World")
    nodes_of(world)
    world.entoptic_luminance = luminance_cd_m2
    return world


def press(study=STUDY):
    assert bpy.ops.entoptic.render(filepath=study) == {"FINISHED"}


def entoptic(*words):
    ended = subprocess.run(["entoptic", *words], capture_output=True, encoding="utf-8", check=False)
    assert ended.returncode == 0, ended.stderr
    return ended.stdout


def measure(*flags, file=STUDY):
    """Always a list of cases."""
    cases = json.loads(entoptic("measure", file, "--json", *flags))
    return cases if isinstance(cases, list) else [cases]


def luminance_ahead():
    """Renders the camera's own view, and gives the cd/m² in its middle."""
    bpy.context.scene.entoptic_picture = "CAMERA"
    press()
    return measure("--region", "0.4,0.4,0.6,0.6")[0]["region_luminance"]
