//! Lists that end at a terminator or with `until`, and lists whose elements take values.

use core::hash::Hasher;
use core::marker::PhantomData;

use super::{Bare, ByArgs, Form, Scan, Sequence, Terminated, end_number, search};
use crate::bits::Declared;
use crate::cast::halves;
use crate::error::{Cause, Error, attempt};
use crate::field::Filling;
use crate::layout::Type;
use crate::placement::Shape;
use crate::placement::framing::MAX_TERMINATOR;
use crate::variable::{Held, Items};
use crate::wire::list::{check_closed, deeper, elements, hash_list, parse_list, print_list, same_list};
use crate::wire::{
    Bound, Context, Given, ListMarks, Owned, OwnedAs, Parsed, Printer, Takes, Values, Wire, WireWith, Writer,
};
use crate::{ByteOrder, List, ListMut, ListRef};

/// Reads a list of `T`, each of which is given the values `A`.
pub struct Each<T, A>(PhantomData<(T, A)>);

impl<T: Takes> Takes for List<'_, T> {
    type Args = T::Args;
    type Reader = Each<T, T::Args>;
}

impl<T: WireWith<A>, A: Copy> Wire for Each<T, A> {
    const SHAPE: &'static Shape = &Shape::of(Self::LINK).around(T::LINK_SHAPE);
    const LINK: Type = Type::List(&T::LINK);
    const LINK_SHAPE: &'static Shape = &Shape::of(Self::LINK).wanting(T::LINK_SHAPE.wants);
    type Marks = ListMarks<A>;
    type Room = ();
    type Ref<'a, O: ByteOrder> = ListRef<'a, T, O, A>;
    type Mut<'a, O: ByteOrder> = ListMut<'a, T, O, A>;

    fn parse<O: ByteOrder>(_: &[u8], cx: Context) -> Result<(usize, Self::Marks), Error> {
        Err(super::not_given(cx))
    }

    #[folded]
    fn open<O: ByteOrder>(bytes: &[u8], marks: Self::Marks) -> Self::Ref<'_, O> {
        ListRef::new(bytes, marks)
    }

    #[folded]
    fn open_mut<O: ByteOrder>(bytes: &mut [u8], marks: Self::Marks) -> Self::Mut<'_, O> {
        ListMut::new(bytes, marks)
    }

    fn print<O: ByteOrder, P: Printer>(list: Parsed<'_, Self::Marks>, printer: P) -> P::Output {
        print_list::<T, O, A, P>(list, printer)
    }

    fn same<O: ByteOrder>(left: Parsed<'_, Self::Marks>, right: Parsed<'_, Self::Marks>) -> bool {
        same_list::<T, O, A>(left, right)
    }

    fn digest<O: ByteOrder>(list: Parsed<'_, Self::Marks>, state: &mut impl Hasher) {
        hash_list::<T, O, A>(list, state);
    }
}

impl<T: WireWith<A>, A: Values> WireWith<A> for Each<T, A> {
    #[folded]
    fn parse_with<O: ByteOrder>(bytes: &[u8], cx: Context, args: A) -> Result<(usize, Self::Marks), Error> {
        parse_list::<T, O, A>(bytes, cx, args)
    }
}

impl<T, A> crate::variable::Counted for Each<T, A> {}

/// What an element means for its list.
enum Verdict {
    More,
    Last,
    Terminator,
}

/// Checks elements until `end` comes before one, or `judge` says so.
#[folded]
fn scan_list<'a, T: WireWith<A>, O: ByteOrder, A: Copy>(
    bytes: &'a [u8],
    cx: Context,
    args: A,
    is_bounded: bool,
    end: &[u8],
    mut judge: impl FnMut(&'a [u8], usize, T::Marks) -> Result<Verdict, Error>,
) -> Scan<ListMarks<A>> {
    let (mut rest, mut len) = (bytes, 0);
    let after = loop {
        if !end.is_empty() && rest.starts_with(end) {
            break end.len();
        }
        if is_bounded && rest.is_empty() {
            break 0;
        }
        if !is_bounded && (rest.is_empty() || (rest.len() < end.len() && end.starts_with(rest))) {
            return Err(search::missing(bytes, cx));
        }
        let start = bytes.len() - rest.len();
        let inner = if T::FIXED.is_some() || T::IS_NUMBER { cx } else { attempt!(deeper(cx)) };
        let inner = Context { offset: cx.offset + start, given: Given::Nothing, ..inner };
        let (size, marks) = attempt!(T::parse_with::<O>(rest, inner, args), |error| error.within(start));
        if T::HEAD == 0 && size == 0 {
            return Err(Error::plain(cx.label, Cause::NoSize));
        }
        let Some((_, later)) = halves(rest, size) else {
            return Err(Error::short(cx.label, size as u64, inner.offset, rest.len()));
        };
        let verdict = attempt!(judge(rest, size, marks));
        if matches!(verdict, Verdict::Terminator) {
            break size;
        }
        (rest, len) = (later, len + 1);
        if matches!(verdict, Verdict::Last) {
            break 0;
        }
    };
    let size = bytes.len() - rest.len();
    if T::LOOKS_AHEAD {
        attempt!(check_closed::<T, O, A>(bytes, size, cx, args));
    }
    let is_counted = T::FIXED.is_some() || matches!(cx.given, Given::Tally);
    Ok((size, size + after, ListMarks::new(if is_counted { len } else { usize::MAX }, cx, args)))
}

macro_rules! scans {
    ($([$($generics:tt)*] $list:ty, $args:ty;)*) => {$(
        impl<$($generics)*> Terminated<$args> for $list {
            #[folded]
            fn scan<O: ByteOrder, P: Declared>(bytes: &[u8], cx: Context, args: $args, is_bounded: bool) -> Scan<Self::Marks> {
                let Some(number) = (const { if T::IS_NUMBER { end_number::<P>() } else { None } }) else {
                    let end = const { search::bytes_of(P::FIELD.framing.terminator) };
                    return scan_list::<T, O, $args>(bytes, cx, args, is_bounded, end, |_, _, _| Ok(Verdict::More));
                };
                scan_list::<T, O, $args>(bytes, cx, args, is_bounded, &[], |bytes, _, marks| {
                    let is_end = T::number::<O>(Parsed { bytes, marks }) == Some(number);
                    Ok(if is_end { Verdict::Terminator } else { Verdict::More })
                })
            }
        }

        impl<$($generics)*> Sequence<$args> for $list {
            type Element = T;

            #[folded]
            fn scan<'a, O: ByteOrder>(
                bytes: &'a [u8],
                cx: Context,
                args: $args,
                is_bounded: bool,
                mut is_last: impl FnMut(T::Ref<'a, O>) -> Result<bool, Error>,
            ) -> Scan<Self::Marks> {
                scan_list::<T, O, $args>(bytes, cx, args, is_bounded, &[], #[inline(always)] |bytes, size, marks| {
                    Ok(if attempt!(is_last(T::open_front(bytes, size, marks))) { Verdict::Last } else { Verdict::More })
                })
            }
        }
    )*};
}

scans! {
    [T: Wire] List<'_, T>, ();
    [T: WireWith<A>, A: Values] Each<T, A>, A;
}

#[cfg(feature = "alloc")]
scans! {
    [T: Wire] alloc::vec::Vec<T>, ();
}

/// The owned elements of a list with the key `K`.
pub trait Elements<'a, K, A>: Owned<'a> {
    /// Whether an integer as a terminator is one of them.
    const IS_NUMBER: bool = <Self as Wire>::IS_NUMBER;

    /// The owned list.
    fn collect<O: ByteOrder>(list: Parsed<'a, ListMarks<A>>, cx: Context) -> Result<List<'a, Self>, Error>;

    /// Each of the list's, decoded.
    fn decoded<O: ByteOrder>(list: Parsed<'a, ListMarks<A>>, cx: Context) -> impl Iterator<Item = Result<Self, Error>>;

    /// Checks one and appends it.
    fn append<O: ByteOrder>(&self, out: &mut Writer<'_, impl Filling>, cx: Context, args: A) -> Result<(), Error>;

    /// Appends the one that is this number.
    #[inline]
    fn numbered<O: ByteOrder>(number: i128, out: &mut Writer<'_, impl Filling>, cx: Context) -> Result<(), Error> {
        let mut bytes = [0; 16];
        let place = Self::LINK_SHAPE.place(crate::Endian::of::<O>());
        crate::bits::Lens::exact(place, cx.label).write(&mut bytes, number as u128);
        out.put(crate::wire::cut(&bytes, Self::HEAD).0);
        Ok(())
    }
}

impl<'a, T: Owned<'a>> Elements<'a, Bare, ()> for T {
    #[folded]
    fn collect<O: ByteOrder>(list: Parsed<'a, ListMarks>, cx: Context) -> Result<List<'a, T>, Error> {
        OwnedAs::own::<O>(list, cx)
    }

    fn decoded<O: ByteOrder>(list: Parsed<'a, ListMarks>, cx: Context) -> impl Iterator<Item = Result<T, Error>> {
        elements::<T, O, ()>(list).map(move |element| <T as OwnedAs<'a, _>>::own::<O>(element, cx))
    }

    #[folded]
    fn append<O: ByteOrder>(&self, out: &mut Writer<'_, impl Filling>, cx: Context, (): ()) -> Result<(), Error> {
        self.emit::<O, _>(out, cx)
    }
}

impl<'a, T, A: Copy> Elements<'a, ByArgs, A> for T
where
    T: Owned<'a> + Takes<Args = A> + WireWith<A> + Form<'a, ByArgs, <T as Wire>::Marks, A>,
{
    fn collect<O: ByteOrder>(list: Parsed<'a, ListMarks<A>>, cx: Context) -> Result<List<'a, T>, Error> {
        let stash = T::stash(list.marks.args).ok_or_else(|| Error::plain(cx.label, Cause::NoStash))?;
        let len =
            <T as Elements<'a, ByArgs, A>>::decoded::<O>(list, cx).try_fold(0, |len, one| one.map(|_| len + 1))?;
        Ok(List::of_bytes::<O>(list.bytes, len, stash))
    }

    fn decoded<O: ByteOrder>(list: Parsed<'a, ListMarks<A>>, cx: Context) -> impl Iterator<Item = Result<T, Error>> {
        elements::<T, O, A>(list).map(move |element| <T as OwnedAs<'a, _>>::own::<O>(element, cx))
    }

    #[folded]
    fn append<O: ByteOrder>(&self, out: &mut Writer<'_, impl Filling>, cx: Context, args: A) -> Result<(), Error> {
        Form::emit::<O, _>(self, out, cx, args)
    }
}

/// Appends the terminator of the list at `P`.
#[inline]
fn put_end<'a, T: Elements<'a, K, A>, K, A, O: ByteOrder, P: Declared>(
    out: &mut Writer<'_, impl Filling>,
    cx: Context,
) -> Result<(), Error> {
    match const { end_number::<P>() } {
        Some(number) if <T as Elements<'a, K, A>>::IS_NUMBER => T::numbered::<O>(number, out, cx),
        _ => {
            out.put(const { search::bytes_of(P::FIELD.framing.terminator) });
            Ok(())
        }
    }
}

/// Refuses a list in which the terminator would be found before an element.
fn check_no_end<'s, 'a, T: Elements<'a, K, A> + 's, K, A: Copy, O: ByteOrder, P: Declared>(
    mut list: impl Iterator<Item = Held<'s, T>> + Clone,
    like: &Writer<'_, impl Filling>,
    (cx, args): (Context, A),
    is_followed: bool,
) -> Result<(), Error> {
    let (cx, mut end) = (Context { given: Given::Nothing, ..cx }, [0; MAX_TERMINATOR]);
    let mut out = like.peephole(&mut end, 0);
    put_end::<T, K, A, O, P>(&mut out, cx)?;
    let size = out.finish().min(MAX_TERMINATOR);
    for index in 0.. {
        let (mut front, mut later) = ([0; MAX_TERMINATOR], list.clone());
        if list.next().is_none() {
            break;
        }
        let mut out = like.peephole(&mut front, 0);
        while out.start() < size {
            let Some(element) = later.next() else { break };
            element.get().append::<O>(&mut out, cx, args)?;
        }
        if is_followed {
            put_end::<T, K, A, O, P>(&mut out, cx)?;
        }
        if out.finish() >= size && front[..size] == end[..size] {
            return Err(Error::new(cx.label, Cause::EndsEarly, [index, 0, 0]));
        }
    }
    Ok(())
}

/// [`Form::emit`] and [`Form::emit_terminated`], for a list of `T` with the key `K` and the arguments `A`.
macro_rules! emit_elements {
    () => {
        #[folded]
        fn emit<O: ByteOrder, F: Filling>(&self, out: &mut Writer<'_, F>, cx: Context, args: A) -> Result<(), Error> {
            self.emit_each(out, cx, |element, out, cx| element.append::<O>(out, cx, args))
        }

        fn emit_terminated<O: ByteOrder, P: Declared>(
            &self,
            out: &mut Writer<'_, impl Filling>,
            cx: Context,
            args: A,
            bound: Bound,
        ) -> Result<(), Error> {
            let start = out.start();
            Form::<K, ListMarks<A>, A>::emit::<O, _>(self, out, cx.counting(self.len()), args)?;
            let is_followed = !bound.is(out.start().wrapping_sub(start));
            if out.is_checking() {
                check_no_end::<T, K, A, O, P>(self.items(), out, (cx, args), is_followed)?;
            }
            match is_followed {
                true if out.is_open() => Err(Error::plain(cx.label, Cause::Swallows)),
                true => put_end::<T, K, A, O, P>(out, Context { given: Given::Nothing, ..cx }),
                false => Ok(()),
            }
        }
    };
}

impl<'a, T: Elements<'a, K, A>, K, A: Copy> Form<'a, K, ListMarks<A>, A> for List<'a, T> {
    #[folded]
    fn own<O: ByteOrder>(list: Parsed<'a, ListMarks<A>>, cx: Context) -> Result<Self, Error> {
        T::collect::<O>(list, cx)
    }

    emit_elements!();
}

#[cfg(feature = "alloc")]
impl<'a, T: Elements<'a, K, A>, K, A: Copy> Form<'a, K, ListMarks<A>, A> for alloc::vec::Vec<T> {
    fn own<O: ByteOrder>(list: Parsed<'a, ListMarks<A>>, cx: Context) -> Result<Self, Error> {
        T::decoded::<O>(list, cx).collect()
    }

    emit_elements!();
}
