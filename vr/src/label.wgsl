// A picture of words on a rectangle whose corners the player has projected for each eye.

@group(0) @binding(0) var<uniform> corners: array<vec4f, 8>;
@group(0) @binding(1) var words: texture_2d<f32>;
@group(0) @binding(2) var smoothly: sampler;

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) share: vec2f,
}

@vertex fn place(@builtin(vertex_index) index: u32) -> Corner {
    return Corner(corners[index], vec2f(f32(index % 2u), f32(index / 2u % 2u)));
}

@fragment fn paint(corner: Corner) -> @location(0) vec4f {
    return textureSample(words, smoothly, corner.share);
}
