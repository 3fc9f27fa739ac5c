//! Writes a new folder of stored data. Run it once, at a release.

use std::path::PathBuf;
use std::{env, fs};

use layout_test_stored::{Binary, LOCKED, Visitor, fingerprints, samples};
use layout_tools::Model;
use serde::Serialize;
use serde_json::to_string;

/// A line for each sample: its name, its JSON and its binary form, with tabs between.
struct Lines(String);

impl Visitor for Lines {
    fn readable<T: Serialize>(&mut self, name: &str, value: T, binary: Option<Binary>) {
        self.write_only(name, value, binary);
    }

    fn write_only<T: Serialize>(&mut self, name: &str, value: T, binary: Option<Binary>) {
        self.0 += &format!("{name}\t{}\t{}\n", to_string(&value).unwrap(), to_string(&binary).unwrap());
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = PathBuf::from(env::args_os().nth(1).ok_or("usage: write NEW_FOLDER")?);
    let (lock, mut values) = (Model::from_layouts(LOCKED)?.to_lock(), Lines(String::new()));
    samples(&mut values);
    fs::create_dir(&folder)?;
    fs::write(folder.join("layouts.lock"), lock)?;
    fs::write(folder.join("fingerprints.txt"), fingerprints())?;
    Ok(fs::write(folder.join("values.tsv"), values.0)?)
}
