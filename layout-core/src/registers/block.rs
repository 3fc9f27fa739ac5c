//! What a generated `FooRegs` is made of, and the step from a block to one of its fields.
#![allow(missing_docs, reason = "only generated code names these")]

use core::fmt;
use core::marker::PhantomData;

use super::port::{Advance, Exclusive, Shared};
use super::{Memory, Mmio, MmioRef, Request, Transport};
use crate::bits::Declared;
use crate::cast::{bytes_of, bytes_of_mut, zeroed};
use crate::layout::{FieldLayout, Kind, Layout, Type};
use crate::placement::Shape;
use crate::placement::text::fail_build;
use crate::{Overlay, View};

/// Keeps subtyping from changing `T`. A subtype can have impls of its own, and so another size.
pub(super) type Invariant<T> = PhantomData<fn(T) -> T>;

/// A port that reaches all of a `T`.
pub struct Handle<T, H>(H, Invariant<T>);

/// The type of a block's field: a register, an array, or another block.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be part of a register block",
    note = "a register is an integer, a word or an enum, and a nested block has `#[overlay(registers)]`"
)]
pub trait Part: Sized {
    const TYPE: Type;
    const SHAPE: &'static Shape = &Shape::of(Self::TYPE);
    /// What an accessor returns, for the port `H`, the access `A` and the details `D`.
    type Handle<H: Advance, A, D: Details>;
    fn open<H: Advance, A, D: Details>(handle: Handle<Self, H>) -> Self::Handle<H, A, D>;
}

/// A type that a block's field can have: an integer, a word, an enum or a block. The derive asks for it where
/// that type is a parameter.
pub trait BlockField: Part {}

impl<T: Part> BlockField for T {}

/// What a register's attributes add to its type: a width, an order, a reset value or flags.
pub trait Details {
    const FIELD: Option<&'static FieldLayout>;
}

impl Details for () {
    const FIELD: Option<&'static FieldLayout> = None;
}

impl<P: Declared> Details for P {
    const FIELD: Option<&'static FieldLayout> = Some(P::FIELD);
}

/// The shape of `[T; N]`, where `T` may be a block.
pub struct Row<T, const N: usize>(PhantomData<T>);

impl<T: Part, const N: usize> Row<T, N> {
    pub const SHAPE: &'static Shape = &Shape::of(Type::Array { element: &T::TYPE, len: N });
}

/// The size in bytes of a register of type `T`.
pub(super) const fn register_size<T: Part, D: Details>() -> usize {
    match D::FIELD {
        Some(field) => (field.bit_width / 8) as usize,
        None => T::SHAPE.size(),
    }
}

pub(super) const fn is_block<T: Part>() -> bool {
    matches!(T::TYPE.layout(), Some(layout) if matches!(layout.kind, Kind::Registers { .. }))
}

/// The size and the alignment that the memory of a part must have.
///
/// A hand-written `Part` decides whether it opens as a register or keeps its `Handle`, so this covers both.
/// `Contents` refuses to make a register of a block.
pub(super) const fn needs<T: Part, D: Details>() -> (usize, usize) {
    let ((room, align), size) = (block_memory::<T>(), if is_block::<T>() { 0 } else { register_size::<T, D>() });
    (if size > room { size } else { room }, if size > align { size } else { align })
}

/// Whether `count` parts at `P` lie inside the block `B`, aligned. This is what makes a handle to one
/// valid, so it is checked here, whatever the derive has checked.
const fn is_inside<B: Part, P: Declared, T: Part, D: Details>(count: usize) -> bool {
    let ((size, align), (room, guaranteed)) = (needs::<T, D>(), block_memory::<B>());
    let (start, stride) = (P::FIELD.bit_offset as u128 / 8, P::FIELD.stride as u128 / 8);
    let end = start + stride * count.saturating_sub(1) as u128 + size as u128;
    let is_aligned = align.is_power_of_two() && align <= guaranteed && (start | stride) % align as u128 == 0;
    count == 0 || (end <= room as u128 && is_aligned && (count == 1 || stride >= size as u128))
}

/// Whether the caller of `at` for `block` has promised every mirror that `count` of `inner` at `field` state. That
/// is so if they state none, or `block` has a field that states the same.
const fn has_mirrors_of(block: Option<&Layout>, field: &FieldLayout, count: u64, inner: &Type) -> bool {
    // Only these can have fields that a handle reaches.
    let Some(inner @ Layout { kind: Kind::Registers { .. } | Kind::Record, .. }) = inner.leaf().layout() else {
        return true;
    };
    if inner.mirrors.is_empty() && has_inner_mirrors(None, inner) {
        return true;
    }
    let mut fields = if let Some(block) = block { block.fields } else { &[] };
    while let [own, later @ ..] = fields {
        if let (Some(layout), true) = (own.ty.leaf().layout(), own.bit_offset == field.bit_offset) {
            let ([a, b, c], [x, y, z]) = (layout.mirrors.offsets(), inner.mirrors.offsets());
            let is_same = a == x && b == y && c == z && layout.size == inner.size && own.stride == field.stride;
            if is_same && count <= own.ty.leaves() && has_inner_mirrors(Some(layout), inner) {
                return true;
            }
        }
        fields = later;
    }
    false
}

/// The same, for each field of `inner`.
const fn has_inner_mirrors(block: Option<&Layout>, inner: &Layout) -> bool {
    let mut fields = inner.fields;
    while let [field, later @ ..] = fields {
        if !has_mirrors_of(block, field, field.ty.leaves(), &field.ty) {
            return false;
        }
        fields = later;
    }
    true
}

/// The size and the alignment that the caller of `at` has promised.
const fn block_memory<B: Part>() -> (usize, usize) {
    match B::TYPE.layout() {
        Some(layout) if matches!(layout.kind, Kind::Registers { .. } | Kind::Record) => {
            (layout.size, layout.facts.access_align)
        }
        _ => (0, 0),
    }
}

impl<B, H> Handle<B, H> {
    #[inline(always)]
    pub(super) const fn trusted(port: H) -> Self {
        Self(port, PhantomData)
    }

    #[inline(always)]
    pub(super) fn into_port(self) -> H {
        self.0
    }

    #[folded]
    pub(super) const fn port(&self) -> &H {
        &self.0
    }

    #[folded]
    pub fn lend(&mut self) -> Handle<B, H::Lent<'_>>
    where
        H: Exclusive,
    {
        Handle::trusted(self.0.lend())
    }

    #[folded]
    pub fn share(&self) -> Handle<B, MmioRef<'_, H::Memory>>
    where
        H: Shared,
    {
        Handle::trusted(self.0.share())
    }
}

impl<B, H: Transport> Handle<B, H> {
    #[folded]
    pub const fn on(bus: H) -> Self {
        Self::trusted(bus)
    }

    #[folded]
    pub fn bus_mut(&mut self) -> &mut H {
        &mut self.0
    }

    #[folded]
    pub fn into_bus(self) -> H {
        self.0
    }
}

impl<B: Part, H: Advance> Handle<B, H> {
    #[inline(always)]
    pub(super) fn descend<P: Declared, T: Part, D: Details, const N: usize>(self) -> H {
        const {
            assert!(
                !H::MAPPED || is_inside::<B, P, T, D>(N),
                "a memory-mapped register is misaligned, or outside its block"
            );
            assert!(
                !H::MAPPED || has_mirrors_of(B::TYPE.layout(), P::FIELD, N as u64, &T::TYPE),
                "a block has mirrors that the one around it does not know of"
            );
        };
        self.0.advance(const { P::FIELD.offset() })
    }

    /// The register or nested block at `P`.
    #[folded]
    pub fn part<P: Declared, T: Part, A, D: Details>(self) -> T::Handle<H, A, D> {
        T::open(Handle::trusted(self.descend::<P, T, D, 1>()))
    }
}

impl<B: Part + Overlay, H: Shared> Handle<B, H> {
    #[folded]
    pub fn as_ptr(&self) -> *mut u8 {
        self.0.share().device().address()
    }

    pub fn debug(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let layout = B::TYPE.layout().unwrap_or(B::LAYOUT);
        let (room, guaranteed) = block_memory::<B>();
        let read = |offset: usize, request: Request| {
            let is_valid = request.size.is_power_of_two() && request.size <= guaranteed && offset % request.size == 0;
            (is_valid && offset.checked_add(request.size)? <= room)
                .then(|| self.0.share().device().advanced(offset).read(&request))
        };
        super::debug::block(layout, &read, f)
    }

    /// Copies a record out of its memory, lowest address first.
    #[inline]
    pub fn load<V: View<Item = B>>(&self) -> V {
        let mut view = zeroed::<V>();
        self.0.share().device().read_all(unit::<B, V>(), bytes_of_mut(&mut view));
        view
    }
}

impl<B: Part + Overlay, M: Memory> Handle<B, Mmio<'_, M>> {
    /// Copies a record into its memory, lowest address first.
    #[inline]
    pub fn store<V: View<Item = B>>(&mut self, view: &V) {
        self.0.device().write_all(unit::<B, V>(), bytes_of(view));
    }
}

/// The widest access that a whole record can be copied with.
#[folded]
const fn unit<B: Part, V: View>() -> Request {
    const {
        let (room, guaranteed) = block_memory::<B>();
        assert!(size_of::<V>() <= room && guaranteed.is_power_of_two());
        let size = 1 << (size_of::<V>() | guaranteed | size_of::<usize>()).trailing_zeros();
        Request { address: 0, size, endian: Some(crate::Endian::Little) }
    }
}

/// Whether a block can be memory-mapped, as a type.
pub struct Mappable<const YES: bool>;

#[diagnostic::on_unimplemented(
    message = "this block cannot be memory-mapped",
    note = "it has `addressing`, or a register whose size is not 1, 2, 4 or 8 bytes; reach it over a bus with `on`"
)]
pub trait CanBeMapped {}

impl CanBeMapped for Mappable<true> {}

#[must_use]
pub const fn is_mappable(layout: &crate::Layout) -> bool {
    !layout.facts.bus_only
}

/// The same refusal, for a block with parameters.
#[track_caller]
pub const fn check_mappable(layout: &crate::Layout) {
    if !is_mappable(layout) {
        fail_build!(
            "`{}` cannot be memory-mapped, since it has a register whose size is not 1, 2, 4 or 8 bytes, or a block with `addressing`; reach it over a bus with `on`",
            Text(layout.name)
        );
    }
}
