import assert from "node:assert/strict";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { PNG } from "pngjs";
import { LAPTOP, PHONE, assertAlike, canvasOf, difference, labels, open, settled } from "./browser.js";
import { FOLDER, HOSTILE, OBSERVERS, OFFICE, STREET, entoptic, rendered } from "./job.js";

const [YOUNG, OLD] = OBSERVERS;
const FIRST = { viewpoint: STREET, option: "Full", eyes: YOUNG };

const press = (page, name) => page.locator("#switches").getByRole("button", { name, exact: true }).click();

async function assertShows(t, page, view, part) {
    const canvas = await canvasOf(page);
    assertAlike(t, canvas, rendered({ ...view, size: [canvas.width, canvas.height] }), part);
    return canvas;
}

/** A point of the view that lies so far to the right of its middle, if that is 90° wide. */
async function pointAt(page, degrees) {
    await page.locator("#view").scrollIntoViewIfNeeded();
    const box = await page.locator("#view").boundingBox();
    return { x: box.x + (box.width / 2) * (1 + Math.tan((degrees * Math.PI) / 180)), y: box.y + box.height / 2 };
}

async function drag(page, from, to) {
    await page.mouse.move(from.x, from.y);
    await page.mouse.down();
    await page.mouse.move(to.x, to.y, { steps: 4 });
    await page.mouse.up();
}

test("twelve cases stay under 25 MB", (t) => {
    const bytes = statSync(join(FOLDER, "job.html")).size;
    t.diagnostic(`${bytes} bytes`);
    assert.ok(bytes < 25e6);
});

test("each button shows what render draws, and the label says so", async (t) => {
    const page = await open(t);
    let view = FIRST;
    let before = await assertShows(t, page, view);
    for (const [button, change, label] of [
        [OLD, { eyes: OLD }, `Full · ${OLD}`],
        ["Dim", { option: "Dim" }, `Dim · ${OLD}`],
        ["Camera", { eyes: "Camera" }, "Dim · Camera"],
        [OFFICE, { viewpoint: OFFICE }, "Dim · Camera"],
        [OLD, { eyes: OLD }, `Dim · ${OLD}`],
        ["Visibility marks", { layer: "marks" }, `Dim · ${OLD} · visibility marks`],
    ]) {
        await press(page, button);
        view = { ...view, ...change };
        assert.deepEqual(await labels(page), [label]);
        const now = await assertShows(t, page, view);
        assert.ok(difference(now, before) > 0.3, button);
        before = now;
    }
    assert.ok(await page.locator("#key").isVisible());
    await press(page, "Camera");
    assert.deepEqual(await labels(page), ["Dim · Camera · has no visibility marks"]);
    await press(page, "False colour");
    assert.deepEqual(await labels(page), ["Dim · luminance"]);
    await assertShows(t, page, { ...view, layer: "luminance" }, { left: 0.15 });
});

test("the mouse drags the scene along, and the wheel zooms", async (t) => {
    const page = await open(t);
    await settled(page);
    await drag(page, await pointAt(page, 30), await pointAt(page, 5));
    await assertShows(t, page, { ...FIRST, turnedDeg: 25 });
    await page.mouse.wheel(0, -700 * Math.log(90 / 70));
    await assertShows(t, page, { ...FIRST, turnedDeg: 25, widthDeg: 70 });
});

test("a wipe has one side on each hand, and its line can be dragged", async (t) => {
    const page = await open(t);
    await page.getByLabel("Wipe against").selectOption({ label: "Camera" });
    assert.deepEqual(await labels(page), [`Full · ${YOUNG}`, "Full · Camera"]);
    await drag(page, await pointAt(page, 0), await pointAt(page, -21.8));
    await assertShows(t, page, FIRST, { right: 0.28 });
    await assertShows(t, page, { ...FIRST, eyes: "Camera" }, { left: 0.32 });
    await press(page, "Dim");
    assert.deepEqual(await labels(page), [`Dim · ${YOUNG}`, "Dim · Camera"]);
    await press(page, "Camera");
    assert.deepEqual(await labels(page), ["Dim · Camera", `Dim · ${YOUNG}`]);
});

test("the keys do all of it", async (t) => {
    const page = await open(t);
    await settled(page);
    await page.locator("#view").focus();
    for (const key of ["ArrowLeft", "ArrowLeft", "ArrowUp", "ArrowDown", "+"]) {
        await page.keyboard.press(key);
    }
    await assertShows(t, page, { ...FIRST, turnedDeg: -15, widthDeg: 75 });
    for (const [key, expected] of [
        ["n", [`Dim · ${YOUNG}`]],
        ["Shift+N", [`Full · ${YOUNG}`]],
        ["e", [`Full · ${OLD}`]],
        ["m", [`Full · ${OLD} · visibility marks`]],
        ["f", ["Full · luminance"]],
        ["w", ["Full · luminance", "Dim · luminance"]],
        ["f", [`Full · ${OLD}`, `Dim · ${OLD}`]],
        [".", [`Full · ${OLD}`, `Dim · ${OLD}`]],
    ]) {
        await page.keyboard.press(key);
        assert.deepEqual(await labels(page), expected, key);
    }
    assert.equal(await page.locator("#divider").getAttribute("aria-valuenow"), "55");
    await page.keyboard.press("v");
    await assertShows(t, page, { viewpoint: OFFICE, option: "Full", eyes: OLD }, { right: 0.5 });
});

test("on a phone, one finger drags and two zoom, and nothing is wider than the screen", async (t) => {
    const page = await open(t, PHONE);
    await settled(page);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);
    const touches = await page.context().newCDPSession(page);
    const gesture = async (fromDeg, toDeg) => {
        for (const [type, angles] of [["touchStart", fromDeg], ["touchMove", toDeg], ["touchEnd", []]]) {
            const touchPoints = await Promise.all(angles.map((degrees) => pointAt(page, degrees)));
            await touches.send("Input.dispatchTouchEvent", { type, touchPoints });
        }
    };
    await gesture([20], [0]);
    // The fingers end 1.5 times as far apart.
    await gesture([-21.8, 21.8], [-31, 31]);
    await page.locator("#switches").getByRole("button", { name: OLD }).tap();
    await assertShows(t, page, { ...FIRST, eyes: OLD, turnedDeg: 20, widthDeg: 60 });
});

test("a picture that is no panorama is shown in its own directions", async (t) => {
    entoptic("render", "sample:office", "--view", "0,0,70", "--size", "800x600", "--tap", "input", "-o", "flat.exr");
    entoptic("report", "flat.exr", "-o", "flat.html", "--without", "pictures,visibility,appendix");
    const canvas = await canvasOf(await open(t, LAPTOP, { name: "flat.html" }));
    entoptic("render", "flat.exr", "-g", "glance", "--view", "0,0,70", "--size", `${canvas.width}x${canvas.height}`, "-o", "flat.png");
    assertAlike(t, canvas, PNG.sync.read(readFileSync(join(FOLDER, "flat.png"))));
});

test("an option that lacks a viewpoint cannot be chosen there", async (t) => {
    entoptic("render", "sample:office", "--panorama", "--eyes", "1", "--size", "64x32", "--tap", "input", "-o", "small.exr");
    const [hall, door] = ['"Hall": (path: "small.exr")', '"Door": (path: "small.exr")'];
    const options = `(name: "A", pictures: {${hall}}), (name: "B", pictures: {${hall}, ${door}})`;
    writeFileSync(join(FOLDER, "gap.entoptic"), `(version: 2, options: [${options}])`);
    entoptic("report", "gap.entoptic", "-o", "gap.html", "--without", "pictures,visibility,appendix");
    const page = await open(t, LAPTOP, { name: "gap.html" });
    await page.getByLabel("Wipe against").selectOption({ label: "B" });
    await press(page, "Door");
    assert.deepEqual(await labels(page), ["B · 25 years"]);
    assert.equal(await page.locator("#place").textContent(), "Door");
    assert.ok(await page.getByRole("button", { name: "A", exact: true }).isDisabled());
});

test("names stay text in the page and in its script", async (t) => {
    const page = await open(t);
    await press(page, HOSTILE);
    assert.deepEqual(await labels(page), [`${HOSTILE} · ${YOUNG}`]);
    assert.equal(await page.title(), HOSTILE);
    assert.equal(await page.locator(".notes").textContent(), HOSTILE);
    assert.equal(await page.locator('script, img[src="x"], #switches b').count(), 1);
    assert.equal(await page.evaluate(() => window.hasRun), undefined);
});

test("without scripts it reads, and offers nothing that would not work", async (t) => {
    const page = await open(t, { ...LAPTOP, javaScriptEnabled: false });
    for (const part of [".headline", ".ranking", ".figures img", ".plot svg", ".appendix"]) {
        assert.ok(await page.locator(part).first().isVisible(), part);
    }
    assert.equal(await page.locator("button:visible, #viewer:visible").count(), 0);
});

const removeWebGl = (page) => page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null));

test("without WebGL it says so", async (t) => {
    const page = await open(t, LAPTOP, { prepare: removeWebGl });
    assert.match(await page.locator("#viewer").textContent(), /has no WebGL 2/);
});
