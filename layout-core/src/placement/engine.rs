//! Places all the fields of one description, in one evaluation.
//!
//! The compiler interprets this, and a call costs it as much as many tests. So what runs for every field matches on
//! patterns rather than calling `is_some` or `is_empty`, and leaves early.

use super::abi::Compiler;
use super::fault::Fault;
use super::shape::Class;
use super::{MAX_BITS, Plan, Rules, Shape, Spec, max, round_up};
use crate::Endian;
use crate::layout::width::ones;
use crate::layout::{Abi, Extent, FieldLayout, Found, Kind, Place, Type};

/// The largest alignment that `Aligned` can have: a huge page, where there are such.
const MAX_ALIGN: u64 = if usize::BITS >= 32 { 1 << 21 } else { 1 << 12 };

impl<const N: usize> Plan<[Spec; N]> {
    /// Places the fields.
    #[must_use]
    pub const fn new(mut rules: Rules, mut specs: [Spec; N]) -> Self {
        place(&mut rules, &mut specs);
        Self { rules, specs }
    }

    /// The size in bytes.
    #[must_use]
    pub const fn size(&self) -> usize {
        self.rules.layout.size
    }
}

/// The progress through the fields that take room.
struct Walk {
    compiler: Option<Compiler>,
    union: bool,
    in_word: bool,
    run: usize,
    /// The bit after the latest field, and the bit after the furthest, in this run.
    cursor: u64,
    end: u64,
    /// The bits of the earlier runs.
    earlier: u64,
    adrift: bool,
}

const fn place(rules: &mut Rules, specs: &mut [Spec]) {
    rules.align = checked_align(rules.align, "align", &mut rules.fault);
    rules.pack = checked_align(rules.pack, "pack", &mut rules.fault);
    let union = matches!(rules.layout.kind, Kind::Union | Kind::Tagged);
    let mut walk = Walk {
        compiler: match rules.layout.abi {
            Some(abi) => Some(Compiler::new(abi, rules, union)),
            None => None,
        },
        union,
        in_word: matches!(rules.layout.kind, Kind::Word { .. }),
        run: 0,
        cursor: 0,
        end: 0,
        earlier: 0,
        adrift: rules.layout.facts.broken || rules.fault.is_some(),
    };
    let (mut index, mut run_start, count) = (0, 0, specs.len());
    while index < count {
        let field = &specs[index].field;
        if field.run != walk.run && !field.alias {
            walk.close_run(specs, run_start, index);
            run_start = index;
        }
        walk.place(&mut specs[index], rules);
        index += 1;
    }
    finish(rules, &walk, specs, run_start);
}

const fn checked_align(align: Option<u64>, key: &'static str, fault: &mut Option<Fault>) -> Option<u64> {
    match align {
        Some(align) if !align.is_power_of_two() || align > MAX_ALIGN => {
            *fault = Some(Fault::BadAlign { key, align, limit: MAX_ALIGN });
            None
        }
        _ => align,
    }
}

impl Walk {
    const fn place(&mut self, spec: &mut Spec, rules: &mut Rules) {
        if let align @ Some(_) = spec.align {
            spec.align = checked_align(align, "align", &mut spec.fault);
            spec.adrift = spec.align.is_none();
        }
        spec.measure(rules, self.in_word);
        spec.field.endian = match *spec {
            Spec { shape: &Shape { endian: own @ Some(_), .. }, .. } | Spec { endian: own @ Some(_), .. } => own,
            _ => rules.layout.endian,
        };
        let written = match *spec {
            Spec { range: Some(range), .. } => Some(range.start),
            Spec { at: Some(byte), .. } => Some(byte.saturating_mul(8)),
            _ => None,
        };
        if spec.field.alias {
            spec.field.bit_offset = if let Some(start) = written { start } else { 0 };
            return;
        }
        let (mut start, mut next) = self.find_room(spec, written, rules);
        if start > MAX_BITS || next > MAX_BITS {
            spec.lose(Fault::TooLarge);
            (start, next, spec.field.bit_span) = (0, 0, 0);
        }
        if self.in_word && next > rules.layout.bits {
            // Fields that merely follow the first one past the end are not mistakes of their own.
            if written.is_some() || (start <= rules.layout.bits && !self.adrift) {
                spec.fail(Fault::PastWord { end: next });
            }
            spec.adrift = true;
        }
        spec.field.bit_offset = start;
        spec.steps_back = start < self.end && !self.union;
        if !matches!(spec.field.extent, Extent::Fixed) {
            rules.layout.variable = true;
        }
        if self.adrift || spec.adrift || spec.shape.facts.broken {
            rules.layout.facts.broken |= spec.adrift || spec.shape.facts.broken;
            spec.adrift |= self.adrift && written.is_none() && !self.union;
            self.adrift = spec.adrift || spec.shape.facts.broken;
        }
        self.cursor = next;
        if next > self.end {
            self.end = next;
        }
    }

    /// Returns the field's first bit, and the cursor after it.
    const fn find_room(&mut self, spec: &mut Spec, written: Option<u64>, rules: &Rules) -> (u64, u64) {
        let span = spec.field.bit_span;
        let mut cursor = if self.union { 0 } else { self.cursor };
        if let Some(start) = written {
            if let Some(compiler) = &mut self.compiler {
                compiler.note(spec);
            }
            return (start, start.saturating_add(span));
        }
        if let Some(compiler) = &mut self.compiler {
            return compiler.place(spec, cursor);
        }
        match spec.align {
            // Past a variable field the position is known only at run time, and so is whether an optional field skips.
            Some(align) if self.run != 0 || spec.field.when.is_some() => spec.field.run_align = align as usize,
            Some(align) => cursor = round_up(cursor, align * 8),
            None => {}
        }
        if !self.in_word && cursor % 8 != 0 && needs_byte_boundary(spec) {
            if !self.adrift && !rules.layout.facts.broken {
                spec.lose(Fault::MidByte { bit: cursor });
            }
            (cursor, spec.adrift) = (round_up(cursor, 8), true);
        }
        (cursor, cursor + span)
    }

    /// Ends a run at a byte boundary, and starts the next.
    const fn close_run(&mut self, specs: &mut [Spec], first: usize, next: usize) {
        set_run_size(specs, first, next, self.end);
        if self.end % 8 != 0 && !self.adrift {
            specs[next].lose(Fault::MidByte { bit: self.end });
        }
        self.earlier += round_up(self.end, 8);
        (self.run, self.cursor, self.end) = (specs[next].field.run, 0, 0);
    }
}

const fn needs_byte_boundary(spec: &Spec) -> bool {
    matches!(spec.shape.class, Class::Bytes)
        || !matches!(spec.field.extent, Extent::Fixed)
        || (!spec.field.bitfield && spec.field.bit_width % 8 == 0)
}

const fn set_run_size(specs: &mut [Spec], mut index: usize, end: usize, bits: u64) {
    let size = bits.div_ceil(8) as usize;
    while index < end {
        specs[index].field.run_size = size;
        index += 1;
    }
}

/// Settles the size and alignment, then everything about the fields that depends on them.
const fn finish(rules: &mut Rules, walk: &Walk, specs: &mut [Spec], run_start: usize) {
    let mut align = if let Some(align) = rules.align { align } else { 1 };
    let mut bits = if walk.in_word { rules.layout.bits } else { walk.earlier + walk.end };
    if let Some(compiler) = &walk.compiler {
        align = max(align, compiler.align);
        bits = compiler.size(bits, align, rules);
        rules.layout.facts.required_align = if rules.align.is_some() { align } else { compiler.required };
    }
    if let Some(size) = rules.pad_to {
        if size.saturating_mul(8) > MAX_BITS {
            rules.fault = Some(Fault::TooLarge);
        } else if size * 8 < bits {
            rules.fault = Some(Fault::PadTooSmall { size, needed: bits.div_ceil(8) });
        } else if walk.compiler.is_some() && size % align != 0 {
            rules.fault = Some(Fault::PadUnaligned { size, align });
        } else {
            bits = size * 8;
        }
    }
    if bits % 8 != 0 && !walk.in_word && !rules.layout.facts.of_words && !matches!(rules.layout.kind, Kind::Newtype) {
        if !walk.union && rules.fault.is_none() && !rules.layout.facts.broken {
            rules.fault = Some(Fault::EndsMidByte { bit: bits });
        }
        bits = round_up(bits, 8);
    }
    rules.layout.facts.broken |= rules.fault.is_some();
    if rules.layout.default != 0 && rules.layout.default > ones(bits as usize) {
        rules.fault = Some(Fault::DefaultTooWide { value: rules.layout.default as i128 });
    }
    (rules.layout.bits, rules.layout.size, rules.layout.align) = (bits, bits.div_ceil(8) as usize, align as usize);
    if let (true, Some(align)) = (rules.layout.variable, rules.align) {
        rules.layout.padded_to = align as usize;
    }
    // A flexible array starts inside the tail padding that `sizeof` counts.
    let last_run = if rules.layout.variable && !walk.union { walk.end } else { bits };
    set_run_size(specs, run_start, specs.len(), last_run);
    gather(rules, walk, specs);
    if rules.volatile {
        super::registers::settle_access(rules, specs);
    }
}

/// Places the aliases, checks what is not whole bytes, and sums up the fields' facts.
const fn gather(rules: &mut Rules, walk: &Walk, specs: &mut [Spec]) {
    let (mut index, mut significant, count) = (0, 0, specs.len());
    let layout = &mut rules.layout;
    layout.facts.diverges |= walk.in_word;
    layout.target_dependent |= matches!(layout.abi, Some(Abi::C));
    while index < count {
        if specs[index].field.alias {
            place_alias(specs, index, walk.in_word, layout.bits, layout.facts.broken);
        }
        let spec = &mut specs[index];
        if !walk.in_word && !spec.adrift {
            check_partial(spec, layout.endian);
        }
        let (field, inner, facts) = (&spec.field, &spec.shape.facts, &mut layout.facts);
        if !matches!(
            field,
            FieldLayout {
                magic: false,
                require: None,
                default: None,
                tag: None,
                framing: crate::layout::Framing { checksum: None, .. },
                ..
            }
        ) {
            facts.checked |= field.magic
                || field.require.is_some()
                || matches!(field.framing.checksum, Some(crate::layout::Sum { verify: true, .. }));
            facts.defaults |= field.default.is_some();
            facts.tagged |= field.tag.is_some();
        }
        if inner.checked || inner.defaults || inner.tagged || inner.pointers {
            facts.checked |= inner.checked && !field.alias && !matches!(layout.kind, Kind::Union);
            facts.defaults |= inner.defaults && !field.alias;
            facts.tagged |= inner.tagged;
            facts.pointers |= inner.pointers;
        }
        if facts.diverges || inner.diverges || differs_from_rust(spec) {
            facts.diverges = true;
            spec.rust = None;
        }
        if spec.shape.target_dependent || (inner.native_unit && layout.abi.is_some()) {
            layout.target_dependent = true;
        }
        if inner.dense && !spec.field.reserved && !spec.field.alias {
            let (width, leaves) = (spec.field.bit_width, spec.shape.leaves);
            let bits = if leaves == 1 { width } else { width.saturating_mul(leaves) };
            significant = if walk.union { max(significant, bits) } else { significant.saturating_add(bits) };
        }
        index += 1;
    }
    layout.facts.dense = significant == layout.bits && !matches!(layout.kind, Kind::Tagged);
}

/// Whether the field's attributes or type give it another place or size than Rust gives it.
const fn differs_from_rust(spec: &Spec) -> bool {
    let placed = !matches!(spec, Spec { at: None, align: None, stride: None, .. });
    let resized = match spec.rust {
        Some((_, size)) => may_be_larger_in_rust(spec) && size.saturating_mul(8) != spec.field.bit_span,
        None => false,
    };
    placed
        || resized
        || spec.converted
        || !matches!(spec.field, FieldLayout { bitfield: false, alias: false, tag: None, extent: Extent::Fixed, .. })
}

/// An enum with an `other` variant is larger in Rust than its number, and so is a `u24`.
const fn may_be_larger_in_rust(spec: &Spec) -> bool {
    match spec.field.ty.leaf() {
        Type::Described(_) => !matches!(spec.shape.class, Class::Bytes),
        Type::Int { bits, .. } => *bits < 8 || !bits.is_power_of_two(),
        _ => false,
    }
}

/// Checks that a field of a record consists of whole bytes, if its type or an order of its own needs that.
const fn check_partial(spec: &mut Spec, order: Option<Endian>) {
    let has_order = !matches!(spec, Spec { endian: None, shape: Shape { endian: None, .. }, .. });
    if !(has_order || matches!(spec.shape.class, Class::Bytes)) || spec.is_whole_bytes() {
        return;
    }
    // An order that is written out is refused even where it is the record's, since `native` would
    // otherwise build on some targets only.
    let overrides = match (spec.shape.endian, order) {
        (Some(own), Some(order)) => own.is_big() != order.is_big(),
        _ => has_order,
    };
    if overrides {
        spec.fail(Fault::OrderOfBits);
    } else if matches!(spec.shape.class, Class::Bytes) {
        spec.fail(Fault::MidByte { bit: spec.field.bit_offset });
    }
}

/// Puts an alias over its target. The derive has followed chains of aliases, so the target has a
/// position of its own.
const fn place_alias(specs: &mut [Spec], index: usize, in_word: bool, word_bits: u64, broken: bool) {
    let mut spec = specs[index];
    if let Some(target) = spec.target {
        let home = &specs[target.index];
        let mut start = home.field.bit_offset;
        if !target.path.is_empty() {
            match find_inside(home, target.path) {
                Some(found) => start = found.bit_offset,
                None => spec.lose(Fault::NoSuchTarget { path: target.path, parent: home.field.name }),
            }
        }
        spec.field.bit_offset =
            if in_word { start } else { (start / 8 * 8).saturating_add(target.offset.saturating_mul(8)) };
        spec.adrift |= home.adrift;
    }
    if spec.field.bit_offset > MAX_BITS {
        spec.lose(Fault::TooLarge);
        spec.field.bit_offset = 0;
    }
    spec.field.run_size = run_size(specs, spec.field.run, spec.field.run_size);
    if in_word && spec.end() > word_bits {
        spec.fail(Fault::PastWord { end: spec.end() });
    } else if spec.end() > spec.field.run_size as u64 * 8 && !broken {
        spec.fail(Fault::AliasPastEnd);
    }
    specs[index] = spec;
}

/// Finds `path` inside the field `home`.
const fn find_inside(home: &Spec, path: &str) -> Option<Found> {
    let Some(child) = home.field.ty.layout() else { return None };
    let big = matches!(home.field.endian, Some(Endian::Big));
    let place = Place { bit: home.field.bit_offset as usize, ..Place::whole(home.field.bit_width as usize, big) };
    child.find_in(place.holding(child), path.as_bytes())
}

/// The size of a run, from its first field that is no alias.
const fn run_size(mut specs: &[Spec], run: usize, fallback: usize) -> usize {
    while let [spec, later @ ..] = specs {
        if spec.field.run == run && !spec.field.alias {
            return spec.field.run_size;
        }
        specs = later;
    }
    fallback
}
