//! What the attributes ask for. The derive calls one method here for each attribute.
#![allow(missing_docs, reason = "each method is named after the attribute that it records")]

use super::Shape;
use super::fault::Fault;
use crate::Endian;
use crate::layout::{
    Abi, Access, Argument, Constant, Expr, Extent, Facts, FieldLayout, Framing, Kind, Layout, Mirrors, Parameter,
    Piece, TagRange, Type,
};

/// The attributes on an item.
#[derive(Clone, Copy)]
pub struct Rules {
    pub(super) layout: Layout,
    pub(super) size: Option<u64>,
    pub(super) pad_to: Option<u64>,
    pub(super) align: Option<u64>,
    pub(super) pack: Option<u64>,
    pub(super) packed: bool,
    /// Whether the fields are accessed as registers: it is a block, or a record marked `volatile`.
    pub(super) volatile: bool,
    /// Whether the block states its `addressing`, and so may have what only a bus can carry.
    pub(super) addressed: bool,
    /// The size and alignment of a `#[repr(C)]` item itself.
    pub(super) rust: Option<(u64, u64)>,
    pub(super) fault: Option<Fault>,
}

/// The attributes on a field, and then its place.
#[derive(Clone, Copy)]
pub struct Spec {
    pub(super) field: FieldLayout,
    pub(super) shape: &'static Shape,
    pub(super) width: Option<u64>,
    pub(super) range: Option<Piece>,
    pub(super) at: Option<u64>,
    pub(super) align: Option<u64>,
    pub(super) stride: Option<u64>,
    pub(super) target: Option<Target>,
    pub(super) assert_offset: Option<u64>,
    pub(super) assert_bit: Option<u64>,
    /// The offset and size of the field in a `#[repr(C)]` item itself.
    pub(super) rust: Option<(u64, u64)>,
    pub(super) endian: Option<Endian>,
    pub(super) written_as_array: bool,
    pub(super) converted: bool,
    /// Whether it has a key that only a register, and no nested block, can have.
    pub(super) register_keys: bool,
    /// Whether it starts before the end of an earlier field, so that it may overlap one.
    pub(super) steps_back: bool,
    /// Whether a fault has made its position unreliable.
    pub(super) adrift: bool,
    pub(super) fault: Option<Fault>,
}

/// What an alias lies over: a field, a path inside it (or ""), and bytes to add.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub index: usize,
    pub path: &'static str,
    pub offset: u64,
}

pub(super) const BLANK_FIELD: FieldLayout = FieldLayout {
    name: "",
    c_name: None,
    ty: Type::Unit,
    bit_offset: 0,
    bit_width: 0,
    bit_span: 0,
    stride: 0,
    element_span: 0,
    pieces: &[],
    endian: None,
    bitfield: false,
    alias: false,
    flatten: false,
    reserved: false,
    access: Access::ReadWrite,
    read_effect: false,
    burst: false,
    fifo: false,
    default: None,
    magic: false,
    require: None,
    consts: &[],
    run: 0,
    run_size: 0,
    run_align: 1,
    extent: Extent::Fixed,
    when: None,
    tag: None,
    shrink: false,
    tags: &[],
    framing: &Framing::NONE,
    refusal: "the value does not fit its field; the setter's `try_` twin returns an error instead",
};

const fn sum(numbers: &[u64]) -> u64 {
    match numbers {
        [first, rest @ ..] => first.saturating_add(sum(rest)),
        [] => 0,
    }
}

/// The offset of a mirror. One that is too large stays so, and is reported.
const fn mirror(bytes: u64) -> u32 {
    super::min(bytes, u32::MAX as u64) as u32
}

/// The end of a range whose last bit is `last`.
#[must_use]
pub const fn after(last: u64) -> u64 {
    last.saturating_add(1)
}

macro_rules! builders {
    ($($name:ident($($arg:ident: $ty:ty),*) $($($path:ident).+ = $value:expr),+;)*) => {$(
        #[must_use]
        pub const fn $name(mut self, $($arg: $ty),*) -> Self {
            $(self.$($path).+ = $value;)+
            self
        }
    )*};
}

impl Rules {
    #[must_use]
    pub const fn new(name: &'static str, kind: Kind) -> Self {
        let layout = Layout {
            name,
            arguments: &[],
            c_name: None,
            kind,
            size: 0,
            bits: 0,
            align: 1,
            endian: None,
            abi: None,
            variable: false,
            padded_to: 1,
            target_dependent: false,
            fields: &[],
            values: &[],
            other: None,
            default: 0,
            given: &[],
            mirrors: Mirrors::NONE,
            facts: Facts::PLAIN,
        };
        Self {
            layout,
            size: None,
            pad_to: None,
            align: None,
            pack: None,
            packed: false,
            volatile: false,
            addressed: false,
            rust: None,
            fault: None,
        }
    }

    #[must_use]
    pub const fn broken_unless(self, is_whole: bool) -> Self {
        if is_whole { self } else { self.broken() }
    }

    builders! {
        word(bits: u64) layout.bits = bits;
        endian(endian: Endian) layout.endian = Some(endian);
        abi(abi: Abi) layout.abi = Some(abi);
        size(bytes: u64) size = Some(bytes);
        pad_to(bytes: u64) pad_to = Some(bytes);
        align(bytes: u64) align = Some(bytes);
        pack(bytes: u64) pack = Some(bytes);
        c_name(name: &'static str) layout.c_name = Some(name);
        arguments(all: &'static [Argument]) layout.arguments = all;
        of_words() layout.facts.of_words = true;
        packed() packed = true;
        volatile() volatile = true;
        bus_only() layout.facts.bus_only = true, addressed = true;
        set_offset(bytes: u64) layout.mirrors.set = Some(mirror(bytes));
        clear_offset(bytes: u64) layout.mirrors.clear = Some(mirror(bytes));
        toggle_offset(bytes: u64) layout.mirrors.toggle = Some(mirror(bytes));
        rust(size: usize, align: usize) rust = Some((size as u64, align as u64));
        target_dependent() layout.target_dependent = true;
        default(bits: u128) layout.default = bits, layout.facts.defaults = true;
        given(values: &'static [Parameter]) layout.given = values;
        variable() layout.variable = true;
        diverges() layout.facts.diverges = true;
        broken() layout.facts.broken = true;
    }
}

impl Spec {
    const BLANK: Self = Self {
        field: BLANK_FIELD,
        shape: &Shape::of(Type::Unit),
        width: None,
        range: None,
        at: None,
        align: None,
        stride: None,
        target: None,
        assert_offset: None,
        assert_bit: None,
        rust: None,
        endian: None,
        written_as_array: false,
        converted: false,
        register_keys: false,
        steps_back: false,
        adrift: false,
        fault: None,
    };

    #[must_use]
    pub const fn new(name: &'static str, shape: &'static Shape) -> Self {
        let mut spec = Self::BLANK;
        (spec.field.name, spec.field.ty, spec.shape) = (name, shape.ty, shape);
        spec
    }

    builders! {
        bits(width: u64, refusal: &'static str) width = Some(width), field.refusal = refusal, field.bitfield = true;
        range(start: u64, end: u64, refusal: &'static str)
            range = Some(Piece { start, end }), field.refusal = refusal, field.bitfield = true;
        pieces(pieces: &'static [Piece], refusal: &'static str)
            field.pieces = pieces, field.refusal = refusal, field.bitfield = true;
        at(byte: u64) at = Some(byte);
        align(bytes: u64) align = Some(bytes);
        stride(distance: u64) stride = Some(distance);
        alias() field.alias = true;
        alias_of(index: usize, path: &'static str, offsets: &[u64])
            target = Some(Target { index, path, offset: sum(offsets) }), field.alias = true;
        assert_offset(byte: u64) assert_offset = Some(byte);
        assert_bit(bit: u64) assert_bit = Some(bit);
        rust(offset: usize, size: usize) rust = Some((offset as u64, size as u64));
        endian(order: Endian) endian = Some(order);
        array() written_as_array = true;
        c_name(name: &'static str) field.c_name = Some(name);
        flatten() field.flatten = true;
        reserved() field.reserved = true;
        access(access: Access) field.access = access;
        default(value: Constant<'static>) field.default = Some(value);
        magic(value: Constant<'static>) field.default = Some(value), field.magic = true;
        require(rule: &'static str) field.require = Some(rule);
        consts(all: &'static [(&'static str, Expr)]) field.consts = all;
        adrift() adrift = true;
        raw() converted = true;
        shrink() field.shrink = true;
        register_keys() register_keys = true;
        read_effect() field.read_effect = true;
        burst() field.burst = true;
        fifo() field.fifo = true;
        run(index: usize) field.run = index;
        extent(extent: Extent) field.extent = extent;
        when(condition: &'static Expr) field.when = Some(condition);
        tag(path: &'static str) field.tag = Some(path);
        tags(ranges: &'static [TagRange]) field.tags = ranges;
        framing(framing: &'static Framing) field.framing = framing;
    }

    /// Notes a fault, unless the field has one already.
    pub(super) const fn fail(&mut self, fault: Fault) {
        if self.fault.is_none() {
            self.fault = Some(fault);
        }
    }

    /// Notes a fault that makes this field's position, or the next one's, unreliable.
    pub(super) const fn lose(&mut self, fault: Fault) {
        self.fail(fault);
        self.adrift = true;
    }

    pub(super) const fn is_variable(&self) -> bool {
        !matches!(self.field.extent, Extent::Fixed)
    }

    pub(super) const fn end(&self) -> u64 {
        self.field.bit_offset + self.field.bit_span
    }
}
