//! `from = Other`: copies one view into another, field by field by name.
//!
//! A number or an array of numbers is copied with constants. A nested record that differs between
//! the two is copied by walking both layouts.

use core::marker::PhantomData;

use crate::bits::{self, Declared, Lens};
use crate::cast::{bytes_of, many, many_mut};
use crate::field::Field;
use crate::layout::compare::{same_tag, same_type};
use crate::layout::width::extend;
use crate::layout::{FieldLayout, Found, Kind, Layout, Place, Type, same_text};
use crate::placement::text::fail_build;
use crate::record::place_of;
use crate::{ByteOrder, FixedRecord, Ordered, Overlay, View};

/// What `from` can name on a record with `endian = generic`.
#[diagnostic::on_unimplemented(message = "`from` needs a record of fixed size, but this is `{Self}`")]
pub trait Origin {
    /// Its view, which has the order `O` unless it has one of its own.
    type View<O: ByteOrder>;
}

impl<T: Field> Origin for T {
    type View<O: ByteOrder> = T::Value<O>;
}

impl<T, E> Origin for Ordered<T, E>
where
    Self: FixedRecord,
{
    type View<O: ByteOrder> = <Self as FixedRecord>::View;
}

/// A layout, and where it lies.
#[derive(Clone, Copy)]
struct Source {
    layout: &'static Layout,
    outer: Place,
}

impl Source {
    const fn of(layout: &'static Layout, place: Place) -> Self {
        Self { layout, outer: place.holding(layout) }
    }

    const fn find(self, field: &FieldLayout) -> Option<Found> {
        self.layout.find_in(self.outer, field.name.as_bytes())
    }

    /// Whether a field of this name has bytes that no other has.
    const fn stores(self, wanted: &FieldLayout) -> bool {
        let mut fields = self.layout.fields;
        while let [field, later @ ..] = fields {
            if same_text(field.name.as_bytes(), wanted.name.as_bytes()) {
                return !field.alias && !matches!(self.layout.kind, Kind::Union);
            }
            fields = later;
        }
        false
    }

    /// The flattened field that is laid out as `wanted` is in the order `big`.
    const fn flattened_like(self, wanted: &FieldLayout, big: bool) -> Option<Found> {
        let mut fields = self.layout.fields;
        while let [field, later @ ..] = fields {
            if field.flatten && same_type(&wanted.ty, big, &field.ty, self.outer.field(field).big) {
                return self.find(field);
            }
            fields = later;
        }
        None
    }
}

/// How one field is copied.
#[derive(Clone, Copy)]
enum Way {
    /// It keeps the value that `new()` gave it.
    Skip,
    /// As numbers, which may change their width and order.
    Numbers(Found),
    /// As bytes, element by element.
    Bytes(Found),
    /// Each element's fields by their names.
    Nested(Found),
    /// Its own fields, from the source's.
    Flattened,
}

/// Chooses the way, or fails the build where a value would be lost.
#[track_caller]
const fn choose(field: &FieldLayout, big: bool, source: Source) -> Way {
    let (name, from) = (field.name, source.layout.name);
    let found = match source.find(field) {
        _ if field.framing.target.is_some() => return Way::Skip,
        _ if field.alias && source.stores(field) => fail_build!(
            "`{}` is an alias here but a field of its own in `{}`, so its value would be lost; make it a field, or rename it",
            Text(name),
            Text(from)
        ),
        _ if field.alias || field.magic => return Way::Skip,
        Some(found) if field.reserved && !field.flatten && !same_shape(field, &found) => return Way::Skip,
        Some(found) => found,
        None if field.flatten && matches!(field.ty.layout(), Some(Layout { kind: Kind::Union, .. })) => {
            match source.flattened_like(field, big) {
                Some(found) => found,
                None => fail_build!(
                    "the members of the union `{}` would overwrite each other, and `{}` flattens none that is laid out alike",
                    Text(name),
                    Text(from)
                ),
            }
        }
        None if field.flatten => return Way::Flattened,
        None if field.reserved || field.default.is_some() => return Way::Skip,
        None => {
            fail_build!("`{}` has no field `{}`; add it there, or give it a `default` here", Text(from), Text(name))
        }
    };
    if !same_tag(field, found.field) {
        fail_build!("`{}` has another field for its tag in `{}`; make them the same", Text(name), Text(from));
    }
    if field.ty.leaves() != found.ty.leaves() {
        fail_build!(
            "`{}` has {} elements, but {} in `{}`; make the arrays alike",
            Text(name),
            Number(field.ty.leaves()),
            Number(found.ty.leaves()),
            Text(from)
        );
    }
    let (to, of) = (field.ty.leaf(), found.ty.leaf());
    match (to, of) {
        _ if is_number(to) && (same_type(to, false, of, false) || (is_integer(to) && is_integer(of))) => {
            let needed = found.bit_width + (to.is_signed() && !of.is_signed()) as u64;
            if (needed > field.bit_width || (of.is_signed() && !to.is_signed())) && !matches!(to, Type::Bool) {
                fail_build!(
                    "`{}` cannot hold every value that it has in `{}`: it is {} bits wide here and {} there, or has lost its sign; widen it",
                    Text(name),
                    Text(from),
                    Number(field.bit_width),
                    Number(found.bit_width)
                );
            }
            Way::Numbers(found)
        }
        _ if same_type(to, big, of, found.place.big) => Way::Bytes(found),
        (
            Type::Described(Layout { kind: Kind::Record | Kind::Word { .. }, .. }),
            Type::Described(Layout { kind: Kind::Record | Kind::Word { .. }, .. }),
        ) => Way::Nested(found),
        _ => fail_build!(
            "`{}` has another type in `{}`; integers may widen and records may differ, but a union or any other type must be laid out alike",
            Text(name),
            Text(from)
        ),
    }
}

const fn same_shape(field: &FieldLayout, found: &Found) -> bool {
    field.bit_width == found.bit_width && same_type(&field.ty, false, found.ty, false)
}

const fn is_integer(ty: &Type) -> bool {
    matches!(ty, Type::Int { .. } | Type::Size { .. })
}

const fn is_number(ty: &Type) -> bool {
    is_integer(ty)
        || matches!(
            ty,
            Type::Float { .. }
                | Type::Bool
                | Type::Pointer
                | Type::Described(Layout { kind: Kind::Enum { .. } | Kind::Word { .. }, .. })
        )
}

/// Fails the build unless `field` and all inside it can be copied.
#[track_caller]
const fn check(field: &FieldLayout, outer: Place, source: Source) {
    let place = outer.field(field);
    let source = match choose(field, place.big, source) {
        Way::Nested(found) => Source::of(found.ty.leaf().layout().unwrap(), found.place),
        Way::Flattened => source,
        _ => return,
    };
    let child = field.ty.leaf().layout().unwrap();
    let mut fields = child.fields;
    while let [inner, later @ ..] = fields {
        check(inner, place.holding(child), source);
        fields = later;
    }
}

/// Fails the build unless the field at `P` can be copied from the view `S`.
#[track_caller]
pub const fn check_transfer<S: View, P: Declared>() {
    if !P::OWNER.facts.broken && !S::Item::LAYOUT.facts.broken {
        check(P::FIELD, P::OUTER, Counterpart::<S, P>::SOURCE);
    }
}

/// The position in the view `S` of the field that is named as the one at `P` is.
#[derive(Clone, Copy)]
struct Counterpart<S, P>(PhantomData<(S, P)>);

impl<S: View, P: Declared> Counterpart<S, P> {
    const SOURCE: Source = Source::of(S::Item::LAYOUT, place_of::<S>());
    const WAY: Way = choose(P::FIELD, P::PLACE.big, Self::SOURCE);
    /// The counterpart, if both are single numbers in one piece.
    const SINGLE: Option<Found> = match Self::WAY {
        Way::Numbers(found)
            if P::FIELD.ty.leaves() == 1 && P::FIELD.pieces.is_empty() && found.field.pieces.is_empty() =>
        {
            Some(found)
        }
        _ => None,
    };
}

impl<S: View, P: Declared> Declared for Counterpart<S, P> {
    const IT: Self = Self(PhantomData);
    const OWNER: &'static Layout = S::Item::LAYOUT;
    const FIELD: &'static FieldLayout = if let Some(found) = Self::SINGLE { found.field } else { P::FIELD };
    const OUTER: Place = if let Some(found) = Self::SINGLE { found.outer } else { P::OUTER };
    const ROOM: usize = size_of::<S>();
    const IN_WORD: bool = false;
}

/// Copies the field at `P` from the view `S`.
#[folded]
pub fn transfer<S: View, P: Declared>(from: &S, to: &mut [u8]) {
    let from = bytes_of(from);
    let (leaves, step, signed, flag) = const {
        let signed = matches!(Counterpart::<S, P>::WAY, Way::Numbers(found) if found.ty.is_signed());
        (P::FIELD.ty.leaves() as usize, P::FIELD.ty.step(), signed, matches!(P::FIELD.ty.leaf(), Type::Bool))
    };
    if const { Counterpart::<S, P>::SINGLE.is_some() } {
        let raw = Counterpart::<S, P>::LENS.read(from, signed);
        return P::LENS.write(to, if flag { u128::from(raw != 0) } else { raw });
    }
    if let Some((place, source_step, numbers)) = const { plain_elements(P::FIELD, Counterpart::<S, P>::WAY) } {
        for index in 0..leaves {
            copy_leaf(
                (from, Lens::unnamed(place).leaf(index, source_step)),
                (to, P::LENS.leaf(index, step)),
                numbers.then_some((signed, flag)),
            );
        }
    } else if const { !matches!(Counterpart::<S, P>::WAY, Way::Skip) } {
        copy_field(P::FIELD, P::OUTER, Counterpart::<S, P>::SOURCE, from, to);
    }
}

/// For a field that is copied leaf by leaf: the source's place and step, and whether they are numbers.
const fn plain_elements(field: &FieldLayout, way: Way) -> Option<(Place, usize, bool)> {
    match way {
        Way::Numbers(found) if field.pieces.is_empty() && found.field.pieces.is_empty() => {
            Some((found.place, found.ty.step(), true))
        }
        Way::Bytes(found) => Some((found.place, found.ty.step(), false)),
        _ => None,
    }
}

#[folded]
fn convert(raw: u128, width: usize, signed: bool, flag: bool) -> u128 {
    if flag { u128::from(raw != 0) } else { extend(raw, width, signed) as u128 }
}

/// Copies a number that may be signed or a flag, or else bytes.
#[folded]
fn copy_leaf((from, source): (&[u8], Lens), (to, target): (&mut [u8], Lens), number: Option<(bool, bool)>) {
    if let Some((signed, flag)) = number {
        target.write(to, convert(source.read(from, false), source.width(), signed, flag));
    } else {
        let size = target.width() / 8;
        many_mut::<u8>(to, target.offset(), size).copy_from_slice(many(from, source.offset(), size));
    }
}

fn copy_field(field: &FieldLayout, outer: Place, source: Source, from: &[u8], to: &mut [u8]) {
    let (place, leaf, step) = (outer.field(field), field.ty.leaf(), field.ty.step());
    let (way, flag) = (choose(field, place.big, source), matches!(leaf, Type::Bool));
    for index in 0..field.ty.leaves() as usize {
        let place = place.leaf(index, step);
        let inner = match (way, plain_elements(field, way)) {
            (Way::Numbers(found) | Way::Bytes(found), Some((first, step, numbers))) => {
                copy_leaf(
                    (from, Lens::unnamed(first.leaf(index, step))),
                    (to, Lens::unnamed(place)),
                    numbers.then_some((found.ty.is_signed(), flag)),
                );
                continue;
            }
            (Way::Numbers(found), None) => {
                let raw = convert(
                    bits::read_field(from, found.outer, found.field),
                    found.place.width,
                    found.ty.is_signed(),
                    flag,
                );
                return bits::write_field(to, outer, field, raw);
            }
            (Way::Nested(found), _) => {
                found.ty.leaf().layout().map(|child| Source::of(child, found.place.leaf(index, found.ty.step())))
            }
            (Way::Flattened, _) => Some(source),
            _ => return,
        };
        if let (Some(inner), Some(child)) = (inner, leaf.layout()) {
            child.fields.iter().for_each(|field| copy_field(field, place.holding(child), inner, from, to));
        }
    }
}
