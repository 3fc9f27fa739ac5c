//! `overlay import`.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

use layout_tools::import::{Header, Import, Progress, Svd};

use crate::args::{ImportArgs, Reading};
use crate::{Outcome, print, tell};

pub fn run(args: &ImportArgs) -> Outcome {
    let destination = args.output.destination(&args.input)?;
    let import = {
        let status = Status::new();
        status.show("reading");
        if is_c(&args.input) { from_c(args, &status)? } else { from_svd(args, &status)? }
    };
    import.warnings.iter().for_each(|warning| tell(&format!("warning: {warning}")));
    match destination {
        Some(path) => Ok(import.write(path).map(|()| true)?),
        None => print(&import.source),
    }
}

/// SVD files have all sorts of names and encodings, so whatever is not known to be C is taken for one.
fn is_c(path: &Path) -> bool {
    const EXTENSIONS: &[&str] = &["h", "c", "i", "hpp", "hh", "hxx", "cpp", "cc", "cxx", "lock", "json", "rs", "a"];
    let mut start = [0; 4];
    // Reading the start of a pipe would take it from the importer.
    let is_read = path.is_file() && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok();
    (is_read && (start == *b"\x7fELF" || start[0] == b'{'))
        || path.extension().is_some_and(|own| EXTENSIONS.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

fn from_c(args: &ImportArgs, status: &Status) -> Outcome<Import> {
    if !args.peripherals.is_empty() {
        return Err("--peripheral is for SVD files; select from C with --type".into());
    }
    let Reading { types, cc, included, flags } = &args.reading;
    let header = if *included { Header::new().included() } else { Header::new() };
    let header = flags.iter().fold(cc.iter().fold(header, Header::compiler), Header::flag);
    Ok(types.iter().fold(header, Header::only).progress(|progress| status.advance(progress)).read(&args.input)?)
}

fn from_svd(args: &ImportArgs, status: &Status) -> Outcome<Import> {
    let Reading { types, cc, included, flags } = &args.reading;
    if !types.is_empty() || cc.is_some() || *included || !flags.is_empty() {
        let input = args.input.display();
        return Err(format!("--type, --cc, --included and compiler flags are for C, and {input} is no header or ELF file; select from SVD with --peripheral").into());
    }
    let svd = args.peripherals.iter().fold(Svd::new(), Svd::peripheral);
    Ok(svd.progress(|progress| status.advance(progress)).read(&args.input)?)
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
