//! `entoptic report`.

use std::path::PathBuf;

use anyhow::{Context as _, Result, ensure};
use entoptic_frontend::device::Backend;
use entoptic_frontend::flags::PictureFlags;
use entoptic_frontend::wildcards;
use entoptic_pictures::SAMPLES;
use entoptic_pictures::atomic::Staged;
use entoptic_report::page;
use entoptic_study::pictures::{Eyes, PictureSource};
use entoptic_study::{Against, Comparison, Study, View, file, paths};

use super::render::destination;
use super::{flags, interrupt};

#[derive(clap::Args)]
pub struct Report {
    /// A study, which brings its targets, regions and comparison; or a picture
    #[arg(default_value = SAMPLES[0], value_name = "STUDY|PICTURE", value_parser = wildcards::one())]
    opened: PathBuf,
    /// The page to write
    #[arg(short, long, value_name = "FILE.html")]
    output: PathBuf,
    /// Also writes the page's numbers
    #[arg(long, value_name = "FILE.csv")]
    csv: Option<PathBuf>,
    /// A second picture to compare with
    #[arg(long, value_name = "PICTURE", value_parser = wildcards::one())]
    against: Option<PathBuf>,
    /// The page's heading [default: the study's]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,
    /// What stands under it [default: the study's]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    notes: Option<String>,
    /// A preset or a graph file [default: eye]
    #[arg(short, long, value_name = "NAME|FILE", value_parser = wildcards::one())]
    graph: Option<PathBuf>,
    /// Sets a parameter, as in observer.age=70; repeatable
    #[arg(long, value_name = "NODE.PARAM=VALUE")]
    set: Vec<String>,
    /// Where to look in a panorama or any other picture, in degrees [default: 0,0,90]
    #[arg(long, value_name = "YAW,PITCH,FOV", value_parser = flags::view, allow_hyphen_values = true)]
    view: Option<View>,
    /// Where the graph runs
    #[arg(long, value_enum, default_value = "auto")]
    backend: Backend,
    #[command(flatten)]
    reading: PictureFlags,
}

impl Report {
    pub fn run(&self) -> Result<()> {
        interrupt::clean_up_when_interrupted();
        let output = &self.output;
        ensure!(
            paths::has_any_ending(output, &[page::ENDING, "htm"]),
            "{}: a report's name ends in .html",
            output.display()
        );
        let study = self.study()?;
        let pictures = flags::load_pictures(&study, Eyes::One)?;
        let mut read = study.inputs();
        read.extend([&self.opened].into_iter().chain(&self.graph).cloned());
        read.extend(pictures.iter().filter_map(|picture| picture.sequence()).flat_map(|sequence| sequence.files()));
        destination::check(&read, [output].into_iter().chain(&self.csv).cloned())?;

        let made = page::Report::new(&study, &pictures, self.backend.open()?);
        let made = made.with_context(|| self.opened.display().to_string())?;
        let mut files = vec![Staged::new(output, made.html()?.as_bytes())?];
        if let Some(path) = &self.csv {
            files.push(Staged::new(path, page::csv(&made.results)?.as_bytes())?);
        }
        Ok(files.into_iter().try_for_each(Staged::commit)?)
    }

    fn study(&self) -> Result<Study> {
        let options = self.reading.options();
        let mut study = file::open_or_begin(&self.opened, &options)?;
        if let Some(path) = &self.against {
            let mut other = PictureSource::new(path);
            other.correct(&options);
            study.comparison = Some(Comparison::new(Against::Picture(other.into())));
        }
        flags::ready_graphs(&mut study, &self.opened, self.graph.as_deref(), &self.set)?;
        self.view.into_iter().for_each(|view| study.look_at(view));
        study.title = self.title.clone().unwrap_or(study.title);
        study.notes = self.notes.clone().unwrap_or(study.notes);
        Ok(study)
    }
}
