//! The names in the crate's root, and in `io`.

use core::ffi::CStr;
use core::fmt::{Debug, Display};
use core::hash::Hash;
use core::str::Utf8Error;

use layout_core::io::{ReadRecord, WriteRecord};
use layout_core::*;

use crate::attributes::{Closed, Flags, FlagsBits, Maybe, MaybeMut, MaybeRef};

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = big)]
struct Pair {
    numbers: [u16; 1],
    flags: Flags,
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = generic)]
struct Version {
    major: u16,
}

const BYTES: [u8; 3] = [1, 2, 3];

#[test]
fn overlay() -> Result<(), Error> {
    let _: (&Layout, usize, usize, u64) = (Pair::LAYOUT, Pair::SIZE, Pair::ALIGN, Pair::FINGERPRINT);
    let mut bytes = BYTES;
    let _: Mut<'_, Pair> = Pair::view_mut(&mut bytes)?;
    let _: (&mut PairView, &mut [u8]) = Pair::split_mut(&mut bytes)?;
    let _: &mut [PairView] = Pair::slice_mut(&mut bytes)?;
    let _: (&mut [PairView], &mut [u8]) = Pair::split_slice_mut(&mut bytes, 1)?;
    let _: (&PairView, &[u8]) = Pair::split(&bytes)?;
    let _: (&[PairView], (&[PairView], &[u8])) = (Pair::slice(&bytes)?, Pair::split_slice(&bytes, 1)?);
    let mut records: Records<'_, Pair> = Pair::iter(&BYTES);
    let (view, pair): (Ref<'_, Pair>, Pair) = (Pair::view(&BYTES)?, Pair::decode(&BYTES)?);
    assert_eq!((records.next(), records.offset(), records.rest()), (Some(Ok(view)), 3, &[][..]));
    assert_eq!((pair.encode(&mut bytes)?, pair.encoded_len()?, pair.to_view()?), (3, 3, *view));
    assert_eq!(pair.flags.to_word()?, FlagsBits::from_bits(3));
    Ok(())
}

#[test]
fn generic_code() -> Result<(), Error> {
    fn record<'a, T: FixedRecord + Owned<'a>>(_: &T::View) -> Endian {
        let _: Option<<T as Record>::Item> = None;
        Endian::of::<<T as Record>::Order>()
    }
    fn view<V: View>() -> (V::Bytes, &'static Layout, Endian) {
        let mut view = V::from_bytes(V::NEW.to_bytes());
        view.as_bytes_mut().copy_from_slice(V::new().as_bytes());
        (view.to_bytes(), V::Item::LAYOUT, Endian::of::<V::Order>())
    }
    fn word<W: Word>(bits: W::Int) -> Result<(W::Int, &'static Layout), Error> {
        assert_eq!((W::NEW, W::try_from_bits(bits)?), (W::new(), W::from_bits(bits)));
        Ok((W::from_bits(bits).to_bits(), W::Item::LAYOUT))
    }
    fn variable<V: VariableViewMut>(view: &mut V) -> (usize, bool, V::Ref<'_>) {
        assert_eq!(view.as_bytes().len(), view.as_bytes_mut().len());
        (VariableView::len(view), view.is_empty(), view.to_ref())
    }
    assert_eq!((record::<Pair>(&PairView::default()), view::<PairView>().0), (Endian::Big, [0, 0, 4]));
    assert_eq!(word::<FlagsBits>(9)?.0, 9);
    assert_eq!(PairView::from_fields(&PairView::from_bytes(BYTES).to_fields()?)?.to_bytes(), BYTES);
    assert_eq!(FlagsBits::from_fields(&FlagsBits::new().to_fields()?)?, FlagsBits::new());
    let mut bytes = [0];
    let mut maybe: MaybeMut<'_> = Maybe::view_mut(&mut bytes)?;
    let (len, _, _): (usize, bool, MaybeRef<'_>) = variable(&mut maybe);
    assert_eq!(len, 1);
    Ok(())
}

#[test]
fn orders() -> Result<(), Error> {
    fn major<E: ByteOrder>() -> Result<u16, Error> {
        let (view, mut bytes): (&VersionView<E>, _) = (Ordered::<Version, E>::view(&[0, 1])?, [0; 2]);
        let version = Ordered::<Version, E>::decode(view.as_bytes())?;
        assert_eq!(Ordered::<Version, E>::encode(&version, &mut bytes), Ordered::<Version, E>::encoded_len(&version));
        Ok(view.major())
    }
    assert_eq!((with_endian!(Endian::Little, E => major::<E>())?, major::<NetworkEndian>()?), (256, 1));
    assert_eq!((Endian::of::<NativeEndian>(), Endian::Big.is_big()), (Endian::NATIVE, true));

    #[derive(Overlay)]
    #[overlay(endian = little, size = 72 + 2 * size_of::<usize>())]
    struct Numbers {
        a: U16<BigEndian>,
        b: U32<LittleEndian>,
        c: U64<BigEndian>,
        d: U128<BigEndian>,
        e: I16<BigEndian>,
        f: I32<BigEndian>,
        g: I64<BigEndian>,
        h: I128<BigEndian>,
        i: F32<BigEndian>,
        j: F64<BigEndian>,
        k: Usize<BigEndian>,
        l: Isize<BigEndian>,
    }
    let _: layout_core::zerocopy::U16<BigEndian> = NumbersView::new().a();
    Ok(())
}

#[test]
fn errors() {
    fn is_error<T: core::error::Error + Copy + Eq + Send + Sync + 'static>(error: T) -> T {
        error
    }
    let error: Error = is_error(Pair::view(&[]).unwrap_err());
    let _: (&'static str, Option<&'static str>) = (error.record(), error.field());
    let numbers: (Option<u64>, Option<usize>, bool) = (error.needed(), error.available(), error.is_incomplete());
    assert_eq!((error.kind(), numbers), (ErrorKind::TooShort, (Some(3), Some(0), true)));
    use ErrorKind::*;
    let _ = [LeftOver, OutOfRange, Magic, Requirement, UnknownValue, Arithmetic, Mismatch, TooDeep, Unsupported];
    let unknown = is_error(layout_core::UnknownValue::<Closed>::new(9));
    assert_eq!((unknown.value(), Error::from(unknown).kind()), (9_u8, UnknownValue));
    let _: usize = MAX_DEPTH;
}

#[test]
fn arrays_and_slots() -> Result<(), Error> {
    let mut pair = PairView::from_bytes(BYTES);
    let mut slot: Slot<'_, FlagsBits> = pair.flags_mut();
    slot.set(slot.get());
    slot.try_set(FlagsBits::new())?;
    slot.update(|flags| flags.with_on(true));

    let mut array: ArrayMut<'_, u16, 1> = pair.numbers_mut().erased();
    let _: (usize, bool, Option<u16>, Option<u16>) = (array.len(), array.is_empty(), array.get(0), array.iter().next());
    let _: Option<Slot<'_, u16>> = array.get_mut(0);
    array.set(0, 1);
    array.copy_from([2]);
    array.try_set(0, 3).and(array.try_copy_from([4]))?;
    let array: ArrayRef<'_, u16, 1> = array.to_ref().erased();
    let elements: ArrayIter<'_, u16, 1> = array.iter();
    assert_eq!((array.len(), array.is_empty(), array.get(0), array.to_array()), (1, false, Some(4), [4]));
    assert!(elements.rev().eq(array) && array == [4]);
    assert_eq!(pair.to_bytes(), [0, 4, 5]);
    Ok(())
}

#[test]
fn lists() -> Result<(), Error> {
    let owned: List<'_, u8> = List::new(&[1, 2]);
    let values: ListValues<'_, u8> = owned.iter();
    assert_eq!((owned.len(), owned.is_empty(), owned.get(1), values.len()), (2, false, Some(2), 2));
    assert!(List::<u8>::default() == List::from(&[][..]) && owned.into_iter().eq(&owned));

    let mut bytes = BYTES;
    let _: (ListMut<'_, u8, BigEndian>, &mut [u8]) = ListMut::split(&mut bytes, 1)?;
    let mut list: ListMut<'_, Pair, BigEndian> = ListMut::view(&mut bytes)?;
    let _: (usize, bool, Option<&PairView>) = (list.len(), list.is_empty(), list.get(0));
    let _: Option<&mut PairView> = list.get_mut(0);
    let _: ListIterMut<'_, Pair, BigEndian> = list.iter_mut();
    let _: &mut [PairView] = list.as_mut_slice();
    list.set(0, PairView::new());
    list.try_set(0, PairView::from_bytes(BYTES))?;
    assert_eq!(((&mut list).into_iter().count(), (&list).into_iter().count(), list.iter().count()), (1, 1, 1));
    let list: ListRef<'_, Pair, BigEndian> = list.to_ref();
    let elements: ListIter<'_, Pair, BigEndian> = list.iter();
    assert_eq!((list.len(), list.is_empty(), list.get(1), list.as_bytes()), (1, false, None, &BYTES[..]));
    assert!(elements.eq(list.as_slice()) && list == ListRef::view(&BYTES)? && list == ListRef::split(&BYTES, 1)?.0);
    Ok(())
}

#[test]
fn values() -> Result<(), Error> {
    fn is_value<T: Copy + Debug + Default + Eq + Hash + Send + Sync>(value: T) -> T {
        value
    }
    let text: FixedStr<3> = is_value(FixedStr::new("ab"));
    let _: (Result<&str, Utf8Error>, Option<&CStr>, &dyn Display) = (text.as_str(), text.as_c_str(), &text);
    assert_eq!((text.len(), text.is_empty(), text.as_bytes(), text.as_ref()), (2, false, &b"ab"[..], &b"ab"[..]));
    let others = [FixedStr::try_new("ab")?, "ab".parse()?, "ab".try_into()?, FixedStr::from_bytes(text.to_bytes())];
    assert!(others == [text; 4] && text == "ab" && text < FixedStr::from(*b"b\0\0"));

    let address: Address<u8> = is_value(Address::<u16>::new(8).cast());
    let (shared, exclusive): (*const u8, *mut u8) = (address.as_ptr(), address.as_mut_ptr());
    assert_eq!(
        (Address::from(shared), Address::from(exclusive), <*const u8>::from(address)),
        (address, address, shared)
    );
    assert!(address.get() == 8 && Address::<u8>::NULL.is_null() && Address::NULL < address);

    let mut aligned: Aligned<PairView> = is_value(Aligned::new(is_value(PairView::from_bytes(BYTES))));
    let _: (*const PairView, *mut PairView) = (aligned.as_ptr(), aligned.as_mut_ptr());
    aligned.set_flags(is_value(FlagsBits::from_bits(9)));
    assert_eq!(Aligned::from(aligned.into_inner()).to_bytes(), [1, 2, 9]);
    Ok(())
}

#[test]
fn streams() -> std::io::Result<()> {
    let mut file = Vec::new();
    let first: usize = file.write_record(&Pair::decode(&BYTES)?)?;
    let second: usize = file.write_record_in::<BigEndian, _>(&Version { major: 0x0104 })?;
    let mut reader = &file[..];
    assert_eq!((first, second, reader.read_record::<Pair>()?.to_bytes()), (3, 2, BYTES));
    assert_eq!(reader.read_record_into::<Maybe>(&mut Vec::new(), 2)?.value(), Some(4));
    Ok(())
}
