//! Brings pictures from memory into textures, a band of rows at a time.

use std::sync::Arc;

use super::guarded;
use super::store::float_texture;
use crate::{DepthMap, Error, Source};

/// Bounds the memory that staging takes, and the time that one band takes from a headset's frame.
const BAND_PIXELS: u32 = 1 << 19;

/// A texture that is being filled.
pub struct Upload {
    pub texture: wgpu::Texture,
    /// RGB or single floats, as the texture's format says.
    layers: Vec<Arc<Vec<f32>>>,
    /// Counted through all layers.
    rows_written: u32,
}

impl Upload {
    fn into_new(
        device: &wgpu::Device,
        format: wgpu::TextureFormat,
        [width, height]: [u32; 2],
        layers: Vec<Arc<Vec<f32>>>,
    ) -> Result<Self, Error> {
        let most = device.limits().max_texture_dimension_2d;
        if width.max(height) > most {
            return Err(Error::TooLarge(format!("the picture is {width}×{height}, and its textures end at {most}")));
        }
        let size = [width, height, layers.len() as u32];
        let usage = wgpu::TextureUsages::COPY_DST;
        let texture = guarded(device, || float_texture(device, "entoptic picture", size, format, usage))?;
        Ok(Self { texture, layers, rows_written: 0 })
    }

    fn into_old(texture: &wgpu::Texture, size: [u32; 2], layers: Vec<Arc<Vec<f32>>>) -> Result<Self, Error> {
        if [texture.width(), texture.height()] != size {
            return Err(Error::Input("the picture or its depth has changed its size".to_owned()));
        }
        Ok(Self { texture: texture.clone(), layers, rows_written: 0 })
    }

    pub fn is_done(&self) -> bool {
        self.rows_written == self.texture.height() * self.layers.len() as u32
    }

    /// Writes and submits the next band. It must not be done yet.
    pub fn write_band(&mut self, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<(), Error> {
        let (width, height) = (self.texture.width(), self.texture.height());
        let (z, y) = (self.rows_written / height, self.rows_written % height);
        let rows = (BAND_PIXELS / width).min(height - y);
        let pixels = (y * width) as usize..((y + rows) * width) as usize;
        let floats = &self.layers[z as usize];
        let rgba: Vec<[f32; 4]>;
        let bytes: &[u8] = if self.texture.format() == wgpu::TextureFormat::R32Float {
            bytemuck::cast_slice(&floats[pixels])
        } else {
            rgba = floats.as_chunks().0[pixels].iter().map(|&[r, g, b]| [r, g, b, 1.0]).collect();
            bytemuck::cast_slice(&rgba)
        };
        let place =
            wgpu::TexelCopyTextureInfo { origin: wgpu::Origin3d { x: 0, y, z }, ..self.texture.as_image_copy() };
        let layout =
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(bytes.len() as u32 / rows), ..Default::default() };
        self.rows_written += rows;
        guarded(device, || {
            queue.write_texture(place, bytes, layout, wgpu::Extent3d { width, height: rows, depth_or_array_layers: 1 });
            queue.submit([]);
        })
    }

    pub fn finish(mut self, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<wgpu::Texture, Error> {
        while !self.is_done() {
            self.write_band(device, queue)?;
        }
        Ok(self.texture)
    }
}

impl Source {
    /// The pixels as a float texture with a layer for each eye, or one layer if both see the same.
    pub fn upload(&self, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<wgpu::Texture, Error> {
        self.begin_upload(device)?.finish(device, queue)
    }

    #[doc(hidden)]
    pub fn begin_upload(&self, device: &wgpu::Device) -> Result<Upload, Error> {
        Upload::into_new(device, wgpu::TextureFormat::Rgba32Float, self.size, self.layers())
    }

    /// Replaces the pixels of a texture of that size.
    #[doc(hidden)]
    pub fn write_into(&self, texture: &wgpu::Texture, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<(), Error> {
        Upload::into_old(texture, self.size, self.layers())?.finish(device, queue).map(drop)
    }

    fn layers(&self) -> Vec<Arc<Vec<f32>>> {
        let mut layers = self.eyes.clone();
        layers.dedup_by(|a, b| Arc::ptr_eq(a, b));
        layers
    }
}

impl DepthMap {
    /// As a texture for [`crate::Depth::dioptres`].
    pub fn upload(&self, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<wgpu::Texture, Error> {
        self.begin_upload(device)?.finish(device, queue)
    }

    #[doc(hidden)]
    pub fn begin_upload(&self, device: &wgpu::Device) -> Result<Upload, Error> {
        Upload::into_new(device, wgpu::TextureFormat::R32Float, self.size, vec![self.dioptres.clone()])
    }

    /// Replaces the values of a texture of its size.
    #[doc(hidden)]
    pub fn write_into(&self, texture: &wgpu::Texture, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<(), Error> {
        Upload::into_old(texture, self.size, vec![self.dioptres.clone()])?.finish(device, queue).map(drop)
    }
}
