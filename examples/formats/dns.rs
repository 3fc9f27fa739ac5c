//! A DNS message (RFC 1035). A name is a list that ends by a rule, and may go on at an offset.

use std::io::Write;
use std::net::{Ipv4Addr, Ipv6Addr};

use layout_core::{Error, Far, List, Overlay};

use crate::tool::{Failure, bad_input};

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Message<'a> {
    pub id: u16,
    pub flags: u16,
    pub question_count: u16,
    pub counts: Counts,
    #[overlay(count = question_count)]
    pub questions: List<'a, Question<'a>>,
    #[overlay(count = counts.answers)]
    pub answers: List<'a, Record<'a>>,
    #[overlay(count = counts.authorities)]
    pub authorities: List<'a, Record<'a>>,
    #[overlay(count = counts.additions)]
    pub additions: List<'a, Record<'a>>,
}

#[derive(Overlay, Default)]
#[overlay(endian = big)]
pub struct Counts {
    pub answers: u16,
    pub authorities: u16,
    pub additions: u16,
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Question<'a> {
    pub name: Name<'a>,
    pub kind: u16,
    pub class: u16,
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Record<'a> {
    pub name: Name<'a>,
    pub kind: u16,
    pub class: u16,
    pub ttl: u32,
    #[overlay(tag = kind, len_prefix = u16, exact)]
    pub data: Data<'a>,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
pub enum Data<'a> {
    #[overlay(tag = 1)]
    Address(Ipv4Addr),
    /// NS, CNAME or PTR.
    #[overlay(tag = 2 | 5 | 12)]
    Name(Name<'a>),
    #[overlay(tag = 15)]
    Mail { preference: u16, exchange: Name<'a> },
    #[overlay(tag = 28)]
    Address6(Ipv6Addr),
    #[overlay(other)]
    Other(&'a [u8]),
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Name<'a> {
    #[overlay(until = |label| label.kind != 0 || label.len == 0)]
    pub labels: List<'a, Label<'a>>,
}

/// Some text, or with kind 3 a pointer to the rest of the name.
#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Label<'a> {
    #[overlay(bits = 2, require = kind == 0 || kind == 3)]
    pub kind: u8,
    #[overlay(bits = 6)]
    pub len: u8,
    #[overlay(when = kind == 3)]
    pub low: Option<u8>,
    #[overlay(len = if kind == 0 { len } else { 0 })]
    pub text: &'a [u8],
    #[overlay(when = kind == 3, offset = len * 256 + low)]
    pub rest: Option<Far<Name<'static>>>,
}

/// A name with its dots. Pointers may form a cycle, and a name of 255 bytes has no use for more than 128 steps.
fn spell<'a>(mut name: NameRef<'a>, message: &'a [u8]) -> Result<String, Failure> {
    let (mut text, mut steps) = (String::new(), 0..2 * 128);
    loop {
        for label in name.labels() {
            steps.next().ok_or_else(|| bad_input("a name is too long, or its pointers form a cycle"))?;
            match (label.rest(), label.text()) {
                (Some(rest), _) => name = rest.view(message)?,
                (None, []) => return Ok(if text.is_empty() { ".".into() } else { text }),
                (None, part) => text += &format!("{}.", part.escape_ascii()),
            }
        }
    }
}

pub fn print(bytes: &[u8], out: &mut dyn Write) -> Result<(), Failure> {
    let message = Message::view(bytes)?;
    writeln!(out, "id {} flags {:#06x}", message.id(), message.flags())?;
    for question in message.questions() {
        writeln!(out, "question {} {}", spell(question.name(), bytes)?, question.kind())?;
    }
    for record in [message.answers(), message.authorities(), message.additions()].into_iter().flatten() {
        let data = match record.data() {
            DataRef::Address(address) => address.to_string(),
            DataRef::Address6(address) => address.to_string(),
            DataRef::Name(name) => spell(name, bytes)?,
            DataRef::Mail(mail) => format!("{} {}", mail.preference(), spell(mail.exchange(), bytes)?),
            DataRef::Other(data) | DataRef::Unknown { bytes: data, .. } => format!("({} bytes)", data.len()),
        };
        writeln!(out, "record {} {} {} {data}", spell(record.name(), bytes)?, record.kind(), record.ttl())?;
    }
    Ok(())
}

/// A query for the name of `2001:db8::1`, which has 34 labels.
pub fn sample() -> Result<Vec<u8>, Error> {
    let name = format!("1.{}8.b.d.0.1.0.0.2.ip6.arpa.", "0.".repeat(23));
    let labels = Vec::from_iter(name.split('.').map(|text| Label {
        kind: 0,
        len: 0,
        low: None,
        text: text.as_bytes(),
        rest: None,
    }));
    let questions = [Question { name: Name { labels: List::new(&labels) }, kind: 12, class: 1 }];
    let (counts, questions, none) = (Counts::default(), List::new(&questions), List::new(&[]));
    Message {
        id: 7,
        flags: 0x100,
        question_count: 0,
        counts,
        questions,
        answers: none,
        authorities: none,
        additions: none,
    }
    .encode_filled_to_vec()
}
