//! All that the generated glue names. Little here is generic, so little is compiled again for each seed.

use std::cell::Cell;

pub use std::ffi::CStr;

pub use layout_core::checksum::Sum8;
pub use layout_core::codec::Leb128;
pub use layout_core::{BigEndian, ByteOrder, Error, Layout, List, LittleEndian, Ordered, Overlay, Word};

/// What getters return.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(i128),
    /// A variant without a payload, or an absent field.
    Nothing,
    /// An array, list, slice or text.
    Many(Vec<Value>),
    /// By the fields' numbers.
    Fields(Vec<(usize, Value)>),
    Variant(usize, Box<Value>),
    /// What an enum's `other` holds.
    Other(i128),
    /// A number or tag without a variant, and a union's bytes.
    Unknown(i128, Vec<u8>),
}

/// What a setter is given.
#[derive(Clone, Debug, Default)]
pub struct Input {
    /// One for each element of an array.
    pub numbers: Vec<i128>,
    /// Those of a record or a payload.
    pub bytes: Vec<u8>,
    pub variant: usize,
}

type Outcome<T> = Result<T, Error>;

/// The library's answers for one description.
pub struct Glue {
    pub seed: u64,
    pub layout: &'static Layout,
    /// Calls `view` and nothing else.
    pub view: fn(&[u8]) -> Outcome<()>,
    /// Calls every getter, and gives the record's size too.
    pub get: fn(&[u8]) -> Outcome<(Value, usize)>,
    pub set: Set,
    pub recode: Option<Recode>,
    pub new: Option<fn() -> Vec<u8>>,
}

/// Calls the setter at a path of fields and indices. Says if it succeeded, and what the same view then reads.
pub type Set = fn(&mut [u8], &[usize], &Input) -> (bool, Value);

#[derive(Clone, Copy)]
pub struct Recode {
    /// Gives the error of `decode`, or the result of `encode`.
    pub run: fn(&[u8], &mut [u8]) -> Outcome<Encoded>,
    /// The same with `encode_filled`, after the numbers that the record's own lengths read have been set to 0.
    pub fill: fn(&[u8], &mut [u8]) -> Outcome<Encoded>,
    /// Compares two views with `==`.
    pub equal: fn(&[u8], &[u8]) -> Outcome<bool>,
}

type Encoded = Outcome<usize>;

pub fn fields(fields: &[(usize, Value)]) -> Value {
    Value::Fields(fields.to_vec())
}

pub fn variant(index: usize, payload: Value) -> Value {
    Value::Variant(index, Box::new(payload))
}

pub fn unknown(tag: i128, bytes: &[u8]) -> Value {
    Value::Unknown(tag, bytes.to_vec())
}

pub fn bytes(bytes: &[u8]) -> Value {
    Value::Many(bytes.iter().map(|byte| Value::Number((*byte).into())).collect())
}

/// Collects what an iterator gave, which must be as many as `len()` said.
pub fn many(len: usize, elements: Vec<Value>) -> Value {
    assert_eq!(len, elements.len(), "`len()` and `iter()` disagree");
    Value::Many(elements)
}

thread_local! {
    /// The calls of `counted`, and their limit.
    static CALLS: Cell<(u64, u64)> = const { Cell::new((0, u64::MAX)) };
}

/// Stands in an expression, to count its evaluations. It stops a run that would never end.
pub fn counted(number: i128) -> i128 {
    let (calls, limit) = CALLS.get();
    assert!(calls < limit, "expressions were evaluated more than {limit} times");
    CALLS.set((calls + 1, limit));
    number
}

/// Starts a new count, and returns the last.
pub(crate) fn restart_count(limit: u64) -> u64 {
    CALLS.replace((0, limit)).0
}
