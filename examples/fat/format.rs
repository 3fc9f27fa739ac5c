//! The structures of a FAT volume, after Microsoft's FAT specification.

use layout_core::{Far, List, Overlay};

/// The first 512 bytes of a volume.
#[derive(Overlay)]
#[overlay(endian = little, size = 512)]
pub struct BootSector {
    pub jump: [u8; 3],
    pub oem_name: [u8; 8],
    #[overlay(assert_offset = 11, default = 512, require = matches!(bytes_per_sector, 512 | 1024 | 2048 | 4096))]
    pub bytes_per_sector: u16,
    #[overlay(default = 1, require = sectors_per_cluster.is_power_of_two())]
    pub sectors_per_cluster: u8,
    /// The sectors before the first table, this one included.
    #[overlay(default = 1, require = reserved_sectors >= 1)]
    pub reserved_sectors: u16,
    /// The number of copies of the table.
    #[overlay(default = 2, require = tables >= 1)]
    pub tables: u8,
    /// The room in the root directory. It is 0 in FAT32, whose root is a chain of clusters.
    pub root_entries: u16,
    /// The size of the volume, or 0 if `sectors_32` holds it.
    pub sectors_16: u16,
    pub media: u8,
    /// The size of one table. It is 0 in FAT32, which has `table_sectors_32`.
    pub table_sectors_16: u16,
    pub sectors_per_track: u16,
    pub heads: u16,
    pub hidden_sectors: u32,
    pub sectors_32: u32,
    /// Anonymous: its members are reached as `identity()` and `fat32()`.
    #[overlay(assert_offset = 36, flatten)]
    pub _extension: Extension,
    #[overlay(at = 510, magic = [0x55, 0xAA])]
    pub signature: [u8; 2],
    /// The first table, as FAT12 reads it.
    #[overlay(offset = reserved_sectors * bytes_per_sector, bits = 12, count = table_sectors_16 * bytes_per_sector * 8 / 12)]
    pub table_12: Far<List<'static, u16>>,
    #[overlay(offset = reserved_sectors * bytes_per_sector, len = table_sectors_16 * bytes_per_sector)]
    pub table_16: Far<List<'static, u16>>,
    /// The table in use.
    #[overlay(
        offset = bytes_per_sector * (reserved_sectors + _extension.fat32.table_sectors_32 * if _extension.fat32.unmirrored { _extension.fat32.active_table } else { 0 }),
        len = bytes_per_sector * _extension.fat32.table_sectors_32,
    )]
    pub table_32: Far<List<'static, Fat32Link>>,
    /// The root directory of FAT12 and FAT16.
    #[overlay(offset = (reserved_sectors + tables * table_sectors_16) * bytes_per_sector, count = root_entries)]
    pub root: Far<List<'static, Entry>>,
    /// The clusters of FAT32.
    #[overlay(offset = (reserved_sectors + tables * _extension.fat32.table_sectors_32) * bytes_per_sector, rest)]
    pub data_32: Far<&'static [u8]>,
}

/// The two ways in which a boot sector goes on. No tag chooses between them: the sizes before them do.
#[derive(Overlay, Clone, Copy)]
#[overlay(endian = little)]
pub union Extension {
    /// In FAT12 and FAT16.
    pub identity: Identity,
    pub fat32: Fat32,
}

/// What FAT32 adds to the boot sector.
#[derive(Overlay, Clone, Copy)]
#[overlay(endian = little, size = 54)]
pub struct Fat32 {
    pub table_sectors_32: u32,
    /// The table in use, if `unmirrored` is set.
    #[overlay(bits = 4)]
    pub active_table: u8,
    #[overlay(bit = 39)]
    pub unmirrored: bool,
    #[overlay(at = 6)]
    pub version: u16,
    pub root_cluster: u32,
    pub info_sector: u16,
    pub backup_sector: u16,
    #[overlay(at = 28)]
    pub identity: Identity,
}

/// A volume's serial number and label.
#[derive(Overlay, Clone, Copy)]
#[overlay(endian = little, size = 26)]
pub struct Identity {
    pub drive: u8,
    /// Says which of the later fields are present: 0x29 for all, 0x28 for the serial number alone.
    #[overlay(at = 2, default = 0x29)]
    pub signature: u8,
    pub serial: u32,
    pub label: [u8; 11],
    /// A comment, which does not decide the kind of the volume.
    pub kind: [u8; 8],
}

/// An entry of a FAT32 table. Its top four bits are reserved.
#[derive(Overlay)]
#[overlay(endian = little, pad_to = 4)]
pub struct Fat32Link {
    #[overlay(bits = 28)]
    pub next: u32,
}

/// One 32-byte place in a directory.
#[derive(Overlay, Clone, Copy)]
#[overlay(endian = little, size = 32)]
pub union Entry {
    /// [`END`], [`DELETED`], or the start of either other member.
    pub first_byte: u8,
    pub short: ShortEntry,
    pub long: LongEntry,
}

/// The first byte of the entry after a directory's last.
pub const END: u8 = 0;
/// The first byte of an entry that is free again.
pub const DELETED: u8 = 0xE5;
/// The attributes that mark a [`LongEntry`].
pub const LONG_NAME: AttributesBits =
    AttributesBits::new().with_read_only(true).with_hidden(true).with_system(true).with_volume_label(true);

/// A file, a directory or the volume's label, with its 8.3 name.
#[derive(Overlay, Clone, Copy)]
#[overlay(endian = little, size = 32)]
pub struct ShortEntry {
    /// Eight bytes of stem and three of extension, each padded with spaces.
    pub name: [u8; 11],
    #[overlay(alias = name)]
    pub stem: [u8; 8],
    #[overlay(alias = name + 8)]
    pub extension: [u8; 3],
    pub attributes: Attributes,
    pub case: Case,
    /// Hundredths of a second to add to `created`, up to 199.
    pub created_hundredths: u8,
    pub created: Timestamp,
    pub accessed: Date,
    /// The low half is at byte 26, and the high half, which only FAT32 uses, at byte 20.
    #[overlay(bits = [26 * 8..28 * 8, 20 * 8..22 * 8])]
    pub first_cluster: u32,
    #[overlay(at = 22)]
    pub modified: Timestamp,
    #[overlay(at = 28)]
    pub size: u32,
}

/// Thirteen UTF-16 units of a long name. The parts come before their [`ShortEntry`], last part first.
#[derive(Overlay, Clone, Copy)]
#[overlay(endian = little, size = 32)]
pub struct LongEntry {
    /// Which part this is, from 1.
    #[overlay(bits = 6)]
    pub part: u8,
    #[overlay(bits = 1)]
    pub is_last: bool,
    #[overlay(at = 1)]
    pub head: [u16; 5],
    #[overlay(default = LONG_NAME)]
    pub attributes: Attributes,
    /// The [`checksum`] of the short name that this belongs to.
    #[overlay(at = 13)]
    pub checksum: u8,
    pub middle: [u16; 6],
    #[overlay(at = 28)]
    pub tail: [u16; 2],
}

/// What kind of thing an entry names.
#[derive(Overlay, Clone, Copy)]
#[overlay(word = u8)]
pub struct Attributes {
    pub read_only: bool,
    pub hidden: bool,
    pub system: bool,
    pub volume_label: bool,
    pub directory: bool,
    pub archive: bool,
}

/// Which halves of an 8.3 name are shown in lower case. Windows NT keeps this in a byte that is otherwise reserved.
#[derive(Overlay, Clone, Copy)]
#[overlay(word = u8)]
pub struct Case {
    #[overlay(bit = 3)]
    pub lower_stem: bool,
    pub lower_extension: bool,
}

/// A moment in local time.
#[derive(Overlay, Clone, Copy)]
#[overlay(endian = little)]
pub struct Timestamp {
    #[overlay(flatten)]
    pub time: Time,
    #[overlay(flatten)]
    pub date: Date,
}

/// A time of day, to two seconds.
#[derive(Overlay, Clone, Copy)]
#[overlay(word = u16)]
pub struct Time {
    #[overlay(bits = 0..=4)]
    pub double_seconds: u8,
    #[overlay(bits = 5..=10)]
    pub minute: u8,
    #[overlay(bits = 11..=15)]
    pub hour: u8,
}

/// A day from 1980 to 2107.
#[derive(Overlay, Clone, Copy)]
#[overlay(word = u16)]
pub struct Date {
    #[overlay(bits = 0..=4)]
    pub day: u8,
    #[overlay(bits = 5..=8)]
    pub month: u8,
    #[overlay(bits = 9..=15)]
    pub years_since_1980: u16,
}

impl std::fmt::Display for TimestampView {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}-{:02}-{:02} ", 1980 + self.years_since_1980(), self.month(), self.day())?;
        write!(f, "{:02}:{:02}:{:02}", self.hour(), self.minute(), self.double_seconds() * 2)
    }
}

impl LongEntryView {
    /// The units of this part, in order.
    pub fn units(&self) -> impl Iterator<Item = u16> {
        self.head().iter().chain(self.middle()).chain(self.tail())
    }
}

/// The sum that ties the parts of a long name to a short one.
pub fn checksum(name: &[u8; 11]) -> u8 {
    name.iter().fold(0, |sum, &byte| sum.rotate_right(1).wrapping_add(byte))
}
