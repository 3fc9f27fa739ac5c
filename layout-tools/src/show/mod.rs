//! A table of a type's fields, holes and padding.

mod tighter;

use std::ops::Range;

use crate::budget::Budget;
use crate::model::{Access, Definition, Field, Kind, Model, Type};
use crate::text::{Ink, amount, bit_range, counted, in_hex, padded, put};
use crate::{Result, Style};

/// Lists the offset, bits and size of each field of a type, with its holes and padding.
///
/// Where C's rules leave holes that another order of the fields would not, it gives that order.
///
/// # Errors
///
/// If the model has no such type, or the type expands past the limit on a report's parts.
pub fn show(model: &Model, name: &str, style: Style) -> Result<String> {
    let (name, definition) = model.find(name)?;
    let body = model.body(definition);
    let mut out = String::new();
    put!(out, "{}: {}", style.paint(Ink::Bold, &format!("{} {name}", body.kind)), summary(&body));
    if body.kind == Kind::Enum {
        let width = body.values.iter().map(|value| value.1.to_string().len()).max().unwrap_or(0);
        for (name, value) in &body.values {
            put!(out, "  {value:>width$}  {name}{}", in_hex(*value));
        }
        body.other.iter().for_each(|other| put!(out, "  {:>width$}  {other}", "_"));
        return Ok(out);
    }
    let budget = &Budget::for_fields(body.fields.len());
    let mut table = Table {
        model,
        budget,
        rows: Vec::new(),
        holes: Vec::new(),
        padding: 0,
        addresses: body.kind == Kind::Registers,
    };
    table.list(&body, Level { start: 0, depth: 0, relative: false, in_word: false, base: 0 });
    budget.check(format_args!("`{name}`"), "show the types inside it one by one")?;
    table.print(&mut out, style);
    if let Some((size, order)) = tighter::find(model, &body) {
        put!(
            out,
            "  {} {}",
            style.paint(Ink::Green, &format!("tighter order, {}:", amount(size * 8))),
            order.join(", ")
        );
    }
    Ok(out)
}

/// Size, alignment, order and rules, in one line.
pub(crate) fn summary(definition: &Definition) -> String {
    let is_number = matches!(definition.kind, Kind::Word | Kind::Enum);
    let size = match definition {
        _ if is_number => counted(definition.bits, "bit"),
        Definition { indexed: true, .. } => format!("addresses 0..{:#x}", definition.size()),
        Definition { variable: true, .. } => format!("variable size, {} of it fixed", amount(definition.bits)),
        _ => amount(definition.bits),
    };
    let inferred = if definition.align_inferred { " (inferred)" } else { "" };
    let order = match definition.endian {
        _ if definition.kind == Kind::Enum => if definition.signed { "signed" } else { "unsigned" }.into(),
        _ if definition.kind == Kind::Word => format!("bit 0 {}", if definition.msb0 { "highest" } else { "lowest" }),
        Some(order) => format!("{order}-endian"),
        None => "either byte order".into(),
    };
    let parts = [
        Some(size),
        (!is_number && !definition.indexed).then(|| format!("align {}{inferred}", definition.align)),
        definition.padded_to.map(|multiple| format!("padded to a multiple of {multiple}")),
        Some(order),
        Some(Vec::from_iter(definition.given.iter().map(ToString::to_string)).join(", "))
            .filter(|given| !given.is_empty())
            .map(|given| format!("given [{given}]")),
        Some(
            Vec::from_iter(definition.mirrors.stated().map(|(key, offset)| format!("{key} = {offset:#x}"))).join(", "),
        )
        .filter(|mirrors| !mirrors.is_empty()),
        definition.abi.map(|abi| format!("abi {abi}")),
        (definition.target_dependent && definition.origin.is_none()).then(|| "depends on the target".into()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// Where the type that is being listed lies.
#[derive(Clone, Copy)]
struct Level {
    /// In bits.
    start: u64,
    depth: usize,
    /// Whether `start` counts from the end of a variable field.
    relative: bool,
    in_word: bool,
    /// In a word, the bit at which the type starts.
    base: u64,
}

struct Table<'m> {
    model: &'m Model,
    budget: &'m Budget,
    /// Offset, bits, size and description, and whether the row is unused room.
    rows: Vec<([String; 4], bool)>,
    holes: Vec<u64>,
    padding: u64,
    /// Whether offsets are shown in hex, as datasheets have them.
    addresses: bool,
}

impl Table<'_> {
    fn list(&mut self, definition: &Definition, mut level: Level) {
        // Bits count from the start of each word, and in a tagged union from that of the word around it.
        level.base = if definition.kind == Kind::Word { 0 } else { level.base };
        level.in_word = definition.kind == Kind::Word || (level.in_word && definition.kind == Kind::Tagged);
        for run in 0..definition.runs() {
            if !self.budget.steps(definition.fields.len()) {
                return;
            }
            let level = if run == 0 { level } else { Level { start: 0, relative: true, ..level } };
            let mut fields: Vec<_> = definition.fields.iter().filter(|field| field.run == run).collect();
            fields.sort_by_key(|field| field.bit);
            let mut gaps = gaps(&fields, definition.run_bits(run)).into_iter().peekable();
            for field in fields {
                while let Some(gap) = gaps.next_if(|gap| gap.end <= field.bit) {
                    self.gap(gap, level, false);
                }
                self.field(definition, field, level);
            }
            gaps.for_each(|gap| self.gap(gap.clone(), level, gap.end == definition.run_bits(run)));
        }
    }

    /// The offset and bits columns. Bits count from the offset, or from the start of a word.
    fn position(&self, level: Level, pieces: &[Range<u64>], whole: bool) -> (String, String) {
        let first = pieces.iter().map(|piece| piece.start).min().unwrap_or(0);
        let byte = if level.in_word { level.start / 8 } else { (level.start + first) / 8 };
        let from = |bit: u64| if level.in_word { level.base + bit } else { level.start + bit - byte * 8 };
        let ranges = pieces.iter().map(|piece| bit_range(from(piece.start), from(piece.end)));
        let offset = match (level.in_word, self.addresses) {
            (true, _) => String::new(),
            (_, true) => format!("{byte:#04x}"),
            _ => format!("{}{byte}", if level.relative { "+" } else { "" }),
        };
        (offset, if whole && !level.in_word { String::new() } else { ranges.collect::<Vec<_>>().join(", ") })
    }

    fn row(&mut self, level: Level, pieces: &[Range<u64>], size: Option<u64>, text: &str, unused: bool) {
        let whole =
            matches!(pieces, [only] if ((level.start + only.start) | (level.start + only.end)).is_multiple_of(8));
        let (offset, bits) = self.position(level, pieces, whole);
        let size = match size {
            None => "*".into(),
            Some(size) if bits.is_empty() => size.div_ceil(8).to_string(),
            Some(size) => format!(":{size}"),
        };
        self.budget.part(bits.len() + text.len());
        self.rows.push(([offset, bits, size, format!("{}{text}", "  ".repeat(level.depth))], unused));
    }

    fn gap(&mut self, gap: Range<u64>, level: Level, at_end: bool) {
        // The spare bits of a last byte are told apart from whole bytes after them.
        let split = (level.start + gap.start).next_multiple_of(8) - level.start;
        if !level.in_word && gap.start < split && split < gap.end {
            self.gap(gap.start..split, level, at_end);
            return self.gap(split..gap.end, level, at_end);
        }
        let bits = gap.end - gap.start;
        let is_spare = level.in_word || self.addresses;
        let what = if is_spare {
            "unused"
        } else if at_end {
            "padding"
        } else {
            "hole"
        };
        self.row(level, &[gap], Some(bits), &format!("({what})"), true);
        match (is_spare, level.depth, at_end) {
            (false, 0, true) => self.padding += bits,
            (false, 0, false) => self.holes.push(bits),
            _ => {}
        }
    }

    fn field(&mut self, parent: &Definition, field: &Field, level: Level) {
        if self.budget.is_spent() {
            return;
        }
        let inner = self.model.named(self.model.resolve(&field.ty));
        let text = match inner {
            Some(inner) if inner.anonymous && field.name.is_empty() => inner.kind.to_string(),
            Some(inner) if inner.anonymous => format!("{}: {}", field.name, inner.kind),
            _ if field.name.is_empty() => field.ty.to_string(),
            _ if field.is_far() => format!("{}: far({})", field.name, field.ty),
            _ if field.ty == Type::Unit => field.name.clone(),
            _ => format!("{}: {}", field.name, field.value_type()),
        };
        let span = field.bit..field.bit + field.span;
        let pieces = if field.pieces.is_empty() { std::slice::from_ref(&span) } else { &field.pieces };
        let is_spanned = field.pieces.is_empty() && !parent.indexed && !field.is_command(parent);
        let size = if is_spanned { field.span } else { self.size(field) };
        let open =
            field.is_variable() || matches!(field.ty, Type::Flexible(_)) || inner.is_some_and(|inner| inner.variable);
        self.row(
            level,
            pieces,
            (!open || field.is_far()).then_some(size),
            &(text + &self.remarks(parent, field)),
            false,
        );
        let opens = |inner: &&Definition| {
            field.flatten || inner.anonymous || matches!(inner.kind, Kind::Word | Kind::Union | Kind::Tagged)
        };
        if let Some(inner) = inner.filter(opens).filter(|inner| inner.kind != Kind::Enum && !field.is_indirect()) {
            self.list(
                inner,
                Level { start: level.start + field.bit, depth: level.depth + 1, base: field.bit, ..level },
            );
        }
    }

    fn size(&self, field: &Field) -> u64 {
        self.model.peel(&field.ty).1.iter().fold(field.width, |bits, len| bits.saturating_mul(*len))
    }

    fn remarks(&self, parent: &Definition, field: &Field) -> String {
        let packed = match self.model.resolve(&field.ty) {
            _ if field.burst => field.stride,
            Type::Array(..) if field.is_command(parent) => 8,
            Type::Array(element, _) if !parent.indexed => {
                self.model.peel(element).1.iter().fold(field.width, |bits, len| bits.saturating_mul(*len))
            }
            Type::Array(..) if self.model.named(self.model.peel(&field.ty).0).is_some_and(|inner| inner.indexed) => {
                field.width
            }
            Type::Array(..) => 8,
            _ => field.stride,
        };
        let apart = if parent.indexed { format!("{} addresses", field.stride / 8) } else { amount(field.stride) };
        let value = match field.default[..] {
            [] => None,
            [one] if one > 9 => Some(format!("{one:#x}")),
            [one] => Some(one.to_string()),
            ref many => Some(format!("{many:?}")),
        };
        // Nothing else in the row of a variable field gives the width of its numbers.
        let element = if let Type::List(element) = &field.ty { element } else { &field.ty };
        let narrowed =
            (field.is_variable() || field.is_far()) && field.width != self.model.bits_of(self.model.peel(element).0);
        let remarks = [
            field.alias.then(|| "alias".into()),
            (field.flatten && !field.name.is_empty()).then(|| "flatten".into()),
            field.endian.map(|order| format!("{order}-endian")),
            (field.stride != packed).then(|| format!("{apart} apart")),
            (field.access != Access::ReadWrite).then(|| field.access.to_string()),
            field.read_effect.then(|| "read_effect".into()),
            field.burst.then(|| "burst".into()),
            field.fifo.then(|| "fifo".into()),
            field.is_command(parent).then(|| "command".into()),
            field.run_align.map(|align| format!("align = {align}")),
            (parent.kind == Kind::Tagged).then(|| format!("tag {}", field.tag_pattern())),
            Some(field.keys().collect::<Vec<_>>().join(", ")).filter(|keys| !keys.is_empty()),
            narrowed.then(|| format!("bits = {}", field.width)),
            value.map(|value| format!("{} = {value}", if field.magic { "magic" } else { "default" })),
            field.require.as_ref().map(|require| format!("require = {require}")),
        ];
        let remarks: Vec<_> = remarks.into_iter().flatten().collect();
        if remarks.is_empty() { String::new() } else { format!("  ({})", remarks.join(", ")) }
    }

    fn print(&self, out: &mut String, style: Style) {
        let heading = (["offset", "bits", "size", "field"].map(String::from), false);
        let widths = [0, 1, 2].map(|column| self.rows.iter().map(|row| row.0[column].len()).max().unwrap_or(0));
        for ([offset, bits, size, text], unused) in [&heading].into_iter().chain(&self.rows) {
            let right =
                |text: &str, column: usize| padded("", widths[column].max(heading.0[column].len()) - text.len()) + text;
            let offset = if widths[0] == 0 { String::new() } else { right(offset, 0) + "  " };
            let bits = if widths[1] == 0 { String::new() } else { right(bits, 1) + "  " };
            let line = format!("  {offset}{bits}{}  {text}", right(size, 2));
            put!(out, "{}", if *unused { style.paint(Ink::Yellow, &line) } else { line });
        }
        let in_holes = self.holes.iter().sum();
        let totals = [
            (in_holes != 0).then(|| format!("{} in {}", amount(in_holes), counted(self.holes.len() as u64, "hole"))),
            (self.padding != 0).then(|| format!("{} of padding", amount(self.padding))),
        ];
        if totals.iter().any(Option::is_some) {
            put!(out, "  unused: {}", totals.into_iter().flatten().collect::<Vec<_>>().join(", "));
        }
    }
}

/// The stretches of `0..bits` that no field covers.
fn gaps(fields: &[&Field], bits: u64) -> Vec<Range<u64>> {
    let mut used = Vec::new();
    for field in fields.iter().filter(|field| !field.alias) {
        used.extend(field.pieces.iter().cloned());
        used.extend(field.pieces.is_empty().then_some(field.bit..field.bit + field.span));
    }
    used.sort_by_key(|range| range.start);
    let (mut gaps, mut end) = (Vec::new(), 0);
    for range in used.into_iter().chain(std::iter::once(bits..bits)) {
        if range.start > end {
            gaps.push(end..range.start);
        }
        end = end.max(range.end);
    }
    gaps
}
