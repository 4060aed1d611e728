// Brings the page to life. All that needs a script is hidden until this has run.

import { byId, create } from "./dom.js";
import { Tour } from "./tour.js";
import { Viewer } from "./viewer.js";

function offerPrinting() {
    const button = byId("print", HTMLButtonElement);
    button.addEventListener("click", () => window.print());
    button.hidden = false;
}

/** @param {HTMLElement} button */
function offerCopying(button) {
    button.addEventListener("click", async () => {
        try {
            await navigator.clipboard.writeText(button.dataset.table ?? "");
            button.textContent = "Copied";
        } catch {
            button.textContent = "The browser refuses; save them instead";
        }
    });
    button.hidden = false;
}

/**
 * @param {HTMLDataElement} data
 * @returns {Viewer | null}
 */
function startViewer(data) {
    const section = byId("viewer", HTMLElement);
    section.hidden = false;
    try {
        const viewer = new Viewer(new Tour(JSON.parse(data.value)));
        byId("to-viewer", HTMLElement).hidden = false;
        return viewer;
    } catch (error) {
        const cause = error instanceof Error ? error.message : "it has failed";
        section.replaceChildren(create("p", `The viewer cannot be shown, since ${cause}. The figures below show the same.`));
        return null;
    } finally {
        data.remove();
    }
}

offerPrinting();
const copyButton = document.getElementById("copy");
if (copyButton) {
    offerCopying(copyButton);
}
const tourData = document.getElementById("tour");
if (tourData instanceof HTMLDataElement) {
    startViewer(tourData);
}
