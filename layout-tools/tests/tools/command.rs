//! The command: its exit codes, files and messages.

use std::process::Stdio;

use crate::layouts::ALL;
use crate::support::{Folder, lock_of, model};

/// A folder with versions of one record, and a lock file of all the sample layouts.
fn folder() -> Folder {
    let folder = Folder::new();
    let field =
        |name: &str, offset: u8| format!(r#"{{"name": "{name}", "type": "u8", "offset": {offset}, "bits": 8}}"#);
    let versions = [
        ("v1.lock", 2, field("a<b", 0)),
        ("used.lock", 2, field("a<b", 0) + "," + &field("new", 1)),
        ("grown.lock", 3, field("a<b", 0)),
        ("moved.lock", 2, field("a<b", 1)),
    ];
    for (file, size, fields) in versions {
        let record =
            format!(r#"{{"name": "T", "kind": "record", "size": {size}, "endian": "big", "fields": [{fields}]}}"#);
        folder.write(file, lock_of(&record));
    }
    folder.write("all.lock", model(ALL).to_lock());
    folder
}

#[test]
fn diff_exits_by_its_verdict() {
    let folder = folder();
    for (new, codes) in
        [("v1.lock", [0, 0, 0]), ("used.lock", [0, 0, 1]), ("grown.lock", [1, 0, 1]), ("moved.lock", [1, 1, 1])]
    {
        let found =
            ["--json", "--allow-growth", "--exact"].map(|flag| folder.overlay(&["diff", "v1.lock", new, flag]).code);
        assert_eq!(found, codes, "{new}");
    }
    assert_eq!(folder.overlay(&["diff", "v1.lock", "all.lock", "--type", "T"]).code, 1);
    assert_eq!(folder.overlay(&["diff", "v1.lock", "all.lock", "--type", "Typo"]).code, 2);
}

#[test]
fn json_holds_each_change() {
    let out = folder().overlay(&["diff", "v1.lock", "moved.lock", "--json"]).out;
    let change = serde_json::json!({"field": "a<b", "kind": "moved", "verdict": "breaking", "message": "moved from byte 0 to byte 1"});
    let changed = serde_json::json!({"name": "T", "new_name": null, "target_dependent": false, "verdict": "breaking", "changes": [change]});
    let expected = serde_json::json!({"verdict": "breaking", "compared": 1, "types": [changed]});
    assert_eq!(serde_json::from_str::<serde_json::Value>(&out).unwrap(), expected);
}

#[test]
fn trouble_is_exit_2_with_its_cause_and_leaves_files_alone() {
    let folder = folder();
    folder.write("kept.h", "struct kept { int a; };");
    folder.write("newer.lock", r#"{"format": "overlay-lock", "version": 3, "shapes": {}}"#);
    folder.write("cut.lock", &folder.read("all.lock")[..300]);
    folder.write("cut.elf", b"\x7fELF\x02\x01\x01");
    folder.write("empty.lock", "");
    folder.write("lib.rs", "struct A;");
    folder.write("wide.h", b"\xFF\xFEs\0");
    let cases = [
        ("export gone.lock -o kept.h", "cannot read gone.lock"),
        ("export newer.lock -o kept.h", "newer.lock: the lock file has format version 3"),
        ("export cut.lock -o kept.h", "cut.lock: not a valid lock file: EOF while parsing"),
        ("export cut.elf -o kept.h", "cut.elf: the ELF file is damaged"),
        ("export all.lock --type Typo -o kept.h", "there is no type `Typo`"),
        ("export kept.h --cc no-such-compiler", "the C compiler `no-such-compiler` was not found"),
        ("export all.lock -o all.lock", "all.lock is the input"),
        ("export all.lock -o no/folder.h", "cannot write no/folder.h"),
        ("lock all.lock -o kept.h", "the file was left as it is"),
        ("show empty.lock", "the file is empty"),
        ("show lib.rs", "write a lock file with `layout_tools::assert_lock`"),
        ("show wide.h", "the file is UTF-16"),
        ("diagram all.lock --svg", "name the type with --type"),
        ("diagram v1.lock --row-bits 7", "a multiple of 8"),
        ("dump v1.lock kept.h --offset 0x100", "--offset is 256, but the data ends at 23"),
        ("dump v1.lock kept.h --count many", "expected a number"),
    ];
    for (line, reason) in cases {
        let ran = folder.overlay(&line.split(' ').collect::<Vec<_>>());
        assert!(ran.code == 2 && ran.out.is_empty() && ran.err.contains(reason), "{line}: {}", ran.err);
    }
    assert_eq!(folder.read("kept.h"), "struct kept { int a; };");
}

#[test]
fn dump_starts_at_the_offset_and_exits_1_where_the_data_ends_early() {
    let folder = folder();
    folder.write("data", [9, 9, 9, 1, 0, 2, 0, 3]);
    let two = folder.overlay(&["dump", "v1.lock", "data", "--offset", "3", "--count", "2"]);
    assert!(two.code == 0 && two.out.contains("T[1] at 0x5\n00000005  02") && !two.out.contains("T[2]"), "{}", two.out);
    let all = folder.overlay(&["dump", "v1.lock", "data", "--offset", "0x3", "--count", "all"]);
    assert_eq!((all.code, &*all.err), (1, "stopped at offset 0x7: the record needs 2 bytes, but 1 remains\n"));
}

#[test]
fn output_files_hold_what_is_printed_and_a_pipe_gets_no_colour() {
    let folder = folder();
    assert_eq!(folder.overlay(&["diagram", "v1.lock", "-o", "t.svg"]).code, 0);
    assert_eq!(folder.read("t.svg"), folder.overlay(&["diagram", "v1.lock", "--svg"]).out);
    assert_eq!(folder.overlay(&["lock", "all.lock", "-t", "Device", "-o", "device.lock"]).code, 0);
    assert_eq!(folder.read("device.lock"), model(&ALL[..1]).to_lock());
    let shown = folder.overlay(&["show", "all.lock"]).out;
    assert!(shown.contains("record Mixed") && shown.contains("enum Colour") && !shown.contains('\x1b'));
}

#[test]
fn a_closed_pipe_is_quiet() {
    let folder = folder();
    folder.write("data", vec![0; 1 << 20]);
    let mut command = folder.command(env!("CARGO_BIN_EXE_overlay"));
    command.args(["dump", "v1.lock", "data", "--count", "all"]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
}

#[test]
fn every_help_page_has_examples() {
    for name in ["show", "diff", "lock", "diagram", "dump", "export"] {
        assert!(Folder::new().overlay(&[name, "--help"]).out.contains(&format!("Examples:\n  overlay {name} ")));
    }
}
