use layout_core::Overlay;

#[derive(Overlay)]
enum Mode {
    Off,
}

fn main() {}
