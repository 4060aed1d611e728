//! Reads a header as the history of its picture.
//!
//! Each program adds its command line. One that combines pictures first copies their headers, indented under their
//! names, and nothing that is indented counts any longer:
//!
//! ```text
//! a.hdr:                  an input,
//!     rpict -i …          whose commands still say what the values are,
//!     EXPOSURE=0.5        and whose exposure is lost
//! pcomb a.hdr             unless this undoes it with -o, or states it again below
//! ```

use crate::Diagnostic;

/// Programs that compute radiance, or illuminance if they are told to.
const RENDERERS: [&str; 7] = ["rpict", "rtrace", "rtpict", "rpiece", "rxpict", "rxtrace", "rvu"];
/// They undo the exposure of whatever they read.
const MATRIX_TOOLS: [&str; 2] = ["rcomb", "rmtxop"];
const DISPLAY_TOOLS: [&str; 5] = ["pcond", "falsecolor", "normtiff", "psketch", "ra_gif"];
/// With `-r` they read pictures of 8 bits.
const IMPORTERS: [&str; 5] = ["ra_bmp", "ra_ppm", "ra_t8", "ra_t16", "ra_pict"];
/// Deeper history than this is not followed.
const MAX_DEPTH: usize = 32;
/// Exposures are printed with four or five digits.
const EXPOSURE_TOLERANCE: f64 = 2e-3;

struct Command<'a> {
    /// Without its folder and its ending.
    program: String,
    arguments: Vec<&'a str>,
}

impl<'a> Command<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let line = line.trim_start();
        // A path with spaces is in quotes.
        let (path, rest) = match line.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"')?,
            None => line.split_once(' ').unwrap_or((line, "")),
        };
        let name = path.rsplit(['/', '\\']).next()?.to_lowercase();
        let program = name.trim_end_matches(".exe").trim_end_matches(".pl").to_owned();
        let arguments = rest.split_whitespace().map(|word| word.trim_matches(['"', '\''])).collect();
        (!program.contains('=')).then_some(Self { program, arguments })
    }

    fn is(&self, programs: &[&str]) -> bool {
        programs.contains(&self.program.as_str())
    }

    fn has(&self, option: &str) -> bool {
        self.arguments.contains(&option)
    }

    /// An option by itself turns its switch over. A sign or a letter after it sets it.
    fn is_on(&self, option: &str) -> bool {
        let endings = self.arguments.iter().filter_map(|word| word.strip_prefix(option));
        endings.fold(false, |is_on, ending| match ending {
            "" => !is_on,
            "+" | "y" | "Y" | "t" | "T" | "1" => true,
            "-" | "n" | "N" | "f" | "F" | "0" => false,
            _ => is_on,
        })
    }

    /// The option that has a renderer give something else than radiance.
    fn other_output(&self) -> Option<&str> {
        let outputs = self.arguments.iter().rfind(|word| word.starts_with("-o") && word.len() > 2);
        let is_traced = self.program.ends_with("trace");
        let other = outputs.copied().filter(|word| is_traced && *word != "-ov");
        ["-i", "-I"].into_iter().find(|option| self.is_on(option)).or(other)
    }

    fn diagnostic(&self) -> Option<Diagnostic> {
        let program = self.program.clone();
        let draws_false_colour = self.arguments.iter().any(|word| word.ends_with("pc0.cal"));
        if self.is(&RENDERERS) {
            self.other_output().map(|option| Diagnostic::NotLuminance { command: format!("{program} {option}") })
        } else if self.is(&DISPLAY_TOOLS) || self.is(&["evalglare"]) && self.has("-c") {
            Some(Diagnostic::ToneMapped { program })
        } else if draws_false_colour {
            Some(Diagnostic::ToneMapped { program: "falsecolor".to_owned() })
        } else if self.is(&IMPORTERS) && self.has("-r") {
            Some(Diagnostic::NotHdr)
        } else {
            (self.is(&["pcomb", "rcomb"]) && (self.has("-e") || self.has("-f")))
                .then_some(Diagnostic::Recomputed { program })
        }
    }

    /// A transform of the components to anything but RGB, or a factor of 179, leaves values that are not radiance.
    fn change_of_unit(&self) -> Option<Diagnostic> {
        let is_transform = |pair: &&[&str]| {
            self.is(&MATRIX_TOOLS) && pair[0].eq_ignore_ascii_case("-c") && !pair[1].eq_ignore_ascii_case("rgb")
        };
        let is_efficacy = |term: &str| term == "WE" || term.parse() == Ok(super::LUMENS_PER_WATT);
        let has_efficacy = |pair: &&[&str]| {
            let mut terms = pair[1].split(|character: char| !character.is_alphanumeric() && character != '.');
            (self.is(&MATRIX_TOOLS) || self.is(&["pcomb"])) && terms.any(is_efficacy)
        };
        let pair = self.arguments.windows(2).find(|pair| is_transform(pair) || has_efficacy(pair))?;
        Some(Diagnostic::ChangedUnit { command: format!("{} {}", self.program, pair.join(" ")) })
    }

    /// Whether `pcomb` has an `-o` for the input at `index`. Each `-o` holds for the next picture alone.
    fn undoes_exposure(&self, inputs: &[Input<'_>], index: usize) -> bool {
        let mut words = self.arguments.iter().copied();
        let mut is_undone = false;
        for input in &inputs[..=index] {
            let last_word = input.name.split_whitespace().last().unwrap_or_default();
            let options: Vec<&str> = words.by_ref().take_while(|&word| word != last_word && word != "-").collect();
            is_undone = options.contains(&"-o");
        }
        is_undone
    }
}

/// A picture that has been combined into another.
struct Input<'a> {
    name: &'a str,
    lines: Vec<&'a str>,
}

/// What a header's commands tell.
#[derive(Default)]
pub struct History {
    pub is_rendered: bool,
    /// Whether a single channel holds cd/m², and not radiance. `None` where nothing tells what it holds.
    pub is_photometric: Option<bool>,
    /// The view that the history leads to, for a picture without one of its own.
    pub view: String,
    /// Whether `pcomb -h` has dropped its inputs' headers, so that it cannot be told whether they had an exposure.
    pub has_dropped_headers: bool,
    /// Whether that command also applied a factor or a formula.
    pub was_correction: bool,
    pub change_of_unit: Option<Diagnostic>,
    pub diagnostics: Vec<Diagnostic>,
}

fn is_indented(line: &str) -> bool {
    line.starts_with(['\t', ' '])
}

/// The product of the exposures among these lines.
fn exposure_of(lines: &[&str]) -> f64 {
    lines.iter().filter_map(|line| line.strip_prefix("EXPOSURE=")?.trim().parse::<f64>().ok()).product()
}

fn is_same(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() < EXPOSURE_TOLERANCE
}

impl History {
    pub fn of(lines: &[&str]) -> Self {
        let mut history = Self::default();
        history.follow(lines, 0);
        history
    }

    fn note(&mut self, diagnostic: Diagnostic) {
        if !self.diagnostics.contains(&diagnostic) {
            self.diagnostics.push(diagnostic);
        }
    }

    fn follow(&mut self, lines: &[&str], depth: usize) {
        let mut inputs: Vec<Input<'_>> = Vec::new();
        for (index, &line) in lines.iter().enumerate() {
            if is_indented(line) {
                if index == 0 || !is_indented(lines[index - 1]) {
                    let name = lines[..index].last().and_then(|line| line.strip_suffix(':')).unwrap_or_default();
                    inputs.push(Input { name, lines: Vec::new() });
                }
                let unindented = line.strip_prefix('\t').unwrap_or(line.trim_start());
                inputs.last_mut().into_iter().for_each(|input| input.lines.push(unindented));
            } else if let Some(view) = line.strip_prefix("VIEW=") {
                self.view.extend([view, " "]);
            } else if let Some(cause) = line.strip_prefix("ENTOPTIC_DOUBT=") {
                self.note(Diagnostic::Inherited { cause: cause.trim().replace(char::is_control, " ") });
            } else if let Some(command) = Command::parse(line).filter(|_| !line.ends_with(':')) {
                self.combine(&std::mem::take(&mut inputs), Some(&command), &lines[index + 1..], depth);
                self.run(&command);
            }
        }
        self.combine(&inputs, None, &[], depth);
    }

    /// Follows each input, and sees whether its exposure has come through the command that read it.
    fn combine(&mut self, inputs: &[Input<'_>], command: Option<&Command<'_>>, later: &[&str], depth: usize) {
        for (index, input) in inputs.iter().enumerate().filter(|_| depth < MAX_DEPTH) {
            self.follow(&input.lines, depth + 1);
            let exposure = exposure_of(&input.lines);
            let is_kept = match command {
                Some(command) if command.is(&MATRIX_TOOLS) => true,
                Some(command) if command.is(&["pcomb"]) && command.undoes_exposure(inputs, index) => true,
                _ => {
                    let next_command = later.iter().position(|line| Command::parse(line).is_some());
                    is_same(exposure, exposure_of(&later[..next_command.unwrap_or(later.len())]))
                }
            };
            // Where the command states an exposure of its own, an input without one has lost nothing.
            if !is_kept && !is_same(exposure, 1.0) {
                let program = command.map_or("a program".to_owned(), |command| command.program.clone());
                self.note(Diagnostic::LostExposure { program });
            }
        }
    }

    fn run(&mut self, command: &Command<'_>) {
        self.is_rendered |= command.is(&RENDERERS);
        command.diagnostic().into_iter().for_each(|diagnostic| self.note(diagnostic));
        self.change_of_unit = command.change_of_unit().or(self.change_of_unit.take());
        let has_pair = |pair: [&str; 2]| command.arguments.windows(2).any(|words| words == pair);
        match command.program.as_str() {
            "pcomb" if command.has("-h") && !command.has("-o") => {
                self.has_dropped_headers = true;
                self.was_correction = ["-s", "-f", "-e"].iter().any(|option| command.has(option));
            }
            "pinterp" => {
                if !command.has("-vf") {
                    self.view.clear();
                }
                self.view.extend([&command.arguments.join(" "), " "]);
            }
            "pvalue" if command.has("-b") => self.is_photometric = Some(false),
            _ if command.has("-pY") || has_pair(["-c", "Y"]) => self.is_photometric = Some(true),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn diagnostics(header: &str) -> Vec<String> {
        let history = History::of(&header.lines().collect::<Vec<_>>());
        let voiding =
            history.diagnostics.iter().filter(|diagnostic| diagnostic.invalidates() == crate::Invalidates::Everything);
        voiding.map(Diagnostic::to_string).collect()
    }

    const EXPOSED: &str = "a.hdr:\n\trpict -x 9\n\tpfilt\n\tEXPOSURE=3.1755e-01\n";
    const PLAIN: &str = "b.hdr:\n\trpict -x 9\n";

    #[test]
    fn what_keeps_luminance_is_not_doubted() {
        for header in [
            "rpict -i- -ab 1\npfilt\nEXPOSURE=2".to_owned(),
            "rpict -i -ab 1 -i".to_owned(),
            "rtrace -ov -ffc\ndctimestep -if sky.mtx".to_owned(),
            format!("{PLAIN}pcomb b.hdr\npfilt\nEXPOSURE=2"),
            format!("{EXPOSED}pcomb -o a.hdr"),
            format!("{PLAIN}{EXPOSED}pcomb b.hdr -s 2 -o a.hdr"),
            format!("{EXPOSED}pcompos a.hdr 0 0\nEXPOSURE=3.1755e-01\npfilt\nEXPOSURE=4"),
            format!("{EXPOSED}rcomb -fc a.hdr"),
            "<stdin>:\n\tEXPOSURE=2\npcomb -o -".to_owned(),
            "my room.hdr:\n\tEXPOSURE=2\n\"C:\\Program Files\\bin\\pcomb.exe\" -o \"my room.hdr\"".to_owned(),
        ] {
            assert_eq!(diagnostics(&header), [""; 0], "{header}");
        }
    }

    #[test]
    fn what_loses_it_is_named_however_long_ago() {
        for (header, cause) in [
            (format!("{EXPOSED}pcomb a.hdr"), "`pcomb` may have lost the EXPOSURE"),
            (format!("{PLAIN}{EXPOSED}pcomb -o b.hdr a.hdr"), "`pcomb` may"),
            (format!("{EXPOSED}pcomb a.hdr\npfilt\nEXPOSURE=3.1755e-01"), "`pcomb` may"),
            (format!("{PLAIN}{EXPOSED}pcompos -a 2 b.hdr a.hdr"), "`pcompos` may"),
            ("c.hdr:\n\ta.hdr:\n\t\tEXPOSURE=2\n\tpcomb a.hdr\npcomb -o c.hdr".to_owned(), "`pcomb` may"),
            ("\tEXPOSURE=2\nFORMAT=32-bit_rle_rgbe".to_owned(), "may have lost"),
            ("a.hdr:\n\t/usr/bin/rpict -ab 1 -i+\npcompos a.hdr 0 0".to_owned(), "`rpict -i` gives"),
            ("rtrace -I -ffc".to_owned(), "`rtrace -I` gives"),
            ("rtrace -oL -ff".to_owned(), "`rtrace -oL` gives"),
            ("rpict\npcond -h a.hdr\npfilt -x /2".to_owned(), "`pcond` has tone-mapped"),
            ("pcomb -f /tmp/x/pc0.cal -f /tmp/x/pc1.cal a.hdr".to_owned(), "`falsecolor`"),
            ("ra_ppm -r".to_owned(), "not an HDR picture"),
        ] {
            assert!(diagnostics(&header).iter().any(|diagnostic| diagnostic.contains(cause)), "{header}");
        }
    }
}
