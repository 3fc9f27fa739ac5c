//! The capture example, on each file format and on bad files.

use std::io::{self, ErrorKind, Write};

use crate::capture::{listing, rows, sample};
use crate::harness::{attempt, complaint, patched, printed};
use crate::support::hex;
use crate::traffic::{packet, pcap, pcapng_blocks};

const UDP_ROW: &str = "192.0.2.1\t198.51.100.7\t64\t17\t49153\t9";

fn titles(file: &[u8]) -> Vec<String> {
    printed(listing::print, file).lines().filter(|line| line.starts_with("Frame")).map(str::to_owned).collect()
}

#[test]
fn the_built_in_sample() {
    assert_eq!(
        printed(rows::print, &sample::capture().unwrap()),
        "1\t192.0.2.1\t198.51.100.7\t64\t6\t49152\t443\n\
         2\t192.0.2.1\t198.51.100.7\t64\t1\t\t\n\
         3\t2001:db8::1\t2001:db8::2\t64\t17\t49153\t7\n"
    );
}

#[test]
fn pcap_in_both_orders_and_both_precisions() {
    // The high half of the link type's word describes frame check sequences.
    let big = "0002 0004 00000000 00000000 0000FFFF 04000065  00000005 00000007 00000020 00000020";
    let little = "0200 0400 00000000 00000000 FFFF0000 65000004  05000000 07000000 20000000 20000000";
    for (magic, rest, time) in [
        ("A1B2C3D4", big, "5.000007000"),
        ("A1B23C4D", big, "5.000000007"),
        ("D4C3B2A1", little, "5.000007000"),
        ("4D3CB2A1", little, "5.000000007"),
    ] {
        let file = [hex(magic), hex(rest), packet("udp")].concat();
        assert_eq!(printed(rows::print, &file), format!("1\t{UDP_ROW}\n"));
        assert_eq!(titles(&file), [format!("Frame 1 at {time}, 32 bytes")]);
    }
}

#[test]
fn pcapng_with_two_sections_and_every_kind_of_block() {
    let file = pcapng_blocks().concat();
    assert_eq!(
        printed(rows::print, &file),
        format!("1\t{UDP_ROW}\n2\t{UDP_ROW}\n3\t{UDP_ROW}\n4\t\t\t\t\t\t\n5\t{UDP_ROW}\n")
    );
    assert_eq!(
        titles(&file),
        [
            "Frame 1 at 104.294967298, 37 bytes",
            "Frame 2, 32 bytes of 40",
            "Frame 3 at 1.500000000, 36 bytes",
            "Frame 4, 8 bytes, not a packet",
            "Frame 5 at 2.000000000, 36 bytes",
        ]
    );
}

#[test]
fn a_foreign_file_is_named_as_one() {
    for (file, message) in [
        (&b""[..], "the file is empty"),
        (b"\xD4\xC3", "too short for a pcap or pcapng file: it ends at byte 2"),
        (b"\x7FELF\x02", "not a pcap or pcapng file: it starts with 7F 45 4C 46"),
        (b"\x1F\x8B\x08\x00", "the file is compressed; unpack it with gunzip first"),
    ] {
        assert_eq!(complaint(rows::print, file), message);
    }
}

#[test]
fn a_cut_off_file_keeps_the_rows_before_the_cut() {
    let file = pcap(101, &[packet("udp"), packet("udp")]);
    let message = "cut off at byte 72, after frame 1: Packet.data needs 32 bytes at offset 16, but 12 remain";
    assert_eq!(attempt(rows::print, &file[..100]), (format!("1\t{UDP_ROW}\n"), Some(message.to_owned())));
    assert_eq!(complaint(rows::print, &file[..10]), "cut off at byte 0: FileHeader needs 24 bytes, but 10 remain");
    assert_eq!(
        complaint(rows::print, &pcapng_blocks().concat()[..120]),
        "cut off at byte 100: Block.body needs 72 bytes at offset 8, but 12 remain"
    );
}

#[test]
fn a_damaged_pcapng_block_is_named() {
    let file = pcapng_blocks().concat();
    for (offset, bytes, message) in [
        (8, "00", "damaged at byte 0: SectionStart.order_mark is 0x1A2B3C00, expected 0x1A2B3C4D"),
        (12, "02", "damaged at byte 0: Section.major_version is 2, which breaks the rule `major_version == 1`"),
        (32, "00", "damaged at byte 28: Block.body would have a length of -12"),
        (32, "15", "damaged at byte 28: Block.total_len is 21, which breaks the rule `total_len % 4 == 0`"),
        (44, "18", "damaged at byte 28: Block.repeated_len is 24, which breaks the rule `repeated_len == total_len`"),
        (108, "02", "damaged at byte 100: a packet names interface 2, but its section describes 2"),
        (120, "FF", "damaged at byte 100: TimedPacket.data needs 255 bytes at offset 16, but 52 remain"),
        (184, "0100", "damaged at byte 184, after frame 1: 4 bytes are too few for a block of kind 0x1"),
        (40, "00", "damaged at byte 200, after frame 1: SimplePacket.data needs 40 bytes at offset 4, but 32 remain"),
    ] {
        assert_eq!(complaint(rows::print, &patched(&file, offset, &hex(bytes))), message);
    }
}

#[test]
fn only_a_closed_pipe_is_a_quiet_failure() {
    struct Refusing(ErrorKind);
    impl Write for Refusing {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(self.0.into())
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    for file in [sample::capture().unwrap(), pcapng_blocks().concat()] {
        for print in [rows::print, listing::print] {
            assert!(print(&file, &mut Refusing(ErrorKind::BrokenPipe)).unwrap_err().is_closed_pipe());
            assert!(!print(&file, &mut Refusing(ErrorKind::StorageFull)).unwrap_err().is_closed_pipe());
        }
    }
}
