#!/usr/bin/env python3
"""Renders a built-in sample as a calibrated panorama, with its depth: render.py street|office [WIDTH]

`render.py street|office depth` renders the depth alone.

Needs `pip install pyradiance numpy OpenEXR`.
"""
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import OpenEXR
import pyradiance

HERE = Path(__file__).resolve().parent
RADIANCE = Path(pyradiance.__file__).parent
LUMENS_PER_WATT = 179.0
SAMPLES_ACROSS_A_PIXEL = 2
FURTHEST_M = 10_000.0
# Radiance's red, green and blue with equal-energy white; the samples say so in their header.
CHROMATICITIES = (0.640, 0.330, 0.290, 0.600, 0.150, 0.060, 1 / 3, 1 / 3)


class Sample(NamedTuple):
    eye_m: tuple[float, float, float]
    heading_deg: float  # clockwise from north
    unit_cd_m2: float  # chosen so that the brightest pixel fits a half float
    width: int
    compression_level: float
    options: str


SAMPLES = {
    "street": Sample((1.2, 0.0, 1.5), 0.0, 2.0, 4096, 45.0, "-ab 1 -ad 256 -as 0 -aa 0.3 -ar 200 -av 1e-4 1e-4 1e-4 -dt 0.05 -dc 0.25"),
    "office": Sample((3.05, 4.3, 1.35), 180.0, 32768.0, 3072, 25.0, "-ab 2 -ad 1200 -as 128 -aa 0.2 -ar 1000 -av 1.2 1.1 1.0 -dt 0.1 -dc 0.25"),
}


def rays(sample: Sample, width: int) -> bytes:
    """The origin and direction of each pixel of an equirectangular picture."""
    longitude = np.radians(sample.heading_deg + ((np.arange(width) + 0.5) / width - 0.5) * 360)
    latitude = np.radians((0.5 - (np.arange(width // 2) + 0.5) / (width // 2)) * 180)[:, None]
    table = np.empty((width // 2, width, 6), np.float32)
    table[..., :3] = sample.eye_m
    table[..., 3] = np.sin(longitude) * np.cos(latitude)
    table[..., 4] = np.cos(longitude) * np.cos(latitude)
    table[..., 5] = np.sin(latitude)
    return bytes(table.tobytes())


def run(command: str, data: bytes = b"") -> bytes:
    environment = os.environ | {"PATH": f"{RADIANCE / 'bin'}:{os.environ['PATH']}", "RAYPATH": f".:{RADIANCE / 'lib'}"}
    return subprocess.run(command, shell=True, input=data, stdout=subprocess.PIPE, cwd=HERE, env=environment, check=True).stdout


def render_depth(name: str) -> None:
    """At half the picture's width. A pixel takes its nearest ray, since a mean would lie on no surface."""
    sample = SAMPLES[name]
    width = sample.width // 2
    with tempfile.TemporaryDirectory() as scratch:
        run(f"oconv -f {name}.rad > {scratch}/octree")
        lengths = np.frombuffer(run(f"rtrace -w -h -ff -ol {scratch}/octree", rays(sample, 2 * width)), np.float32)
    metres = lengths.reshape(width // 2, 2, width, 2).min((1, 3))
    halves = np.where(metres > FURTHEST_M, np.inf, metres).astype(np.float16)
    OpenEXR.File({"compression": OpenEXR.ZIP_COMPRESSION}, {"Z": halves}).write(str(HERE.parent / "samples" / f"{name}-depth.exr"))


def render(name: str, width: int) -> None:
    sample, fine = SAMPLES[name], SAMPLES_ACROSS_A_PIXEL
    with tempfile.TemporaryDirectory() as scratch:
        run(f"oconv -f {name}.rad > {scratch}/octree")
        trace = f"rtrace -w -h -ff -u- -dj 0 -ds 0.3 -st 0.01 -ss 0 -lw 2e-4 {sample.options} -af {scratch}/ambient {scratch}/octree"
        run(trace, rays(sample, width // 8))  # fills the cache of indirect light, which avoids blotches
        radiance = np.frombuffer(run(trace, rays(sample, width * fine)), np.float32)
    pixels = radiance.reshape(width // 2, fine, width, fine, 3).mean((1, 3)) * (LUMENS_PER_WATT / sample.unit_cd_m2)
    header = {
        "compression": OpenEXR.DWAB_COMPRESSION,
        "dwaCompressionLevel": sample.compression_level,
        "whiteLuminance": sample.unit_cd_m2,
        "chromaticities": CHROMATICITIES,
        "envmap": OpenEXR.ENVMAP_LATLONG,
    }
    OpenEXR.File(header, {"RGB": pixels.astype(np.float16)}).write(str(HERE.parent / "samples" / f"{name}.exr"))


if __name__ == "__main__":
    scene, *option = sys.argv[1:]
    if option != ["depth"]:
        render(scene, int(option[0]) if option else SAMPLES[scene].width)
    render_depth(scene)
