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

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    Nothing,
    /// A value such as this one.
    Value(&'static str),
    Either,
}

pub struct Key {
    pub name: &'static str,
    pub places: Places,
    pub takes: Takes,
    /// Whether positions change if it is dropped.
    pub moves: bool,
}

const fn key(name: &'static str, places: Places, takes: Takes, moves: bool) -> Key {
    Key { name, places, takes, moves }
}

use Takes::{Either, Nothing, Value};

pub const KEYS: &[Key] = &[
    key("crate", BYTES | WORD | ENUM | NEWTYPE | BLOCK, Value("my_layout"), false),
    key("view", RECORD | UNION | WORD | TAGGED | BLOCK, Value("Name"), false),
    key("endian", BYTES | NEWTYPE | IN_BYTES | VARIANT | BLOCK | REGISTER, Value("big"), false),
    key("word", WORD, Value("u32"), true),
    key("bit_order", WORD, Value("msb0"), true),
    key("tagged", TAGGED, Nothing, true),
    key("exhaustive", ENUM, Nothing, false),
    key("size", BYTES | WORD | BLOCK, Value("20"), false),
    key("pad_to", BYTES | BLOCK, Value("64"), true),
    key("align", BYTES | IN_BYTES | REGISTER, Value("4"), true),
    key("abi", BYTES, Value("c"), true),
    key("pack", BYTES, Value("2"), true),
    key("packed", BYTES, Nothing, true),
    key("from", RECORD, Value("Other"), false),
    key("zerocopy", RECORD | UNION, Nothing, false),
    key("bits", FIELD | ENUM | REGISTER, Value("3"), true),
    key("bit", FIELD, Value("7"), true),
    key("at", IN_BYTES | REGISTER, Value("0x10"), true),
    key("stride", FIELD | REGISTER, Value("8"), true),
    key("alias", RECORD_FIELD | WORD_FIELD | REGISTER, Either, true),
    key("flatten", FIELD, Nothing, false),
    key("assert_offset", IN_BYTES | REGISTER, Value("10"), false),
    key("assert_bit", FIELD, Value("83"), false),
    key("default", FIELD | WORD | REGISTER, Value("4"), false),
    key("magic", RECORD_FIELD | WORD_FIELD, Value("0x4D42"), false),
    key("require", RECORD_FIELD | WORD_FIELD, Value("version == 4"), false),
    key("raw", FIELD, Value("u16"), true),
    key("readonly", FIELD | REGISTER, Nothing, false),
    key("rename", FIELD | REGISTER, Value("name"), false),
    key("c_name", BYTES | WORD | ENUM | BLOCK | FIELD | REGISTER | VALUE | VARIANT, Value("ip6_hdr"), false),
    key("len", RECORD_FIELD, Value("words * 4"), true),
    key("count", RECORD_FIELD, Value("n"), true),
    key("rest", RECORD_FIELD, Nothing, true),
    key("when", RECORD_FIELD, Value("kind == 2"), true),
    key("shrink", RECORD_FIELD, Nothing, true),
    key("variable", RECORD_FIELD | VARIANT, Nothing, true),
    key("tag", RECORD_FIELD | VARIANT, Value("kind"), true),
    key("registers", BLOCK, Nothing, true),
    key("addressing", BLOCK, Value("index"), true),
    key("volatile", RECORD, Nothing, false),
    key("access", WORD_FIELD | REGISTER, Value("ro"), false),
    key("read_effect", REGISTER, Nothing, false),
    key("other", VALUE | VARIANT, Nothing, false),
];

/// What other libraries call some of the keys.
pub const SYNONYMS: &[(&str, &str)] = &[
    ("offset", "at"),
    ("width", "bits"),
    ("length", "len"),
    ("order", "endian"),
    ("endianness", "endian"),
    ("byte_order", "endian"),
    ("cond", "when"),
    ("if", "when"),
    ("assert", "require"),
    ("reset", "default"),
];

/// "a record, a union or a word"
pub fn describe(places: Places) -> String {
    let names: Vec<&str> =
        (0..PLACE_NAMES.len()).filter(|bit| places >> bit & 1 == 1).map(|bit| PLACE_NAMES[bit]).collect();
    match names.split_last() {
        Some((last, [])) => (*last).to_owned(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => String::new(),
    }
}

/// What to do instead, for the misplaced keys that have a likely purpose.
pub fn advice(key: &str, place: Places) -> Option<&'static str> {
    Some(match (key, place) {
        ("endian", WORD | WORD_FIELD | ENUM) => "the record that holds it gives it a byte order, so put `endian` there",
        ("at" | "align", WORD_FIELD) => "place it with `bit = N` or `bits = A..=B`",
        ("assert_offset", WORD_FIELD) => "use `assert_bit`",
        ("alias", MEMBER) => "members lie over each other already, and `at = N` moves one",
        ("magic", MEMBER) => "`view` checks no member, so use `default`",
        ("require", MEMBER) => "`view` checks no member, so put it on the field that holds the union",
        ("bit_order", RECORD) => "a record's first field is highest with `endian = big`, and lowest with `little`",
        ("bits", NEWTYPE | NEWTYPE_FIELD) => "put `bits` on the field that holds the newtype",
        ("bits", RECORD) => "for a bitfield word, write `word = u8` or another width",
        ("access", RECORD_FIELD | MEMBER) => "use `readonly`, or mark the struct `registers`",
        ("read_effect", WORD_FIELD) => "a read takes the whole word, so put it on the register",
        ("flatten", REGISTER) => "a register is read whole, and its value has the word's accessors",
        ("tag", VALUE) => "mark the enum `tagged`, or write `Variant = 1`",
        _ => return None,
    })
}
