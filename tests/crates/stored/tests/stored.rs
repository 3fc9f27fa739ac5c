//! What commit 2af6ac4 wrote still opens, and means the same.

use std::collections::BTreeMap;
use std::fmt::Debug;

use layout_test_stored::{Binary, LOCKED, Visitor, fingerprints, samples};
use layout_tools::{Model, check_lock};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{from_str, to_string};
use serde_test::{Configure, Token, assert_de_tokens, assert_ser_tokens};

#[test]
fn the_lock_file_still_holds() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/data/2af6ac4/layouts.lock");
    check_lock(path, &Model::from_layouts(LOCKED).unwrap()).unwrap_or_else(|error| panic!("{error}"));
}

#[test]
fn the_lock_file_is_read_whole() {
    let text = include_str!("../data/2af6ac4/layouts.lock");
    let [stored, again] = [text, &Model::from_lock(text).unwrap().to_lock()].map(from_str::<serde_json::Value>);
    assert_eq!(again.unwrap()["types"], stored.unwrap()["types"]);
}

#[test]
fn fingerprints_stay() {
    let stored = include_str!("../data/2af6ac4/fingerprints.txt");
    assert_eq!(fingerprints().lines().collect::<Vec<_>>(), stored.lines().collect::<Vec<_>>());
}

/// The stored values that have not been compared yet.
struct Stored(BTreeMap<&'static str, (&'static str, Option<Token>)>);

impl Visitor for Stored {
    fn readable<T: Serialize + DeserializeOwned + PartialEq + Debug>(
        &mut self,
        name: &str,
        value: T,
        _: Option<Binary>,
    ) {
        let (json, token) = self.0[name];
        self.write_only(name, &value, None);
        assert_eq!(from_str::<T>(json).unwrap(), value, "{name}");
        if let Some(token) = token {
            assert_de_tokens(&value.compact(), &[token]);
        }
    }

    fn write_only<T: Serialize>(&mut self, name: &str, value: T, _: Option<Binary>) {
        let (json, token) = self.0.remove(name).unwrap();
        assert_eq!(to_string(&value).unwrap(), json, "{name}");
        if let Some(token) = token {
            assert_ser_tokens(&value.compact(), &[token]);
        }
    }
}

#[test]
fn serialized_values_are_read_and_written_alike() {
    let token = |binary| match binary {
        Binary::U8(number) => Token::U8(number),
        Binary::U16(number) => Token::U16(number),
        Binary::U32(number) => Token::U32(number),
        Binary::U64(number) => Token::U64(number),
        Binary::Bytes(bytes) => Token::Bytes(bytes.leak()),
    };
    let rows = include_str!("../data/2af6ac4/values.tsv").lines().map(|line| {
        let [name, json, binary] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("not three columns: {line}")
        };
        (name, (json, from_str::<Option<Binary>>(binary).unwrap().map(token)))
    });
    let mut stored = Stored(rows.collect());
    samples(&mut stored);
    assert!(stored.0.is_empty(), "no sample for {:?}", stored.0.keys());
}
