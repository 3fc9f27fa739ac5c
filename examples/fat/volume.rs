//! Finds the tables and the root directory in an image, and follows chains of clusters.

use layout_core::Overlay;

use crate::Result;
use crate::format::{BootSector, BootSectorView, Entry, EntryView, IdentityView};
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

        let root_sectors = (u64::from(boot.root_entries()) * Entry::SIZE as u64).div_ceil(sector);
        let used =
            u64::from(boot.reserved_sectors()) + u64::from(boot.tables()) * u64::from(table_sectors) + root_sectors;
        let data_sectors = u64::from(sectors).checked_sub(used).ok_or_else(|| {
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
        let volume = Self { boot, kind, clusters, image };
        volume.link(0).map(|_| volume)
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
            return Ok(self.boot.root().view(self.image)?.iter().collect());
        }
        let mut entries = Vec::new();
        let chain = self.chain(self.boot.fat32().root_cluster());
        for cluster in chain.map_err(|failure| failure.at("the root directory"))? {
            let mut clusters = self.boot.data_32().view(self.image)?.chunks_exact(self.cluster_len() as usize);
            let missing = || bad_input(format!("the image ends before cluster {cluster} of the root directory"));
            entries.extend(Entry::slice(clusters.nth(cluster as usize - 2).ok_or_else(missing)?)?);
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
                self.link(cluster)?.ok_or_else(|| bad_input(format!("the table ends before cluster {cluster}")))?;
            if cluster >= end_mark {
                return Ok(chain);
            }
        }
    }

    /// The table's entry for a cluster.
    fn link(&self, cluster: u32) -> Result<Option<u32>> {
        let (boot, index) = (self.boot, usize::try_from(cluster).map_err(bad_input)?);
        Ok(match self.kind {
            Kind::Fat12 => boot.table_12().view(self.image)?.get(index).map(u32::from),
            Kind::Fat16 => boot.table_16().view(self.image)?.get(index).map(u32::from),
            Kind::Fat32 => boot.table_32().view(self.image)?.get(index).map(|link| link.next()),
        })
    }
}
