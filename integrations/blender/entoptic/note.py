"""What a picture states of itself. Blender lets a render have one attribute of ours: the stamp's note."""

import re
import zlib
from pathlib import Path

import bpy
from bpy.types import Scene

from . import cameras, photometry
from .findings import Finding

FIRST_LINE = "Entoptic"
# Blender cuts a longer note off as it writes the file.
MAX_BYTES = 511
# The note lies among the first attributes, but a list of many channels may come before it.
HEADER_BYTES = 1 << 16
IN_HEADER = re.compile(rb"Note\0string\0.{4}" + FIRST_LINE.encode() + rb"\n([^\0]*)", re.DOTALL)


def of_render(scene: Scene, study_name: str, noisy_layer: str | None, findings: list[Finding]) -> str:
    """The end may be cut off, so the numbers come first, and the lamps' names last."""
    facts = [
        ("scale_cd_m2", f"{photometry.LUMENS_PER_WATT:g}"),
        ("projection", cameras.projection_of(scene.camera.data, scene)),
        ("camera", cameras.pose_of(scene.camera.matrix_world)),
        ("depth_unit_m", f"{photometry.unit_m(scene):.6g}"),
        ("study", checksum_of(study_name)),
        *([("noisy_layer", noisy_layer)] if noisy_layer else []),
    ]
    doubts = [("doubt", own.cause()) for own in findings if not own.is_accepted]
    accepted = ", ".join(own.check.summary for own in findings if own.is_accepted)
    denoised = ", denoised" if noisy_layer else ""
    made = [("made", f"Blender {bpy.app.version_string}, {scene.cycles.samples} samples{denoised}")]
    if accepted and not doubts:
        made.insert(0, ("made", f"The designer has accepted {accepted}"))
    return _text(facts + made + doubts)


def checksum_of(study_name: str) -> str:
    """It tells for which study a picture was rendered, in fewer bytes than the name."""
    return f"{zlib.crc32(study_name.encode()):08x}"


def _text(facts: list[tuple[str, str]]) -> str:
    lines = [FIRST_LINE, *(f"{key}: {' '.join(value.split())}" for key, value in facts)]
    whole = "\n".join(lines).encode()
    if len(whole) <= MAX_BYTES:
        return whole.decode()
    return whole[: MAX_BYTES - len("…".encode())].decode(errors="ignore") + "…"


def read(path: Path) -> dict[str, str] | None:
    """Gives `None` for a file that the add-on has not rendered. Its last value runs on into the next attribute."""
    with path.open("rb") as file:
        found = IN_HEADER.search(file.read(HEADER_BYTES))
    if found is None:
        return None
    return dict(re.findall(r"^(\w+): (.*)$", found[1].decode(errors="replace"), re.MULTILINE))
