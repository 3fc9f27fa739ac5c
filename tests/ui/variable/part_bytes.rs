use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(bits = 2)]
enum Mode {
    Off,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    #[overlay(rest)]
    a: layout_core::List<'a, Mode>,
}

fn main() {}
