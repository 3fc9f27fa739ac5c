//! One register, and the values that go in and out of it. Its functions are in `operations.rs`.

use core::fmt;
use core::marker::PhantomData;

use super::access::ReadWrite;
use super::block::{Details, Handle, Invariant, Part, is_block, register_size};
use super::flags::mark_flags;
use super::port::Advance;
use super::reset::reset_value;
use super::{Burst, Read, Request, Written};
use crate::bits::{self, Lens};
use crate::cast::bytes_of;
use crate::error::{Error, Label, attempt};
use crate::field::{Class, Field, Raw, Store, Value, put};
use crate::layout::width::ones;
use crate::layout::{Access, Place, Type};

/// One register of type `T`, reached through `H`, with the access `A`.
///
/// `H` is an [`Mmio`](super::Mmio) from a `_mut()` accessor or from `split`, an
/// [`MmioRef`](super::MmioRef) from a plain accessor, or a [`Window`](super::Window) onto a bus.
/// Over a bus, every function returns a `Result`. `D` carries a `bits`, `endian`, `default` or
/// `access = w1c` that is written on the register itself.
///
/// A write panics, before any access, if the value does not fit the register. That can happen only
/// where `bits` narrows it, or with an enum's `other` variant, and `try_write` returns an error instead.
pub struct Register<H, T, A = ReadWrite, D = ()> {
    pub(super) port: H,
    contents: Invariant<(T, A, D)>,
}

impl<H, T, A, D> Register<H, T, A, D> {
    #[inline(always)]
    pub(super) const fn new(port: H) -> Self {
        Self { port, contents: PhantomData }
    }
}

/// Shows where the register is, and reads nothing.
impl<H: fmt::Debug, T, A, D> fmt::Debug for Register<H, T, A, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Register").field(&self.port).finish()
    }
}

/// The constants of a register, and its conversions.
pub(super) struct Contents<T, D>(PhantomData<(T, D)>);

impl<T: Field, D: Details> Contents<T, D> {
    const SIZE: usize = {
        assert!(!is_block::<T>(), "a block is no register");
        assert!(register_size::<T, D>() != 0, "a command has no value to read or write; use `send()`");
        register_size::<T, D>()
    };
    const PLACE: Place = Place::whole(Self::SIZE * 8, false);
    const LENS: &'static Lens =
        &Lens::in_word(Self::PLACE, Self::SIZE.next_power_of_two(), const { &Label::of("the register") });
    /// Whether the value is stored as one number of the register's size. It then always fits, and needs no placing.
    const IS_FILLED: bool = {
        let leaf = <Written<T> as Value>::Store::LEAF;
        leaf.number && leaf.size == Self::SIZE && size_of::<Raw<Written<T>>>() == Self::SIZE
    };
    /// Where such a number lies in its own memory.
    const IN_MEMORY: &'static Lens = &Lens::unnamed(Place::in_integer(Self::SIZE * 8, Self::SIZE));
    pub const REQUEST: Request = Request {
        address: 0,
        size: Self::SIZE,
        endian: if let Some(field) = D::FIELD { field.endian } else { <T as Field>::SHAPE.endian },
    };
    const ONE_CLEARS: u64 = Self::flags(Access::WriteOneToClear);
    const ZERO_CLEARS: u64 = Self::flags(Access::WriteZeroToClear);
    /// The bits on which a 1 acts, and those on which a 0 does.
    const ONE_ACTS: u64 = Self::ONE_CLEARS | Self::flags(Access::WriteOneToSet) | Self::flags(Access::WriteOneToToggle);
    const ZERO_ACTS: u64 =
        Self::ZERO_CLEARS | Self::flags(Access::WriteZeroToSet) | Self::flags(Access::WriteZeroToToggle);
    /// Fails the build of `acknowledge`, which without flags could only write back what it has read.
    pub const HAS_FLAGS: () = assert!(
        Self::ONE_CLEARS | Self::ZERO_CLEARS != 0,
        "this register has no flag to acknowledge; mark its flags `access = w1c` if writing 1 clears them, or `access = w0c` if writing 0 does"
    );
    pub const RESET: u64 = reset_value(&T::TYPE, D::FIELD, Self::SIZE);

    const fn flags(access: Access) -> u64 {
        match D::FIELD {
            Some(field) if field.access as u8 == access as u8 => ones(Self::SIZE * 8) as u64,
            _ => {
                let mut bytes = [0; 8];
                mark_flags(&T::TYPE, Self::PLACE, access, &mut bytes);
                u64::from_le_bytes(bytes)
            }
        }
    }

    #[folded]
    pub fn decode(bits: u64) -> Read<T> {
        Written::<T>::copy(&bits.to_le_bytes(), Self::LENS)
    }

    #[folded]
    #[track_caller]
    pub fn encode(value: &Written<T>) -> u64 {
        if Self::IS_FILLED {
            return bits::get(Self::IN_MEMORY, bytes_of(&value.unwrap())) as u64;
        }
        match Self::try_encode(value) {
            Ok(bits) => bits,
            Err(_) => panic!("the value does not fit in the `bits` of its register"),
        }
    }

    #[folded]
    pub fn try_encode(value: &Written<T>) -> Result<u64, Error> {
        let mut bytes = [0; 8];
        attempt!(put(&mut bytes, Self::LENS, value));
        Ok(u64::from_le_bytes(bytes))
    }

    /// The bits with every flag as it must be written to stay as it is.
    #[folded]
    pub const fn harmless(bits: u64) -> u64 {
        bits & !Self::ONE_ACTS | Self::ZERO_ACTS
    }

    /// What to write, after reading `bits`, to clear the flags that are ones in `chosen` and no others.
    #[folded]
    pub const fn acknowledging(bits: u64, chosen: u64) -> u64 {
        (Self::harmless(bits) | chosen & Self::ONE_CLEARS) & !(chosen & Self::ZERO_CLEARS)
    }
}

/// The last value that was written to a register that cannot be read back.
///
/// ```
/// use layout_core::Overlay;
/// use layout_core::registers::{Mock, Shadow, Transfer};
///
/// #[derive(Overlay)]
/// #[overlay(word = u8)]
/// struct Lamps { red: bool, green: bool }
///
/// #[derive(Overlay)]
/// #[overlay(registers)]
/// struct Panel { #[overlay(access = wo)] lamps: Lamps }
///
/// let mock = Mock::new();
/// let mut panel = PanelRegs::mock(&mock);
/// let mut lamps = Shadow::new(LampsBits::new().with_red(true));
/// panel.lamps_mut().shadowed(&mut lamps).modify(|lamps| lamps.with_green(true));
/// assert_eq!(mock.take(), [Transfer::write(0, 1, 0b11)]);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shadow<V>(pub(super) V);

impl<V> Shadow<V> {
    /// The shadow of a register that holds `value` now, which is often its reset value.
    #[must_use]
    pub const fn new(value: V) -> Self {
        Self(value)
    }

    /// The last value written, with any `w1c` and like fields made harmless.
    #[must_use]
    pub const fn get(&self) -> V
    where
        V: Copy,
    {
        self.0
    }
}

/// A register together with its [`Shadow`], from [`Register::shadowed`].
pub struct Shadowed<'a, H, T: Field, A, D> {
    pub(super) register: &'a mut Register<H, T, A, D>,
    pub(super) shadow: &'a mut Shadow<Written<T>>,
}

impl<H: fmt::Debug, T: Field, A, D> fmt::Debug for Shadowed<'_, H, T, A, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Shadowed").field(&self.register).finish()
    }
}

impl<H, T: Field, A, D> Register<H, T, A, D> {
    /// Pairs the register with the copy of its last value, which gives it `modify` without a read.
    #[folded]
    pub fn shadowed<'a>(&'a mut self, shadow: &'a mut Shadow<Written<T>>) -> Shadowed<'a, H, T, A, D> {
        Shadowed { register: self, shadow }
    }
}

#[doc(hidden)]
impl<H, T, A, D> From<Handle<T, H>> for Register<H, T, A, D> {
    #[inline(always)]
    fn from(handle: Handle<T, H>) -> Self {
        Self::new(handle.into_port())
    }
}

type ClassOf<T> = <Written<T> as Value>::Class;

impl<T: Field> Part for T {
    const TYPE: Type = <T as Field>::TYPE;
    type Handle<H: Advance, A, D: Details> =
        <ClassOf<T> as Class<Written<T>>>::Accessed<Register<H, T, A, D>, Burst<H, T, A, D>>;

    #[folded]
    fn open<H: Advance, A, D: Details>(handle: Handle<Self, H>) -> Self::Handle<H, A, D> {
        ClassOf::<T>::accessed(handle)
    }
}
