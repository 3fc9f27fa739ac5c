//! Writes an instruction as an assembler reads it.

use super::format::{FenceBits, ImmediateBits, InstructionBits, OperandsBits};

/// `None` for an instruction that is not in RV32I.
pub fn text(instruction: InstructionBits) -> Option<String> {
    Some(match instruction.operands() {
        OperandsBits::Lui(u) => format!("lui x{}, {}", u.rd(), u.value()),
        OperandsBits::Auipc(u) => format!("auipc x{}, {}", u.rd(), u.value()),
        OperandsBits::Jal(j) => format!("jal x{}, {}", j.rd(), j.distance() * 2),
        OperandsBits::Jalr(i) => format!("{} x{}, {}(x{})", name("jalr", i.funct3())?, i.rd(), i.value(), i.rs1()),
        OperandsBits::Branch(b) => {
            let name = name("beq bne - - blt bge bltu bgeu", b.funct3())?;
            format!("{name} x{}, x{}, {}", b.rs1(), b.rs2(), b.distance() * 2)
        }
        OperandsBits::Load(i) => {
            format!("{} x{}, {}(x{})", name("lb lh lw - lbu lhu", i.funct3())?, i.rd(), i.value(), i.rs1())
        }
        OperandsBits::Store(s) => {
            format!("{} x{}, {}(x{})", name("sb sh sw", s.funct3())?, s.rs2(), s.offset(), s.rs1())
        }
        OperandsBits::OpImm(i) => with_immediate(i)?,
        OperandsBits::Op(r) => {
            let names = by_funct7(r.funct7(), "add sll slt sltu xor srl or and", "sub - - - - sra")?;
            format!("{} x{}, x{}, x{}", name(names, r.funct3())?, r.rd(), r.rs1(), r.rs2())
        }
        OperandsBits::Fence(f) if (f.rd(), f.funct3(), f.rs1()) == (0, 0, 0) => fence(f)?,
        OperandsBits::System(i) if (i.rd(), i.funct3(), i.rs1()) == (0, 0, 0) => {
            name("ecall ebreak", i.value().try_into().ok()?)?.to_owned()
        }
        _ => return None,
    })
}

/// The name that a number picks from a list, in which `-` stands for none.
fn name(names: &'static str, number: u8) -> Option<&'static str> {
    names.split(' ').nth(number.into()).filter(|name| *name != "-")
}

fn by_funct7(funct7: u8, plain: &'static str, alternative: &'static str) -> Option<&'static str> {
    match funct7 {
        0 => Some(plain),
        0b010_0000 => Some(alternative),
        _ => None,
    }
}

fn with_immediate(i: ImmediateBits) -> Option<String> {
    let (name, operand) = match name("addi - slti sltiu xori - ori andi", i.funct3()) {
        Some(name) => (name, i.value()),
        None => (name(by_funct7(i.funct7(), "- slli - - - srli", "- - - - - srai")?, i.funct3())?, i.shift().into()),
    };
    Some(format!("{name} x{}, x{}, {operand}", i.rd(), i.rs1()))
}

fn fence(f: FenceBits) -> Option<String> {
    let set = |bits: u8| match bits {
        0 => "0".to_owned(),
        _ => "iorw".chars().zip([8, 4, 2, 1]).filter(|(_, bit)| bits & bit != 0).map(|(letter, _)| letter).collect(),
    };
    match (f.mode(), f.before(), f.after()) {
        (0, before, after) => Some(format!("fence {}, {}", set(before), set(after))),
        (0b1000, 0b0011, 0b0011) => Some("fence.tso".to_owned()),
        _ => None,
    }
}
