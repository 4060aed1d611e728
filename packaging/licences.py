"""Collects the licences of all that the programs contain.

licences.py list RUST_TARGET    prints them, each text once
licences.py folder-of CRATE     prints where a crate's source is
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent.parent
APACHE = Path("/usr/share/common-licenses/Apache-2.0")
MINGW = Path("/usr/share/doc/mingw-w64-common/copyright")
LICENCE_NAME = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)
# Only the Windows download holds what is built from this folder of openxr-sys.
OPENXR_SDK = "OpenXR-SDK"
RULE = "=" * 78


@dataclass(frozen=True)
class Crate:
    name: str
    version: str
    licence: str
    authors: tuple[str, ...]
    folder: Path

    def title(self) -> str:
        authors = f", by {', '.join(self.authors)}" if self.authors else ""
        return f"{self.name} {self.version} ({self.licence}){authors}"

    def own_files(self) -> list[Path]:
        files = [
            file
            for file in self.folder.rglob("*")
            if file.is_file() and file.suffix != ".rs" and LICENCE_NAME.match(file.name)
        ]
        sdk = self.folder / OPENXR_SDK
        return sorted(file for file in files if not file.is_relative_to(sdk))


def cargo(arguments: str) -> str:
    command = ["cargo", *arguments.split(), "--locked"]
    return subprocess.check_output(command, cwd=CHECKOUT, encoding="utf-8")


def other_peoples_crates() -> list[Crate]:
    packages = json.loads(cargo("metadata --format-version 1"))["packages"]
    return [
        Crate(
            package["name"],
            package["version"],
            package["license"],
            tuple(author.partition(" <")[0] for author in package["authors"]),
            Path(package["manifest_path"]).parent,
        )
        for package in packages
        if package["source"]
    ]


def folder_of(name: str) -> Path:
    return next(crate.folder for crate in other_peoples_crates() if crate.name == name)


def linked_crates(target: str) -> list[Crate]:
    programs = "--package entoptic --package entoptic-vr --package entoptic-c"
    edges = "--edges normal,no-proc-macro"
    tree = cargo(f"tree {programs} {edges} --prefix none --target {target}")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    crates = other_peoples_crates()
    return [crate for crate in crates if (crate.name, f"v{crate.version}") in linked]


def files_of(crate: Crate, others: list[Crate]) -> list[Path]:
    """Some crates name a licence and leave its text out."""
    if "GPL" in crate.licence and " OR " not in crate.licence:
        sys.exit(f"{crate.title()} cannot go into a program under the MIT licence")
    if files := crate.own_files():
        return files
    if "Apache-2.0" in crate.licence:
        return [APACHE, *sorted(crate.folder.glob("fonts/*.txt"))]
    for other in others:
        # The Boost licence names no holder, and a wrapper has that of its library.
        is_shared = crate.licence == "BSL-1.0" or other.name == f"lib{crate.name}-sys"
        if is_shared and other.licence == crate.licence and other.own_files():
            return other.own_files()
    sys.exit(f"{crate.title()} has no licence text")


def parts(target: str) -> dict[str, list[Path]]:
    crates = linked_crates(target)
    found = {"Entoptic": [CHECKOUT / "LICENSE"], "Rust's standard library": [APACHE]}
    found |= {crate.title(): files_of(crate, crates) for crate in crates}
    if "windows" in target:
        sdk = folder_of("openxr-sys") / OPENXR_SDK
        found["The OpenXR loader, by The Khronos Group"] = [sdk / "LICENSE"]
        found["JsonCpp, in the OpenXR loader"] = [sdk / "src/external/jsoncpp/LICENSE"]
        found["The MinGW-w64 runtime"] = [MINGW]
    return found


def listing(target: str) -> str:
    holders: defaultdict[str, list[str]] = defaultdict(list)
    for title, files in parts(target).items():
        for text in dict.fromkeys(file.read_text("utf-8").strip() for file in files):
            holders[text].append(title)
    sections = [
        "\n".join([RULE, *titles, RULE, "", text]) for text, titles in holders.items()
    ]
    opening = (
        "The licences of Entoptic, and of all that its programs contain. The source of\n"
        "each Rust crate is at https://crates.io, under its name and version.\n"
        "Entoptic is based in part on the work of the Independent JPEG Group."
    )
    return "\n\n".join([opening, *sections])


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["list", target]:
            sys.stdout.buffer.write(listing(target).encode() + b"\n")
        case ["folder-of", name]:
            print(folder_of(name))
        case _:
            sys.exit(__doc__)
