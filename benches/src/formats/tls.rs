//! Adds up a ClientHello's cipher suites, its extensions' types and the lengths of its host names.
//!
//! Each length must lie inside the one around it, and be used up.

use std::io::Cursor as Stream;

use binrw::BinRead;
use deku::prelude::*;
use layout_core::{List, Overlay};

use super::{Cursor, items, word};
use crate::examples::formats::tls::{self, Extension, ServerName, Value, ValueRef};
use crate::{Contender, each};

pub const CONTENDERS: &[Contender<fn(&[Vec<u8>]) -> u64>] = &[
    ("overlay", |items| each(items, ours)),
    ("overlay, List", |items| each(items, ours_listed)),
    ("by hand", |items| each(items, by_hand)),
    ("tls-parser", |items| each(items, with_tls_parser)),
    ("binrw", |items| each(items, with_binrw)),
    ("deku", |items| each(items, with_deku)),
];

pub fn input() -> Vec<Vec<u8>> {
    items(|rng| {
        let host = format!("{}.example", word(rng));
        let names = [ServerName { kind: 0, host: host.as_bytes() }];
        let server = Extension { kind: 0, value: Value::Server { names: List::new(&names) } };
        let other = |rng: &mut fastrand::Rng| Extension {
            kind: rng.u16(100..200),
            value: Value::Other(&[9; 40][..rng.usize(..40)]),
        };
        let mut extensions = Vec::from_iter((0..rng.usize(6..14)).map(|_| other(rng)));
        extensions.insert(rng.usize(..6), server);
        tls::hello(Some(&extensions)).unwrap()
    })
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    #[overlay(magic = 22)]
    _kind: u8,
    _version: u16,
    #[overlay(len_prefix = u16)]
    handshake: Handshake<'a>,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Handshake<'a> {
    #[overlay(magic = 1)]
    _kind: u8,
    #[overlay(len_prefix = u24, exact)]
    hello: Hello<'a>,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Hello<'a> {
    _version_and_random: [u8; 34],
    #[overlay(len_prefix = u8, require = _session.len() <= 32)]
    _session: &'a [u8],
    #[overlay(len_prefix = u16)]
    suites: List<'a, u16>,
    #[overlay(len_prefix = u8)]
    _compressions: &'a [u8],
    #[overlay(when = self.remaining() > 0, len_prefix = u16)]
    extensions: Option<&'a [u8]>,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct AnyExtension<'a> {
    kind: u16,
    #[overlay(tag = kind, len_prefix = u16, exact)]
    value: Known<'a>,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
enum Known<'a> {
    #[overlay(tag = 0)]
    Server {
        #[overlay(len_prefix = u16)]
        names: &'a [u8],
    },
    #[overlay(other)]
    Other(&'a [u8]),
}

fn ours(bytes: &[u8]) -> Option<u64> {
    let hello = Record::view(bytes).ok()?.handshake().hello();
    let mut sum = hello.suites().iter().map(u64::from).sum();
    for extension in AnyExtension::iter(hello.extensions().unwrap_or_default()) {
        let extension = extension.ok()?;
        sum += u64::from(extension.kind());
        if let KnownRef::Server(server) = extension.value() {
            for name in ServerName::iter(server.names()) {
                sum += name.ok()?.host().len() as u64;
            }
        }
    }
    Some(sum)
}

fn ours_listed(bytes: &[u8]) -> Option<u64> {
    let hello = tls::Record::view(bytes).ok()?.handshake().hello();
    let mut sum = hello.suites().iter().map(u64::from).sum();
    for extension in hello.extensions().into_iter().flatten() {
        sum += u64::from(extension.kind());
        if let ValueRef::Server(server) = extension.value() {
            sum += server.names().iter().map(|name| name.host().len() as u64).sum::<u64>();
        }
    }
    Some(sum)
}

fn by_hand(bytes: &[u8]) -> Option<u64> {
    let mut record = Cursor(bytes);
    let [22, _, _] = record.array()? else { return None };
    let mut handshake = record.prefixed::<2>()?;
    let [1] = handshake.array()? else { return None };
    let mut hello = handshake.prefixed::<3>()?;
    hello.take(34)?;
    hello.prefixed::<1>().filter(|session| session.0.len() <= 32)?;
    let (suites, []) = hello.prefixed::<2>()?.0.as_chunks() else { return None };
    let mut sum = suites.iter().map(|suite| u64::from(u16::from_be_bytes(*suite))).sum();
    hello.prefixed::<1>()?;
    let mut extensions =
        if hello.0.is_empty() { Cursor(&[]) } else { hello.prefixed::<2>().filter(|_| hello.0.is_empty())? };
    while !extensions.0.is_empty() {
        let (kind, mut value) = (u16::from_be_bytes(extensions.array()?), extensions.prefixed::<2>()?);
        sum += u64::from(kind);
        if kind == 0 {
            let mut names = value.prefixed::<2>().filter(|_| value.0.is_empty())?;
            while names.byte().is_some() {
                sum += names.prefixed::<2>()?.0.len() as u64;
            }
        }
    }
    Some(sum)
}

fn with_tls_parser(bytes: &[u8]) -> Option<u64> {
    use tls_parser::{TlsExtension, TlsExtensionType, TlsMessage, TlsMessageHandshake};
    let record = tls_parser::parse_tls_raw_record(bytes).ok()?.1;
    let TlsMessage::Handshake(TlsMessageHandshake::ClientHello(hello)) =
        tls_parser::parse_tls_message_handshake(record.data).ok()?.1
    else {
        return None;
    };
    let (mut sum, mut rest) =
        (hello.ciphers.iter().map(|suite| u64::from(suite.0)).sum(), hello.ext.unwrap_or_default());
    while !rest.is_empty() {
        let (after, extension) = tls_parser::parse_tls_client_hello_extension(rest).ok()?;
        (rest, sum) = (after, sum + u64::from(TlsExtensionType::from(&extension).0));
        if let TlsExtension::SNI(names) = extension {
            sum += names.iter().map(|name| name.1.len() as u64).sum::<u64>();
        }
    }
    Some(sum)
}

/// Bytes after a length of 16 bits.
#[derive(BinRead, DekuRead)]
#[br(big)]
#[allow(dead_code, reason = "the length is read to find the data")]
struct Long {
    #[deku(endian = "big")]
    len: u16,
    #[br(count = len)]
    #[deku(count = "len")]
    data: Vec<u8>,
}

#[derive(BinRead, DekuRead)]
#[br(big)]
#[allow(dead_code, reason = "they are read to be checked")]
struct TheirHello {
    #[br(assert(head[0] == 22 && head[5] == 1))]
    #[deku(assert = "head[0] == 22 && head[5] == 1")]
    head: [u8; 43],
    #[br(assert(session_len <= 32))]
    #[deku(assert = "*session_len <= 32")]
    session_len: u8,
    #[br(count = session_len)]
    #[deku(count = "session_len")]
    session: Vec<u8>,
    #[deku(endian = "big")]
    suites_len: u16,
    #[br(count = suites_len / 2)]
    #[deku(count = "suites_len / 2", endian = "big")]
    suites: Vec<u16>,
    compressions_len: u8,
    #[br(count = compressions_len)]
    #[deku(count = "compressions_len")]
    compressions: Vec<u8>,
    #[deku(endian = "big")]
    extensions_len: u16,
    #[br(map_stream = |stream| binrw::io::TakeSeekExt::take_seek(stream, extensions_len.into()), parse_with = binrw::helpers::until_eof)]
    #[deku(bytes_read = "extensions_len")]
    extensions: Vec<TheirExtension>,
}

#[derive(BinRead, DekuRead)]
#[br(big)]
struct TheirExtension {
    #[deku(endian = "big")]
    kind: u16,
    value: Long,
}

/// The walk of a library that decodes. The two outer lengths are checked here.
#[inline(always)]
fn decoded(bytes: &[u8], hello: TheirHello, read: impl Fn(&[u8]) -> Option<Long>) -> Option<u64> {
    let [_, _, _, a, b, _, c, d, e, ..] = hello.head;
    if usize::from(u16::from_be_bytes([a, b])) + 5 != bytes.len()
        || u32::from_be_bytes([0, c, d, e]) as usize + 9 != bytes.len()
    {
        return None;
    }
    let mut sum = hello.suites.iter().copied().map(u64::from).sum();
    for extension in hello.extensions {
        sum += u64::from(extension.kind);
        if extension.kind == 0 {
            let names = read(&extension.value.data)?.data;
            let mut rest = &names[..];
            while let [_, after @ ..] = rest {
                let len = read(after)?.data.len();
                (rest, sum) = (&after[2 + len..], sum + len as u64);
            }
        }
    }
    Some(sum)
}

fn with_binrw(bytes: &[u8]) -> Option<u64> {
    decoded(bytes, TheirHello::read(&mut Stream::new(bytes)).ok()?, |bytes| Long::read(&mut Stream::new(bytes)).ok())
}

fn with_deku(bytes: &[u8]) -> Option<u64> {
    decoded(bytes, TheirHello::from_bytes((bytes, 0)).ok()?.1, |bytes| Some(Long::from_bytes((bytes, 0)).ok()?.1))
}
