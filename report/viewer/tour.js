// What there is to see, and what of it is chosen. `page/tour.rs` writes the data.

/**
 * @typedef {string} Jpeg In base64.
 * @typedef {{id: number, name: string}} Name
 * @typedef {{kind: "bar", colours: string[], ticks: [number, string][]} | {kind: "lines", lines: [string, string][]}} Legend
 * @typedef {Name & {yawDeg: number, pitchDeg: number, widthDeg: number, luminanceLegend: Legend}} Viewpoint
 * @typedef {{observer: number, graph: string | null, plain: Jpeg, marked: Jpeg | null}} Sight
 *
 * @typedef {object} Scene One option from one viewpoint.
 * @property {number} option
 * @property {number} viewpoint
 * @property {[number, number]} extentDeg
 * @property {Jpeg} camera
 * @property {Jpeg} luminance
 * @property {{jpeg: Jpeg, nearestDioptres: number} | null} depth
 * @property {Legend} marksLegend
 * @property {string | null} caveat
 * @property {Sight[]} sights
 *
 * @typedef {{options: Name[], observers: Name[], viewpoints: Viewpoint[], scenes: Scene[]}} TourData
 * @typedef {"plain" | "marks" | "luminance"} Layer
 * @typedef {{option: Name, eyes: Name}} Side
 * @typedef {{scene: Scene, jpeg: Jpeg, label: string, legend: Legend | null}} Picture
 * @typedef {{viewpoint: Viewpoint, pictures: Picture[]}} Showing The left picture, and in a wipe the right one.
 */

/** @type {Name} */
const CAMERA = { id: -1, name: "Camera" };

/**
 * @template Item
 * @param {Item[]} items
 * @param {number} place Of the present one.
 * @param {number} step
 * @returns {Item}
 */
function stepped(items, place, step) {
    return items[(place + step + items.length) % items.length];
}

export class Tour {
    /** @param {TourData} data */
    constructor(data) {
        this.data = data;
        this.eyes = [...data.observers, CAMERA];
        this.viewpoint = data.viewpoints[0];
        /** @type {Side} */
        this.side = { option: this.optionsHere()[0], eyes: this.eyes[0] };
        /** @type {Side | null} What is on the right of a wipe. */
        this.rival = null;
        /** @type {Layer} */
        this.layer = "plain";
    }

    /**
     * @param {Name} option
     * @returns {Scene | undefined}
     */
    sceneOf(option) {
        return this.data.scenes.find((scene) => scene.option === option.id && scene.viewpoint === this.viewpoint.id);
    }

    /** @returns {Name[]} An option need not have a picture from every viewpoint. */
    optionsHere() {
        return this.data.options.filter((option) => this.sceneOf(option));
    }

    /** @returns {Side[]} The sides that differ from the shown one in just one way. */
    rivals() {
        const { option, eyes } = this.side;
        const otherOptions = this.optionsHere().filter((other) => other !== option);
        const otherEyes = this.eyes.filter((other) => other !== eyes);
        return [...otherOptions.map((other) => ({ option: other, eyes })), ...otherEyes.map((other) => ({ option, eyes: other }))];
    }

    /** @returns {number} The rival's place among them, or -1 without a wipe. */
    placeOfRival() {
        return this.rivals().findIndex(({ option, eyes }) => option === this.rival?.option && eyes === this.rival.eyes);
    }

    /**
     * A wipe goes on comparing what it did. If its right side is chosen, the two change places.
     * @param {Partial<Side>} change
     */
    choose(change) {
        const before = this.side;
        this.side = { ...before, ...change };
        if (!this.rival) {
            return;
        }
        const axis = this.rival.option === before.option ? "eyes" : "option";
        const other = this.rival[axis] === this.side[axis] ? before[axis] : this.rival[axis];
        this.rival = { ...this.side, [axis]: other };
    }

    /** @param {Viewpoint} viewpoint */
    goTo(viewpoint) {
        this.viewpoint = viewpoint;
        if (!this.sceneOf(this.side.option)) {
            this.choose({ option: this.optionsHere()[0] });
        }
        if (this.placeOfRival() < 0) {
            this.rival = null;
        }
    }

    /** @param {Layer} layer */
    toggle(layer) {
        this.layer = this.layer === layer ? "plain" : layer;
    }

    /** @param {number} step */
    stepOption(step) {
        const options = this.optionsHere();
        this.choose({ option: stepped(options, options.indexOf(this.side.option), step) });
    }

    /** @param {number} step */
    stepEyes(step) {
        this.choose({ eyes: stepped(this.eyes, this.eyes.indexOf(this.side.eyes), step) });
    }

    /** @param {number} step */
    stepViewpoint(step) {
        this.goTo(stepped(this.data.viewpoints, this.data.viewpoints.indexOf(this.viewpoint), step));
    }

    /** @param {number} step After the last rival, the wipe ends. */
    stepRival(step) {
        this.rival = stepped([null, ...this.rivals()], this.placeOfRival() + 1, step);
    }

    /** @returns {Showing} */
    showing() {
        const sides = this.rival ? [this.side, this.rival] : [this.side];
        return { viewpoint: this.viewpoint, pictures: sides.map((side) => this.pictureOf(side)) };
    }

    /**
     * Its label says what is really shown, so that a picture without marks does not pass for one where nothing is lost.
     * @param {Side} side
     * @returns {Picture}
     */
    pictureOf({ option, eyes }) {
        const scene = this.sceneOf(option);
        if (!scene) {
            throw new Error("the option has no picture from this viewpoint");
        }
        const sight = scene.sights.find(({ observer }) => observer === eyes.id);
        /** @type {(jpeg: Jpeg, legend: Legend | null, ...words: string[]) => Picture} */
        const picture = (jpeg, legend, ...words) => {
            const label = [option.name, ...words, scene.caveat].filter(Boolean).join(" · ");
            return { scene, jpeg, legend, label };
        };
        if (this.layer === "luminance") {
            return picture(scene.luminance, this.viewpoint.luminanceLegend, "luminance");
        }
        if (this.layer === "marks" && sight?.marked) {
            return picture(sight.marked, scene.marksLegend, eyes.name, "visibility marks");
        }
        const whose = sight?.graph ? `the graph “${sight.graph}”` : eyes.name;
        return picture(sight?.plain ?? scene.camera, null, whose, this.layer === "marks" ? "has no visibility marks" : "");
    }
}
