//! `bits` on a list or an optional field.

use layout_core::{BigEndian, List, LittleEndian, Ordered, Overlay};

use crate::support::{assert_round_trip, hex, refusal, unencodable};

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = big)]
struct Samples<'a> {
    #[overlay(count_prefix = u8, bits = 12)]
    levels: List<'a, u16>,
    #[overlay(when = levels.len() > 2, bits = 24)]
    peak: Option<i32>,
    #[overlay(terminator = 0, bits = 4)]
    digits: List<'a, u8>,
    #[overlay(rest, bits = 1)]
    flags: List<'a, bool>,
}

#[test]
fn elements_are_packed_and_the_list_ends_on_a_whole_byte() {
    let mut bytes = hex("03 ABC DEF 123 0 FFFFFE 1200 81");
    let flags = [true, false, false, false, false, false, false, true];
    let samples = Samples {
        levels: List::new(&[0xABC, 0xDEF, 0x123]),
        peak: Some(-2),
        digits: List::new(&[1, 2]),
        flags: List::new(&flags),
    };
    assert_round_trip(samples.clone(), &bytes);
    assert_eq!(
        unencodable(Samples { digits: List::new(&[16]), ..samples }),
        "Samples.digits cannot hold 16: its width is 4"
    );
    assert_eq!(
        unencodable(Samples { flags: List::new(&[true]), ..samples }),
        "Samples.flags has a count of 8, but its data has 1 elements"
    );
    assert_eq!(refusal(Samples::view(&bytes[..5])), "Samples.levels needs 5 bytes at offset 1, but 4 remain");

    let mut view = Samples::view_mut(&mut bytes).unwrap();
    assert_eq!(
        (view.levels().len(), view.levels().get(1), view.peak(), view.flags().get(7)),
        (3, Some(0xDEF), Some(-2), Some(true))
    );
    view.levels_mut().set(1, 0x456);
    view.peak_mut().unwrap().set(1);
    assert!(view.levels_mut().try_set(0, 0x1000).is_err());
    assert_eq!(bytes, hex("03 ABC 456 123 0 000001 1200 81"));
}

#[test]
fn they_lie_as_an_arrays_do() {
    #[derive(Overlay)]
    #[overlay(endian = generic)]
    struct Listed<'a> {
        #[overlay(rest, bits = 12)]
        all: List<'a, i16>,
    }
    #[derive(Overlay)]
    #[overlay(endian = generic)]
    struct Arrayed {
        #[overlay(bits = 12)]
        all: [i16; 4],
    }
    let bytes = hex("F8FFFF 034000");
    let (little, big) = (
        Ordered::<Listed<'_>, LittleEndian>::view(&bytes).unwrap(),
        Ordered::<Listed<'_>, BigEndian>::view(&bytes).unwrap(),
    );
    assert_eq!(Vec::from_iter(little.all()), [-8, -1, 3, 4]);
    assert_eq!(Vec::from_iter(big.all()), Ordered::<Arrayed, BigEndian>::view(&bytes).unwrap().all().to_array());
}
