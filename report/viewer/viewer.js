// Puts the viewer together: a change of the tour loads its pictures, and then they and their labels appear at once.

import { byId, create } from "./dom.js";
import { Head, clamped } from "./head.js";
import { Headset } from "./headset.js";
import { LEGEND_SIZE, drawLegend } from "./legend.js";
import { Painter } from "./painter.js";
import { Switches } from "./switches.js";
/** @import { Showing, Tour } from "./tour.js" */

/** A key moves the wipe by this share of the view. */
const WIPE_STEP = 0.05;
/** The legend's canvas has letters of this height, and the page scales it. */
const KEY_LETTERS = 28;

export class Viewer {
    frame = byId("frame", HTMLElement);
    canvas = byId("view", HTMLCanvasElement);
    divider = byId("divider", HTMLElement);
    wipe = 0.5;
    isInHeadset = false;
    isDrawDue = false;

    /** @param {Tour} tour */
    constructor(tour) {
        const gl = this.canvas.getContext("webgl2", { alpha: false, antialias: false, depth: false });
        if (!gl) {
            throw new Error("this browser has no WebGL 2");
        }
        this.tour = tour;
        this.painter = new Painter(gl);
        this.head = new Head(this.canvas, () => this.drawSoon());
        this.switches = new Switches(byId("switches", HTMLElement), tour, () => this.show());
        this.offerFullScreen();
        void this.offerHeadset();

        this.frame.addEventListener("keydown", (event) => this.press(event));
        this.divider.addEventListener("pointerdown", (event) => this.divider.setPointerCapture(event.pointerId));
        this.divider.addEventListener("pointermove", (event) => this.dragDivider(event));
        new ResizeObserver(() => this.drawSoon()).observe(this.canvas);
        // A phone takes the context away when it runs short of memory.
        this.canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
        this.canvas.addEventListener("webglcontextrestored", () => {
            this.painter = new Painter(gl);
            this.show();
        });
        this.show();
    }

    show() {
        const showing = this.tour.showing();
        this.switches.update();
        this.frame.setAttribute("aria-busy", "true");
        this.painter.load(showing).then(
            (isShown) => isShown && this.arrive(showing),
            () => this.say(["This picture cannot be shown here"]),
        );
    }

    /** @param {Showing} showing */
    arrive(showing) {
        this.head.enter(showing);
        this.say(showing.pictures.map(({ label }) => label));
        byId("place", HTMLElement).textContent = showing.viewpoint.name;
        this.divider.hidden = showing.pictures.length < 2;

        const legend = showing.pictures.find((picture) => picture.legend)?.legend;
        const key = byId("key", HTMLCanvasElement);
        key.hidden = !legend;
        key.width = LEGEND_SIZE.width * KEY_LETTERS;
        key.height = LEGEND_SIZE.height * KEY_LETTERS;
        const context = key.getContext("2d");
        if (legend && context) {
            drawLegend(context, legend, KEY_LETTERS);
        }
        this.draw();
        this.frame.setAttribute("aria-busy", "false");
    }

    /** @param {string[]} labels */
    say(labels) {
        byId("labels", HTMLElement).replaceChildren(...labels.map((label) => create("span", label)));
    }

    drawSoon() {
        if (!this.isDrawDue) {
            this.isDrawDue = true;
            requestAnimationFrame(() => this.draw());
        }
    }

    draw() {
        this.isDrawDue = false;
        if (this.isInHeadset || this.canvas.clientWidth === 0) {
            return;
        }
        this.divider.style.left = `${100 * this.wipe}%`;
        this.divider.setAttribute("aria-valuenow", String(Math.round(100 * this.wipe)));
        this.canvas.width = Math.round(this.canvas.clientWidth * devicePixelRatio);
        this.canvas.height = Math.round(this.canvas.clientHeight * devicePixelRatio);
        const gl = this.painter.gl;
        gl.bindFramebuffer(gl.FRAMEBUFFER, null);
        gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
        this.painter.draw(this.head.eye(this.wipe));
    }

    /** @param {number} wipe */
    moveWipe(wipe) {
        this.wipe = clamped(wipe, 0.02, 0.98);
        this.drawSoon();
    }

    /** @param {PointerEvent} event */
    dragDivider(event) {
        if (this.divider.hasPointerCapture(event.pointerId)) {
            const box = this.canvas.getBoundingClientRect();
            this.moveWipe((event.clientX - box.left) / box.width);
        }
    }

    /** @param {KeyboardEvent} event With Shift, a letter steps back. */
    press(event) {
        if (event.ctrlKey || event.metaKey || event.altKey || event.target instanceof HTMLSelectElement) {
            return;
        }
        const tour = this.tour;
        const step = event.shiftKey ? -1 : 1;
        /** @type {Record<string, () => void>} */
        const switching = {
            n: () => tour.stepOption(step),
            e: () => tour.stepEyes(step),
            v: () => tour.stepViewpoint(step),
            w: () => tour.stepRival(step),
            m: () => tour.toggle("marks"),
            f: () => tour.toggle("luminance"),
        };
        const [left, right] = [-WIPE_STEP, WIPE_STEP].map((share) => () => this.moveWipe(this.wipe + share));
        /** @type {Record<string, () => void>} */
        const moving = event.target === this.divider ? { arrowleft: left, arrowright: right } : this.head.keys();
        const key = event.key.toLowerCase();
        const act = { ...switching, ...moving, ",": left, ".": right }[key];
        if (act) {
            event.preventDefault();
            act();
        }
        if (key in switching) {
            this.show();
        }
    }

    offerFullScreen() {
        if (document.fullscreenEnabled) {
            const toggle = () => void (document.fullscreenElement ? document.exitFullscreen() : this.frame.requestFullscreen());
            this.switches.addAction("Full screen", toggle);
        }
    }

    async offerHeadset() {
        const xr = navigator.xr;
        if (!xr || !(await xr.isSessionSupported("immersive-vr").catch(() => false))) {
            return;
        }
        const button = this.switches.addAction("Step inside", async () => {
            button.disabled = true;
            await this.stepInside(xr).catch(() => this.say(["The headset did not start"]));
            button.disabled = false;
        });
        button.className = "primary";
    }

    /** @param {XRSystem} xr */
    async stepInside(xr) {
        const session = await xr.requestSession("immersive-vr");
        this.isInHeadset = true;
        try {
            await new Headset(this.painter, this.tour, () => this.show()).run(session);
        } finally {
            // It has usually ended already.
            await session.end().catch(() => {});
            this.isInHeadset = false;
            this.drawSoon();
        }
    }
}
