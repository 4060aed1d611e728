//! The flags that say how the marks are judged.

use anyhow::{Result, anyhow};
use clap::builder::{PossibleValuesParser, TypedValueParser as _};
use entoptic_study::pictures::SpRatios;
use entoptic_study::{Study, Task, Traveller};

use super::within;

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "How it is judged")]
pub struct TaskFlags {
    /// A driver has 0.2 s, needs a level of 7, has a roof at 20°, and gets the standard's threshold increment for a
    /// region. A walker has 0.5 s and needs a level of 4. The flags below change either
    #[arg(long, ignore_case = true, value_parser = PossibleValuesParser::new(["driver", "walker"]).map(traveller))]
    task: Option<Traveller>,
    /// How long a target is looked at [default: 0.2]
    #[arg(long, value_name = "S", value_parser = within(Task::VIEWING_TIME_RANGE_S), allow_negative_numbers = true)]
    viewing_time: Option<f32>,
    /// The visibility level that counts as enough for a target [default: 7]
    #[arg(long, value_name = "LEVEL", value_parser = within(Task::LEVEL_RANGE), allow_negative_numbers = true)]
    required_level: Option<f32>,
    /// The Michelson contrast that counts as enough for an edge [default: 0.3]
    #[arg(long, value_name = "CONTRAST", value_parser = within(Task::CONTRAST_RANGE), allow_negative_numbers = true)]
    required_contrast: Option<f32>,
    /// Leaves out of the veil what a car's roof hides: all above a plane that rises by this angle. The standard's is 20
    #[arg(long, value_name = "DEG", value_parser = within(Task::CUTOFF_RANGE_DEG), allow_negative_numbers = true)]
    cutoff: Option<f32>,
    /// A study's light group that does not count for the standard's threshold increment; repeatable
    #[arg(long, value_name = "NAME")]
    leave_out_group: Vec<String>,
    /// Every lamp's scotopic over its photopic light, which gives a region its mesopic luminance
    #[arg(long, value_name = "RATIO", value_parser = within(SpRatios::RANGE), allow_negative_numbers = true)]
    sp_ratio: Option<f32>,
}

fn traveller(name: String) -> Traveller {
    if name.eq_ignore_ascii_case("driver") { Traveller::Driver } else { Traveller::Walker }
}

impl TaskFlags {
    pub fn leaves_out_groups(&self) -> bool {
        !self.leave_out_group.is_empty()
    }

    pub fn apply(&self, study: &mut Study) -> Result<()> {
        let task = self.task.map_or(study.task, |traveller| study.task.for_traveller(traveller));
        study.task = Task {
            viewing_time_s: self.viewing_time.unwrap_or(task.viewing_time_s),
            required_level: self.required_level.unwrap_or(task.required_level),
            required_contrast: self.required_contrast.unwrap_or(task.required_contrast),
            cutoff_deg: self.cutoff.or(task.cutoff_deg),
        };
        if self.leaves_out_groups() {
            study.left_out_groups = self.leave_out_group.iter().cloned().collect();
            study.check_left_out_groups().map_err(|cause| anyhow!("--leave-out-group: {cause}"))?;
        }
        if let Some(ratio) = self.sp_ratio {
            for option in &mut study.options {
                option.sp_ratios = Some(SpRatios::of_all(ratio));
            }
        }
        Ok(())
    }
}
