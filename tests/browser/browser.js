// Opens a report from disk in Chromium, with no network, and compares pictures.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { PNG } from "pngjs";
import { FOLDER } from "./job.js";

const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"] });
after(() => browser.close());

export const LAPTOP = { viewport: { width: 1366, height: 768 } };
export const PHONE = { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true };

/** The test fails if the page reports an error, or asks for anything but itself. */
export async function open(test, options = LAPTOP, { name = "job.html", prepare = async () => {} } = {}) {
    const context = await browser.newContext({ ...options, offline: true });
    const page = await context.newPage();
    page.setDefaultTimeout(120_000);
    const url = pathToFileURL(join(FOLDER, name)).href;
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => request.url() !== url && !request.url().startsWith("data:") && faults.push(request.url()));
    test.after(async () => {
        await context.close();
        assert.deepEqual(faults, []);
    });
    await prepare(page);
    await page.goto(url);
    return page;
}

export async function settled(page) {
    await page.waitForSelector('#frame[aria-busy="false"]', { state: "attached" });
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
}

export async function labels(page) {
    await settled(page);
    return page.locator("#labels span").allTextContents();
}

export async function canvasOf(page) {
    await settled(page);
    return PNG.sync.read(await page.locator("#view").screenshot());
}

/** The mean difference in codes between blocks of 6×6 pixels. The labels and the legends lie outside the usual part. */
export function difference(a, b, { left = 0, right = 1, top = 0.14, bottom = 0.82 } = {}) {
    const BLOCK = 6;
    const blockAt = (png, x, y, channel) => {
        let sum = 0;
        for (let place = 0; place < BLOCK * BLOCK; place++) {
            sum += png.data[4 * ((y + Math.floor(place / BLOCK)) * png.width + x + (place % BLOCK)) + channel];
        }
        return sum / BLOCK ** 2;
    };
    const differences = [];
    for (let y = Math.ceil(top * a.height); y < bottom * a.height - BLOCK; y += BLOCK) {
        for (let x = Math.ceil(left * a.width) + BLOCK; x < right * a.width - 2 * BLOCK; x += BLOCK) {
            differences.push(...[0, 1, 2].map((channel) => Math.abs(blockAt(a, x, y, channel) - blockAt(b, x, y, channel))));
        }
    }
    return differences.reduce((sum, own) => sum + own) / differences.length;
}

/** Within 3 of 255, which leaves room for the JPEG and for the panorama's coarser pixels. */
export function assertAlike(test, a, b, part) {
    const codes = difference(a, b, part);
    test.diagnostic(`${codes.toFixed(2)} of 255`);
    assert.ok(codes < 3, `they differ by ${codes}`);
}
