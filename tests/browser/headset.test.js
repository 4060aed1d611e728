import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { LAPTOP, assertAlike, canvasOf, difference, labels, open, settled } from "./browser.js";
import { FOLDER, OBSERVERS, OFFICE, STREET, rendered } from "./job.js";

const [YOUNG, OLD] = OBSERVERS;
/** The emulator draws the eyes side by side over the window, so each is a square of 90°. */
const EYE_PIXELS = 600;
const WINDOW = { viewport: { width: 2 * EYE_PIXELS, height: EYE_PIXELS } };
/** The card hangs lower than this. */
const ABOVE_CARD = { top: 0, bottom: 0.55 };

async function prepare(page) {
    await page.addInitScript({ path: fileURLToPath(new URL("node_modules/iwer/build/iwer.js", import.meta.url)) });
    await page.addInitScript(() => {
        window.device = new window.IWER.XRDevice(window.IWER.metaQuest3, { stereoEnabled: true, fovy: Math.PI / 2, ipd: 0 });
        window.device.installRuntime({ forceInstall: true });
        // What is written on the card can be read nowhere else.
        window.written = [];
        const fillText = CanvasRenderingContext2D.prototype.fillText;
        CanvasRenderingContext2D.prototype.fillText = function (words, ...place) {
            window.written.push(words);
            fillText.call(this, words, ...place);
        };
    });
}

async function inside(t) {
    const page = await open(t, WINDOW, { prepare });
    await page.getByRole("button", { name: "Step inside" }).click();
    await page.waitForFunction(() => window.device.activeSession?.renderState.baseLayer);
    return page;
}

async function eyesOf(page, name) {
    await settled(page);
    await settled(page);
    const file = await page.screenshot();
    if (name) {
        writeFileSync(join(FOLDER, name), file);
    }
    const both = PNG.sync.read(file);
    return [0, 1].map((eye) => {
        const own = new PNG({ width: EYE_PIXELS, height: EYE_PIXELS });
        PNG.bitblt(both, own, eye * EYE_PIXELS, 0, EYE_PIXELS, EYE_PIXELS, 0, 0);
        return own;
    });
}

async function pressButton(page, hand, button) {
    for (const value of [1, 0]) {
        await page.evaluate(([own, ...setting]) => window.device.controllers[own].updateButtonValue(...setting), [hand, button, value]);
        await settled(page);
    }
}

async function pushStick(page, across, down) {
    await page.evaluate((axes) => window.device.controllers.right.updateAxes("thumbstick", ...axes), [across, down]);
    await settled(page);
}

test("a screen without a headset offers none", async (t) => {
    const page = await open(t, LAPTOP);
    await settled(page);
    assert.equal(await page.getByRole("button", { name: "Step inside" }).count(), 0);
});

test("the wearer turns their head and sees what render draws, and then steps out", async (t) => {
    const page = await inside(t);
    const view = { viewpoint: STREET, option: "Full", eyes: YOUNG, size: [EYE_PIXELS, EYE_PIXELS] };
    assertAlike(t, (await eyesOf(page))[0], rendered(view), ABOVE_CARD);
    // In WebXR, a turn to the right is a negative one about y.
    await page.evaluate((half) => window.device.quaternion.set(0, Math.sin(half), 0, Math.cos(half)), -Math.PI / 12);
    const turned = rendered({ ...view, turnedDeg: 30 });
    for (const eye of await eyesOf(page)) {
        assertAlike(t, eye, turned, ABOVE_CARD);
    }
    await page.evaluate(() => window.device.activeSession.end());
    const canvas = await canvasOf(page);
    assertAlike(t, canvas, rendered({ ...view, size: [canvas.width, canvas.height] }));
});

test("each button of a controller switches, and the card says what is shown", async (t) => {
    const page = await inside(t);
    let [before] = await eyesOf(page);
    for (const [hand, button, label] of [
        ["right", "trigger", `Dim · ${YOUNG}`],
        ["left", "squeeze", `Dim · ${OLD}`],
        ["left", "thumbstick", OFFICE],
        ["right", "a-button", `Dim · ${OLD} · visibility marks`],
        ["left", "y-button", "Dim · luminance"],
    ]) {
        await page.evaluate(() => (window.written = []));
        await pressButton(page, hand, button);
        const [now] = await eyesOf(page);
        assert.ok((await page.evaluate(() => window.written)).includes(label), button);
        assert.ok(difference(now, before, ABOVE_CARD) > 0.3, button);
        before = now;
    }
    const card = 4 * (Math.round(0.68 * EYE_PIXELS) * EYE_PIXELS + Math.round(0.355 * EYE_PIXELS));
    assert.ok(before.data.subarray(card, card + 3).every((code) => code < 50), "the card is drawn");

    await pushStick(page, 0, -1);
    await pushStick(page, 0, 0);
    assert.deepEqual(await labels(page), ["Dim · luminance", "Full · luminance"]);
    const [wiped] = await eyesOf(page, "headset.png");
    assert.ok(difference(wiped, before, { ...ABOVE_CARD, right: 0.5 }) < 0.1);
    assert.ok(difference(wiped, before, { ...ABOVE_CARD, left: 0.5 }) > 10);
    // Pushed to the right, the line leaves the middle of the view to the first side.
    await pushStick(page, 1, 0);
    await page.waitForTimeout(1000);
    assert.ok(difference((await eyesOf(page))[0], before, { ...ABOVE_CARD, right: 0.7 }) < 0.1);
});

test("near things lie further to the right for the left eye", async (t) => {
    const page = await inside(t);
    await pressButton(page, "left", "thumbstick");
    await page.evaluate(() => (window.device.ipd = 0.063));
    const [left, right] = await eyesOf(page);
    const shifted = (pixels) => ({ ...right, data: right.data.subarray(4 * pixels) });
    const floor = { left: 0.05, right: 0.3, top: 0.6, bottom: 0.95 };
    const toRight = (pixels) => difference({ ...left, data: left.data.subarray(4 * pixels) }, right, floor);
    // The floor there is about 2.5 m away, which is 1.4° or 10 pixels between the eyes.
    assert.ok(toRight(10) < toRight(0) && toRight(10) < difference(left, shifted(10), floor));
});
