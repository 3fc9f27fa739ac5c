//! Counts of what was tried, which show that a run which passes did try something.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

/// A name that starts with `most` keeps its highest figure, and any other their sum.
#[derive(Default)]
pub struct Tally(BTreeMap<String, u64>);

impl Tally {
    pub fn add(&mut self, name: &str, figure: u64) {
        let kept = self.0.entry(name.to_owned()).or_default();
        *kept = if name.starts_with("most") { figure.max(*kept) } else { *kept + figure };
    }

    pub fn add_fault(&mut self, check: &str, seed: u64) {
        self.add(&format!("fault in {check}, seed {seed}"), 1);
    }

    /// Each check that failed, with its seed.
    pub fn faults(&self) -> BTreeSet<&str> {
        self.0.keys().filter_map(|name| name.strip_prefix("fault in ")).collect()
    }

    pub fn get(&self, name: &str) -> u64 {
        self.0.get(name).copied().unwrap_or(0)
    }

    /// Adds what another tally printed.
    pub fn absorb(&mut self, printed: &str) {
        for (figure, name) in printed.lines().filter_map(|line| line.trim().split_once("  ")) {
            self.add(name, figure.parse().expect("a figure"));
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(name, figure)| writeln!(f, "{figure:>10}  {name}"))
    }
}
