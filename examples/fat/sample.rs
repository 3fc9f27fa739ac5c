//! Builds a small FAT12 volume.

use layout_core::{Error, Overlay};

use crate::format::*;

const SECTOR: usize = 512;
const SECTORS: u16 = 16;

/// A volume with a label and two files, one of which has a long name.
pub fn image() -> Result<Vec<u8>, Error> {
    let mut boot = BootSectorView::new()
        .with_jump([0xEB, 0x3C, 0x90])
        .with_oem_name(*b"OVERLAY ")
        .with_tables(1)
        .with_root_entries(16)
        .with_sectors_16(SECTORS)
        .with_media(0xF8)
        .with_table_sectors_16(1)
        .with_sectors_per_track(SECTORS)
        .with_heads(1);
    boot.set_identity(IdentityView::new().with_serial(0x1234_ABCD).with_label(*b"SAMPLE     ").with_kind(*b"FAT12   "));

    let mut image = vec![0; usize::from(SECTORS) * SECTOR];
    image[..SECTOR].copy_from_slice(boot.as_bytes());

    // Entries 0 and 1 are reserved. One file has cluster 2, and the other 3, 4 and 5.
    let mut table = boot.table_12().view_mut(&mut image)?;
    for (cluster, next) in [0xFF8, 0xFFF, 0xFFF, 4, 5, 0xFFF].into_iter().enumerate() {
        table.set(cluster, next);
    }

    let stamp = Timestamp {
        time: Time { hour: 13, minute: 45, double_seconds: 15 },
        date: Date { years_since_1980: 44, month: 2, day: 29 },
    };
    let entry = ShortEntryView::new().with_modified(stamp.to_view()?);
    let label = entry.with_name(*b"SAMPLE     ").with_attributes(AttributesBits::new().with_volume_label(true));
    let file = entry.with_attributes(AttributesBits::new().with_archive(true));
    let readme = file.with_name(*b"README  TXT").with_first_cluster(2).with_size(100);
    let notes = file.with_name(*b"NOTESF~1MD ").with_first_cluster(3).with_size(1300);

    let mut entries = vec![label.to_bytes(), readme.to_bytes()];
    entries.extend(long_name("Notes from the café.md", notes.name()).iter().map(LongEntryView::to_bytes));
    entries.push(notes.to_bytes());
    let entries = entries.as_flattened();
    image[2 * SECTOR..][..entries.len()].copy_from_slice(entries);
    Ok(image)
}

/// The entries that give `short` a long name of up to 255 units, in the order that they are stored.
pub fn long_name(name: &str, short: &[u8; 11]) -> Vec<LongEntryView> {
    let parts = name.encode_utf16().count().div_ceil(13);
    let mut units = name.encode_utf16().chain([0]);
    let mut next = || units.next().unwrap_or(0xFFFF);
    let mut entries = Vec::new();
    for part in (1..).take(parts) {
        let entry = LongEntryView::new()
            .with_part(part)
            .with_is_last(usize::from(part) == parts)
            .with_checksum(checksum(short))
            .with_head(std::array::from_fn(|_| next()))
            .with_middle(std::array::from_fn(|_| next()))
            .with_tail(std::array::from_fn(|_| next()));
        entries.insert(0, entry);
    }
    entries
}
