//! `overlay import`.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

use layout_tools::import::{Core, Header, Import, Progress, Svd, Warning};

use crate::args::{ImportArgs, Reading};
use crate::{Outcome, package, print, tell};

pub fn run(args: &ImportArgs) -> Outcome {
    let (destination, is_c) = (args.output.destination(&args.input)?, is_c(&args.input));
    if let Some(folder) = args.package.folder.as_deref().filter(|_| !is_c) {
        let options = package::options(&args.package, folder)?;
        let made = Status::during(|status| Ok(svd(args, status)?.read_crate(&args.input, &options)?))?;
        warn(&made.warnings, args.verbose);
        made.write(folder)?;
        if options.core == Core::Registry {
            tell("note: the crate asks the registry for layout-core; to use your copy, give --core-path or --core-git");
        }
        return Ok(true);
    }
    let import =
        Status::during(|status| if is_c { from_c(args, status) } else { Ok(svd(args, status)?.read(&args.input)?) })?;
    // C's are few, and each names a member whose place is in question.
    warn(&import.warnings, args.verbose || is_c);
    match destination {
        Some(path) => Ok(import.write(path).map(|()| true)?),
        None => print(&import.source),
    }
}

fn warn(warnings: &[Warning], is_verbose: bool) {
    let shown = if is_verbose { warnings.to_vec() } else { Warning::fold(warnings) };
    shown.iter().for_each(|warning| tell(&format!("warning: {warning}")));
    if shown.len() < warnings.len() {
        tell(&format!("note: --verbose lists all {} warnings", warnings.len()));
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
    } else if args.package.folder.is_some() || !args.mirrors.is_empty() {
        return Err("--crate and --mirrors are for SVD files".into());
    }
    let Reading { types, cc, included, flags } = &args.reading;
    let header = if *included { Header::new().included() } else { Header::new() };
    let header = flags.iter().fold(cc.iter().fold(header, Header::compiler), Header::flag);
    Ok(types.iter().fold(header, Header::only).progress(|progress| status.advance(progress)).read(&args.input)?)
}

fn svd<'a>(args: &ImportArgs, status: &'a Status) -> Outcome<Svd<'a>> {
    let Reading { types, cc, included, flags } = &args.reading;
    if !types.is_empty() || cc.is_some() || *included || !flags.is_empty() {
        let input = args.input.display();
        return Err(format!("--type, --cc, --included and compiler flags are for C, and {input} is no header or ELF file; select from SVD with --peripheral").into());
    }
    let svd = args.peripherals.iter().fold(Svd::new(), Svd::peripheral);
    let svd = args.mirrors.iter().fold(svd, |svd, (glob, mirrors)| svd.mirrors(glob, *mirrors));
    Ok(svd.progress(|progress| status.advance(progress)))
}

/// A line on a terminal that each report replaces, and that is gone at the end.
struct Status {
    is_shown: bool,
}

impl Status {
    fn during<T>(work: impl FnOnce(&Self) -> Outcome<T>) -> Outcome<T> {
        let status =
            Self { is_shown: io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb") };
        status.show("reading");
        work(&status)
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
