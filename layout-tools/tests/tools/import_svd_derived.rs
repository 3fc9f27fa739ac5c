//! What a part of an SVD file inherits through `derivedFrom`.

use layout_tools::import::{Import, Svd};

pub fn register(base: &str, name: &str, offset: &str, inside: &str) -> String {
    format!("<register{}><name>{name}</name><addressOffset>{offset}</addressOffset>{inside}</register>", from(base))
}

fn from(base: &str) -> String {
    if base.is_empty() { String::new() } else { format!(" derivedFrom='{base}'") }
}

pub fn field(base: &str, name: &str, bits: &str, inside: &str) -> String {
    format!("<field{}><name>{name}</name><bitRange>[{bits}]</bitRange>{inside}</field>", from(base))
}

pub fn fields(all: &[String]) -> String {
    format!("<fields>{}</fields>", all.concat())
}

pub fn peripheral(base: &str, name: &str, head: &str, members: &[String]) -> String {
    let (base, members) = (from(base), members.concat());
    format!(
        "<peripheral{base}><name>{name}</name><baseAddress>0</baseAddress>{head}<registers>{members}</registers></peripheral>"
    )
}

pub fn import(svd: Svd<'_>, head: &str, peripherals: &[String]) -> Import {
    let text = format!("<device><name>D</name>{head}<peripherals>{}</peripherals></device>", peripherals.concat());
    svd.parse(text.as_bytes()).unwrap()
}

pub fn warnings(import: &Import) -> Vec<String> {
    import.warnings.iter().map(ToString::to_string).collect()
}

/// The body of a struct or an enum on one line, without its docs and `#[overlay(..)]` around the keys.
#[track_caller]
pub fn body(import: &Import, name: &str) -> String {
    let (_, rest) = import.source.split_once(&format!(" {name} {{\n")).unwrap_or_else(|| panic!("{}", import.source));
    let lines = rest.lines().map(str::trim).take_while(|line| *line != "}").filter(|line| !line.starts_with("///"));
    lines.collect::<Vec<_>>().join(" ").replace("#[overlay", "").replace(")]", ")").replace("pub ", "")
}

#[test]
fn fields_are_merged_by_name_and_the_new_wins_its_place() {
    let flag = field("", "DONE", "0:0", "<modifiedWriteValues>oneToClear</modifiedWriteValues>");
    let old = fields(&[flag, field("", "MODE", "2:1", ""), field("", "RATE", "7:4", "")]);
    let new = fields(&[field("", "MODE", "9:8", ""), field("", "FAST", "5:5", "")]);
    let last = fields(&[field("", "EN", "31:31", "")]);
    let members = [register("", "A", "0", &old), register("A", "B", "4", &new), register("B", "C", "8", &last)];
    let import = import(Svd::new(), "", &[peripheral("", "P", "", &members)]);
    let merged = "(bit = 0, access = w1c) done: bool, (bit = 5) fast: bool, (bits = 8..=9) mode: u8,";
    assert_eq!(body(&import, "B"), merged);
    assert_eq!(body(&import, "C"), format!("{merged} (bit = 31) en: bool,"));
    assert_eq!(warnings(&import)[0], "P.B.RATE: is inherited, but `FAST` takes its place; left out");
}

#[test]
fn the_registers_of_peripherals_and_clusters_are_merged() {
    let old = ["A", "B", "C", "D"].iter().zip(["0", "4", "8", "12"]).map(|(name, at)| register("", name, at, ""));
    let old: Vec<_> = old.collect();
    let new = [
        register("", "B", "4", "<size>8</size>"),
        register("", "HALF", "10", "<size>16</size>"),
        register("", "TWIN", "12", "<alternateRegister>D</alternateRegister>"),
    ];
    let merged = "(at = 0x00) a: u32, (at = 0x04) b: u8, (at = 0x0A) half: u16, (at = 0x0C) d: u32, \
                  (at = 0x0C, alias) twin: u32,";
    let both = [peripheral("", "T0", "", &old), peripheral("T0", "T1", "", &new)];
    assert_eq!(body(&import(Svd::new(), "", &both), "T1"), merged);
    let clusters = [
        format!("<cluster><name>X</name><addressOffset>0</addressOffset>{}</cluster>", old.concat()),
        format!("<cluster derivedFrom='X'><name>Y</name><addressOffset>16</addressOffset>{}</cluster>", new.concat()),
    ];
    assert_eq!(body(&import(Svd::new(), "", &[peripheral("", "P", "", &clusters)]), "Y"), merged);
}

#[test]
fn named_values_are_merged_by_name_and_number() {
    let values = |base: &str, head: &str, all: &[(&str, u8)]| {
        let one = |(name, value): &(&str, u8)| {
            format!("<enumeratedValue><name>{name}</name><value>{value}</value></enumeratedValue>")
        };
        format!("<enumeratedValues{}>{head}{}</enumeratedValues>", from(base), all.iter().map(one).collect::<String>())
    };
    let all = fields(&[
        field("", "A", "2:0", &values("", "<name>V</name>", &[("OFF", 0), ("SLOW", 1), ("FAST", 2)])),
        field("", "B", "5:3", &values("V", "", &[("LAZY", 1), ("FAST", 4)])),
        field("A", "C", "8:6", &values("", "<usage>write</usage>", &[("GO", 7)])),
    ]);
    let import = import(Svd::new(), "", &[peripheral("", "P", "", &[register("", "R", "0", &all)])]);
    assert_eq!(body(&import, "RB"), "Off = 0, Lazy = 1, Fast = 4,");
    assert!(body(&import, "R").contains("access = ro) c: RA, (bits = 6..=8, alias, access = wo) c_write: RCWrite,"));
}

#[test]
fn a_warning_names_the_peripheral_that_it_holds_for() {
    let members = [register("", "R", "0", &fields(&[field("", "WIDE", "19:0", ""), field("", "LOST", "40:40", "")]))];
    let all = [
        peripheral("T0", "T2", "", &[]),
        peripheral("", "T0", "", &members),
        peripheral("T0", "T1", "<size>16</size>", &[]),
    ];
    let lost =
        |name: &str, bits: u8| format!("{name}.R.LOST: starts at bit 40, but the register has {bits} bits; left out");
    let cut = "T1.R.WIDE: ends at bit 19, but the register has 16 bits; cut to fit".to_owned();
    assert_eq!(warnings(&import(Svd::new(), "", &all)), [lost("T0", 32), cut, lost("T1", 16)]);
    assert_eq!(warnings(&import(Svd::new().peripheral("T2"), "", &all)), [lost("T2", 32)]);
}
