//! Every feature of an SVD file: the source that it gives, and what that source does on a bus.

use layout_core::Overlay;
use layout_core::layout::Access;
use layout_core::registers::{Mock, Transfer};
use layout_tools::import::Svd;

use crate::support::{Folder, data};

#[path = "../data/device.rs"]
pub mod device;

use device::{dma0, dma1, interrupts, uart0, uart1};

const SOURCE: &str = include_str!("../data/device.rs");

#[test]
fn the_compiled_file_is_what_the_import_gives() {
    let import = Svd::new().read(data("device.svd")).unwrap();
    assert!(import.source == SOURCE, "run `overlay import device.svd -o device.rs` in tests/data, and read the diff");
    assert_eq!(import.warnings, []);
}

#[test]
fn addresses_and_interrupts() {
    assert_eq!(
        [uart0::BASE, uart1::BASE, dma0::BASE, dma1::BASE],
        [0x4000_1000, 0x4000_2000, 0x5000_0000, 0x5000_0400]
    );
    assert_eq!((interrupts::UART0, interrupts::UART1), (5, 6));
}

#[test]
fn a_word_starts_at_its_reset_value_and_its_fields_have_their_bits() {
    let mock = Mock::new();
    let mut uart = uart1::Uart1Regs::mock(&mock);
    uart.ctrl_mut().reset();
    let ctrl = uart1::CtrlBits::new().with_en(true).with_parity(uart1::CtrlParity::Odd).with_stop(uart1::CtrlStop::Two);
    uart.ctrl_mut().write(ctrl.with_clock(uart1::CtrlClock::Crystal).with_loop(true).with_div(0xABC));
    assert_eq!(mock.take(), [Transfer::write(4, 4, 0x8000_0302), Transfer::write(4, 4, 0x800A_BCFD)]);
}

#[test]
fn an_enum_is_exhaustive_or_has_a_default_or_may_fail() {
    let ctrl = uart0::CtrlBits::from_bits(0b0011_1110);
    assert_eq!((ctrl.stop(), ctrl.clock()), (uart0::CtrlStop::Two, uart0::CtrlClock::Stopped(3)));
    assert!(ctrl.parity().is_err());
    assert_eq!(uart0::ErrorsBits::from_bits(0x10).seen(), Ok(uart0::CtrlParity::Even));
}

#[test]
fn access_and_read_actions_reach_the_layout() {
    let modes = |path: &str| uart0::Uart0::LAYOUT.find(path).map(|found| (found.field.access, found.field.read_effect));
    assert_eq!(modes("rxd"), Some((Access::ReadOnly, true)));
    assert_eq!(modes("txd"), Some((Access::WriteOnly, false)));
    assert_eq!(modes("errors"), Some((Access::ReadOnly, true)));
    assert_eq!(modes("status"), Some((Access::ReadWrite, false)));
    assert_eq!(modes("status.busy"), Some((Access::ReadOnly, false)));
    assert_eq!(modes("status.flush"), Some((Access::WriteOnly, false)));
}

#[test]
fn modify_leaves_every_kind_of_flag_alone() {
    let mock = Mock::new();
    mock.script(8, [0x00FC, 0]);
    mock.script(0x14, [0xFFFF]);
    uart0::Uart0Regs::mock(&mock).status_mut().modify(|status| status);
    uart0::Uart0Regs::mock(&mock).status_mut().modify(|status| status);
    dma0::Dma0Regs::mock(&mock).events_mut().modify(|events| events | 2);
    let writes: Vec<_> = mock.take().iter().skip(1).step_by(2).map(|write| write.value).collect();
    assert_eq!(writes, [0b1010_1000, 0b1010_1000, 2]);
}

#[test]
fn a_field_is_read_and_written_by_different_names() {
    let mock = Mock::new();
    mock.script(0x10, [0b11]);
    let was = uart0::Uart0Regs::mock(&mock).intenclr_mut().modify(|bits| bits.with_tx_write(uart0::OnlyClear::Clear));
    assert_eq!(was.rx(), uart0::DisabledOrEnabled::Enabled);
    assert_eq!(mock.take(), [Transfer::read(0x10, 4, 0b11), Transfer::write(0x10, 4, 0b10)]);
}

#[test]
fn arrays_lists_clusters_and_alternates_are_where_the_file_puts_them() {
    for (path, bit, width) in [
        ("level[2]", 8 * 8, 16),
        ("limit[2]", 0xA * 8, 16),
        ("mux_a.source[1]", 0xC * 8 + 4, 3),
        ("mux_b.on[3]", 0xE * 8 + 15, 1),
        ("link.div", 0x10 * 8 + 8, 12),
        ("ch[1].count", 0x40 * 8, 32),
        ("ch[1].to.step", 0x50 * 8, 8),
        ("time", 0x60 * 8, 16),
        ("time_wide", 0x60 * 8, 64),
        ("time_high", 0x61 * 8, 8),
    ] {
        assert_eq!(
            dma1::Dma1::LAYOUT.find(path).map(|found| (found.bit_offset, found.bit_width)),
            Some((bit, width)),
            "{path}"
        );
    }
    let mock = Mock::new();
    let mut dma = dma1::Dma1Regs::mock(&mock);
    dma.level_mut().get_mut(2).unwrap().reset();
    // A register that derives from another peripheral's has the very same type.
    dma.link_mut().write(uart0::CtrlBits::from_bits(7));
    assert_eq!(mock.take(), [Transfer::write(8, 2, 0xFF), Transfer::write(0x10, 4, 7)]);
}

#[test]
fn a_selected_peripheral_stands_without_the_one_it_derives_from() {
    let mut steps = Vec::new();
    let svd = Svd::new().peripheral("uart1").peripheral("DMA1");
    let import =
        svd.progress(|step| steps.push(format!("{}/{} {}", step.done, step.total, step.name))).read(data("device.svd"));
    let source = import.unwrap().source;
    let modules: Vec<_> = source.lines().filter(|line| line.starts_with("pub mod")).collect();
    assert_eq!(modules, ["pub mod uart1 {", "pub mod dma1 {", "pub mod interrupts {"]);
    assert!(source.contains("pub struct Uart1 {") && !source.to_lowercase().contains("uart0"), "{source}");
    assert_eq!(steps, ["0/2 UART1", "1/2 DMA1"]);
}

#[test]
fn the_command_prints_or_writes_and_spares_the_old_file_on_an_error() {
    let (folder, svd) = (Folder::new(), data("device.svd"));
    let svd = svd.to_str().unwrap();
    let printed = folder.overlay(&["import", svd]);
    assert_eq!((printed.code, printed.out.as_str(), printed.err.as_str()), (0, SOURCE, ""));
    assert_eq!(folder.overlay(&["import", svd, "-o", "device.rs"]).out, "");
    let failed = folder.overlay(&["import", svd, "--peripheral", "UART2", "-o", "device.rs"]);
    assert!(
        failed.err.ends_with("there is no peripheral `UART2`; there are DMA0, DMA1, UART0, UART1\n"),
        "{}",
        failed.err
    );
    assert_eq!((failed.code, folder.read("device.rs").as_str()), (2, SOURCE));
}

#[test]
fn writing_the_same_source_again_does_not_touch_the_file() {
    let (folder, old) = (Folder::new(), std::time::UNIX_EPOCH + std::time::Duration::from_secs(1 << 30));
    let path = folder.write("device.rs", SOURCE);
    std::fs::File::options().write(true).open(&path).unwrap().set_modified(old).unwrap();
    Svd::new().read(data("device.svd")).unwrap().write(&path).unwrap();
    assert_eq!(path.metadata().unwrap().modified().unwrap(), old);
}
