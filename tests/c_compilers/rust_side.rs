//! The same items with the derive, and the C compiler's answers as checks in const code, so that
//! `cargo check` compares them for any target.

use std::fmt::Write;

use crate::c_side::{Answer, declaration};
use crate::generate::{Item, Kind, Probe, Scalar};

const PRELUDE: &str = "#![no_std]
#![allow(warnings, long_running_const_eval)]
use layout_core::{List, Overlay, assert_layout};
const fn same(left: &[u8], right: &[u8]) -> bool {
    let mut index = 0;
    while index < left.len() && left[index] == right[index] { index += 1; }
    index == right.len()
}
";

fn type_name(ty: Scalar) -> String {
    match ty {
        Scalar::Int { bits, signed } => format!("{}{bits}", if signed { 'i' } else { 'u' }),
        Scalar::Float { bits } => format!("f{bits}"),
        Scalar::Bool => "bool".to_owned(),
    }
}

/// Appends the item, after its anonymous members.
fn describe(out: &mut String, item: &Item, all: &[Item], rules: &str) {
    let mut fields = String::new();
    for member in &item.members {
        let (attribute, ty) = match &member.kind {
            Kind::Scalar(ty) => (String::new(), type_name(*ty)),
            Kind::Bitfield(ty, width) => (format!("bits = {width},"), type_name(*ty)),
            Kind::Nested(index) => (String::new(), all[*index].name.clone()),
            Kind::Anonymous(inner) => {
                describe(out, inner, all, rules);
                ("flatten,".to_owned(), inner.name.clone())
            }
            Kind::Flexible(ty) => ("rest,".to_owned(), format!("List<'a, {}>", type_name(*ty))),
        };
        let ty = member.len.map_or(ty.clone(), |len| format!("[{ty}; {len}]"));
        let align = member.align.map(|align| format!("align = {align}")).unwrap_or_default();
        write!(fields, " #[overlay({attribute}{align})] {}: {ty},", member.name).unwrap();
    }
    let options = [
        item.packed.then(|| "packed".to_owned()),
        item.pack.map(|n| format!("pack = {n}")),
        item.align.map(|n| format!("align = {n}")),
    ];
    let (keyword, lifetime) =
        (if item.union { "union" } else { "struct" }, if item.is_flexible() { "<'a>" } else { "" });
    let options = options.into_iter().flatten().collect::<Vec<_>>().join(", ");
    writeln!(
        out,
        "#[derive(Overlay, Clone, Copy)] #[overlay({rules}, {options})] {keyword} {}{lifetime} {{{fields} }}",
        item.name
    )
    .unwrap();
}

/// Statements that write the probe into a new view and read it from the C compiler's bytes.
fn check(item: &Item, probe: &Probe, bytes: &[u8]) -> String {
    let (ty, name) = (type_name(probe.ty), &item.name);
    let value = match probe.ty {
        Scalar::Float { .. } => crate::FLOAT.to_owned(),
        Scalar::Bool => "true".to_owned(),
        Scalar::Int { .. } => format!("({}_u128 as {ty})", probe.bits),
    };
    let ((last, index), outer) = probe.path.split_last().unwrap();
    let path = |suffix: &str| -> String {
        outer
            .iter()
            .map(|(name, index)| {
                format!(".{name}{suffix}(){}", index.map(|index| format!("[{index}]")).unwrap_or_default())
            })
            .collect()
    };
    let (reader, writer) = (path(""), path("_mut"));
    let zero = if probe.ty == Scalar::Bool { "false".to_owned() } else { format!("0 as {ty}") };
    let argument = index.map_or(value.clone(), |index| format!("[{}{value}]", format!("{zero}, ").repeat(index)));
    // An array's elements cannot be read in const code.
    let read = if index.is_none() {
        format!("&& {name}View::from_bytes(c){reader}.{last}() == {value}")
    } else {
        String::new()
    };
    format!(
        "let (c, mut v) = (*b\"{}\", {name}View::new()); v{writer}.set_{last}({argument}); assert!(same(v.as_bytes(), &c) {read}, \"{last}\");",
        bytes.escape_ascii()
    )
}

pub fn source(items: &[Item], probes: &[Vec<Probe>], answers: &[Answer], rules: &str) -> String {
    let mut out = PRELUDE.to_owned();
    for ((item, probes), answer) in items.iter().zip(probes).zip(answers) {
        describe(&mut out, item, items, rules);
        let (name, last, c) = (&item.name, &item.members[item.members.len() - 1].name, declaration(item, items));
        let Answer { size, align, flexible, objects } = answer;
        if item.is_flexible() {
            writeln!(
                out,
                "assert_layout!({name}<'_>, size = {size}, align = {align}, {{ {last}: {flexible} }}); // {c}"
            )
            .unwrap();
            continue;
        }
        let checks: String = probes.iter().zip(objects).map(|(probe, bytes)| check(item, probe, bytes)).collect();
        writeln!(out, "assert_layout!({name}, size = {size}, align = {align}); // {c}\nconst _: () = {{ {checks} }};")
            .unwrap();
    }
    out
}
