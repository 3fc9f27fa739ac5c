//! Enums of named values.

use layout_core::Overlay;

use crate::support::{panic_message, refusal};

#[test]
fn b6_an_unknown_value_harms_no_other_field() {
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(bits = 2)]
    enum Mode {
        Off,
        Slow,
        Fast,
    }
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Config {
        mode: Mode,
        #[overlay(bits = 6)]
        n: u8,
    }
    let config = ConfigView::from_bytes([0x17]);
    assert_eq!((config.mode().unwrap_err().value(), config.n()), (3, 5));
    assert_eq!(format!("{config:?}"), "Config { mode: Unknown(3), n: 5 }");
    assert_eq!(config.with_n(6).to_bytes(), [0x1B]);
    assert_eq!(config.with_mode(Mode::Fast).to_bytes(), [0x16]);
    assert_eq!(refusal(Config::decode(&[0x17])), "Config.mode has no variant for 3");
}

const BASE: u8 = 0x10;

#[derive(Overlay, Debug, PartialEq)]
#[repr(u8)]
enum Protocol {
    Tcp = 6,
    Chaos = BASE,
    Udp,
    #[overlay(other)]
    Other(u8),
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(bits = 1, exhaustive)]
enum Level {
    Low,
    High,
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(bits = 2)]
enum Step {
    Back = -1,
    Stay,
    Forward,
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = big)]
struct Mixed {
    #[overlay(bits = 5, default = Protocol::Udp)]
    protocol: Protocol,
    level: Level,
    #[overlay(default = Step::Back)]
    step: Step,
}

#[test]
fn total_enums_are_read_without_a_result() {
    let mixed = MixedView::new();
    assert_eq!(mixed.to_bytes(), [0b1000_1011]);
    assert_eq!((mixed.protocol(), mixed.level(), mixed.step()), (Protocol::Udp, Level::Low, Ok(Step::Back)));
    let mut mixed = MixedView::from_bytes([0b0000_1110]);
    assert_eq!(
        (mixed.protocol(), mixed.level(), mixed.step().unwrap_err().value()),
        (Protocol::Other(1), Level::High, -2)
    );
    assert_eq!(format!("{mixed:?}"), "Mixed { protocol: Other(1), level: High, step: Unknown(-2) }");
    assert!(panic_message(|| mixed.set_protocol(Protocol::Other(32))).contains("Mixed.protocol"));
    mixed.level_mut().update(|_| Level::Low);
    assert_eq!(mixed.to_bytes(), [0b0000_1010]);
}

#[test]
fn enums_convert_to_and_from_numbers() {
    assert_eq!(
        (Protocol::from(17), Protocol::from(18), u8::from(Protocol::Other(200))),
        (Protocol::Udp, Protocol::Other(18), 200)
    );
    assert_eq!((Level::try_from(1), Step::try_from(-1), i8::from(Step::Forward)), (Ok(Level::High), Ok(Step::Back), 1));
    assert_eq!(Level::try_from(2).unwrap_err().to_string(), "Level has no variant for 2");
}

#[test]
fn an_other_that_does_not_fit_has_a_setter_that_says_so() {
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(bits = 7)]
    enum Op {
        A,
        #[overlay(other)]
        Other(u8),
    }
    #[derive(Overlay)]
    #[overlay(word = u32)]
    struct Instruction {
        op: Op,
        pair: [Op; 2],
        last: Op,
        try_set_last: bool,
    }
    let mut instruction = InstructionBits::from_bits(5);
    let error = instruction.try_set_op(Op::Other(200)).unwrap_err();
    assert_eq!(error.to_string(), "Instruction.op cannot hold 200: its width is 7");
    assert!(instruction.try_set_pair([Op::Other(1), Op::Other(128)]).is_err());
    assert_eq!((instruction.to_bits(), instruction.try_set_last()), (5, false));
    assert_eq!((instruction.try_set_op(Op::Other(100)), instruction.to_bits()), (Ok(()), 100));
}

#[test]
fn an_enum_that_the_target_sizes_is_marked_so() {
    #[derive(Overlay)]
    #[repr(C)]
    enum Kind {
        A,
    }
    #[derive(Overlay)]
    #[repr(usize)]
    enum Wide {
        A,
    }
    #[derive(Overlay)]
    #[repr(C)]
    #[overlay(bits = 8)]
    enum Narrow {
        A,
    }
    #[derive(Overlay)]
    #[overlay(endian = native)]
    struct Native(u16);
    macro_rules! depends {
        ($ty:ty $(, $abi:ident)?) => {{
            #[derive(Overlay)]
            #[overlay(endian = little $(, abi = $abi)?)]
            struct Header {
                kind: $ty,
            }
            Header::LAYOUT.target_dependent
        }};
    }
    assert!(Kind::LAYOUT.target_dependent && depends!(Kind) && depends!([Wide; 2]) && depends!([Native; 2]));
    assert!(!depends!(Narrow) && depends!(Narrow, sysv) && !depends!(u8, sysv));
}
