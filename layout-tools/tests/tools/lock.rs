//! Lock files.

use layout_core::Overlay;
use layout_tools::{Model, assert_lock, check_lock, update_lock};

use crate::layouts::{ALL, Device};
use crate::support::{Folder, assert_same, data, lock_of, model, run};

/// `version-1.lock` is never rewritten: users' files of that version must stay readable, and mean the same.
#[test]
fn a_version_1_file_is_read_and_written_as_it_always_was() {
    let text = std::fs::read_to_string(data("version-1.lock")).unwrap().replace("\r\n", "\n");
    let locked = Model::from_lock(&text).unwrap();
    assert_same(&locked, &model(ALL));
    assert_eq!(locked.to_lock(), text);
    assert_eq!(model(ALL).to_lock(), text);
}

#[test]
fn the_order_of_the_list_does_not_matter() {
    assert_eq!(model(&ALL.iter().copied().rev().collect::<Vec<_>>()).to_lock(), model(ALL).to_lock());
}

/// The test runs itself, since a test may not change its own environment.
#[test]
fn assert_lock_fails_until_overlay_update_writes_the_file() {
    if let Some(path) = std::env::var_os("LOCK_UNDER_TEST") {
        return assert_lock(path, &[Device::LAYOUT]);
    }
    let folder = Folder::new();
    let attempt = |update: &str| {
        let mut command = folder.command(std::env::current_exe().unwrap());
        let command = command.args(["assert_lock_fails_until", "--nocapture"]).env("LOCK_UNDER_TEST", "a.lock");
        run(command.env("OVERLAY_UPDATE", update))
    };
    assert!(attempt("0").err.contains("a.lock does not exist; run the test with OVERLAY_UPDATE=1"));
    assert_eq!((attempt("1").code, attempt("").code), (0, 0));
    folder.write("a.lock", folder.read("a.lock").replace(r#""u8", "offset": 3"#, r#""u8", "offset": 2"#));
    let failed = attempt("");
    assert!(failed.code != 0 && failed.err.contains("data_high: moved from byte 2 to byte 3"), "{}", failed.err);
    assert_eq!((attempt("1").code, attempt("").code), (0, 0));
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
fn a_change_that_moves_no_bits_is_still_shown() {
    let (folder, device) = (Folder::new(), model(&[Device::LAYOUT]));
    let path = folder.write("a.lock", device.to_lock().replace("ControlWord", "Renamed"));
    let message = check_lock(path, &device).unwrap_err().to_string();
    assert!(message.contains("No bits have moved") && message.contains("+ ControlWord: kind"), "{message}");
}

#[test]
fn files_are_read_as_editors_save_them_and_left_so() {
    let (folder, device) = (Folder::new(), model(&[Device::LAYOUT]));
    let windows = format!("\u{FEFF}{}", device.to_lock().replace('\n', "\r\n"));
    for bytes in [windows.clone().into_bytes(), windows.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        let path = folder.write("a.lock", &bytes);
        assert_eq!((check_lock(&path, &device), update_lock(&path, &device)), (Ok(()), Ok(())));
        assert_eq!(std::fs::read(path).unwrap(), bytes);
    }
}

#[test]
fn an_update_replaces_a_merge_conflict_but_no_newer_or_foreign_file() {
    let (folder, device) = (Folder::new(), model(&[Device::LAYOUT]));
    let newer = device.to_lock().replace(r#""version": 1"#, r#""version": 12"#);
    for (text, reason) in
        [(&*newer, "format version 12, but this layout-tools reads up to 2"), ("version = 4\n", "not a valid")]
    {
        let message = update_lock(folder.write("a.lock", text), &device).unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
        assert_eq!(folder.read("a.lock"), text);
    }
    let path = folder.write("a.lock", device.to_lock() + "<<<<<<< HEAD\n");
    assert!(check_lock(&path, &device).unwrap_err().to_string().contains("starts a merge conflict"));
    update_lock(&path, &device).unwrap();
    assert_eq!(folder.read("a.lock"), device.to_lock());
}

#[test]
fn only_layouts_that_depend_on_the_target_name_it() {
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Handle {
        len: usize,
    }
    let text = model(&[Handle::LAYOUT]).to_lock();
    assert!(
        text.contains(r#""target_dependent": true"#) && text.contains(&format!(r#""pointer_bits": {}"#, usize::BITS))
    );
    assert!(!model(ALL).to_lock().contains("target"));
}

#[test]
fn types_of_one_name_are_told_apart_and_large_numbers_survive() {
    mod other {
        #[derive(layout_core::Overlay)]
        #[overlay(endian = big)]
        pub struct Device {
            #[overlay(magic = u64::MAX - 1)]
            pub id: u64,
        }
    }
    let text = model(&[Device::LAYOUT, other::Device::LAYOUT, Device::LAYOUT]).to_lock();
    assert!(text.contains(r#""magic": "18446744073709551614""#));
    let read = Model::from_lock(&text).unwrap();
    assert_eq!(read.listed(), ["Control", "ControlWord", "Device", "Device#2"]);
    assert_eq!(read.types()["Device#2"].fields[0].default, [i128::from(u64::MAX - 1)]);
}

#[test]
fn impossible_types_are_refused_by_name() {
    let record =
        |name: &str, field: &str| format!(r#"{{"name": "{name}", "kind": "record", "size": 1, "fields": [{field}]}}"#);
    let holding =
        |name: &str, ty: &str| record(name, &format!(r#"{{"name": "x", "type": "{ty}", "offset": 0, "bits": 8}}"#));
    let chain = |len: usize| {
        (0..len).map(|n| holding(&format!("T{n}"), &format!("@T{}", n + 1))).chain([holding(&format!("T{len}"), "u8")])
    };
    let twice = r#"{"name": "a", "type": "@NEXT", "offset": 0, "bits": 8}, {"name": "b", "type": "@NEXT", "offset": 0, "bits": 8}"#;
    let doubling = (0..40).map(|n| record(&format!("T{n}"), &twice.replace("NEXT", &format!("T{}", n + 1))));
    let cases = [
        (holding("A", "@B") + "," + &holding("B", "[@A; 1]"), "`A` contains itself: A -> B -> A"),
        (chain(5000).collect::<Vec<_>>().join(","), "`T0` nests types more than 64 deep"),
        (doubling.chain([holding("T40", "u8")]).collect::<Vec<_>>().join(","), "has more than 1048576 fields"),
        (holding("A", &format!("{}u8{}", "[".repeat(5000), "; 1]".repeat(5000))), "a type nests more than 64 deep"),
        (holding("A", "@Gone"), "`A` uses the type `Gone`, which is not defined"),
        (holding("A", "Gone"), "`Gone` is not a type"),
        (holding("A", "[u8; 2]"), "`A.x` ends at bit 16, but its type has 8 bits"),
        (holding("A", "[u8; 18446744073709551615]"), "`A.x` is larger than"),
        (holding("A", "u8") + "," + &holding("A", "u8"), "`A` is defined twice"),
        (holding(r"A\u001b[2J", "u8"), "holds a control character"),
        (holding("A", "u8").replace("offset", "ofset"), "unknown field `ofset`"),
    ];
    for (types, reason) in cases {
        let message = Model::from_lock(&lock_of(&types)).unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
    }
    assert!(Model::from_lock(&lock_of(&chain(60).collect::<Vec<_>>().join(","))).is_ok());
}

/// Whatever a changed number makes of the file, it is refused or every report copes with it.
#[test]
fn no_edit_of_a_number_makes_a_report_panic() {
    use layout_tools::{DiagramOptions, DiffOptions, Dump, DumpOptions, Style};
    let mut accepted = 0;
    for layout in ALL {
        let original = model(&[layout]);
        let text = original.to_lock();
        let starts =
            text.match_indices([' ', '[']).map(|found| found.0 + 1).filter(|at| text.as_bytes()[*at].is_ascii_digit());
        for (start, number) in
            starts.flat_map(|start| ["0", "3", "72", "1099511627776", "18446744073709551615"].map(|n| (start, n)))
        {
            let rest = text[start..].trim_start_matches(|c: char| c.is_ascii_digit());
            let Ok(edited) = Model::from_lock(&format!("{}{number}{rest}", &text[..start])) else { continue };
            accepted += 1;
            let _ = layout_tools::diff(&original, &edited, &DiffOptions::default());
            let _ = layout_tools::export_c(&edited, "a");
            let _ = layout_tools::show(&edited, layout.name, Style::Plain);
            let _ = layout_tools::diagram_text(&edited, layout.name, &DiagramOptions::default());
            let _ = layout_tools::diagram_svg(&edited, layout.name, &DiagramOptions::default());
            let _ = Dump::new(&edited, layout.name, &DumpOptions::default())
                .map(|dump| dump.write(&[2; 99], &mut std::io::sink()));
        }
    }
    assert!(accepted > 100);
}

#[test]
#[cfg(unix)]
fn a_link_to_a_file_that_is_not_there_yet_is_followed() {
    let folder = Folder::new();
    std::os::unix::fs::symlink("real", folder.path("link")).unwrap();
    layout_tools::write_atomically(folder.path("link"), "text").unwrap();
    assert!(folder.path("link").is_symlink() && folder.read("real") == "text");
    std::os::unix::fs::symlink("loop", folder.path("loop")).unwrap();
    let error = layout_tools::write_atomically(folder.path("loop"), "text").unwrap_err();
    assert!(error.to_string().ends_with("its symbolic links form a loop"), "{error}");
}
