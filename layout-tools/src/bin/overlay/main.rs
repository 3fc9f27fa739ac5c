//! The `overlay` command.

mod args;
mod import;
mod package;

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::process::ExitCode;

use args::{Cli, Command, DiagramArgs, DiffArgs, DumpArgs, Order, Output, Reading};
use clap::Parser;
use layout_tools::model::Endian;
use layout_tools::{Compiler, DiagramOptions, DiffOptions, Dump, DumpOptions, Model, Style, Verdict};

/// `Ok(false)` is a finding: a breaking change, or data that does not fit its layout.
type Outcome<T = bool> = Result<T, Box<dyn std::error::Error>>;

/// The most that is held in memory, in MiB: of a report on many types, and of the data for a dump.
const MAX_REPORT: usize = 256;
const MAX_DATA: u64 = 1024;

fn main() -> ExitCode {
    match run(Cli::parse().command) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            tell(&format!("error: {error}"));
            ExitCode::from(2)
        }
    }
}

fn run(command: Command) -> Outcome {
    match command {
        Command::Show { input, reading } => {
            let model = reading.narrowed(&input)?;
            if model.listed().is_empty() && reading.types.is_empty() {
                return Err(nothing_named(&input));
            }
            let shown = reading.names(model.listed()).map(|name| layout_tools::show(&model, name, style()));
            print(&joined(shown)?)
        }
        Command::Diff(args) => diff(&args),
        Command::Lock { input, output, reading } => {
            let model = reading.narrowed(&input)?;
            match output.destination(&input)? {
                Some(path) => Ok(layout_tools::update_lock(path, &model).map(|()| true)?),
                None => print(&model.to_lock()),
            }
        }
        Command::Diagram(args) => diagram(&args),
        Command::Dump(args) => dump(&args),
        Command::Import(args) => import::run(&args),
        Command::Export { input, output, reading } => {
            let model = reading.narrowed(&input)?;
            // The guard must differ from that of another header from the same input.
            let stem = output.file.as_ref().unwrap_or(&input).file_stem().unwrap_or_default().to_string_lossy();
            let name = reading
                .types
                .iter()
                .filter(|_| output.file.is_none())
                .fold(stem.into_owned(), |name, ty| name + "_" + ty);
            output.write(&input, &layout_tools::export_c(&model, &name)?)
        }
    }
}

fn diff(args: &DiffArgs) -> Outcome {
    let (mut old, mut new) = (args.reading.whole(&args.old)?, args.reading.whole(&args.new)?);
    if !args.reading.types.is_empty() {
        // A type that only one side has is a finding. One that neither has is a mistake.
        let missing = args.reading.types.iter().find_map(|name| new.find(name).err().and(old.find(name).err()));
        missing.map_or(Ok(()), Err)?;
        for model in [&mut old, &mut new] {
            *model =
                model.narrow(&args.reading.types.iter().filter(|name| model.find(name).is_ok()).collect::<Vec<_>>())?;
        }
    }
    warn(&args.old, &old);
    warn(&args.new, &new);
    let mut options = DiffOptions::default();
    options.ignore_order = args.ignore_order;
    let found = layout_tools::diff(&old, &new, &options)?;
    print(&if args.json { found.to_json() } else { found.to_text(style()) })?;
    let tolerated = match (args.exact, args.allow_growth) {
        (true, _) => Verdict::Same,
        (_, true) => Verdict::BehindPointer,
        _ => Verdict::Compatible,
    };
    Ok(found.verdict() <= tolerated)
}

fn diagram(args: &DiagramArgs) -> Outcome {
    let (model, mut options) = (args.reading.narrowed(&args.input)?, DiagramOptions::default());
    options.row_bits = args.row_bits;
    let extension = args.output.file.as_deref().and_then(Path::extension);
    let picture = if args.svg || extension.is_some_and(|extension| extension.eq_ignore_ascii_case("svg")) {
        layout_tools::diagram_svg(&model, args.reading.one(&model)?, &options)?
    } else {
        let drawable = |name: &&str| !model.types()[*name].fields.is_empty() && model.types()[*name].bits != 0;
        let mut names: Vec<_> = args.reading.names(model.outermost().into_iter().filter(drawable).collect()).collect();
        if names.is_empty() {
            names.push(model.only()?);
        }
        let pictures = names.into_iter().map(|name| layout_tools::diagram_text(&model, name, &options));
        joined(pictures)?
    };
    args.output.write(&args.input, &picture)
}

/// The reports on several types, with an empty line between each two.
fn joined(reports: impl Iterator<Item = layout_tools::Result<String>>) -> Outcome<String> {
    let mut all = String::new();
    for report in reports {
        all.extend([if all.is_empty() { "" } else { "\n" }, &report?]);
        if all.len() > MAX_REPORT << 20 {
            return Err(format!("the report is larger than {MAX_REPORT} MiB; select fewer types with --type").into());
        }
    }
    Ok(all)
}

fn dump(args: &DumpArgs) -> Outcome {
    let model = args.reading.narrowed(&args.input)?;
    let endian = args.endian.map(|order| if matches!(order, Order::Big) { Endian::Big } else { Endian::Little });
    let mut options = DumpOptions::default();
    (options.base, options.count, options.endian, options.style) = (args.offset, args.count.0, endian, style());
    let name = args.reading.one(&model)?;
    // Offsets count from the start of the file, so none of it can be skipped.
    if Dump::new(&model, name, &options)?.follows_offsets() {
        options.base = 0;
    }
    let (dump, start) = (Dump::new(&model, name, &options)?, args.offset - options.base);
    let bytes = read_data(&args.data, options.base, dump.limit().unwrap_or(u64::MAX))
        .and_then(|bytes| reaches(bytes.len() as u64, start).map(|()| bytes))
        .map_err(|cause| format!("cannot read {}: {cause}", args.data.display()))?;
    let mut out = BufWriter::new(io::stdout().lock());
    let stop = quietly(dump.write_from(&bytes, start, &mut out).and_then(|stop| out.flush().map(|()| stop)))?;
    if let Some(stop) = &stop {
        tell(&format!("stopped at offset {:#x}: {}", stop.offset, stop.reason));
    }
    Ok(stop.is_none())
}

fn read_data(path: &Path, offset: u64, limit: u64) -> io::Result<Vec<u8>> {
    let (mut source, skipped, stated): (Box<dyn Read>, u64, u64) = if path == Path::new("-") {
        (Box::new(io::stdin()), 0, 0)
    } else {
        let mut file = File::open(path)?;
        let about = file.metadata()?;
        // A pipe cannot seek, and is read up to the offset instead.
        let skipped =
            file.seek(SeekFrom::Start(if about.is_file() { offset.min(about.len()) } else { offset })).unwrap_or(0);
        (Box::new(file), skipped, about.len().saturating_sub(offset))
    };
    let reached = skipped + io::copy(&mut source.by_ref().take(offset - skipped), &mut io::sink())?;
    reaches(reached, offset)?;
    let mut bytes = Vec::new();
    let most = MAX_DATA << 20;
    if stated.min(limit) > most || source.take(limit.min(most + 1)).read_to_end(&mut bytes)? as u64 > most {
        let remedy = "cut out a part with `head -c`, or give a fixed record a --count";
        return Err(io::Error::other(format!("a dump holds at most {MAX_DATA} MiB of data; {remedy}")));
    }
    Ok(bytes)
}

fn reaches(end: u64, offset: u64) -> io::Result<()> {
    if end < offset {
        return Err(io::Error::other(format!("--offset is {offset}, but the data ends at {end}")));
    }
    Ok(())
}

impl Reading {
    fn whole(&self, input: &Path) -> Outcome<Model> {
        let mut compiler = Compiler::default();
        (compiler.program, compiler.flags) = (self.cc.clone(), self.flags.clone());
        // A type that is asked for by name may be in any of the included files.
        compiler.included = self.included || !self.types.is_empty();
        let model = Model::read(input, &compiler)?;
        if model.types().is_empty() && self.types.is_empty() {
            return Err(nothing_named(input));
        }
        Ok(model)
    }

    fn narrowed(&self, input: &Path) -> Outcome<Model> {
        let model = self.whole(input)?;
        let model = if self.types.is_empty() { model } else { model.narrow(&self.types)? };
        warn(input, &model);
        Ok(model)
    }

    /// The types that were asked for, or else `otherwise`.
    fn names<'a>(&'a self, otherwise: Vec<&'a str>) -> impl Iterator<Item = &'a str> {
        self.types.iter().map(String::as_str).chain(otherwise.into_iter().filter(|_| self.types.is_empty()))
    }

    fn one<'a>(&'a self, model: &'a Model) -> Outcome<&'a str> {
        match &self.types[..] {
            [] => Ok(model.only()?),
            [name] => Ok(name),
            _ => Err("this takes one --type".into()),
        }
    }
}

impl Output {
    /// The file to write, which must not be the input.
    fn destination(&self, input: &Path) -> Outcome<Option<&Path>> {
        match self.file.as_deref().filter(|path| *path != Path::new("-")) {
            Some(path)
                if fs::canonicalize(path)
                    .is_ok_and(|path| fs::canonicalize(input).is_ok_and(|input| input == path)) =>
            {
                Err(format!("{} is the input; name another file to write", path.display()).into())
            }
            path => Ok(path),
        }
    }

    fn write(&self, input: &Path, text: &str) -> Outcome {
        match self.destination(input)? {
            Some(path) => Ok(layout_tools::write_atomically(path, text).map(|()| true)?),
            None => print(text),
        }
    }
}

fn nothing_named(input: &Path) -> Box<dyn std::error::Error> {
    format!("{} defines no named struct, union or enum", input.display()).into()
}

fn warn(input: &Path, model: &Model) {
    for warning in &model.warnings {
        tell(&format!("warning: {}: {warning}", input.display()));
    }
}

fn style() -> Style {
    let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let dumb = std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
    if io::stdout().is_terminal() && !refused && !dumb { Style::Colour } else { Style::Plain }
}

fn print(text: &str) -> Outcome {
    let mut out = io::stdout().lock();
    quietly(out.write_all(text.as_bytes()).and_then(|()| out.flush())).map(|()| true)
}

/// A reader that has seen enough, as `head` does, is no trouble.
fn quietly<T: Default>(written: io::Result<T>) -> Outcome<T> {
    match written {
        Err(cause) if cause.kind() == ErrorKind::BrokenPipe => Ok(T::default()),
        written => written.map_err(|cause| format!("cannot write to standard output: {cause}").into()),
    }
}

/// Unlike `eprintln!`, this does not panic where standard error is closed.
fn tell(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
}
