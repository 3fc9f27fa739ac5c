//! The error of every checked read and write.

use core::fmt;

use crate::limits::{MAX_DEPTH, MAX_WALKS};

/// Why bytes or a value were refused.
///
/// The message names the record, the field and the numbers:
/// `Ipv4.options needs 40 bytes at offset 20, but 12 remain`. An offset counts from the start of
/// the record that is named.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Error {
    label: &'static Label,
    first: u64,
    second: u64,
    /// A `Cause` in the top byte, then `ENCLOSED`, then a third number. That keeps the error at 32 bytes.
    packed: u64,
}

/// What kind of mistake an [`Error`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The buffer, or the field that holds a part, ends too early. [`Error::is_incomplete`] tells which.
    TooShort,
    /// Bytes are left after the last whole record.
    LeftOver,
    /// A value does not fit its field, or an index is past the end of its array.
    OutOfRange,
    /// A `magic` field holds another value.
    Magic,
    /// A `require` does not hold.
    Requirement,
    /// A number has no enum variant, or a `raw` type refused it.
    UnknownValue,
    /// An expression overflowed, divided by zero, indexed out of bounds or gave a negative length.
    Arithmetic,
    /// A length, count, condition or tag disagrees with the data to be written.
    Mismatch,
    /// Lists nest deeper than [`MAX_DEPTH`].
    TooDeep,
    /// The description does not allow this: repeating a record of no size, or decoding a list of
    /// records that have no owned form.
    Unsupported,
}

/// The names that an error carries. It holds no reference to a layout, so none gets linked.
#[derive(Debug, PartialEq, Eq)]
pub struct Label {
    /// The name of the description.
    pub record: &'static str,
    /// Empty where the record as a whole is meant.
    pub field: &'static str,
    /// The source text of the field's `require`.
    pub rule: &'static str,
}

impl Label {
    /// For an error that nobody reads.
    pub(crate) const NONE: Self = Self::of("");

    /// The label of a record as a whole.
    pub(crate) const fn of(record: &'static str) -> Self {
        Self { record, field: "", rule: "" }
    }
}

/// `?` for the steps that every `view` takes. An unoptimised build makes two calls and two copies of each `?`.
macro_rules! attempt {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}
pub(crate) use attempt;

macro_rules! causes {
    ($($cause:ident => $kind:ident,)*) => {
        /// Chooses the message, and says what the numbers mean.
        #[derive(Clone, Copy)]
        pub(crate) enum Cause { $($cause,)* }

        const CAUSES: &[(Cause, ErrorKind)] = &[$((Cause::$cause, ErrorKind::$kind),)*];
    };
}

// Those of the kind `TooShort` come first, so that `is_incomplete` links no table.
causes! {
    Short => TooShort,
    ShortCount => TooShort,
    NoNul => TooShort,
    LeftOver => LeftOver,
    Unsigned => OutOfRange,
    Signed => OutOfRange,
    Index => OutOfRange,
    NotStorable => OutOfRange,
    Text => OutOfRange,
    Nul => OutOfRange,
    MagicNumber => Magic,
    MagicBytes => Magic,
    MagicLong => Magic,
    Requirement => Requirement,
    RequirementWith => Requirement,
    Unknown => UnknownValue,
    UnknownTag => UnknownValue,
    Refused => UnknownValue,
    Overflow => Arithmetic,
    DivisionByZero => Arithmetic,
    Outside => Arithmetic,
    Absent => Arithmetic,
    Length => Arithmetic,
    WrongLength => Mismatch,
    WrongCount => Mismatch,
    WrongPresence => Mismatch,
    WrongTag => Mismatch,
    WouldMove => Mismatch,
    Swallows => Mismatch,
    Followed => Mismatch,
    TooDeep => TooDeep,
    TooManyWalks => TooDeep,
    NoSize => Unsupported,
    NoOwnedForm => Unsupported,
}

const CAUSE_SHIFT: u32 = 56;

/// Set where the error arose inside a field whose end is known, so that no further bytes can mend it.
const ENCLOSED: u64 = 1 << 55;

impl Error {
    #[folded]
    pub(crate) const fn new(label: &'static Label, cause: Cause, [first, second, third]: [u64; 3]) -> Self {
        cold();
        Self { label, first, second, packed: (cause as u64) << CAUSE_SHIFT | third }
    }

    #[folded]
    pub(crate) const fn plain(label: &'static Label, cause: Cause) -> Self {
        Self::new(label, cause, [0; 3])
    }

    /// An error about one number of up to 128 bits.
    #[folded]
    pub(crate) const fn wide(label: &'static Label, cause: Cause, value: i128, third: usize) -> Self {
        Self::new(label, cause, [value as u64, (value >> 64) as u64, third as u64])
    }

    #[folded]
    pub(crate) const fn short(label: &'static Label, needed: u64, offset: usize, available: usize) -> Self {
        Self::new(label, Cause::Short, [needed, available as u64, offset as u64])
    }

    #[folded]
    pub(crate) const fn enclosed(self) -> Self {
        Self { packed: self.packed | ENCLOSED, ..self }
    }

    const fn cause(&self) -> (Cause, ErrorKind) {
        CAUSES[(self.packed >> CAUSE_SHIFT) as usize]
    }

    /// The kind of mistake.
    #[must_use]
    pub const fn kind(&self) -> ErrorKind {
        self.cause().1
    }

    /// Whether the bytes end before the record does, so that more of them may mend this.
    ///
    /// It is false for a [`TooShort`](ErrorKind::TooShort) inside a field with a `len`: that record is
    /// malformed. A reader of a stream waits for more bytes only while this is true.
    #[must_use]
    pub const fn is_incomplete(&self) -> bool {
        self.packed >> CAUSE_SHIFT <= Cause::NoNul as u64 && self.packed & ENCLOSED == 0
    }

    /// The name of the innermost description at fault.
    #[must_use]
    pub const fn record(&self) -> &'static str {
        self.label.record
    }

    /// The name of the field at fault, unless it is the record as a whole.
    #[must_use]
    pub const fn field(&self) -> Option<&'static str> {
        if self.label.field.is_empty() { None } else { Some(self.label.field) }
    }

    /// For a buffer that was too short, the number of bytes that were needed.
    #[must_use]
    pub const fn needed(&self) -> Option<u64> {
        if matches!(self.cause().0, Cause::Short) { Some(self.first) } else { None }
    }

    /// For a buffer that was too short, the number of bytes that remained.
    #[must_use]
    pub const fn available(&self) -> Option<usize> {
        if matches!(self.kind(), ErrorKind::TooShort) { Some(self.second as usize) } else { None }
    }
}

/// Marks its caller's branch as unlikely, while the error stays visible to the optimiser.
#[cold]
#[folded]
const fn cold() {}

/// A number of bytes, as a phrase.
struct Bytes(u64);

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            1 => f.write_str("1 byte"),
            u64::MAX => write!(f, "{} bytes or more", self.0),
            n => write!(f, "{n} bytes"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.label.record)?;
        if let Some(field) = self.field() {
            write!(f, ".{field}")?;
        }
        let (first, second, third) = (self.first, self.second, self.packed & (ENCLOSED - 1));
        let wide = i128::from(second) << 64 | i128::from(first);
        let remain = if second == 1 { "remains" } else { "remain" };
        let rule = self.label.rule;
        match self.cause().0 {
            Cause::Short if self.label.field.is_empty() && third == 0 => {
                write!(f, " needs {}, but {second} {remain}", Bytes(first))
            }
            Cause::Short => write!(f, " needs {} at offset {third}, but {second} {remain}", Bytes(first)),
            Cause::ShortCount => {
                write!(f, " needs {first} elements at offset {third}, but only {} {remain}", Bytes(second))
            }
            Cause::NoNul => write!(f, " has no NUL in the {} at offset {third}", Bytes(second)),
            Cause::LeftOver => {
                write!(f, " cannot take {} in steps of {first}: {third} would be left over", Bytes(second))
            }
            Cause::Unsigned => write!(f, " cannot hold {}: its width is {third}", wide as u128),
            Cause::Signed => write!(f, " cannot hold {wide}: its width is {third}, with the sign"),
            Cause::Index => write!(f, " has {second} elements, so there is no index {first}"),
            Cause::NotStorable => f.write_str(" cannot hold this value: it does not convert to the `raw` type"),
            Cause::Text => write!(f, " holds {}, but the text has {first}", Bytes(second)),
            Cause::Nul => write!(f, " cannot hold text with a NUL, found at offset {first}"),
            Cause::MagicNumber => write!(f, " is {first:#X}, expected {second:#X}"),
            Cause::MagicBytes => {
                let (found, expected) = (first.to_le_bytes(), second.to_le_bytes());
                let len = third as usize;
                write!(f, " is {:02X?}, expected {:02X?}", &found[..len], &expected[..len])
            }
            Cause::MagicLong => write!(f, " has {first:#04X} in its byte {third}, expected {second:#04X}"),
            Cause::Requirement => write!(f, " breaks the rule `{rule}`"),
            Cause::RequirementWith => write!(f, " is {wide}, which breaks the rule `{rule}`"),
            Cause::Unknown => write!(f, " has no variant for {wide}"),
            Cause::UnknownTag => write!(f, " has no variant for the tag {wide}"),
            Cause::Refused => f.write_str(" holds a value that its type refuses"),
            Cause::Overflow => f.write_str(" has an expression that overflows"),
            Cause::Outside => f.write_str(" has an expression with an index that is out of bounds"),
            Cause::DivisionByZero => f.write_str(" has an expression that divides by zero"),
            Cause::Absent => f.write_str(" has an expression that reads an absent field"),
            Cause::Length => write!(f, " would have a length of {wide}"),
            Cause::WrongLength => write!(f, " has room for {}, but its data has {second}", Bytes(first)),
            Cause::WrongCount => write!(f, " has a count of {first}, but its data has {second} elements"),
            Cause::WrongPresence if first == 0 => f.write_str(" is `Some`, but its `when` does not hold"),
            Cause::WrongPresence => f.write_str(" is `None`, but its `when` holds"),
            Cause::WrongTag => write!(f, " holds a variant that the tag {wide} does not select"),
            Cause::WouldMove => write!(f, " needs the tag {wide}, which would change the length of a field"),
            Cause::Swallows => f.write_str(" has more elements after one that takes all the remaining bytes"),
            Cause::Followed => {
                f.write_str(" takes all the remaining bytes, but more of the record follows; give it a `len`")
            }
            Cause::TooDeep => write!(f, " nests lists more than {MAX_DEPTH} deep"),
            Cause::TooManyWalks => {
                write!(f, " nests too deep for lengths that walk it again: they would pass it over {MAX_WALKS} times")
            }
            Cause::NoSize => f.write_str(" repeats something that has no size"),
            Cause::NoOwnedForm => f.write_str(" has elements with an alias or a union inside; use a view"),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.kind())
    }
}

impl core::error::Error for Error {}
