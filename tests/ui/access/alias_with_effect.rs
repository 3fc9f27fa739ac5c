use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(registers)]
struct Uart {
    #[overlay(read_effect)]
    data: u32,
    #[overlay(alias = data)]
    low: u8,
}

fn main() {
    let mock = layout_core::registers::Mock::new();
    UartRegs::mock(&mock).low().read();
}
