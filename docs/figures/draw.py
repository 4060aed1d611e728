#!/usr/bin/env python3
"""Draws the manual's figures from the built-in samples: draw.py PATH_TO_ENTOPTIC [THRESHOLDS.csv]

Needs `pip install numpy matplotlib pillow OpenEXR`, and Radiance on the path. The table is the one that the test of the visibility map reads.
"""
import csv
import subprocess
import sys
import tempfile
from pathlib import Path

import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import OpenEXR
from PIL import Image, ImageDraw, ImageFont

HERE = Path(__file__).resolve().parent
FONT = ImageFont.truetype(str(Path(matplotlib.get_data_path()) / "fonts/ttf/DejaVuSans.ttf"), 16)
STREET, OFFICE = "sample:street --view -4,2,52 --gaze 0.68,0.66", "sample:office --view 0,0,85"
# A screen shows a narrow view nearer to its true size, at which the contrasts at a glance hold.
CROSSING = "sample:street --view 1.5,1,33 --gaze 0.8,0.6"
# Each figure is a row of captioned renders.
ROWS: dict[str, dict[str, str]] = {
    "three-observers": {
        "a camera": f"{CROSSING} -g camera",
        "25 years old": f"{CROSSING} -g glance",
        "72 years old": f"{CROSSING} -g glance --age 72",
    },
    "eye": {"at night": STREET, "facing the sun": OFFICE},
    "glance": {f"{name}, 72 years old": f"{CROSSING} -g {name} --age 72" for name in ("eye", "glance")},
    "vr": {"gaze on the headlights": "sample:street --view -4,2,52 -g vr --gaze 0.4,0.6", "gaze at the lower right": "sample:street --view -4,2,52 -g vr --gaze 0.95,0.9"},
    "visibility": {
        f"{age} years old": f"sample:street --view -2,0,44 -g visibility --set observer.age={age}" for age in (25, 75)
    },
    "camera": {"at night": f"{STREET} -g camera", "facing the sun": f"{OFFICE} -g camera"},
    "false-colour": {"at night": f"{STREET} -g false-colour", "facing the sun": f"{OFFICE} -g false-colour --set false_colour.minimum=10"},
    "luidolt": {"at night": f"{STREET} -g luidolt", "facing the sun": f"{OFFICE} -g luidolt"},
    "temporal-glare": {
        f"{frames / 20} s": f"sample:street --view -12,-2,20 -g temporal-glare --fps 20 --frames {frames}" for frames in (10, 30, 44)
    },
    "wernikowski": {
        f"{seconds} s after an office": f"{STREET} -g wernikowski --adapted-to 1000 --fps 1 --frames {seconds}" for seconds in (5, 15, 25)
    },
    "baranovic": {
        f"{frames / 10} s after darkness": f"{OFFICE} -g baranovic --adapted-to 0.1 --fps 10 --frames {frames}" for frames in (1, 4, 30)
    },
    "dice": {"left and right eye": f"{OFFICE} -g dice --eyes 2"},
    "dark-stereo": {"tone map alone": f"{STREET} -g dark-stereo --tap tone", "for a display of 5 cd/m²": f"{STREET} -g dark-stereo"},
}
SIZES: dict[str, str] = {"three-observers": "520x400", "visibility": "780x440", "glance": "780x440", "hazards": "600x450", "glare": "520x520"}


def render(words: str, output: Path) -> None:
    subprocess.run([sys.argv[1], "render", *words.split(), "--backend", "cpu", "-o", output], check=True, stderr=subprocess.DEVNULL)


def draw_row(name: str, renders: dict[str, str], scratch: Path) -> None:
    panels = []
    for caption, words in renders.items():
        render(f"{words} --size {SIZES.get(name, '520x300')}", scratch / "panel.png")
        panel = Image.open(scratch / "panel.png").convert("RGB")
        ImageDraw.Draw(panel).text((panel.width - 10, panel.height - 8), caption, "white", FONT, "rd", stroke_width=2, stroke_fill="black")
        panels.append(np.pad(np.array(panel), ((0, 0), (0, 4), (0, 0)), constant_values=255))
    Image.fromarray(np.hstack(panels)[:, :-4]).save(HERE / f"{name}.jpg", quality=90)


def draw_reading(scratch: Path) -> None:
    """A page of 10-point text at 40 cm, which fills 10°."""
    page = Image.new("L", (520, 300), 255)
    lines = ["An older eye cannot focus on", "a near page. More light makes", "its pupil narrower, and a narrow", "pupil blurs less. That is why the", "same reader needs a better lamp", "at seventy than at twenty-five.", "Glasses do the rest."]
    ImageDraw.Draw(page).multiline_text((16, 24), "\n".join(lines), 20, ImageFont.truetype(str(FONT.path).replace("Sans", "Sans-Bold"), 26), spacing=8)
    (scratch / "page.pfm").write_bytes(b"Pf\n520 300\n-1\n" + (np.array(page, "<f4")[::-1] / 255).tobytes())
    np.full((300, 520), 0.4, "<f4").tofile(scratch / "page.zbf")
    words = f"{scratch}/page.pfm --depth {scratch}/page.zbf --fov 10 -g reading --set tone.curve=aces --set tone.exposure=-0.7"
    older = f"{words} --set observer.age=70 --set focus.glasses=1.3"
    renders = {
        "25 years, 3 cd/m²": f"{words} --scale 3",
        "70 years, weak glasses, 3 cd/m²": f"{older} --scale 3",
        "the same at 300 cd/m²": f"{older} --scale 300",
    }
    draw_row("reading", renders, scratch)


def draw_glare(scratch: Path) -> None:
    """A lamp of 4′ in the dark, in a view of 16°."""
    lamp = np.full((520, 520), 0.02, "<f4")
    lamp[259:261, 259:261] = 6e5
    (scratch / "lamp.pfm").write_bytes(b"Pf\n520 520\n-1\n" + lamp.tobytes())
    words = f"{scratch}/lamp.pfm --scale 1 --fov 16 --gaze 0.05,0.05 --adapted-to 0.5"
    renders = {
        "25 years": words,
        "70 years": f"{words} --set observer.age=70",
        "25 years, fine plane, deeper fibres": f"{words} --set aperture.plane=fine --set fibres.depth=0.3",
    }
    draw_row("glare", renders, scratch)


def draw_hazards(scratch: Path) -> None:
    """The corridor that the tests use."""
    corridor = HERE.parents[1] / "tests/fixtures/corridor.rad"
    nosing = "void plastic white 0 0 5 .8 .8 .7 0 0 white polygon nosing 0 0 12 -1 3.93 .001 1 3.93 .001 1 4 .001 -1 4 .001"
    view = "-vp 0 0 1.5 -vd 0 1 -0.2 -vh 64 -vv 50.2 -x 1800 -y 1350 -pa 0 -ab 2 -ad 1024 -aa .15 -av .1 .1 .1 -ps 1"
    renders = {}
    for name, caption, added in (("plain", "a step down, at 80", ""), ("nosing", "with a nosing", nosing)):
        script = f"echo '{added}' | oconv '{corridor}' - > scene.oct; rpict {view} -z {name}.zbf scene.oct > {name}.hdr"
        subprocess.run(script, shell=True, cwd=scratch, check=True)
        renders[caption] = f"{scratch}/{name}.hdr --depth {scratch}/{name}.zbf -g visibility --age 80"
    draw_row("hazards", renders, scratch)


def cie_135(degrees: np.ndarray, age: int) -> np.ndarray:
    aged, u = (age / 70) ** 4, 1 + (degrees / 0.1) ** 2
    core = 9.2e6 / (1 + (degrees / 0.0046) ** 2) ** 1.5 + 1.5e5 / (1 + (degrees / 0.045) ** 2) ** 1.5
    skirt = 400 / u + 3e-8 * degrees**2 + 0.5 * (1300 / u**1.5 + 0.8 / u**0.5)
    total = {25: 1.0214, 70: 1.0468}[age]
    return np.asarray(((1 - 0.08 * aged) * core + (1 + 1.6 * aged) * skirt + 0.00125) * np.cos(np.radians(degrees)) / total)


def draw_veil(scratch: Path) -> None:
    side, width_deg = 2401, 160
    lamp = np.zeros((side, side), "<f4")
    lamp[side // 2, side // 2] = 1e6
    (scratch / "lamp.pfm").write_bytes(f"Pf\n{side} {side}\n-1\n".encode() + lamp.tobytes())
    angles = np.hypot(*(np.mgrid[:side, :side] - side // 2)) * width_deg / side
    edges = np.geomspace(0.3, 80, 30)
    middles, lux = np.sqrt(edges[1:] * edges[:-1]), 1e6 * np.radians(width_deg / side) ** 2
    figure, axes = plt.subplots(figsize=(6.4, 4))
    for age, colour in ((25, "tab:blue"), (70, "tab:red")):
        render(f"{scratch / 'lamp.pfm'} --scale 1 --projection fisheye --fov {width_deg} --set observer.age={age} --tap retina", scratch / "veil.exr")
        luminance = OpenEXR.File(str(scratch / "veil.exr")).channels()["RGB"].pixels @ [0.2126, 0.7152, 0.0722]
        means = np.histogram(angles, edges, weights=luminance)[0] / np.histogram(angles, edges)[0]
        axes.loglog(middles, cie_135(middles, age), color=colour, linewidth=1, label=f"CIE 135, {age} years")
        axes.loglog(middles, means / lux, "o", color=colour, markersize=4, label=f"Entoptic, {age} years")
    axes.set(xlabel="degrees from the lamp", ylabel="cd/m² of veil for each lux")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(HERE / "veil.png", dpi=110, bbox_inches="tight")


def visibility_at(threshold: dict[str, str], scratch: Path) -> float:
    """The map's greatest value, for a pattern that is drawn at its measured threshold."""
    side = 256
    cycles_per_deg = float(threshold["cycles_per_degree"])
    radius_deg = float(threshold["radius_deg"])
    is_gabor = threshold["shape"] == "gabor"
    width_deg = min(max(8 * radius_deg, 4 / cycles_per_deg), side / 5 / cycles_per_deg) if is_gabor else 14 * radius_deg
    down_deg, across_deg = ((np.mgrid[:side, :side] + 0.5) / side - 0.5) * width_deg
    radii = np.hypot(across_deg, down_deg) / radius_deg
    pattern = np.exp(-(radii**2) / 2) * np.cos(2 * np.pi * cycles_per_deg * across_deg) if is_gabor else radii < 1
    luminance = float(threshold["luminance_cd_m2"]) * (1 + float(threshold["contrast"]) * pattern)
    (scratch / "pattern.pfm").write_bytes(f"Pf\n{side} {side}\n-1\n".encode() + luminance.astype("<f4").tobytes())
    reading = f"--scale 1 --projection fisheye --fov {width_deg}"
    render(f"{scratch / 'pattern.pfm'} {reading} -g visibility --set observer.age=24 --tap visibility", scratch / "map.exr")
    return float(max(channel.pixels.max() for channel in OpenEXR.File(str(scratch / "map.exr")).channels().values()))


def draw_thresholds(table: Path, scratch: Path) -> None:
    studies = {"modelfest": "ModelFest", "hdr_csf": "Wuerger et al. 2020", "hdr_csf_disc": "Cambridge discs"}
    thresholds = list(csv.DictReader(table.read_text().splitlines()))
    figure, axes = plt.subplots(figsize=(6.4, 4))
    axes.axhspan(0.5, 2, color="0.92", label="a factor of two")
    for (study, label), marker in zip(studies.items(), "so^"):
        own = [threshold for threshold in thresholds if threshold["study"] == study]
        luminances = [float(threshold["luminance_cd_m2"]) for threshold in own]
        axes.loglog(luminances, [visibility_at(threshold, scratch) for threshold in own], marker, markersize=4, label=label)
    axes.set(xlabel="background in cd/m²", ylabel="the map's visibility at the measured threshold", ylim=(0.1, 10))
    axes.grid(alpha=0.3)
    axes.legend(ncols=2, loc="lower center")
    figure.savefig(HERE / "thresholds.png", dpi=110, bbox_inches="tight")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for row_name, row in ROWS.items():
            draw_row(row_name, row, Path(folder))
        draw_reading(Path(folder))
        draw_glare(Path(folder))
        draw_hazards(Path(folder))
        draw_veil(Path(folder))
        for table_path in sys.argv[2:]:
            draw_thresholds(Path(table_path), Path(folder))
