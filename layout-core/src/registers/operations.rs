//! What can be done with a register. Each operation is written once, for memory and for both kinds of bus.

use super::access::{Effect, Quiet, Readable, Writable};
use super::block::Details;
use super::port::Shared;
use super::register::Contents;
use super::{AsyncBus, AsyncByteBus, Bus, ByteBus, Memory, Mmio, MmioRef, Read, Register, Shadowed, Window, Written};
use crate::field::{Field, Value};

impl<M: Memory, T: Field, A, D: Details> Register<MmioRef<'_, M>, T, A, D> {
    /// Reads the register.
    #[folded]
    #[must_use]
    #[track_caller]
    pub fn read(&self) -> Read<T>
    where
        A: Readable + Quiet,
    {
        Contents::<T, D>::decode(self.port.0.read(&Contents::<T, D>::REQUEST))
    }
}

/// Functions that can never be called. They make a forgotten `_mut` an error that says so.
macro_rules! refused {
    ($($name:ident($($parameter:ty)?))*) => {
        #[doc(hidden)]
        impl<'a, M: Memory, T: Field, A, D: Details> Register<MmioRef<'a, M>, T, A, D> {
            $(pub fn $name(&self $(, _: $parameter)?) where MmioRef<'a, M>: Changeable<T> {})*
        }
    };
}

refused! {
    write(Written<T>)
    try_write(Written<T>)
    reset()
    modify(impl FnOnce(Read<T>) -> Written<T>)
    acknowledge(impl FnOnce(Read<T>) -> Written<T>)
    acknowledge_all()
    set_bits(impl FnOnce(Read<T>) -> Written<T>)
    clear_bits(impl FnOnce(Read<T>) -> Written<T>)
    toggle_bits(impl FnOnce(Read<T>) -> Written<T>)
}

#[diagnostic::on_unimplemented(
    message = "this register is only borrowed for reading",
    note = "to change it, use the `_mut()` accessor at every step: `status_mut()` for `status()`"
)]
pub trait Changeable<T> {}

impl<M: Memory, T: Field, A: Quiet, D: Details> Register<Mmio<'_, M>, T, A, D> {
    /// Reads the register.
    #[folded]
    #[must_use]
    #[track_caller]
    pub fn read(&self) -> Read<T>
    where
        A: Readable,
    {
        Contents::<T, D>::decode(self.load())
    }
}

impl<M: Memory, T: Field, A, D: Details> Register<Mmio<'_, M>, T, Effect<A>, D> {
    /// Reads the register, which changes the device.
    #[folded]
    #[track_caller]
    pub fn read(&mut self) -> Read<T>
    where
        A: Readable,
    {
        Contents::<T, D>::decode(self.load())
    }
}

impl<H: Shared, T, A, D> Register<H, T, A, D> {
    /// The register's address, to give to a DMA engine.
    #[folded]
    #[must_use]
    pub fn as_ptr(&self) -> *mut u8 {
        self.port.share().device().address()
    }
}

impl<M: Memory, T: Field, A, D: Details> Register<Mmio<'_, M>, T, A, D> {
    #[folded]
    #[track_caller]
    fn load(&self) -> u64 {
        self.port.0.read(&Contents::<T, D>::REQUEST)
    }

    #[folded]
    #[track_caller]
    fn store(&mut self, bits: u64) {
        self.port.0.write(&Contents::<T, D>::REQUEST, bits);
    }
}

impl<B: Bus, T: Field, A, D: Details> Register<Window<'_, B>, T, A, D> {
    /// Reads the register.
    ///
    /// # Errors
    ///
    /// If the bus fails.
    #[inline]
    pub fn read(&mut self) -> Result<Read<T>, B::Error>
    where
        A: Readable,
    {
        self.load().map(Contents::<T, D>::decode)
    }

    #[folded]
    fn load(&mut self) -> Result<u64, B::Error> {
        Bus::read(&mut self.port, Contents::<T, D>::REQUEST)
    }

    #[folded]
    fn store(&mut self, bits: u64) -> Result<(), B::Error> {
        Bus::write(&mut self.port, Contents::<T, D>::REQUEST, bits)
    }
}

impl<B: AsyncBus, T: Field, A, D: Details> Register<Window<'_, B>, T, A, D> {
    /// Reads the register.
    ///
    /// # Errors
    ///
    /// If the bus fails.
    pub async fn read_async(&mut self) -> Result<Read<T>, B::Error>
    where
        A: Readable,
    {
        self.load_async().await.map(Contents::<T, D>::decode)
    }

    async fn load_async(&mut self) -> Result<u64, B::Error> {
        AsyncBus::read(&mut self.port, Contents::<T, D>::REQUEST).await
    }

    async fn store_async(&mut self, bits: u64) -> Result<(), B::Error> {
        AsyncBus::write(&mut self.port, Contents::<T, D>::REQUEST, bits).await
    }
}

impl<B: ByteBus, A, D> Register<Window<'_, B>, (), A, D> {
    /// Sends the command, which is its address alone.
    ///
    /// # Errors
    ///
    /// If the bus fails.
    #[inline]
    pub fn send(&mut self) -> Result<(), B::Error> {
        ByteBus::send(&mut self.port, 0)
    }
}

impl<B: AsyncByteBus, A, D> Register<Window<'_, B>, (), A, D> {
    /// Sends the command, which is its address alone.
    ///
    /// # Errors
    ///
    /// If the bus fails.
    pub async fn send_async(&mut self) -> Result<(), B::Error> {
        AsyncByteBus::send(&mut self.port, 0).await
    }
}

/// Stands where `Ok` does, for memory-mapped operations.
#[folded]
const fn always<T>(value: T) -> T {
    value
}

macro_rules! operations {
    (
        impl<$parameter:ident: $bound:ident> $port:ty { $(#[$attribute:meta])* [$($async:tt)?] }
        $load:ident $store:ident [$($await:tt)*] [$($finish:tt)*] $ok:ident -> $unit:ty, $read:ty;
        $write:ident $try_write:ident $reset:ident $modify:ident $acknowledge:ident $acknowledge_all:ident
    ) => {
        #[allow(clippy::missing_errors_doc, reason = "an error is always that of the bus")]
        impl<$parameter: $bound, T: Field, A, D: Details> Register<$port, T, A, D> {
            /// Writes exactly this value, so a `w1c` field that is set in it is cleared.
            $(#[$attribute])*
            pub $($async)? fn $write(&mut self, value: Written<T>) -> $unit
            where
                A: Writable,
            {
                self.$store(Contents::<T, D>::encode(&value)) $($finish)*;
                $ok(())
            }

            /// Writes the value if it fits the register. If not, that is the outer error, and there is no access.
            $(#[$attribute])*
            pub $($async)? fn $try_write(&mut self, value: Written<T>) -> Result<$unit, crate::Error>
            where
                A: Writable,
            {
                Ok(self.$store(Contents::<T, D>::try_encode(&value)?) $($await)*)
            }

            /// Writes the register's `default`, or else its word's, with every flag made harmless.
            $(#[$attribute])*
            pub $($async)? fn $reset(&mut self) -> $unit
            where
                A: Writable,
            {
                self.$store(Contents::<T, D>::harmless(Contents::<T, D>::RESET)) $($finish)*;
                $ok(())
            }

            /// Reads once, writes what `change` returns once, and returns the value as it was read.
            ///
            /// `change` is given the value with every flag (`w1c`, `w1t` and the like) already as it must
            /// be written to stay as it is, so no flag is cleared unless `change` asks for that.
            $(#[$attribute])*
            pub $($async)? fn $modify(&mut self, change: impl FnOnce(Read<T>) -> Written<T>) -> $read
            where
                A: Readable + Writable,
            {
                let bits = self.$load() $($finish)*;
                let value = change(Contents::<T, D>::decode(Contents::<T, D>::harmless(bits)));
                self.$store(Contents::<T, D>::encode(&value)) $($finish)*;
                $ok(Contents::<T, D>::decode(bits))
            }

            /// Clears some `w1c` and `w0c` flags, changes nothing else, and returns the value as it was read.
            ///
            /// `choose` is given zeros, and sets the flags to be cleared, whichever value clears them.
            /// On a register that has no such flag, this fails the build.
            $(#[$attribute])*
            pub $($async)? fn $acknowledge(&mut self, choose: impl FnOnce(Read<T>) -> Written<T>) -> $read
            where
                A: Readable + Writable,
            {
                let () = Contents::<T, D>::HAS_FLAGS;
                let chosen = Contents::<T, D>::encode(&choose(Contents::<T, D>::decode(0)));
                let bits = self.$load() $($finish)*;
                self.$store(Contents::<T, D>::acknowledging(bits, chosen)) $($finish)*;
                $ok(Contents::<T, D>::decode(bits))
            }

            /// Clears the flags that are set, and returns the value as it was read. A flag that rises
            /// between the read and the write is left for the next call. On a register that has no `w1c`
            /// or `w0c` flag, this fails the build.
            $(#[$attribute])*
            pub $($async)? fn $acknowledge_all(&mut self) -> $read
            where
                A: Readable + Writable,
            {
                let () = Contents::<T, D>::HAS_FLAGS;
                let bits = self.$load() $($finish)*;
                self.$store(Contents::<T, D>::acknowledging(bits, bits)) $($finish)*;
                $ok(Contents::<T, D>::decode(bits))
            }
        }

        #[allow(clippy::missing_errors_doc, reason = "an error is always that of the bus")]
        impl<$parameter: $bound, T: Field, A: Writable, D: Details> Shadowed<'_, $port, T, A, D>
        where
            Written<T>: Value<Copied = Written<T>>,
        {
            /// Writes exactly this value, and keeps it with its flags made harmless. After a failed
            /// write the shadow is as it was.
            $(#[$attribute])*
            pub $($async)? fn $write(&mut self, value: Written<T>) -> $unit {
                let bits = Contents::<T, D>::encode(&value);
                self.register.$store(bits) $($finish)*;
                self.shadow.0 = Contents::<T, D>::decode(Contents::<T, D>::harmless(bits));
                $ok(())
            }

            /// Writes what `change` makes of the shadow, with no read, and returns what the shadow was.
            $(#[$attribute])*
            pub $($async)? fn $modify(&mut self, change: impl FnOnce(Written<T>) -> Written<T>) -> $read {
                let bits = Contents::<T, D>::harmless(Contents::<T, D>::encode(&self.shadow.0));
                self.$write(change(Contents::<T, D>::decode(bits))) $($finish)*;
                $ok(Contents::<T, D>::decode(bits))
            }
        }
    };
}

operations! {
    impl<M: Memory> Mmio<'_, M> { #[folded] #[track_caller] [] }
    load store [] [] always -> (), Read<T>;
    write try_write reset modify acknowledge acknowledge_all
}

operations! {
    impl<B: Bus> Window<'_, B> { #[inline] #[track_caller] [] }
    load store [] [?] Ok -> Result<(), B::Error>, Result<Read<T>, B::Error>;
    write try_write reset modify acknowledge acknowledge_all
}

operations! {
    impl<B: AsyncBus> Window<'_, B> { [async] }
    load_async store_async [.await] [.await?] Ok -> Result<(), B::Error>, Result<Read<T>, B::Error>;
    write_async try_write_async reset_async modify_async acknowledge_async acknowledge_all_async
}
