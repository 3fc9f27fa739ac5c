//! Records from a [`Read`] and to a [`Write`]. It needs the feature `std`.
//!
//! ```
//! use layout_core::Overlay;
//! use layout_core::io::{ReadRecord, WriteRecord};
//!
//! #[derive(Overlay)]
//! #[overlay(endian = big)]
//! struct Place<'a> {
//!     len: u16,
//!     #[overlay(len = len)]
//!     data: &'a [u8],
//! }
//!
//! let mut file = Vec::new();
//! file.write_record(&Place { len: 2, data: b"hi" })?;
//! assert_eq!(file, b"\0\x02hi");
//!
//! let (mut reader, mut buffer) = (&file[..], Vec::new());
//! assert_eq!(reader.read_record_into::<Place>(&mut buffer, 1500)?.data(), b"hi");
//! # Ok::<(), std::io::Error>(())
//! ```

use std::io::{self, BufRead, ErrorKind, Read, Write};
use std::vec::Vec;
use std::{format, vec};

use crate::cast::{bytes_of, bytes_of_mut, zeroed};
use crate::field::Stated;
use crate::layout::{Extent, FieldLayout, Layout, Type};
use crate::record::Generic;
use crate::wire::{self, Context, Wire};
use crate::{ByteOrder, Error, FixedRecord, Owned, Record, Ref};

/// Reads records. Every [`Read`] has it.
///
/// Each function takes exactly the record's bytes from the reader. After an error, it has taken an
/// unknown number. An error about the record holds an [`Error`], which `io::Error::downcast` gives back.
pub trait ReadRecord: Read + sealed::Reader {
    /// Reads a record of fixed size.
    ///
    /// # Errors
    ///
    /// `UnexpectedEof` if the input ends first, `InvalidData` if `view` refuses the record, or the reader's own.
    fn read_record<T: FixedRecord>(&mut self) -> io::Result<T::View> {
        let (mut view, mut filled) = (zeroed::<T::View>(), 0);
        while let Some(rest @ [_, ..]) = bytes_of_mut(&mut view).get_mut(filled..) {
            match self.read(rest) {
                Ok(0) => break,
                Ok(count) => filled += count.min(rest.len()),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        T::view(&bytes_of(&view)[..filled])?;
        Ok(view)
    }

    /// Reads a record of any size up to `limit` bytes into `buffer`, whose contents it replaces, and views it there.
    ///
    /// It waits for no byte past the record's end, and `buffer` grows only as bytes arrive. A list or
    /// text without a `len` is checked anew whenever more of it has, so `limit` also bounds the time.
    ///
    /// # Errors
    ///
    /// As for [`read_record`](Self::read_record), and `InvalidData` if the record is larger than `limit`.
    /// `InvalidInput` if it can end with a `rest` or asks for `self.remaining()`, since nothing in a stream says where that stops.
    fn read_record_into<'a, T: Record>(&mut self, buffer: &'a mut Vec<u8>, limit: usize) -> io::Result<Ref<'a, T>>
    where
        Self: BufRead,
    {
        if takes_rest(T::LAYOUT, &mut Vec::new()) {
            let name = T::LAYOUT.name;
            let message = format!("{name} takes all the bytes that remain; read them first, and then view them");
            return Err(io::Error::new(ErrorKind::InvalidInput, message));
        }
        buffer.clear();
        gather(self, buffer, limit, T::LAYOUT.name, size_in::<T>)?;
        Ok(T::view(buffer)?)
    }
}

impl<R: Read + ?Sized> ReadRecord for R {}

/// Writes records. Every [`Write`] has it. A view is written with `write_all(view.as_bytes())`.
pub trait WriteRecord: Write + sealed::Writer {
    /// Writes what `record.encode` gives, and returns its length.
    ///
    /// # Errors
    ///
    /// `InvalidInput` if `encode` refuses the record, and then nothing is written; or the writer's own.
    fn write_record<'a, T: Record + Owned<'a>>(&mut self, record: &T) -> io::Result<usize> {
        write_encoded::<T, T::Order>(self, record, Context::top::<T>())
    }

    /// Like [`write_record`](Self::write_record), for a record with `endian = generic`:
    /// `file.write_record_in::<BigEndian, _>(&record)`.
    ///
    /// # Errors
    ///
    /// As there.
    fn write_record_in<'a, E: ByteOrder, T: Generic + Owned<'a>>(&mut self, record: &T) -> io::Result<usize> {
        write_encoded::<T, E>(self, record, Context::top::<T>())
    }
}

impl<W: Write + ?Sized> WriteRecord for W {}

mod sealed {
    pub trait Reader {}
    impl<R: super::Read + ?Sized> Reader for R {}

    pub trait Writer {}
    impl<W: super::Write + ?Sized> Writer for W {}
}

/// `UnexpectedEof` if the error [is incomplete](Error::is_incomplete), and otherwise `InvalidData`.
impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        Self::new(if error.is_incomplete() { ErrorKind::UnexpectedEof } else { ErrorKind::InvalidData }, error)
    }
}

fn write_encoded<'a, T: Owned<'a>, O: ByteOrder>(
    writer: &mut (impl Write + ?Sized),
    record: &T,
    cx: Context,
) -> io::Result<usize> {
    let refused = |error| io::Error::new(ErrorKind::InvalidInput, error);
    let mut bytes = vec![0; wire::measure::<T, O, Stated>(record, cx).map_err(refused)?];
    wire::encode::<T, O, Stated>(record, &mut bytes, cx).map_err(refused)?;
    writer.write_all(&bytes)?;
    Ok(bytes.len())
}

fn size_in<T: Record>(bytes: &[u8]) -> Result<usize, Error> {
    T::Item::parse::<T::Order>(bytes, Context::top::<T>()).map(|(size, _)| size)
}

/// Moves one record from the reader to the empty buffer, or all that there is if the input ends first.
fn gather(
    reader: &mut (impl BufRead + ?Sized),
    buffer: &mut Vec<u8>,
    limit: usize,
    name: &str,
    size_in: fn(&[u8]) -> Result<usize, Error>,
) -> io::Result<()> {
    let mut taken = 0;
    loop {
        let missing = match size_in(buffer) {
            Ok(size) if size < buffer.len() || !lacks_padding(buffer, size_in) => {
                reader.consume(size.saturating_sub(taken));
                buffer.truncate(size);
                return Ok(());
            }
            Ok(_) => 1,
            Err(error) if error.is_incomplete() => {
                let available = error.available().unwrap_or(0) as u64;
                error.needed().map_or(1, |needed| needed.saturating_sub(available).max(1))
            }
            Err(error) => return Err(error.into()),
        };
        reader.consume(buffer.len() - taken);
        taken = buffer.len();
        let arrived = match reader.fill_buf() {
            Ok([]) => return Ok(()),
            Ok(arrived) => arrived,
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(error) => return Err(error),
        };
        let least = missing.saturating_add(taken as u64);
        if least > limit as u64 {
            let message = format!("{name} needs at least {least} bytes, but the limit is {limit}");
            return Err(io::Error::new(ErrorKind::InvalidData, message));
        }
        // Doubling keeps the number of checks low, and copies little of the records that follow.
        let wanted = (least as usize).max(taken.saturating_mul(2)).max(64).min(limit) - taken;
        buffer.extend_from_slice(&arrived[..wanted.min(arrived.len())]);
    }
}

/// Whether the record that fills the buffer would take one more byte.
fn lacks_padding(buffer: &mut Vec<u8>, size_in: fn(&[u8]) -> Result<usize, Error>) -> bool {
    buffer.push(0);
    let grows = size_in(buffer) == Ok(buffer.len());
    buffer.pop();
    grows
}

/// Whether a record can take all the bytes that follow it. `seen` ends the search in a recursive one.
fn takes_rest(layout: &'static Layout, seen: &mut Vec<fn() -> &'static Layout>) -> bool {
    let ends_itself = |field: &FieldLayout| field.framing.terminator.is_some() || field.framing.until.is_some();
    layout.fields.iter().any(|field| match (field.extent, field.ty) {
        _ if field.framing.reads_remaining => true,
        (Extent::Rest, _) => true,
        (Extent::Own, Type::Bytes | Type::Text | Type::List(_)) if !ends_itself(field) => true,
        (Extent::Own, Type::Described(inner)) => {
            ((field.tag.is_none() && field.framing.tag.is_none()) || field.shrink) && takes_rest(inner, seen)
        }
        (Extent::Own, Type::Link(link))
        | (Extent::Own | Extent::Count(_) | Extent::CountPrefix(_), Type::List(&Type::Link(link))) => {
            let is_new = !seen.iter().any(|other| core::ptr::fn_addr_eq(*other, link));
            seen.push(link);
            is_new && takes_rest(link(), seen)
        }
        _ => false,
    })
}
