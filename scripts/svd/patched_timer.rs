//! A test for the crate that is imported after `svd patch stm32f40x.yaml`.

use stm32f40x::layout_core::registers::{Mock, Transfer};
use stm32f40x::tim2::Tim2Regs;

#[test]
fn only_the_chosen_flag_is_written_as_0() {
    // In the reference manual, TIMx_SR is at 0x10. UIF, CC1IF to CC4IF, TIF and CC1OF to CC4OF are `rc_w0`.
    const FLAGS: u64 = 0b1_1110_0101_1111;
    let mock = Mock::new();
    mock.script(0x10, [0b11, 0b01]);
    Tim2Regs::mock(&mock).sr_mut().acknowledge(|flags| flags.with_uif(true));
    Tim2Regs::mock(&mock).sr_mut().modify(|flags| flags);
    let (acknowledged, kept) = (Transfer::write(0x10, 4, FLAGS & !1), Transfer::write(0x10, 4, FLAGS));
    assert_eq!(mock.take(), [Transfer::read(0x10, 4, 0b11), acknowledged, Transfer::read(0x10, 4, 0b01), kept]);
}
