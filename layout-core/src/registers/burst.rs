//! A register that goes over a bus as its bytes: a record, a wide word, or an array marked `burst`.

use core::fmt;
use core::marker::PhantomData;

use super::access::{ReadWrite, Readable, Writable};
use super::block::{Details, Handle, Invariant, Part};
use super::flags::mark_flags;
use super::reset::fill_reset;
use super::{AsyncByteBus, ByteBus, ByteRequest, ByteTransport, Read, Transport, Window, Written};
use crate::Endian;
use crate::bits::{Declared, Lens};
use crate::cast::{bytes_of, bytes_of_mut, zeroed};
use crate::error::{Error, Label};
use crate::field::{Field, Value, put};
use crate::layout::{Access, Place};

const REQUEST: ByteRequest = ByteRequest { address: 0, fifo: false };

/// A record, a word of more than 64 bits or an array marked `burst`, reached through `H`, with the access `A`.
///
/// It has the operations of a [`Register`](super::Register) on a bus, and each of its reads and writes is one
/// transfer of a [`ByteBus`]. So the value cannot tear, unless the device lets it.
///
/// ```
/// use layout_core::Overlay;
/// use layout_core::registers::{Mock, Transfer};
///
/// #[derive(Overlay)]
/// #[overlay(registers, addressing = byte, endian = big)]
/// struct Motion { #[overlay(at = 0x3B, burst, access = ro)] axes: [i16; 3] }
///
/// let mock = Mock::new();
/// mock.script_bytes(0x3B, &[0x00, 0x01, 0xFF, 0xFE, 0x40, 0x00]);
/// assert_eq!(MotionRegs::on(&mock).axes().read(), Ok([1, -2, 0x4000]));
/// assert_eq!(mock.take(), [Transfer::read_bytes(0x3B, 6)]);
/// ```
pub struct Burst<H, T, A = ReadWrite, D = ()> {
    port: H,
    contents: Invariant<(T, A, D)>,
}

impl<H: fmt::Debug, T, A, D> fmt::Debug for Burst<H, T, A, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Burst").field(&self.port).finish()
    }
}

#[doc(hidden)]
impl<H, T, A, D> From<Handle<T, H>> for Burst<H, T, A, D> {
    #[inline(always)]
    fn from(handle: Handle<T, H>) -> Self {
        Self { port: handle.into_port(), contents: PhantomData }
    }
}

impl<'a, Block: Part, B: Transport> Handle<Block, Window<'a, B>> {
    /// The array at `P`, as one register.
    #[folded]
    pub fn burst<P: Declared, T, A, D>(self) -> Burst<Window<'a, B>, T, A, D> {
        Burst { port: self.descend::<P, u8, (), 1>(), contents: PhantomData }
    }
}

/// Enough bytes for a `T`. Where `bits` narrows its elements, only the first are used.
type Room<T> = <Written<T> as Value>::Room;

/// The constants of a burst in one byte order, and its conversions.
struct Form<T: Field> {
    lens: Lens,
    reset: Room<T>,
    /// The bits on which a 1 acts and on which a 0 does, and those of them that it clears.
    one_acts: Room<T>,
    zero_acts: Room<T>,
    one_clears: Room<T>,
    zero_clears: Room<T>,
}

impl<T: Field> Form<T> {
    const fn new<D: Details>(big: bool) -> Self {
        use Access::*;
        let width = width::<T, D>();
        let place = Place { stride: width as isize, ..Place::whole(width, big) };
        let mut reset = zeroed();
        fill_reset(&T::TYPE, D::FIELD, place, bytes_of_mut(&mut reset));
        Self {
            lens: Lens::exact(place, const { &Label::of("the register") }),
            reset,
            one_acts: Self::flags::<D>(place, &[WriteOneToClear, WriteOneToSet, WriteOneToToggle]),
            zero_acts: Self::flags::<D>(place, &[WriteZeroToClear, WriteZeroToSet, WriteZeroToToggle]),
            one_clears: Self::flags::<D>(place, &[WriteOneToClear]),
            zero_clears: Self::flags::<D>(place, &[WriteZeroToClear]),
        }
    }

    /// The bits that have one of these accesses.
    const fn flags<D: Details>(place: Place, mut accesses: &[Access]) -> Room<T> {
        let mut mask = zeroed();
        let bytes = bytes_of_mut(&mut mask);
        while let [access, later @ ..] = accesses {
            let is_all = matches!(D::FIELD, Some(field) if field.access as u8 == *access as u8);
            let mut index = 0;
            while is_all && index < bytes.len() {
                bytes[index] = 0xFF;
                index += 1;
            }
            while !is_all && T::TYPE.leaf().layout().is_some() && index < T::TYPE.leaves() as usize {
                mark_flags(&T::TYPE, place.leaf(index, 1), *access, bytes);
                index += 1;
            }
            accesses = later;
        }
        mask
    }

    #[folded]
    fn decode(&self, bytes: &Room<T>) -> Read<T> {
        Written::<T>::copy(bytes_of(bytes), &self.lens)
    }

    #[folded]
    fn try_encode(&self, value: &Written<T>) -> Result<Room<T>, Error> {
        let mut bytes = zeroed();
        put(bytes_of_mut(&mut bytes), &self.lens, value).map(|()| bytes)
    }

    #[folded]
    #[track_caller]
    fn encode(&self, value: &Written<T>) -> Room<T> {
        match self.try_encode(value) {
            Ok(bytes) => bytes,
            Err(_) => panic!("the value does not fit in the `bits` of its register"),
        }
    }

    /// The bytes with every flag as it must be written to stay as it is.
    #[inline]
    fn harmless(&self, mut bytes: Room<T>) -> Room<T> {
        let masks = bytes_of(&self.one_acts).iter().zip(bytes_of(&self.zero_acts));
        bytes_of_mut(&mut bytes).iter_mut().zip(masks).for_each(|(byte, (one, zero))| *byte = *byte & !one | zero);
        bytes
    }

    /// What to write, after reading `bytes`, to clear the flags that are ones in `chosen` and no others.
    #[inline]
    fn acknowledging(&self, bytes: Room<T>, chosen: &Room<T>) -> Room<T> {
        let (mut bytes, masks) =
            (self.harmless(bytes), bytes_of(&self.one_clears).iter().zip(bytes_of(&self.zero_clears)));
        for ((byte, chosen), (one, zero)) in bytes_of_mut(&mut bytes).iter_mut().zip(bytes_of(chosen)).zip(masks) {
            *byte = (*byte | chosen & one) & !(chosen & zero);
        }
        bytes
    }

    const fn has_flags(&self) -> bool {
        let (ones, zeros, mut index) = (bytes_of(&self.one_clears), bytes_of(&self.zero_clears), 0);
        while index < ones.len() && ones[index] | zeros[index] == 0 {
            index += 1;
        }
        index < ones.len()
    }
}

/// The bits of a `T`, or of one of its elements.
const fn width<T: Field, D: Details>() -> usize {
    (if let Some(field) = D::FIELD { field.bit_width } else { T::SHAPE.width }) as usize
}

impl<B: ByteTransport, T: Field, A, D: Details> Burst<Window<'_, B>, T, A, D> {
    const SIZE: usize = width::<T, D>() / 8 * T::TYPE.leaves() as usize;
    const ENDIAN: Option<Endian> = if let Some(field) = D::FIELD { field.endian } else { T::SHAPE.endian };
    const HAS_FLAGS: () = assert!(
        Form::<T>::new::<D>(false).has_flags(),
        "this register has no flag to acknowledge; mark its flags `access = w1c` if writing 1 clears them, or `access = w0c` if writing 0 does"
    );

    /// Calls `then` with the form for the register's byte order, which is a constant in each call.
    #[folded]
    fn with_form<R>(&self, then: impl FnOnce(&Form<T>) -> R) -> R {
        // A record has an order of its own.
        if const { T::SHAPE.is_bytes() } || Self::ENDIAN.unwrap_or_else(|| self.port.endian()).is_big() {
            then(&const { Form::new::<D>(true) })
        } else {
            then(&const { Form::new::<D>(false) })
        }
    }
}

macro_rules! operations {
    (
        $bus:ident $(#[$attribute:meta])* [$($async:tt)?] [$($await:tt)*] $load:ident $store:ident
        $read:ident $write:ident $try_write:ident $reset:ident $modify:ident $acknowledge:ident $acknowledge_all:ident
    ) => {
        #[allow(clippy::missing_errors_doc, reason = "an error is always that of the bus")]
        impl<B: $bus, T: Field, A, D: Details> Burst<Window<'_, B>, T, A, D> {
            #[inline]
            $($async)? fn $load(&mut self) -> Result<Room<T>, B::Error> {
                let mut bytes = zeroed();
                $bus::read_bytes(&mut self.port, REQUEST, &mut bytes_of_mut(&mut bytes)[..Self::SIZE]) $($await)*?;
                Ok(bytes)
            }

            #[inline]
            $($async)? fn $store(&mut self, bytes: &Room<T>) -> Result<(), B::Error> {
                $bus::write_bytes(&mut self.port, REQUEST, &bytes_of(bytes)[..Self::SIZE]) $($await)*
            }

            /// Reads all of it. Neither `magic` nor `require` is checked; the value's `check` does that.
            $(#[$attribute])*
            pub $($async)? fn $read(&mut self) -> Result<Read<T>, B::Error>
            where
                A: Readable,
            {
                let bytes = self.$load() $($await)*?;
                Ok(self.with_form(|form| form.decode(&bytes)))
            }

            /// Writes exactly this value.
            ///
            /// # Panics
            ///
            /// Before any transfer, if an element does not fit the `bits` that narrow it.
            $(#[$attribute])*
            pub $($async)? fn $write(&mut self, value: Written<T>) -> Result<(), B::Error>
            where
                A: Writable,
            {
                let bytes = self.with_form(|form| form.encode(&value));
                self.$store(&bytes) $($await)*
            }

            /// Writes the value if it fits. If not, that is the outer error, and there is no transfer.
            $(#[$attribute])*
            pub $($async)? fn $try_write(&mut self, value: Written<T>) -> Result<Result<(), B::Error>, Error>
            where
                A: Writable,
            {
                let bytes = self.with_form(|form| form.try_encode(&value))?;
                Ok(self.$store(&bytes) $($await)*)
            }

            /// Writes the register's `default`, or else its type's, with every flag made harmless.
            $(#[$attribute])*
            pub $($async)? fn $reset(&mut self) -> Result<(), B::Error>
            where
                A: Writable,
            {
                let bytes = self.with_form(|form| form.harmless(form.reset));
                self.$store(&bytes) $($await)*
            }

            /// Reads once, writes what `change` returns once, and returns the value as it was read.
            /// `change` is given the value with every flag made harmless.
            $(#[$attribute])*
            pub $($async)? fn $modify(&mut self, change: impl FnOnce(Read<T>) -> Written<T>) -> Result<Read<T>, B::Error>
            where
                A: Readable + Writable,
            {
                let old = self.$load() $($await)*?;
                let value = change(self.with_form(|form| form.decode(&form.harmless(old))));
                self.$write(value) $($await)*?;
                Ok(self.with_form(|form| form.decode(&old)))
            }

            /// Clears the `w1c` and `w0c` flags that `choose` sets in a value of zeros, changes nothing else, and
            /// returns the value as it was read. On a register that has no such flag, this fails the build.
            $(#[$attribute])*
            pub $($async)? fn $acknowledge(&mut self, choose: impl FnOnce(Read<T>) -> Written<T>) -> Result<Read<T>, B::Error>
            where
                A: Readable + Writable,
            {
                let () = Self::HAS_FLAGS;
                let chosen = choose(self.with_form(|form| form.decode(&zeroed())));
                let chosen = self.with_form(|form| form.encode(&chosen));
                let old = self.$load() $($await)*?;
                let bytes = self.with_form(|form| form.acknowledging(old, &chosen));
                self.$store(&bytes) $($await)*?;
                Ok(self.with_form(|form| form.decode(&old)))
            }

            /// Clears the flags that are set, and returns the value as it was read. On a register that has no
            /// `w1c` or `w0c` flag, this fails the build.
            $(#[$attribute])*
            pub $($async)? fn $acknowledge_all(&mut self) -> Result<Read<T>, B::Error>
            where
                A: Readable + Writable,
            {
                let () = Self::HAS_FLAGS;
                let old = self.$load() $($await)*?;
                let bytes = self.with_form(|form| form.acknowledging(old, &old));
                self.$store(&bytes) $($await)*?;
                Ok(self.with_form(|form| form.decode(&old)))
            }
        }
    };
}

operations! {
    ByteBus #[inline] [] [] load store
    read write try_write reset modify acknowledge acknowledge_all
}

operations! {
    AsyncByteBus [async] [.await] load_async store_async
    read_async write_async try_write_async reset_async modify_async acknowledge_async acknowledge_all_async
}
