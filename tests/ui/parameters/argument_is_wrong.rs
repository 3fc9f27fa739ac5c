use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Framed<T> {
    body: T,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Counted<'a, L> {
    len: L,
    #[overlay(len = len)]
    data: &'a [u8],
}

fn main() {
    let _: FramedView<char>;
    let _: FramedView<&[u8]>;
    let _: CountedRef<f32>;
}
