pub fn run(
    _p: Option<std::path::PathBuf>,
    _g: Option<std::path::PathBuf>,
    _o: entoptic_pictures::ReadOptions,
) -> anyhow::Result<()> {
    Ok(())
}
