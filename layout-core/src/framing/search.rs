//! Terminators, and finding one in some bytes.

use crate::error::{Cause, Error};
use crate::layout::Terminator;
use crate::wire::Context;

/// The value of a `terminator` that is no literal. Its type says what it means.
pub struct Mark<T>(pub T);

macro_rules! marks {
    ($([$($generics:tt)*] $ty:ty => |$value:ident| $terminator:expr;)*) => {$(
        impl<$($generics)*> Mark<&'static $ty> {
            /// What it means.
            #[must_use]
            pub const fn terminator(self) -> Terminator {
                let $value = self.0;
                $terminator
            }
        }
    )*};
    ($($int:ident)*) => { marks! { $([] $int => |number| Terminator::Number(*number as i128);)* } };
}

marks!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
marks! {
    [const N: usize] [u8; N] => |bytes| Terminator::Bytes(bytes);
    [const N: usize] &'static [u8; N] => |bytes| Terminator::Bytes(*bytes);
    [] &'static [u8] => |bytes| Terminator::Bytes(bytes);
    [] &'static str => |text| Terminator::Bytes(text.as_bytes());
}

/// The bytes of a terminator that is no element.
pub(super) const fn bytes_of(terminator: Option<Terminator>) -> &'static [u8] {
    const EVERY_BYTE: &[[u8; 1]; 256] = &{
        let (mut all, mut byte) = ([[0]; 256], 0);
        while byte < 256 {
            all[byte] = [byte as u8];
            byte += 1;
        }
        all
    };
    match terminator {
        Some(Terminator::Bytes(bytes)) => bytes,
        Some(Terminator::Number(byte)) => &EVERY_BYTE[byte as u8 as usize],
        None => &[],
    }
}

/// The error for `bytes` in which the end of a field does not occur.
#[folded]
pub(super) fn missing(bytes: &[u8], cx: Context) -> Error {
    Error::new(cx.label, Cause::NoEnd, [0, bytes.len() as u64, cx.offset as u64])
}

/// Where `end` first occurs. The build has checked that it is short, so this takes linear time.
#[folded]
pub(super) fn find(bytes: &[u8], end: &[u8]) -> Option<usize> {
    let (&first, others) = end.split_first()?;
    let mut start = 0;
    loop {
        start += find_byte(bytes.get(start..)?, first)? + 1;
        if others.is_empty() || bytes.get(start..)?.starts_with(others) {
            return Some(start - 1);
        }
    }
}

/// Looks at a word at a time.
#[folded]
fn find_byte(bytes: &[u8], byte: u8) -> Option<usize> {
    const ONES: usize = usize::MAX / 255;
    let mut rest = bytes;
    while let Some((word, later)) = rest.split_first_chunk() {
        // A byte that matches becomes 0, and then borrows. Only a byte above one that does can be marked falsely.
        let word = usize::from_le_bytes(*word) ^ (ONES * usize::from(byte));
        let marks = word.wrapping_sub(ONES) & !word & (ONES << 7);
        if marks != 0 {
            return Some(bytes.len() - rest.len() + marks.trailing_zeros() as usize / 8);
        }
        rest = later;
    }
    Some(bytes.len() - rest.len() + rest.iter().position(|other| *other == byte)?)
}

/// Where `end` would be found in `data`, were it to follow the data or not.
#[inline]
pub(super) fn find_early(data: &[u8], end: &[u8], is_followed: bool) -> Option<usize> {
    let straddles = |start: &usize| {
        let (head, tail) = end.split_at(data.len() - start);
        is_followed && data.ends_with(head) && end.starts_with(tail)
    };
    find(data, end).or_else(|| ((data.len() + 1).saturating_sub(end.len())..data.len()).find(straddles))
}
