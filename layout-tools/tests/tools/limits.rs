//! Lock files past the limits on size and depth, and small ones that expand without bound.

use std::fs::File;
use std::io::{self, Write};

use layout_tools::{DiagramOptions, DiffOptions, Dump, DumpOptions, Model, Style, Verdict};
use layout_tools::{diagram_text, diff, export_c, show};
use serde_json::{Value, json};

use crate::support::{Folder, lock_of};

pub fn lock(types: &[Value]) -> String {
    lock_of(&types.iter().map(Value::to_string).collect::<Vec<_>>().join(","))
}

pub fn read(types: &[Value]) -> Model {
    Model::from_lock(&lock(types)).unwrap()
}

fn refusal(types: &[Value]) -> String {
    Model::from_lock(&lock(types)).unwrap_err().to_string()
}

pub fn holder(name: &str, kind: &str, size: u64, fields: Value) -> Value {
    json!({"name": name, "kind": kind, "size": size, "endian": "little", "fields": fields})
}

pub fn byte(name: &str, ty: &str) -> Value {
    json!({"name": name, "type": ty, "offset": 0, "bits": 8})
}

pub fn with(mut object: Value, key: &str, value: impl Into<Value>) -> Value {
    object[key] = value.into();
    object
}

/// Why a dump of the first record stops.
pub fn stop(model: &Model, name: &str, data: &[u8]) -> String {
    let mut options = DumpOptions::default();
    options.count = Some(1);
    let dump = Dump::new(model, name, &options).unwrap();
    dump.write(data, io::sink()).unwrap().unwrap().reason
}

/// Unions of one byte, each of which holds the next twice.
fn doubling(levels: usize, member: impl Fn(&str, &str) -> Value) -> Vec<Value> {
    let level = |n: usize| {
        let inner = if n + 1 == levels { "u8".into() } else { format!("@T{}", n + 1) };
        holder(&format!("T{n}"), "union", 1, json!([member("a", &inner), member("b", &inner)]))
    };
    (0..levels).map(level).collect()
}

#[track_caller]
fn assert_expands<T>(result: layout_tools::Result<T>, start: &str, limit: u64) {
    let message = result.err().expect("expected an error").to_string();
    assert!(message.starts_with(&format!("{start} expands to more than {limit} parts")), "{message}");
}

#[test]
fn every_report_refuses_types_that_double_at_each_level() {
    let model = read(&doubling(18, |name, ty| with(byte(name, ty), "flatten", true)));
    let (own, declared) = (2, 18 * 3);
    assert_expands(show(&model, "T0", Style::Plain), "`T0`", 65_536 + 256 * own);
    assert_expands(diagram_text(&model, "T0", &DiagramOptions::default()), "`T0`", 65_536 + 256 * own);
    assert_expands(export_c(&model, "a"), "the header, at `T0`,", 65_536 + 256 * declared);
    assert_expands(diff(&model, &model, &DiffOptions::default()), "the comparison, at `T0`,", 65_536 + 512 * declared);
    assert!(stop(&model, "T0", &[0]).starts_with("the dump expands to more than 66560 parts"));

    assert_eq!(show(&model, "T8", Style::Plain).unwrap().lines().count(), 2 + 2046);
}

#[test]
fn long_names_count_towards_the_limit() {
    let model = read(&doubling(12, |name, ty| byte(&name.repeat(20_000), ty)));
    assert_expands(show(&model, "T0", Style::Plain), "`T0`", 66_048);
    assert_expands(diagram_text(&model, "T0", &DiagramOptions::default()), "`T0`", 66_048);
    assert_expands(diff(&model, &model, &DiffOptions::default()), "the comparison, at `T0`,", 83_968);
}

#[test]
fn export_refuses_to_unroll_arrays_of_arrays_of_registers() {
    let array = json!({"name": "a", "type": "[[[u24; 999]; 999]; 999]", "offset": 0, "bits": 24, "stride": 1 << 25});
    let model = read(&[holder("R", "registers", 1 << 38, json!([array]))]);
    assert_expands(export_c(&model, "a"), "the header, at `R`,", 66_048);
}

#[test]
fn a_type_that_declares_many_fields_is_within_the_limit() {
    let fields: Value = (0..70_000).map(|n| with(byte(&format!("f{n}"), "u8"), "offset", n)).collect();
    let model = read(&[holder("Wide", "record", 70_000, fields)]);
    assert!(show(&model, "Wide", Style::Plain).unwrap().ends_with("f69999: u8\n"));
    assert!(diagram_text(&model, "Wide", &DiagramOptions::default()).unwrap().contains("f69999"));
}

#[test]
fn large_enums_are_within_the_limit() {
    let of = |values: std::ops::Range<u32>| {
        let values: Value = values.map(|n| json!({"name": format!("V{n}"), "value": n})).collect();
        read(&[json!({"name": "E", "kind": "enum", "bits": 32, "values": values})])
    };
    let verdict = |old: &Model, new: &Model| diff(old, new, &DiffOptions::default()).unwrap().verdict();
    assert_eq!(verdict(&of(0..50_000), &of(0..50_000)), Verdict::Same);
    assert_eq!(verdict(&of(0..1000), &of(0..1001)), Verdict::Compatible);
}

#[test]
fn arrays_count_as_levels_of_nesting() {
    let chain = |len: usize| -> Vec<Value> {
        let inner = |n: usize| if n + 1 == len { "[u8; 1]".into() } else { format!("[@T{}; 1]", n + 1) };
        (0..len).map(|n| holder(&format!("T{n}"), "record", 1, json!([byte("x", &inner(n))]))).collect()
    };
    assert_eq!(refusal(&chain(33)), "`T0` nests types more than 64 deep");
    assert_eq!(stop(&read(&chain(32)), "T0", &[]), format!("`{}x` needs 1 byte, but 0 remain", "x[0].".repeat(31)));
}

#[test]
fn deep_json_and_endless_variable_fields_are_refused() {
    let variable = |fields: Value| with(holder("V", "record", 1, fields), "variable", true);
    let sum = (0..130).fold(json!(1), |inner, _| json!(["+", inner, 1]));
    let deep = variable(json!([{"name": "x", "type": "bytes", "offset": 0, "len": sum}]));
    assert_eq!(refusal(&[deep]), "not a valid lock file: its JSON nests more than 127 deep at line 1");

    let text = |run| json!({"name": format!("s{run}"), "type": "cstr", "offset": 0, "run": run, "ends": "own"});
    assert_eq!(
        refusal(&[variable((0..1026).map(text).collect())]),
        "`V.s1025` comes after more than 1024 variable fields"
    );
}

#[test]
fn a_dump_of_a_huge_array_of_empty_records_ends_with_the_data() {
    let array = with(byte("a", "[@Empty; 1000000000000]"), "stride", 8);
    let model =
        read(&[holder("Empty", "record", 1, json!([])), holder("T", "record", 1_000_000_000_000, json!([array]))]);
    assert_eq!(stop(&model, "T", &[0; 3]), "`a[3]` needs 1 byte, but 0 remain");
}

#[test]
fn registers_that_list_themselves_are_drawn_once() {
    let list = json!({"name": "more", "type": "list(@R)", "offset": 1, "ends": "rest"});
    let model = read(&[with(holder("R", "registers", 1, json!([byte("x", "u8"), list])), "variable", true)]);
    assert_eq!(diagram_text(&model, "R", &DiagramOptions::default()).unwrap().matches("0x01 more").count(), 1);
}

#[test]
fn the_command_refuses_huge_files() {
    let folder = Folder::new();
    folder.write("t.lock", lock(&[holder("T", "record", 1, json!([byte("x", "u8")]))]));
    // The files are sparse, and are refused unread.
    for (name, start, mebibytes) in [("a.lock", "{", 256), ("a.svd", "<", 256), ("a.elf", "\x7fELF", 4096)] {
        let mut file = File::create(folder.path(name)).unwrap();
        file.write_all(start.as_bytes()).and_then(|()| file.set_len((mebibytes << 20) + 1)).unwrap();
    }
    for (line, message) in [
        ("show a.lock", "a.lock is larger than 256 MiB, the limit for any input but ELF"),
        ("import a.svd", "a.svd is larger than 256 MiB, the limit for any input but ELF"),
        ("show a.elf", "a.elf is larger than 4096 MiB, the limit for an ELF file"),
        ("dump t.lock a.elf --count all", "a dump holds at most 1024 MiB of data"),
    ] {
        let ran = folder.overlay(&line.split(' ').collect::<Vec<_>>());
        assert!(ran.code == 2 && ran.err.contains(message), "{line}: {}", ran.err);
    }
    assert_eq!(folder.overlay(&["dump", "t.lock", "a.elf", "--offset", "0xFFFFFFFF"]).code, 0);
}

#[test]
#[cfg(unix)]
fn an_endless_input_is_read_only_to_the_limit() {
    let error = Model::read("/dev/zero", &layout_tools::Compiler::default()).unwrap_err();
    assert_eq!(error.to_string(), "/dev/zero is larger than 256 MiB, the limit for any input but ELF");
}

#[test]
fn the_command_refuses_a_report_of_too_many_large_types() {
    let mut types = doubling(6, |name, ty| byte(&name.repeat(50_000), ty));
    types.extend((0..50).map(|n| holder(&format!("U{n}"), "record", 1, json!([byte("x", "@T0")]))));
    let folder = Folder::new();
    folder.write("t.lock", lock(&types));
    let ran = folder.overlay(&["show", "t.lock"]);
    assert_eq!(
        (ran.code, &*ran.err),
        (2, "error: the report is larger than 256 MiB; select fewer types with --type\n")
    );
}
