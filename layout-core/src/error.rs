//! The error of every checked read and write.

use core::fmt;

use crate::limits::{MAX_DEPTH, MAX_WALKS};

/// Why bytes or a value were refused.
///
/// The message names the record, the field and the numbers:
/// `Ipv4.options needs 40 bytes at offset 20, but 12 remain`. An offset counts from the start of
/// the record that is named. `{:#}` adds the [`position`](Self::position), which `==` ignores.
#[derive(Clone, Copy, Eq)]
pub struct Error {
    label: &'static Label,
    first: u64,
    second: u64,
    /// From the top: a `Cause`, `ENCLOSED`, a small third number, and the position plus one. That keeps the error at
    /// 32 bytes.
    packed: u64,
}

/// What kind of mistake an [`Error`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The buffer, or the field that holds a part, ends too early. [`Error::is_incomplete`] tells which.
    TooShort,
    /// Bytes are left after the last whole record, or in a field with `exact`.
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
    /// Text is not UTF-8, bytes are no number in their codec, or a codec gave a size that cannot be true.
    Malformed,
    /// A checksum with `verify` is wrong.
    Checksum,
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
        attempt!($result, |error| error)
    };
    ($result:expr, |$error:ident| $changed:expr) => {
        match $result {
            Ok(value) => value,
            Err($error) => return Err($changed),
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
    CutNumber => TooShort,
    NoEnd => TooShort,
    NoNul => TooShort,
    PastRegion => TooShort,
    Unused => LeftOver,
    LargeNumber => OutOfRange,
    NoEncoding => OutOfRange,
    NoDigits => OutOfRange,
    Checksum => Checksum,
    LongPrefix => OutOfRange,
    BadNumber => Malformed,
    BadText => Malformed,
    CodecSize => Malformed,
    UnknownName => UnknownValue,
    WrongName => Mismatch,
    HoldsEnd => Mismatch,
    EndsEarly => Mismatch,
    NoLast => Mismatch,
    WrongPeek => Mismatch,
    Unmeasured => Unsupported,
    NotGiven => Unsupported,
    NoStash => Unsupported,
    LooksPast => Unsupported,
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

const CAUSE_SHIFT: u32 = 58;
const _: () = assert!(CAUSES.len() <= 1 << (64 - CAUSE_SHIFT));

/// Set where the error arose inside a field whose end is known, so that no further bytes can mend it.
const ENCLOSED: u64 = 1 << 57;

const THIRD_SHIFT: u32 = 40;
const THIRD: u64 = (ENCLOSED - 1) >> THIRD_SHIFT;

/// The bits of the position. They are all clear where there is none, and all set where it is too large.
const POSITION: u64 = (1 << THIRD_SHIFT) - 1;

/// Where the bytes end too early, the second number is how many there are. Its bits from here up, and then the
/// third number, hold their offset.
const OFFSET_SHIFT: u32 = if usize::BITS <= 32 { 32 } else { 44 };

impl Error {
    #[folded]
    pub(crate) const fn new(label: &'static Label, cause: Cause, numbers: [u64; 3]) -> Self {
        // The hint reaches the caller's branch only while this is small enough for rustc itself to inline.
        cold();
        Self::pack(label, cause, numbers)
    }

    #[folded]
    const fn pack(label: &'static Label, cause: Cause, [first, second, third]: [u64; 3]) -> Self {
        let (first, second, third) = match cause {
            _ if cause as u8 <= Cause::NoNul as u8 => {
                (first, second & ((1 << OFFSET_SHIFT) - 1) | third << OFFSET_SHIFT, third >> (64 - OFFSET_SHIFT))
            }
            Cause::MagicLong => (first | third << 8, second, 0),
            _ => (first, second, third),
        };
        Self { label, first, second, packed: (cause as u64) << CAUSE_SHIFT | (third & THIRD) << THIRD_SHIFT }
    }

    /// The numbers that `new` was given.
    const fn numbers(&self) -> [u64; 3] {
        let (first, second, third) = (self.first, self.second, self.packed >> THIRD_SHIFT & THIRD);
        match self.packed >> CAUSE_SHIFT {
            cause if cause <= Cause::NoNul as u64 => {
                [first, second & ((1 << OFFSET_SHIFT) - 1), second >> OFFSET_SHIFT | third << (64 - OFFSET_SHIFT)]
            }
            cause if cause == Cause::MagicLong as u64 => [first & 0xFF, second, first >> 8],
            _ => [first, second, third],
        }
    }

    #[folded]
    pub(crate) const fn plain(label: &'static Label, cause: Cause) -> Self {
        Self::new(label, cause, [0; 3])
    }

    /// An error about one number of up to 128 bits.
    #[folded]
    pub(crate) const fn wide(label: &'static Label, cause: Cause, value: i128, third: usize) -> Self {
        cold();
        Self::pack(label, cause, [value as u64, (value >> 64) as u64, third as u64])
    }

    #[folded]
    pub(crate) const fn short(label: &'static Label, needed: u64, offset: usize, available: usize) -> Self {
        Self::new(label, Cause::Short, [needed, available as u64, offset as u64])
    }

    #[folded]
    pub(crate) const fn enclosed(self) -> Self {
        Self { packed: self.packed | ENCLOSED, ..self }
    }

    /// The error of a value that takes `size` of the `room` that it must fill.
    #[folded]
    pub(crate) const fn unused(label: &'static Label, size: usize, room: usize) -> Self {
        Self::new(label, Cause::Unused, [size as u64, room as u64, 0])
    }

    /// The same error, about a value that starts at `start` in the bytes around it.
    #[folded]
    pub(crate) const fn within(self, start: usize) -> Self {
        let inner = if self.is_placed() { self.packed & POSITION } else { 1 };
        let position = inner.wrapping_add(start as u64);
        Self { packed: self.packed & !POSITION | if position < POSITION { position } else { POSITION }, ..self }
    }

    /// The same, for an element of an array. One in a word has no position of its own.
    #[folded]
    pub(crate) const fn in_element(self, start: usize) -> Self {
        if self.is_placed() { self.within(start) } else { self }
    }

    #[folded]
    pub(crate) const fn is_placed(&self) -> bool {
        self.packed & POSITION != 0
    }

    /// The same error, where it is about no bytes that the caller gave.
    #[folded]
    pub(crate) const fn unplaced(self) -> Self {
        Self { packed: self.packed & !POSITION, ..self }
    }

    /// The same error, about the target of the field `label`, which starts at `start` in its region. That is the
    /// offset that an error about the field itself names.
    #[inline]
    pub(crate) fn beyond(self, label: &'static Label, start: usize) -> Self {
        let (cause, [first, second, offset]) = (self.packed >> CAUSE_SHIFT, self.numbers());
        if cause > Cause::NoNul as u64 || self.label != label {
            return self.within(start);
        }
        let moved = Self::new(label, Cause::Short, [first, second, offset.saturating_add(start as u64)]);
        Self { packed: self.packed & !(THIRD << THIRD_SHIFT) | moved.packed & THIRD << THIRD_SHIFT, ..moved }
            .within(start)
    }

    /// Whether an expression needs `self.remaining()`, which `encode` does not know yet.
    #[folded]
    pub(crate) const fn is_unmeasured(&self) -> bool {
        self.packed >> CAUSE_SHIFT == Cause::Unmeasured as u64
    }

    /// Where the field at fault starts, in the bytes that the caller gave to `view`, `iter`, their kin or a
    /// [`FarRef`](crate::FarRef). For a bad number in a list, it is where that starts.
    ///
    /// It is `None` for an error that is about no such bytes, as those of `encode` and of setters are.
    #[must_use]
    pub const fn position(&self) -> Option<usize> {
        match self.packed & POSITION {
            0 | POSITION => None,
            position => Some((position - 1) as usize),
        }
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
        if matches!(self.kind(), ErrorKind::TooShort) { Some(self.numbers()[1] as usize) } else { None }
    }
}

impl PartialEq for Error {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.label, self.first, self.second) == (other.label, other.first, other.second)
            && self.unplaced().packed == other.unplaced().packed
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

/// A tag of bytes, from the number that they spell.
struct Name(i128);

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = self.0.to_be_bytes();
        match bytes.get(self.0.leading_zeros() as usize / 8..) {
            Some(name) if self.0 > 0 => write!(f, "the tag b\"{}\"", name.escape_ascii()),
            _ => f.write_str("its tag"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe(f)?;
        match self.position() {
            Some(position) if f.alternate() => write!(f, " (at byte {position})"),
            _ => Ok(()),
        }
    }
}

impl Error {
    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.label.record)?;
        if let Some(field) = self.field() {
            write!(f, ".{field}")?;
        }
        let [first, second, third] = self.numbers();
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
                write!(f, " cannot take {} in steps of {first}: {} would be left over", Bytes(second), second.checked_rem(first).unwrap_or(0))
            }
            Cause::CutNumber => write!(f, " has a number that does not end in the {} at offset {third}", Bytes(second)),
            Cause::NoEnd => write!(f, " does not end in the {} at offset {third}", Bytes(second)),
            Cause::PastRegion => write!(f, " is at offset {first}, but the region has {}", Bytes(second)),
            Cause::Unused => write!(f, " must use all of its {}, but uses {first}", Bytes(second)),
            Cause::LargeNumber => f.write_str(" holds a number that is too large for its type"),
            Cause::NoEncoding => write!(f, " cannot hold this value: its codec has no form for it in {}", Bytes(first)),
            Cause::NoDigits => write!(f, " cannot hold {wide}: its codec has no form for it in {}", Bytes(third)),
            Cause::Checksum => write!(f, " is {first:#X}, but the checksum of its bytes is {second:#X}"),
            Cause::LongPrefix => write!(f, " needs a prefix of {first}, which {third} bits cannot hold"),
            Cause::BadNumber => f.write_str(" holds bytes that are no number in its codec"),
            Cause::BadText => write!(f, " is not UTF-8 from its byte {first} on"),
            Cause::CodecSize => write!(f, " has a codec that wrongly claims {} of {second}", Bytes(first)),
            Cause::UnknownName => write!(f, " has no variant for {}", Name(wide)),
            Cause::WrongName => write!(f, " holds a variant that {} does not select", Name(wide)),
            Cause::HoldsEnd => write!(f, " would be read back shorter: its terminator occurs at its byte {first}"),
            Cause::EndsEarly => write!(f, " would be read back shorter: it would end before its element {first}"),
            Cause::NoLast => f.write_str(" does not end with an element for which its `until` holds"),
            Cause::WrongPeek => f.write_str(" is not what the bytes that follow it hold"),
            Cause::Unmeasured => f.write_str(" needs `self.remaining()` before that is known"),
            Cause::LooksPast => f.write_str(" ends with something that reads past its end, by `peek` or `self.remaining()`; give it a `len`"),
            Cause::NotGiven => f.write_str(" takes values from a parent; start from its `given(..)`"),
            Cause::NoStash => f.write_str(" gives its elements values that a `List` cannot keep: they must have a layout, and fit in 16 bytes; use a view"),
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
