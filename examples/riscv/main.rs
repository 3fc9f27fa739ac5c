//! Disassembles RV32I: `riscv [WORD]...`, with each instruction in hex. With no argument, it builds some itself.
//!
//! It shows tagged unions inside a word, and values in pieces.
#![forbid(unsafe_code)]

mod format;
mod text;
#[path = "../tool/mod.rs"]
#[allow(dead_code, reason = "no fault here has a place")]
mod tool;

use std::io::Write;
use std::process::ExitCode;

use format::{BranchBits, ImmediateBits, InstructionBits, OperandsBits};
use tool::{Failure, bad_input};

/// Counts `x10` down to zero, and returns.
const SAMPLE: [InstructionBits; 3] = [
    InstructionBits::new()
        .with_operands(OperandsBits::OpImm(ImmediateBits::new().with_rd(10).with_rs1(10).with_value(-1))),
    InstructionBits::new()
        .with_operands(OperandsBits::Branch(BranchBits::new().with_funct3(1).with_rs1(10).with_distance(-2))),
    InstructionBits::new().with_operands(OperandsBits::Jalr(ImmediateBits::new().with_rs1(1))),
];

fn main() -> ExitCode {
    tool::run("riscv", run)
}

fn run(out: &mut dyn Write) -> Result<(), Failure> {
    let parse = |word: &str| match u32::from_str_radix(word.trim_start_matches("0x"), 16) {
        Ok(bits) => Ok(InstructionBits::from_bits(bits)),
        Err(_) => Err(bad_input(format!("{word:?} is not 32 bits in hex; usage: riscv [WORD]..."))),
    };
    let given: Vec<_> =
        std::env::args_os().skip(1).map(|word| parse(&word.to_string_lossy())).collect::<Result<_, _>>()?;
    for instruction in if given.is_empty() { &SAMPLE[..] } else { &given } {
        let text = text::text(*instruction);
        writeln!(out, "{:08x}  {}", instruction.to_bits(), text.as_deref().unwrap_or("(not RV32I)"))?;
    }
    Ok(())
}
