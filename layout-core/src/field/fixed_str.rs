//! Text in a fixed number of bytes.

use core::cmp::Ordering;
use core::ffi::CStr;
use core::fmt::{self, Debug, Display};
use core::hash::{Hash, Hasher};
use core::str::{FromStr, Utf8Error};

use crate::cast::copy;
use crate::error::{Cause, Error, Label};
use crate::reflect::debug::{before_nul, debug_text};

crate::cast::declare_bytes! {
    /// Text in `N` bytes, padded with NULs: C's `char name[N]`.
    ///
    /// The text ends at the first NUL, or fills all `N` bytes. What is read from a buffer need not be
    /// UTF-8. `==` and `Hash` look at the text alone, and the bytes after it are kept as they are.
    ///
    /// ```
    /// use layout_core::FixedStr;
    ///
    /// const NAME: FixedStr<8> = FixedStr::new("eth0");
    /// assert_eq!(NAME, "eth0");
    /// assert_eq!(NAME.to_bytes(), *b"eth0\0\0\0\0");
    /// assert!(FixedStr::<3>::try_new("eth0").is_err());
    /// ```
    pub struct FixedStr<const N: usize>([u8; N]);
}

const LABEL: &Label = &Label::of("FixedStr");

impl<const N: usize> FixedStr<N> {
    /// Pads `text` with NULs.
    ///
    /// # Panics
    ///
    /// If the text is longer than `N` bytes, or holds a NUL.
    #[must_use]
    #[track_caller]
    pub const fn new(text: &str) -> Self {
        match Self::try_new(text) {
            Ok(fixed) => fixed,
            Err(_) if text.len() > N => panic!("the text is longer than its `FixedStr`; use `try_new`"),
            Err(_) => panic!("the text of a `FixedStr` cannot hold a NUL; use `from_bytes`"),
        }
    }

    /// Pads `text` with NULs.
    ///
    /// # Errors
    ///
    /// If the text is longer than `N` bytes, or holds a NUL.
    pub const fn try_new(text: &str) -> Result<Self, Error> {
        let (text, mut bytes) = (text.as_bytes(), [0; N]);
        if text.len() > N {
            return Err(Error::new(LABEL, Cause::Text, [text.len() as u64, N as u64, 0]));
        }
        if before_nul(text).len() < text.len() {
            return Err(Error::new(LABEL, Cause::Nul, [before_nul(text).len() as u64, 0, 0]));
        }
        copy(bytes.split_at_mut(text.len()).0, text, 0);
        Ok(Self(bytes))
    }

    /// Takes any `N` bytes.
    #[must_use]
    pub const fn from_bytes(bytes: [u8; N]) -> Self {
        Self(bytes)
    }

    /// All `N` bytes.
    #[must_use]
    pub const fn to_bytes(self) -> [u8; N] {
        self.0
    }

    /// The bytes of the text, without the padding.
    #[must_use]
    pub const fn as_bytes(&self) -> &[u8] {
        before_nul(&self.0)
    }

    /// The text.
    ///
    /// # Errors
    ///
    /// If it is not UTF-8.
    pub const fn as_str(&self) -> Result<&str, Utf8Error> {
        core::str::from_utf8(self.as_bytes())
    }

    /// The text with its NUL, or `None` if it fills all `N` bytes.
    #[must_use]
    pub const fn as_c_str(&self) -> Option<&CStr> {
        match CStr::from_bytes_until_nul(&self.0) {
            Ok(text) => Some(text),
            Err(_) => None,
        }
    }

    /// The length of the text in bytes.
    #[must_use]
    pub const fn len(&self) -> usize {
        self.as_bytes().len()
    }

    /// Whether the text is empty.
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<const N: usize> Debug for FixedStr<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug_text(&self.0, f)
    }
}

/// Shows U+FFFD for bytes that are not UTF-8.
impl<const N: usize> Display for FixedStr<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Ok(text) = self.as_str() {
            return f.pad(text);
        }
        self.as_bytes().utf8_chunks().try_for_each(|chunk| {
            write!(f, "{}{}", chunk.valid(), if chunk.invalid().is_empty() { "" } else { "\u{FFFD}" })
        })
    }
}

impl<const N: usize> Default for FixedStr<N> {
    fn default() -> Self {
        Self([0; N])
    }
}

impl<const N: usize> FromStr for FixedStr<N> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::try_new(text)
    }
}

impl<const N: usize> TryFrom<&str> for FixedStr<N> {
    type Error = Error;

    fn try_from(text: &str) -> Result<Self, Error> {
        Self::try_new(text)
    }
}

impl<const N: usize> From<[u8; N]> for FixedStr<N> {
    fn from(bytes: [u8; N]) -> Self {
        Self(bytes)
    }
}

impl<const N: usize> PartialEq for FixedStr<N> {
    fn eq(&self, other: &Self) -> bool {
        self.as_bytes() == other.as_bytes()
    }
}

impl<const N: usize> Eq for FixedStr<N> {}

impl<const N: usize> PartialEq<str> for FixedStr<N> {
    fn eq(&self, other: &str) -> bool {
        self.as_bytes() == other.as_bytes()
    }
}

impl<const N: usize> PartialEq<&str> for FixedStr<N> {
    fn eq(&self, other: &&str) -> bool {
        self == *other
    }
}

impl<const N: usize> PartialOrd for FixedStr<N> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<const N: usize> Ord for FixedStr<N> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_bytes().cmp(other.as_bytes())
    }
}

impl<const N: usize> AsRef<[u8]> for FixedStr<N> {
    fn as_ref(&self) -> &[u8] {
        self.as_bytes()
    }
}

impl<const N: usize> Hash for FixedStr<N> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_bytes().hash(state);
    }
}
