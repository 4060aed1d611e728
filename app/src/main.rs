//! Entoptic: the editor and the command line.

/// It asks Linux for huge pages. With small ones, a third of a render goes into the first touch of each page.
#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    #[cfg(target_os = "linux")]
    quieten_mesa();
    entoptic::cli::main()
}

/// Mesa's Vulkan layer looks for a Wayland display whenever a device is opened. Outside a desktop session it would
/// print `error: XDG_RUNTIME_DIR is invalid`, in a run that succeeds.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn quieten_mesa() {
    const VARIABLE: &str = "XDG_RUNTIME_DIR";
    if !std::env::var_os(VARIABLE).is_some_and(|folder| std::path::Path::new(&folder).is_absolute()) {
        // SAFETY: no other thread has started, so nothing reads the environment meanwhile.
        // Nothing can be found under this path, which is the truth of the matter.
        unsafe { std::env::set_var(VARIABLE, "/dev/null") };
    }
}
