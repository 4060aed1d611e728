#!/usr/bin/env python3
"""Runs Entoptic's benchmarks beside their peers, and prints the tables of docs/performance.md.

Needs `pip install pyradiance pillow`. The VkFFT peer, tests/peers/vkfft, needs g++ and Debian's libvkfft-dev glslang-dev
spirv-tools libvulkan-dev.
"""
import argparse
import functools
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import pyradiance
from PIL import Image, ImageChops

ROOT = Path(__file__).resolve().parent.parent
ENTOPTIC = str(ROOT / "target/release/entoptic")
RADIANCE = Path(pyradiance.__file__).parent
FRAMES = ("frame", "frame --panorama", "frame --panorama --depth")


class Run(NamedTuple):
    ms: float
    # Of whole processes, summed over their threads.
    cpu_ms: float | None = None
    megabytes: float | None = None


Work = Callable[[], Run]


def process(*command: str | Path) -> Work:
    def run() -> Run:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if status:
            raise SystemExit(f"failed: {' '.join(map(str, command))}")
        return Run((time.perf_counter() - start) * 1e3, (usage.ru_utime + usage.ru_stime) * 1e3, usage.ru_maxrss * 1024 / 1e6)

    return run


def output_of(*command: str | Path) -> dict[str, Any]:
    return dict(json.loads(subprocess.check_output(command)))


def bench(words: str) -> dict[str, Any]:
    return output_of(ENTOPTIC, "bench", *words.split(), "--runs", "3", "--json")


def timed_by_itself(report: Callable[[], dict[str, Any]]) -> Work:
    return lambda: Run(report()["median_ms"])


def described(runs: list[Run]) -> str:
    columns = zip(zip(*runs), (" ms", " ms of CPU", " MB"))
    return ", ".join(f"{statistics.median(values):.0f}{unit}" for values, unit in columns if values[0] is not None)


def compare(work: str, ours: Work, peer: str, theirs: Work, rounds: int = 5) -> None:
    """The two take turns, and each round gives a ratio, so that a busy moment slows both alike."""
    pairs = [(ours(), theirs()) for _ in range(rounds)]
    ratios = sorted(own.ms / other.ms for own, other in pairs)
    own, other = (described(list(runs)) for runs in zip(*pairs))
    print(f"| {work} | {own} | {peer}: {other} | {statistics.median(ratios):.3g}× | {ratios[0]:.3g} to {ratios[-1]:.3g} |", flush=True)


def on_gpu(vkfft: Path) -> None:
    round_trip = timed_by_itself(lambda: output_of(vkfft, "1024", "1024"))
    for words in ("convolution", "convolution --radius 128", *FRAMES):
        compare(f"`bench {words}`", timed_by_itself(functools.partial(bench, f"{words} --backend gpu")), "VkFFT", round_trip)


def beside_the_eye(preset: str) -> None:
    for backend in ("cpu", "gpu"):
        frames = (f"frame -g {name} --size 1920x1080 --eyes 1 --backend {backend}" for name in (preset, "eye"))
        own, plain = (timed_by_itself(functools.partial(bench, words)) for words in frames)
        compare(f"A `{preset}` frame of 1920×1080 on the {backend.upper()}", own, "`eye`", plain, rounds=9)


def dragging_age() -> None:
    works = ("edit -g glance", "frame -g glance --eyes 1")
    edit, frame = (timed_by_itself(functools.partial(bench, f"{work} --size 1128x480 --backend cpu")) for work in works)
    compare("`bench edit -g glance`, 1128×480 on the CPU", edit, "a `glance` frame", frame, rounds=9)


def passes() -> None:
    for words in FRAMES:
        frame = bench(f"{words} --backend gpu")
        print(f"\n`bench {words}` on {frame['device']}: {frame['dispatches']} dispatches, at least {frame['bytes_moved'] / 1e6:.0f} MB")
        print("\n| pass | ms | MB |\n|---|---|---|")
        for one in frame["passes"]:
            print(f"| {one['name']} | {one['ms'] or 0:.2f} | {one['bytes_moved'] / 1e6:.1f} |")


def on_cpu(folder: Path) -> None:
    def view(size: str, width_deg: int) -> Path:
        path = folder / f"{size}.hdr"
        process(ENTOPTIC, "render", "sample:office", "--tap", "input", "--size", size, "--view", f"0,0,{width_deg}", "-o", path)()
        return path

    def render(picture: Path) -> Work:
        return process(ENTOPTIC, "render", picture, "--backend", "cpu", "-o", folder / "out.png")

    full_hd = view("1920x1080", 60)
    compare("`render`, 1920×1080 on the CPU", render(full_hd), "`pcond -h`", process(RADIANCE / "bin/pcond", "-h", full_hd), rounds=9)
    in_small_pages = process("env", "MIMALLOC_ALLOW_THP=0", ENTOPTIC, "render", full_hd, "--backend", "cpu", "-o", folder / "out.png")
    compare("The same without huge pages", in_small_pages, "`pcond -h`", process(RADIANCE / "bin/pcond", "-h", full_hd), rounds=9)
    compare("`render` at 6072×3415, with the convolution no larger", render(view("6072x3415", 60)), "itself at 1920×1080", render(full_hd), rounds=3)
    fisheye = view("1000x1000", 180)
    compare("`measure`, 1000×1000 fisheye", process(ENTOPTIC, "measure", fisheye), "`evalglare`", process(RADIANCE / "bin/evalglare", fisheye))


def whole_jobs(folder: Path) -> None:
    """From the street's panorama of 4096×2048, as two files."""
    for name in ("street.exr", "again.exr"):
        process(ENTOPTIC, "render", "sample:street", "--tap", "input.surround", "-o", folder / name)()
    measure = (ENTOPTIC, "measure", folder / "street.exr")
    targets = [word for place in range(10) for word in ("--target", f"0.3{place},0.5,0.3{place}5,0.53")]
    compare("`measure` with ten targets, 4096×2048", process(*measure, *targets), "without them", process(*measure))

    pictures = '{"Street": (path: "street.exr"), "Again": (path: "again.exr")}'
    options = ", ".join(f'(name: "{level}", pictures: {pictures}, dimmers: (all: {level}))' for level in (1.0, 0.7, 0.4))
    observers = ", ".join(f'(name: "{age}", set: {{"observer.age": {age}}})' for age in (30, 75))
    viewpoints = '(name: "Street", targets: [(corners: ((0.48, 0.5), (0.5, 0.55)))]), (name: "Again", view: (yaw_deg: 180, pitch_deg: 0, width_deg: 90))'
    job = folder / "job.entoptic"
    job.write_text(f'(version: 2, viewpoints: [{viewpoints}], options: [{options}], observers: [{observers}], graph: (name: "eye"))')
    report = (ENTOPTIC, "report", job, "--backend", "cpu", "-o", folder / "job.html")
    compare("`report` of twelve cases, 4096×2048", process(*report), "`measure` of them", process(ENTOPTIC, "measure", job), rounds=3)
    compare("The same without the viewer", process(*report, "--without", "viewer"), "`measure` of them", process(ENTOPTIC, "measure", job), rounds=3)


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
    merge = process(ENTOPTIC, "merge", *frames, "-o", folder / "merged.hdr")
    work = f"`merge`, {len(frames)} frames of 21 megapixels"
    compare(work, merge, "decoding them in Pillow", process(sys.executable, "-c", decode, *frames), rounds=3)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vkfft", type=Path, default=ROOT / "tests/peers/vkfft", help="takes a width and a height, and prints `median_ms` as JSON")
    parser.add_argument("--bracket", type=Path, default=ROOT.parent / "shared/brackets/canon", help="a folder of .JPG frames")
    arguments = parser.parse_args()
    subprocess.run(["cargo", "build", "--release", "--locked", "-p", "entoptic"], cwd=ROOT, check=True)
    # pcond starts other programs of Radiance.
    os.environ["PATH"] = os.pathsep.join([str(RADIANCE / "bin"), os.environ["PATH"]])
    os.environ["RAYPATH"] = str(RADIANCE / "lib")
    print("| work | Entoptic | peer | ratio | its range |\n|---|---|---|---|---|")
    on_gpu(arguments.vkfft)
    beside_the_eye("glance")
    beside_the_eye("visibility")
    dragging_age()
    with tempfile.TemporaryDirectory() as folder:
        on_cpu(Path(folder))
        whole_jobs(Path(folder))
        if arguments.bracket.exists():
            merging(arguments.bracket, Path(folder))
    passes()


if __name__ == "__main__":
    main()
