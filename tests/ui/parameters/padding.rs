use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big, pad_to = 64)]
struct Padded<T> {
    body: T,
}

#[derive(Overlay)]
#[overlay(endian = big, pad_to = N)]
struct Sized<const N: usize> {
    kind: u8,
}

#[derive(Overlay)]
#[overlay(abi = c)]
struct Native<T> {
    kind: u8,
    body: T,
}

#[derive(Overlay)]
#[overlay(abi = c)]
struct Table<const N: usize> {
    id: u32,
    name: [u8; N],
}

fn main() {}
