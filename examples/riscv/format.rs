//! The instructions of RV32I, from chapter 2 of RISC-V's unprivileged specification.
//!
//! Each format spans the whole instruction, so its bits have the specification's numbers. The opcode is an alias inside.

use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = u32)]
pub struct Instruction {
    #[overlay(tag = opcode)]
    pub operands: Operands,
    #[overlay(alias, bits = 0..=6)]
    pub opcode: u8,
}

#[derive(Overlay)]
#[overlay(tagged)]
pub enum Operands {
    #[overlay(tag = 0b000_0011)]
    Load(Immediate),
    #[overlay(tag = 0b000_1111)]
    Fence(Fence),
    #[overlay(tag = 0b001_0011)]
    OpImm(Immediate),
    #[overlay(tag = 0b001_0111)]
    Auipc(Upper),
    #[overlay(tag = 0b010_0011)]
    Store(Store),
    #[overlay(tag = 0b011_0011)]
    Op(Registers),
    #[overlay(tag = 0b011_0111)]
    Lui(Upper),
    #[overlay(tag = 0b110_0011)]
    Branch(Branch),
    #[overlay(tag = 0b110_0111)]
    Jalr(Immediate),
    #[overlay(tag = 0b110_1111)]
    Jal(Jump),
    #[overlay(tag = 0b111_0011)]
    System(Immediate),
}

/// The R format.
#[derive(Overlay)]
#[overlay(word = u32)]
pub struct Registers {
    #[overlay(bits = 7..=11)]
    pub rd: u8,
    #[overlay(bits = 12..=14)]
    pub funct3: u8,
    #[overlay(bits = 15..=19)]
    pub rs1: u8,
    #[overlay(bits = 20..=24)]
    pub rs2: u8,
    #[overlay(bits = 25..=31)]
    pub funct7: u8,
}

/// The I format. A shift divides the immediate in two.
#[derive(Overlay)]
#[overlay(word = u32)]
pub struct Immediate {
    #[overlay(bits = 7..=11)]
    pub rd: u8,
    #[overlay(bits = 12..=14)]
    pub funct3: u8,
    #[overlay(bits = 15..=19)]
    pub rs1: u8,
    #[overlay(bits = 20..=31)]
    pub value: i16,
    #[overlay(alias, bits = 20..=24)]
    pub shift: u8,
    #[overlay(alias, bits = 25..=31)]
    pub funct7: u8,
}

/// The S format.
#[derive(Overlay)]
#[overlay(word = u32)]
pub struct Store {
    #[overlay(bits = [7..=11, 25..=31])]
    pub offset: i16,
    #[overlay(bits = 12..=14)]
    pub funct3: u8,
    #[overlay(bits = 15..=19)]
    pub rs1: u8,
    #[overlay(bits = 20..=24)]
    pub rs2: u8,
}

/// The B format.
#[derive(Overlay)]
#[overlay(word = u32)]
pub struct Branch {
    /// In units of two bytes.
    #[overlay(bits = [8..=11, 25..=30, 7, 31])]
    pub distance: i16,
    #[overlay(bits = 12..=14)]
    pub funct3: u8,
    #[overlay(bits = 15..=19)]
    pub rs1: u8,
    #[overlay(bits = 20..=24)]
    pub rs2: u8,
}

/// The U format.
#[derive(Overlay)]
#[overlay(word = u32)]
pub struct Upper {
    #[overlay(bits = 7..=11)]
    pub rd: u8,
    #[overlay(bits = 12..=31)]
    pub value: u32,
}

/// The J format.
#[derive(Overlay)]
#[overlay(word = u32)]
pub struct Jump {
    #[overlay(bits = 7..=11)]
    pub rd: u8,
    /// In units of two bytes.
    #[overlay(bits = [21..=30, 20, 12..=19, 31])]
    pub distance: i32,
}

/// The I format as a fence uses it.
#[derive(Overlay)]
#[overlay(word = u32)]
pub struct Fence {
    #[overlay(bits = 7..=11)]
    pub rd: u8,
    #[overlay(bits = 12..=14)]
    pub funct3: u8,
    #[overlay(bits = 15..=19)]
    pub rs1: u8,
    #[overlay(bits = 20..=23)]
    pub after: u8,
    #[overlay(bits = 24..=27)]
    pub before: u8,
    #[overlay(bits = 28..=31)]
    pub mode: u8,
}
