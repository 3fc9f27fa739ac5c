//! Accessors beside the best hand-written code for the same job.
//!
//! `tests/codegen` compiles this to assembly and counts each function's instructions. The test here
//! shows that the two functions of a pair do the same.
#![cfg_attr(not(test), no_std)]
#![allow(missing_docs, clippy::missing_safety_doc)]

pub mod layouts;
pub mod whole;

use core::net::Ipv4Addr;

use layout_core::Overlay;
use layouts::*;

type Bytes = [u8; 48];

#[inline(always)]
fn at<const N: usize>(bytes: &Bytes, offset: usize) -> [u8; N] {
    bytes[offset..offset + N].try_into().unwrap()
}

#[inline(always)]
fn put<const N: usize>(bytes: &mut Bytes, offset: usize, value: [u8; N]) {
    bytes[offset..offset + N].copy_from_slice(&value);
}

#[inline(always)]
fn speed(bits: u32) -> Speed {
    match bits & 3 {
        0 => Speed::Off,
        1 => Speed::Low,
        2 => Speed::High,
        _ => Speed::Top,
    }
}

/// Memory that serves as a record or as a device.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(8))]
pub struct Memory(Bytes);

#[inline(always)]
fn register<T>(bytes: &mut Bytes, offset: usize) -> *mut T {
    bytes.as_mut_ptr().wrapping_add(offset).cast()
}

macro_rules! first {
    ($first:ty $(, $other:ty)?) => {
        $first
    };
}

/// Each pair takes a number, and 48 bytes at alignment 1 or else a slice. The bytes of a register's
/// pair must be aligned.
macro_rules! pairs {
    ($b:ident, $n:ident; $($name:ident $([$slice:ty])? -> $result:ty { $ours:expr } { $twin:expr })*) => {
        $(pub mod $name {
            #![allow(unused_variables, unused_unsafe, clippy::unused_unit)]
            use super::*;

            #[unsafe(export_name = concat!("ours_", stringify!($name)))]
            pub unsafe fn ours($b: first!($($slice,)? &mut Bytes), $n: u32) -> $result {
                // SAFETY: the caller aligns the bytes that are used as registers.
                unsafe { $ours }
            }

            #[unsafe(export_name = concat!("twin_", stringify!($name)))]
            pub unsafe fn twin($b: first!($($slice,)? &mut Bytes), $n: u32) -> $result {
                // SAFETY: likewise.
                unsafe { $twin }
            }
        })*

        #[test]
        #[allow(clippy::unnecessary_mut_passed, reason = "some pairs take a shared slice")]
        fn twins_do_the_same() {
            let mut rng = fastrand::Rng::with_seed(1);
            for round in 0..2000 {
                let mut bytes: Bytes = core::array::from_fn(|_| if rng.bool() { rng.u8(..) } else { rng.u8(..20) });
                if round % 4 == 0 {
                    put(&mut bytes, 0, [0xCA, 0xFE]);
                }
                let number = if rng.bool() { rng.u32(..) } else { rng.u32(..70) };
                let len = rng.usize(..=48);
                $(
                    let (mut left, mut right) = (Memory(bytes), Memory(bytes));
                    // SAFETY: `Memory` is aligned.
                    let same = unsafe { $name::ours(&mut left.0 $([..{ let _: $slice; len }])?, number) == $name::twin(&mut right.0 $([..{ let _: $slice; len }])?, number) };
                    assert!(same && left == right, "{} differs for {number} and {bytes:02X?}", stringify!($name));
                )*
            }
        }
    };
}

#[inline(always)]
fn big(bytes: &mut Bytes) -> &mut BigView {
    Big::view_mut(bytes).unwrap()
}

#[inline(always)]
fn little(bytes: &mut Bytes) -> &mut LittleView {
    Little::view_mut(bytes).unwrap()
}

#[inline(always)]
fn ring(bytes: &mut Bytes) -> &mut RingView<8> {
    Ring::view_mut(bytes).unwrap()
}

#[inline(always)]
fn written(bytes: &mut Bytes) -> &mut Ring8View {
    Ring8::view_mut(bytes).unwrap()
}

#[inline(always)]
fn wrapped(bytes: &mut Bytes) -> &mut WrappedView<u32> {
    Wrapped::view_mut(bytes).unwrap()
}

pairs! { b, n;
    nibble_high -> u8 { big(b).first() } { b[0] >> 4 }
    nibble_low -> u8 { big(b).second() } { b[0] & 15 }
    big_u16 -> u16 { big(b).length() } { u16::from_be_bytes(at(b, 2)) }
    little_u16 -> u16 { little(b).length() } { u16::from_le_bytes(at(b, 2)) }
    big_u64 -> u64 { big(b).stamp() } { u64::from_be_bytes(at(b, 16)) }
    little_u64 -> u64 { little(b).stamp() } { u64::from_le_bytes(at(b, 16)) }
    float -> u32 { (big(b).scale() == 0.0).into() } { (f32::from_be_bytes(at(b, 28)) == 0.0).into() }
    address -> Ipv4Addr { little(b).source() } { Ipv4Addr::from(at::<4>(b, 24)) }
    big_straddling -> u16 { big(b).fragment() } { u16::from_be_bytes(at(b, 4)) & 0x1FFF }
    little_straddling -> u16 { little(b).fragment() } { u16::from_le_bytes(at(b, 4)) >> 3 }
    big_three_bytes -> u32 { big(b).flow() } { u32::from_be_bytes(at(b, 5)) & 0xF_FFFF }
    little_three_bytes -> u32 { little(b).flow() } { u32::from_le_bytes(at(b, 5)) >> 12 }
    big_signed -> i32 { big(b).sample() } { i32::from_be_bytes(at(b, 9)) >> 8 }
    little_signed -> i32 { little(b).sample() } { i32::from_le_bytes(at(b, 8)) >> 8 }
    open_enum -> Option<Protocol> { big(b).protocol().ok() } { match b[1] { 6 => Some(Protocol::Tcp), 17 => Some(Protocol::Udp), _ => None } }
    flattened_flag -> bool { big(b).enable() } { b[15] & 1 != 0 }
    flattened_enum -> Speed { little(b).speed() } { speed(u32::from(b[12]) >> 1) }
    flattened_signed -> i8 { big(b).trim() } { b[15] as i8 >> 3 }
    array_element -> Option<u16> { big(b).ports().get(n as usize) } { (n < 4).then(|| u16::from_be_bytes(at(b, 32 + 2 * n as usize))) }
    array_flag -> Option<bool> { little(b).marks().get(n as usize) } { (n < 64).then(|| b[40 + n as usize / 8] >> (n % 8) & 1 != 0) }
    array_sum -> u32 { little(b).ports().iter().map(u32::from).sum() } { (0..4).map(|i| u32::from(u16::from_le_bytes(at(b, 32 + 2 * i)))).sum() }

    set_nibble -> () { big(b).set_first(n as u8 & 15) } { b[0] = b[0] & 15 | (n as u8) << 4 }
    set_big_u16 -> () { big(b).set_length(n as u16) } { put(b, 2, (n as u16).to_be_bytes()) }
    set_little_u64 -> () { little(b).set_stamp(n.into()) } { put(b, 16, u64::from(n).to_le_bytes()) }
    set_big_straddling -> () { big(b).set_fragment(n as u16 & 0x1FFF) } { put(b, 4, [b[4] & 0xE0 | (n >> 8) as u8 & 0x1F, n as u8]) }
    set_little_straddling -> () { little(b).set_fragment(n as u16 & 0x1FFF) } { put(b, 4, (u16::from(b[4] & 7) | (n as u16) << 3).to_le_bytes()) }
    set_three_bytes -> () { big(b).set_flow(n & 0xF_FFFF) } { { b[6] = b[6] & 0xF0 | (n >> 16) as u8 & 15; put(b, 7, (n as u16).to_be_bytes()) } }
    set_signed -> () { little(b).set_sample(n as i32 >> 8) } { { put(b, 9, ((n >> 8) as u16).to_le_bytes()); b[11] = (n >> 24) as u8 } }
    set_flattened_flag -> () { big(b).set_enable(true) } { b[15] |= 1 }
    set_array_element -> () { big(b).ports_mut().set(n as usize & 3, 0x0102) } { put(b, 32 + 2 * (n as usize & 3), [1, 2]) }
    try_set -> bool { big(b).try_set_second(n as u8).is_ok() } { (n as u8) < 16 && { b[0] = b[0] & 0xF0 | n as u8; true } }

    word_field -> u8 { ControlBits::from_bits(n).pending() } { (n >> 16) as u8 & 15 }
    word_signed -> i32 { ControlBits::from_bits(n).trim().into() } { (n << 24) as i32 >> 27 }
    word_pieces -> u8 { ControlBits::from_bits(n).split() } { (n >> 30 | n >> 26 & 4) as u8 }
    word_array -> Option<Speed> { ControlBits::from_bits(n).pins().get(usize::from(b[0] & 3)) } { Some(speed(n >> (20 + 2 * (b[0] & 3)))) }
    with_chain -> u32 { ControlBits::from_bits(n).with_enable(true).with_speed(Speed::High).with_divisor(b[0]).to_bits() } { n & !0xFF07 | u32::from(b[0]) << 8 | 5 }

    view[&[u8]] -> Option<u16> { Big::view(b).ok().map(BigView::length) } { b.first_chunk().map(|b| u16::from_be_bytes(at(b, 2))) }
    view_magic[&[u8]] -> Option<u16> { Marked::view(b).ok().map(MarkedView::value) } {
        b.first_chunk().and_then(|&[m0, m1, v0, v1]| (u16::from_be_bytes([m0, m1]) == 0xCAFE).then_some(u16::from_be_bytes([v0, v1])))
    }
    view_variable[&[u8]] -> Option<usize> { Framed::view(b).ok().map(|framed| framed.body().len()) } {
        b.split_first_chunk().and_then(|(&[_, words], rest)| rest.get(..usize::from(words) * 4)).map(<[u8]>::len)
    }

    ring_before -> u16 { ring(b).index() } { written(b).index() }
    ring_after -> u16 { ring(b).event() } { written(b).event() }
    ring_element -> Option<u16> { ring(b).slots().get(n as usize) } { written(b).slots().get(n as usize) }
    set_ring_after -> () { ring(b).set_event(n as u16) } { written(b).set_event(n as u16) }
    set_ring_element -> () { ring(b).slots_mut().set(n as usize & 7, 9) } { written(b).slots_mut().set(n as usize & 7, 9) }
    view_ring[&[u8]] -> Option<u16> { Ring::<8>::view(b).ok().map(RingView::event) } { Ring8::view(b).ok().map(Ring8View::event) }
    parameter -> u32 { wrapped(b).body() } { u32::from_be_bytes(at(b, 1)) }
    set_parameter -> () { wrapped(b).set_body(n) } { put(b, 1, n.to_be_bytes()) }
    after_parameter -> u16 { wrapped(b).sum() } { u16::from_be_bytes(at(b, 5)) }
    tagged_word -> u8 { match InstructionBits::from_bits(n as u16).operands() { OperandsBits::Jump(jump) => jump.target(), _ => 0 } } {
        if n & 15 == 5 { (n >> 8) as u8 } else { 0 }
    }
    with_tagged_word -> u16 { InstructionBits::new().with_operands(OperandsBits::Jump(JumpBits::new().with_target(n as u8))).to_bits() } {
        (n as u16) << 8 | 5
    }

    register_read -> u32 { DeviceRegs::at(b.as_mut_ptr()).data().read() } { register::<u32>(b, 0).read_volatile() }
    register_field -> bool { DeviceRegs::at(b.as_mut_ptr()).control().read().enable() } { register::<u32>(b, 4).read_volatile() & 1 != 0 }
    register_write -> () { DeviceRegs::at(b.as_mut_ptr()).narrow_mut().write(n as u8) } { register::<u8>(b, 24).write_volatile(n as u8) }
    register_modify -> () { _ = DeviceRegs::at(b.as_mut_ptr()).control_mut().modify(|control| control.with_enable(true)) } {
        register::<u32>(b, 4).write_volatile(register::<u32>(b, 4).read_volatile() & !0xF_0000 | 1)
    }
    register_array -> Option<u32> { DeviceRegs::at(b.as_mut_ptr()).channels().get(n as usize).map(|channel| channel.read()) } {
        (n < 4).then(|| register::<u32>(b, 8 + 4 * n as usize).read_volatile())
    }
}
