//! Text, codecs, terminators, given values, offsets, checksums and boxes, in each report.

use layout_core::checksum::{Internet, PseudoHeader, Sum8, Xor8};
use layout_core::codec::{Leb128, Octal};
use layout_core::{Far, Layout, List, Overlay};
use layout_tools::ChangeKind::*;
use layout_tools::Verdict::*;
use layout_tools::{DiffOptions, Model, Style, diff, show};

use crate::diff::{assert_changes, records, versions};
use crate::dump::{dumped, values};
use crate::support::{Folder, assert_same, assert_text, model};

#[derive(Overlay)]
#[overlay(endian = big, given = [wide: bool])]
struct Label<'a> {
    #[overlay(len_prefix = u8)]
    text: &'a str,
    #[overlay(when = wide)]
    extra: Option<u8>,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
enum Body<'a> {
    #[overlay(tag = b"a name of more than fifteen bytes" | b"n")]
    Number(u16),
    #[overlay(other)]
    Other(&'a [u8]),
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Message<'a> {
    #[overlay(peek)]
    first: u8,
    #[overlay(codec = Leb128)]
    id: u32,
    #[overlay(codec = Octal, len = 3)]
    mode: u16,
    #[overlay(terminator = b"\r\n")]
    name: &'a str,
    #[overlay(tag = name, len_prefix = Leb128, exact)]
    body: Body<'a>,
    #[overlay(until = |label| label.text.is_empty(), args = [wide = id > 300])]
    labels: List<'a, Label<'a>>,
    #[overlay(align_to = mode - 5, count_prefix = u8, bits = 12)]
    samples: List<'a, u16>,
    #[overlay(when = self.remaining() > 0, require = self.position() > 4)]
    last: Option<u8>,
}

#[derive(Overlay)]
#[overlay(endian = little)]
struct Node {
    next_at: u8,
    #[overlay(require = name_len < 4)]
    name_len: u8,
    #[overlay(offset = 4, len = name_len)]
    name: Far<&'static str>,
    #[overlay(offset = next_at, when = next_at != 0xFF)]
    next: Option<Far<Node>>,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Frame<'a> {
    #[overlay(checksum = Internet, over = ..=data)]
    sum: u16,
    #[overlay(len_prefix = u8)]
    data: &'a [u8],
    #[overlay(checksum = Xor8, over = data..=data, verify)]
    parity: u8,
    #[overlay(checksum = Internet::with(PseudoHeader::v4([0; 4].into(), [0; 4].into(), 6)), over = ..)]
    keyed: u16,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Link {
    #[overlay(terminator = 0)]
    name: String,
    more: bool,
    #[overlay(when = more)]
    next: Option<Box<Link>>,
}

const ALL: [&Layout; 4] = [Message::LAYOUT, Node::LAYOUT, Frame::LAYOUT, Link::LAYOUT];

fn shown(layout: &'static Layout) -> String {
    show(&model(&[layout]), layout.name, Style::Plain).unwrap()
}

#[test]
fn a_lock_of_version_2_holds_every_key() {
    for layout in ALL {
        let (model, folder) = (model(&[layout]), Folder::new());
        let (lock, locked) = (model.to_lock(), Model::from_lock(&model.to_lock()).unwrap());
        assert!(lock.contains(r#""version": 2"#));
        assert_eq!((locked.types(), &locked.to_lock()), (model.types(), &lock));
        assert_same(&locked, &model);
        folder.write("a.lock", lock);
        let drawn = folder.overlay(&["diagram", "a.lock", "--type", layout.name]);
        assert!(drawn.code == 0 && drawn.out.contains(layout.fields[1].name), "{}{}", drawn.out, drawn.err);
    }
}

#[test]
fn owned_types_alone_keep_version_1() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Plain {
        n: u8,
        #[overlay(len = n)]
        bytes: Vec<u8>,
        #[overlay(count = n)]
        numbers: Vec<u16>,
    }
    assert!(model(&[Plain::LAYOUT]).to_lock().contains(r#""version": 1"#));
}

#[test]
fn show_spells_each_key() {
    assert_text(
        &ALL.map(shown).concat(),
        r#"
record Message: variable size, 3 bytes of it fixed, align 1, big-endian
  offset  size  field
       0     *  first: u8  (peek)
      +0     *  id: u32  (codec = Leb128)
      +0     3  mode: u16  (codec = Octal)
      +3     *  name: text  (terminator = b"\r\n")
      +0     *  body: Body  (len_prefix = Leb128, tag = name, exact)
      +0     2    Number: u16  (tag 110 | b"a name of more than fifteen bytes")
      +0     *    Other: bytes  (tag other, variable)
      +0     *  labels: list(Label)  (until = element.text.is_empty(), args = [wide = id > 300])
      +0     *  samples: list(u16)  (count_prefix = u8, align_to = mode - 5, bits = 12)
      +0     *  last: u8  (when = self.remaining() > 0, require = self.position() > 4)
record Node: 2 bytes, align 1, little-endian
  offset  size  field
       0     1  next_at: u8
       1     1  name_len: u8  (require = name_len < 4)
       2     0  name: far(text)  (len = name_len, offset = 4)
       2     0  next: far(Node)  (when = next_at != 255, offset = next_at)
record Frame: variable size, 5 bytes of it fixed, align 1, big-endian
  offset  size  field
       0     2  sum: u16  (checksum = Internet, over = ..=data)
       2     *  data: bytes  (len_prefix = u8)
      +0     1  parity: u8  (checksum = Xor8, over = data..=data, verify)
      +1     2  keyed: u16  (checksum = Internet::with(PseudoHeader::v4([0; 4].into(), [0; 4].into(), 6)), over = ..)
record Link: variable size, 1 byte of it fixed, align 1, big-endian
  offset  size  field
       0     *  name: text  (terminator = 0)
      +0     1  more: bool
      +1     *  next: Link  (when = more, variable)
"#,
    );
}

#[test]
fn dump_reads_as_view_does() {
    let bytes = "ac02 313100 6e0d0a 02 0007 0161 00 0000 02 123456 09";
    assert!(Message::view(&crate::support::hex(bytes)).is_ok());
    let shown = values(Message::LAYOUT, bytes, None);
    for value in ["id = 300", "mode = 9", "body.Number = 7", r#"labels[1].text = """#, "samples[1] = 1110", "last = 9"]
    {
        assert!(shown.contains(value), "{value} in {shown}");
    }
    assert_eq!(
        values(Link::LAYOUT, "6100 01 6200 00", None),
        r#"name = "a"; more = true; next.name = "b"; next.more = false; next.next = (absent)"#
    );
}

#[test]
fn dump_follows_offsets_marks_a_cycle_and_checks_rules() {
    let (text, stop) = dumped(Node::LAYOUT, "0202 0001 6869", None);
    for line in [r#" name = "hi""#, " next.next = at 0x0 (already shown)", " next = (points at 104, outside the data)"]
    {
        assert!(text.contains(line), "{line} in {text}");
    }
    assert_eq!(stop.unwrap().1, "`name_len` requires `name_len < 4`, which does not hold");
}

#[test]
fn dump_says_whether_a_checksum_is_right() {
    let shown = values(Frame::LAYOUT, "fbfe 020102 01 0000", None);
    assert!(shown.contains("sum = (the checksum is right); parity = (the checksum is right)"), "{shown}");
    assert!(shown.ends_with("6))` is not checked)"), "{shown}");
    let (text, stop) = dumped(Frame::LAYOUT, "0000 020102 04 0000", None);
    assert!(text.contains("sum = (the checksum is wrong: its bytes give 0xfbfe)"), "{text}");
    assert_eq!(stop.unwrap().1, "`parity` is wrong: the checksum of its bytes is 0x1");
}

#[test]
fn a_changed_key_is_breaking() {
    macro_rules! changed {
        ($ty:ty, [$($old:tt)*] [$($new:tt)*], $kind:ident, $verdict:ident) => {
            assert_changes(
                &records!({ n: u8, #[overlay($($old)*)] m: $ty } { n: u8, #[overlay($($new)*)] m: $ty }),
                &[("m", $kind, $verdict)],
            )
        };
    }
    changed!(String, [terminator = 0][terminator = 10], Length, Breaking);
    changed!(String, [len_prefix = u8][len_prefix = Leb128], Length, Breaking);
    changed!(u32, [codec = Leb128][codec = layout_core::codec::Vlq], Type, Breaking);
    changed!(Vec<u16>, [until = |x| x == 0][until = |x| x == 1], Length, Breaking);
    changed!(Far<u8>, [offset = n][offset = n + 1], Moved, Breaking);
    changed!(u8, [checksum = Sum8, over = ..][checksum = Xor8, over = ..], Check, Breaking);
    changed!(u8, [checksum = Sum8, over = ..][checksum = Sum8, over = m..], Check, Breaking);
    changed!(u8, [checksum = Sum8, over = ..][checksum = Sum8, over = .., verify], Check, Breaking);
    changed!(u8, [checksum = Sum8, over = .., verify][checksum = Sum8, over = ..], Check, Compatible);
    changed!(u8, [][checksum = Sum8, over = ..], Check, Compatible);
}

#[test]
fn a_lock_cannot_hide_a_cycle_or_cover_a_missing_field() {
    let refusal = |layout, old: &str, new: &str| {
        Model::from_lock(&model(&[layout]).to_lock().replace(old, new)).unwrap_err().to_string()
    };
    assert!(refusal(Link::LAYOUT, r#""boxed": true"#, r#""boxed": false"#).contains("contains itself"));
    assert!(refusal(Frame::LAYOUT, r#""last": "data""#, r#""last": "gone""#).contains("over `gone`"));
}

#[test]
fn byte_tags_that_start_with_a_nul_and_variants_that_own_data_keep_version_1() {
    #[derive(Overlay)]
    #[overlay(tagged, endian = little)]
    enum Value {
        #[overlay(tag = b"\0\0")]
        Nothing,
        #[overlay(tag = b"\0\x01")]
        Data {
            #[overlay(rest)]
            all: Vec<u8>,
        },
    }
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Setting {
        key: [u8; 2],
        #[overlay(tag = key, rest)]
        value: Value,
    }
    assert!(model(&[Setting::LAYOUT]).to_lock().contains(r#""version": 1"#));
    assert!(values(Setting::LAYOUT, "0000", None).ends_with("value = Nothing"));
}

#[test]
fn dump_compares_text() {
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Setting {
        #[overlay(terminator = 0)]
        key: String,
        #[overlay(when = key == "x")]
        value: Option<u8>,
    }
    assert_eq!(values(Setting::LAYOUT, "7800 07", None), r#"key = "x"; value = 7"#);
    assert_eq!(values(Setting::LAYOUT, "7900", None), r#"key = "y"; value = (absent)"#);
}
