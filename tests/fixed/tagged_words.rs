//! Tagged unions in words, and the check of a word.

use layout_core::{Overlay, View, Word};

use crate::support::{hash_of, refusal};

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(word = u12)]
pub struct Load {
    #[overlay(bits = 4)]
    pub register: u8,
    #[overlay(require = value != -128)]
    pub value: i8,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(word = u6)]
pub struct Jump {
    #[overlay(bits = 6)]
    pub target: u8,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(tagged)]
pub enum Operands {
    #[overlay(tag = 0)]
    Halt,
    #[overlay(tag = 1)]
    Load(Load),
    #[overlay(tag = 4..=5)]
    Jump(Jump),
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(word = u16)]
pub struct Instruction {
    #[overlay(bits = 4)]
    pub opcode: u8,
    #[overlay(tag = opcode)]
    pub operands: Operands,
}

#[test]
fn the_tag_selects_a_word() {
    const LOAD: OperandsBits = InstructionBits::from_bits(0xFE31).operands();
    assert!(matches!(LOAD, OperandsBits::Load(load) if (load.register(), load.value()) == (3, -2)));
    assert_eq!(InstructionBits::from_bits(0xFFF0).operands(), OperandsBits::Halt);
    assert_eq!(InstructionBits::from_bits(0xFE35).operands(), OperandsBits::Jump(JumpBits::new().with_target(0x23)));
    assert_eq!(InstructionBits::from_bits(0xABC9).operands(), OperandsBits::Unknown { tag: 9, bits: 0xABC });
}

#[test]
fn a_setter_writes_the_tag_and_clears_the_rest() {
    const JUMP: OperandsBits = OperandsBits::Jump(JumpBits::new().with_target(1));
    const BUILT: InstructionBits = InstructionBits::from_bits(0xFFFF).with_operands(JUMP);
    assert_eq!(BUILT.to_bits(), 0x0014);
    assert_eq!(InstructionBits::from_bits(5).with_operands(JUMP).to_bits(), 0x0015);

    let mut word = BUILT;
    word.set_operands(OperandsBits::Unknown { tag: 9, bits: 0xABC });
    assert_eq!(word.to_bits(), 0xABC9);
    assert_eq!(
        refusal(word.try_set_operands(OperandsBits::Unknown { tag: 16, bits: 0 })),
        "Instruction.opcode cannot hold 16: its width is 4"
    );
    assert_eq!(
        refusal(word.try_set_operands(OperandsBits::Unknown { tag: 8, bits: 0x1000 })),
        "Instruction.operands cannot hold 4096: its width is 12"
    );
    assert_eq!(word.to_bits(), 0xABC9);
}

#[test]
fn only_the_selected_variant_is_compared_printed_and_checked() {
    let (jump, same) = (InstructionBits::from_bits(0x8014), InstructionBits::from_bits(0x0014));
    assert_eq!((jump, hash_of(jump)), (same, hash_of(same)));
    assert_ne!(InstructionBits::from_bits(0x8019), InstructionBits::from_bits(0x0019));
    assert_eq!(format!("{jump:?}"), "Instruction { opcode: 4, operands: Jump(Jump { target: 1 }) }");
    assert_eq!(
        format!("{:?}", InstructionBits::from_bits(0x0019)),
        "Instruction { opcode: 9, operands: Unknown { tag: 9, bits: 1 } }"
    );
    assert_eq!(jump.check(), Ok(()));
    assert_eq!(refusal(jump.with_opcode(1).check()), "Load.value is -128, which breaks the rule `value != -128`");
}

#[test]
fn the_owned_form_must_agree_with_its_tag() {
    let load = Instruction { opcode: 1, operands: Operands::Load(Load { register: 3, value: -2 }) };
    assert_eq!(load.to_word().unwrap().to_bits(), 0xFE31);
    assert_eq!(InstructionBits::from_bits(0xFE31).to_fields(), Ok(load));
    assert_eq!(
        refusal(Instruction { opcode: 4, ..load }.to_word()),
        "Instruction.operands holds a variant that the tag 4 does not select"
    );
    assert_eq!(refusal(InstructionBits::from_bits(9).to_fields()), "Instruction.operands has no variant for the tag 9");
}

#[test]
fn such_a_word_lies_in_a_record_of_either_order() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Program {
        #[overlay(flatten)]
        first: Instruction,
        #[overlay(endian = little)]
        rest: [Instruction; 2],
    }
    let mut program = *Program::view(&[0xFE, 0x31, 0x14, 0, 0, 0]).unwrap();
    assert!(matches!(program.operands(), OperandsBits::Load(load) if load.value() == -2));
    assert!(matches!(program.rest().get(0).unwrap().operands(), OperandsBits::Jump(jump) if jump.target() == 1));
    program.set_operands(OperandsBits::Jump(JumpBits::new().with_target(0x3F)));
    assert_eq!(program.to_bytes(), [0x03, 0xF4, 0x14, 0, 0, 0]);
    assert_eq!(
        refusal(ProgramView::from_bytes([0, 0, 0, 0, 0x01, 0x80]).check()),
        "Load.value is -128, which breaks the rule `value != -128`"
    );
}

#[test]
fn the_tag_may_be_an_enum_above_the_union_or_an_alias_inside_it() {
    #[derive(Overlay, Clone, Copy, Debug, PartialEq)]
    #[overlay(bits = 2)]
    enum Class {
        Short,
        Long,
    }
    #[derive(Overlay)]
    #[overlay(tagged)]
    enum Payload {
        #[overlay(tag = Class::Short)]
        Short(Jump),
        #[overlay(other)]
        Other(Load),
    }
    #[derive(Overlay)]
    #[overlay(word = u16, bit_order = msb0)]
    struct Top {
        class: Class,
        #[overlay(tag = class)]
        payload: Payload,
    }
    #[derive(Overlay)]
    #[overlay(word = u12)]
    struct Inside {
        #[overlay(tag = low)]
        operands: Operands,
        #[overlay(alias, bits = 0..3)]
        low: u8,
    }
    let short = PayloadBits::Short(JumpBits::new().with_target(0x3F));
    assert_eq!(TopBits::from_bits(0xFFFF).with_payload(short).to_bits(), 0x3F03);
    let other = PayloadBits::Other(LoadBits::new().with_register(1));
    assert_eq!(TopBits::from_bits(0x8000).with_payload(other).to_bits(), 0x8004);
    let mut top = TopBits::from_bits(0x0100);
    assert_eq!(refusal(top.try_set_payload(other)), "Top.payload holds a variant that the tag 0 does not select");
    assert_eq!(top.to_bits(), 0x0100);

    let jump = |target| InsideBits::new().with_operands(OperandsBits::Jump(JumpBits::new().with_target(target)));
    assert_eq!((jump(0x3D).to_bits(), jump(0x38).to_bits()), (0x3D, 0x3C));
}

#[test]
fn a_field_called_check_keeps_its_getter() {
    #[derive(Overlay)]
    #[overlay(word = u8)]
    struct Parity {
        #[overlay(magic = 1)]
        check: u8,
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Frame {
        check: u8,
    }
    let words = [ParityBits::from_bits(2)];
    assert_eq!(words.iter().map(|word| word.check()).sum::<u8>(), 2);
    assert_eq!((words[0].check(), Frame::view(&[3]).unwrap().check()), (2, 3));
    assert!(Word::check(&words[0]).is_err());
}
