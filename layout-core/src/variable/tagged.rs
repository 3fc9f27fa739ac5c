//! Unions of which a tag selects one variant.

use core::hash::{Hash, Hasher};

use crate::bits::{Declared, Lens};
use crate::cast::{Plain, bytes_of, bytes_of_mut};
use crate::error::{Cause, Error, attempt};
use crate::field::{Filling, Stated};
use crate::layout::framing::tag_named;
use crate::layout::{FieldLayout, Found, Layout, Place};
use crate::wire::list::check_closed;
use crate::wire::{Context, Given, Nesting, Owned, Parsed, Part, Wire, WireWith, Writer};
use crate::{ByteOrder, Overlay};

/// A tagged union's marks. The tag can be set at any time, so each access reads it anew.
#[derive(Clone, Copy)]
pub struct Selection<G = ()> {
    /// The tag.
    pub tag: i128,
    /// The variant that `parse` found for it. With that, the optimiser joins `parse`'s dispatch and the
    /// getter's into one, which it cannot do from the tag alone where a variant takes every other tag.
    variant: usize,
    nesting: Nesting,
    /// The values from the parent.
    pub given: G,
}

/// No variant has been found yet. An `Option` would keep the optimiser from joining the dispatches.
const PENDING: usize = usize::MAX;

impl<G> Selection<G> {
    /// The index of the variant, or one past the last.
    #[folded]
    #[must_use]
    pub fn variant<T: Tagged>(self) -> usize {
        if self.variant == PENDING { T::select(self.tag) } else { self.variant }
    }
}

impl<G: Copy> Part<Selection<G>> {
    /// The same bytes, with the tag that the record holds now.
    #[folded]
    #[must_use]
    pub fn marked(self, tag: i128) -> Self {
        let variant = if tag == self.marks.tag { self.marks.variant } else { PENDING };
        Self { marks: Selection { tag, variant, ..self.marks }, ..self }
    }
}

/// An enum marked `tagged`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a tagged union",
    note = "`tag` goes on a field whose type is an enum with `#[overlay(tagged)]`",
    note = "in a record that enum needs an `endian`; one without is a field of a word"
)]
pub trait Tagged: Wire<Marks = Selection<<Self as Tagged>::Given>> + Overlay {
    /// The values that it takes from its parent.
    type Given: Copy;
    /// Whether its tags are written as bytes or text.
    const IS_NAMED: bool = false;
    /// Those, unless each is the number that it spells.
    const NAMES: &'static [(&'static [u8], i128)] = &[];

    /// The tag that some bytes or text stand for.
    #[folded]
    #[must_use]
    fn named(name: &[u8]) -> i128 {
        tag_named(Self::NAMES.iter(), name)
    }

    /// Passes the tag on. Going through the trait proves the bound.
    #[folded]
    #[must_use]
    fn given(tag: i128, shrink: bool) -> Given {
        if shrink { Given::Shrink(tag) } else { Given::Tag(tag) }
    }

    /// The index of the variant that `tag` selects, or one past the last.
    fn select(tag: i128) -> usize;
    /// The index of this value's variant, and the first tag that is listed for it.
    fn identify(&self) -> (usize, Option<i128>);
    /// Calls the visitor with the type of the variant that `tag` selects.
    fn visit<O: ByteOrder, V: Visitor<Self::Given>>(tag: i128, visitor: V) -> V::Output;
}

/// A `tagged` enum that a record can hold. The derive asks for it where the type of a field with `tag` is a parameter.
pub trait TaggedField: Tagged<Given = ()> {}

impl<T: Tagged<Given = ()>> TaggedField for T {}

/// Something to do with a variant whose type is chosen at run time, in a union that is given `G`.
pub trait Visitor<G> {
    /// The result.
    type Output;
    /// The variant at `P` and `index`, whose payload is a `T` with these `args`.
    fn variant<T: WireWith<A>, O: ByteOrder, P: Declared, A: Copy>(
        self,
        index: usize,
        args: impl Fn(G) -> Result<A, Error>,
    ) -> Self::Output;
    /// No variant has the tag.
    fn unknown(self) -> Self::Output;
}

/// The position of the tag of the union at `Union`, which is inside the field at `Root`.
#[derive(Clone, Copy)]
pub struct TagOf<Union, Root>(Union, Root);

impl<Union: Declared, Root: Declared> TagOf<Union, Root> {
    const FOUND: Found = Root::OWNER.find_tag(Root::OUTER, Union::FIELD).unwrap();
}

impl<Union: Declared, Root: Declared> Declared for TagOf<Union, Root> {
    const IT: Self = Self(Union::IT, Root::IT);
    const OWNER: &'static Layout = Root::OWNER;
    const FIELD: &'static FieldLayout = Self::FOUND.field;
    const OUTER: Place = Self::FOUND.outer;
    const ROOM: usize = Root::ROOM;
    const IN_WORD: bool = Root::IN_WORD;
    const PLACE: Place = Self::FOUND.place;
    const LENS: &'static Lens = &if Self::IN_WORD {
        Lens::in_word(Self::PLACE, Self::ROOM, Self::LABEL)
    } else {
        Lens::exact(Self::PLACE, Self::LABEL).widened(Self::ROOM, Self::FIELD.ty.is_signed())
    };
}

/// Reads the tag at `P`.
#[folded]
pub const fn read_tag<P: Declared>(bytes: &[u8]) -> i128 {
    P::LENS.read(bytes, const { P::FIELD.ty.is_signed() }) as i128
}

/// Writes a tag, which the build has checked to fit.
#[folded]
pub const fn write_tag<P: Declared>(bytes: &mut [u8], tag: i128) {
    P::LENS.write(bytes, tag as u128);
}

/// The union of fixed size at `P`, in its run.
#[folded]
pub fn fixed_union<P: Declared>(tag: i128) -> Part<Selection> {
    let start = const { P::PLACE.bit / 8 };
    Part {
        start,
        size: const { (P::FIELD.bit_span / 8) as usize },
        marks: Selection { tag, variant: PENDING, nesting: Nesting::TOP, given: () },
    }
}

/// Checks the variant of the union of fixed size at `P`.
#[folded]
pub fn check_union<T: Tagged, O: ByteOrder, P: Declared>(run: &[u8], tag: i128) -> Result<(), Error> {
    let part = fixed_union::<P>(tag);
    T::parse::<O>(part.of(run).bytes, Context::NOWHERE.inside(P::LABEL, part.start, Given::Tag(tag))).map(drop)
}

/// The owned form of the union of fixed size at `P`.
#[folded]
pub fn load_union<'a, T: Tagged<Given = ()> + Owned<'a>, O: ByteOrder, P: Declared>(
    run: &'a [u8],
    tag: i128,
) -> Result<T, Error> {
    fixed_union::<P>(tag).own::<T, O>(run, Context::at(P::LABEL))
}

/// Writes the union of fixed size at `P`.
#[folded]
pub fn store_union<'a, T: Tagged + Owned<'a>, O: ByteOrder, P: Declared, F: Filling>(
    value: &T,
    run: &mut [u8],
    tag: i128,
) -> Result<(), Error> {
    fill_with::<T, P, F>(value, fixed_union::<P>(tag).bytes_mut(run), Given::Tag(tag), T::emit::<O, _>)
}

/// Finds a variant's payload, unless it does not fit.
#[folded]
pub fn payload<T: WireWith<A>, O: ByteOrder, A, G: Copy>(
    bytes: &[u8],
    union: Selection<G>,
    args: impl Fn(G) -> Result<A, Error>,
) -> Option<Part<T::Marks>> {
    let Ok(args) = args(union.given) else { return None };
    // The lengths of a variant that a new tag has selected may rest on rules that were never checked.
    let checks = T::FIXED.is_none() && union.variant == PENDING;
    match T::parse_with::<O>(bytes, Context { nesting: union.nesting, checks, ..Context::NOWHERE }, args) {
        Ok((size, marks)) => Some(Part { start: 0, size, marks }),
        Err(_) => None,
    }
}

impl<'a, G: Copy> Parsed<'a, Selection<G>> {
    pub(super) fn payload<T: WireWith<A>, O: ByteOrder, A>(
        self,
        args: impl Fn(G) -> Result<A, Error>,
    ) -> Option<Parsed<'a, T::Marks>> {
        Some(payload::<T, O, A, G>(self.bytes, self.marks, args)?.of(self.bytes))
    }
}

/// The owned form of the payload of the variant at `P`.
#[folded]
pub fn parsed_payload<T: WireWith<A>, O: ByteOrder, P: Declared, A, G>(
    Parsed { bytes, marks }: Parsed<'_, Selection<G>>,
    cx: Context,
    args: impl Fn(G) -> Result<A, Error>,
) -> Result<Parsed<'_, T::Marks>, Error> {
    let (size, marks) = T::parse_with::<O>(bytes, cx.field::<P>(), args(marks.given)?)?;
    Ok(Part { start: 0, size, marks }.of(bytes))
}

/// The error of `decode` for a tag that selects nothing.
#[folded]
pub fn unknown_tag<T: Tagged>(tag: i128, cx: Context) -> Error {
    Error::wide(cx.label, if T::IS_NAMED { Cause::UnknownName } else { Cause::UnknownTag }, tag, 0)
}

/// Refuses to encode a variant that the record's tag does not select.
#[folded]
pub fn check_selected<T: Tagged>(value: &T, cx: Context) -> Result<(), Error> {
    match cx.given {
        Given::Tag(tag) | Given::Shrink(tag) | Given::Exact(tag) if T::select(tag) != value.identify().0 => {
            Err(Error::wide(cx.label, if T::IS_NAMED { Cause::WrongName } else { Cause::WrongTag }, tag, 0))
        }
        _ => Ok(()),
    }
}

/// The present tag if it selects the variant or that has none of its own, and else its first.
#[folded]
fn tag_for<T: Tagged>(value: &T, present: i128) -> i128 {
    match value.identify() {
        (index, Some(first)) if T::select(present) != index => first,
        _ => present,
    }
}

/// Makes the tag at `Tag` select the variant, if that can be done.
#[folded]
pub fn fill_tag<T: Tagged, Tag: Declared>(value: &T, bytes: &mut [u8]) {
    write_tag::<Tag>(bytes, tag_for(value, read_tag::<Tag>(bytes)));
}

/// Checks that `value` can replace the union at `P`, which has `room` bytes, and returns its tag.
#[folded]
pub fn plan_variant<T: Tagged, P: Declared>(
    value: &T,
    room: usize,
    tag: i128,
    shrink: bool,
    emit: impl FnOnce(&T, &mut Writer<'_>, Context) -> Result<(), Error>,
) -> Result<i128, Error> {
    let tag = tag_for(value, tag);
    let (mut out, cx) = (Writer::<Stated>::dry(), Context::NOWHERE.inside(P::LABEL, 0, Given::Tag(tag)));
    attempt!(emit(value, &mut out, cx), |error| error.unplaced());
    if shrink {
        out.fill_exactly(0, room as u64, cx)?
    } else {
        out.fill(0, room as u64, cx)?
    }
    Ok(tag)
}

/// Writes a variant's payload, and zeros after it.
#[folded]
pub fn write_variant<T, P: Declared>(
    value: &T,
    bytes: &mut [u8],
    tag: i128,
    emit: impl FnOnce(&T, &mut Writer<'_>, Context) -> Result<(), Error>,
) -> Result<(), Error> {
    fill_with::<T, P, Stated>(value, bytes, Given::Tag(tag), emit)
}

/// The same, and checks the tag only if one is given.
#[folded]
fn fill_with<T, P: Declared, F: Filling>(
    value: &T,
    bytes: &mut [u8],
    given: Given,
    emit: impl FnOnce(&T, &mut Writer<'_, F>, Context) -> Result<(), Error>,
) -> Result<(), Error> {
    let (room, cx) = (bytes.len() as u64, Context::NOWHERE.inside(P::LABEL, 0, given));
    let mut out = Writer::new(bytes);
    attempt!(emit(value, &mut out, cx), |error| error.unplaced());
    out.fill(0, room, cx)
}

/// Whether the tag at `Tag` shares a byte with the union at `P`, which is in the same run.
#[must_use]
pub const fn holds_tag<P: Declared, Tag: Declared>() -> bool {
    let (start, tag) = (P::PLACE.bit, Tag::PLACE);
    tag.bit < start + P::FIELD.bit_span as usize && start < tag.bit + tag.width
}

/// Writes a variant to a union that [holds its own tag](holds_tag), and returns the tag.
///
/// That is chosen as for any union, unless the variant has fields over it. Those must then select the variant themselves.
#[inline]
pub fn write_around_tag<'a, T: Tagged<Given = ()> + Owned<'a>, O: ByteOrder, P: Declared, Tag: Declared, B: Plain>(
    value: &T,
    run: &mut B,
    present: i128,
) -> Result<i128, Error> {
    let tag = tag_for(value, present);
    let (union, mut as_given) = (fixed_union::<P>(tag), *run);
    // No tag is checked yet: a variant for other tags brings its own.
    fill_with::<T, P, Stated>(value, union.bytes_mut(bytes_of_mut(&mut as_given)), Given::Nothing, T::emit::<O, _>)?;
    let mut tagged = as_given;
    write_tag::<Tag>(bytes_of_mut(&mut tagged), tag);
    let is_intact = T::select(tag) == value.identify().0
        && same_union::<T, O>(union.of(bytes_of(&as_given)), union.of(bytes_of(&tagged)));
    let written = if is_intact { tagged } else { as_given };
    let tag = read_tag::<Tag>(bytes_of(&written));
    check_selected(value, Context::NOWHERE.inside(P::LABEL, 0, Given::Tag(tag)))?;
    *run = written;
    Ok(tag)
}

/// The error of a setter whose union is absent.
#[folded]
pub fn absent<P: Declared>() -> Error {
    Error::plain(P::LABEL, Cause::WrongPresence)
}

/// The error of a setter whose new tag would move another field.
#[folded]
pub fn would_move<P: Declared>(tag: i128) -> Error {
    Error::wide(P::LABEL, Cause::WouldMove, tag, 0)
}

struct Parse<'a, U: Tagged> {
    bytes: &'a [u8],
    cx: Context,
    given: U::Given,
}

impl<U: Tagged> Visitor<U::Given> for Parse<'_, U> {
    /// The union's size, and its variant.
    type Output = Result<(usize, usize), Error>;

    #[folded]
    fn variant<T: WireWith<A>, O: ByteOrder, P: Declared, A: Copy>(
        self,
        index: usize,
        args: impl Fn(U::Given) -> Result<A, Error>,
    ) -> Self::Output {
        let Self { bytes, cx, given } = self;
        let (inner, args) = (Context { given: Given::Nothing, ..cx }, attempt!(args(given)));
        let is_measured = matches!(cx.given, Given::Shrink(_)) || (cx.checks && matches!(cx.given, Given::Exact(_)));
        // A variant that does not fit is left for the getter to call unknown.
        if is_measured || (cx.checks && bytes.len() >= T::HEAD) {
            let (size, _) = attempt!(T::parse_with::<O>(bytes, inner, args));
            if T::LOOKS_AHEAD && matches!(cx.given, Given::Shrink(_)) {
                attempt!(check_closed::<T, O, A>(bytes, size, cx, args));
            }
            if is_measured {
                return Ok((size, index));
            }
        }
        Ok((bytes.len(), index))
    }

    #[folded]
    fn unknown(self) -> Self::Output {
        match self.cx.given {
            Given::Shrink(tag) => Err(unknown_tag::<U>(tag, self.cx)),
            _ => Ok((self.bytes.len(), PENDING)),
        }
    }
}

/// `Wire::parse`
#[folded]
pub fn parse_union<T: Tagged, O: ByteOrder>(
    bytes: &[u8],
    cx: Context,
    given: T::Given,
) -> Result<(usize, T::Marks), Error> {
    let (Given::Tag(tag) | Given::Shrink(tag) | Given::Exact(tag)) = cx.given else {
        return Err(Error::plain(cx.label, Cause::Absent));
    };
    let (size, variant) = attempt!(T::visit::<O, _>(tag, Parse::<T> { bytes, cx, given }));
    Ok((size, Selection { tag, variant, nesting: cx.nesting, given }))
}

struct Compare<'a, G>(Parsed<'a, Selection<G>>, Parsed<'a, Selection<G>>);

impl<G: Copy> Visitor<G> for Compare<'_, G> {
    type Output = bool;

    fn variant<T: WireWith<A>, O: ByteOrder, P: Declared, A: Copy>(
        self,
        _: usize,
        args: impl Fn(G) -> Result<A, Error>,
    ) -> bool {
        match (self.0.payload::<T, O, A>(&args), self.1.payload::<T, O, A>(&args)) {
            (Some(left), Some(right)) => T::same::<O>(left, right),
            _ => self.unknown(),
        }
    }

    fn unknown(self) -> bool {
        self.0.bytes == self.1.bytes
    }
}

/// `Wire::same`
pub fn same_union<T: Tagged, O: ByteOrder>(left: Parsed<'_, T::Marks>, right: Parsed<'_, T::Marks>) -> bool {
    left.marks.tag == right.marks.tag && T::visit::<O, _>(left.marks.tag, Compare(left, right))
}

struct Digest<'a, G, H>(Parsed<'a, Selection<G>>, &'a mut H);

impl<G: Copy, H: Hasher> Visitor<G> for Digest<'_, G, H> {
    type Output = ();

    fn variant<T: WireWith<A>, O: ByteOrder, P: Declared, A: Copy>(
        self,
        _: usize,
        args: impl Fn(G) -> Result<A, Error>,
    ) {
        match self.0.payload::<T, O, A>(args) {
            Some(payload) => T::digest::<O>(payload, self.1),
            None => self.unknown(),
        }
    }

    fn unknown(self) {
        self.0.bytes.hash(self.1);
    }
}

/// `Wire::digest`
pub fn hash_union<T: Tagged, O: ByteOrder>(value: Parsed<'_, T::Marks>, state: &mut impl Hasher) {
    T::visit::<O, _>(value.marks.tag, Digest(value, state));
}
