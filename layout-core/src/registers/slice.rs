//! Registers and records whose number is known only at run time: rings, queues and doorbells.

use core::fmt;
use core::marker::PhantomData;

use super::access::ReadWrite;
use super::block::{Handle, Invariant, Part, is_block, is_mappable, needs};
use super::volatile::Device;
use super::{Memory, Mmio, MmioRef, Mock, Request, Volatile};
use crate::cast::{bytes_of, bytes_of_mut, zeroed};
use crate::error::{Cause, Error, Label};
use crate::{Endian, FixedRecord};

/// Memory-mapped registers or blocks of type `T`, whose number and distance are known only at run time.
///
/// ```
/// use layout_core::registers::access::WriteOnly;
/// use layout_core::registers::{Mock, RegisterSlice, Transfer};
///
/// let mock = Mock::new();
/// let mut doorbells = RegisterSlice::<u32, WriteOnly, _>::mock(&mock, 0x1000, 4, 16);
/// doorbells.get_mut(2).unwrap().write(7);
/// assert_eq!(mock.take(), [Transfer::write(0x1020, 4, 7)]);
/// ```
pub struct RegisterSlice<'a, T, A = ReadWrite, M = Volatile> {
    port: Mmio<'a, M>,
    len: usize,
    stride: usize,
    elements: Invariant<(T, A)>,
}

impl<'a, T: Part, A, const N: usize> RegisterSlice<'a, T, A, &'a Mock<N>> {
    /// Like [`at`](RegisterSlice::at), on a mock.
    ///
    /// # Panics
    ///
    /// As there.
    #[must_use]
    #[track_caller]
    pub fn mock(mock: &'a Mock<N>, address: u32, len: usize, stride: usize) -> Self {
        Self::new(Device::mocked(mock, address), len, stride)
    }
}

impl<T: Part, A, M: Memory> RegisterSlice<'_, T, A, M> {
    #[track_caller]
    pub(super) fn new(device: Device<M>, len: usize, stride: usize) -> Self {
        let (size, align) = const {
            assert!(
                is_element::<T>(),
                "an element is a block that can be mapped, or a number, word or enum of 1, 2, 4 or 8 bytes; for records, use `RecordSlice`"
            );
            needs::<T, ()>()
        };
        assert!((device.address().addr() | stride) % align == 0, "the base or the stride misaligns a register");
        assert!(stride >= size, "the stride is less than an element");
        Self { port: Mmio::new(device), len, stride, elements: PhantomData }
    }

    /// The number of elements.
    #[must_use]
    pub const fn len(&self) -> usize {
        self.len
    }

    /// Whether there are none.
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    fn element(&self, index: usize) -> Option<Device<M>> {
        (index < self.len).then(|| self.port.device().advanced(index.wrapping_mul(self.stride)))
    }

    /// Borrows the element at `index` for reading, or gives `None` past the end.
    #[inline]
    #[must_use]
    pub fn get(&self, index: usize) -> Option<T::Handle<MmioRef<'_, M>, A, ()>> {
        Some(T::open(Handle::trusted(MmioRef::new(self.element(index)?))))
    }

    /// Borrows the element at `index` for everything, or gives `None` past the end.
    #[inline]
    #[must_use]
    pub fn get_mut(&mut self, index: usize) -> Option<T::Handle<Mmio<'_, M>, A, ()>> {
        Some(T::open(Handle::trusted(Mmio::new(self.element(index)?))))
    }
}

const fn is_element<T: Part>() -> bool {
    match T::TYPE.layout() {
        Some(layout) if is_block::<T>() => is_mappable(layout),
        _ => matches!(T::SHAPE.width, 8 | 16 | 32 | 64) && T::SHAPE.is_number(),
    }
}

/// Records of fixed size in memory that a device reads or writes too. Each is copied whole, by volatile accesses.
///
/// The accesses go from the lowest address up. They are as wide as the record's address and size allow, up to
/// a pointer. Cache maintenance and memory barriers are left to you.
///
/// ```
/// use layout_core::Overlay;
/// use layout_core::registers::RecordSlice;
///
/// #[derive(Overlay)]
/// #[overlay(endian = little)]
/// struct Used { id: u32, len: u32 }
///
/// let mut memory = [0_u8; 32];
/// // SAFETY: the memory holds four records, and is used only through the slice while that lives.
/// let mut ring = unsafe { RecordSlice::<Used>::at(memory.as_mut_ptr(), 4) };
/// ring.store(1, &UsedView::new().with_len(512));
/// assert_eq!(ring.load(1).map(|used| used.len()), Some(512));
/// assert_eq!(ring.load(4), None);
/// ```
pub struct RecordSlice<'a, T, M = Volatile> {
    port: Mmio<'a, M>,
    len: usize,
    records: Invariant<T>,
}

impl<'a, T: FixedRecord, const N: usize> RecordSlice<'a, T, &'a Mock<N>> {
    /// Like [`at`](RecordSlice::at), on a mock, which sees each access as a little-endian number.
    #[must_use]
    pub const fn mock(mock: &'a Mock<N>, address: u32, len: usize) -> Self {
        Self::new(Device::mocked(mock, address), len)
    }
}

impl<T: FixedRecord, M: Memory> RecordSlice<'_, T, M> {
    pub(super) const fn new(device: Device<M>, len: usize) -> Self {
        const { assert!(size_of::<T::View>() == T::SIZE) };
        Self { port: Mmio::new(device), len, records: PhantomData }
    }

    /// The number of records.
    #[must_use]
    pub const fn len(&self) -> usize {
        self.len
    }

    /// Whether there are none.
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Where a record lies, and the access that it is copied with.
    #[inline]
    fn record(&self, index: usize) -> Option<(Device<M>, Request)> {
        let first = self.port.device();
        let size = 1 << (first.address().addr() | T::SIZE | size_of::<usize>()).trailing_zeros();
        let request = Request { address: 0, size, endian: Some(Endian::Little) };
        (index < self.len).then(|| (first.advanced(index.wrapping_mul(T::SIZE)), request))
    }

    /// A copy of the record at `index`, or `None` past the end. Neither `magic` nor `require` is checked.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn load(&self, index: usize) -> Option<T::View> {
        let ((device, request), mut view) = (self.record(index)?, zeroed::<T::View>());
        device.read_all(request, bytes_of_mut(&mut view));
        Some(view)
    }

    /// Writes the record at `index`.
    ///
    /// # Panics
    ///
    /// If `index` is past the end.
    #[inline]
    #[track_caller]
    pub fn store(&mut self, index: usize, view: &T::View) {
        assert!(self.try_store(index, view).is_ok(), "the index is past the end of the `RecordSlice`");
    }

    /// Writes the record at `index`.
    ///
    /// # Errors
    ///
    /// If `index` is past the end.
    #[inline]
    #[track_caller]
    pub fn try_store(&mut self, index: usize, view: &T::View) -> Result<(), Error> {
        const LABEL: &Label = &Label::of("the slice");
        let Some((device, request)) = self.record(index) else {
            return Err(Error::new(LABEL, Cause::Index, [index as u64, self.len as u64, 0]));
        };
        device.write_all(request, bytes_of(view));
        Ok(())
    }
}

impl<T, A, M: Memory> fmt::Debug for RegisterSlice<'_, T, A, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RegisterSlice")
            .field("at", &self.port)
            .field("len", &self.len)
            .field("stride", &self.stride)
            .finish()
    }
}

impl<T, M: Memory> fmt::Debug for RecordSlice<'_, T, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RecordSlice").field("at", &self.port).field("len", &self.len).finish()
    }
}
