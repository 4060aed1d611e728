//! Turns every file under `wgsl/` into a constant, so that a new shader needs no list entry.

use std::fmt::Write as _;
use std::path::PathBuf;
use std::{env, error::Error, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=wgsl");
    let mut files = Vec::new();
    for folder in fs::read_dir("wgsl")? {
        let folder = folder?.path();
        if folder.is_dir() {
            for file in fs::read_dir(folder)? {
                files.push(file?.path());
            }
        }
    }
    files.retain(|path| path.extension().is_some_and(|ending| ending == "wgsl"));
    files.sort();

    let mut code = String::new();
    let mut all = String::new();
    for path in files {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let constant = name.to_uppercase();
        let source = fs::read_to_string(&path)?;
        let uses: String = source
            .lines()
            .filter_map(|line| line.strip_prefix("// Uses: "))
            .flat_map(|list| list.split(','))
            .map(|helper| format!("{},", helper.trim().to_uppercase()))
            .collect();
        writeln!(code, "/// `{name}.wgsl`")?;
        writeln!(
            code,
            "pub const {constant}: Shader = Shader {{ name: {name:?}, source: {source:?}, uses: &[{uses}] }};"
        )?;
        write!(all, "{constant},")?;
    }
    writeln!(code, "/// Every shader and helper.\npub const ALL: &[Shader] = &[{all}];")?;
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("shaders.rs"), code)?)
}
