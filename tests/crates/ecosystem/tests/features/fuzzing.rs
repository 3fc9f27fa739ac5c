use arbitrary::{Arbitrary, Unstructured};
use layout_core::{FixedStr, Overlay};
use layout_test_ecosystem::{
    Command, CommandView, Everything, EverythingView, Instruction, InstructionBits, LineBits, SeveralView,
};

fn from<'a, T: Arbitrary<'a>>(bytes: &'a [u8]) -> arbitrary::Result<T> {
    T::arbitrary(&mut Unstructured::new(bytes))
}

#[test]
fn a_word_has_its_magic_and_no_bits_past_its_width() {
    assert_eq!(from::<LineBits>(&[0xFF; 4]).unwrap().to_bits(), 0x5F_FFFF);
    assert_eq!(from::<LineBits>(&[]).unwrap().to_bits(), 0x50_0000);
}

#[test]
fn a_view_is_the_input_but_for_the_magic_of_the_selected_variant() {
    assert_eq!(from::<CommandView>(&[7, 8, 1]).unwrap().to_bytes(), [0xEC, 8, 1]);
    assert_eq!(from::<CommandView>(&[7, 8, 3]).unwrap().to_bytes(), [7, 8, 3]);
    assert_eq!(CommandView::size_hint(0), (Command::SIZE, Some(Command::SIZE)));
    assert_eq!(from::<FixedStr<2>>(b"hi").unwrap(), "hi");
}

#[test]
fn an_instance_and_a_tagged_word_have_their_magic() {
    assert_eq!(from::<InstructionBits>(&[0xFD]).unwrap().to_bits(), 0xF5);
    assert_eq!(from::<SeveralView<Instruction, 2>>(&[0xFD, 0xFF, 1]).unwrap().as_bytes(), [0xF5, 0xFF, 5]);
}

#[test]
fn a_broken_rule_is_an_error() {
    assert_eq!(from::<CommandView>(&[0, 0, 200]), Err(arbitrary::Error::IncorrectFormat));
}

#[test]
fn view_accepts_whatever_is_made() {
    let (mut random, mut bytes) = (fastrand::Rng::with_seed(9), [0; Everything::SIZE]);
    let made = (0..1000).filter_map(|_| {
        random.fill(&mut bytes);
        from::<EverythingView>(&bytes).ok()
    });
    // `kind < 200` holds for about 78% of all bytes.
    assert!(made.inspect(|view| assert_eq!(Everything::view(view.as_bytes()), Ok(view))).count() > 700);
}
