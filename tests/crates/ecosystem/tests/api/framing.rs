//! The keys that delimit and encode fields, and those of writing, with the names that go with them.

use layout_core::checksum::{Checksum, Internet, PseudoHeader, Sum8, Udp, Xor8};
use layout_core::codec::{Codec, CodecError, Decimal, Hex, Leb128, Octal, Quic, Vlq, ZigZag};
use layout_core::{BigEndian, Error, ErrorKind, Far, List, Overlay};

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = generic, given = [width: u8])]
struct Cell {
    #[overlay(len = width, terminator = 0)]
    text: String,
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = big)]
struct Row<'a> {
    #[overlay(peek)]
    first: u8,
    #[overlay(codec = Leb128)]
    id: u32,
    #[overlay(codec = Hex, len = 2)]
    mode: u8,
    #[overlay(count_prefix = u8, args = [width = 2])]
    cells: Vec<Cell>,
    #[overlay(len_prefix = Quic, exact)]
    name: &'a str,
    #[overlay(align_to = id, until = |number| number == 0)]
    path: List<'a, u8>,
    #[overlay(bits = 4, count = 2)]
    nibbles: List<'a, u8>,
    #[overlay(when = self.remaining() > 1 && self.position() > 0)]
    next: Option<Box<Row<'a>>>,
    #[overlay(offset = id, len = 1)]
    far: Far<&'static [u8]>,
    #[overlay(checksum = Xor8, over = mode..=mode, verify)]
    sum: u8,
}

const ROW: &[u8] = b"\x021F\x01a\0\x01b\x07\x00\x12\x77";

#[test]
fn keys_and_methods() -> Result<(), Error> {
    let (row, mut bytes) = (Row::decode(ROW)?, ROW.to_vec());
    assert_eq!([row.encode_to_vec()?, row.encode_filled_to_vec()?], [ROW; 2]);
    assert_eq!([row.filled_len()?, row.encode_filled(&mut bytes)?], [12; 2]);
    let view = Row::view(ROW)?;
    assert_eq!((view.far().offset()?, view.far().view(ROW)?, view.sum_is_valid()), (2, &b"F"[..], true));
    view.far().view_mut(&mut bytes)?[0] = b'0';
    let error = Row::view(&bytes).unwrap_err();
    assert_eq!((error.kind(), error.position()), (ErrorKind::Checksum, Some(11)));
    Row::view_mut(&mut ROW.to_vec())?.update_sum()?;
    assert_eq!(Cell::given(1).ordered::<BigEndian>().view(b"ab")?.text(), "a");
    Ok(())
}

#[test]
fn serde_shows_each_value_and_no_offset() {
    assert_eq!(
        serde_json::to_string(&Row::view(ROW).unwrap()).unwrap(),
        r#"{"first":2,"id":2,"mode":31,"cells":[{"text":"a"}],"name":"b","path":[7,0],"nibbles":[1,2],"next":null,"sum":119}"#
    );
}

#[test]
fn codecs_and_checksums() {
    fn one<C: Codec<u8>>(bytes: &[u8]) -> Result<(u8, usize), CodecError> {
        C::decode(bytes)
    }
    assert_eq!([one::<Vlq>(&[7]), one::<Octal>(b"7"), one::<Decimal>(b"7")], [Ok((7, 1)); 3]);
    assert_eq!((ZigZag::decode(&[1]), one::<Leb128>(&[])), (Ok((-1_i8, 1)), Err(CodecError::Incomplete)));
    let [v4, v6] =
        [PseudoHeader::v4([0; 4].into(), [0; 4].into(), 1), PseudoHeader::v6([0; 16].into(), [0; 16].into(), 1)];
    assert_eq!([Internet::with(v4).compute(&[]), Udp::with(v6).compute(&[]), Udp.compute(&[&[0, 1]])], [0xFFFE; 3]);
    assert_eq!((Sum8.compute(&[&[1], &[2]]), Sum8::FILL, Sum8.accepts(1, 1)), (3, 0, true));
}
