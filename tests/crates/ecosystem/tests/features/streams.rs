use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use layout_core::io::{ReadRecord, WriteRecord};
use layout_core::{BigEndian, Error, List, LittleEndian, Ordered, Overlay};
use layout_test_ecosystem::{Body, Command, Echo, Message};

type Big<'a> = Ordered<Message<'a>, BigEndian>;

const MESSAGE: &[u8] = b"\x03\x02\0\x01\0\x02\x09me\0\x01\0";

/// Gives one byte at a time, is interrupted before each, and fails at its end as an idle socket would.
struct Trickle<'a>(&'a [u8], bool);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1 = !self.1;
        match self.0 {
            _ if self.1 => Err(ErrorKind::Interrupted.into()),
            [] => Err(ErrorKind::WouldBlock.into()),
            _ => self.0.read(&mut buffer[..1]),
        }
    }
}

fn described(error: io::Error) -> (ErrorKind, String) {
    (error.kind(), error.to_string())
}

#[test]
fn a_fixed_record_takes_exactly_its_bytes() {
    let mut reader = Trickle(&[0xEC, 7, 0xEC, 8], false);
    assert_eq!(reader.read_record::<Echo>().unwrap().id(), 7);
    assert_eq!(reader.read_record::<Echo>().unwrap().id(), 8);
    assert_eq!(reader.read_record::<Echo>().unwrap_err().kind(), ErrorKind::WouldBlock);
}

#[test]
fn a_bad_or_short_record_says_why() {
    let error = (&[0_u8, 0][..]).read_record::<Command>().unwrap_err();
    assert_eq!(described(error), (ErrorKind::UnexpectedEof, "Command needs 3 bytes, but 2 remain".into()));
    let error = (&[1_u8, 0][..]).read_record::<Echo>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidData);
    assert_eq!(error.downcast::<Error>().unwrap().field(), Some("mark"));
}

#[test]
fn a_variable_record_takes_exactly_its_bytes_however_they_arrive() {
    let (twice, mut buffer) = ([MESSAGE, MESSAGE, b"!"].concat(), vec![1, 2, 3]);
    for capacity in 1..30 {
        let mut reader = BufReader::with_capacity(capacity, &twice[..]);
        for _ in 0..2 {
            assert_eq!(reader.read_record_into::<Big>(&mut buffer, MESSAGE.len()).unwrap().as_bytes(), MESSAGE);
        }
        assert_eq!(reader.fill_buf().unwrap(), b"!");
    }
    let mut socket = BufReader::new(Trickle(MESSAGE, false));
    assert_eq!(socket.read_record_into::<Big>(&mut buffer, 100).unwrap().sender(), c"me");
}

#[test]
fn every_cut_is_an_early_end() {
    for len in 0..MESSAGE.len() {
        let error = (&MESSAGE[..len]).read_record_into::<Big>(&mut Vec::new(), 100).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::UnexpectedEof, "{len}: {error}");
    }
}

#[derive(Overlay)]
#[overlay(endian = little, align = 4)]
struct Attribute<'a> {
    len: u32,
    #[overlay(len = len)]
    inner: List<'a, Attribute<'a>>,
    tail: u8,
}

#[test]
fn padding_is_taken_where_it_is_there() {
    let bytes = [0, 0, 0, 0, 7, 0, 0, 0, 0, 0, 0, 0, 8];
    for capacity in 1..14 {
        let (mut reader, mut buffer) = (BufReader::with_capacity(capacity, &bytes[..]), Vec::new());
        let tails = [(); 2].map(|()| reader.read_record_into::<Attribute>(&mut buffer, 8).unwrap().tail());
        assert_eq!(tails, [7, 8]);
    }
}

#[test]
fn a_malformed_record_is_not_waited_for() {
    let mut socket = BufReader::new(Trickle(&[2, 0, 0, 0, 9, 9], false));
    let error = socket.read_record_into::<Attribute>(&mut Vec::new(), 100).unwrap_err();
    assert_eq!(described(error), (ErrorKind::InvalidData, "Attribute needs 4 bytes, but 2 remain".into()));
}

#[test]
fn a_length_past_the_limit_allocates_nothing() {
    let (mut endless, mut buffer) = (BufReader::new(io::repeat(0xFF)), Vec::new());
    let error = endless.read_record_into::<Attribute>(&mut buffer, 1 << 20).unwrap_err();
    let message = "Attribute needs at least 4294967299 bytes, but the limit is 1048576";
    assert_eq!(described(error), (ErrorKind::InvalidData, message.into()));
    assert!(buffer.capacity() < 1000);
    // The text never ends.
    let error = endless.read_record_into::<Big>(&mut buffer, 5000).unwrap_err();
    assert_eq!(error.to_string(), "Message needs at least 5001 bytes, but the limit is 5000");
}

#[test]
fn a_record_without_an_end_is_refused() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Open<'a> {
        #[overlay(rest)]
        data: &'a [u8],
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Holder<'a> {
        n: u8,
        #[overlay(count = n)]
        open: List<'a, Open<'a>>,
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Closed<'a> {
        n: u8,
        #[overlay(len = 1)]
        open: Open<'a>,
        #[overlay(count = n)]
        children: List<'a, Closed<'a>>,
    }
    let (mut bytes, mut buffer) = (&[1, 7, 0, 8, 9][..], Vec::new());
    let error = bytes.read_record_into::<Holder>(&mut buffer, 100).unwrap_err();
    let message = "Holder takes all the bytes that remain; read them first, and then view them";
    assert_eq!(described(error), (ErrorKind::InvalidInput, message.into()));
    assert_eq!(bytes.read_record_into::<Closed>(&mut buffer, 100).unwrap().as_bytes(), [1, 7, 0, 8]);
}

#[test]
fn a_record_is_written_whole_or_not_at_all() {
    let message =
        Message { kind: 3, n: 2, values: List::new(&[1, 2]), stamp: Some(9), sender: c"me", body: Body::Code(256) };
    let mut file = Vec::new();
    assert_eq!(file.write_record_in::<BigEndian, _>(&message).unwrap(), MESSAGE.len());
    assert_eq!(file.write_record(&Echo { mark: 0xEC, id: 4 }).unwrap(), 2);
    let error = file.write_record_in::<LittleEndian, _>(&Message { n: 3, ..message }).unwrap_err();
    let message = "Message.values has a count of 3, but its data has 2 elements";
    assert_eq!(described(error), (ErrorKind::InvalidInput, message.into()));
    assert_eq!(file, [MESSAGE, &[0xEC, 4]].concat());
}
