use layout_core::Overlay;

#[derive(Overlay)]
struct Wrapped<T>(T);

#[derive(Overlay)]
#[overlay(word = u8)]
struct Pins<T> {
    pins: [T; 4],
}

#[derive(Overlay)]
#[repr(u8)]
enum Level<const N: usize> {
    Low,
}

fn main() {}
