//! From the annotated struct to its view or word, and back.

use layout_core::{LittleEndian, Overlay, View, Word};

#[derive(Overlay, Debug, PartialEq)]
#[overlay(word = u8)]
struct Flags {
    #[overlay(bits = 3)]
    mode: u8,
    on: bool,
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(tagged, endian = big)]
enum Body {
    #[overlay(tag = 1)]
    Small(u8),
    #[overlay(tag = 2)]
    Large(u16),
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = big)]
struct Command {
    flags: Flags,
    kind: u8,
    #[overlay(tag = kind)]
    body: Body,
}

#[test]
fn a_record_and_a_word_go_both_ways() {
    let command = Command { flags: Flags { mode: 5, on: true }, kind: 2, body: Body::Large(0x0102) };
    let (view, word) = (command.to_view().unwrap(), command.flags.to_word().unwrap());
    assert_eq!((view.to_bytes(), word.to_bits()), ([0x0D, 2, 1, 2], 0x0D));
    assert_eq!(word.to_fields(), Ok(Flags { mode: 5, on: true }));
    assert_eq!(view.to_fields(), Ok(command));
}

#[test]
fn what_would_be_lost_is_an_error() {
    let error = Flags { mode: 8, on: false }.to_word().unwrap_err();
    assert_eq!(error.to_string(), "Flags.mode cannot hold 8: its width is 3");
    let error = CommandView::from_bytes([0, 7, 0, 0]).to_fields().unwrap_err();
    assert_eq!(error.to_string(), "Command.body has no variant for the tag 7");
}

#[test]
fn a_generic_record_takes_the_order_of_its_view() {
    #[derive(Overlay)]
    #[overlay(endian = generic)]
    struct Version {
        major: u16,
    }
    assert_eq!(VersionView::<LittleEndian>::from_fields(&Version { major: 1 }).unwrap().to_bytes(), [1, 0]);
}

#[test]
fn a_variant_is_set_in_a_chain() {
    let view = CommandView::from_bytes([0xFF; 4]).try_with_body(Body::Small(7)).unwrap();
    assert_eq!(view.to_bytes(), [0xFF, 1, 7, 0]);
}
