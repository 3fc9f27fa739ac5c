//! Makes names that C and C++ take as plain identifiers.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// The keywords of C23 and C++23, and the macros and types that the standard headers or the compilers define.
const TAKEN: &str = "alignas alignof and and_eq asm assert auto bitand bitor bool break case catch char char16_t \
    char32_t char8_t class co_await co_return co_yield compl complex concept const const_cast consteval constexpr \
    constinit continue contract_assert decltype default delete do double dynamic_cast else enum errno explicit export \
    extern false float for friend goto i386 if imaginary inline int linux long math_errhandling mips mutable namespace \
    new noexcept noreturn not not_eq nullptr offsetof operator or or_eq pixel powerpc private protected public register \
    reinterpret_cast requires restrict return sa_handler sa_sigaction short signed sizeof sparc st_atime st_ctime \
    st_mtime static static_assert static_cast std stderr stdin stdout struct sun switch template this thread_local \
    throw true try typedef typeid typename typeof typeof_unqual union unix unsigned using vector virtual void volatile \
    wchar_t while xor xor_eq overlay_copy overlay_get overlay_set overlay_signed L_tmpnam";

/// The text with `_` for each character that an identifier cannot have.
pub(super) fn letters(name: &str) -> String {
    let spell = |c: char| match c {
        _ if c.is_ascii_alphanumeric() => c.to_string(),
        _ if c.is_ascii() => "_".into(),
        _ => format!("u{:04x}", u32::from(c)),
    };
    name.replace("::", "_").chars().map(spell).collect()
}

/// The name of an instance, such as `Table<[u8; 2], 8>`, with one `_` between its words.
pub(super) fn instance(name: &str) -> String {
    let words = name.split(['<', '>', ',', ' ', '[', ']', ';', '=']).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_").replace('-', "minus")
}

/// Whether the name could be a keyword, a macro or a standard type.
fn is_taken(name: &str) -> bool {
    // Any header may define a name in capitals, as <stdio.h> does `EOF`.
    let shouts = name.chars().any(|c| c.is_ascii_uppercase()) && !name.chars().any(|c| c.is_ascii_lowercase());
    let is_standard_type = name.ends_with("_t")
        && ["int", "uint", "size", "ptrdiff", "max_align", "nullptr"].iter().any(|start| name.starts_with(start));
    let is_format = ["PRI", "SCN"].iter().any(|start| name.starts_with(start));
    shouts || is_standard_type || is_format || is_keyword(name)
}

fn is_keyword(name: &str) -> bool {
    TAKEN.split_whitespace().any(|word| word == name)
}

/// Names that must differ from each other.
pub(super) struct Namespace {
    used: HashSet<String>,
    /// The number that each name last got, so that many of one name need no long search.
    numbers: HashMap<String, u64>,
    /// The names that `c_name` gives. They are meant for C, so only a keyword among them changes.
    given: Rc<HashSet<String>>,
}

impl Namespace {
    pub fn new(given: &Rc<HashSet<String>>) -> Self {
        Self { used: HashSet::new(), numbers: HashMap::new(), given: Rc::clone(given) }
    }

    /// The name, or the nearest to it that is safe and still free.
    pub fn claim(&mut self, name: &str) -> String {
        let is_given = self.given.contains(name);
        let mut name = letters(name);
        // The compiler's own names start with two underscores, or one and a capital.
        let is_compilers =
            name.strip_prefix('_').is_some_and(|rest| rest.starts_with(|c: char| c == '_' || c.is_ascii_uppercase()));
        if (is_compilers && !is_given) || name.is_empty() || name.starts_with(|c: char| c.is_ascii_digit()) {
            name.insert(0, 'x');
        }
        if is_keyword(&name) || (is_taken(&name) && !is_given) {
            name.push('_');
        }
        let mut free = name.clone();
        while !self.used.insert(free.clone()) {
            let number = self.numbers.entry(name.clone()).or_insert(1);
            *number += 1;
            free = format!("{name}_{number}");
        }
        free
    }
}

/// The smallest exact-width integer with this many bits, up to 64.
pub(super) fn integer(bits: u64, signed: bool) -> String {
    format!("{}int{}_t", if signed { "" } else { "u" }, bits.next_power_of_two().clamp(8, 64))
}
