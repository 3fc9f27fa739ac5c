//! Descriptions with parameters.

use layout_core::{Layout, List, Overlay};
use layout_tools::{DiffOptions, Model, Style, diff, export_c, show};

use crate::dump::values;
use crate::support::{Folder, assert_same, model};

#[derive(Overlay)]
#[overlay(endian = little)]
struct Ring<const N: usize> {
    index: u16,
    slots: [u16; N],
    event: u16,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Framed<T> {
    sync: u8,
    body: T,
}

trait Class {
    type Address;
}

impl Class for u8 {
    type Address = u32;
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Symbol<C: Class> {
    value: C::Address,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Vector<'a, T> {
    n: u8,
    #[overlay(count = n)]
    items: List<'a, T>,
}

const ALL: &[&Layout] = &[
    Ring::<2>::LAYOUT,
    Framed::<Ring<8>>::LAYOUT,
    Framed::<[i8; 3]>::LAYOUT,
    Symbol::<u8>::LAYOUT,
    Vector::<Framed<bool>>::LAYOUT,
];

#[test]
fn each_instance_has_a_name_of_its_own_in_a_lock_of_version_1() {
    let lock = model(ALL).to_lock();
    let read = Model::from_lock(&lock).unwrap();
    let expected = [
        "Framed<Ring<8>>",
        "Framed<[i8; 3]>",
        "Framed<bool>",
        "Ring<2>",
        "Ring<8>",
        "Symbol<Address = u32>",
        "Vector<Framed<bool>>",
    ];
    assert_eq!(Vec::from_iter(read.types().keys()), expected);
    assert!(lock.contains(r#""version": 1"#));
    assert_same(&read, &model(ALL));
}

#[test]
fn another_argument_is_a_change_of_the_type_that_holds_it() {
    mod old {
        #[derive(layout_core::Overlay)]
        #[overlay(endian = little)]
        pub(super) struct Queue {
            ring: super::Ring<2>,
        }
    }
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Queue {
        ring: Ring<4>,
    }
    let found = diff(&model(&[old::Queue::LAYOUT]), &model(&[Queue::LAYOUT]), &DiffOptions::default()).unwrap();
    let text = found.to_text(Style::Plain);
    assert!(text.contains("event: moved from byte 6 to byte 10"), "{text}");
}

#[test]
fn an_instance_is_shown_drawn_and_dumped_by_its_name() {
    let text = show(&model(ALL), "Ring<8>", Style::Plain).unwrap();
    assert!(text.starts_with("record Ring<8>: 20 bytes"), "{text}");
    assert_eq!(values(Framed::<u16>::LAYOUT, "7E 0001", None), "sync = 126 (0x7e); body = 1");

    let folder = Folder::new();
    folder.write("a.lock", model(ALL).to_lock());
    let svg = folder.overlay(&["diagram", "a.lock", "--svg", "--type", "Framed<Ring<8>>"]).out;
    assert!(svg.contains("Framed&lt;Ring&lt;8&gt;&gt;") && !svg.contains("Ring<"), "{svg}");
    let refusal = folder.overlay(&["show", "a.lock", "--type", "Ring"]);
    assert!(refusal.code == 2 && refusal.err.contains("Ring<2>") && refusal.err.contains("Ring<8>"), "{}", refusal.err);
}

#[test]
#[ignore = "needs gcc"]
fn c_gets_a_struct_for_each() {
    let folder = Folder::new();
    folder.write("all.h", export_c(&model(ALL), "all").unwrap());
    let sizes = "sizeof(struct Ring_2) == 8 && sizeof(struct Ring_8) == 20 && sizeof(struct Framed_Ring_8) == 21";
    folder.write("use.c", format!("#include \"all.h\"\n_Static_assert({sizes}, \"\");\n"));
    folder.tool("gcc -std=c11 -Wall -Wextra -c use.c");
}
