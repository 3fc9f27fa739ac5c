//! What placement has learnt of a type.

/// What the library knows of a type beyond its public description.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Facts {
    /// Every bit takes part in `==`.
    pub dense: bool,
    /// `view` has something to check inside.
    pub checked: bool,
    /// `new()` is not all zeros.
    pub defaults: bool,
    /// A tagged union lies inside, so the bits that count depend on the data.
    pub tagged: bool,
    /// It is a tagged enum of words, which is as wide as the widest and lies in a word.
    pub of_words: bool,
    /// A pointer-sized value lies inside.
    pub pointers: bool,
    /// It is an enum whose integer the target chooses.
    pub native_unit: bool,
    /// The attributes make it differ from the Rust item's own layout.
    pub diverges: bool,
    /// A fault has made its size unreliable, so assertions that rest on it stay quiet.
    pub broken: bool,
    /// It is a register block that cannot be memory-mapped.
    pub bus_only: bool,
    /// The alignment that volatile accesses to its fields need.
    pub access_align: usize,
    /// The alignment that Microsoft's rules keep under any packing.
    pub required_align: u64,
}

impl Facts {
    pub const PLAIN: Self = Self {
        dense: true,
        checked: false,
        defaults: false,
        tagged: false,
        of_words: false,
        pointers: false,
        native_unit: false,
        diverges: false,
        broken: false,
        bus_only: false,
        access_align: 1,
        required_align: 1,
    };
}
