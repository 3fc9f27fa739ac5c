//! The elf example against readelf, on files that compilers make.

use crate::elf::listing::print;
use crate::harness::{Scratch, assert_same_lines, printed};

const PROGRAM: &str = r#"
extern int puts(const char *);
__thread int per_thread;
int tentative, table[30000] = {1};
__attribute__((weak)) int overridable(void) { return per_thread; }
__attribute__((visibility("hidden"))) int hidden(void) { return tentative; }
__attribute__((visibility("protected"))) int guarded(void) { return table[1]; }
int main(void) { return puts("") + overridable() + hidden() + guarded(); }
"#;

/// A row without the differences of spelling: case, underscores and the width of columns.
fn plain(words: &[&str]) -> String {
    let each = words.iter().map(|word| word.trim_start_matches('0').replace('_', "").to_lowercase());
    each.collect::<Vec<_>>().join(" ") + "\n"
}

/// Our rows of sections and symbols.
fn our_rows(text: &str) -> String {
    let rows = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    rows.filter(|words| words.first().is_some_and(|word| word.parse::<u32>().is_ok()))
        .map(|words| plain(&words))
        .collect()
}

/// The rows of `readelf --section-details`, which gives each section three lines, in our order of columns.
fn their_sections(text: &str) -> String {
    let text = text.replace("SYMTAB SECTION INDICES", "SYMTAB_SHNDX").replace(['[', ']'], " ");
    let lines: Vec<_> = text.lines().skip_while(|line| line.trim() != "Flags").skip(1).collect();
    let row = |lines: &[&str]| {
        let [title, numbers, flags] = [0, 1, 2].map(|line| lines[line].split_whitespace().collect::<Vec<_>>());
        plain(&[&title[..1], &numbers[..5], &flags[..1], &numbers[5..], &title[1..]].concat())
    };
    lines.chunks_exact(3).map(row).collect()
}

/// The rows of `readelf --syms`, without the versions that it adds to the names in `.dynsym`.
fn their_symbols(text: &str) -> String {
    let (mut rows, mut is_dynamic) = (String::new(), false);
    for line in text.lines() {
        if line.starts_with("Symbol table") {
            is_dynamic = line.contains(".dynsym");
        }
        let line = if is_dynamic { line.split('@').next().unwrap() } else { line }.replacen(':', "", 1);
        let words: Vec<_> = line.split_whitespace().collect();
        if words.first().is_some_and(|word| word.parse::<u32>().is_ok()) {
            rows += &plain(&words);
        }
    }
    rows
}

/// The first word after a label.
fn value(text: &str, label: &str) -> String {
    let rest = text.lines().find_map(|line| line.trim().strip_prefix(label)).unwrap();
    rest.split([' ', ',']).find(|word| !word.is_empty()).unwrap().to_lowercase()
}

/// Builds `file` with the command, compares the two listings of it, and returns ours.
fn compare(scratch: &Scratch, command: &str, file: &str) -> String {
    scratch.run(&format!("{command} -o {file}"));
    let ours = printed(print, &scratch.read(file));
    let header = scratch.run(&format!("readelf --file-header {file}"));
    for (our_label, their_label) in [
        ("Class:", "Class:"),
        ("Type:", "Type:"),
        ("Entry:", "Entry point address:"),
        ("Flags:", "Flags:"),
        ("Segment table:", "Start of program headers:"),
        ("Section table:", "Start of section headers:"),
    ] {
        assert_eq!(value(&ours, our_label), value(&header, their_label), "{our_label} of {file}");
    }
    assert_eq!(value(&ours, "Order:") == "bigendian", header.contains("big endian"));
    let sections = their_sections(&scratch.run(&format!("readelf --wide --section-details {file}")));
    let symbols = their_symbols(&scratch.run(&format!("readelf --wide --syms --sym-base=10 {file}")));
    assert!(!sections.is_empty() && !symbols.is_empty());
    assert_same_lines(&our_rows(&ours), &(sections + &symbols), file);
    ours
}

/// Compares a program, and an object file with the other byte order or class that `variant` asks for.
fn compare_compiler(compiler: &str, variant: &str, expected: [[&str; 3]; 2]) {
    let scratch = Scratch::new(compiler);
    scratch.write("program.c", PROGRAM);
    let program = compare(&scratch, &format!("{compiler} program.c"), "program");
    let object = compare(&scratch, &format!("{compiler} {variant} -fcommon -c program.c"), "program.o");
    assert_eq!(
        [program, object].map(|ours| ["Machine:", "Class:", "Order:"].map(|label| value(&ours, label))),
        expected
    );
}

#[test]
#[ignore = "needs readelf and x86_64-linux-gnu-gcc"]
fn x86_64_and_i386() {
    let expected = [["x86_64", "elf64", "littleendian"], ["i386", "elf32", "littleendian"]];
    compare_compiler("x86_64-linux-gnu-gcc", "-m32", expected);
}

#[test]
#[ignore = "needs readelf and powerpc-linux-gnu-gcc"]
fn big_endian_powerpc() {
    let expected = [["powerpc", "elf32", "bigendian"], ["powerpc64", "elf64", "bigendian"]];
    compare_compiler("powerpc-linux-gnu-gcc", "-m64", expected);
}

#[test]
#[ignore = "needs readelf and powerpc-linux-gnu-gcc"]
fn more_sections_than_sixteen_bits_can_count() {
    let scratch = Scratch::new("many-sections");
    let sections: Vec<_> = (0..66_000).map(|n| format!(".section .s{n},\"a\"\nlabel{n}: .byte 1\n")).collect();
    scratch.write("many.s", sections.concat());
    let ours = compare(&scratch, "powerpc-linux-gnu-gcc -c many.s", "many.o");
    assert!(value(&ours, "Sections:").parse::<u32>().unwrap() > 66_000);
}
