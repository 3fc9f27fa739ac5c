//! The SVD importer.
#![no_main]

use std::ops::Range;

use fastrand::Rng;
use layout_tools::Model;
use layout_tools::import::Svd;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(import) = Svd::new().parse(bytes) {
        assert!(!import.source.contains(|letter: char| letter.is_control() && letter != '\n'));
    }
    if let Ok(model) = Model::from_svd(bytes) {
        Model::from_lock(&model.to_lock()).unwrap();
    }
});

// Few changes to bytes leave well-formed XML, so most changes are made to whole elements.
libfuzzer_sys::fuzz_mutator!(|input: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mut rng = Rng::with_seed(seed.into());
    let text = std::str::from_utf8(&input[..size]).ok().filter(|_| rng.u8(..4) != 0);
    match text.and_then(|text| mutate(text, &mut rng)).filter(|changed| changed.len() <= max_size) {
        Some(changed) => {
            input[..changed.len()].copy_from_slice(changed.as_bytes());
            changed.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(input, size, max_size),
    }
});

fn mutate(text: &str, rng: &mut Rng) -> Option<String> {
    let all = elements(text);
    let (own, other) = (rng.choice(&all)?, rng.choice(&all)?);
    let number = |rng: &mut Rng| if rng.bool() { rng.u64(..66) } else { (1 << rng.u8(..34)) - rng.u64(..2) };
    let names = all.iter().filter(|element| text[element.whole.clone()].starts_with("<name>"));
    let name = rng.choice(names.collect::<Vec<_>>()).map_or("", |element| &text[element.inside.clone()]);
    let (start, tag_end) = (own.inside.start..own.inside.start, own.inside.start - 1);
    let (range, replacement) = match rng.u8(..8) {
        0 => (own.whole.clone(), String::new()),
        1 => (own.whole.end..own.whole.end, text[own.whole.clone()].to_owned()),
        2 => (start, text[other.whole.clone()].to_owned()),
        3 => (start, format!("<dim>{}</dim><dimIncrement>{}</dimIncrement>", number(rng), number(rng))),
        4 => (tag_end..tag_end, format!(" derivedFrom=\"{name}\"")),
        5 => (own.inside.clone(), name.to_owned()),
        _ => (own.inside.clone(), number(rng).to_string()),
    };
    Some([&text[..range.start], &replacement, &text[range.end..]].concat())
}

struct Element {
    whole: Range<usize>,
    inside: Range<usize>,
}

fn elements(text: &str) -> Vec<Element> {
    let (mut found, mut open) = (Vec::new(), Vec::<Range<usize>>::new());
    for (start, _) in text.match_indices('<') {
        let Some(end) = text[start..].find('>').map(|len| start + len + 1) else { break };
        match &text.as_bytes()[start + 1..end - 1] {
            [b'/', ..] => {
                let first = open.pop().filter(|first| first.end <= start);
                found.extend(first.map(|first| Element { whole: first.start..end, inside: first.end..start }));
            }
            [b'!' | b'?', ..] | [.., b'/'] => {}
            _ => open.push(start..end),
        }
    }
    found
}
