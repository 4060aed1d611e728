//! `fuzz READER SECONDS`: feeds a reader damaged files, and saves the first that makes it panic.

use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Instant;

use entoptic_tests::damage::{READERS, damaged, good_files, read};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    static SEED: AtomicU32 = AtomicU32::new(0);
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let reader = READERS.into_iter().find(|reader| arguments.first().is_some_and(|name| name == reader));
    let (reader, seconds) = reader.zip(arguments.get(1)).ok_or(format!("usage: fuzz {} SECONDS", READERS.join("|")))?;
    let seconds = seconds.parse()?;
    let files = good_files(reader);
    let start = Instant::now();
    // A hook sees the panics that a reader catches, too.
    std::panic::set_hook(Box::new(move |panic| {
        let seed = SEED.load(Ordering::Relaxed);
        let saved = std::fs::write(format!("{reader}-{seed}.bad"), damaged(&good_files(reader), seed));
        eprintln!("{panic}\nsaving {reader}-{seed}.bad: {saved:?}");
        std::process::exit(1);
    }));
    let mut accepted = 0;
    while start.elapsed().as_secs() < seconds {
        accepted += u32::from(read(reader, &damaged(&files, SEED.fetch_add(1, Ordering::Relaxed) + 1)));
    }
    println!("{reader}: {} files, of which {accepted} were accepted; no panic", SEED.load(Ordering::Relaxed));
    Ok(())
}
