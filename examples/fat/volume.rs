//! Finds the tables and the root directory in an image, and follows chains of clusters.

use layout_core::{ListRef, LittleEndian, Overlay};

use crate::Result;
use crate::format::{BootSector, BootSectorView, Entry, EntryView, Fat12Pair, Fat12PairView, Fat32Link, IdentityView};
use crate::tool::bad_input;

/// The width of a table's entries, in bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Fat12 = 12,
    Fat16 = 16,
    Fat32 = 32,
}

/// An image, and where its boot sector says that things are.
pub struct Volume<'a> {
    pub boot: &'a BootSectorView,
    pub kind: Kind,
    /// The number of clusters for data. The first is cluster 2.
    pub clusters: u32,
    image: &'a [u8],
    table: &'a [u8],
    root_start: u64,
    data_start: u64,
}

impl<'a> Volume<'a> {
    /// Checks the boot sector, and finds the table.
    pub fn open(image: &'a [u8]) -> Result<Self> {
        let boot = BootSector::view(image).map_err(|error| bad_input(error).at("not a FAT volume"))?;
        let sector = u64::from(boot.bytes_per_sector());
        // As in Linux, this marks FAT32, however few clusters the volume has.
        let is_fat32 = boot.table_sectors_16() == 0;
        let table_sectors = if is_fat32 { boot.fat32().table_sectors_32() } else { boot.table_sectors_16().into() };
        let sectors = if boot.sectors_16() == 0 { boot.sectors_32() } else { boot.sectors_16().into() };

        let table_len = u64::from(table_sectors) * sector;
        let table_start = |index: u8| u64::from(boot.reserved_sectors()) * sector + u64::from(index) * table_len;
        let root_start = table_start(boot.tables());
        let data_start = root_start + (u64::from(boot.root_entries()) * Entry::SIZE as u64).next_multiple_of(sector);
        let data_sectors = u64::from(sectors).checked_sub(data_start / sector).ok_or_else(|| {
            bad_input(format!("the volume has {sectors} sectors, too few for its tables and root directory"))
        })?;
        let clusters = u32::try_from(data_sectors).map_err(bad_input)? / u32::from(boot.sectors_per_cluster());

        let kind = match clusters {
            _ if is_fat32 => Kind::Fat32,
            ..4085 => Kind::Fat12,
            _ => Kind::Fat16,
        };
        let active = if is_fat32 && boot.fat32().unmirrored() { boot.fat32().active_table() } else { 0 };
        if active >= boot.tables() {
            return Err(bad_input(format!("table {active} is active, but the volume has only {}", boot.tables())));
        }
        let table = part(image, "the table", table_start(active), table_len)?;
        Ok(Self { boot, kind, clusters, image, table, root_start, data_start })
    }

    /// The serial number and label, from wherever this kind of volume keeps them.
    pub fn identity(&self) -> &'a IdentityView {
        if self.kind == Kind::Fat32 { self.boot.fat32().identity() } else { self.boot.identity() }
    }

    /// The size of a cluster in bytes.
    pub fn cluster_len(&self) -> u64 {
        u64::from(self.boot.bytes_per_sector()) * u64::from(self.boot.sectors_per_cluster())
    }

    /// Every place in the root directory, used or not.
    pub fn root(&self) -> Result<Vec<&'a EntryView>> {
        if self.kind != Kind::Fat32 {
            let len = u64::from(self.boot.root_entries()) * Entry::SIZE as u64;
            return Ok(Entry::slice(part(self.image, "the root directory", self.root_start, len)?)?.iter().collect());
        }
        let mut entries = Vec::new();
        let chain = self.chain(self.boot.fat32().root_cluster());
        for cluster in chain.map_err(|failure| failure.at("the root directory"))? {
            let start = self.data_start + u64::from(cluster - 2) * self.cluster_len();
            entries.extend(Entry::slice(part(self.image, "the root directory", start, self.cluster_len())?)?);
        }
        Ok(entries)
    }

    /// The clusters of the file that starts at `first`.
    pub fn chain(&self, first: u32) -> Result<Vec<u32>> {
        let end_mark = match self.kind {
            Kind::Fat12 => 0xFF8,
            Kind::Fat16 => 0xFFF8,
            Kind::Fat32 => 0x0FFF_FFF8,
        };
        let (mut chain, mut seen, mut cluster) = (Vec::new(), std::collections::HashSet::new(), first);
        loop {
            if cluster < 2 || cluster - 2 >= self.clusters {
                return Err(bad_input(format!("its chain leads to cluster {cluster}, which does not exist")));
            }
            if !seen.insert(cluster) {
                return Err(bad_input(format!("its chain loops back to cluster {cluster}")));
            }
            chain.push(cluster);
            cluster =
                self.link(cluster).ok_or_else(|| bad_input(format!("the table ends before cluster {cluster}")))?;
            if cluster >= end_mark {
                return Ok(chain);
            }
        }
    }

    /// The table's entry for a cluster.
    fn link(&self, cluster: u32) -> Option<u32> {
        let index = usize::try_from(cluster).ok()?;
        match self.kind {
            Kind::Fat12 => {
                // A table may end in the middle of a pair, whose first entry needs only two of its three bytes.
                let bytes = self.table.chunks(Fat12Pair::SIZE).nth(index / 2)?.get(..2 + index % 2)?;
                let mut pair = Fat12PairView::new();
                pair.as_bytes_mut()[..bytes.len()].copy_from_slice(bytes);
                pair.next().get(index % 2).map(u32::from)
            }
            Kind::Fat16 => ListRef::<u16, LittleEndian>::view(self.table).ok()?.get(index).map(u32::from),
            Kind::Fat32 => Some(Fat32Link::slice(self.table).ok()?.get(index)?.next()),
        }
    }
}

/// The `len` bytes at `start`, or an error that says what is missing.
fn part<'a>(image: &'a [u8], what: &str, start: u64, len: u64) -> Result<&'a [u8]> {
    let find = || image.get(usize::try_from(start).ok()?..)?.get(..usize::try_from(len).ok()?);
    find().ok_or_else(|| {
        bad_input(format!("{what} ends at byte {}, but the image has {} bytes", start + len, image.len()))
    })
}
