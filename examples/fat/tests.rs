//! The constants are from a 1440 KiB floppy and a FAT32 volume made by `mkfs.fat`, and files copied by `mcopy`.

use layout_core::Overlay;

use crate::format::{Entry, ShortEntry};
use crate::volume::{Kind, Volume};
use crate::{escape, list, sample};

const FAT12_BOOT: &[u8] = b"\xEB\x3C\x90mkfs.fat\0\x02\x01\x01\0\x02\xE0\0\x40\x0B\xF0\x09\0\x12\0\x02\0\
    \0\0\0\0\0\0\0\0\0\0\x29\xCD\xAB\x34\x12SAMPLE     FAT12   ";
const FAT32_BOOT: &[u8] = b"\xEB\x58\x90mkfs.fat\0\x02\x01\x20\0\x02\0\0\0\0\xF8\0\0\x20\0\x08\0\0\0\0\0\
    \xA0\x03\x02\0\xF8\x03\0\0\0\0\0\0\x02\0\0\0\x01\0\x06\0\0\0\0\0\0\0\0\0\0\0\0\0\
    \x80\0\x29\xCD\xAB\x34\x12SAMPLE     FAT32   ";
const TABLE: &[u8] = b"\xF0\xFF\xFF\x03\x40\x00\xFF\xFF\xFF";
const ROOT: [[u8; 32]; 4] = [
    *b"\x42e\0 \0c\0a\0f\0\x0F\0\x1A\xE9\0.\0m\0d\0\0\0\xFF\xFF\0\0\xFF\xFF\xFF\xFF",
    *b"\x01N\0o\0t\0e\0s\0\x0F\0\x1A \0f\0r\0o\0m\0 \0\0\0t\0h\0",
    *b"NOTESF~1MD \x20\0\0\xAF\x6D\x5D\x58\x5D\x58\0\0\xAF\x6D\x5D\x58\x02\0\x14\x05\0\0",
    *b"README  TXT\x20\x18\0\xAF\x6D\x5D\x58\x5D\x58\0\0\xAF\x6D\x5D\x58\x05\0\x03\0\0\0",
];
const ROOT_START: usize = 19 * 512;

/// An image of zeros but for a boot signature and these parts, each at its offset.
fn image(sectors: usize, parts: &[(usize, &[u8])]) -> Vec<u8> {
    let mut image = vec![0; sectors * 512];
    image[510..512].copy_from_slice(&[0x55, 0xAA]);
    for (offset, bytes) in parts {
        image[*offset..][..bytes.len()].copy_from_slice(bytes);
    }
    image
}

/// The floppy up to its first cluster, with `change` written at `offset`.
fn floppy(offset: usize, change: &[u8]) -> Vec<u8> {
    image(33, &[(0, FAT12_BOOT), (512, TABLE), (ROOT_START, ROOT.as_flattened()), (offset, change)])
}

/// The listing, or the error's message.
fn listing(image: &[u8]) -> String {
    let mut out = Vec::new();
    list(image, &mut out).map_or_else(|error| error.to_string(), |()| String::from_utf8(out).unwrap())
}

#[test]
fn lists_a_floppy() {
    assert_eq!(
        listing(&floppy(0, &[])),
        "FAT12, 2847 clusters of 512 bytes, serial 1234-ABCD\n\
         Flags   Modified                  Bytes  Clusters  Name\n\
         -----a  2024-02-29 13:45:30        1300         3  Notes from the café.md (NOTESF~1.MD)\n\
         -----a  2024-02-29 13:45:30           3         1  readme.txt\n"
    );
}

#[test]
fn reads_fat32_and_ignores_the_top_bits_of_a_link() {
    let image = image(2066, &[(0, FAT32_BOOT), (32 * 512 + 8, b"\x03\0\0\xF0\xFF\xFF\xFF\x0F")]);
    let volume = Volume::open(&image).unwrap();
    assert_eq!((volume.kind, volume.clusters, volume.identity().serial()), (Kind::Fat32, 129_936, 0x1234_ABCD));
    assert_eq!((volume.chain(2).unwrap(), volume.root().unwrap().len()), (vec![2, 3], 32));
}

#[test]
fn fat16_starts_at_4085_clusters() {
    let kind = |clusters: u16| Volume::open(&floppy(19, &(33 + clusters).to_le_bytes())).unwrap().kind;
    assert_eq!((kind(4084), kind(4085)), (Kind::Fat12, Kind::Fat16));
}

#[test]
fn a_fat16_link_is_two_bytes() {
    let mut image = floppy(19, &5000_u16.to_le_bytes());
    image[512..522].copy_from_slice(b"\xF8\xFF\xFF\xFF\x04\0\0\0\xFF\xFF");
    assert_eq!(Volume::open(&image).unwrap().chain(2).unwrap(), [2, 4]);
}

#[test]
fn twelve_bit_entries_share_a_byte() {
    let image = floppy(512, TABLE);
    let entries = Vec::from_iter(Volume::open(&image).unwrap().boot.table_12().view(&image).unwrap().iter().take(6));
    assert_eq!(entries, [0xFF0, 0xFFF, 3, 4, 0xFFF, 0xFFF]);
}

#[test]
fn the_last_fat12_entry_is_read_whatever_the_table_leaves_over() {
    // Entry n is at byte n + n / 2: in the low 12 bits of that `u16` if n is even, and else in the high ones.
    for (sectors, last, end) in [(1, 340, &b"\xFF\x0F"[..]), (2, 681, b"\xF0\xFF\0"), (3, 1023, b"\xF0\xFF")] {
        let mut image = floppy(22, &[sectors]);
        let table_end = 512 + usize::from(sectors) * 512;
        image[table_end - end.len()..table_end].copy_from_slice(end);
        let volume = Volume::open(&image).unwrap();
        assert_eq!(volume.chain(last).unwrap(), [last]);
        let error = volume.chain(last + 1).unwrap_err();
        assert_eq!(error.to_string(), format!("the table ends before cluster {}", last + 1));
    }
}

#[test]
fn the_first_cluster_is_in_two_places() {
    let mut bytes = [0; Entry::SIZE];
    ShortEntry::view_mut(&mut bytes).unwrap().set_first_cluster(0x0123_4567);
    assert_eq!(bytes[20..28], [0x23, 0x01, 0, 0, 0, 0, 0x67, 0x45]);
}

#[test]
fn the_sample_has_the_long_name_that_mcopy_writes() {
    let image = sample::image().unwrap();
    assert_eq!(&image[1024 + 64..][..64], ROOT[..2].as_flattened());
    assert!(listing(&image).ends_with("1300         3  Notes from the café.md (NOTESF~1.MD)\n"));
}

#[test]
fn a_long_name_with_a_wrong_checksum_is_dropped() {
    assert!(listing(&floppy(ROOT_START + 13, &[0])).contains("3  NOTESF~1.MD\n"));
}

#[test]
fn control_characters_are_escaped() {
    assert_eq!(escape("é's\x1B[2J\n"), r"é's\u{1b}[2J\n");
    assert!(listing(&floppy(ROOT_START + 96, b"\x05\x1B")).ends_with("\\xe5\\x1badme.txt\n"));
}

#[test]
fn errors_name_the_cause() {
    assert_eq!(listing(&[]), "not a FAT volume: BootSector needs 512 bytes, but 0 remain");
    assert!(listing(&floppy(13, &[3])).contains("sectors_per_cluster is 3"));
    assert!(listing(&floppy(515, &[2])).ends_with("its chain loops back to cluster 2"));
    assert_eq!(listing(&floppy(0, &[])[..1000]), "BootSector.table_12 needs 4608 bytes at offset 512, but 488 remain");
}

#[test]
fn no_changed_byte_causes_a_panic() {
    for offset in (0..64).chain(512..521).chain(ROOT_START..ROOT_START + 128) {
        for byte in [0, 1, 0x0F, 0x80, 0xFF] {
            listing(&floppy(offset, &[byte]));
        }
    }
}
