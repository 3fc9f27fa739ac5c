//! What a C compiler makes of the items: it initialises them in one section, which is then read back.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use crate::generate::{Item, Kind, Probe, Scalar};
use crate::run;

/// Each object starts at a multiple of this, which no item's alignment exceeds.
const SLOT: usize = 32;

pub struct Answer {
    pub size: usize,
    pub align: usize,
    /// The offset of the last member, if it is a flexible array.
    pub flexible: usize,
    /// The item's bytes with only each probe set.
    pub objects: Vec<Vec<u8>>,
}

fn type_name(ty: Scalar) -> String {
    match ty {
        Scalar::Int { bits: 128, signed } => format!("{} __int128", if signed { "signed" } else { "unsigned" }),
        Scalar::Int { bits, signed } => format!("__{}INT{bits}_TYPE__", if signed { "" } else { "U" }),
        Scalar::Float { bits } => (if bits == 32 { "float" } else { "double" }).to_owned(),
        Scalar::Bool => "_Bool".to_owned(),
    }
}

fn aligned(align: Option<u32>) -> String {
    align.map(|align| format!(" __attribute__((aligned({align})))")).unwrap_or_default()
}

fn body(item: &Item, all: &[Item]) -> String {
    let mut text = format!("{} {{", if item.union { "union" } else { "struct" });
    for member in &item.members {
        let (name, len) = (&member.name, member.len.map(|len| format!("[{len}]")).unwrap_or_default());
        let declaration = match &member.kind {
            Kind::Scalar(ty) => format!("{} {name}{len}", type_name(*ty)),
            Kind::Bitfield(ty, width) => {
                format!("{} {}:{width}", type_name(*ty), if name.starts_with('_') { "" } else { name })
            }
            Kind::Nested(index) => format!("{} {name}{len}", all[*index].name),
            Kind::Anonymous(inner) => body(inner, all),
            Kind::Flexible(ty) => format!("{} {name}[]", type_name(*ty)),
        };
        write!(text, " {declaration}{};", aligned(member.align)).unwrap();
    }
    format!("{text} }}{}{}", if item.packed { " __attribute__((packed))" } else { "" }, aligned(item.align))
}

pub fn declaration(item: &Item, all: &[Item]) -> String {
    let typedef = format!("typedef {} {};", body(item, all), item.name);
    match item.pack {
        Some(pack) => format!("_Pragma(\"pack(push, {pack})\") {typedef} _Pragma(\"pack(pop)\")"),
        None => typedef,
    }
}

fn initialiser(probe: &Probe) -> String {
    let steps = probe
        .path
        .iter()
        .map(|(name, index)| format!(".{name}{}", index.map(|index| format!("[{index}]")).unwrap_or_default()));
    let (high, low) = (probe.bits >> 64, probe.bits as u64);
    let value = match probe.ty {
        Scalar::Float { .. } => crate::FLOAT.to_owned(),
        Scalar::Int { bits: 128, .. } => {
            format!("({})((unsigned __int128){high}ULL << 64 | {low}ULL)", type_name(probe.ty))
        }
        ty => format!("({}){low}ULL", type_name(ty)),
    };
    format!("{{ {} = {value} }}", steps.collect::<String>())
}

/// Compiles the items with `compiler`, in `folder`.
pub fn ask(compiler: &[&str], items: &[Item], probes: &[Vec<Probe>], folder: &Path) -> Vec<Answer> {
    // A few items at a time, since a 16-bit target cannot hold a large object.
    let batches = items.chunks(if compiler.contains(&"msp430") { 10 } else { 250 }).scan(0, |start, batch| {
        *start += batch.len();
        Some(*start - batch.len()..*start)
    });
    let declarations: String = items.iter().map(|item| declaration(item, items) + "\n").collect();
    batches
        .flat_map(|range| ask_batch(compiler, &declarations, &items[range.clone()], &probes[range], folder))
        .collect()
}

fn ask_batch(
    compiler: &[&str],
    declarations: &str,
    items: &[Item],
    probes: &[Vec<Probe>],
    folder: &Path,
) -> Vec<Answer> {
    let (mut members, mut values) = (String::new(), String::new());
    for (item, probes) in items.iter().zip(probes) {
        let (name, last) = (&item.name, &item.members[item.members.len() - 1].name);
        let flexible = if item.is_flexible() { format!("__builtin_offsetof({name}, {last})") } else { "0".to_owned() };
        writeln!(members, "unsigned char about{name}[5] __attribute__((aligned({SLOT})));").unwrap();
        writeln!(
            values,
            "{{ sizeof({name}) / 256, sizeof({name}) % 256, _Alignof({name}), {flexible} / 256, {flexible} % 256 }},"
        )
        .unwrap();
        for (index, probe) in probes.iter().enumerate() {
            writeln!(members, "{name} {name}_{index} __attribute__((aligned({SLOT})));").unwrap();
            writeln!(values, "{},", initialiser(probe)).unwrap();
        }
    }
    let (source, object, section) = (folder.join("items.c"), folder.join("items.o"), folder.join("items.bin"));
    let targets = |word: &str| compiler.iter().any(|argument| argument.contains(word));
    let name = if targets("apple") { "__DATA,items" } else { "items" };
    let text = format!(
        "{declarations}__attribute__((section(\"{name}\"))) const struct {{\n{members}}} all = {{\n{values}}};\n"
    );
    std::fs::write(&source, text).unwrap();
    run(Command::new(compiler[0]).args(&compiler[1..]).args(["-w", "-c"]).arg(&source).arg("-o").arg(&object));
    let dump = format!("{}={}", if targets("wasm") { "DATA" } else { name }, section.display());
    run(Command::new("llvm-objcopy-19").arg("--dump-section").arg(dump).arg(&object));

    let mut section = std::fs::read(section).unwrap();
    if targets("wasm") {
        // The data section counts its segments. The one segment has a kind, an offset of 0, and a LEB128 size.
        assert_eq!(section[..5], [1, 0, 0x41, 0, 0x0B]);
        section.drain(..6 + section[5..].iter().take_while(|byte| **byte >= 0x80).count());
    }
    let mut rest = &section[..];
    let mut take = |len: usize| {
        let taken = rest[..len].to_vec();
        rest = rest.get(len.next_multiple_of(SLOT)..).unwrap_or_default();
        taken
    };
    let answers = probes.iter().map(|probes| {
        let about: Vec<usize> = take(5).into_iter().map(usize::from).collect();
        let size = about[0] * 256 + about[1];
        Answer {
            size,
            align: about[2],
            flexible: about[3] * 256 + about[4],
            objects: probes.iter().map(|_| take(size)).collect(),
        }
    });
    answers.collect()
}
