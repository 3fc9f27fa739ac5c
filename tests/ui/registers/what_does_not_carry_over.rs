use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(registers)]
struct Channel {
    #[overlay(default = [1, 2])]
    levels: [u8; 2],
}

#[derive(Overlay)]
#[overlay(registers, endian = big)]
struct Device {
    address: core::net::Ipv4Addr,
    channel: Channel,
}

fn main() {}
