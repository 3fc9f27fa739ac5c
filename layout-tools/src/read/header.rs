//! Has the user's compiler lay out a header, and reads the result.

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::error::{Error, Result, bail};
use crate::file;
use crate::model::Model;
use crate::text::put;

/// How to compile a header. No part of it passes through a shell.
///
/// ```
/// let mut compiler = layout_tools::Compiler::default();
/// compiler.program = Some("arm-none-eabi-gcc".into());
/// compiler.flags.push("-Iinclude".into());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Compiler {
    /// A compiler that takes GCC's options and writes ELF. `None` means `$CC`, or else `cc`.
    ///
    /// Unless it names a file, it is split at spaces, as in `ccache gcc`.
    pub program: Option<OsString>,
    /// More arguments, such as `-I`, `-D` and `-mcpu`.
    pub flags: Vec<OsString>,
    /// Whether to keep the types of the files that the header includes, even those that it does not use.
    pub included: bool,
}

impl Model {
    /// The types that a header defines and those that they hold, as the compiler lays them out.
    ///
    /// A header that defines none stands for the files that it includes.
    ///
    /// # Errors
    ///
    /// If the compiler cannot be run, or refuses the header. The error then holds its messages.
    pub fn from_header(path: impl AsRef<Path>, compiler: &Compiler) -> Result<Self> {
        let path = path.as_ref();
        let text = file::read(path)?;
        if matches!(text[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
            bail!("{}: the file is UTF-16, which C compilers do not read; save it as UTF-8", path.display());
        }
        let mut model = compiler.compile(path, "")?;
        model.unseen.unused_types = false;
        model.unseen.bare_units.clear();
        let header = fs::canonicalize(path).ok();
        let other_names = line_names(&String::from_utf8_lossy(&text));
        let is_own = |file: &Path| {
            (file.file_name() == path.file_name() && fs::canonicalize(file).ok() == header)
                || file.file_name().is_some_and(|name| other_names.contains(name))
        };
        let own =
            model.types().iter().filter(|(_, own)| own.origin.iter().filter_map(|o| o.file.as_deref()).any(is_own));
        let own: Vec<_> = own.map(|(name, _)| name.clone()).collect();
        if !compiler.included && !own.is_empty() {
            model = model.narrow(&own)?;
        }
        ask_alignments(&mut model, path, compiler);
        Ok(model)
    }
}

/// The names, without their folders, that `#line` directives give to parts of a header.
fn line_names(header: &str) -> HashSet<OsString> {
    let name = |line: &str| {
        let directive = line.trim_start_matches(['\u{FEFF}', ' ', '\t']).strip_prefix('#')?.trim_start();
        let is_line = directive.starts_with("line") || directive.starts_with(|c: char| c.is_ascii_digit());
        Some(Path::new(directive.split('"').nth(1).filter(|_| is_line)?).file_name()?.to_owned())
    };
    header.lines().filter_map(name).collect()
}

/// The extension of a source file in the same language, if the path is that of C or C++ source.
pub(super) fn language_of(path: &Path) -> Option<&'static str> {
    match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "h" | "c" | "i" => Some("c"),
        "hpp" | "hh" | "hxx" | "cpp" | "cc" | "cxx" => Some("cpp"),
        _ => None,
    }
}

/// Debug information does not tell a packed struct from one that needs no padding, but `__alignof__` does.
///
/// Where the question does not compile, the alignments stay marked as inferred.
fn ask_alignments(model: &mut Model, path: &Path, compiler: &Compiler) {
    let is_word = |word: &str| word.chars().all(|c| c.is_alphanumeric() || c == '_');
    let asked: Vec<(String, String)> = (model.types().iter())
        .filter_map(|(name, definition)| Some((name, definition, definition.origin.as_ref()?)))
        .filter(|(_, definition, origin)| origin.line != 0 && (definition.bits != 0 || definition.aliased.is_none()))
        .filter_map(|(name, _, origin)| Some((name.clone(), origin.spelling.clone()?)))
        .filter(|(_, spelling)| spelling.split(' ').all(is_word) && !spelling.contains("__va_list"))
        .collect();
    if asked.is_empty() {
        return;
    }
    let mut source = String::new();
    for (index, (_, spelling)) in asked.iter().enumerate() {
        put!(source, "#undef {}", spelling.rsplit(' ').next().unwrap_or_default());
        // On 32-bit x86 a `long long` has alignment 8 alone and 4 in a struct, and the second counts.
        put!(source, "__extension__ struct overlay_probe_{index} {{ {spelling} overlay_member; }};");
    }
    put!(source, "enum overlay_alignments {{");
    for index in 0..asked.len() {
        put!(source, "overlay_align_{index} = __alignof__(struct overlay_probe_{index}),");
    }
    put!(source, "overlay_align_end }};");
    let Ok(answers) = compiler.compile(path, &source) else { return };
    let values = answers.types().get("overlay_alignments").into_iter().flat_map(|answers| &answers.values);
    for ((name, _), (_, align)) in asked.iter().zip(values) {
        model.set_align(name, u64::try_from(*align).unwrap_or(0));
    }
}

impl Compiler {
    /// The program and its first arguments.
    fn words(&self) -> Vec<OsString> {
        let given = self.program.clone().or_else(|| env::var_os("CC")).unwrap_or_default();
        match given.to_str().map(str::trim) {
            Some("") => vec!["cc".into()],
            Some(text) if !Path::new(text).is_file() => text.split_whitespace().map(OsString::from).collect(),
            _ => vec![given],
        }
    }

    /// Compiles the header with `source` after it.
    fn compile(&self, header: &Path, source: &str) -> Result<Model> {
        let folder = tempfile::tempdir().map_err(|cause| Error::io("write in", &env::temp_dir(), &cause))?;
        let input = folder.path().join("overlay").with_extension(language_of(header).unwrap_or("c"));
        let object = folder.path().join("overlay.o");
        // Without something to emit, a compiler may write no debug information at all.
        fs::write(&input, format!("{source}extern char overlay_anchor;\nchar overlay_anchor = 1;\n"))
            .map_err(|cause| Error::io("write", &input, &cause))?;
        // An absolute path cannot be taken for an option.
        let absolute = std::path::absolute(header).map_err(|cause| Error::io("read", header, &cause))?;
        let words = self.words();
        let program = words[0].to_string_lossy();
        let run = |more: &[&str]| {
            Command::new(&words[0])
                .args(&words[1..])
                .arg("-g")
                .args(&self.flags)
                .args(more)
                .args(["-w", "-fno-eliminate-unused-debug-types", "-fno-lto", "-c", "-include"])
                .args([absolute.as_os_str(), input.as_os_str(), OsStr::new("-o"), object.as_os_str()])
                .stdin(Stdio::null())
                .output()
        };
        // GCC describes a class only beside its virtual table, unless it is told otherwise. Clang refuses that flag.
        let output = run(&["-femit-class-debug-always"])
            .and_then(|output| if output.status.success() { Ok(output) } else { run(&[]) });
        let output = match output {
            Ok(output) => output,
            Err(cause) if cause.kind() == ErrorKind::NotFound => {
                bail!("the C compiler `{program}` was not found; install it, or name another with --cc or CC")
            }
            Err(cause) => bail!("cannot run the C compiler `{program}`: {cause}"),
        };
        if !output.status.success() {
            let said = String::from_utf8_lossy(&output.stderr) + String::from_utf8_lossy(&output.stdout);
            bail!("`{program}` could not compile {} ({}):\n{}", header.display(), output.status, said.trim_end());
        }
        match fs::read(&object) {
            Ok(bytes) if bytes.starts_with(file::ELF_MAGIC) => {
                Model::from_elf(&bytes).map_err(|error| error.in_file(header))
            }
            _ => {
                bail!("`{program}` wrote no ELF object; give clang an ELF target, as in `-- -target aarch64-linux-gnu`")
            }
        }
    }
}
