#!/usr/bin/env python3
"""Runs Entoptic's benchmarks beside their peers, and prints the tables of docs/performance.md.

Needs `pip install pyradiance pillow`. The VkFFT peer is a program that takes a width and a height and prints
JSON with `median_ms`; name it with --vkfft. Without it, the GPU's own figures are printed with no ratio.
"""
import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

import pyradiance
from PIL import Image, ImageChops

ROOT = Path(__file__).resolve().parent.parent
ENTOPTIC = str(ROOT / "target/release/entoptic")
RADIANCE = Path(pyradiance.__file__).parent


class Run(NamedTuple):
    ms: float
    megabytes: float


def run_once(command: list[str]) -> Run:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {' '.join(command)}")
    return Run((time.perf_counter() - start) * 1e3, usage.ru_maxrss * 1024 / 1e6)


def medians(commands: list[list[str]], rounds: int) -> list[Run]:
    """The commands take turns, so that a busy moment slows all alike."""
    runs = [[run_once(command) for command in commands] for _ in range(rounds)]
    return [Run(*map(statistics.median, zip(*own))) for own in zip(*runs)]


def bench(words: str, backend: str = "gpu") -> dict[str, Any]:
    return dict(json.loads(subprocess.check_output([ENTOPTIC, "bench", *words.split(), "--backend", backend, "--json"])))


def vkfft_ms(program: Path) -> float:
    return float(json.loads(subprocess.check_output([program, "1024", "1024"]))["median_ms"])


def row(work: str, ours: float, peer: str, theirs: float | None, target: str, more: str = "") -> None:
    against = f"{peer}: {theirs:.0f} ms | {ours / theirs:.3g}×" if theirs else "not run | –"
    print(f"| {work} | {ours:.1f} ms{more} | {against} | {target} |", flush=True)


def on_gpu(vkfft: Path) -> dict[str, Any]:
    peer_ms = vkfft_ms(vkfft) if vkfft.exists() else None
    row("GPU convolution, 1024×1024 RGB", bench("convolution --size 1024x1024")["median_ms"], "VkFFT", peer_ms, "1.0×")
    frame = bench("frame -g vr --size 1440x1600 --eyes 2")
    counts = f", {frame['dispatches']} dispatches, {frame['bytes_moved'] / 1e6:.0f} MB"
    row("`vr` frame, two eyes of 1440×1600", frame["median_ms"], "VkFFT", peer_ms, "5×, 32, 600 MB", counts)
    return frame


def visibility_map() -> None:
    for backend in ("gpu", "cpu"):
        frames = [f"frame -g {preset} --size 1920x1080 --eyes 1" for preset in ("visibility", "eye")]
        rounds = [[bench(words, backend)["median_ms"] for words in frames] for _ in range(3)]
        with_map_ms, plain_ms = map(statistics.median, zip(*rounds))
        row(f"`visibility` frame, 1920×1080 on the {backend.upper()}", with_map_ms, "`eye`", plain_ms, "1.5×")


def on_cpu(folder: Path) -> None:
    def view(sample: str, size: str, width_deg: int) -> str:
        path = str(folder / f"{size}.hdr")
        run_once([ENTOPTIC, "render", sample, "--tap", "input", "--size", size, "--view", f"0,0,{width_deg}", "-o", path])
        return path

    def render(picture: str) -> list[str]:
        return [ENTOPTIC, "render", picture, "--backend", "cpu", "-o", str(folder / "out.png")]

    full_hd, tenfold = view("sample:office", "1920x1080", 60), view("sample:office", "6072x3415", 60)
    ours, pcond = medians([render(full_hd), [str(RADIANCE / "bin/pcond"), "-h", full_hd]], 9)
    row("`render`, 1920×1080 on the CPU", ours.ms, "`pcond -h`", pcond.ms, "1.0×, 500 MB", f", {ours.megabytes:.0f} MB")
    fisheye = view("sample:office", "1000x1000", 180)
    measure, evalglare = medians([[ENTOPTIC, "measure", fisheye], [str(RADIANCE / "bin/evalglare"), fisheye]], 5)
    row("`measure`, 1000×1000 fisheye", measure.ms, "`evalglare`", evalglare.ms, "0.05×")
    large, small = medians([render(tenfold), render(full_hd)], 3)
    memory = f", {large.megabytes / small.megabytes:.1f}× the memory"
    row("`render` at ten times the pixels", large.ms, "at 1920×1080", small.ms, "13×, 10× the memory", memory)


def merging(bracket: Path, folder: Path) -> None:
    """The bracket's frames at 21 megapixels, with a little noise as a sensor gives."""
    size = (5616, 3744)
    noise = Image.effect_noise(size, 1.5).convert("RGB")
    frames = []
    for path in sorted(bracket.glob("*.JPG")):
        with Image.open(path) as small:
            large = ImageChops.add(small.resize(size, Image.Resampling.BILINEAR), noise, offset=-128)
            large.save(folder / path.name, quality=95, exif=small.info["exif"])
        frames.append(str(folder / path.name))
    decode = "import sys, PIL.Image\nfor path in sys.argv[1:]: PIL.Image.open(path).load()"
    merge = [ENTOPTIC, "merge", *frames, "-o", str(folder / "merged.hdr")]
    ours, pillow = medians([merge, [sys.executable, "-c", decode, *frames]], 3)
    work = f"`merge`, {len(frames)} frames of 21 megapixels"
    row(work, ours.ms, "decoding them in Pillow", pillow.ms, "2×, 1500 MB", f", {ours.megabytes:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vkfft", type=Path, default=ROOT.parent / "shared/peers/vkfft")
    parser.add_argument("--bracket", type=Path, default=ROOT.parent / "shared/brackets/canon", help="a folder of .JPG frames")
    arguments = parser.parse_args()
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    os.environ["RAYPATH"] = str(RADIANCE / "lib")
    print("| work | Entoptic | peer | ratio | target, at most |\n|---|---|---|---|---|")
    frame = on_gpu(arguments.vkfft)
    visibility_map()
    with tempfile.TemporaryDirectory() as folder:
        on_cpu(Path(folder))
        if arguments.bracket.exists():
            merging(arguments.bracket, Path(folder))
    print(f"\nThe `vr` frame on {frame['device']}:\n\n| pass | ms | MB |\n|---|---|---|")
    for one in frame["passes"]:
        print(f"| {one['name']} | {one['ms'] or 0:.2f} | {one['bytes_moved'] / 1e6:.1f} |")


if __name__ == "__main__":
    main()
