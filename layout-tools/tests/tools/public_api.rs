//! Every public name of the library, with its type. `public_command.rs` does the same for the command.
//!
//! This is what releases promise. Later changes may only add to this file: one that needs an edit here breaks users.
#![allow(clippy::type_complexity, reason = "the types are spelled out on purpose")]

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::ops::{Range, RangeInclusive};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};

use layout_core::{Layout, Overlay};
use layout_tools::import::{Core, Crate, CrateOptions, Header, Import, Progress, Runtime, Svd, Warning};
use layout_tools::model::{
    Abi, Access, Definition, Endian, Expr, Extent, Field, Kind, Language, Mirrors, Operator, Origin, Pointee, Target,
    Type,
};
use layout_tools::{
    Change, ChangeKind, Compiler, DiagramOptions, Diff, DiffOptions, Dump, DumpOptions, Error, Model, Result, Stop,
    Style, TypeDiff, Verdict, assert_lock, check_lock, diagram_svg, diagram_text, diff, export_c, show, update_lock,
};

use crate::support::{Folder, data};

/// Compiles only if the type has these public fields, of exactly these types.
macro_rules! fields {
    ($owner:ty { $($field:ident: $ty:ty),* $(,)? }) => {
        $(const _: for<'a> fn(&'a mut $owner) -> &'a mut $ty = |owner| &mut owner.$field;)*
    };
}

/// Compiles only if each type has these traits, and can cross threads and panics.
macro_rules! traits {
    ([$($bounds:tt)*] $($ty:ty),*) => {
        const _: () = {
            const fn has<T: $($bounds)* + Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
            $(has::<$ty>();)*
        };
    };
}

fields!(Model { language: Language, target: Option<Target>, warnings: Vec<String> });
fields!(Target { endian: Endian, pointer_bits: u64, machine: Option<u16> });
fields!(Definition {
    kind: Kind, c_name: Option<String>, bits: u64, align: u64, align_inferred: bool, explicit_align: Option<u64>,
    endian: Option<Endian>, abi: Option<Abi>, msb0: bool, signed: bool, indexed: bool, variable: bool,
    padded_to: Option<u64>, target_dependent: bool, anonymous: bool, aliased: Option<Type>, fields: Vec<Field>,
    values: Vec<(String, i128)>, c_values: BTreeMap<String, String>, other: Option<String>, default: i128,
    origin: Option<Origin>,
});
fields!(Field {
    name: String, c_name: Option<String>, ty: Type, bit: u64, width: u64, span: u64, stride: u64,
    pieces: Vec<Range<u64>>, endian: Option<Endian>, bitfield: bool, explicit_align: Option<u64>, alias: bool,
    flatten: bool, reserved: bool, access: Access, read_effect: bool, default: Vec<i128>, magic: bool,
    require: Option<String>, consts: BTreeMap<String, i128>, run: usize, run_align: Option<u64>, extent: Extent, when: Option<Expr>,
    tag: Option<String>, tags: Vec<RangeInclusive<i128>>,
});
fields!(Origin { file: Option<PathBuf>, line: u64, spelling: Option<String> });
fields!(Pointee { ty: Option<Type>, constant: bool });
fields!(Compiler { program: Option<OsString>, flags: Vec<OsString>, included: bool });
fields!(DiagramOptions { row_bits: Option<u64> });
fields!(DiffOptions { ignore_order: bool });
fields!(DumpOptions { base: u64, count: Option<u64>, endian: Option<Endian>, style: Style });
fields!(Diff { types: Vec<TypeDiff>, compared: usize });
fields!(TypeDiff { name: String, new_name: Option<String>, target_dependent: bool, changes: Vec<Change> });
fields!(Change { field: Option<String>, kind: ChangeKind, verdict: Verdict, message: String });
fields!(Stop { offset: u64, reason: String });
fields!(Import { source: String, warnings: Vec<Warning> });
fields!(Crate { files: BTreeMap<String, String>, warnings: Vec<Warning> });
fields!(CrateOptions { name: String, core: Core, runtime: Option<Runtime>, priority_bits: Option<u8> });
fields!(Mirrors { set: Option<u32>, clear: Option<u32>, toggle: Option<u32> });
fields!(Definition { mirrors: Mirrors });
fields!(Field { burst: bool, fifo: bool });
fields!(Warning { part: String, message: String });
fields!(Progress<'static> { done: usize, total: usize, name: &'static str });

traits!([Sized] Dump<'static>);
traits!([Eq] Model);
traits!([Eq + std::error::Error] Error);
traits!([Eq + Hash] Target, Pointee, Diff, TypeDiff, Change, Stop, Import);
traits!([Eq + Hash + Copy] ChangeKind, Operator, Progress<'static>);
traits!([Eq + Hash + Display] Expr, Warning);
traits!([Eq + Hash + Default] Definition, Field, Origin, Compiler, DiagramOptions, DiffOptions, DumpOptions);
traits!([Eq + Hash + Default + Display] Type, Extent);
traits!([Eq + Hash + Default + Copy] Style);
traits!([Eq + Hash + Default + Copy + Display] Abi, Access, Endian, Kind, Language);
traits!([Ord + Hash + Copy + Display] Verdict);

const _: fn(Result<u8>) -> std::result::Result<u8, Error> = |result| result;
const _: fn(Result<u8, io::Error>) -> io::Result<u8> = |result| result;
const _: fn(layout_tools::model::Model) -> Model = |model| model;
const _: fn(Operator) -> layout_core::layout::Operator = |operator| operator;

const _: fn(&[&'static Layout]) -> Result<Model> = Model::from_layouts;
const _: fn(&str) -> Result<Model> = Model::from_lock;
const _: fn(&[u8]) -> Result<Model> = Model::from_elf;
const _: fn(PathBuf, &Compiler) -> Result<Model> = Model::from_header;
const _: fn(&'static str, &Compiler) -> Result<Model> = Model::read;
const _: fn(&Model) -> String = Model::to_lock;
const _: fn(&Model) -> &BTreeMap<String, Definition> = Model::types;
const _: for<'m> fn(&'m Model, &'m Type) -> &'m Type = Model::resolve;
const _: for<'m> fn(&'m Model, &Type) -> Option<&'m Definition> = Model::named;
const _: fn(&Model, &Type) -> u64 = Model::bits_of;
const _: for<'m> fn(&'m Model, &str) -> Result<(&'m str, &'m Definition)> = Model::find;
const _: [fn(&Model) -> Vec<&str>; 2] = [Model::listed, Model::outermost];
const _: fn(&Model) -> Result<&str> = Model::only;
const _: fn(&Model, &[String]) -> Result<Model> = Model::narrow;
const _: fn(&Model, &[&'static str]) -> Result<Model> = Model::narrow;
const _: fn(&Definition) -> u64 = Definition::size;
const _: fn(&Field) -> bool = Field::is_variable;
const _: fn(&Type) -> Option<&str> = Type::name;
const _: fn(&str) -> Result<Type> = str::parse;

const _: fn(&'static str, &[&'static Layout]) = assert_lock;
const _: [fn(&'static Path, &Model) -> Result<()>; 2] = [check_lock, update_lock];
const _: fn(&Model, &str, Style) -> Result<String> = show;
const _: [fn(&Model, &str, &DiagramOptions) -> Result<String>; 2] = [diagram_text, diagram_svg];
const _: fn(&Model, &str) -> Result<String> = export_c;
const _: fn(&Model, &Model, &DiffOptions) -> Result<Diff> = diff;
const _: fn(&Diff) -> Verdict = Diff::verdict;
const _: fn(&Diff, Style) -> String = Diff::to_text;
const _: fn(&Diff) -> String = Diff::to_json;
const _: fn(&TypeDiff) -> Verdict = TypeDiff::verdict;
const _: fn(&'static Model, &str, &DumpOptions) -> Result<Dump<'static>> = Dump::new;
const _: fn(&Dump<'static>) -> Option<u64> = Dump::limit;
const _: fn(&Dump<'static>, &[u8], &'static mut dyn io::Write) -> io::Result<Option<Stop>> = Dump::write;

const _: fn(&Import, PathBuf) -> Result<()> = Import::write;
const _: [fn() -> Header<'static>; 2] = [Header::new, Header::default];
const _: [fn(Header<'static>, OsString) -> Header<'static>; 2] = [Header::compiler, Header::flag];
const _: [fn(Header<'static>, &'static str) -> Header<'static>; 3] = [Header::compiler, Header::flag, Header::only];
const _: fn(Header<'static>) -> Header<'static> = Header::included;
const _: fn(Header<'static>, PathBuf) -> Result<Import> = Header::read;
const _: fn(Header<'static>, &Model, &str) -> Result<Import> = Header::model;
const _: [fn() -> Svd<'static>; 2] = [Svd::new, Svd::default];
const _: fn(Svd<'static>, String) -> Svd<'static> = Svd::peripheral;
const _: fn(Svd<'static>, PathBuf) -> Result<Import> = Svd::read;
const _: fn(Svd<'static>, &[u8]) -> Result<Import> = Svd::parse;
const _: fn(Svd<'static>, String, Mirrors) -> Svd<'static> = Svd::mirrors;
const _: fn(Svd<'static>, PathBuf, &CrateOptions) -> Result<Crate> = Svd::read_crate;
const _: fn(String, Core) -> CrateOptions = CrateOptions::new;
const _: fn(&Crate, PathBuf) -> Result<()> = Crate::write;
const _: fn(&[Warning]) -> Vec<Warning> = Warning::fold;
const _: fn(&[u8]) -> Result<Model> = Model::from_svd;
const _: fn(PathBuf, String) -> [Core; 3] = |path, url| [Core::Registry, Core::Path(path), Core::Git(url)];
const _: [Runtime; 2] = [Runtime::CortexM, Runtime::None];

const _: [Style; 2] = [Style::Plain, Style::Colour];
const _: [ChangeKind; 15] = {
    use ChangeKind::*;
    [Added, Removed, Renamed, Moved, Type, Sign, Order, Access, Size, Align, Value, Length, Tag, Check, Default]
};
// This is the one enum that may be matched without a wildcard.
const _: fn(Endian) = |(Endian::Little | Endian::Big)| ();
const _: fn(Type) -> Option<(u64, Option<Box<Pointee>>)> =
    |ty| if let Type::Pointer { bits, to, .. } = ty { Some((bits, to)) } else { None };

fn spelled<T: Display>(all: impl IntoIterator<Item = T>) -> String {
    all.into_iter().map(|one| format!("{one:#}")).collect::<Vec<_>>().join(" ")
}

#[test]
fn keywords_keep_their_spelling() {
    use {Access::*, Kind::*};
    let kinds = [Record, Union, Word, Enum, Tagged, Registers, Newtype, Typedef];
    assert_eq!(spelled(kinds), "record union word enum tagged registers newtype typedef");
    assert_eq!(spelled([ReadWrite, ReadOnly, WriteOnly, WriteOneToClear, WriteZeroToClear]), "rw ro wo w1c w0c");
    assert_eq!(spelled([WriteOneToSet, WriteZeroToSet, WriteOneToToggle, WriteZeroToToggle]), "w1s w0s w1t w0t");
    assert_eq!(spelled([Abi::C, Abi::Sysv, Abi::I386, Abi::Aapcs, Abi::Msvc]), "c sysv i386 aapcs msvc");
    assert_eq!(spelled([Endian::Little, Endian::Big]), "little big");
    assert_eq!(spelled([Language::Rust, Language::C]), "rust c");
    assert!([Verdict::Same, Verdict::Compatible, Verdict::BehindPointer, Verdict::Breaking].is_sorted_by(|a, b| a < b));
}

#[test]
fn types_and_expressions_keep_their_spelling() {
    let byte = || Box::new(Type::Int { bits: 8_u64, signed: false });
    for (ty, text) in [
        (Type::Unit, "unit"),
        (Type::Size { bits: 32_u64, signed: true }, "isize(32)"),
        (Type::Char { signed: true }, "char(i8)"),
        (Type::Float(64_u64), "f64"),
        (Type::Bool, "bool"),
        (Type::Ipv4, "ipv4"),
        (Type::Ipv6, "ipv6"),
        (Type::Str(4_u64), "str(4)"),
        (Type::Opaque(2_u64), "opaque(2)"),
        (Type::Array(byte(), 3_u64), "[u8; 3]"),
        (Type::Flexible(byte()), "[u8; _]"),
        (Type::List(byte()), "list(u8)"),
        (Type::Bytes, "bytes"),
        (Type::CStr, "cstr"),
        (Type::Named(String::from("A")), "@A"),
    ] {
        assert_eq!((format!("{ty:#}"), text.parse()), (text.to_owned(), Ok(ty)));
    }
    let (field, four) = (Expr::Field(String::from("n")), Expr::Number(4_i128));
    let product = Expr::Binary(Box::new(field.clone()), Operator::Mul, Box::new(four.clone()));
    let choice = Expr::If(Box::new([field, four, Expr::Opaque(String::from("MAX"))]));
    let extents = [Extent::Fixed, Extent::Len(product), Extent::Count(choice), Extent::Rest, Extent::Own];
    assert_eq!(spelled(extents), "fixed size len = n * 4 count = if n { 4 } else { MAX } rest variable");
}

#[test]
fn options_keep_their_defaults() {
    let (compiler, dump) = (Compiler::default(), DumpOptions::default());
    assert_eq!((compiler.program, compiler.flags.len(), compiler.included), (None, 0, false));
    assert_eq!((dump.base, dump.count, dump.endian, dump.style), (0, None, None, Style::Plain));
    assert_eq!((DiagramOptions::default().row_bits, DiffOptions::default().ignore_order), (None, false));
}

#[test]
fn a_layout_is_locked_checked_and_dumped() -> std::result::Result<(), Box<dyn std::error::Error + Send + Sync>> {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Length {
        value: u16,
    }
    let (folder, model) = (Folder::new(), Model::from_layouts(&[Length::LAYOUT])?);
    update_lock(folder.path("a.lock"), &model)?;
    check_lock(folder.path("a.lock"), &model)?;
    let mut out: Vec<u8> = Vec::new();
    let stop: Option<Stop> = Dump::new(&model, model.only()?, &DumpOptions::default())?.write(&[0, 7, 1], &mut out)?;
    assert!(String::from_utf8(out)?.contains("value = 7"));
    assert_eq!(stop.map(|stop| stop.offset), Some(2));
    Ok(())
}

#[test]
fn importers_report_to_a_closure_that_borrows() -> Result<()> {
    let mut names: Vec<String> = Vec::new();
    let svd = Svd::new().peripheral("UART1").progress(|step: Progress<'_>| names.push(step.name.to_owned()));
    assert!(format!("{svd:?}").contains("UART1"));
    svd.read(data("device.svd"))?;
    let header = Header::new().only("link_state").progress(|step: Progress<'_>| names.push(step.name.to_owned()));
    assert!(format!("{header:?}").contains("link_state"));
    header.read(data("board.lock"))?;
    assert_eq!(names, ["UART1", "link_state"]);
    Ok(())
}
