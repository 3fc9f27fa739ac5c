//! The table of offsets.

use layout_core::Overlay;
use layout_tools::{Style, show};

use crate::layouts::ALL;
use crate::support::{assert_text, model};

fn shown(layout: &'static layout_core::Layout) -> String {
    show(&model(&[layout]), layout.name, Style::Plain).unwrap()
}

/// The rows, without the heading, which names the host's byte order.
fn rows(layout: &'static layout_core::Layout) -> String {
    shown(layout).split_once('\n').unwrap().1.to_owned()
}

#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv)]
union Number {
    small: u16,
    real: f64,
}

#[derive(Overlay)]
#[overlay(tagged, abi = sysv)]
enum Payload {
    #[overlay(tag = 0)]
    Code(u32),
    #[overlay(tag = 1 | 2)]
    Number(Number),
}

#[test]
fn a10_each_order_of_tag_and_union_shows_its_padding() {
    #[derive(Overlay)]
    #[overlay(abi = sysv)]
    struct TagFirst {
        kind: u8,
        #[overlay(tag = kind)]
        body: Payload,
        urgent: bool,
    }
    #[derive(Overlay)]
    #[overlay(abi = sysv)]
    struct TagLast {
        #[overlay(tag = kind)]
        body: Payload,
        kind: u8,
        urgent: bool,
    }
    assert_text(
        &rows(TagFirst::LAYOUT),
        "
  offset  size  field
       0     1  kind: u8
       1     7  (hole)
       8     8  body: Payload  (tag = kind)
       8     4    Code: u32  (tag 0)
       8     8    Number: Number  (tag 1 | 2)
       8     2      small: u16
       8     8      real: f64
      16     1  urgent: bool
      17     7  (padding)
  unused: 7 bytes in 1 hole, 7 bytes of padding
  tighter order, 16 bytes: body, kind, urgent
",
    );
    assert!(rows(TagLast::LAYOUT).ends_with("      10     6  (padding)\n  unused: 6 bytes of padding\n"));
}

#[test]
fn bitfields_stay_together_and_room_that_was_asked_for_is_not_blamed_on_order() {
    #[derive(Overlay)]
    #[overlay(abi = sysv)]
    struct Loose {
        #[overlay(bits = 3)]
        a: u8,
        #[overlay(bits = 2)]
        b: u8,
        wide: u64,
        c: u16,
    }
    #[derive(Overlay)]
    #[overlay(abi = sysv, pad_to = 64)]
    struct Roomy {
        a: u8,
        b: u32,
    }
    assert!(rows(Loose::LAYOUT).contains("       0  5..=7    :3  (hole)\n       1            7  (hole)\n"));
    assert!(rows(Loose::LAYOUT).ends_with("tighter order, 16 bytes: wide, c, a, b\n"));
    assert!(!rows(Roomy::LAYOUT).contains("tighter"));
}

#[test]
fn words_unions_and_aliases() {
    assert_text(
        &shown(ALL[0]),
        "
record Device: 4 bytes, align 1, little-endian
  offset    bits  size  field
       0             2  control: ControlWord  (flatten)
       0             2    raw: u16
       0             2    fields: Control  (flatten)
               0    :1      start: bool
               1    :1      busy: bool
           2..=4    :3      mode: u8
           5..=6    :2      (unused)
               7    :1      irq: bool
          8..=15    :8      divisor: u8
       2             2  data: u16
       3             1  data_high: u8  (alias)
",
    );
}

#[test]
fn a_variable_record_counts_from_each_variable_field() {
    let text = shown(ALL[2]);
    for row in [
        "4     *  options: bytes  (len = words * 4 - 4)",
        "+0     *  stamp: u32  (when = kind == 2)",
        "+0     1  check: u8",
    ] {
        assert!(text.contains(row), "{text}");
    }
}

#[test]
fn a_name_may_be_spelled_as_in_c_and_a_wrong_one_gets_choices() {
    let all = model(ALL);
    assert!(show(&all, "struct control_word", Style::Colour).unwrap().starts_with("\x1b[1munion ControlWord\x1b[0m"));
    let message = show(&all, "contr", Style::Plain).unwrap_err().to_string();
    assert_eq!(message, "there is no type `contr`; the input has `Control`, `ControlWord`");
}
