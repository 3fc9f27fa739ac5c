//! Arrays of every kind of element.

use layout_core::{FixedStr, Overlay};

use crate::support::{hex, panic_message, refusal};

#[derive(Overlay, Debug, PartialEq)]
#[overlay(bits = 2)]
enum Mode {
    Input,
    Output,
    Analog = 3,
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = big)]
struct Point {
    #[overlay(default = 1)]
    x: u8,
    #[overlay(require = y != 0xFF)]
    y: u8,
}

#[test]
fn a16_an_array_of_flags() {
    #[derive(Overlay)]
    #[overlay(endian = little, pad_to = 10)]
    struct Flags {
        #[overlay(bits = 1)]
        flags: [bool; 75],
    }
    let mut view = FlagsView::new();
    view.flags_mut().set(74, true);
    assert_eq!(view.as_bytes(), hex("00 00 00 00 00 00 00 00 00 04"));
    assert_eq!((view.flags().get(73), view.flags().get(74), view.flags().get(75)), (Some(false), Some(true), None));
    assert_eq!((view.flags().len(), view.flags().iter().position(|flag| flag)), (75, Some(74)));
    assert_eq!(
        panic_message(|| view.flags_mut().set(75, true)),
        "Flags.flags has 75 elements, so there is no index 75"
    );
    assert_eq!(
        FlagsView::from_bytes([0xFF; 10]).with_flags([false; 75]).as_bytes(),
        hex("00 00 00 00 00 00 00 00 00 F8")
    );
}

#[test]
fn bytes_and_records_are_lent_as_arrays() {
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = little)]
    struct Shape {
        id: [u8; 2],
        points: [Point; 2],
    }
    let mut shape = ShapeView::new();
    assert_eq!(shape.as_bytes(), hex("00 00 01 00 01 00"), "elements bring their defaults");
    shape.id_mut()[1] = 7;
    shape.points_mut()[1].set_y(9);
    let (id, points): (&[u8; 2], &[PointView; 2]) = (shape.id(), shape.points());
    assert_eq!((id, points[1].y()), (&[0, 7], 9));
    assert_eq!(
        Shape::decode(shape.as_bytes()),
        Ok(Shape { id: [0, 7], points: [Point { x: 1, y: 0 }, Point { x: 1, y: 9 }] })
    );
    assert_eq!(refusal(Shape::view(&hex("00 00 01 00 01 FF"))), "Point.y is 255, which breaks the rule `y != 0xFF`");
    const SET: ShapeView = ShapeView::new().with_points([PointView::new().with_y(2); 2]);
    assert_eq!(SET.as_bytes(), hex("00 00 01 02 01 02"));
}

#[test]
fn nothing_is_written_unless_every_element_fits() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Samples {
        #[overlay(bits = 12)]
        values: [i16; 2],
    }
    let mut samples = SamplesView::from_bytes([0x80, 0x07, 0xFF]);
    let named: layout_core::ArrayRef<'_, i16, 2> = samples.values().erased();
    assert!(named == samples.values() && named == [-2048, 2047]);
    assert_eq!(
        refusal(samples.try_set_values([1, 2048])),
        "Samples.values cannot hold 2048: its width is 12, with the sign"
    );
    assert!(samples.values_mut().try_copy_from([1, -2049]).is_err());
    assert!(samples.values_mut().try_copy_from([1]).is_err());
    assert_eq!(samples.as_bytes(), hex("80 07 FF"));
    samples.values_mut().copy_from([-1, 0x123]);
    assert_eq!(samples.as_bytes(), hex("FF F1 23"));
}

#[test]
fn strides_leave_gaps_that_other_fields_may_fill() {
    #[derive(Overlay)]
    #[overlay(endian = little, size = 10)]
    struct Stereo {
        #[overlay(stride = 4)]
        left: [u16; 2],
        #[overlay(at = 2, stride = 4)]
        right: [u8; 2],
    }
    let stereo = StereoView::from_bytes([0xEE; 10]).with_left([0x0102, 0x0304]).with_right([5, 6]);
    assert_eq!(stereo.as_bytes(), hex("02 01 05 EE 04 03 06 EE EE EE"));
    assert_eq!(stereo.right().iter().rev().collect::<Vec<_>>(), [6, 5]);
    assert_eq!(stereo, StereoView::new().with_left([0x0102, 0x0304]).with_right([5, 6]));
}

#[test]
fn arrays_nest_and_hide_behind_aliases() {
    type Row = [u16; 2];
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Grid {
        #[overlay(default = [[1, 2], [3, 4]])]
        cells: [[u16; 2]; 2],
        row: Row,
        bytes: [[u8; 2]; 2],
        names: [FixedStr<2>; 2],
        modes: [[Mode; 2]; 2],
    }
    let mut grid = const {
        GridView::new().with_row([5, 6]).with_modes([[Mode::Output, Mode::Input], [Mode::Input, Mode::Analog]])
    };
    grid.cells_mut().get_mut(1).unwrap().set(0, 0x0A0B);
    grid.bytes_mut().set(1, [7, 8]);
    grid.names_mut().set(1, FixedStr::new("z"));
    assert_eq!(grid.as_bytes(), hex("0001 0002 0A0B 0004 0005 0006 0000 0708 0000 7A00 43"));
    assert_eq!(grid.cells().to_array(), [[1, 2], [0x0A0B, 4]]);
    assert_eq!((grid.row().get(1), grid.bytes().get(1)), (Some(6), Some(&[7, 8])));
    let (owned, mut buffer) = (Grid::decode(grid.as_bytes()).unwrap(), [0xFF; Grid::SIZE]);
    assert_eq!(format!("{owned:?}"), format!("{grid:?}"));
    owned.encode(&mut buffer).unwrap();
    assert_eq!(buffer, grid.to_bytes());
}

#[test]
fn arrays_in_a_word_follow_its_bit_order_in_any_record() {
    #[derive(Overlay)]
    #[overlay(word = u16)]
    struct Pins {
        #[overlay(stride = 4)]
        modes: [Mode; 4],
        #[overlay(bit = 3, stride = 4)]
        locks: [bool; 4],
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Port {
        #[overlay(flatten)]
        pins: Pins,
    }
    let mut pins = PinsBits::new().with_locks([false, false, false, true]);
    pins.modes_mut().set(1, Mode::Analog);
    assert_eq!(pins.to_bits(), 0x8030);
    let mut port = PortView::new().with_pins(pins);
    assert_eq!((port.modes().get(1), port.locks().to_array()), (Some(Ok(Mode::Analog)), [false, false, false, true]));
    port.modes_mut().set(2, Mode::Output);
    assert_eq!(port.as_bytes(), hex("81 30"));
    assert_eq!(
        format!("{port:?}"),
        "Port { modes: [Input, Analog, Output, Input], locks: [false, false, false, true] }"
    );
}

#[test]
fn bits_narrow_an_array_whose_length_names_self() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Pair {
        #[overlay(bits = 4)]
        nibbles: [u8; Self::COUNT],
    }
    impl Pair {
        const COUNT: usize = 2;
    }
    assert_eq!(PairView::from_bytes([0x12]).nibbles().to_array(), [1, 2]);
}
