#!/usr/bin/env python3
"""Tests and times Entoptic on a machine with a graphics card, which needs no compiler and no network.

`tests/hardware.py pack` writes target/hardware.tar.xz, for Linux on this processor. It needs what tests/peers/vkfft needs.
On the other machine, unpack that and run `python3 hardware/hardware.py run > table.md`. It needs Vulkan's loader there.
"""
import argparse
import json
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
MOST_PACKED_BYTES = 60_000_000
# These read the checkout, or call cargo.
TESTS_THAT_STAY_HOME = ("files_of_version_1_open_whole", "the_runtime_adds_at_most_15_crates_to_wgpus")
EYE_SIZES = ("1440x1600", "2064x2208")
FRAMES = (*(f"frame --size {size}" for size in EYE_SIZES), "frame --panorama", "frame --panorama --depth", "frame -g eye")
EDITS = ("edit", "edit --size 2560x1200")
# So many runs go into one submission, for Entoptic and for VkFFT alike.
BATCH = 100

Report = dict[str, Any]


def built(*arguments: str) -> dict[str, str]:
    """Runs cargo, and gives each program's path under its target's name."""
    command = ["cargo", *arguments, "--locked", "--message-format", "json-render-diagnostics"]
    messages = [json.loads(line) for line in subprocess.check_output(command, cwd=HERE.parent).splitlines()]
    return {message["target"]["name"]: message["executable"] for message in messages if message.get("executable")}


def pack() -> None:
    programs = {
        "entoptic": built("build", "--release", "--package", "entoptic")["entoptic"],
        "suite": built("test", "--workspace", "--no-run", "--test", "suite")["suite"],
        "vkfft": subprocess.check_output([HERE / "peers/vkfft", "--where"], text=True).strip(),
    }
    archive = HERE.parent / "target/hardware.tar.xz"
    with tempfile.TemporaryDirectory() as folder:
        for name, path in programs.items():
            subprocess.run(["strip", "-o", Path(folder, name), path], check=True)
        shutil.copy(__file__, folder)
        with tarfile.open(archive, "w:xz", preset=1) as packed:
            packed.add(folder, "hardware")
    if archive.stat().st_size > MOST_PACKED_BYTES:
        raise SystemExit(f"{archive} is larger than {MOST_PACKED_BYTES // 1_000_000} MB")
    print(archive)


def report_of(*command: str | Path, environment: dict[str, str] | None = None) -> Report:
    return dict(json.loads(subprocess.check_output(command, env=os.environ | (environment or {}))))


def bench(words: str, tuning: str = "()", environment: dict[str, str] | None = None) -> Report:
    flags = ["--backend", "gpu", "--tuning", tuning, "--json"]
    return report_of(HERE / "entoptic", "bench", *words.split(), *flags, environment=environment)


def row(*cells: str | float | None) -> None:
    def text(cell: str | float | None) -> str:
        if cell is None or isinstance(cell, str):
            return cell or ""
        return f"{cell:.0f}" if cell >= 100 else f"{cell:.3g}"

    print("|", " | ".join(map(text, cells)), "|", flush=True)


def table(title: str, *headings: str) -> None:
    print(f"\n## {title}\n")
    row(*headings)
    row(*["---"] * len(headings))


def first_pictures() -> None:
    """The driver's own cache is empty in the first process, and holds its shaders in the second."""
    table("The first picture", "work", "cold, ms", "cached, ms")
    for words in (*(f"frame --size {size}" for size in EYE_SIZES), "edit"):
        with tempfile.TemporaryDirectory() as cache:
            caches = dict.fromkeys(("__GL_SHADER_DISK_CACHE_PATH", "MESA_SHADER_CACHE_DIR"), cache)
            cold, cached = (bench(f"{words} --runs 1", environment=caches) for _ in range(2))
        row(f"`{words}` on the GPU", cold["first_ms"], cached["first_ms"])
        if "first_picture_ms" in cold:
            row(f"`{words}` on the CPU meanwhile", cold["first_picture_ms"], cached["first_picture_ms"])


def convolutions(tunings: list[str]) -> None:
    table("The convolution", "size", "tuning", "Entoptic, ms", "VkFFT's round trip, ms", "ratio")
    for side in ("1024", "2048"):
        peer_ms = report_of(HERE / "vkfft", side, side, "9", str(BATCH))["median_ms"]
        for tuning in tunings:
            own_ms = bench(f"convolution --size {side}x{side} --runs 1 --batch {BATCH}", tuning)["batched_ms"]
            row(f"{side}²", f"`{tuning}`", own_ms, peer_ms, own_ms / peer_ms)


def frames(tunings: list[str], runs: int, bytes_per_ms: float) -> None:
    reports = {(words, tuning): bench(f"{words} --runs {runs} --batch {BATCH // 4}", tuning) for words in FRAMES for tuning in tunings}
    times = ("median", f"slowest of {runs}", "in `record`", "draws", "compute passes", "their floor")
    table("Frames", "work", "tuning", *(f"{time}, ms" for time in times), "times the floor")
    for (words, tuning), report in reports.items():
        draws_ms = sum(one["ms"] or 0 for one in report["passes"] if one["draws"])
        floor_ms = sum(one["bytes_moved"] for one in report["passes"] if not one["draws"]) / bytes_per_ms
        whole = (report[key] for key in ("median_ms", "slowest_ms", "record_ms"))
        row(f"`{words}`", f"`{tuning}`", *whole, draws_ms, report["batched_ms"], floor_ms, report["batched_ms"] / floor_ms)
    for words in FRAMES[: len(EYE_SIZES)]:
        passes(words, {tuning: reports[words, tuning] for tuning in tunings})


def passes(words: str, reports: dict[str, Report]) -> None:
    table(f"The passes of `{words}`", "pass", "MB", *(f"`{tuning}`, ms" for tuning in reports))
    for alike in zip(*(report["passes"] for report in reports.values())):
        row(alike[0]["name"], alike[0]["bytes_moved"] / 1e6, *(one["ms"] for one in alike))


def edits(runs: int) -> None:
    table("Edits", "work", "median, ms", "slowest, ms", "passes, ms")
    for words in EDITS:
        report = bench(f"{words} --runs {min(runs, 100)}")
        row(f"`{words}`", report["median_ms"], report["slowest_ms"], sum(one["ms"] or 0 for one in report["passes"]))


def passes_tests() -> bool:
    """They hold every node and every preset against the CPU, and the physics on the GPU."""
    skips = [word for name in TESTS_THAT_STAY_HOME for word in ("--skip", name)]
    ran = subprocess.run([HERE / "suite", "--quiet", *skips], stdout=subprocess.PIPE, text=True, check=False)
    print(f"\n## The tests\n\n```text\n{ran.stdout.strip()}\n```")
    return ran.returncode == 0


def run(tunings: list[str], runs: int, with_tests: bool) -> None:
    copy = bench("copy --batch 10")
    bytes_per_ms = copy["bytes_moved"] / copy["median_ms"]
    print(f"# Entoptic on {copy['device']}\n\nA plain copy reads and writes {bytes_per_ms / 1e6:.0f} GB/s.")
    first_pictures()
    convolutions(tunings)
    frames(tunings, runs, bytes_per_ms)
    edits(runs)
    if with_tests and not passes_tests():
        sys.exit("some tests have failed")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("pack", help="packs the programs for another machine")
    running = commands.add_parser("run", help="prints the tables as Markdown")
    running.add_argument("--tuning", action="append", default=["()"], metavar="RON", help="also times this, such as '(fft_radix: 8)'; repeatable")
    running.add_argument("--runs", type=int, default=1000, help="the frames that a median is taken of")
    running.add_argument("--no-tests", action="store_true")
    arguments = parser.parse_args()
    if arguments.command == "pack":
        pack()
    else:
        run(arguments.tuning, arguments.runs, not arguments.no_tests)


if __name__ == "__main__":
    main()
