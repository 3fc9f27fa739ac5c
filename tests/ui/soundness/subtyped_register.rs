use layout_core::registers::{Mmio, RecordSlice, Register, RegisterArray, RegisterSlice};

// Each of these two can have impls of its own, and so a size of its own.
type Sub = for<'a> fn(&'a u8);
type Super = fn(&'static u8);

fn register(handle: Register<Mmio<'static>, Super>) -> Register<Mmio<'static>, Sub> {
    handle
}

fn array(handle: RegisterArray<Mmio<'static>, Super, 1>) -> RegisterArray<Mmio<'static>, Sub, 1> {
    handle
}

fn slice(handle: RegisterSlice<'static, Super>) -> RegisterSlice<'static, Sub> {
    handle
}

fn records(handle: RecordSlice<'static, Super>) -> RecordSlice<'static, Sub> {
    handle
}

fn main() {}
