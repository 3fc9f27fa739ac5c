#![forbid(unsafe_code)]

use layout_core::__private::{Plain, Readable};

#[derive(Clone, Copy)]
struct Pointer(&'static u8);

impl Readable for Pointer {}
impl Plain for Pointer {}

fn main() {}
