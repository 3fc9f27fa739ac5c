use layout_core::Overlay;
use layout_core::registers::{Mock, Transfer};
use layout_test_ecosystem::Permissions;

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = big)]
struct Entry {
    #[overlay(default = Permissions::READ, require = owner != 0)]
    owner: Permissions,
    #[overlay(bits = 4)]
    others: [Permissions; 2],
    #[overlay(endian = little)]
    mask: Permissions,
}

#[test]
fn flags_are_fields_and_keep_bits_that_have_no_name() {
    const ENTRY: EntryView =
        EntryView::new().with_others([Permissions::RUN, Permissions::all()]).with_mask(Permissions::WRITE);
    assert_eq!(ENTRY.to_bytes(), [0, 4, 0x17, 2, 0]);

    let bytes = [0x80, 0x06, 0x42, 1, 0];
    let entry = Entry::view(&bytes).unwrap();
    assert_eq!(entry.owner(), Permissions::READ | Permissions::WRITE | Permissions::from_bits_retain(0x8000));
    assert_eq!(entry.others().to_array(), [Permissions::READ, Permissions::WRITE]);
    let mut copy = [0; 5];
    Entry::decode(&bytes).unwrap().encode(&mut copy).unwrap();
    assert_eq!(copy, bytes);
    assert_eq!(Entry::view(&[0; 5]).unwrap_err().to_string(), "Entry.owner is 0, which breaks the rule `owner != 0`");
}

#[test]
fn flags_that_do_not_fit_are_refused() {
    let error = EntryView::new().others_mut().try_set(0, Permissions::from_bits_retain(16)).unwrap_err();
    assert_eq!(error.to_string(), "Entry.others cannot hold 16: its width is 4");
}

#[test]
fn flags_are_registers() {
    #[derive(Overlay)]
    #[overlay(registers)]
    struct Guard {
        allowed: Permissions,
    }
    let mock = Mock::new();
    mock.set(0, 0x100);
    GuardRegs::mock(&mock).allowed_mut().modify(|allowed| allowed | Permissions::RUN);
    assert_eq!(mock.take(), [Transfer::read(0, 2, 0x100), Transfer::write(0, 2, 0x101)]);
}
