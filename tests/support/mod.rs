//! Helpers that several test programs share.
#![allow(dead_code, reason = "each program uses some of them")]

use std::hash::{DefaultHasher, Hash, Hasher};

/// The bytes that `text` spells in hex, with any spaces between them.
pub fn hex(text: &str) -> Vec<u8> {
    let digits: String = text.split_whitespace().collect();
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect()
}

/// The message of the error that `result` must be.
#[track_caller]
pub fn refusal<T>(result: Result<T, layout_core::Error>) -> String {
    match result {
        Ok(_) => panic!("expected an error"),
        Err(error) => error.to_string(),
    }
}

/// The message with which `action` must panic.
#[track_caller]
pub fn panic_message(action: impl FnOnce()) -> String {
    let payload = std::panic::catch_unwind(std::panic::AssertUnwindSafe(action)).expect_err("expected a panic");
    payload.downcast_ref::<String>().cloned().or_else(|| Some((*payload.downcast_ref::<&str>()?).to_owned())).unwrap()
}

pub fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// `N` seeded bytes.
pub fn random_bytes<const N: usize>(rng: &mut fastrand::Rng) -> [u8; N] {
    std::array::from_fn(|_| rng.u8(..))
}

/// Checks that a value is encoded as these bytes, and decoded from them.
#[track_caller]
pub fn assert_round_trip<'a, T>(value: T, bytes: &'a [u8])
where
    T: layout_core::Record + layout_core::Owned<'a> + PartialEq + std::fmt::Debug,
{
    let mut buffer = vec![0xEE; bytes.len() + 8];
    let len = value.encode(&mut buffer).unwrap();
    assert_eq!((&buffer[..len], &buffer[len..]), (bytes, &[0xEE; 8][..]));
    assert_eq!(T::decode(bytes).unwrap(), value);
}

/// The message with which `encode` must refuse a value, leaving its buffer as it was.
#[track_caller]
pub fn unencodable<'a, T: layout_core::Record + layout_core::Owned<'a>>(value: T) -> String {
    let mut buffer = vec![0xEE; 70_000];
    let message = refusal(value.encode(&mut buffer));
    assert!(buffer.iter().all(|byte| *byte == 0xEE));
    message
}

/// The bytes that `encode_filled` writes, which `filled_len` must count and `view` must accept.
#[track_caller]
pub fn filled<'a, T: layout_core::Record + layout_core::Owned<'a>>(value: T) -> Vec<u8> {
    let mut buffer = vec![0xEE; 70_000];
    let len = value.encode_filled(&mut buffer).unwrap();
    assert!(buffer.split_off(len).iter().all(|byte| *byte == 0xEE));
    assert_eq!(value.filled_len(), Ok(len));
    T::view(&buffer).map(drop).unwrap();
    buffer
}

/// The message with which `encode_filled` must refuse a value, leaving its buffer as it was.
#[track_caller]
pub fn unfillable<'a, T: layout_core::Record + layout_core::Owned<'a>>(value: T) -> String {
    let mut buffer = vec![0xEE; 70_000];
    let message = refusal(value.encode_filled(&mut buffer));
    assert!(buffer.iter().all(|byte| *byte == 0xEE));
    message
}
