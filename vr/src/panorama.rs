//! Reads a mono or stereo panorama.

use anyhow::{Result, bail};
use entoptic_pictures::{Picture, Projection, ProjectionKind, ReadOptions};
use entoptic_runtime::Source;

use crate::arguments::Arguments;

pub struct Panorama {
    pub source: Source,
    pub projection: Projection,
    pub scale_cd_m2: f32,
}

impl Panorama {
    pub fn read(arguments: &Arguments) -> Result<Self> {
        let path = &arguments.picture;
        let mut options = ReadOptions::default();
        options.scale_cd_m2 = arguments.scale;
        options.projection = arguments.projection;
        options.field_of_view_deg = arguments.fov;
        options.layer.clone_from(&arguments.layer);
        let picture = Picture::read(path, &options)?;
        let [width, height] = picture.size;
        let may_be_equirectangular =
            picture.has_assumed_projection || picture.projection.kind() == ProjectionKind::Equirectangular;
        let is_top_and_bottom = width == height && height % 2 == 0 && may_be_equirectangular;
        for notice in picture.notices.iter().filter(|notice| !(is_top_and_bottom && notice.contains("--projection"))) {
            eprintln!("note: {}: {notice}", path.display());
        }
        let projection = if is_top_and_bottom { Projection::PANORAMA } else { picture.projection };
        let source = match &picture.stereo_layers {
            _ if !projection.is_panorama() => bail!(
                "{}: a headset needs a panorama, and this is a {} picture",
                path.display(),
                projection.kind().name()
            ),
            _ if is_top_and_bottom => {
                eprintln!("note: {}: it is taken as a stereo panorama with the left eye on top", path.display());
                let (top, bottom) = picture.rgb.split_at(picture.rgb.len() / 2);
                Source::new([width, height / 2], projection, top.to_vec())?.with_right_eye(bottom.to_vec())?
            }
            Some(layers) => {
                let [left, right] = layers.clone().map(|layer| {
                    options.layer = Some(layer);
                    Picture::read(path, &options)
                });
                Source::new(picture.size, projection, left?.rgb)?.with_right_eye(right?.rgb)?
            }
            None => Source::new(picture.size, projection, picture.rgb.clone())?,
        };
        Ok(Self { source, projection, scale_cd_m2: picture.scale_cd_m2 })
    }
}
