//! Tagged unions in words.

use layout_core::Overlay;
use layout_tools::{Model, Style, export_c, show};

use crate::dump::{dumped, values};
use crate::support::{Folder, assert_same, assert_text, model};

#[derive(Overlay)]
#[overlay(word = u12)]
struct Load {
    #[overlay(bits = 4)]
    target: u8,
    #[overlay(require = value != -128)]
    value: i8,
}

#[derive(Overlay)]
#[overlay(word = u6)]
struct Jump {
    #[overlay(bits = 6)]
    to: u8,
}

#[derive(Overlay)]
#[overlay(tagged)]
enum Operands {
    #[overlay(tag = 1)]
    Load(Load),
    #[overlay(tag = 4..=5)]
    Jump(Jump),
}

#[derive(Overlay)]
#[overlay(word = u16)]
struct Low {
    #[overlay(bits = 4)]
    opcode: u8,
    #[overlay(tag = opcode)]
    operands: Operands,
}

#[derive(Overlay)]
#[overlay(word = u16, bit_order = msb0)]
struct High {
    #[overlay(bits = 4)]
    opcode: u8,
    #[overlay(tag = opcode)]
    operands: Operands,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Program {
    low: Low,
    #[overlay(endian = little)]
    high: High,
}

#[test]
fn they_need_version_2_of_the_lock() {
    let lock = model(&[Program::LAYOUT]).to_lock();
    assert!(lock.contains(r#""version": 2"#));
    assert_same(&Model::from_lock(&lock).unwrap(), &model(&[Program::LAYOUT]));
}

#[test]
fn show_lists_each_variant() {
    assert_text(
        &show(&model(&[Low::LAYOUT]), "Low", Style::Plain).unwrap(),
        "
word Low: 16 bits, bit 0 lowest
    bits  size  field
   0..=3    :4  opcode: u8
  4..=15   :12  operands: Operands  (tag = opcode)
  4..=15   :12    Load: Load  (tag 1)
   0..=3    :4      target: u8
  4..=11    :8      value: i8  (require = value != -128)
   4..=9    :6    Jump: Jump  (tag 4..=5)
   0..=5    :6      to: u8
",
    );
}

#[test]
fn dump_follows_the_tag_and_checks_the_rule() {
    assert_eq!(
        values(Program::LAYOUT, "FE31 C048", None),
        "low = 0xfe31; low.opcode = 1; low.operands.Load = 0xfe3; low.operands.Load.target = 3; \
        low.operands.Load.value = -2; high = 0x48c0; high.opcode = 4; high.operands.Jump = 0x23; \
        high.operands.Jump.to = 35 (0x23)"
    );
    let stop = dumped(Program::LAYOUT, "8001 0000", None).1;
    assert_eq!(stop, Some((4, "`low.operands.Load.value` requires `value != -128`, which does not hold".into())));
}

#[test]
#[ignore = "needs gcc"]
fn c_has_a_getter_for_each_variant() {
    let folder = Folder::new();
    folder.write("all.h", export_c(&model(&[Program::LAYOUT]), "all").unwrap());
    let test = "Low_get_opcode(0xFE31) == Operands_Load_TAG && Load_get_value(Low_get_operands_Load(0xFE31)) == -2";
    folder.write("use.c", format!("#include \"all.h\"\nint main(void) {{ return !({test}); }}\n"));
    folder.tool("gcc -std=c11 -Wall -Wextra use.c -o use");
    folder.tool(&folder.path("use").display().to_string());
}
