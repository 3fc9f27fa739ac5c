layout_core::__private::declare_word! { struct Flag(bool) }

fn main() {}
