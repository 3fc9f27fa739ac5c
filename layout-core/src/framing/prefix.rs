//! A length or a count that is stored just before its data.

use core::marker::PhantomData;

use crate::bits::{Declared, Lens};
use crate::codec::{self, Codec, MAX_LEN};
use crate::error::{Cause, Error, attempt};
use crate::layout::Place;
use crate::variable::Reader;
use crate::wire::{Context, Writer};
use crate::{ByteOrder, Endian};

/// A way to store one.
pub trait Prefixed {
    /// The bytes that are set aside for it before the data is written.
    const RESERVED: usize;

    /// The number at the front of `bytes`, and its size.
    fn read<O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(u64, usize), Error>;

    /// Its bytes.
    fn write<O: ByteOrder>(value: u64, buffer: &mut [u8; MAX_LEN], cx: Context) -> Result<&[u8], Error>;
}

/// An unsigned integer of `N` bytes.
pub struct Uint<const N: usize>;

/// A `u64` in the encoding `C`.
pub struct Varint<C>(PhantomData<C>);

impl<const N: usize> Prefixed for Uint<N> {
    const RESERVED: usize = N;

    #[folded]
    fn read<O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(u64, usize), Error> {
        let Some(bytes) = bytes.first_chunk::<N>() else {
            return Err(Error::short(cx.label, N as u64, cx.offset, bytes.len()));
        };
        let lens = const { Lens::unnamed(Place::whole(8 * N, Endian::of::<O>().is_big())) };
        Ok((lens.read(bytes, false) as u64, N))
    }

    #[folded]
    fn write<O: ByteOrder>(value: u64, buffer: &mut [u8; MAX_LEN], cx: Context) -> Result<&[u8], Error> {
        if value > u64::MAX >> (64 - 8 * N) {
            return Err(Error::new(cx.label, Cause::LongPrefix, [value, 0, 8 * N as u64]));
        }
        let bytes =
            if Endian::of::<O>().is_big() { (value << (64 - 8 * N)).to_be_bytes() } else { value.to_le_bytes() };
        buffer[..8].copy_from_slice(&bytes);
        Ok(&buffer[..N])
    }
}

impl<C: Codec<u64>> Prefixed for Varint<C> {
    const RESERVED: usize = 0;

    #[folded]
    fn read<O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(u64, usize), Error> {
        codec::decode::<u64, C>(bytes, cx.label, cx.offset)
    }

    #[inline]
    fn write<O: ByteOrder>(value: u64, buffer: &mut [u8; MAX_LEN], cx: Context) -> Result<&[u8], Error> {
        codec::encode::<u64, C>(value, buffer, cx.label)
    }
}

impl Reader<'_> {
    /// Takes the prefix of the field at `P`.
    #[folded]
    pub fn prefix<L: Prefixed, O: ByteOrder, P: Declared>(&mut self) -> Result<u64, Error> {
        let (value, size) = attempt!(L::read::<O>(self.rest(), self.context::<P>()));
        self.advance(size);
        Ok(value)
    }
}

impl<F: crate::field::Filling> Writer<'_, F> {
    /// Appends a count.
    #[inline]
    pub fn count_prefix<L: Prefixed, O: ByteOrder>(&mut self, count: usize, cx: Context) -> Result<u64, Error> {
        self.put(L::write::<O>(count as u64, &mut [0; MAX_LEN], cx)?);
        Ok(count as u64)
    }

    /// Sets room aside for a length.
    #[folded]
    pub fn open_prefix<L: Prefixed>(&mut self) {
        self.put(&[0; 8][..L::RESERVED]);
    }

    /// Puts the length in front of the data of a field that began at `start`. No data is measured twice for it.
    #[inline]
    pub fn close_prefix<L: Prefixed, O: ByteOrder>(&mut self, start: usize, cx: Context) -> Result<(), Error> {
        let size = self.close().wrapping_sub(start).wrapping_sub(L::RESERVED);
        self.insert(start, L::RESERVED, L::write::<O>(size as u64, &mut [0; MAX_LEN], cx)?);
        Ok(())
    }
}
