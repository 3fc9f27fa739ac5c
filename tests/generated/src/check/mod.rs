//! Holds the library's answers against the reader's. A batch's program calls [`main`].

mod dump;
mod features;
mod getters;
mod owned;
mod setters;
mod variants;

use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};

use fastrand::Rng;
pub use features::FEATURES;
use layout_tools::Model;

use crate::glue::{Glue, restart_count};
use crate::model::{Description, Ty};
use crate::reference::{Checks, Reader, place};
use crate::sample::{noise, steered};
use crate::tally::Tally;
use crate::{choose, source};

/// What went wrong.
type Verdict<T = ()> = Result<T, String>;

/// More evaluations than this, in any call, count as a run without end.
const ENDLESS: u64 = 2_000_000;

struct Checker<'c> {
    d: &'c Description,
    glue: &'c Glue,
    rng: Rng,
    tally: &'c mut Tally,
    /// The first fault that each check found, with its bytes.
    faults: BTreeMap<&'static str, String>,
}

/// Prints each fault on standard error, and the tally on standard output.
pub fn main(batch: &[Glue]) {
    let mut tally = Tally::default();
    for glue in batch {
        let d = choose::description(glue.seed);
        features::count(&d, &mut tally);
        let mut checker =
            Checker { d: &d, glue, rng: Rng::with_seed(!glue.seed), tally: &mut tally, faults: BTreeMap::new() };
        checker.run();
        let faults = checker.faults;
        for (check, fault) in &faults {
            eprintln!("FAULT in {check}, seed {}: {fault}", d.seed);
            tally.add_fault(check, d.seed);
        }
        if !faults.is_empty() {
            eprintln!("Seed {}, where a generic T0 is {:?}:\n{}", d.seed, d.order, source::items(&d));
        }
        tally.add("descriptions", 1);
        tally.add("descriptions with faults", (!faults.is_empty()).into());
    }
    print!("{tally}");
}

/// Calls the library, and makes a panic an error.
fn guarded<T>(limit: u64, call: impl FnOnce() -> T) -> Verdict<T> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    restart_count(limit);
    let result = panic::catch_unwind(AssertUnwindSafe(call));
    panic::set_hook(hook);
    result.map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        format!("panic: {}", text.unwrap_or("?"))
    })
}

fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(fault()) }
}

impl Checker<'_> {
    fn run(&mut self) {
        let (d, root) = (self.d, Ty::Item(0));
        // The command gets Rust layouts through a lock file.
        let locked = guarded(ENDLESS, || Model::from_lock(&Model::from_layouts(&[self.glue.layout])?.to_lock()));
        let model = self.note("dump", &[], locked.and_then(|model| model.map_err(|error| error.to_string())));
        let made = self.new_view();
        self.note("new", &[], made);

        let head = d.record(&root).map_or(0, |record| place::head(d, record)).max(place::size(d, &root)).div_ceil(8);
        let holds_itself = d.reach(&root).contains(&&Ty::List(Box::new(Ty::Item(0))));
        let mut any_valid = false;
        for round in 0..16 {
            let deep = holds_itself && round < 4;
            let len = if deep {
                (head * [14, 24, 31, 40][round]).min(400)
            } else {
                head + self.rng.usize(..if d.is_variable(&root) { 80 } else { 3 })
            };
            let bytes = steered(d, &mut self.rng, &root, d.order, len, deep);
            let size = self.input(&bytes, model.as_ref(), 12);
            any_valid |= size.is_some();
            let size = size.unwrap_or(bytes.len());
            for cut in [size, size.saturating_sub(1), self.rng.usize(..=size), self.rng.usize(..=size)] {
                self.input(&bytes[..cut], model.as_ref(), 1);
            }
            for _ in 0..size.min(3) {
                let mut changed = bytes.clone();
                changed[self.rng.usize(..size)] ^= 1 << self.rng.u8(..8);
                self.input(&changed, model.as_ref(), 1);
            }
            let random = noise(&mut self.rng, len);
            self.input(&random, model.as_ref(), 1);
        }
        self.tally.add("descriptions with no valid input", (!any_valid).into());
    }

    /// Runs every check on some bytes, and returns the record's size if they are valid.
    fn input(&mut self, bytes: &[u8], model: Option<&Model>, setters: usize) -> Option<usize> {
        let mut reader = Reader::new(self.d, bytes, Checks::All);
        let expected = reader.root();
        self.tally.add(if expected.is_ok() { "inputs, valid" } else { "inputs, refused" }, 1);
        self.tally.add("most nested lists", reader.deepest as u64);
        if let Some(model) = model {
            let verdict = self.dump(model, bytes);
            self.note("dump", bytes, verdict);
        }
        let verdict = self.linear(bytes);
        self.note("view", bytes, verdict)?;
        let verdict = self.getters(bytes, &expected);
        self.note("getters", bytes, verdict)?;
        let node = expected.ok()?;
        let verdict = self.recode(bytes, &node);
        self.note("encode", bytes, verdict);
        let verdict = self.setters(bytes, &node, setters);
        self.note("setters", bytes, verdict);
        Some(node.bytes.end)
    }

    /// Keeps the fault with the shortest report.
    fn note<T>(&mut self, check: &'static str, bytes: &[u8], verdict: Verdict<T>) -> Option<T> {
        let report = verdict.as_ref().err().map(|fault| format!("{fault}\n  on the bytes {bytes:?}"));
        if let Some(report) = report.filter(|report| self.faults.get(check).is_none_or(|old| report.len() < old.len()))
        {
            self.faults.insert(check, report);
        }
        verdict.ok()
    }
}
