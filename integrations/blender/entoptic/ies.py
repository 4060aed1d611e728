"""A lamp's IES file (IES LM-63): its lumens, and a copy that every version of Cycles interpolates alike."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

import bpy
import numpy as np
from bpy.types import Light, Node

from . import emission

TYPE_C = 1
# The numbers between the tilt and the first angle.
HEADER_COUNT = 13
STEPS_FROM_POLE_TO_POLE = 3600
GUARD_DEG = 0.01


@dataclass(frozen=True)
class Profile:
    is_type_c: bool
    vertical_deg: list[float]
    horizontal_deg: list[float]
    # A list for each horizontal angle, with all of the file's factors in it.
    planes_cd: list[list[float]]

    @cached_property
    def flux_lm(self) -> float | None:
        """Gives `None` for the rare types A and B."""
        if not self.is_type_c:
            return None
        step_rad = math.pi / STEPS_FROM_POLE_TO_POLE
        angles_rad = (np.arange(STEPS_FROM_POLE_TO_POLE) + 0.5) * step_rad
        zones_sr = 2 * math.pi * np.sin(angles_rad) * step_rad
        horizontal_deg, planes_cd = self._closed()
        planes_lm = [np.interp(np.degrees(angles_rad), self.vertical_deg, own, 0, 0) @ zones_sr for own in planes_cd]
        between_lm = np.add(planes_lm[:-1], planes_lm[1:]) / 2
        return float(np.average(between_lm, weights=np.diff(horizontal_deg)))

    def text_for_cycles(self, factor: float) -> str:
        """Blender 4.5 bends its cubic towards a zero beyond each end of the table, which makes a round luminaire 8% too
        bright. A copy of each end, a hair's breadth inside it, keeps that to the hair's breadth."""
        horizontal_deg, planes_cd = self._closed()
        horizontal_deg, vertical_deg = _guarded_angles(horizontal_deg), _guarded_angles(self.vertical_deg)
        rows = [[own[0], *own, own[-1]] for own in [planes_cd[0], *planes_cd, planes_cd[-1]]]
        header = [1, -1, factor, len(vertical_deg), len(horizontal_deg), TYPE_C, 2, 0, 0, 0, 1, 1, 0]
        lines = (" ".join(f"{number:.9g}" for number in line) for line in [header, vertical_deg, horizontal_deg, *rows])
        return "\n".join(["IESNA:LM-63-2002", "TILT=NONE", *lines, ""])

    def _closed(self) -> tuple[list[float], list[list[float]]]:
        """A quarter or a half of the circle stands for its mirror images. Any other table ends with its first plane."""
        span_deg = self.horizontal_deg[-1] - self.horizontal_deg[0]
        if 0 < span_deg <= 180 or span_deg >= 360:
            return self.horizontal_deg, self.planes_cd
        return [*self.horizontal_deg, self.horizontal_deg[0] + 360], [*self.planes_cd, self.planes_cd[0]]


def node_of(light: Light) -> Node | None:
    return next((node for node in emission.used_nodes(light) if node.type == "TEX_IES"), None)


def profile_of(node: Node) -> Profile | None:
    """Gives `None` if the file is missing or damaged."""
    if node.mode == "INTERNAL":
        return parse(node.ies.as_string()) if node.ies else None
    try:
        # The keywords may be in any encoding, and only the numbers are read.
        return parse(Path(bpy.path.abspath(node.filepath, library=node.id_data.library)).read_text("latin-1"))
    except OSError:
        return None


@lru_cache(maxsize=256)
def parse(text: str) -> Profile | None:
    try:
        return _profile(_numbers_after_tilt(text))
    except (ValueError, IndexError, OverflowError):
        return None


def _numbers_after_tilt(text: str) -> list[float]:
    tilt, _, rest = text[text.index("TILT=") :].partition("\n")
    numbers = []
    for word in rest.replace(",", " ").replace("\x1a", " ").split():
        try:
            numbers.append(float(word))
        except ValueError:
            # Some programs end the file with a word.
            break
    if tilt.strip() == "TILT=INCLUDE":
        pair_count = int(numbers[1])
        return numbers[2 + 2 * pair_count :]
    return numbers


def _profile(numbers: list[float]) -> Profile:
    multiplier, vertical_count, horizontal_count, photometric_type = numbers[2:6]
    ballast_factor, lamp_factor = numbers[10:12]
    rows, columns = int(horizontal_count), int(vertical_count)
    vertical_deg, horizontal_deg, table = np.split(np.array(numbers[HEADER_COUNT:]), [columns, columns + rows])
    planes_cd = multiplier * ballast_factor * lamp_factor * table[: rows * columns].reshape(rows, columns)
    are_rising = all((np.diff(angles) > 0).all() for angles in (vertical_deg, horizontal_deg))
    if rows < 1 or columns < 2 or not are_rising or not np.isfinite(planes_cd).all():
        raise ValueError("the table holds no distribution")
    return Profile(photometric_type == TYPE_C, vertical_deg.tolist(), horizontal_deg.tolist(), planes_cd.tolist())


def _guarded_angles(angles_deg: list[float]) -> list[float]:
    first, *inner, last = angles_deg
    return [first, first + GUARD_DEG, *inner, last - GUARD_DEG, last]
