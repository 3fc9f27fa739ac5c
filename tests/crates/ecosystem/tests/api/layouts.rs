//! The names in `layout`.

use layout_core::layout::{
    Abi, Access, Constant, EnumValue, Expr, Extent, FieldLayout, Found, Kind, Layout, Operator, Piece, TagRange, Type,
};
use layout_core::{Endian, Overlay};

use crate::attributes::{Body, Kinds, Message, Side, Twelve};

#[test]
fn a_layout() {
    let layout: &Layout = Kinds::LAYOUT;
    let _: (&str, Option<&str>, Kind, Option<Endian>) = (layout.name, layout.c_name, layout.kind, layout.endian);
    let _: (Option<Abi>, bool, usize, bool) = (layout.abi, layout.variable, layout.padded_to, layout.target_dependent);
    let _: (&[FieldLayout], &[EnumValue], Option<&str>, u128) =
        (layout.fields, layout.values, layout.other, layout.default);
    let (size, bits, align): (usize, u64, usize) = (layout.size, layout.bits, layout.align);
    assert_eq!((size, bits, align, layout.fingerprint()), (64, 512, 8, Some(Kinds::FINGERPRINT)));

    let found: Found = layout.find("spread[1]").unwrap();
    let _: (&FieldLayout, &Type, Endian, bool) = (found.field, found.ty, found.endian, found.fixed);
    assert_eq!((found.offset(), found.bit_offset, found.bit_width), (8_usize, 64_u64, 8_u64));
    assert_eq!(layout.offset_of("mark"), Some(1_usize));

    let value: EnumValue = Side::LAYOUT.values[0];
    assert_eq!((value.name, value.c_name, value.value), ("Left", Some("SIDE_LEFT"), 0_i128));
    assert_eq!(Body::LAYOUT.variant(5).unwrap().tags[1], TagRange { first: 4, last: 6 });
    assert_eq!(Twelve::LAYOUT.fields[2].pieces[0], Piece { start: 5, end: 7 });
}

#[test]
fn a_field() {
    let field: &FieldLayout = Kinds::LAYOUT.field("mark").unwrap();
    let _: (&str, Option<&str>, Type, Option<Endian>, Access) =
        (field.name, field.c_name, field.ty, field.endian, field.access);
    let _: [u64; 4] = [field.bit_offset, field.bit_width, field.bit_span, field.stride];
    let _: [usize; 4] = [field.offset(), field.run, field.run_size, field.run_align];
    let _: [bool; 7] =
        [field.bitfield, field.alias, field.flatten, field.reserved, field.read_effect, field.magic, field.shrink];
    let _: &[(&str, Expr)] = field.consts;
    let _: ([Option<&str>; 2], Extent, Option<&Expr>) = ([field.require, field.tag], field.extent, field.when);
    let constant: Constant<'static> = field.default.unwrap();
    assert_eq!((constant.number(0), constant.bytes()), (Some(7_i128), None::<&[u8]>));
    let _: (&Type, u64, Option<&Layout>, bool) =
        (field.ty.leaf(), field.ty.leaves(), field.ty.layout(), field.ty.is_signed());
}

#[test]
fn the_enums() {
    let _ = [Abi::C, Abi::Sysv, Abi::I386, Abi::Aapcs, Abi::Msvc];
    let _ = [Kind::Record, Kind::Union, Kind::Tagged, Kind::Newtype, Kind::Word { msb0: true }];
    let _ = [Kind::Enum { signed: true, repr_size: 1 }, Kind::Registers { indexed: true }];
    let _ = [Access::ReadWrite, Access::ReadOnly, Access::WriteOnly, Access::WriteOneToClear, Access::WriteZeroToClear];
    let _ = [Access::WriteOneToSet, Access::WriteZeroToSet, Access::WriteOneToToggle, Access::WriteZeroToToggle];

    const BYTE: &Type = &Type::Int { bits: 8, signed: false };
    let _ = [Type::Size { signed: true }, Type::Pointer, Type::Float { bits: 32 }, Type::Bool, Type::Ipv4, Type::Ipv6];
    let _ = [Type::Str { len: 1 }, Type::Unit, Type::Ordered { ty: BYTE, endian: Endian::Big, unaligned: true }];
    let _ = [Type::Array { element: BYTE, len: 1 }, Type::Described(Side::LAYOUT), Type::Link(|| Message::LAYOUT)];
    let _ = [Type::Bytes, Type::CStr, Type::List(BYTE)];

    const ONE: &Expr = &Expr::Number(1);
    let _ = [Extent::Fixed, Extent::Count(ONE), Extent::Rest, Extent::Own];
    let _ = [Expr::Const(|| None), Expr::Binary(ONE, Operator::Add, ONE), Expr::If(ONE, ONE, ONE), Expr::Opaque("")];
    assert!(matches!(Message::LAYOUT.fields[1].extent, Extent::Len(Expr::Field("kind"))));

    use Operator::*;
    let operators = [Add, Sub, Mul, Div, Rem, Shl, Shr, BitAnd, BitOr, BitXor, Eq, Ne, Lt, Le, Gt, Ge, And, Or];
    assert_eq!(
        operators.map(|operator| operator.apply(6, 2).unwrap()),
        [8, 4, 12, 3, 0, 24, 1, 2, 6, 4, 0, 1, 0, 0, 1, 1, 1, 1]
    );
}
