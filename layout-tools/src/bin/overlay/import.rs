//! `overlay import`.

use std::io::{self, IsTerminal, Write};

use layout_tools::import::{Progress, Svd};

use crate::args::ImportArgs;
use crate::{Outcome, print, tell};

pub fn run(args: &ImportArgs) -> Outcome {
    let destination = args.output.destination(&args.input)?;
    let import = {
        let status = Status::new();
        status.show("reading");
        let svd = args.peripherals.iter().fold(Svd::new(), Svd::peripheral);
        svd.progress(|progress| status.advance(progress)).read(&args.input)?
    };
    import.warnings.iter().for_each(|warning| tell(&format!("warning: {warning}")));
    match destination {
        Some(path) => Ok(import.write(path).map(|()| true)?),
        None => print(&import.source),
    }
}

/// A line on a terminal that each report replaces, and that is gone at the end.
struct Status {
    is_shown: bool,
}

impl Status {
    fn new() -> Self {
        Self { is_shown: io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb") }
    }

    fn advance(&self, Progress { done, total, name, .. }: Progress<'_>) {
        // A line that wrapped could not be erased.
        let name: String = name.chars().filter(char::is_ascii_graphic).take(40).collect();
        self.show(&format!("importing {}/{total} {name}", done + 1));
    }

    fn show(&self, text: &str) {
        if self.is_shown {
            let _ = write!(io::stderr(), "\r\x1b[K{text}");
        }
    }
}

impl Drop for Status {
    fn drop(&mut self) {
        self.show("");
    }
}
