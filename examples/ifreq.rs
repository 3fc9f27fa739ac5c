//! Asks Linux for a network interface's MTU, through a C struct with an anonymous union.
//!
//! `cargo run --example ifreq [INTERFACE]`

use std::ffi::{c_char, c_int, c_short, c_uchar, c_ulong, c_ushort, c_void};
use std::process::ExitCode;

use layout_core::{FixedStr, Overlay, assert_layout};

#[derive(Overlay, Clone, Copy)]
#[repr(C)]
struct SockAddr {
    family: c_ushort,
    data: [c_char; 14],
}

#[derive(Overlay, Clone, Copy)]
#[repr(C)]
struct IfMap {
    mem_start: c_ulong,
    mem_end: c_ulong,
    base_addr: c_ushort,
    irq: c_uchar,
    dma: c_uchar,
    port: c_uchar,
}

#[derive(Overlay)]
#[repr(C)]
union Argument {
    address: SockAddr,
    flags: c_short,
    mtu: c_int,
    map: IfMap,
    new_name: FixedStr<16>,
    data: *mut c_void,
}

#[derive(Overlay)]
#[repr(C)]
struct IfReq {
    name: FixedStr<16>,
    #[overlay(flatten)]
    _argument: Argument,
}

assert_layout!(IfReq, size = if size_of::<c_ulong>() == 8 { 40 } else { 32 }, { mtu: 16 });

#[cfg(target_os = "linux")]
fn mtu(interface: &str) -> std::io::Result<c_int> {
    use std::os::fd::AsRawFd;

    layout_core::assert_same_layout!(IfReq, repr libc::ifreq, { name: ifr_name, mtu: ifr_ifru.ifru_mtu });

    // The kernel needs the name to end in a NUL.
    let name = FixedStr::try_new(interface).ok().filter(|name| name.as_c_str().is_some());
    let name = name.ok_or_else(|| std::io::Error::other("an interface's name has at most 15 bytes"))?;
    let mut request = layout_core::Aligned::new(IfReqView::new().with_name(name));
    // Any socket will do, and this kind touches no network.
    let socket = std::os::unix::net::UnixDatagram::unbound()?;
    // SAFETY: `SIOCGIFMTU` reads and writes one `struct ifreq`, and the assertions above show that
    // `request` has its size and alignment.
    if unsafe { libc::ioctl(socket.as_raw_fd(), libc::SIOCGIFMTU as _, request.as_mut_ptr()) } != 0 {
        return Err(std::io::Error::last_os_error());
    }
    Ok(request.mtu())
}

#[cfg(not(target_os = "linux"))]
fn mtu(_: &str) -> std::io::Result<c_int> {
    Err(std::io::Error::other("this example needs Linux"))
}

fn main() -> ExitCode {
    let interface = std::env::args_os().nth(1).map_or("lo".into(), |name| name.to_string_lossy().into_owned());
    match mtu(&interface) {
        Ok(mtu) => println!("{interface}: mtu {mtu}"),
        Err(error) => {
            eprintln!("{interface}: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[cfg(all(test, target_os = "linux"))]
#[test]
fn a4_the_mtu_is_what_the_system_reports() {
    let reported = std::fs::read_to_string("/sys/class/net/lo/mtu").unwrap();
    assert_eq!(mtu("lo").unwrap().to_string(), reported.trim());
    assert_eq!(mtu("no-such-thing").unwrap_err().raw_os_error(), Some(libc::ENODEV));
}
