//! Compiles the descriptions of some seeds into one program, and runs it.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use crate::tally::Tally;
use crate::{choose, source};

/// Adds a batch's figures to the tally, and prints its faults. `folder` gets the program's source, and `target` its build.
pub fn run(seeds: &[u64], folder: &Path, target: &Path, tally: &mut Tally) {
    let mut seeds: BTreeSet<_> = seeds.iter().copied().collect();
    loop {
        write_package(&seeds, folder);
        let Output { status, stdout, stderr } = Command::new(env!("CARGO"))
            .args(["run", "--quiet", "--offline", "--message-format=short", "--target-dir"])
            .arg(target)
            .env("CARGO_INCREMENTAL", "0")
            .current_dir(folder)
            .output()
            .expect("cargo runs");
        let report = String::from_utf8_lossy(&stderr);
        if status.success() {
            eprint!("{report}");
            return tally.absorb(&String::from_utf8_lossy(&stdout));
        }
        // A description that does not build is a fault too. The others go on without it.
        let count = seeds.len();
        seeds.retain(|seed| {
            let file = format!("src/seed_{seed}.rs:");
            let errors: Vec<_> =
                report.lines().filter(|line| line.starts_with(&file) && line.contains("error")).collect();
            if !errors.is_empty() {
                eprintln!(
                    "FAULT in the build, seed {seed}: {}\n{}",
                    errors.join("\n"),
                    source::items(&choose::description(*seed))
                );
                tally.add("descriptions", 1);
                tally.add("descriptions with faults", 1);
                tally.add_fault("the build", *seed);
            }
            errors.is_empty()
        });
        assert!(seeds.len() < count, "the program in {} failed, with {status}:\n{report}", folder.display());
    }
}

fn write_package(seeds: &BTreeSet<u64>, folder: &Path) {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let write = |name: &str, text: String| fs::write(folder.join(name), text).expect("the folder can be written");
    _ = fs::remove_dir_all(folder.join("src"));
    fs::create_dir_all(folder.join("src")).expect("the folder can be made");
    let manifest = format!(
        "[workspace]
[package]
name = {:?}
edition = \"2024\"
[dependencies]
layout-core.path = {:?}
layout-test-generated.path = {here:?}
[profile.dev]
debug = false
# These run for every seed, and are compiled once.
[profile.dev.package]
layout-derive.opt-level = 1
layout-test-generated.opt-level = 1
",
        folder.file_name().expect("the folder has a name"),
        here.join("../../layout-core"),
    );
    write("Cargo.toml", manifest);
    write("Cargo.lock", fs::read_to_string(here.join("../../Cargo.lock")).expect("the workspace has a lock file"));
    for seed in seeds {
        write(&format!("src/seed_{seed}.rs"), source::module(&choose::description(*seed)));
    }
    let modules: String = seeds.iter().map(|seed| format!("mod seed_{seed};\n")).collect();
    let glue: String = seeds.iter().map(|seed| format!("seed_{seed}::GLUE, ")).collect();
    write(
        "src/main.rs",
        format!("#![allow(warnings)]\n{modules}fn main() {{ layout_test_generated::check::main(&[{glue}]) }}\n"),
    );
}
