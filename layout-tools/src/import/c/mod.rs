//! From C, through the readers' model: name → spell each type → place the fields → emit.

mod emit;
mod naming;
mod place;
mod record;
mod spelling;
mod typedefs;
mod values;

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::Path;

use layout_core::layout::Abi;

use super::{Import, Progress, Reporter, Warning};
use crate::Compiler;
use crate::error::{Result, bail};
use crate::model::{Definition, Endian, Kind, Language, Model, Target, Type};

/// Imports C types, as a compiler lays them out: from a header, an ELF file, or a lock file of either.
///
/// In `build.rs`:
///
/// ```no_run
/// use layout_tools::import::Header;
///
/// println!("cargo::rerun-if-changed=board.h");
/// let import = Header::new().compiler("arm-none-eabi-gcc").flag("-Iinclude").read("board.h")?;
/// for warning in &import.warnings {
///     println!("cargo::warning={warning}");
/// }
/// import.write(format!("{}/board.rs", std::env::var("OUT_DIR")?))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Default)]
pub struct Header<'a> {
    compiler: Compiler,
    types: Vec<String>,
    progress: Reporter<'a>,
}

impl<'a> Header<'a> {
    /// An import of the types that the header defines and those that they hold, by `$CC` or else `cc`.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses this compiler: see [`Compiler::program`].
    #[must_use]
    pub fn compiler(mut self, program: impl Into<OsString>) -> Self {
        self.compiler.program = Some(program.into());
        self
    }

    /// Gives the compiler one more argument.
    #[must_use]
    pub fn flag(mut self, flag: impl Into<OsString>) -> Self {
        self.compiler.flags.push(flag.into());
        self
    }

    /// Also imports the types of the files that the header includes.
    #[must_use]
    pub fn included(mut self) -> Self {
        self.compiler.included = true;
        self
    }

    /// Imports only this type, any others that are named so, and those that they hold.
    #[must_use]
    pub fn only(mut self, name: impl Into<String>) -> Self {
        self.types.push(name.into());
        self.included()
    }

    /// Calls `report` before each type.
    #[must_use]
    pub fn progress(mut self, report: impl FnMut(Progress<'_>) + 'a) -> Self {
        self.progress = Reporter(Some(Box::new(report)));
        self
    }

    /// Imports a file.
    ///
    /// # Errors
    ///
    /// As for [`Model::read`] and [`model`](Self::model).
    pub fn read(self, path: impl AsRef<Path>) -> Result<Import> {
        let path = path.as_ref();
        let model = Model::read(path, &self.compiler)?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        self.model(&model, &name).map_err(|error| error.in_file(path))
    }

    /// Imports types that have been read already. `origin` names them in the comment at the top.
    ///
    /// # Errors
    ///
    /// If they are not C types, or lack one that was asked for. What Rust cannot say as C does is no
    /// error: it keeps its bytes, with a [`Warning`].
    pub fn model(mut self, model: &Model, origin: &str) -> Result<Import> {
        let is_c = |own: &Definition| matches!(own.kind, Kind::Record | Kind::Union | Kind::Enum | Kind::Typedef);
        if model.language != Language::C || !model.types().values().all(|own| is_c(own) && !own.variable) {
            bail!("these layouts are not C's; import takes a header, an ELF file, a lock file of either, or SVD");
        }
        let narrowed = if self.types.is_empty() { None } else { Some(model.narrow(&self.types)?) };
        let input = Input::new(narrowed.as_ref().unwrap_or(model));
        let mut warnings: Vec<_> = input.model.warnings.iter().map(|text| Warning::new(origin, text)).collect();
        if input.order.is_empty() {
            warnings.push(Warning::new(origin, "it defines no type; macros and functions are not imported"));
        }
        let names = naming::Names::new(&input, &mut warnings);
        let mut source = emit::Source::new(&input, &names, warnings);
        for (done, name) in input.order.iter().enumerate() {
            self.progress.report(done, input.order.len(), name);
            source.item(name)?;
        }
        Ok(source.finish(origin))
    }
}

/// The model, and what every stage needs to know of it as a whole.
struct Input<'m> {
    model: &'m Model,
    abi: Abi,
    /// The types as the source declares them, each before the anonymous ones inside it.
    order: Vec<&'m str>,
    /// The types that a field or an array holds by value.
    held: HashSet<&'m str>,
}

impl<'m> Input<'m> {
    fn new(model: &'m Model) -> Self {
        let arrays =
            model.types().values().filter_map(|own| own.aliased.as_ref()).filter(|ty| model.named(ty).is_none());
        let fields = model.types().values().flat_map(|own| &own.fields).map(|field| &field.ty);
        let held = model.closure(fields.chain(arrays).filter_map(Type::name)).into_iter().collect();
        let mut input = Self { model, abi: abi_of(model.target.as_ref()), order: Vec::new(), held };
        let mut declared: Vec<_> = model.types().iter().collect();
        declared.sort_by_key(|(name, own)| {
            (own.anonymous && input.held.contains(name.as_str()), own.origin.as_ref().map(|at| (&at.file, at.line)))
        });
        let mut seen = HashSet::new();
        declared.into_iter().for_each(|(name, _)| input.visit(name, &mut seen));
        input
    }

    fn visit(&mut self, name: &'m str, seen: &mut HashSet<&'m str>) {
        if seen.insert(name) {
            let (anonymous, named): (Vec<_>, Vec<_>) =
                self.get(name).uses().filter_map(Type::name).partition(|inner| self.get(inner).anonymous);
            named.into_iter().for_each(|inner| self.visit(inner, seen));
            self.order.push(name);
            anonymous.into_iter().for_each(|inner| self.visit(inner, seen));
        }
    }

    fn get(&self, name: &str) -> &'m Definition {
        &self.model.types()[name]
    }

    /// Whether the types were laid out for the machine that this runs on.
    fn is_host(&self) -> bool {
        self.abi == Abi::C
    }

    fn endian(&self) -> Endian {
        self.model.target.as_ref().map_or(Endian::Little, |target| target.endian)
    }

    /// Whether the type is an enum that only declares constants.
    fn is_constants(&self, name: &str) -> bool {
        self.get(name).kind == Kind::Enum && self.get(name).anonymous && !self.held.contains(name)
    }

    /// The element of the record's last field, if that can take the rest of the bytes.
    ///
    /// A record inside another needs a fixed size.
    fn tail(&self, name: &str) -> Option<&'m Type> {
        let record = self.get(name);
        let last = record.fields.last().filter(|_| record.kind == Kind::Record && !self.held.contains(name))?;
        let (Type::Flexible(element) | Type::Array(element, 0)) = self.model.resolve(&last.ty) else { return None };
        let ends_it = last.bit.next_multiple_of(place::align_of(record) * 8) == record.bits
            && record.fields.iter().all(|field| field.bit + field.span <= last.bit);
        (ends_it && self.model.bits_of(element) != 0).then_some(element)
    }
}

fn abi_of(target: Option<&Target>) -> Abi {
    // ELF's `e_machine` for each of Rust's architectures.
    let host = match std::env::consts::ARCH {
        "x86" => 3,
        "powerpc" => 20,
        "powerpc64" => 21,
        "s390x" => 22,
        "arm" => 40,
        "x86_64" => 62,
        "aarch64" => 183,
        "riscv32" | "riscv64" => 243,
        "loongarch64" => 258,
        _ => 0,
    };
    let Some(Target { endian, pointer_bits, machine: Some(machine) }) = target else { return Abi::Sysv };
    let is_like_host =
        *pointer_bits == u64::from(usize::BITS) && (*endian == Endian::Big) == cfg!(target_endian = "big");
    // The input is ELF, whose rules are not those of Windows or of Apple's systems.
    let host_is_elf = cfg!(all(unix, not(target_vendor = "apple")));
    match machine {
        _ if *machine == host && is_like_host && host_is_elf => Abi::C,
        3 => Abi::I386,
        40 | 183 => Abi::Aapcs,
        _ => Abi::Sysv,
    }
}
