//! Existing `#[repr(C)]` items need only the derive, which proves its offsets equal to theirs.

use std::ffi::{c_char, c_int, c_long, c_void};
use std::marker::PhantomData;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ptr::NonNull;

use layout_core::{Aligned, Overlay};

#[derive(Overlay, Debug, PartialEq)]
#[repr(C)]
enum State {
    Idle,
    Busy = 7,
}

#[derive(Overlay, Debug, PartialEq)]
#[repr(C)]
struct Inner {
    flag: bool,
    wide: u64,
    state: State,
}

#[derive(Overlay)]
#[repr(C)]
union Either {
    inner: ManuallyDrop<Inner>,
    number: c_long,
}

type Callback = Option<unsafe extern "C" fn(*mut c_void) -> c_int>;

#[derive(Overlay)]
#[repr(C, align(32))]
struct Binding {
    name: [c_char; 3],
    either: Either,
    next: *mut Binding,
    owner: Option<NonNull<Inner>>,
    on_open: Callback,
    on_close: Option<for<'a> extern "C" fn(&'a u8)>,
    spare: MaybeUninit<u16>,
    marker: PhantomData<*const ()>,
    tail: [u32; 0],
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[repr(C, packed)]
struct Packed {
    a: u8,
    b: u32,
}

#[derive(Overlay)]
#[repr(C, packed(2))]
struct PackedTwo {
    a: u8,
    /// Not `Copy`, so it cannot be moved out for `encode`; the view works all the same.
    inner: Inner,
    packed: Packed,
}

#[test]
fn the_view_reads_the_structs_own_memory() {
    let mut memory = MaybeUninit::<Inner>::zeroed();
    let pointer = memory.as_mut_ptr();
    // SAFETY: zeros are a valid `Inner`. Writing its fields one by one leaves the padding initialised.
    let bytes = unsafe {
        ((*pointer).flag, (*pointer).wide, (*pointer).state) = (true, 0x0102_0304_0506_0708, State::Busy);
        std::slice::from_raw_parts(pointer.cast::<u8>(), size_of::<Inner>())
    };
    assert_eq!(Inner::decode(bytes), Ok(Inner { flag: true, wide: 0x0102_0304_0506_0708, state: State::Busy }));
    assert_eq!((State::try_from(7), i32::from(State::Busy)), (Ok(State::Busy), 7));
    assert!(State::try_from(-1).is_err());
}

#[test]
fn sizes_and_alignments_are_rusts() {
    assert_eq!((Binding::SIZE, align_of::<Aligned<BindingView>>()), (size_of::<Binding>(), 32));
    assert_eq!((PackedTwo::SIZE, PackedTwo::ALIGN), (size_of::<PackedTwo>(), 2));
    assert_eq!(Binding::LAYOUT.offset_of("tail"), Some(std::mem::offset_of!(Binding, tail)));
    assert!(BindingView::new().on_open().is_null() && BindingView::new().on_close().is_null());
    let mut buffer = [0; 5];
    Packed { a: 1, b: 2 }.encode(&mut buffer).unwrap();
    assert_eq!(buffer[1..], 2_u32.to_ne_bytes());
}

#[test]
fn bitfields_make_the_view_differ_from_the_struct_as_they_do_in_c() {
    #[derive(Overlay)]
    #[repr(C)]
    struct Bits {
        #[overlay(bits = 3)]
        a: u32,
        #[overlay(bits = 5)]
        b: u32,
    }
    assert_eq!((Bits::SIZE, size_of::<Bits>()), (4, 8));
}
