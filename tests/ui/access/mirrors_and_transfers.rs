use layout_core::Overlay;
use layout_core::registers::Mock;

#[derive(Overlay)]
#[overlay(registers, set_offset = 0x10)]
struct Mirrored {
    #[overlay(access = ro)]
    input: u32,
    output: u32,
}

#[derive(Overlay)]
#[overlay(registers, addressing = byte)]
struct Chip {
    #[overlay(burst, access = ro)]
    axes: [i16; 3],
    #[overlay(fifo, access = wo)]
    queue: u8,
}

fn main() {
    let mock = Mock::new();
    MirroredRegs::mock(&mock).input_mut().set_bits(|_| 1);
    MirroredRegs::mock(&mock).output().set_bits(|_| 1);
    _ = ChipRegs::on(&mock).axes_mut().write([0; 3]);
    _ = ChipRegs::on(&mock).queue().read_into(&mut [0]);
}
