"""What a picture states of itself. Blender lets a render have one attribute of ours: the stamp's note."""

import re
from pathlib import Path

FIRST_LINE = "Entoptic"
# Blender cuts a longer note off as it writes the file.
MAX_BYTES = 511
# The note lies among the first attributes, but a list of many channels may come before it.
HEADER_BYTES = 1 << 16
IN_HEADER = re.compile(rb"Note\0string\0.{4}" + FIRST_LINE.encode() + rb"\n([^\0]*)", re.DOTALL)


def text(facts: list[tuple[str, str]]) -> str:
    """The last facts may be cut short, so the numbers have to come first."""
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
