// The buttons under the view.

import { create } from "./dom.js";
/** @import { Name, Tour } from "./tour.js" */

export class Switches {
    /** @type {(() => void)[]} Each brings one control up to date with the tour. */
    updates = [];

    /**
     * @param {HTMLElement} place
     * @param {Tour} tour
     * @param {() => void} onChange
     */
    constructor(place, tour, onChange) {
        this.place = place;
        this.onChange = onChange;
        this.addChoice("Viewpoint", tour.data.viewpoints, () => tour.viewpoint, (viewpoint) => tour.goTo(viewpoint));
        this.addChoice(
            "Option",
            tour.data.options,
            () => tour.side.option,
            (option) => tour.choose({ option }),
            (option) => tour.optionsHere().includes(option),
        );
        this.addChoice("Seen by", tour.eyes, () => tour.side.eyes, (eyes) => tour.choose({ eyes }));
        this.addGroup("Show", [
            this.toggle("Visibility marks", () => tour.layer === "marks", () => tour.toggle("marks")),
            this.toggle("False colour", () => tour.layer === "luminance", () => tour.toggle("luminance")),
        ]);
        this.addGroup("Wipe against", [this.rivals(tour)]);
        this.actions = this.addGroup("", []);
    }

    update() {
        for (const update of this.updates) {
            update();
        }
    }

    /**
     * @param {string} name
     * @param {() => void} act
     * @returns {HTMLButtonElement}
     */
    addAction(name, act) {
        const button = create("button", name);
        button.addEventListener("click", act);
        this.actions.append(button);
        return button;
    }

    /**
     * @param {string} name
     * @param {HTMLElement[]} controls
     * @returns {HTMLElement} What holds the controls.
     */
    addGroup(name, controls) {
        const row = create("div", ...controls);
        this.place.append(create("fieldset", create("legend", name), row));
        return row;
    }

    /**
     * @template {Name} Item
     * @param {string} name
     * @param {Item[]} items
     * @param {() => Item} chosen
     * @param {(item: Item) => void} choose
     * @param {(item: Item) => boolean} isThere
     */
    addChoice(name, items, chosen, choose, isThere = () => true) {
        if (items.length < 2) {
            return;
        }
        const buttons = items.map((item) => {
            const button = this.toggle(item.name, () => chosen() === item, () => choose(item));
            this.updates.push(() => (button.disabled = !isThere(item)));
            return button;
        });
        this.addGroup(name, buttons);
    }

    /**
     * @param {string} name
     * @param {() => boolean} isOn
     * @param {() => void} press
     * @returns {HTMLButtonElement}
     */
    toggle(name, isOn, press) {
        const button = create("button", name);
        button.addEventListener("click", () => {
            press();
            this.onChange();
        });
        this.updates.push(() => button.setAttribute("aria-pressed", String(isOn())));
        return button;
    }

    /**
     * @param {Tour} tour
     * @returns {HTMLSelectElement}
     */
    rivals(tour) {
        const select = create("select");
        select.setAttribute("aria-label", "Wipe against");
        select.addEventListener("change", () => {
            tour.rival = tour.rivals()[select.selectedIndex - 1] ?? null;
            this.onChange();
        });
        this.updates.push(() => {
            const names = tour.rivals().map(({ option, eyes }) => (option === tour.side.option ? eyes : option).name);
            select.replaceChildren(...["Nothing", ...names].map((name) => create("option", name)));
            select.selectedIndex = tour.placeOfRival() + 1;
        });
        return select;
    }
}
