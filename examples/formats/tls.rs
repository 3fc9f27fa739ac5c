//! A TLS record that holds a whole ClientHello (RFC 8446, 4.1.2). Each length is a prefix, and must be used up.

use std::io::Write;

use layout_core::{Error, List, Overlay};

use crate::tool::Failure;

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Record<'a> {
    #[overlay(magic = 22)]
    pub kind: u8,
    pub version: u16,
    #[overlay(len_prefix = u16)]
    pub handshake: Handshake<'a>,
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Handshake<'a> {
    #[overlay(magic = 1)]
    pub kind: u8,
    #[overlay(len_prefix = u24, exact)]
    pub hello: ClientHello<'a>,
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct ClientHello<'a> {
    pub version: u16,
    pub random: [u8; 32],
    #[overlay(len_prefix = u8, require = session.len() <= 32)]
    pub session: &'a [u8],
    #[overlay(len_prefix = u16)]
    pub suites: List<'a, u16>,
    #[overlay(len_prefix = u8)]
    pub compressions: &'a [u8],
    /// Before TLS 1.3, a hello may simply end here.
    #[overlay(when = self.remaining() > 0, len_prefix = u16)]
    pub extensions: Option<List<'a, Extension<'a>>>,
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Extension<'a> {
    pub kind: u16,
    #[overlay(tag = kind, len_prefix = u16, exact)]
    pub value: Value<'a>,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
pub enum Value<'a> {
    #[overlay(tag = 0)]
    Server {
        #[overlay(len_prefix = u16)]
        names: List<'a, ServerName<'a>>,
    },
    #[overlay(tag = 16)]
    Application {
        #[overlay(len_prefix = u16)]
        protocols: List<'a, Protocol<'a>>,
    },
    #[overlay(other)]
    Other(&'a [u8]),
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct ServerName<'a> {
    pub kind: u8,
    #[overlay(len_prefix = u16)]
    pub host: &'a [u8],
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Protocol<'a> {
    #[overlay(len_prefix = u8)]
    pub name: &'a [u8],
}

pub fn print(bytes: &[u8], out: &mut dyn Write) -> Result<(), Failure> {
    let hello = Record::view(bytes)?.handshake().hello();
    writeln!(out, "version {:#06x}", hello.version())?;
    hello.suites().iter().try_for_each(|suite| writeln!(out, "suite {suite:#06x}"))?;
    for extension in hello.extensions().into_iter().flatten() {
        writeln!(out, "extension {}", extension.kind())?;
        match extension.value() {
            ValueRef::Server(server) => {
                server.names().iter().try_for_each(|name| writeln!(out, "host {}", name.host().escape_ascii()))?;
            }
            ValueRef::Application(list) => {
                list.protocols().iter().try_for_each(|one| writeln!(out, "protocol {}", one.name().escape_ascii()))?;
            }
            ValueRef::Other(_) | ValueRef::Unknown { .. } => {}
        }
    }
    Ok(())
}

pub fn hello(extensions: Option<&[Extension<'_>]>) -> Result<Vec<u8>, Error> {
    let (suites, extensions) = (List::new(&[0xC02B, 0xC02F]), extensions.map(List::new));
    let hello = ClientHello { version: 0x0303, random: [7; 32], session: &[], suites, compressions: &[0], extensions };
    Record { kind: 0, version: 0x0301, handshake: Handshake { kind: 0, hello } }.encode_filled_to_vec()
}

pub fn sample() -> Result<Vec<u8>, Error> {
    let (names, protocols) = ([ServerName { kind: 0, host: b"example.org" }], [Protocol { name: b"h2" }]);
    let values = [Value::Server { names: List::new(&names) }, Value::Application { protocols: List::new(&protocols) }];
    hello(Some(&values.map(|value| Extension { kind: 0, value })))
}
