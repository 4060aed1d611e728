//! Gives the Windows programs their icon, and the name that the task bar shows.

fn main() {
    const ICON: &str = "icon/entoptic.ico";
    println!("cargo::rerun-if-changed={ICON}");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "windows") {
        let mut resources = winresource::WindowsResource::new();
        resources.set_icon(ICON).set("ProductName", "Entoptic").set("FileDescription", "Entoptic");
        if let Err(error) = resources.compile() {
            println!("cargo::warning=the program will have no icon: {error}");
        }
    }
}
