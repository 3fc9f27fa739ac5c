//! Runs the Rust snippets of the README and the guide as tests.
#![no_std]

macro_rules! pages {
    ($($name:ident $path:literal)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    readme "../README.md"
    guide "guide.md"
    protocols "protocols.md"
    formats "formats.md"
    writing "writing.md"
    firmware "firmware.md"
    coming_from_c "coming-from-c.md"
    ci "ci.md"
    soundness "../tests/soundness.md"
}
