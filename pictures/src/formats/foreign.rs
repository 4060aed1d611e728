//! Names the files that people bring and that are not read.

const CONVERT: &str = "save it as OpenEXR or as a Radiance picture";
const DEVELOP: &str = "develop the frames of a bracket and merge them first";

/// Where a signature starts, the signature, what it marks, and what to do.
const SIGNATURES: &[(usize, &[u8], &str, &str)] = &[
    (0, b"GIF8", "a GIF picture", CONVERT),
    (8, b"WEBP", "a WebP picture", CONVERT),
    (0, b"8BPS", "a Photoshop document", CONVERT),
    (0, b"DDS ", "a DDS texture", CONVERT),
    (0, b"\xabKTX ", "a KTX texture", CONVERT),
    (0, b"\xff\x0a", "a JPEG XL picture", CONVERT),
    (4, b"JXL ", "a JPEG XL picture", CONVERT),
    (4, b"jP  ", "a JPEG 2000 picture", CONVERT),
    (0, b"II\xbc", "a JPEG XR picture", CONVERT),
    (4, b"ftypavi", "an AVIF picture", CONVERT),
    (4, b"ftyphei", "a HEIC picture", CONVERT),
    (4, b"ftypmif1", "a HEIF picture", CONVERT),
    (0, b"SDPX", "a DPX picture", CONVERT),
    (0, b"XPDS", "a DPX picture", CONVERT),
    (0, b"SIMPLE  =", "a FITS file", CONVERT),
    (0, b"PFS1", "a pfstools stream", CONVERT),
    (0, b"PF4", "a PFM with four channels", CONVERT),
    (0, b"PH\n", "a portable half map", CONVERT),
    (0, b"P6", "a PPM picture", CONVERT),
    (0, b"P3\n", "a PPM picture", CONVERT),
    (0, b"P5", "a PGM picture", CONVERT),
    (0, b"qoif", "a QOI picture", CONVERT),
    (4, b"ftypcrx", "a Canon CR3 raw file", DEVELOP),
    (0, b"II*\0\x10\0\0\0CR", "a Canon CR2 raw file", DEVELOP),
    (0, b"FUJIFILM", "a Fujifilm raw file", DEVELOP),
    (0, b"IIRO", "an Olympus raw file", DEVELOP),
    (0, b"IIU\0", "a Panasonic raw file", DEVELOP),
    (4, b"ftyp", "an MP4 or QuickTime film", "it plays if its name ends in .mp4 or .mov"),
    (0, b"%PDF", "a PDF document", "open the render itself"),
    (0, b"IESNA", "an IES photometry file", "render a scene with it first"),
    (0, b"IES:LM", "an IES photometry file", "render a scene with it first"),
    (0, b"PK\x03\x04", "a ZIP archive", "unpack it first"),
    (0, b"\x1f\x8b", "a gzip archive", "unpack it first"),
    (0, b"version https://git-lfs", "a Git LFS pointer", "fetch the picture with `git lfs pull`"),
    (0, b"<!DOCTYPE", "a web page", "download the picture again"),
    (0, b"<!doctype", "a web page", "download the picture again"),
    (0, b"<html", "a web page", "download the picture again"),
];

pub fn refusal(start: &[u8]) -> Option<String> {
    // Two letters alone would also start many a text, so its reserved zeros count too.
    if let [b'B', b'M', _, _, _, _, 0, 0, 0, 0, ..] = start {
        return Some(worded("a BMP picture", CONVERT));
    }
    let is_found = |at: usize, signature: &[u8]| start.get(at..).is_some_and(|rest| rest.starts_with(signature));
    let (.., what, remedy) = SIGNATURES.iter().find(|(at, signature, ..)| is_found(*at, signature))?;
    Some(worded(what, remedy))
}

pub fn raw_refusal(what: &str) -> String {
    worded(what, DEVELOP)
}

pub fn worded(what: &str, remedy: &str) -> String {
    format!("it is {what}, which is not read; {remedy}")
}
