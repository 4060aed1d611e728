// Where the view on the screen points, and how the mouse, fingers and keys turn it.

import { RAD_PER_DEG } from "./painter.js";
/** @import { Eye } from "./painter.js" */
/** @import { Showing, Viewpoint } from "./tour.js" */

const NARROWEST_DEG = 10;
const WIDEST_DEG = 120;
/** A key turns the view by this share of its width, or zooms it by this factor. */
const KEY_SHARE = 1 / 12;
const KEY_ZOOM = 1.2;
/** Scrolling by so many pixels zooms by a factor of e. */
const WHEEL_PIXELS = 700;

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 * @returns {number}
 */
export function clamped(value, least, most) {
    return Math.min(Math.max(value, least), most);
}

/**
 * @param {number} yawDeg To the right.
 * @returns {DOMMatrix}
 */
export function turnedBy(yawDeg) {
    return new DOMMatrix().rotateAxisAngle(0, 1, 0, yawDeg);
}

export class Head {
    yawDeg = 0;
    pitchDeg = 0;
    widthDeg = 90;
    /** What the picture spans. The middle of the view stays within it. */
    extentDeg = [360, 180];
    /** @type {Viewpoint | null} */
    viewpoint = null;
    /** @type {Map<number, {x: number, y: number}>} The mouse, or each finger that is down. */
    pointers = new Map();

    /**
     * @param {HTMLCanvasElement} canvas
     * @param {() => void} onMove
     */
    constructor(canvas, onMove) {
        this.canvas = canvas;
        this.onMove = onMove;
        canvas.addEventListener("pointerdown", (event) => {
            canvas.setPointerCapture(event.pointerId);
            this.pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
        });
        canvas.addEventListener("pointermove", (event) => this.follow(event));
        canvas.addEventListener("lostpointercapture", (event) => this.pointers.delete(event.pointerId));
        canvas.addEventListener("wheel", (event) => this.scroll(event), { passive: false });
    }

    /** @param {Showing} showing A new viewpoint begins with its own view, and any other change keeps the present one. */
    enter({ viewpoint, pictures }) {
        this.extentDeg = pictures[0].scene.extentDeg;
        if (viewpoint !== this.viewpoint) {
            this.viewpoint = viewpoint;
            this.yawDeg = viewpoint.yawDeg;
            this.pitchDeg = viewpoint.pitchDeg;
            this.widthDeg = viewpoint.widthDeg;
        }
    }

    /** @returns {number} Half of the view's width, on a plane at a distance of 1. */
    halfWidth() {
        return Math.tan((this.widthDeg / 2) * RAD_PER_DEG);
    }

    /**
     * @param {number} wipe From 0 at the left to 1 at the right.
     * @returns {Eye}
     */
    eye(wipe) {
        const turn = turnedBy(this.yawDeg).rotateAxisAngle(1, 0, 0, -this.pitchDeg);
        const half = this.halfWidth();
        return {
            rays: turn.scale(half, (half * this.canvas.height) / this.canvas.width, 1),
            rightwards: turn.transformPoint({ x: 1, z: (1 - 2 * wipe) * half, w: 0 }),
            sidewaysM: 0,
        };
    }

    /**
     * @param {number} rightDeg
     * @param {number} upDeg
     */
    turn(rightDeg, upDeg) {
        const [acrossDeg, downDeg] = this.extentDeg;
        const mostYawDeg = acrossDeg > 359.9 ? Infinity : acrossDeg / 2;
        this.yawDeg = clamped(this.yawDeg + rightDeg, -mostYawDeg, mostYawDeg);
        this.pitchDeg = clamped(this.pitchDeg + upDeg, -downDeg / 2, downDeg / 2);
        this.onMove();
    }

    /** @param {number} factor Above 1 it comes closer. */
    zoom(factor) {
        const narrowestDeg = Math.min(NARROWEST_DEG, this.extentDeg[0] / 4);
        this.widthDeg = clamped(this.widthDeg / factor, narrowestDeg, WIDEST_DEG);
        this.onMove();
    }

    /** @param {PointerEvent} event One pointer drags the scene along with it, and two zoom. */
    follow(event) {
        const from = this.pointers.get(event.pointerId);
        if (!from) {
            return;
        }
        const to = { x: event.clientX, y: event.clientY };
        const other = [...this.pointers.values()].find((point) => point !== from);
        this.pointers.set(event.pointerId, to);
        if (other) {
            const [before, after] = [from, to].map(({ x, y }) => Math.max(1, Math.hypot(x - other.x, y - other.y)));
            this.zoom(after / before);
            return;
        }
        const box = this.canvas.getBoundingClientRect();
        /** @type {(pixels: number) => number} */
        const offAxisDeg = (pixels) => Math.atan((2 * pixels * this.halfWidth()) / box.width) / RAD_PER_DEG;
        const middle = { x: box.left + box.width / 2, y: box.top + box.height / 2 };
        this.turn(
            offAxisDeg(from.x - middle.x) - offAxisDeg(to.x - middle.x),
            offAxisDeg(to.y - middle.y) - offAxisDeg(from.y - middle.y),
        );
    }

    /** @param {WheelEvent} event Until the view is clicked, the wheel scrolls the page. A touchpad's pinch always zooms. */
    scroll(event) {
        if (document.activeElement === this.canvas || event.ctrlKey) {
            event.preventDefault();
            this.zoom(Math.exp(-event.deltaY / WHEEL_PIXELS));
        }
    }

    /** @returns {Record<string, () => void>} What each of its keys does. */
    keys() {
        const stepDeg = this.widthDeg * KEY_SHARE;
        return {
            arrowleft: () => this.turn(-stepDeg, 0),
            arrowright: () => this.turn(stepDeg, 0),
            arrowup: () => this.turn(0, stepDeg),
            arrowdown: () => this.turn(0, -stepDeg),
            "+": () => this.zoom(KEY_ZOOM),
            "=": () => this.zoom(KEY_ZOOM),
            "-": () => this.zoom(1 / KEY_ZOOM),
        };
    }
}
