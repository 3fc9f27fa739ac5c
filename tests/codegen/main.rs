//! Counts the instructions of accessors, beside those of hand-written twins in `tests/crates/twins`.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

/// Each function's instructions, by its name.
type Listing = BTreeMap<String, Vec<String>>;

fn compile(target: &str, level: &str) -> Listing {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    // A name that is new each time makes cargo compile again, and so write the file.
    let output = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("twins-{:x}.s", fastrand::u64(..)));
    let status = Command::new(root.join("scripts/cross-cargo"))
        .args([
            target,
            "rustc",
            "--quiet",
            "--release",
            "--package",
            "layout-test-twins",
            "--",
            "-C",
            "codegen-units=1",
        ])
        .args(["-C", &format!("opt-level={level}"), "--emit", &format!("asm={}", output.display())])
        .current_dir(root)
        .status();
    assert!(status.unwrap().success());
    let text = std::fs::read_to_string(&output).unwrap();
    std::fs::remove_file(output).unwrap();
    parse(&text)
}

fn parse(text: &str) -> Listing {
    let (mut listing, mut current, mut aliases) = (Listing::new(), String::new(), Vec::new());
    for line in text.lines() {
        // The compiler makes a function that equals another an alias of it.
        if let Some((alias, original)) =
            line.trim().strip_prefix(".set").and_then(|rest| rest.split_once(',')).or(line.split_once(" = "))
        {
            aliases.push((alias.trim().to_owned(), original.trim().to_owned()));
        } else if let Some(label) = line.strip_suffix(':').filter(|label| !label.starts_with(['.', '\t'])) {
            current = label.to_owned();
        } else if line.starts_with('\t') && !line.trim().starts_with(['.', '#', '@', '/']) {
            listing.entry(current.clone()).or_default().push(line.split_whitespace().collect::<Vec<_>>().join(" "));
        }
    }
    for (alias, original) in aliases {
        listing.extend(listing.get(&original).cloned().map(|code| (alias, code)));
    }
    listing
}

/// The instructions of a function, and of those in the listing that it calls.
fn count(listing: &Listing, name: &str) -> usize {
    let callees = listing[name]
        .iter()
        .filter_map(|line| line.rsplit(' ').next())
        .filter(|callee| *callee != name && listing.contains_key(*callee));
    listing[name].len() + callees.map(|callee| count(listing, callee)).sum::<usize>()
}

fn may_panic(code: &[String]) -> bool {
    code.iter().any(|line| ["panic", "fail", "unwrap"].iter().any(|word| line.contains(word)))
}

/// `one_more` names the pairs where ours is known to take one instruction more; docs/performance.md says why.
fn compare(target: &str, one_more: &[&str]) {
    let mut faults = Vec::new();
    // Optimising for size leaves small helpers of either side uninlined, so there only a cliff is looked for.
    for (level, slack) in [("3", 0), ("s", 8)] {
        let listing = compile(target, level);
        let names: Vec<&str> = listing.keys().filter_map(|name| name.strip_prefix("ours_")).collect();
        assert!(names.len() >= 40, "only {} pairs were found", names.len());
        let (mut our_total, mut twin_total) = (0, 0);
        for name in &names {
            let (ours, twin) = (format!("ours_{name}"), format!("twin_{name}"));
            let (our_count, twin_count) = (count(&listing, &ours), count(&listing, &twin));
            (our_total, twin_total) = (our_total + our_count, twin_total + twin_count);
            if our_count > twin_count + slack + usize::from(one_more.contains(name)) || may_panic(&listing[&ours]) {
                let (ours, twin) = (listing[&ours].join("; "), listing[&twin].join("; "));
                faults.push(format!(
                    "{name} at opt-level {level}: {our_count} against {twin_count}\n  ours: {ours}\n  twin: {twin}"
                ));
            }
        }
        let whole: Vec<_> = listing.iter().filter(|(name, _)| name.starts_with("whole_")).collect();
        assert!(whole.len() >= 17, "only {} operations on whole records were found", whole.len());
        for (name, code) in whole.into_iter().filter(|(_, code)| may_panic(code)) {
            faults.push(format!("{name} at opt-level {level} may panic: {}", code.join("; ")));
        }
        println!("{target} at opt-level {level}: {} pairs, {our_total} instructions against {twin_total}", names.len());
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The loads and stores of a function that are not to its stack or from its constants.
fn accesses<'a>(listing: &'a Listing, name: &str) -> Vec<&'a str> {
    let is_access = |line: &&String| {
        (line.starts_with("ld") || line.starts_with("st")) && line.contains('[') && !line.contains("[sp")
    };
    listing[name].iter().filter(is_access).map(String::as_str).collect()
}

fn mnemonics<'a>(listing: &'a Listing, name: &str) -> Vec<&'a str> {
    accesses(listing, name).into_iter().filter_map(|line| line.split([' ', '.']).next()).collect()
}

#[test]
#[ignore = "needs what scripts/cross-cargo needs"]
fn x86_64() {
    compare("x86_64-unknown-linux-gnu", &[]);
}

#[test]
#[ignore = "needs what scripts/cross-cargo needs"]
fn thumbv7m() {
    compare("thumbv7m-none-eabi", &["view", "view_variable"]);
}

#[test]
#[ignore = "needs what scripts/cross-cargo needs"]
fn thumbv6m() {
    compare("thumbv6m-none-eabi", &["view_variable"]);
}

#[test]
#[ignore = "needs what scripts/cross-cargo needs"]
fn a_register_is_accessed_once_at_its_width_without_write_back() {
    for target in ["thumbv7m-none-eabi", "aarch64-unknown-none"] {
        let listing = compile(target, "3");
        for (name, expected) in [
            ("read", &["ldr"][..]),
            ("field", &["ldr"]),
            ("write", &["strb"]),
            ("modify", &["ldr", "str"]),
            ("array", &["ldr"]),
        ] {
            let name = format!("ours_register_{name}");
            assert_eq!(mnemonics(&listing, &name), expected, "{name} on {target}");
            assert!(
                accesses(&listing, &name).iter().all(|line| line.ends_with(']')),
                "{name} on {target} has write-back"
            );
        }
    }
}
