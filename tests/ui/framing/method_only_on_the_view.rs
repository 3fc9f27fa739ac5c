use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Inner<'a> {
    #[overlay(rest)]
    a: &'a [u8],
}

impl InnerRef<'_> {
    fn size(&self) -> usize {
        1
    }
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    #[overlay(len = 1)]
    inner: Inner<'a>,
    #[overlay(len = inner.size())]
    b: &'a [u8],
}

fn main() {}
