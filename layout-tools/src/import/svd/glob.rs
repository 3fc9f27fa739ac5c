//! Selects peripherals by name, as a shell selects files.

/// Whether the name is the pattern, or matches its `*`, `?`, `[2-5]` and `[!AB]`. Case does not matter.
pub(super) fn matches(pattern: &str, name: &str) -> bool {
    let [pattern, name] = [pattern, name].map(|text| Vec::from_iter(text.chars().map(|c| c.to_ascii_uppercase())));
    // Only the last star ever needs to take more, so this is where to go on if the rest does not match.
    let (mut wanted, mut rest, mut retry) = (&pattern[..], &name[..], None);
    while let [c, later @ ..] = rest {
        if let ['*', after @ ..] = wanted {
            (wanted, retry) = (after, Some((after, later)));
        } else if let Some(after) = step(wanted, *c) {
            (wanted, rest) = (after, later);
        } else if let Some((after, skipped)) = retry {
            (wanted, rest, retry) = (after, skipped, skipped.get(1..).map(|later| (after, later)));
        } else {
            break;
        }
    }
    (rest.is_empty() && wanted.iter().all(|c| *c == '*')) || pattern == name
}

/// The rest of the pattern, if its start matches this character.
fn step(pattern: &[char], c: char) -> Option<&[char]> {
    let (first, rest) = pattern.split_first()?;
    let Some(end) = rest.iter().position(|c| *c == ']').filter(|_| *first == '[') else {
        return (*first == '?' || *first == c).then_some(rest);
    };
    let (mut set, is_negated) = if let ['!', set @ ..] = &rest[..end] { (set, true) } else { (&rest[..end], false) };
    let mut is_listed = false;
    while let [low, '-', high, later @ ..] | [low @ high, later @ ..] = set {
        (is_listed, set) = (is_listed || (*low..=*high).contains(&c), later);
    }
    (is_listed != is_negated).then_some(&rest[end + 1..])
}
