//! The enums that reports and lock files spell as one word.

use std::fmt::{self, Display, Formatter};

/// An enum whose `Display` gives one of these words.
pub(crate) trait Keyword: Copy + Display + 'static {
    const ALL: &[Self];
    const WORDS: &[&str];
}

/// Defines an enum whose variants have one spelling in reports and lock files. The first is the default.
macro_rules! keywords {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $word:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
        }

        impl Keyword for $name {
            const ALL: &[Self] = &[$(Self::$variant),*];
            const WORDS: &[&str] = &[$($word),*];
        }

        impl Display for $name {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.pad(match self { $(Self::$variant => $word,)* })
            }
        }
    };
}

keywords! {
    /// What a [`Definition`](super::Definition) describes.
    #[non_exhaustive]
    Kind {
        /// Fields one after another.
        #[default]
        Record = "record",
        /// Members that all start at 0.
        Union = "union",
        /// The bits of one integer.
        Word = "word",
        /// Named values.
        Enum = "enum",
        /// A union of which a tag selects one variant.
        Tagged = "tagged",
        /// A device's registers.
        Registers = "registers",
        /// A Rust struct around one type.
        Newtype = "newtype",
        /// Another name for a C type.
        Typedef = "typedef",
    }
}

keywords! {
    /// A byte order.
    Endian {
        /// The lowest byte first.
        #[default]
        Little = "little",
        /// The highest byte first.
        Big = "big",
    }
}

keywords! {
    /// The rules of a C compiler: see [`layout_core::layout::Abi`].
    #[non_exhaustive]
    Abi {
        /// Those of the target that was built for.
        #[default]
        C = "c",
        /// System V.
        Sysv = "sysv",
        /// System V on 32-bit x86.
        I386 = "i386",
        /// Arm.
        Aapcs = "aapcs",
        /// Microsoft's.
        Msvc = "msvc",
    }
}

keywords! {
    /// What may be done with a field.
    #[non_exhaustive]
    Access {
        /// Read and written.
        #[default]
        ReadWrite = "rw",
        /// Only read.
        ReadOnly = "ro",
        /// Only written.
        WriteOnly = "wo",
        /// Read, and cleared by writing 1.
        WriteOneToClear = "w1c",
        /// Read, and cleared by writing 0.
        WriteZeroToClear = "w0c",
        /// Read, and set by writing 1.
        WriteOneToSet = "w1s",
        /// Read, and set by writing 0.
        WriteZeroToSet = "w0s",
        /// Read, and inverted by writing 1.
        WriteOneToToggle = "w1t",
        /// Read, and inverted by writing 0.
        WriteZeroToToggle = "w0t",
    }
}

keywords! {
    /// Where a [`Model`](super::Model) comes from.
    #[non_exhaustive]
    Language {
        /// `#[derive(Overlay)]`.
        #[default]
        Rust = "rust",
        /// A header, or debug information.
        C = "c",
    }
}
