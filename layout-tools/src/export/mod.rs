//! Writes a C11 header for a model.
//!
//! It uses no C bitfield and no packing, since compilers differ on both. What a plain member cannot
//! hold on every target is stored as bytes and reached through inline functions.

mod accessors;
mod body;
mod identifiers;
mod storage;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use crate::budget::Budget;
use crate::error::Result;
use crate::model::{Definition, Endian, Field, Kind, Language, Model, Type};
use crate::text::put;
use identifiers::Namespace;

/// The helpers that every exported header shares.
const PRELUDE: &str = include_str!("prelude.h");

/// Writes a header that declares every type of the model, for C11 and C++11.
///
/// `name`, such as the header's file name, gives the include guard.
///
/// # Errors
///
/// If the types expand past the limit on a report's parts.
pub fn export_c(model: &Model, name: &str) -> Result<String> {
    let (given, model) = (Rc::new(model.c_names().cloned().collect()), &*model.in_c());
    let (mut tags, globals) = (Namespace::new(&given), Namespace::new(&given));
    let budget = &Budget::for_fields(model.declared());
    let unnamed = model.types().values().flat_map(|outer| &outer.fields).filter(|field| field.name.is_empty());
    let lifted = unnamed.filter_map(|field| field.ty.name()).collect();
    let mut header =
        Header { model, budget, lifted, out: String::new(), globals, given, types: HashMap::new(), native: false };
    let mut done = BTreeSet::new();
    for name in model.types().keys() {
        header.declare(name, &mut tags, &mut done);
        budget.check(format_args!("the header, at `{name}`,"), "select fewer types with --type")?;
    }
    let guard = format!("OVERLAY_{}_INCLUDED", identifiers::letters(name).to_uppercase());
    let mut out = String::new();
    put!(out, "/* Written by `overlay export`. Change the layouts and export them again, rather than this file. */");
    put!(out, "#ifndef {guard}\n#define {guard}\n\n{}", PRELUDE.replace("\r\n", "\n"));
    if let Some(target) = model.target.as_ref().filter(|_| header.native) {
        let order = if target.endian == Endian::Big { "BIG" } else { "LITTLE" };
        put!(out, "#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_{order}_ENDIAN__");
        put!(out, "#error \"these layouts were exported for a {}-endian target\"\n#endif\n", target.endian);
    }
    Ok(format!("{out}{}#endif\n", header.out))
}

struct Header<'m> {
    model: &'m Model,
    budget: &'m Budget,
    /// The types that some anonymous member has.
    lifted: HashSet<&'m str>,
    out: String,
    /// The names of functions and constants.
    globals: Namespace,
    /// The names that `c_name` gives.
    given: Rc<HashSet<String>>,
    /// The structs and unions that have been declared.
    types: HashMap<&'m str, Declared>,
    /// Whether a member relies on the target's byte order.
    native: bool,
}

#[derive(Clone)]
struct Declared {
    /// `struct Foo`.
    spelling: String,
    size: u64,
    align: u64,
}

impl<'m> Header<'m> {
    /// Declares a type after those that it holds.
    fn declare(&mut self, name: &'m str, tags: &mut Namespace, done: &mut BTreeSet<&'m str>) {
        if !done.insert(name) {
            return;
        }
        let definition = &self.model.types()[name];
        for inner in definition.holds().filter_map(Type::name) {
            self.declare(inner, tags, done);
        }
        if definition.aliased.is_some() || (definition.anonymous && self.lifted.contains(name)) {
            return;
        }
        // The type's name starts that of each constant and function.
        if !self.budget.steps(name.len().saturating_mul(definition.fields.len() + definition.values.len())) {
            return;
        }
        let tag = tags.claim(&if self.model.language == Language::Rust {
            identifiers::instance(name)
        } else {
            name.to_owned()
        });
        // The types of given values are the user's text, which could end the comment.
        let summary = crate::show::summary(&Definition { given: Vec::new(), fields: Vec::new(), ..definition.clone() });
        put!(self.out, "/* {} {tag}: {summary} */", definition.kind);
        match definition.kind {
            Kind::Enum => {
                let given: HashSet<_> = definition.c_values.values().collect();
                let spell = |name: &String| if given.contains(name) { name.clone() } else { format!("{tag}_{name}") };
                self.constants(definition.values.iter().map(|(name, value)| (spell(name), *value)));
            }
            Kind::Word => self.word_accessors(&tag, definition),
            Kind::Registers if self.is_on_bus(definition) => self.addresses(&tag, definition),
            _ => self.record(name, &tag, definition),
        }
        self.constants(
            definition.mirrors.stated().map(|(key, offset)| (format!("{tag}_{}", key.to_uppercase()), offset.into())),
        );
        self.out.push('\n');
    }

    fn constants(&mut self, all: impl Iterator<Item = (String, i128)>) {
        // An enumerator must fit an `int`, which may have 16 bits.
        let (small, large): (Vec<_>, Vec<_>) = all.partition(|(_, value)| i16::try_from(*value).is_ok());
        if !small.is_empty() {
            let lines: Vec<_> =
                small.iter().map(|(name, value)| format!("    {} = {value}", self.globals.claim(name))).collect();
            put!(self.out, "enum {{\n{}\n}};", lines.join(",\n"));
        }
        for (name, value) in large {
            let name = self.globals.claim(&name);
            match (u64::try_from(value), i64::try_from(value)) {
                (Ok(value), _) => {
                    put!(self.out, "#define {name} UINT{}_C({value:#x})", if value >> 32 == 0 { 32 } else { 64 })
                }
                (_, Ok(value)) => put!(self.out, "#define {name} (INT64_C({}) - 1)", value + 1),
                _ => put!(self.out, "/* {name} is {value}, which no C constant can hold. */"),
            }
        }
    }

    /// Whether the block, or one in it, has what only a bus can carry.
    fn is_on_bus(&self, block: &Definition) -> bool {
        let needs_bus = |field: &Field| match self.model.named(self.model.peel(&field.ty).0) {
            Some(inner) if inner.kind == Kind::Registers => self.is_on_bus(inner),
            _ => field.burst || field.fifo || field.is_command(block),
        };
        block.indexed || (self.budget.steps(block.fields.len()) && block.fields.iter().any(needs_bus))
    }

    /// A block that is reached over a bus has addresses, but no place in memory.
    fn addresses(&mut self, tag: &str, block: &Definition) {
        let named = block.fields.iter().filter(|field| !field.reserved);
        self.constants(named.flat_map(|field| {
            let constant = |what: &str, bits: u64| (format!("{tag}_{}_{what}", field.name), (bits / 8).into());
            [constant("ADDRESS", field.bit)]
                .into_iter()
                .chain((field.stride != 0).then(|| constant("STRIDE", field.stride)))
        }));
    }

    fn record(&mut self, name: &'m str, tag: &str, definition: &'m Definition) {
        if definition.kind == Kind::Tagged {
            let numbered = definition.fields.iter().filter(|variant| variant.framing.names.is_empty());
            let single = numbered.filter_map(|variant| Some((variant, *variant.tags.first()?.start())));
            self.constants(single.map(|(variant, first)| (format!("{tag}_{}_TAG", variant.name), first)));
            if definition.endian.is_none() && !definition.bits.is_multiple_of(8) {
                return put!(self.out, "/* The word that holds it has functions for its variants. */");
            }
        }
        let is_flexible = |ty| matches!(self.model.resolve(ty), Type::Flexible(_));
        let later =
            definition.fields.iter().filter(|field| field.run > 0 || field.is_variable() || is_flexible(&field.ty));
        let later: Vec<_> = later.map(|field| identifiers::letters(&field.name)).collect();
        if !later.is_empty() {
            put!(
                self.out,
                "/* Only the fixed start is declared. The data decides the size or place of: {}. */",
                later.join(", ")
            );
        }
        let far: Vec<_> = definition
            .fields
            .iter()
            .filter(|field| field.is_far())
            .map(|field| identifiers::letters(&field.name))
            .collect();
        if !far.is_empty() {
            put!(self.out, "/* What lies at an offset is not declared: {}. */", far.join(", "));
        }
        if definition.run_bits(0) == 0 {
            return put!(self.out, "/* C has no type without bytes. */");
        }
        let (declared, direct) = self.storage(tag, definition);
        if definition.kind != Kind::Registers {
            self.record_accessors(tag, &declared.spelling, definition, &direct);
        }
        if !definition.variable && declared.size == definition.size() {
            self.types.insert(name, declared);
        }
    }
}
