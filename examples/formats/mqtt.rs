//! A stream of MQTT 3.1.1 packets. A length is a varint, and a publish is given its parent's quality of service.

use std::io::Write;

use layout_core::codec::Leb128;
use layout_core::{Error, List, Overlay};

use crate::tool::Failure;

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Packet<'a> {
    #[overlay(bits = 4)]
    pub kind: u8,
    #[overlay(bits = 1)]
    pub duplicate: bool,
    #[overlay(bits = 2, require = qos < 3)]
    pub qos: u8,
    #[overlay(bits = 1)]
    pub retain: bool,
    #[overlay(codec = Leb128, require = len < 1 << 28)]
    pub len: u32,
    #[overlay(tag = kind, len = len, exact, args = [qos])]
    pub body: Body<'a>,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big, given = [qos: u8])]
pub enum Body<'a> {
    #[overlay(tag = 1)]
    Connect(Connect<'a>),
    #[overlay(tag = 3)]
    Publish {
        #[overlay(len_prefix = u16)]
        topic: &'a str,
        #[overlay(when = qos > 0)]
        id: Option<u16>,
        #[overlay(rest)]
        data: &'a [u8],
    },
    /// The answers that hold only a packet's number.
    #[overlay(tag = 4..=7 | 11)]
    Acknowledge(u16),
    #[overlay(tag = 8)]
    Subscribe {
        id: u16,
        #[overlay(rest)]
        filters: List<'a, Filter<'a>>,
    },
    #[overlay(other)]
    Other(&'a [u8]),
}

#[derive(Overlay, Default)]
#[overlay(word = u8)]
pub struct ConnectFlags {
    #[overlay(bit = 1)]
    pub clean: bool,
    pub will: bool,
    #[overlay(bits = 2)]
    pub will_qos: u8,
    pub will_retain: bool,
    pub password: bool,
    pub user: bool,
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Connect<'a> {
    #[overlay(len_prefix = u16, require = protocol == "MQTT")]
    pub protocol: &'a str,
    #[overlay(magic = 4)]
    pub level: u8,
    pub flags: ConnectFlags,
    pub keep_alive: u16,
    #[overlay(len_prefix = u16)]
    pub client: &'a str,
    #[overlay(when = flags.will, len_prefix = u16)]
    pub will_topic: Option<&'a str>,
    #[overlay(when = flags.will, len_prefix = u16)]
    pub will: Option<&'a [u8]>,
    #[overlay(when = flags.user, len_prefix = u16)]
    pub user: Option<&'a str>,
    #[overlay(when = flags.password, len_prefix = u16)]
    pub password: Option<&'a [u8]>,
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Filter<'a> {
    #[overlay(len_prefix = u16)]
    pub topic: &'a str,
    pub qos: u8,
}

pub fn print(bytes: &[u8], out: &mut dyn Write) -> Result<(), Failure> {
    for packet in Packet::iter(bytes) {
        let packet = packet?;
        write!(out, "kind {} len {}", packet.kind(), packet.len())?;
        match packet.body() {
            BodyRef::Connect(connect) => {
                write!(out, " client {:?}", connect.client())?;
                connect.user().iter().try_for_each(|user| write!(out, " user {user:?}"))?;
            }
            BodyRef::Publish(publish) => {
                publish.id().iter().try_for_each(|id| write!(out, " id {id}"))?;
                write!(out, " topic {:?}", publish.topic())?;
            }
            BodyRef::Acknowledge(id) => write!(out, " id {id}")?,
            BodyRef::Subscribe(subscribe) => {
                write!(out, " id {}", subscribe.id())?;
                subscribe.filters().iter().try_for_each(|filter| write!(out, " topic {:?}", filter.topic()))?;
            }
            BodyRef::Other(_) | BodyRef::Unknown { .. } => {}
        }
        writeln!(out)?;
    }
    Ok(())
}

/// A client's side of a session. Its last publish has so many bytes of data.
pub fn session(len: usize) -> Result<Vec<u8>, Error> {
    let connect = Connect {
        protocol: "MQTT",
        level: 0,
        flags: ConnectFlags::default(),
        keep_alive: 60,
        client: "probe",
        will_topic: None,
        will: None,
        user: Some("lab"),
        password: None,
    };
    let (filters, data) = ([Filter { topic: "küche/#", qos: 1 }], vec![b'x'; len]);
    let bodies = [
        (0, Body::Connect(connect)),
        (1, Body::Subscribe { id: 1, filters: List::new(&filters) }),
        (0, Body::Publish { topic: "hall/lamp", id: None, data: b"on" }),
        (0, Body::Acknowledge(9)),
        (1, Body::Publish { topic: "hall/photo", id: Some(2), data: &data }),
    ];
    let packet =
        |(qos, body)| Packet { kind: 0, duplicate: false, qos, retain: false, len: 0, body }.encode_filled_to_vec();
    Ok(bodies.into_iter().map(packet).collect::<Result<Vec<_>, _>>()?.concat())
}

pub fn sample() -> Result<Vec<u8>, Error> {
    session(200)
}
