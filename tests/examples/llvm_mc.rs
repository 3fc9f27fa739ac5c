//! The riscv example against LLVM's disassembler.

use std::collections::{BTreeMap, BTreeSet};

use crate::harness::Scratch;
use crate::riscv::format::InstructionBits;
use crate::riscv::text::text;

/// What LLVM decodes for any RISC-V processor, although it is not in RV32I.
const OTHERS: [&str; 9] = ["csrr", "fence.i", "sfence", "hfence", "mret", "sret", "dret", "wfi", "unimp"];

/// Every 32-bit opcode with every `funct3` and `funct7`, each with random operands and with none.
fn words() -> BTreeSet<u32> {
    let mut rng = fastrand::Rng::with_seed(32);
    // Those that end in 0b11111 start longer instructions.
    let opcodes = (0..128).filter(|opcode| opcode & 3 == 3 && opcode & 31 != 31);
    let fixed = opcodes.flat_map(|opcode| (0..1024).map(move |functs| opcode | (functs & 7) << 12 | functs >> 3 << 25));
    let some = fixed.flat_map(|bits| [bits, bits | rng.u32(..) & 0x01FF_8F80]);
    let fences = (0..1 << 12).flat_map(|immediate| [immediate << 20 | 0x0F, immediate << 20 | 0x73]);
    some.chain(fences).collect()
}

#[test]
#[ignore = "needs llvm-mc-19"]
fn every_opcode_reads_as_llvm_reads_it() {
    let (scratch, words) = (Scratch::new("riscv"), words());
    let spell = |word: &u32| format!("[{}]", word.to_le_bytes().map(|byte| format!("{byte:#04x}")).join(","));
    scratch.write("words.txt", words.iter().map(|word| spell(word).replace(['[', ']'], "") + "\n").collect::<String>());
    let listing =
        scratch.run("llvm-mc-19 --disassemble -triple=riscv32 -M no-aliases -M numeric -show-encoding words.txt");
    let rows = listing.lines().filter_map(|line| line.split_once("# encoding: "));
    let theirs: BTreeMap<_, _> =
        rows.map(|(text, bytes)| (bytes, Vec::from_iter(text.split_whitespace()).join(" "))).collect();

    let mut names = BTreeSet::new();
    for word in &words {
        let instruction = InstructionBits::from_bits(*word);
        let expected = theirs.get(&*spell(word)).filter(|text| !OTHERS.iter().any(|other| text.starts_with(other)));
        // LLVM also takes RV64's shifts by 32 to 63, which the specification reserves in RV32I.
        let is_long_shift = word & 0x0200_307F == 0x0200_1013;
        let expected = expected.filter(|_| !is_long_shift);
        assert_eq!(text(instruction).as_ref(), expected, "{word:08x}");
        assert_eq!(InstructionBits::new().with_operands(instruction.operands()).to_bits(), *word);
        names.extend(expected.and_then(|text| text.split(' ').next()));
    }
    assert_eq!(names.len(), 41, "RV32I has 40 instructions, and `fence.tso`: {names:?}");
}
