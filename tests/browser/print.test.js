import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { PNG } from "pngjs";
import { LAPTOP, open } from "./browser.js";
import { FOLDER, MARKS, entoptic } from "./job.js";

/** The page's number stands below this share of its height. */
const FOOT = 0.94;

/** How far down each page is printed on, and all of the text. */
async function printed(t, name, format) {
    const pdf = join(FOLDER, `${name}-${format}.pdf`);
    await (await open(t, LAPTOP, { name: `${name}.html` })).pdf({ path: pdf, format });
    const text = execFileSync("pdftotext", [pdf, "-"], { encoding: "utf8" });
    const filled = (_, place) => {
        execFileSync("pdftoppm", ["-png", "-r", "30", "-singlefile", "-f", String(place + 1), pdf, join(FOLDER, "page")]);
        const { data, width, height } = PNG.sync.read(readFileSync(join(FOLDER, "page.png")));
        const lastInk = data.subarray(0, 4 * width * Math.floor(FOOT * height)).findLastIndex((code) => code < 240);
        return lastInk / (4 * width * height * FOOT);
    };
    return { text, fills: text.split("\f").slice(0, -1).map(filled) };
}

function assertWellFilled(t, fills, mostPages) {
    t.diagnostic(fills.map((fill) => fill.toFixed(2)).join(" "));
    assert.ok(fills.length <= mostPages, `${fills.length} pages`);
    assert.ok(fills.slice(0, -1).every((fill) => fill > 0.65));
}

for (const format of ["A4", "Letter"]) {
    test(`twelve cases print to ten pages of ${format} at most, of which none is half empty`, async (t) => {
        const { text, fills } = await printed(t, "job", format);
        assertWellFilled(t, fills, 10);
        for (const words of ["<img src=x", "Results against the limits", "Age in years", "What was assumed"]) {
            assert.ok(text.includes(words), words);
        }
        assert.ok(!/Look around|save as PDF|you asked/.test(text));
    });
}

const counted = (count, each) => Array.from({ length: count }, (_, place) => each(place + 1));

for (const [options, viewpoints, mostPages] of [[1, 12, 10], [2, 6, 10], [12, 1, 10], [1, 1, 4]]) {
    test(`so do ${options} options from ${viewpoints} viewpoints`, async (t) => {
        entoptic("render", "sample:street", "--panorama", "--eyes", "1", "--size", "1024x512", "--tap", "input", "-o", "street.exr");
        const pictures = counted(viewpoints, (number) => `"Place ${number}": (path: "street.exr")`);
        const study = `(
            version: 2,
            viewpoints: [${counted(viewpoints, (number) => `(name: "Place ${number}", ${MARKS})`)}],
            options: [${counted(options, (number) => `(name: "Scheme ${number}", pictures: {${pictures}}, dimmers: (all: ${1 / number}))`)}],
        )`;
        const name = `${options}x${viewpoints}`;
        writeFileSync(join(FOLDER, `${name}.entoptic`), study);
        entoptic("report", `${name}.entoptic`, "--without", "viewer", "-o", `${name}.html`);
        assertWellFilled(t, (await printed(t, name, "A4")).fills, mostPages);
    });
}
