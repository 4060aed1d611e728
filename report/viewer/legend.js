// Draws a legend on a canvas, since a headset shows no elements of the page.

/** @import { Legend } from "./tour.js" */

/** A legend's size, in the pixels of its letters' height. */
export const LEGEND_SIZE = { width: 24, height: 3 };
export const FONT = "system-ui, sans-serif";

/**
 * It lies from the origin to {@link LEGEND_SIZE}, times the height of the letters.
 * @param {CanvasRenderingContext2D} context
 * @param {Legend} legend
 * @param {number} letters
 */
export function drawLegend(context, legend, letters) {
    context.save();
    context.font = `${letters}px ${FONT}`;
    context.textBaseline = "middle";
    if (legend.kind === "bar") {
        drawBar(context, legend.colours, legend.ticks, letters);
    } else {
        drawLines(context, legend.lines, letters);
    }
    context.restore();
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {string[]} colours
 * @param {[number, string][]} ticks
 * @param {number} letters
 */
function drawBar(context, colours, ticks, letters) {
    const left = 1.8 * letters;
    const width = (LEGEND_SIZE.width - 6) * letters;
    const gradient = context.createLinearGradient(left, 0, left + width, 0);
    colours.forEach((colour, step) => gradient.addColorStop(step / (colours.length - 1), colour));
    context.fillStyle = gradient;
    context.fillRect(left, 0.5 * letters, width, 0.8 * letters);

    context.fillStyle = "white";
    context.textAlign = "left";
    context.fillText("cd/m²", left + width + 0.6 * letters, 0.9 * letters);
    context.textAlign = "center";
    for (const [share, label] of ticks) {
        context.fillText(label, left + share * width, 2.15 * letters, (0.95 * width) / (ticks.length - 1));
    }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {[string, string][]} lines
 * @param {number} letters
 */
function drawLines(context, lines, letters) {
    const middle = (LEGEND_SIZE.height / 2) * letters;
    let left = letters;
    context.textAlign = "left";
    for (const [colour, words] of lines) {
        context.fillStyle = colour;
        context.fillRect(left, middle - 0.1 * letters, 1.4 * letters, 0.25 * letters);
        context.fillStyle = "white";
        context.fillText(words, left + 1.9 * letters, middle);
        left += context.measureText(words).width + 3.4 * letters;
    }
}
