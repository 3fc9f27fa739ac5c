//! The names that come with parameters, tagged words and variants with named fields.

use layout_core::layout::Argument;
use layout_core::registers::{BlockField, Mmio};
use layout_core::*;
use layout_test_ecosystem::{InstructionBits, OperandsBits, Several, SeveralView, TargetBits};

#[derive(Overlay)]
#[overlay(endian = generic)]
struct Open<L, V, B> {
    len: L,
    #[overlay(variable)]
    value: V,
    #[overlay(tag = len, rest)]
    body: B,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
enum Body {
    #[overlay(tag = 1)]
    Move { x: u8 },
}

#[derive(Overlay)]
#[overlay(registers)]
struct Bank<R, const N: usize> {
    all: [R; N],
}

#[test]
fn bounds() -> Result<(), Error> {
    fn fixed<T: FixedField>(bytes: &[u8]) -> Result<&SeveralView<T, 1>, Error> {
        Several::view(bytes)
    }
    fn open<L: IntegerField, V: VariableField, B: TaggedField>(
        bytes: &[u8],
    ) -> Result<OpenRef<'_, BigEndian, L, V, B>, Error> {
        Ordered::<Open<L, V, B>, BigEndian>::view(bytes)
    }
    fn block<R: BlockField>(_: Option<BankRegs<R, 2, Mmio<'static>>>) {}

    block::<u32>(None);
    assert_eq!(View::check(fixed::<u8>(&[1, 2])?), Ok(()));
    let BodyRef::Move(step) = open::<u8, u8, Body>(&[1, 2, 3])?.body() else { panic!() };
    let step: &BodyMoveView = step;
    assert!(matches!(step.to_fields()?, BodyMove { x: 3 }));
    assert!(matches!(Several::<u8, 4>::LAYOUT.arguments, [Argument::Type(_), Argument::Number(4)]));
    Ok(())
}

#[test]
fn tagged_words() -> Result<(), Error> {
    let mut word: InstructionBits = InstructionBits::new().with_operands(OperandsBits::Halt);
    word.set_operands(OperandsBits::Jump(TargetBits::new()));
    word.try_set_operands(OperandsBits::Unknown { tag: 3_i128, bits: 1_u128 })?;
    assert_eq!(word.to_bits(), 7);
    Word::check(&word)
}
