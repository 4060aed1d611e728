// Steps inside with WebXR. Its z points back, where ours points ahead.

import { create } from "./dom.js";
import { clamped, turnedBy } from "./head.js";
import { FONT, LEGEND_SIZE, drawLegend } from "./legend.js";
/** @import { Painter } from "./painter.js" */
/** @import { Showing, Tour } from "./tour.js" */

/** The places of a controller's buttons and of its stick's axes, in WebXR's standard mapping. */
const BUTTONS = { trigger: 0, grip: 1, stick: 3, lower: 4, upper: 5 };
const AXES = { across: 2, down: 3 };
/** A stick counts as pushed from here. */
const PUSHED = 0.6;
/** A wipe goes as far as this to either side of the nose, and so fast. */
const WIPE_REACH_DEG = 40;
const WIPE_DEG_PER_MS = 0.04;
const HELP = ["Trigger: option · Grip: eyes · A or X: marks · B or Y: false colour", "Stick: press for the next viewpoint, push up to wipe, sideways to move it"];
const CARD_LETTERS = 32;
const CARD_WIDTH = 1024;

/**
 * @param {Showing} showing
 * @returns {HTMLCanvasElement} What is shown, its legend, and what the buttons do.
 */
function cardFor({ viewpoint, pictures }) {
    const sides = pictures.length === 1 ? [""] : ["Left: ", "Right: "];
    const lines = [viewpoint.name, ...pictures.map(({ label }, side) => sides[side] + label)];
    const legend = pictures.find((picture) => picture.legend)?.legend;
    const canvas = create("canvas");
    canvas.width = CARD_WIDTH;
    canvas.height = (1.4 * lines.length + (legend ? LEGEND_SIZE.height : 0) + HELP.length + 1) * CARD_LETTERS;
    const context = canvas.getContext("2d");
    if (!context) {
        return canvas;
    }
    context.fillStyle = "#14181d";
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.textAlign = "center";
    /** @type {(words: string, colour: string, size: number) => void} */
    const write = (words, colour, size) => {
        context.font = `${size * CARD_LETTERS}px ${FONT}`;
        context.fillStyle = colour;
        context.translate(0, 1.4 * size * CARD_LETTERS);
        context.fillText(words, CARD_WIDTH / 2, 0, CARD_WIDTH - CARD_LETTERS);
    };
    lines.forEach((line) => write(line, "white", 1));
    if (legend) {
        const margin = (CARD_WIDTH - LEGEND_SIZE.width * CARD_LETTERS) / 2;
        context.translate(margin, 0.3 * CARD_LETTERS);
        drawLegend(context, legend, CARD_LETTERS);
        context.translate(-margin, LEGEND_SIZE.height * CARD_LETTERS);
    }
    HELP.forEach((line) => write(line, "#aab3bd", 0.7));
    return canvas;
}

/**
 * @param {XRRigidTransform} transform
 * @returns {DOMMatrix}
 */
function matrixOf(transform) {
    return new DOMMatrix([...transform.matrix]);
}

/**
 * @param {XRView} view
 * @returns {DOMMatrix} From a point of the view to its direction from that eye.
 */
function lensOf({ projectionMatrix: terms }) {
    const [across, up] = [terms[0], terms[5]];
    return new DOMMatrix([1 / across, 0, 0, 0, 0, 1 / up, 0, 0, terms[8] / across, terms[9] / up, -1, 0, 0, 0, 0, 1]);
}

export class Headset {
    /** @type {Set<string>} What was held in the last frame, by hand and by name. */
    held = new Set();
    /** @type {Showing | null} What the card speaks of. */
    described = null;
    wipeDeg = 0;
    lastMs = 0;

    /**
     * @param {Painter} painter
     * @param {Tour} tour
     * @param {() => void} onChange
     */
    constructor(painter, tour, onChange) {
        this.painter = painter;
        this.tour = tour;
        this.onChange = onChange;
    }

    /**
     * @param {XRSession} session
     * @returns {Promise<void>} It is kept when the session ends.
     */
    async run(session) {
        const ended = new Promise((resolve) => session.addEventListener("end", resolve));
        await this.painter.gl.makeXRCompatible();
        const layer = new XRWebGLLayer(session, this.painter.gl, { antialias: false, depth: false });
        await session.updateRenderState({ baseLayer: layer });
        const space = await session.requestReferenceSpace("local");
        /** @type {XRFrameRequestCallback} */
        const onFrame = (timeMs, frame) => {
            session.requestAnimationFrame(onFrame);
            this.listen(session, timeMs);
            const pose = frame.getViewerPose(space);
            if (pose) {
                this.draw(layer, pose);
            }
        };
        session.requestAnimationFrame(onFrame);
        await ended;
    }

    /**
     * Both hands do the same. A button acts once, when it goes down.
     * @param {XRSession} session
     * @param {number} timeMs
     */
    listen(session, timeMs) {
        const tour = this.tour;
        const before = this.held;
        this.held = new Set();
        for (const { gamepad, handedness } of session.inputSources) {
            /** @type {(place: number) => boolean} */
            const isDown = (place) => gamepad?.buttons[place]?.pressed ?? false;
            const [across, down] = [AXES.across, AXES.down].map((place) => gamepad?.axes[place] ?? 0);
            /** @type {[string, boolean, () => void][]} */
            const controls = [
                ["trigger", isDown(BUTTONS.trigger), () => tour.stepOption(1)],
                ["grip", isDown(BUTTONS.grip), () => tour.stepEyes(1)],
                ["stick", isDown(BUTTONS.stick), () => tour.stepViewpoint(1)],
                ["lower", isDown(BUTTONS.lower), () => tour.toggle("marks")],
                ["upper", isDown(BUTTONS.upper), () => tour.toggle("luminance")],
                ["up", down < -PUSHED, () => tour.stepRival(1)],
                ["down", down > PUSHED, () => tour.stepRival(-1)],
            ];
            for (const [name, , act] of controls.filter(([, isHeld]) => isHeld)) {
                this.held.add(handedness + name);
                if (!before.has(handedness + name)) {
                    act();
                    this.onChange();
                }
            }
            if (Math.abs(across) > PUSHED) {
                const movedDeg = Math.sign(across) * WIPE_DEG_PER_MS * (timeMs - this.lastMs);
                this.wipeDeg = clamped(this.wipeDeg + movedDeg, -WIPE_REACH_DEG, WIPE_REACH_DEG);
            }
        }
        this.lastMs = timeMs;
    }

    /**
     * @param {XRWebGLLayer} layer
     * @param {XRViewerPose} pose
     */
    draw(layer, pose) {
        const painter = this.painter;
        if (!painter.showing) {
            return;
        }
        if (this.described !== painter.showing) {
            this.described = painter.showing;
            painter.setCard(cardFor(painter.showing));
        }
        const mirror = new DOMMatrix().scale(1, 1, -1);
        // The wearer begins facing the way that the viewpoint does, with the horizon level.
        const intoScene = turnedBy(painter.showing.viewpoint.yawDeg).multiply(mirror);
        const intoHead = mirror.multiply(matrixOf(pose.transform.inverse));
        const ofHead = intoScene.multiply(matrixOf(pose.transform)).multiply(mirror);
        const rightwards = ofHead.multiply(turnedBy(this.wipeDeg)).transformPoint({ x: 1, w: 0 });

        painter.gl.bindFramebuffer(painter.gl.FRAMEBUFFER, layer.framebuffer);
        for (const view of pose.views) {
            const box = layer.getViewport(view);
            if (box) {
                const rays = matrixOf(view.transform).multiply(lensOf(view));
                const { x, y, z } = view.transform.position;
                const eyeM = intoHead.transformPoint({ x, y, z });
                painter.gl.viewport(box.x, box.y, box.width, box.height);
                painter.draw({ rays: intoScene.multiply(rays), rightwards, sidewaysM: eyeM.x });
                painter.drawCard(intoHead.multiply(rays), eyeM);
            }
        }
    }
}
