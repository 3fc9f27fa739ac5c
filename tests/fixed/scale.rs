//! Deep and large descriptions need no raised limit.

use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Level0 {
    innermost: u16,
}

macro_rules! levels {
    ($($parent:ident $own:ident $anonymous:ident $child:ident,)*) => {$(
        #[derive(Overlay)]
        #[overlay(endian = little)]
        struct $parent {
            $own: u8,
            #[overlay(flatten)]
            $anonymous: $child,
        }
    )*};
}

levels! {
    Level20 f20 _in Level19, Level19 f19 _in Level18, Level18 f18 _in Level17, Level17 f17 _in Level16,
    Level16 f16 _in Level15, Level15 f15 _in Level14, Level14 f14 _in Level13, Level13 f13 _in Level12,
    Level12 f12 _in Level11, Level11 f11 _in Level10, Level10 f10 _in Level9, Level9 f9 _in Level8,
    Level8 f8 _in Level7, Level7 f7 _in Level6, Level6 f6 _in Level5, Level5 f5 _in Level4,
    Level4 f4 _in Level3, Level3 f3 _in Level2, Level2 f2 _in Level1, Level1 f1 _in Level0,
}

#[test]
fn flattening_twenty_deep() {
    let view = Level20View::from_bytes(std::array::from_fn(|index| index as u8));
    assert_eq!((view.f20(), view.f1(), view.innermost()), (0, 19, 0x1415));
}

#[test]
fn an_array_of_a_mebibyte() {
    #[derive(Overlay)]
    #[overlay(endian = big, size = (1 << 20) + (1 << 20) + 4)]
    struct Flash {
        bytes: [u8; 1 << 20],
        words: [u32; 1 << 18],
        #[overlay(magic = 0xCAFE)]
        last: u32,
    }
    let mut memory = vec![0; Flash::SIZE];
    memory[2 << 20..].copy_from_slice(&[0, 0, 0xCA, 0xFE]);
    Flash::view_mut(&mut memory).unwrap().words_mut().set((1 << 18) - 1, 0x0102_0304);
    assert_eq!(memory[(2 << 20) - 4..2 << 20], [1, 2, 3, 4]);
}
