"""Reads how much light the nodes of a lamp, a material or a world give off."""

from collections.abc import Iterator
from dataclasses import dataclass

import bpy
from bpy.types import ID, Node, NodeSocket, NodeTree
from mathutils import Color

# The names of the colour and the strength of each kind of node that emits.
EMITTING_SOCKETS = {
    "EMISSION": ("Color", "Strength"),
    "BACKGROUND": ("Color", "Strength"),
    "BSDF_PRINCIPLED": ("Emission Color", "Emission Strength"),
}
WHITE = Color((1.0, 1.0, 1.0))


@dataclass(frozen=True)
class Emission:
    """Light of one colour and strength all over. An IES profile counts as its node's strength."""

    colour: Color
    strength: float
    strength_socket: NodeSocket


def luminance_of(colour: Color) -> float:
    """White gives 1, in any working space."""
    return float(Color(colour[:3]).from_scene_linear_to_xyz_d65().g)


def tree_of(owner: ID) -> NodeTree | None:
    # Blender has dropped the switch: for materials and worlds in 5.0, and for lamps in 5.1.
    has_switch = bpy.app.version < ((5, 1) if isinstance(owner, bpy.types.Light) else (5, 0))
    return None if has_switch and not owner.use_nodes else owner.node_tree


def source_of(socket: NodeSocket) -> Node | None:
    link = next((link for link in socket.links if not link.is_muted), None)
    if link and link.from_node.type == "REROUTE":
        return source_of(link.from_node.inputs[0])
    return link.from_node if link else None


def surface_of(owner: ID) -> Node | None:
    tree = tree_of(owner)
    output = tree.get_output_node("CYCLES") if tree else None
    return source_of(output.inputs["Surface"]) if output else None


def used_nodes(owner: ID) -> Iterator[Node]:
    """Every node that leads to the surface, with all that lies within groups."""
    waiting = [surface_of(owner)]
    seen = set()
    while waiting:
        node = waiting.pop()
        if node is None or node in seen:
            continue
        seen.add(node)
        waiting.extend(source_of(socket) for socket in node.inputs if socket.is_linked)
        if node.type == "GROUP" and node.node_tree:
            waiting.extend(inner for inner in node.node_tree.nodes if inner.type == "GROUP_OUTPUT")
        if not node.mute:
            yield node


def emits(owner: ID) -> bool:
    """Whether a material or a world may give off light."""
    return any(_may_emit(node) for node in used_nodes(owner))


def _may_emit(node: Node) -> bool:
    if node.type not in EMITTING_SOCKETS:
        # A sky or a picture may be wired straight to a world's output.
        return node.type in ("TEX_SKY", "TEX_ENVIRONMENT")
    colour, strength = (node.inputs[name] for name in EMITTING_SOCKETS[node.type])
    is_black = not colour.is_linked and not any(colour.default_value[:3])
    is_off = not strength.is_linked and strength.default_value == 0
    return not (is_black or is_off)


def of(owner: ID) -> Emission | None:
    """Gives `None` where only a render can tell, as for a texture or a mix of shaders."""
    node = surface_of(owner)
    if node is None or node.mute or node.type not in EMITTING_SOCKETS:
        return None
    if node.type == "BSDF_PRINCIPLED" and _covers_its_emission(node):
        return None
    colour_socket, strength_socket = (node.inputs[name] for name in EMITTING_SOCKETS[node.type])
    colour = _colour_at(colour_socket)
    strength = number_at(strength_socket)
    if colour is None or strength is None:
        return None
    return Emission(colour, strength, strength_socket)


def _covers_its_emission(principled: Node) -> bool:
    neutral = {"Alpha": 1.0, "Coat Weight": 0.0, "Sheen Weight": 0.0}
    return any(number_at(principled.inputs[name]) != value for name, value in neutral.items())


def number_at(socket: NodeSocket) -> float | None:
    node = source_of(socket)
    if node is None:
        return float(socket.default_value)
    if node.mute:
        return None
    if node.type == "VALUE":
        return float(node.outputs[0].default_value)
    if node.type == "TEX_IES":
        return number_at(node.inputs["Strength"])
    if node.type == "MATH" and node.operation == "MULTIPLY" and not node.use_clamp:
        first, second = number_at(node.inputs[0]), number_at(node.inputs[1])
        return None if first is None or second is None else first * second
    return None


def _colour_at(socket: NodeSocket) -> Color | None:
    node = source_of(socket)
    if node is None:
        return Color(socket.default_value[:3])
    if node.type == "RGB":
        return Color(node.outputs[0].default_value[:3])
    if node.type == "BLACKBODY" and not node.mute:
        # Cycles gives every temperature a luminance of 1.
        return WHITE
    grey = number_at(socket)
    return None if grey is None else WHITE * grey
