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
