//! What the accessors of a number call. None of it is generic, so each costs the compiler one call.
#![allow(missing_docs, reason = "each is the accessor of its name")]

use super::Lens;
use crate::error::{Cause, Error, Label};
use crate::layout::width::fits;

macro_rules! accessors {
    ($($signed:literal $get:ident $set:ident $try_set:ident,)*) => {$(
        #[folded]
        #[must_use]
        pub const fn $get(at: &Lens, bytes: &[u8]) -> u128 {
            at.read(bytes, $signed)
        }

        #[folded]
        #[track_caller]
        pub const fn $set(at: &Lens, bytes: &mut [u8], value: u128) {
            if !fits(value as i128, at.width(), $signed) {
                refuse(at);
            }
            at.write(bytes, value);
        }

        #[folded]
        pub const fn $try_set(at: &Lens, bytes: &mut [u8], value: u128) -> Result<(), Error> {
            try_write(at, bytes, value, $signed)
        }
    )*};
}

accessors!(false get set try_set, true get_signed set_signed try_set_signed,);

/// Writes a number, unless it does not fit.
#[folded]
pub(crate) const fn try_write(at: &Lens, bytes: &mut [u8], value: u128, signed: bool) -> Result<(), Error> {
    if !fits(value as i128, at.width(), signed) {
        return Err(misfit(at.label, value as i128, at.width(), signed));
    }
    at.write(bytes, value);
    Ok(())
}

/// A step of `encode`, which keeps the first error. A `?` for each field would take longer to compile.
#[folded]
pub const fn store(at: &Lens, bytes: &mut [u8], value: u128, signed: bool, result: &mut Result<(), Error>) {
    if result.is_ok() {
        *result = try_write(at, bytes, value, signed);
    }
}

/// Makes a setter of its `try_` twin.
#[folded]
#[track_caller]
pub const fn or_refuse(at: &Lens, result: Result<(), Error>) {
    if result.is_err() {
        refuse(at);
    }
}

/// The panic of a setter. A const function cannot format the value, so the derive wrote the message.
#[folded]
#[track_caller]
const fn refuse(at: &Lens) -> ! {
    let message = at.refusal;
    panic!("{}", message)
}

#[folded]
pub(crate) const fn misfit(label: &'static Label, value: i128, width: usize, signed: bool) -> Error {
    Error::wide(label, if signed { Cause::Signed } else { Cause::Unsigned }, value, width)
}

/// Reads one piece of a value, below the higher pieces that are in `raw`.
#[folded]
#[must_use]
pub const fn join(raw: u128, piece: &Lens, bytes: &[u8]) -> u128 {
    raw << (piece.width() % 128) | piece.read(bytes, false)
}

/// Writes the lowest piece of `raw`, and returns the higher ones.
#[folded]
pub const fn scatter(raw: u128, piece: &Lens, bytes: &mut [u8]) -> u128 {
    piece.write(bytes, raw);
    raw >> (piece.width() % 128)
}
