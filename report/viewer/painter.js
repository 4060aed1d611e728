// Draws panoramas with WebGL, for the screen and for each eye of a headset.

import { CARD_SHADER, RAYS_SHADER, SPHERE_SHADER } from "./shaders.js";
/** @import { Jpeg, Picture, Showing } from "./tour.js" */

/**
 * @typedef {object} Eye
 * @property {DOMMatrix} rays From (x, y, 1), with x and y from -1 to 1 over the view, to a direction in the scene.
 * @property {DOMPoint} rightwards The normal of the plane that parts the sides of a wipe.
 * @property {number} sidewaysM How far it lies to the right of the middle of the head.
 */

export const RAD_PER_DEG = Math.PI / 180;
/** Each may take 45 MB. A wipe with depth needs four, and the others keep a flip back quick. */
const TEXTURES_KEPT = 6;
const CARD_MIDDLE_M = [0, -0.36, 1];
const CARD_WIDTH_M = 0.6;

/**
 * @param {WebGL2RenderingContext} gl
 * @param {string} fragmentShader
 * @returns {WebGLProgram}
 */
function compiled(gl, fragmentShader) {
    const program = gl.createProgram();
    for (const { kind, source } of [
        { kind: gl.VERTEX_SHADER, source: RAYS_SHADER },
        { kind: gl.FRAGMENT_SHADER, source: fragmentShader },
    ]) {
        const shader = gl.createShader(kind);
        if (shader) {
            gl.shaderSource(shader, source);
            gl.compileShader(shader);
            gl.attachShader(program, shader);
        }
    }
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
        throw new Error(`a shader does not compile: ${gl.getProgramInfoLog(program)}`);
    }
    return program;
}

/**
 * @param {Jpeg} jpeg
 * @returns {Promise<ImageBitmap>}
 */
function decoded(jpeg) {
    const bytes = Uint8Array.from(atob(jpeg), (letter) => letter.charCodeAt(0));
    return createImageBitmap(new Blob([bytes], { type: "image/jpeg" }));
}

export class Painter {
    /** @param {WebGL2RenderingContext} gl */
    constructor(gl) {
        this.gl = gl;
        this.sphereProgram = compiled(gl, SPHERE_SHADER);
        this.cardProgram = compiled(gl, CARD_SHADER);
        /** @type {Map<Jpeg, WebGLTexture>} The oldest comes first. */
        this.textures = new Map();
        /** @type {Showing | null} All of its textures are there. */
        this.showing = null;
        /** @type {Showing | null} */
        this.wanted = null;
        /** @type {{texture: WebGLTexture, aspect: number} | null} */
        this.card = null;
    }

    /**
     * What was shown before stays until all of the new pictures are there.
     * @param {Showing} showing
     * @returns {Promise<boolean>} False if something else has been asked for since.
     */
    async load(showing) {
        this.wanted = showing;
        const needed = showing.pictures.flatMap(({ jpeg, scene }) => (scene.depth ? [jpeg, scene.depth.jpeg] : [jpeg]));
        const missing = [...new Set(needed)].filter((jpeg) => !this.textures.has(jpeg));
        const bitmaps = await Promise.all(missing.map(decoded));
        const isWanted = this.wanted === showing;
        if (isWanted) {
            missing.forEach((jpeg, place) => this.textures.set(jpeg, this.uploaded(bitmaps[place])));
            this.keep(needed);
            this.showing = showing;
        }
        bitmaps.forEach((bitmap) => bitmap.close());
        return isWanted;
    }

    /** @param {Jpeg[]} needed These stay, however old they are. */
    keep(needed) {
        const spare = [...this.textures].filter(([jpeg]) => !needed.includes(jpeg));
        for (const [jpeg, texture] of spare.slice(0, Math.max(0, this.textures.size - TEXTURES_KEPT))) {
            this.gl.deleteTexture(texture);
            this.textures.delete(jpeg);
        }
    }

    /**
     * @param {TexImageSource} pixels
     * @returns {WebGLTexture}
     */
    uploaded(pixels) {
        const gl = this.gl;
        const texture = gl.createTexture();
        gl.bindTexture(gl.TEXTURE_2D, texture);
        gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
        gl.generateMipmap(gl.TEXTURE_2D);
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
        return texture;
    }

    /** @param {Eye} eye */
    draw(eye) {
        const pictures = this.showing?.pictures ?? [];
        const signs = pictures.length === 1 ? [0] : [-1, 1];
        pictures.forEach((picture, side) => this.drawSide(picture, eye, signs[side]));
    }

    /**
     * @param {Picture} picture
     * @param {Eye} eye
     * @param {number} sign -1 on the left of a wipe, 1 on its right, and 0 without one.
     */
    drawSide({ jpeg, scene }, { rays, rightwards, sidewaysM }, sign) {
        const gl = this.gl;
        const uniform = this.use(this.sphereProgram, rays);
        const wrapping = scene.extentDeg[0] > 359.9 ? gl.REPEAT : gl.CLAMP_TO_EDGE;
        for (const [unit, own] of [jpeg, scene.depth?.jpeg ?? jpeg].entries()) {
            gl.activeTexture(gl.TEXTURE0 + unit);
            gl.bindTexture(gl.TEXTURE_2D, this.textures.get(own) ?? null);
            gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, wrapping);
        }
        gl.uniform1i(uniform("depth"), 1);
        gl.uniform2f(uniform("extent_rad"), scene.extentDeg[0] * RAD_PER_DEG, scene.extentDeg[1] * RAD_PER_DEG);
        gl.uniform1f(uniform("parallax_rad"), sidewaysM * (scene.depth?.nearestDioptres ?? 0));
        gl.uniform3f(uniform("side"), sign * rightwards.x, sign * rightwards.y, sign * rightwards.z);
        gl.drawArrays(gl.TRIANGLES, 0, 3);
    }

    /** @param {HTMLCanvasElement} canvas */
    setCard(canvas) {
        this.gl.deleteTexture(this.card?.texture ?? null);
        this.card = { texture: this.uploaded(canvas), aspect: canvas.width / canvas.height };
    }

    /**
     * @param {DOMMatrix} rays In the head's own directions, as the eye's place is.
     * @param {DOMPoint} eyeM
     */
    drawCard(rays, eyeM) {
        if (!this.card) {
            return;
        }
        const gl = this.gl;
        const uniform = this.use(this.cardProgram, rays);
        gl.activeTexture(gl.TEXTURE0);
        gl.bindTexture(gl.TEXTURE_2D, this.card.texture);
        gl.uniform3f(uniform("eye_m"), eyeM.x, eyeM.y, eyeM.z);
        gl.uniform3fv(uniform("middle_m"), CARD_MIDDLE_M);
        gl.uniform2f(uniform("size_m"), CARD_WIDTH_M, CARD_WIDTH_M / this.card.aspect);
        gl.drawArrays(gl.TRIANGLES, 0, 3);
    }

    /**
     * @param {WebGLProgram} program
     * @param {DOMMatrix} rays
     * @returns {(name: string) => WebGLUniformLocation | null} Finds the program's uniforms.
     */
    use(program, rays) {
        this.gl.useProgram(program);
        this.gl.uniformMatrix4fv(this.gl.getUniformLocation(program, "rays"), false, rays.toFloat32Array());
        return (name) => this.gl.getUniformLocation(program, name);
    }
}
