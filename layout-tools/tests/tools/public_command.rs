//! Every subcommand, flag and exit code of the `overlay` command, and when it uses colour.
//!
//! This is what releases promise. Later changes may only add to this file: one that needs an edit here breaks users.

use std::fs::File;

use serde_json::json;

use crate::limits::{holder, lock, with};
use crate::support::{Folder, data, run};

const OVERLAY: &str = env!("CARGO_BIN_EXE_overlay");

fn folder() -> Folder {
    let (folder, field) = (Folder::new(), json!({"name": "x", "type": "u16", "offset": 0, "bits": 16}));
    let record = |name: &str, size: u64| holder(name, "record", size, json!([field]));
    folder.write("t.lock", lock(&[record("T", 2)]));
    folder.write("two.lock", lock(&[record("T", 2), record("U", 2)]));
    folder.write("grown.lock", lock(&[record("T", 4)]));
    folder.write("big.lock", lock(&[with(record("T", 2), "endian", "big")]));
    folder.write("either.lock", lock(&[with(record("T", 2), "endian", json!(null))]));
    folder.write("data", [1, 0, 2, 0, 3]);
    for name in ["board.lock", "device.svd"] {
        folder.write(name, std::fs::read(data(name)).unwrap());
    }
    folder
}

/// Runs each line, which must give this exit code and print this text.
#[track_caller]
fn assert_runs(folder: &Folder, cases: &[(&str, i32, &str)]) {
    for (line, code, text) in cases {
        let ran = folder.overlay(&line.split_whitespace().collect::<Vec<_>>());
        let printed = if *code == 2 { &ran.err } else { &ran.out };
        assert!(ran.code == *code && printed.contains(text), "`{line}` gave {}:\n{}{}", ran.code, ran.out, ran.err);
    }
}

#[test]
fn each_subcommand_and_flag_has_its_effect_and_exit_code() {
    let version = concat!("overlay ", env!("CARGO_PKG_VERSION"));
    let cases = [
        ("--version", 0, version),
        ("-V", 0, version),
        ("--help", 0, "Exit status"),
        ("-h", 0, "Exit status"),
        ("help import", 0, "--peripheral"),
        ("", 2, "Usage"),
        ("unknown", 2, "unknown"),
        ("show t.lock --unknown", 2, "--unknown"),
        ("show t.lock", 0, "x: u16"),
        ("show gone.lock", 2, "cannot read gone.lock"),
        ("lock t.lock", 0, r#""format": "overlay-lock""#),
        ("diff t.lock t.lock --exact", 0, "no differences"),
        ("diff t.lock two.lock", 0, "compatible"),
        ("diff t.lock two.lock --exact", 1, "compatible"),
        ("diff t.lock two.lock --exact --type T", 0, "no differences"),
        ("diff t.lock grown.lock", 1, "behind a pointer"),
        ("diff t.lock grown.lock --allow-growth", 0, "behind a pointer"),
        ("diff t.lock grown.lock --allow-growth --exact", 2, "--exact"),
        ("diff t.lock grown.lock --json", 1, r#""verdict": "behind_pointer""#),
        ("diff t.lock big.lock", 1, "breaking"),
        ("diff t.lock big.lock --ignore-order", 0, "no differences"),
        ("diagram t.lock", 0, "0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5\n"),
        ("diagram t.lock --row-bits 8", 0, " 0 1 2 3 4 5 6 7\n"),
        ("diagram t.lock --svg", 0, "<svg"),
        ("dump t.lock data", 0, "x = 1\n"),
        ("dump t.lock data --offset 0x2", 0, "x = 2\n"),
        ("dump t.lock data --count 2", 0, "x = 2\n"),
        ("dump t.lock data --count all", 1, "x = 2\n"),
        ("dump two.lock data --type U", 0, "U[0]"),
        ("dump either.lock data --endian little", 0, "x = 1\n"),
        ("dump either.lock data --endian big", 0, "x = 256"),
        ("dump either.lock data", 2, "--endian"),
        ("export t.lock", 0, "_get_x("),
        ("import board.lock", 0, "pub struct Ip6Hdr"),
        ("import device.svd", 0, "pub mod uart1"),
        ("import device.svd -v --mirrors UART*:set=8,clear=16,toggle=24 --mirrors UART0:none", 0, "set_offset"),
        ("import device.svd --crate a --core-git file:///a --runtime cortex-m --priority-bits 3", 0, ""),
        ("import device.svd --crate a --runtime none --core-path a", 2, "--core-path"),
        ("show device.svd", 0, "registers Uart0"),
        ("import t.lock", 2, "not C's"),
    ];
    assert_runs(&folder(), &cases);
}

#[test]
fn selections_leave_the_rest_out() {
    let folder = folder();
    for (line, flags, name, other) in [
        ("show two.lock", ["-t", "--type"], "T", "record U"),
        ("lock two.lock", ["-t", "--type"], "T", "\"U\""),
        ("diagram two.lock", ["-t", "--type"], "T", "U:"),
        ("export two.lock", ["-t", "--type"], "T", "struct U"),
        ("import board.lock", ["-t", "--type"], "link_state", "Ip6Hdr"),
        ("import device.svd", ["-p", "--peripheral"], "UART1", "pub mod uart0"),
    ] {
        let printed = |more: &[&str]| folder.overlay(&[&line.split(' ').collect::<Vec<_>>(), more].concat());
        assert!(printed(&[]).out.contains(other), "{line}");
        for ran in flags.map(|flag| printed(&[flag, name, flag, name])) {
            assert!(ran.code == 0 && !ran.out.contains(other), "{line}: {}", ran.err);
        }
    }
}

#[test]
fn output_goes_to_a_file_or_to_a_dash_and_data_comes_from_one() {
    let folder = folder();
    for (name, input) in [("lock", "t.lock"), ("diagram", "t.lock"), ("export", "t.lock"), ("import", "device.svd")] {
        let printed = folder.overlay(&[name, input, "-o", "-"]).out;
        for flag in ["-o", "--output"] {
            let ran = folder.overlay(&[name, input, flag, "t"]);
            assert_eq!((ran.code, &*ran.out), (0, ""));
            assert_eq!(folder.read("t"), folder.overlay(&[name, input]).out);
            std::fs::remove_file(folder.path("t")).unwrap();
        }
        assert!(!printed.is_empty() && !folder.path("-").exists());
    }
    let input = File::open(folder.path("data")).unwrap();
    assert!(run(folder.command(OVERLAY).args(["dump", "t.lock", "-"]).stdin(input)).out.contains("x = 1\n"));
}

#[test]
fn every_subcommand_takes_a_compiler_and_its_flags() {
    let folder = folder();
    folder.write("a.h", "struct a { int x; };");
    for line in ["show a.h", "diff a.h a.h", "lock a.h", "diagram a.h", "dump a.h data", "export a.h", "import a.h"] {
        assert_runs(&folder, &[(&format!("{line} --cc absent --included -- -DA"), 2, "`absent` was not found")]);
    }
    assert!(
        run(folder.command(OVERLAY).args(["show", "a.h"]).env("CC", "unset")).err.contains("`unset` was not found")
    );
}

#[test]
#[ignore = "needs gcc"]
fn flags_reach_the_compiler_and_included_types_are_asked_for() {
    let folder = folder();
    folder.write("inner.h", "struct inner { int y; };");
    folder.write("a.h", "#include \"inner.h\"\nstruct a { char x[LEN]; };");
    assert_runs(&folder, &[("show a.h --cc gcc --included -- -DLEN=5", 0, "record inner")]);
    let own = folder.overlay(&["show", "a.h", "--cc", "gcc", "--", "-DLEN=5"]).out;
    assert!(own.contains("record a: 5 bytes") && !own.contains("inner"), "{own}");
}

#[test]
#[ignore = "needs script, from util-linux"]
fn colour_is_for_a_terminal_that_does_not_refuse_it() {
    let folder = folder();
    for line in ["show t.lock", "diff t.lock big.lock", "dump t.lock data"] {
        let on_terminal = |name: &str, value: &str| {
            let mut script = folder.command("script");
            script.args(["-qc", &format!("\"$OVERLAY\" {line}"), "/dev/null"]).env("OVERLAY", OVERLAY);
            run(script.env("TERM", "xterm").env_remove("NO_COLOR").env(name, value)).out.replace('\r', "")
        };
        let plain = folder.overlay(&line.split(' ').collect::<Vec<_>>()).out;
        assert!(!plain.contains('\x1b'));
        assert!(on_terminal("TERM", "xterm").contains("\x1b[1m") && on_terminal("NO_COLOR", "").contains("\x1b[1m"));
        assert_eq!((on_terminal("NO_COLOR", "1"), on_terminal("TERM", "dumb")), (plain.clone(), plain));
    }
}
