"""The text of a study that holds just what has been rendered."""

import re
from dataclasses import dataclass
from typing import Any

from .cameras import View
from .plan import Plan


@dataclass(frozen=True)
class Rendered:
    """What only the worker knows."""

    # For each camera whose picture is a panorama.
    views: dict[str, View]
    # For each option, the names of its groups with their layers.
    light_groups: dict[str, dict[str, str]]

    @staticmethod
    def from_json(fields: dict[str, Any]) -> "Rendered":
        return Rendered({name: View(**view) for name, view in fields["views"].items()}, fields["light_groups"])


def text(plan: Plan, rendered: Rendered, picture_folder: str = "") -> str:
    lines = ["(", "    version: 2,", "    viewpoints: ["]
    lines += [f"        {_viewpoint(name, rendered.views.get(name))}," for name in plan.cameras]
    lines += ["    ],", "    options: ["]
    for option, files in plan.files.items():
        lines.append(f"        (name: {_quoted(option)}, pictures: {{")
        for camera, file in files.items():
            picture = _picture(picture_folder + file, rendered.light_groups[option])
            lines.append(f"            {_quoted(camera)}: {picture},")
        lines.append("        }),")
    lines += ["    ],", '    graph: (name: "glance"),', ")", ""]
    return "\n".join(lines)


def _viewpoint(name: str, view: View | None) -> str:
    if view is None:
        return f"(name: {_quoted(name)})"
    angles = f"yaw_deg: 0, pitch_deg: {view.pitch_deg:.3f}, width_deg: {view.width_deg:.3f}"
    return f"(name: {_quoted(name)}, view: ({angles}), aspect: {view.aspect:.5f})"


def _picture(path: str, light_groups: dict[str, str]) -> str:
    groups = ", ".join(
        f"(name: {_quoted(name)}, from: Within({_quoted(layer)}))" for name, layer in light_groups.items()
    )
    return f"(path: {_quoted(path)}, light_groups: [{groups}])"


def _quoted(words: str) -> str:
    escaped = re.sub(r'(["\\])', r"\\\1", words)
    return f'"{escaped}"'
