//! Names as Rust writes them: its conventions, its keywords, and no two alike.

use std::collections::{HashMap, HashSet};

use heck::ToSnakeCase;

const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn", "else", "enum",
    "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop", "macro", "match", "mod", "move",
    "mut", "override", "priv", "pub", "ref", "return", "static", "struct", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// The keywords that have no raw form.
const PATH_KEYWORDS: &[&str] = &["crate", "self", "Self", "super"];

pub(super) fn is_keyword(name: &str) -> bool {
    KEYWORDS.contains(&name) || PATH_KEYWORDS.contains(&name)
}

/// One of Rust's naming conventions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Case {
    /// Fields and modules: `tx_ready`.
    Snake,
    /// Types and variants: `TxReady`.
    Camel,
    /// Constants: `TX_READY`.
    Upper,
}

impl Case {
    /// The name in this convention. It starts with a letter, since `_` would take a field's accessors away.
    pub(super) fn of(self, name: &str) -> String {
        // `32MHz` is camel case but for its start, and would mean something else as `32mHz`.
        let is_mixed = name.contains(char::is_lowercase) && name.contains(char::is_uppercase);
        let is_one_word = name.bytes().all(|byte| byte.is_ascii_alphanumeric());
        if self == Self::Camel && is_mixed && is_one_word && name.starts_with(char::is_numeric) {
            return format!("N{name}");
        }
        let mut snake = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_").to_snake_case();
        if snake.is_empty() {
            snake.push_str("unnamed");
        } else if snake.starts_with(|c: char| c.is_ascii_digit()) {
            snake.insert(0, 'n');
        }
        match self {
            Self::Snake => snake,
            Self::Upper => snake.to_ascii_uppercase(),
            Self::Camel => snake.split('_').fold(String::new(), |name, word| {
                let (first, rest) = word.split_at(word.len().min(1));
                self.join(&name, &(first.to_ascii_uppercase() + rest))
            }),
        }
    }

    /// Two numbers stay apart even in a type's name: `Div1_5` is not `Div15`.
    fn join(self, name: &str, word: &str) -> String {
        let digit = |c: char| c.is_ascii_digit();
        let apart = self != Self::Camel || (name.ends_with(digit) && word.starts_with(digit));
        [name, word].join(if apart { "_" } else { "" })
    }
}

/// What the derive makes of a name, as prefixes and suffixes. A name is free only if all of these are.
pub(super) type Derived = &'static [(&'static str, &'static str)];

/// A field of a word or a record.
pub(super) const FIELD: Derived = &[("set_", ""), ("with_", ""), ("try_set_", ""), ("", "_mut")];

/// A name that is free to use.
pub(super) struct Claimed {
    /// As it is written in source: `r#type`.
    pub ident: String,
    /// Whether it got a number, because another had the name.
    pub clashed: bool,
}

/// The names in one namespace.
#[derive(Default)]
pub(super) struct Scope {
    taken: HashSet<String>,
    /// The number that each name last got, so that many of one name need no long search.
    numbers: HashMap<(String, Case, Derived), u64>,
}

impl Scope {
    /// A scope in which these names are taken.
    pub(super) fn without(taken: &[&str]) -> Self {
        Self { taken: taken.iter().map(|name| (*name).to_owned()).collect(), numbers: HashMap::new() }
    }

    /// Whether `claim` would give the name without a number.
    pub(super) fn is_free(&self, name: &str, case: Case, derived: Derived) -> bool {
        !family(&spelled(name, case), derived).any(|name| self.taken.contains(&name))
    }

    /// Takes the name just as it is, and returns whether it was free.
    pub(super) fn take(&mut self, name: &str) -> bool {
        self.taken.insert(name.to_owned())
    }

    /// As `claim`, but a name that is an identifier keeps its spelling.
    pub(super) fn claim_verbatim(&mut self, name: &str) -> Claimed {
        let is_identifier = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
            && !is_keyword(name);
        if is_identifier && self.take(name) {
            return Claimed { ident: name.to_owned(), clashed: false };
        }
        self.claim(name, Case::Upper, &[])
    }

    /// Takes the name, or else the first that is free of `name_2`, `name_3` and so on.
    pub(super) fn claim(&mut self, name: &str, case: Case, derived: Derived) -> Claimed {
        let (mut free, mut clashed) = (spelled(name, case), false);
        while family(&free, derived).any(|name| self.taken.contains(&name)) {
            let last = self.numbers.entry((case.of(name), case, derived)).or_insert(1);
            *last += 1;
            free = case.join(&case.of(name), &last.to_string());
            clashed = true;
        }
        self.taken.extend(family(&free, derived));
        Claimed { ident: if KEYWORDS.contains(&free.as_str()) { format!("r#{free}") } else { free }, clashed }
    }
}

fn spelled(name: &str, case: Case) -> String {
    let name = case.of(name);
    if PATH_KEYWORDS.contains(&name.as_str()) { name + "_" } else { name }
}

fn family(name: &str, derived: Derived) -> impl Iterator<Item = String> {
    [("", "")].iter().chain(derived).map(move |(prefix, suffix)| format!("{prefix}{name}{suffix}"))
}
