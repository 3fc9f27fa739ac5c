use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Sample {
    x: i16,
}

#[derive(Overlay)]
#[overlay(registers)]
struct Keys {
    #[overlay(burst)]
    axes: [i16; 3],
    #[overlay(fifo)]
    queue: u8,
}

#[derive(Overlay)]
#[overlay(registers)]
struct Types {
    sample: Sample,
    flush: (),
}

fn main() {}
