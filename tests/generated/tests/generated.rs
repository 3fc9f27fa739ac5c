//! Checks the descriptions of seeds 0 to 99, or of those in `SEEDS`, as in `SEEDS=100..5100` or `SEEDS=7,42`.

use std::collections::BTreeSet;
use std::path::Path;

use layout_test_generated::check::FEATURES;
use layout_test_generated::{batch, tally::Tally};

/// Larger batches compile no faster for each description, and one that does not build costs a second try.
const BATCH: usize = 25;

fn parse(text: &str) -> Option<Vec<u64>> {
    let mut seeds = BTreeSet::new();
    for part in text.split(',') {
        match part.split_once("..") {
            Some((first, end)) => seeds.extend(first.parse::<u64>().ok()?..end.parse().ok()?),
            None => seeds.extend([part.parse::<u64>().ok()?]),
        }
    }
    (!seeds.is_empty()).then(|| seeds.into_iter().collect())
}

#[test]
fn the_library_agrees_with_a_plain_reader() {
    let given = std::env::var("SEEDS").ok();
    let seeds = parse(given.as_deref().unwrap_or("0..100")).expect("SEEDS lists numbers and ranges, as in 7,100..200");
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let (folder, mut tally) = (scratch.join(format!("seeds-from-{}", seeds[0])), Tally::default());
    for some in seeds.chunks(BATCH) {
        batch::run(some, &folder, scratch.parent().unwrap(), &mut tally);
        let [done, faulty] = ["descriptions", "descriptions with faults"].map(|name| tally.get(name));
        eprintln!("Checked {done} of {}: {faulty} with faults", seeds.len());
    }
    eprint!("{tally}");
    assert_eq!(tally.get("descriptions"), seeds.len() as u64);
    assert!(tally.faults().is_empty(), "set SEEDS to run one of these again: {:?}", tally.faults());

    if given.is_none() {
        let checks = [
            "defaults compared",
            "dumps compared",
            "evaluations counted in view",
            "inputs, refused",
            "records decoded and encoded",
            "records filled",
            "setters that failed",
            "setters that succeeded",
            "values compared",
            "variant setters that failed",
            "variants read back",
            "variants set in words",
        ];
        for name in FEATURES.iter().map(|feature| feature.0).chain(checks) {
            assert!(tally.get(name) > 0, "these seeds give no case of: {name}");
        }
        assert!(tally.get("most nested lists") > 20, "no input nests deep enough to show work that doubles");
    }
}
