#[derive(Clone, Copy)]
struct Anywhere;

impl layout_core::registers::Memory for Anywhere {}

fn main() {}
