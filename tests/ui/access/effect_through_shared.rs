use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = u32)]
struct Ctrl {
    enable: bool,
    #[overlay(access = ro)]
    ready: bool,
    #[overlay(access = wo)]
    start: bool,
}

#[derive(Overlay)]
#[overlay(registers)]
struct Uart {
    #[overlay(read_effect)]
    data: u32,
    #[overlay(access = ro)]
    id: u32,
    #[overlay(access = wo)]
    command: u32,
    control: Ctrl,
}

fn drive(uart: &mut UartRegs) {
    let _ = uart.data().read();
}

fn main() {}
