//! What every record offers.

use layout_core::{Aligned, BigEndian, Endian, Error, ErrorKind, LittleEndian, Ordered, Overlay, with_endian};

use crate::support::{hash_of, hex, random_bytes, refusal};

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = big)]
struct Header {
    length: u16,
    kind: u16,
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = little, size = 14)]
struct Bmp {
    #[overlay(magic = 0x4D42)]
    magic: u16,
    #[overlay(require = size >= offset)]
    size: u32,
    r1: u16,
    r2: u16,
    #[overlay(assert_offset = 10, assert_bit = 80)]
    offset: u32,
}

const BMP: &str = "42 4D F6 C6 2D 00 00 00 00 00 36 00 00 00";

#[test]
fn a6_any_alignment_and_any_shortfall() {
    let mut buffer = [0xEE; 16];
    for start in 0..8 {
        buffer[start..start + 4].copy_from_slice(&hex("00 2A 01 00"));
        let header = Header::view(&buffer[start..]).unwrap();
        assert_eq!((header.length(), header.kind()), (42, 256));
        assert!(std::ptr::eq(header.as_bytes(), &buffer[start..start + 4]), "nothing is copied");
        for len in 0..4 {
            let error = Header::view(&buffer[start..start + len]).unwrap_err();
            assert_eq!((error.kind(), error.needed(), error.available()), (ErrorKind::TooShort, Some(4), Some(len)));
        }
    }
    assert_eq!(refusal(Header::view_mut(&mut buffer[..3])), "Header needs 4 bytes, but 3 remain");
}

#[test]
fn a9_a_magic_number_and_a_rule() {
    let mut bytes = hex(BMP);
    let bmp = Bmp::view(&bytes).unwrap();
    assert_eq!((bmp.size(), bmp.offset()), (3_000_054, 54));
    assert_eq!(BmpView::new().with_size(3_000_054).with_offset(54).as_bytes(), bytes);

    Bmp::view_mut(&mut bytes).unwrap().set_size(53);
    assert_eq!(refusal(Bmp::decode(&bytes)), "Bmp.size is 53, which breaks the rule `size >= offset`");
    bytes[1] = b'A';
    let error = Bmp::view(&bytes).unwrap_err();
    assert_eq!(
        (error.to_string().as_str(), error.record(), error.field()),
        ("Bmp.magic is 0x4142, expected 0x4D42", "Bmp", Some("magic"))
    );
    assert_eq!(BmpView::from_bytes(bytes.try_into().unwrap()).magic(), 0x4142);
}

#[test]
fn magic_may_be_bytes_or_numbers() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Signed {
        #[overlay(magic = b"RIFF")]
        short: [u8; 4],
        #[overlay(magic = *b"0123456789")]
        long: [u8; 10],
        #[overlay(magic = [1, 2])]
        numbers: [u16; 2],
    }
    let good = SignedView::new();
    assert_eq!(good.as_bytes(), b"RIFF0123456789\0\x01\0\x02");
    assert!(Signed::view(good.as_bytes()).is_ok());
    assert_eq!(
        refusal(Signed::view(good.with_short(*b"RIFX").as_bytes())),
        "Signed.short is [52, 49, 46, 58], expected [52, 49, 46, 46]"
    );
    assert_eq!(
        refusal(Signed::view(good.with_long(*b"012345678x").as_bytes())),
        "Signed.long has 0x78 in its byte 9, expected 0x39"
    );
    assert_eq!(refusal(Signed::view(good.with_numbers([1, 3]).as_bytes())), "Signed.numbers is 0x3, expected 0x2");
}

#[test]
fn checks_reach_into_records_and_words_but_not_members_or_aliases() {
    #[derive(Overlay, Clone, Copy)]
    #[overlay(word = u8)]
    struct Version {
        #[overlay(bits = 4, require = (1..=3).contains(&minor) || major == 0)]
        minor: u8,
        #[overlay(bits = 4, magic = 4)]
        major: u8,
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    union Either {
        version: Version,
        raw: u8,
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Outer {
        checked: Version,
        member: Either,
        #[overlay(alias = member)]
        alias: Version,
    }
    assert!(Outer::view(&[0x41, 0xFF]).is_ok());
    assert_eq!(refusal(Outer::view(&[0x51, 0x41])), "Version.major is 0x5, expected 0x4");
    assert_eq!(
        refusal(Outer::view(&[0x47, 0x41])),
        "Version.minor is 7, which breaks the rule `(1..=3).contains(&minor) || major == 0`"
    );
}

#[test]
fn records_follow_one_another() {
    let mut bytes = hex("0001 0002 0003 0004 FF");
    let (first, rest) = Header::split(&bytes).unwrap();
    assert_eq!((first.kind(), rest.len()), (2, 5));
    let lengths: Vec<_> =
        Header::iter(&bytes).map(|header| header.map(HeaderView::length).map_err(|error| error.to_string())).collect();
    assert_eq!(lengths, [Ok(1), Ok(3), Err("Header needs 4 bytes, but 1 remains".to_owned())]);
    let mut headers = Header::iter(&bytes);
    assert_eq!((headers.by_ref().count(), headers.rest()), (3, &[0xFF][..]));
    assert_eq!(refusal(Header::slice(&bytes)), "Header cannot take 9 bytes in steps of 4: 1 would be left over");
    Header::slice_mut(&mut bytes[..8]).unwrap()[1].set_kind(0x0A0B);
    let (first, rest) = Header::split_mut(&mut bytes).unwrap();
    first.set_length(u16::from(rest[4]));
    assert_eq!(bytes, hex("00FF 0002 0003 0A0B FF"));
    assert_eq!(Bmp::slice(&[hex(BMP), vec![0; 14]].concat()).unwrap_err().kind(), ErrorKind::Magic);
}

#[test]
fn a_record_of_no_size_cannot_loop() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Nothing {}
    assert_eq!(Nothing::iter(&[1]).map(refusal).collect::<Vec<_>>(), ["Nothing repeats something that has no size"]);
    assert!(Nothing::slice(&[1]).is_err() && Nothing::slice(&[]).unwrap().is_empty());
}

const ROOM: usize = 16;

#[derive(Overlay)]
#[overlay(endian = little, pad_to = ROOM, align = 8, view = Sparse)]
struct Gaps {
    #[overlay(rename = first, readonly, default = 3)]
    a: u8,
    #[overlay(align = 4, assert_offset = 4)]
    b: u16,
    _reserved: u8,
    #[overlay(at = ROOM / 2 + 1)]
    c: u8,
    d: u8,
}

#[test]
fn encode_zeroes_gaps_and_carries_reserved_fields() {
    let (gaps, mut buffer) = (Gaps { a: 1, b: 0x0302, _reserved: 4, c: 5, d: 6 }, [0xEE; 17]);
    assert_eq!(refusal(gaps.encode(&mut buffer[..15])), "Gaps needs 16 bytes, but 15 remain");
    assert_eq!(buffer, [0xEE; 17]);
    assert_eq!(gaps.encode(&mut buffer), Ok(16));
    assert_eq!(buffer[..], hex("01 000000 0203 04 0000 05 06 0000000000 EE"));
    let wrong = Bmp { magic: 0, size: 0, r1: 0, r2: 0, offset: 0 };
    assert_eq!(refusal(wrong.encode(&mut buffer)), "Bmp.magic is 0x0, expected 0x4D42");
}

#[test]
fn equality_and_hashes_ignore_padding_and_reserved_bits() {
    let clean = Sparse::new().with_b(1).with_c(2).with_d(3);
    let dirty = Sparse::from_bytes(hex("03 EEEEEE 0100 EE EEEE 02 03 EEEEEEEEEE").try_into().unwrap());
    assert_eq!((clean, hash_of(clean), clean.first()), (dirty, hash_of(dirty), 3));
    assert_ne!(clean, dirty.with_d(4));
    assert_ne!(hash_of(clean), hash_of(dirty.with_d(4)));

    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Many {
        all: [Gaps; 20],
    }
    let mut many = ManyView::new().with_all([dirty; 20]);
    assert_eq!(
        (many, hash_of(many)),
        (ManyView::new().with_all([clean; 20]), hash_of(ManyView::new().with_all([clean; 20])))
    );
    many.all_mut()[19].set_d(4);
    assert_ne!(many, ManyView::new().with_all([clean; 20]));
}

#[test]
fn views_are_bytes_and_aligned_gives_the_alignment() {
    static_assertions::assert_impl_all!(Sparse: Copy, Send, Sync, Default);
    static_assertions::assert_impl_all!(Error: Copy, Send, Sync, std::error::Error);
    assert_eq!((size_of::<Sparse>(), align_of::<Sparse>(), Gaps::ALIGN, align_of::<Aligned<Sparse>>()), (16, 1, 8, 8));
    assert!(size_of::<Error>() <= 32);
}

#[test]
fn a_generic_record_takes_the_order_that_it_is_given() {
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = generic)]
    struct Inner {
        #[overlay(magic = 0x0102)]
        mark: u16,
    }
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = generic)]
    struct Middle {
        #[overlay(flatten)]
        inner: Inner,
        #[overlay(endian = big)]
        always_big: [Inner; 1],
        value: u16,
    }
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Outer {
        #[overlay(flatten)]
        middle: Middle,
    }
    for (order, text) in [(Endian::Big, "0102 0102 0007"), (Endian::Little, "0201 0102 0700")] {
        let (bytes, mut buffer) = (hex(text), [0xEE; 6]);
        with_endian!(order, E => {
            assert_eq!(Ordered::<Middle, E>::view(&bytes).unwrap().value(), 7);
            assert_eq!(MiddleView::<E>::new().with_value(7).as_bytes(), bytes);
            Ordered::<Middle, E>::encode(&Ordered::<Middle, E>::decode(&bytes).unwrap(), &mut buffer).unwrap();
        });
        assert_eq!(buffer[..], bytes);
    }
    assert!(Ordered::<Middle, BigEndian>::view(&hex("0201 0102 0700")).is_err());
    let outer = OuterView::new();
    let inner: &InnerView<LittleEndian> = outer.inner();
    assert_eq!((outer.mark(), inner.mark(), outer.as_bytes()), (0x0102, 0x0102, &hex("0201 0102 0000")[..]));
}

#[test]
fn no_bytes_make_debug_or_decode_panic() {
    #[derive(Overlay, Debug)]
    #[overlay(endian = big)]
    struct Everything {
        header: layout_test_base::Header,
        text: [layout_core::FixedStr<3>; 2],
        number: f32,
        #[overlay(bits = 7)]
        signed: [i128; 8],
        flag: bool,
    }
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..2000 {
        let view = EverythingView::from_bytes(random_bytes(&mut rng));
        assert!(format!("{view:#?}").ends_with(&format!("flag: {},\n}}", view.as_bytes()[20] != 0)));
        assert_eq!(Everything::decode(view.as_bytes()).is_ok(), view.header().speed().is_ok());
    }
}

#[test]
fn a_default_may_be_the_records_own_size() {
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Sized {
        #[overlay(magic = Self::SIZE as u8)]
        length: u8,
        #[overlay(default = size_of::<SizedView>() as u16 * 2)]
        twice: u16,
    }
    assert_eq!(SizedView::new().to_bytes(), [3, 6, 0]);
    assert_eq!(refusal(Sized::view(&[4, 0, 0])), "Sized.length is 0x4, expected 0x3");
}

#[test]
fn hex_shows_a_negative_number_at_the_width_of_its_type() {
    #[derive(Overlay, Debug)]
    #[overlay(endian = little)]
    struct Signed {
        a: i8,
        b: i16,
        #[overlay(bits = 8)]
        c: i32,
    }
    assert_eq!(format!("{:x?}", SignedView::from_bytes([0xFF; 4])), format!("{:x?}", Signed { a: -1, b: -1, c: -1 }));
}
