"""Denoises the light that surfaces reflect, and leaves alone what the camera sees of the lamps and the sky.

Cycles' own denoising takes the whole picture, and can dim a small lamp by half or brighten the sun by a seventh. So the
compositor does it instead: picture = denoised(combined - emitted) + emitted.
"""

import bpy
from bpy.types import NodeSocket, NodeTree, Scene, ViewLayer

HAS_NODE_GROUP = bpy.app.version >= (5, 0)
EMITTED_PASSES = ("Emission", "Environment") if HAS_NODE_GROUP else ("Emit", "Env")


def take_over(scene: Scene, view_layer: ViewLayer) -> bool:
    """Says whether the scene asks for denoising. The EXR then has the result as its composite."""
    is_wanted = bool(scene.cycles.use_denoising and view_layer.cycles.use_denoising)
    scene.cycles.use_denoising = False
    scene.render.use_compositing = is_wanted
    view_layer.use_pass_emit = view_layer.use_pass_environment = is_wanted
    view_layer.cycles.denoising_store_passes = is_wanted
    if is_wanted:
        scene.render.compositor_device = "CPU"
        _wire(_empty_tree(scene), scene, view_layer)
    return is_wanted


def _empty_tree(scene: Scene) -> NodeTree:
    if HAS_NODE_GROUP:
        scene.compositing_node_group = bpy.data.node_groups.new("Entoptic", "CompositorNodeTree")
        scene.compositing_node_group.interface.new_socket("Image", in_out="OUTPUT", socket_type="NodeSocketColor")
        return scene.compositing_node_group
    scene.use_nodes = True
    scene.node_tree.nodes.clear()
    return scene.node_tree


def _wire(tree: NodeTree, scene: Scene, view_layer: ViewLayer) -> None:
    def calculated(operation: str, first: NodeSocket, second: NodeSocket) -> NodeSocket:
        node = tree.nodes.new("ShaderNodeVectorMath")
        node.operation = operation
        tree.links.new(first, node.inputs[0])
        tree.links.new(second, node.inputs[1])
        return node.outputs[0]

    render = tree.nodes.new("CompositorNodeRLayers")
    render.scene = scene
    render.layer = view_layer.name
    passes = render.outputs
    emitted = calculated("ADD", *(passes[name] for name in EMITTED_PASSES))

    denoiser = tree.nodes.new("CompositorNodeDenoise")
    tree.links.new(calculated("SUBTRACT", passes["Image"], emitted), denoiser.inputs["Image"])
    tree.links.new(passes["Denoising Albedo"], denoiser.inputs["Albedo"])
    tree.links.new(passes["Denoising Normal"], denoiser.inputs["Normal"])

    output = tree.nodes.new("NodeGroupOutput" if HAS_NODE_GROUP else "CompositorNodeComposite")
    tree.links.new(calculated("ADD", denoiser.outputs[0], emitted), output.inputs[0])
