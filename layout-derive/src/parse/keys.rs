//! Every key of `#[overlay(..)]`: where it may stand, and what it takes.

/// A set of the places that an attribute can be written on.
pub type Places = u16;

pub const RECORD: Places = 1;
pub const UNION: Places = 1 << 1;
pub const WORD: Places = 1 << 2;
pub const ENUM: Places = 1 << 3;
pub const TAGGED: Places = 1 << 4;
pub const NEWTYPE: Places = 1 << 5;
pub const RECORD_FIELD: Places = 1 << 6;
pub const MEMBER: Places = 1 << 7;
pub const WORD_FIELD: Places = 1 << 8;
pub const VALUE: Places = 1 << 9;
pub const VARIANT: Places = 1 << 10;
pub const NEWTYPE_FIELD: Places = 1 << 11;
pub const BLOCK: Places = 1 << 12;
pub const REGISTER: Places = 1 << 13;

const PLACE_NAMES: [&str; 14] = [
    "a record",
    "a union",
    "a word",
    "an enum of values",
    "a tagged enum",
    "a newtype",
    "a record's field",
    "a union's member",
    "a word's field",
    "a variant of an enum of values",
    "a variant of a tagged enum",
    "a newtype's field",
    "a register block",
    "a register",
];

const BYTES: Places = RECORD | UNION | TAGGED;
const IN_BYTES: Places = RECORD_FIELD | MEMBER;
const FIELD: Places = IN_BYTES | WORD_FIELD;

#[derive(Clone, Copy)]
pub enum Takes {
    Nothing,
    /// A value such as this one.
    Value(&'static str),
    Either,
}

pub struct Definition {
    pub name: &'static str,
    pub places: Places,
    pub takes: Takes,
    /// Whether positions change if it is dropped.
    pub moves: bool,
}

use Takes::{Either, Nothing, Value};

macro_rules! keys {
    ($($key:ident $name:literal $places:expr, $takes:expr, $moves:literal;)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Key { $($key),* }

        pub static KEYS: &[Definition] =
            &[$(Definition { name: $name, places: $places, takes: $takes, moves: $moves }),*];

        pub fn named(name: &str) -> Option<Key> {
            match name {
                $($name => Some(Key::$key),)*
                _ => None,
            }
        }
    };
}

keys! {
    Crate "crate" BYTES | WORD | ENUM | NEWTYPE | BLOCK, Value("my_layout"), false;
    View "view" VARIANT | RECORD | UNION | WORD | TAGGED | BLOCK, Value("Name"), false;
    Endian "endian" BYTES | NEWTYPE | IN_BYTES | VARIANT | BLOCK | REGISTER, Value("big"), false;
    Word "word" WORD, Value("u32"), true;
    BitOrder "bit_order" WORD, Value("msb0"), true;
    Tagged "tagged" TAGGED, Nothing, true;
    Exhaustive "exhaustive" ENUM, Nothing, false;
    Size "size" BYTES | WORD | BLOCK, Value("20"), false;
    PadTo "pad_to" BYTES | BLOCK, Value("64"), true;
    Align "align" BYTES | IN_BYTES | REGISTER, Value("4"), true;
    Abi "abi" BYTES, Value("c"), true;
    Pack "pack" BYTES, Value("2"), true;
    Packed "packed" BYTES, Nothing, true;
    From "from" RECORD, Value("Other"), false;
    Zerocopy "zerocopy" RECORD | UNION, Nothing, false;
    Bits "bits" FIELD | ENUM | REGISTER, Value("3"), true;
    Bit "bit" FIELD, Value("7"), true;
    At "at" IN_BYTES | REGISTER, Value("0x10"), true;
    Stride "stride" FIELD | REGISTER, Value("8"), true;
    Alias "alias" RECORD_FIELD | WORD_FIELD | REGISTER, Either, true;
    Flatten "flatten" FIELD, Nothing, false;
    AssertOffset "assert_offset" IN_BYTES | REGISTER, Value("10"), false;
    AssertBit "assert_bit" FIELD, Value("83"), false;
    Default "default" FIELD | WORD | REGISTER, Value("4"), false;
    Magic "magic" RECORD_FIELD | WORD_FIELD, Value("0x4D42"), false;
    Require "require" RECORD_FIELD | WORD_FIELD, Value("version == 4"), false;
    Raw "raw" FIELD, Value("u16"), true;
    Readonly "readonly" FIELD | REGISTER, Nothing, false;
    Rename "rename" FIELD | REGISTER, Value("name"), false;
    CName "c_name" BYTES | WORD | ENUM | BLOCK | FIELD | REGISTER | VALUE | VARIANT, Value("ip6_hdr"), false;
    Len "len" RECORD_FIELD, Value("words * 4"), true;
    Count "count" RECORD_FIELD, Value("n"), true;
    Rest "rest" RECORD_FIELD, Nothing, true;
    When "when" RECORD_FIELD, Value("kind == 2"), true;
    Shrink "shrink" RECORD_FIELD, Nothing, true;
    LenPrefix "len_prefix" RECORD_FIELD, Value("u16"), true;
    CountPrefix "count_prefix" RECORD_FIELD, Value("u8"), true;
    Codec "codec" RECORD_FIELD, Value("Leb128"), true;
    Terminator "terminator" RECORD_FIELD, Value("0"), true;
    Until "until" RECORD_FIELD, Value("|label| label.len == 0"), true;
    AlignTo "align_to" RECORD_FIELD, Value("1 << shift"), true;
    Peek "peek" RECORD_FIELD, Nothing, true;
    Exact "exact" RECORD_FIELD, Nothing, false;
    Given "given" RECORD | TAGGED, Value("[width: u8]"), true;
    Args "args" RECORD_FIELD | VARIANT, Value("[width]"), true;
    Checksum "checksum" RECORD_FIELD, Value("Internet"), false;
    Over "over" RECORD_FIELD, Value("first..=last"), false;
    Verify "verify" RECORD_FIELD, Nothing, false;
    Offset "offset" RECORD_FIELD, Value("start"), true;
    Variable "variable" RECORD_FIELD | VARIANT, Nothing, true;
    Tag "tag" RECORD_FIELD | WORD_FIELD | VARIANT, Value("kind"), true;
    Registers "registers" BLOCK, Nothing, true;
    Addressing "addressing" BLOCK, Value("index"), true;
    SetOffset "set_offset" BLOCK, Value("0x2000"), false;
    ClearOffset "clear_offset" BLOCK, Value("0x3000"), false;
    ToggleOffset "toggle_offset" BLOCK, Value("0x1000"), false;
    Volatile "volatile" RECORD, Nothing, false;
    Access "access" WORD_FIELD | REGISTER, Value("ro"), false;
    ReadEffect "read_effect" REGISTER, Nothing, false;
    Burst "burst" REGISTER, Nothing, true;
    Fifo "fifo" REGISTER, Nothing, false;
    Other "other" VALUE | VARIANT, Nothing, false;
}

impl Key {
    pub fn definition(self) -> &'static Definition {
        &KEYS[self as usize]
    }

    pub fn name(self) -> &'static str {
        self.definition().name
    }
}

/// The keys whose values are types, in which a comma may stand between `<` and `>`.
pub const TYPE_KEYS: &[&str] = &["raw", "from", "codec", "len_prefix", "count_prefix"];

/// The keys whose values are constants.
pub const CONSTANT_KEYS: &[Key] = &[
    Key::At,
    Key::Align,
    Key::Bits,
    Key::Bit,
    Key::Stride,
    Key::AssertOffset,
    Key::AssertBit,
    Key::Default,
    Key::Magic,
    Key::Terminator,
];

/// The keys that make a field variable.
pub const VARIABLE_KEYS: &[Key] = &[
    Key::Len,
    Key::Count,
    Key::Rest,
    Key::When,
    Key::Shrink,
    Key::Variable,
    Key::LenPrefix,
    Key::CountPrefix,
    Key::Codec,
    Key::Terminator,
    Key::Until,
    Key::Peek,
    Key::Args,
];

/// The keys that say where bytes, text or a list end.
pub const ENDING_KEYS: &[Key] =
    &[Key::Len, Key::Count, Key::Rest, Key::Shrink, Key::LenPrefix, Key::CountPrefix, Key::Terminator, Key::Until];

/// The keys that a variable field cannot honour. `default` is not one, since a variable record has no `new`.
pub const FIXED_KEYS: &[Key] = &[Key::Bits, Key::Bit, Key::Alias, Key::Flatten, Key::Stride, Key::Magic, Key::Raw];

/// What other libraries call some of the keys.
pub fn synonym(name: &str) -> Option<Key> {
    Some(match name {
        "import" | "ctx" => Key::Given,
        "width" => Key::Bits,
        "length" => Key::Len,
        "order" | "endianness" | "byte_order" => Key::Endian,
        "cond" | "if" => Key::When,
        "assert" => Key::Require,
        "reset" => Key::Default,
        _ => return None,
    })
}

/// "a record, a union or a word"
pub fn describe(mut places: Places) -> String {
    let mut text = String::new();
    while places != 0 {
        let name = PLACE_NAMES[places.trailing_zeros() as usize];
        places &= places - 1;
        if !text.is_empty() {
            text.push_str(if places == 0 { " or " } else { ", " });
        }
        text.push_str(name);
    }
    text
}

/// What to do instead, for the misplaced keys that have a likely purpose.
pub fn advice(key: Key, place: Places) -> Option<&'static str> {
    Some(match (key, place) {
        (Key::Endian, WORD | WORD_FIELD | ENUM) => {
            "the record that holds it gives it a byte order, so put `endian` there"
        }
        (Key::At | Key::Align, WORD_FIELD) => "place it with `bit = N` or `bits = A..=B`",
        (Key::Offset, MEMBER | REGISTER) => "place it with `at = N`",
        (Key::AssertOffset, WORD_FIELD) => "use `assert_bit`",
        (Key::Alias, MEMBER) => "members lie over each other already, and `at = N` moves one",
        (Key::Magic, MEMBER) => "`view` checks no member, so use `default`",
        (Key::Require, MEMBER) => "`view` checks no member, so put it on the field that holds the union",
        (Key::BitOrder, RECORD) => "a record's first field is highest with `endian = big`, and lowest with `little`",
        (Key::Bits, NEWTYPE | NEWTYPE_FIELD) => "put `bits` on the field that holds the newtype",
        (Key::Bits, RECORD) => "for a bitfield word, write `word = u8` or another width",
        (Key::Access, RECORD_FIELD | MEMBER) => "use `readonly`, or mark the struct `registers`",
        (Key::ReadEffect, WORD_FIELD) => "a read takes the whole word, so put it on the register",
        (Key::Flatten, REGISTER) => "a register is read whole, and its value has the word's accessors",
        (Key::Tag, VALUE) => "mark the enum `tagged`, or write `Variant = 1`",
        _ => return None,
    })
}
