//! Flags that a careless write would change, and registers that cannot be read back.

use layout_core::Overlay;
use layout_core::registers::{Mock, MockError, Shadow, Transfer};

#[derive(Overlay)]
#[overlay(word = u32)]
struct Status {
    en: bool,
    #[overlay(bits = 8..=11, access = w1c)]
    irq: u8,
}

#[derive(Overlay)]
#[overlay(word = u4, bit_order = msb0)]
struct Channel {
    #[overlay(access = w0c)]
    done: bool,
    #[overlay(access = w1s)]
    start: bool,
    #[overlay(bits = 2, default = 1)]
    speed: u8,
}

#[derive(Overlay)]
#[overlay(word = u16, default = 0x4000)]
struct Channels {
    channels: [Channel; 2],
    #[overlay(bits = [15, 8], access = w1c)]
    errors: u8,
}

#[derive(Overlay)]
#[overlay(word = u16)]
struct Control {
    bit1: bool,
    bit2: bool,
    #[overlay(bits = 3)]
    value: u8,
    #[overlay(bit = 7)]
    ctrl: bool,
    val2: u8,
}

#[derive(Overlay)]
#[overlay(registers, size = 20)]
struct Device {
    #[overlay(read_effect)]
    fifo: u32,
    status: Status,
    channels: Channels,
    #[overlay(access = wo)]
    control: Control,
    #[overlay(access = w1c, default = 0)]
    events: u32,
    #[overlay(default = 0x1234)]
    divisor: u16,
    #[overlay(access = wo)]
    command: Channels,
    #[overlay(alias = fifo)]
    fifo_low: u8,
}

#[test]
fn b11_modify_leaves_flags_alone_and_keeps_reserved_bits() {
    let mock = Mock::new();
    let mut device = DeviceRegs::mock(&mock);
    mock.script(4, [0x8000_0500]);
    assert_eq!(device.status_mut().modify(|status| status.with_en(true)).to_bits(), 0x8000_0500);
    assert_eq!(mock.take(), [Transfer::read(4, 4, 0x8000_0500), Transfer::write(4, 4, 0x8000_0001)]);
}

#[test]
fn b11_acknowledging_clears_only_what_is_chosen() {
    let mock = Mock::new();
    let mut device = DeviceRegs::mock(&mock);
    mock.script(4, [0x8000_0501; 3]);
    device.status_mut().acknowledge(|flags| flags.with_irq(1));
    device.status_mut().modify(|status| status.with_irq(1));
    assert_eq!(device.status_mut().acknowledge_all().irq(), 5);
    assert_eq!(
        mock.take().iter().skip(1).step_by(2).map(|write| write.value).collect::<Vec<_>>(),
        [0x8000_0101, 0x8000_0101, 0x8000_0501]
    );
}

#[test]
fn b11_debug_reads_no_fifo_even_under_an_alias() {
    let mock = Mock::new();
    [(4, 0x501), (8, 0), (12, 3), (16, 7)].into_iter().for_each(|(address, value)| mock.set(address, value));
    let channel = "Channel { done: false, start: false, speed: 0 }";
    assert_eq!(
        format!("{:?}", DeviceRegs::mock(&mock)),
        format!(
            "Device {{ fifo: <not read>, status: Status {{ en: true, irq: 5 }}, channels: Channels {{ channels: [{channel}, {channel}], errors: 0 }}, \
             control: <write-only>, events: 3, divisor: 7, command: <write-only>, fifo_low: <not read> }}"
        )
    );
    assert_eq!(mock.take().iter().map(|read| read.address).collect::<Vec<_>>(), [4, 8, 12, 16]);
}

#[test]
fn every_kind_of_flag_is_harmless_at_any_depth() {
    let mock = Mock::new();
    let mut device = DeviceRegs::mock(&mock);
    // Each channel is, from its top bit: done, start, and two bits of speed.
    mock.script(8, [0x817F; 2]);
    device.channels_mut().modify(|channels| channels);
    device.channels_mut().acknowledge(|flags| {
        flags.with_channels([ChannelBits::from_bits(0b1100), ChannelBits::from_bits(0)]).with_errors(0b10)
    });
    device.channels_mut().reset();
    mock.script(12, [0b110]);
    device.events_mut().modify(|events| events | 0b100);
    device.divisor_mut().reset();
    let writes: Vec<_> = mock
        .take()
        .iter()
        .filter(|transfer| transfer.direction == layout_core::registers::Direction::Write)
        .map(|write| write.value)
        .collect();
    assert_eq!(writes, [0x00BB, 0x01B3, 0x4099, 0b100, 0x1234]);
}

#[test]
fn a1_one_bit_of_a_write_only_register_takes_one_write_and_no_read() {
    let mock = Mock::new();
    let mut device = DeviceRegs::mock(&mock);
    let mut shadow = Shadow::new(ControlBits::new().with_bit1(true).with_value(5).with_val2(0xA5));
    device.control_mut().shadowed(&mut shadow).modify(|control| control.with_ctrl(true));
    assert_eq!(mock.take(), [Transfer::write(10, 2, 0xA595)]);
    assert_eq!(shadow.get().to_bits(), 0xA595);
}

#[test]
fn a_shadow_repeats_no_flag_and_survives_a_failed_write() {
    let mock = Mock::new();
    let (mut device, mut shadow) = (DeviceRegs::on(&mock), Shadow::new(ChannelsBits::from_bits(0)));
    device.command_mut().shadowed(&mut shadow).write(ChannelsBits::from_bits(0x8046)).unwrap();
    mock.fail_after(0);
    assert_eq!(device.command_mut().shadowed(&mut shadow).write(ChannelsBits::from_bits(3)), Err(MockError::Injected));
    device.command_mut().shadowed(&mut shadow).modify(|command| command).unwrap();
    assert_eq!(mock.take(), [Transfer::write(18, 2, 0x8046), Transfer::write(18, 2, 0x008A)]);
}

#[derive(Overlay)]
#[overlay(word = u8)]
struct Endpoint {
    #[overlay(bits = 2, access = w1t)]
    state: u8,
    #[overlay(bits = 2, access = w0t)]
    phase: u8,
    #[overlay(bits = 2, access = w0s)]
    armed: u8,
    #[overlay(access = w1c)]
    done: bool,
    enable: bool,
}

#[derive(Overlay)]
#[overlay(registers)]
struct Usb {
    endpoint: Endpoint,
    #[overlay(access = w1t)]
    pins: u8,
}

#[test]
fn flags_that_toggle_or_are_set_by_zero_are_left_alone() {
    let mock = Mock::new();
    let mut usb = UsbRegs::mock(&mock);
    mock.script(0, [0b0101_0101; 2]);
    mock.script(1, [0xF0]);
    usb.endpoint_mut().modify(|endpoint| endpoint.with_enable(true));
    usb.endpoint_mut().acknowledge_all();
    usb.pins_mut().modify(|pins| pins | 1);
    let writes: Vec<_> = mock.take().iter().skip(1).step_by(2).map(|write| write.value).collect();
    assert_eq!(writes, [0b1011_1100, 0b0111_1100, 1]);
}

#[test]
fn a_value_that_does_not_fit_is_an_error_before_any_access() {
    #[derive(Overlay)]
    #[overlay(registers, addressing = byte)]
    struct Converter {
        #[overlay(bits = 24)]
        gain: u32,
    }
    let mock = Mock::new();
    let mut converter = ConverterRegs::on(&mock);
    let error = converter.gain_mut().try_write(1 << 24).unwrap_err();
    assert_eq!(error.to_string(), "the register cannot hold 16777216: its width is 24");
    assert_eq!(converter.gain_mut().try_write(7), Ok(Ok(())));
    assert_eq!(mock.take(), [Transfer::write(0, 3, 7)]);
}
