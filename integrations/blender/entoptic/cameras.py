"""The cameras that are viewpoints, and which direction each pixel of their renders shows."""

import math
from dataclasses import dataclass

import bpy
from bpy.types import Camera, Object, Scene, ViewLayer
from mathutils import Matrix, Vector

from .problem import Problem

ZENITH = Vector((0, 0, 1))
FAR_CLIP = 1e8
USUAL_VIEW_DEG = 90.0
NARROWEST_VIEW_DEG = 1.0
# The sine of an angle that counts as none.
LEVEL = 1e-4
KNOWN_PANORAMAS = ("EQUIRECTANGULAR", "FISHEYE_EQUIDISTANT", "FISHEYE_EQUISOLID")


@dataclass(frozen=True)
class View:
    """Where the viewer looks at first in a panorama."""

    pitch_deg: float
    width_deg: float
    aspect: float


@dataclass(frozen=True)
class Eye:
    """Roughly what a camera takes in, and how finely."""

    position: Vector
    ahead: Vector
    reach_rad: float
    pixels_per_radian: float

    def looks_at(self, direction: Vector) -> bool:
        return bool(self.ahead.angle(direction, math.pi) < self.reach_rad)


def of(scene: Scene) -> list[Object]:
    return sorted((own for own in scene.objects if own.type == "CAMERA"), key=lambda camera: str(camera.name))


def chosen(scene: Scene) -> list[Object]:
    return [camera for camera in of(scene) if camera.entoptic_is_viewpoint]


def check(camera: Object, is_panorama: bool) -> None:
    lens = camera.data
    is_known = lens.type == "PERSP" or lens.type == "PANO" and lens.panorama_type in KNOWN_PANORAMAS
    if not (is_panorama or is_known):
        raise Problem(
            f"Entoptic does not know the lens of “{camera.name}”. Render panoramas, or make it a perspective, "
            "an equirectangular, an equidistant or an equisolid camera."
        )


def size_of(lens: Camera, scene: Scene, is_panorama: bool) -> tuple[int, int]:
    width, height = _size_in_square_pixels(scene)
    longer = max(width, height)
    if is_panorama:
        rows = (longer + 1) // 2 if _is_panoramic(lens, "EQUIRECTANGULAR") else longer
        return 2 * rows, rows
    # Cycles would stretch the disc to fill any other frame.
    return (longer, longer) if _is_panoramic(lens, "FISHEYE_EQUIDISTANT") else (width, height)


def place_of(camera: Object, view_layer: ViewLayer) -> Matrix:
    """Without its scale. A hidden camera has no place until it is evaluated, so this reveals it."""
    root = view_layer.id_data.collection
    if camera not in root.objects.values():
        root.objects.link(camera)
    camera.hide_viewport = False
    view_layer.update()
    position, rotation, _ = camera.evaluated_get(view_layer.depsgraph).matrix_world.decompose()
    return Matrix.LocRotScale(position, rotation, None)


def view_of(lens: Camera, place: Matrix, scene: Scene) -> View:
    ahead, _, _ = _axes(place)
    width, height = _size_in_square_pixels(scene)
    pitch_deg = 90 - math.degrees(ahead.angle(ZENITH))
    if lens.type != "PERSP":
        return View(pitch_deg, USUAL_VIEW_DEG, 16 / 9)
    left, _, right, _ = _perspective_edges(lens, scene)
    width_deg = 2 * math.degrees(math.atan((right - left) / 2))
    return View(pitch_deg, max(width_deg, NARROWEST_VIEW_DEG), width / height)


def eye_of(lens: Camera, place: Matrix, scene: Scene, is_panorama: bool) -> Eye:
    """Of a panorama, the measures take the hemisphere ahead."""
    ahead, _, _ = _axes(place)
    width, _ = size_of(lens, scene, is_panorama)
    if is_panorama or lens.type != "PERSP":
        is_all_around = is_panorama or _is_panoramic(lens, "EQUIRECTANGULAR")
        return Eye(place.translation.copy(), ahead, math.pi / 2, width / (2 * math.pi if is_all_around else math.pi))
    left, top, right, bottom = _perspective_edges(lens, scene)
    reach_rad = math.atan(math.hypot(max(-left, right), max(-bottom, top)))
    return Eye(place.translation.copy(), ahead, reach_rad, width / (right - left))


def stand_in(lens: Camera, place: Matrix, is_panorama: bool) -> Object:
    """A camera that adds nothing of its own to the picture, since the eye does the blurring."""
    own = bpy.data.cameras.new("Entoptic") if is_panorama else lens.copy()
    own.animation_data_clear()
    own.dof.use_dof = False
    own.clip_start = lens.clip_start
    own.clip_end = FAR_CLIP
    if is_panorama:
        own.type = "PANO"
        own.panorama_type = "EQUIRECTANGULAR"
    if own.type == "PANO":
        own.shift_x = own.shift_y = 0
    camera = bpy.data.objects.new("Entoptic", own)
    camera.matrix_world = _levelled(place) if is_panorama else place
    return camera


def projection_of(lens: Camera, scene: Scene) -> str:
    """Its kind and its left, top, right and bottom edge on the image plane, as Entoptic's files state them."""
    if lens.type == "PERSP":
        kind, edges = "perspective", _perspective_edges(lens, scene)
    elif lens.panorama_type == "EQUIRECTANGULAR":
        kind, edges = "equirect", (lens.longitude_min, lens.latitude_max, lens.longitude_max, lens.latitude_min)
    elif lens.panorama_type == "FISHEYE_EQUIDISTANT":
        kind, edges = "fisheye", _centred(lens.fisheye_fov, lens.fisheye_fov)
    else:
        width_mm, height_mm = _sensor_mm(lens, scene)
        kind, edges = "equisolid", _centred(width_mm / lens.fisheye_lens, height_mm / lens.fisheye_lens)
    return " ".join([kind, *(f"{edge:.7g}" for edge in edges)])


def pose_of(place: Matrix) -> str:
    """Its position, its direction and its up. As in Radiance, the up of a camera that is only pitched is the zenith."""
    ahead, right, up = _axes(place)
    is_upright = abs(right.z) < LEVEL and up.z > LEVEL
    directions = [*ahead, *(ZENITH if is_upright else up)]
    return " ".join([*(f"{own:.7g}" for own in place.translation), *(f"{round(own, 5) + 0:g}" for own in directions)])


def _is_panoramic(lens: Camera, kind: str) -> bool:
    return bool(lens.type == "PANO" and lens.panorama_type == kind)


def _size_in_square_pixels(scene: Scene) -> tuple[int, int]:
    render = scene.render
    share = render.resolution_percentage / 100
    height = render.resolution_y * render.pixel_aspect_y / render.pixel_aspect_x
    # Blender renders nothing smaller.
    return max(4, int(render.resolution_x * share)), max(4, int(height * share))


def _axes(place: Matrix) -> tuple[Vector, Vector, Vector]:
    """Ahead, right and up."""
    right, up, back = place.to_3x3().col
    return -back, right.copy(), up.copy()


def _levelled(place: Matrix) -> Matrix:
    """A panorama keeps only the camera's heading, so that its horizon is level in the viewer and in a headset."""
    ahead, _, up = _axes(place)
    heading = ahead if ahead.xy.length > LEVEL else up * -ahead.z
    rotation = Vector((heading.x, heading.y, 0)).to_track_quat("-Z", "Y")
    return Matrix.LocRotScale(place.translation, rotation, None)


def _perspective_edges(lens: Camera, scene: Scene) -> tuple[float, float, float, float]:
    corners = [corner / -corner.z for corner in lens.view_frame(scene=scene)]
    across, up = [corner.x for corner in corners], [corner.y for corner in corners]
    return min(across), max(up), max(across), min(up)


def _sensor_mm(lens: Camera, scene: Scene) -> tuple[float, float]:
    aspect = scene.render.resolution_x / scene.render.resolution_y
    if lens.sensor_fit == "VERTICAL":
        return lens.sensor_height * aspect, lens.sensor_height
    if lens.sensor_fit == "AUTO" and aspect < 1:
        return lens.sensor_width * aspect, lens.sensor_width
    return lens.sensor_width, lens.sensor_width / aspect


def _centred(width: float, height: float) -> tuple[float, float, float, float]:
    return -width / 2, height / 2, width / 2, -height / 2
