//! Feeds the reader that `READER` names. Its good files are written into the folder `CORPUS` first.
#![no_main]

use std::sync::LazyLock;

use entoptic_tests::damage;

static READER: LazyLock<String> = LazyLock::new(|| std::env::var("READER").expect("READER is not set"));

fn write_seeds() {
    let corpus = std::path::PathBuf::from(std::env::var_os("CORPUS").expect("CORPUS is not set"));
    for (number, file) in damage::good_files(&READER).into_iter().enumerate() {
        std::fs::write(corpus.join(format!("good-{number}")), file).expect("the corpus cannot be written");
    }
}

libfuzzer_sys::fuzz_target!(init: write_seeds(), |bytes: &[u8]| {
    damage::read(&READER, bytes);
});
