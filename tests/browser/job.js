// A job of twelve cases with hostile names, and the program that reports and renders it.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { PNG } from "pngjs";

const TARGET = process.env.CARGO_TARGET_DIR ?? fileURLToPath(new URL("../../target", import.meta.url));
export const FOLDER = join(TARGET, "tmp", "browser");

export const HOSTILE = `</script><img src=x onerror="window.hasRun = true"> & '駅' \${1}`;
export const OPTIONS = ["Full", "Dim", HOSTILE];
export const OBSERVERS = ["Young", "Old <b>"];
export const VIEWS = { Street: { yaw: 0, pitch: 0 }, "Office </data>": { yaw: 20, pitch: -10 } };
export const [STREET, OFFICE] = Object.keys(VIEWS);

export const quoted = JSON.stringify;

export function entoptic(...words) {
    execFileSync(join(TARGET, "debug", "entoptic"), [...words, "--backend", "cpu"], { cwd: FOLDER, stdio: "pipe" });
}

export const MARKS = `
    targets: [(name: "Walker", corners: ((0.55, 0.5), (0.57, 0.56)), drawn_in: (view: (yaw_deg: 0, pitch_deg: 0, width_deg: 90), aspect: 1.5))],
    edges: [(name: "Kerb", ends: ((0.6, 0.6), (0.7, 0.66)), drawn_in: (view: (yaw_deg: 0, pitch_deg: 0, width_deg: 90), aspect: 1.5))],`;

/** Only the first option has both scenes as they are, so that a wrong picture cannot pass for the right one. */
export function writeJob(name, { overlays = "", marks = "", graph = "glance" } = {}) {
    const viewpoint = ([own, { yaw, pitch }]) =>
        `(name: ${quoted(own)}, view: (yaw_deg: ${yaw}, pitch_deg: ${pitch}, width_deg: 90), ${marks})`;
    const pictures = `{${quoted(STREET)}: (path: "sample:street"), ${quoted(OFFICE)}: (path: "sample:office")}`;
    const option = (own, place) => `(name: ${quoted(own)}, pictures: ${pictures}, dimmers: (all: ${0.1 ** place}))`;
    const observer = (own, place) => `(name: ${quoted(own)}, set: {"observer.age": ${25 + 50 * place}})`;
    const study = `(
        version: 2,
        title: ${quoted(HOSTILE)},
        notes: ${quoted(HOSTILE)},
        report: (client: ${quoted(HOSTILE)}, limits: {"dgp": 0.4}),
        viewpoints: [${Object.entries(VIEWS).map(viewpoint)}],
        options: [${OPTIONS.map(option)}],
        observers: [${graph === "camera" ? "" : OBSERVERS.map(observer)}],
        overlays: (${overlays} scale: (range_cd_m2: (0.01, 10000))),
        graph: (name: ${quoted(graph)}),
    )`;
    writeFileSync(join(FOLDER, name), study);
}

/** What `render` draws for a view. Its gaze stays on the middle of the viewpoint's own view, as the panorama's does. */
export function rendered({ viewpoint, option, eyes, layer, turnedDeg = 0, widthDeg = 90, size }) {
    const overlays = { marks: "visibility: true,", luminance: "false_colour: true," }[layer];
    writeJob("view.entoptic", { overlays, graph: eyes === "Camera" ? "camera" : "glance" });
    const { yaw, pitch } = VIEWS[viewpoint];
    const gazeAcross = 0.5 - Math.tan((turnedDeg * Math.PI) / 180) / Math.tan((widthDeg * Math.PI) / 360) / 2;
    const flags = { viewpoint, option, view: [yaw + turnedDeg, pitch, widthDeg], gaze: [gazeAcross, 0.5], size: size.join("x") };
    if (eyes !== "Camera") {
        flags.observer = eyes;
    }
    entoptic("render", "view.entoptic", "-o", "view.png", ...Object.entries(flags).map(([name, value]) => `--${name}=${value}`));
    return PNG.sync.read(readFileSync(join(FOLDER, "view.png")));
}
