use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    #[overlay(rest)]
    a: &'a [u8],
}

const STORED: u64 = Record::FINGERPRINT;

fn main() {}
