//! What defmt's own decoder makes of the frames that views are logged as.

use std::cell::RefCell;

use defmt::Format;
use defmt_decoder::Table;
use layout_core::{BigEndian, Ordered, Overlay};
use layout_test_ecosystem::{Command, CommandView, EverythingView, Instruction, LineBits, Message, Several};

thread_local!(static FRAME: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) });

#[defmt::global_logger]
struct Recorder;

// SAFETY: each thread has a frame of its own, so there is nothing to lock.
unsafe impl defmt::Logger for Recorder {
    fn acquire() {}
    unsafe fn flush() {}
    unsafe fn release() {}
    unsafe fn write(bytes: &[u8]) {
        FRAME.with_borrow_mut(|frame| frame.extend(bytes));
    }
}

defmt::timestamp!("");

/// The text of a value, and the bytes that were sent for it.
fn logged(value: impl Format) -> (String, Vec<u8>) {
    defmt::println!("{}", value);
    let program = std::fs::read(std::env::current_exe().unwrap()).unwrap();
    let (table, frame) = (Table::parse(&program).unwrap().unwrap(), FRAME.take());
    let (decoded, len) = table.decode(&frame).unwrap();
    assert_eq!(len, frame.len());
    (decoded.display_message().to_string(), frame)
}

#[test]
fn a_word_sends_its_values_and_no_names() {
    #[derive(Overlay, Format)]
    #[overlay(bits = 1, exhaustive)]
    enum Speed {
        Slow,
        Fast,
    }
    #[derive(Overlay)]
    #[overlay(word = u16)]
    struct Status {
        ready: bool,
        speed: Speed,
        #[overlay(bits = 8..16)]
        r#type: i8,
    }
    let (text, frame) = logged(StatusBits::from_bits(0xFE03));
    assert_eq!(text, "Status { ready: true, speed: Fast, type: -2 }");
    assert!(frame.len() < 20, "{frame:?}");
}

#[test]
fn a_type_without_format_is_printed_through_its_layout() {
    let (line, unknown) = (LineBits::from_bits(0x5F_FE35), LineBits::from_bits(0b010));
    assert_eq!(logged(line).0, "Line { enable: true, parity: Even, divisor: 3, trim: -2, version: 5 }");
    assert_eq!(logged(unknown).0, "Line { enable: false, parity: Unknown(1), divisor: 0, trim: 0, version: 0 }");
}

#[test]
fn a_tagged_union_shows_its_variant() {
    let texts = [0, 1, 9].map(|kind| logged(CommandView::from_bytes([0xEC, 4, kind])).0);
    assert_eq!(texts[0], "Command { body: Empty, kind: 0 }");
    assert_eq!(texts[1], "Command { body: Echo(Echo { mark: 236, id: 4 }), kind: 1 }");
    assert_eq!(texts[2], "Command { body: Unknown { tag: 9, bytes: [236, 4] }, kind: 9 }");
    assert_eq!(logged(CommandView::from_bytes([1, 0, 3]).body()).0, "Code(256)");
}

#[test]
fn an_instance_and_a_tagged_word_are_printed() {
    let expected = "Several { items: [Instruction { opcode: 1, operands: Jump(Target { mark: 1, address: 9 }) }], \
        last: Instruction { opcode: 3, operands: Unknown { tag: 3, bits: 37 } } }";
    assert_eq!(logged(Several::<Instruction, 1>::view(&[0x95, 0x97]).unwrap()).0, expected);
    assert_eq!(logged(Several::<u8, 2>::view(&[1, 2, 3]).unwrap()).0, "Several { items: [1, 2], last: 3 }");
}

#[test]
fn every_kind_of_field_is_printed() {
    let view = EverythingView::new().with_name("ab".parse().unwrap()).with_v4([10, 0, 0, 1].into()).with_single(1.5);
    let expected = "Everything { line: Line { enable: false, parity: None, divisor: 1, trim: 0, version: 5 }, \
        halves: Halves { whole: 0, bytes: [0, 0], flag: false }, command: Command { body: Empty, kind: 0 }, \
        name: b\"ab\", v4: 10.0.0.1, v6: 0000:0000:0000:0000:0000:0000:0000:0000, port: 0, single: 1.5, double: 0.0, wide: 0, \
        grid: [[0, 0], [0, -1]], permissions: 0, count: 0, swapped: 18, single_bits: 1069547520 }";
    assert_eq!(logged(view.with_grid([[0, 0], [0, -1]]).with_swapped(18)).0, expected);
}

#[test]
fn a_variable_record_and_an_error_are_printed() {
    let message = Ordered::<Message, BigEndian>::view(b"\x03\x02\0\x01\x01\0\x09me\0\x01\0").unwrap();
    let expected = "Message { kind: 3, n: 2, values: [1, 256], stamp: Some(9), sender: b\"me\", body: Code(256) }";
    assert_eq!(logged(message).0, expected);
    assert_eq!(logged(message.values()).0, "[1, 256]");
    assert_eq!(logged(Command::view(&[]).unwrap_err()).0, "Command needs 3 bytes, but 0 remain");
}
