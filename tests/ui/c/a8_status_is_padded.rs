use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(abi = c, endian = little)]
struct Smb {
    proto: [u8; 4],
    command: u8,
    #[overlay(assert_offset = 5)]
    status: u32,
    flags: u8,
    flags2: u16,
    pid: u16,
    other: u16,
}

fn main() {}
