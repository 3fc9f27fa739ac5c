//! Adds up the type, the time to live and the whole length of the name of each question and answer.
//!
//! A pointer must lead backwards, and a name has at most 255 bytes.

use std::io::Cursor as Stream;

use binrw::{BinRead, helpers::until};
use deku::prelude::*;
use layout_core::Overlay;

use super::{Cursor, items, word};
use crate::examples::formats::dns::{Message, NameRef};
use crate::{Contender, each};

pub const CONTENDERS: &[Contender<fn(&[Vec<u8>]) -> u64>] = &[
    ("overlay", |items| each(items, ours)),
    ("overlay, List", |items| each(items, ours_listed)),
    ("by hand", |items| each(items, by_hand)),
    ("domain", |items| each(items, with_domain)),
    ("binrw", |items| each(items, with_binrw)),
    ("deku", |items| each(items, with_deku)),
];

pub fn input() -> Vec<Vec<u8>> {
    items(|rng| {
        let label = |rng: &mut fastrand::Rng| {
            let text = word(rng);
            [&[text.len() as u8], text.as_bytes()].concat()
        };
        let answers = rng.u8(1..5);
        let mut bytes = vec![0, 1, 0x81, 0x80, 0, 1, 0, answers, 0, 0, 0, 0];
        bytes.extend((0..rng.usize(2..5)).flat_map(|_| label(rng)).chain([0, 0, 1, 0, 1]));
        for _ in 0..answers {
            bytes.extend(if rng.bool() { label(rng) } else { Vec::new() });
            bytes.extend([0xC0, 12, 0, 1, 0, 1, 0, 0, rng.u8(..), rng.u8(..), 0, 4, 192, 0, 2, rng.u8(..)]);
        }
        bytes
    })
}

/// The length of the name at `at`, and where it ends. `part` gives, of the labels at an offset, the bytes of text and
/// lengths, and any pointer.
#[inline(always)]
fn name(mut at: usize, part: impl Fn(usize) -> Option<(usize, Option<usize>)>) -> Option<(u64, usize)> {
    let (mut total, mut end) = (0, None);
    loop {
        let (len, pointer) = part(at)?;
        total += len;
        let end = *end.get_or_insert(at + len + if pointer.is_some() { 2 } else { 0 });
        match pointer {
            _ if total > 255 => return None,
            Some(to) if to < at + len => at = to,
            Some(_) => return None,
            None => return Some((total as u64, end)),
        }
    }
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Header {
    #[overlay(at = 4)]
    questions: u16,
    answers: u16,
    _others: u32,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct QuestionTail {
    kind: u16,
    _class: u16,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct AnswerTail<'a> {
    kind: u16,
    _class: u16,
    ttl: u32,
    #[overlay(len_prefix = u16)]
    _data: &'a [u8],
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Label<'a> {
    first: u8,
    /// Text, or the low half of a pointer.
    #[overlay(len = if first < 64 { first } else { 1 })]
    data: &'a [u8],
}

fn ours(bytes: &[u8]) -> Option<u64> {
    let part = |at| {
        let (mut rest, mut len) = (bytes.get(at..)?, 0);
        loop {
            let (label, after) = Label::split(rest).ok()?;
            match (label.first(), label.data()) {
                (0, _) => return Some((len + 1, None)),
                (..64, _) => (rest, len) = (after, len + label.len()),
                (high @ 0xC0.., &[low]) => return Some((len, Some(usize::from(high & 63) << 8 | usize::from(low)))),
                _ => return None,
            }
        }
    };
    let (header, mut at, mut sum) = (Header::view(bytes).ok()?, Header::SIZE, 0);
    for _ in 0..header.questions() {
        let (len, end) = name(at, part)?;
        sum += len + u64::from(QuestionTail::view(bytes.get(end..)?).ok()?.kind());
        at = end + QuestionTail::SIZE;
    }
    for _ in 0..header.answers() {
        let (len, end) = name(at, part)?;
        let tail = AnswerTail::view(bytes.get(end..)?).ok()?;
        (sum, at) = (sum + len + u64::from(tail.kind()) + u64::from(tail.ttl()), end + tail.len());
    }
    Some(sum)
}

fn ours_listed(bytes: &[u8]) -> Option<u64> {
    fn length<'a>(mut name: NameRef<'a>, bytes: &'a [u8]) -> Option<u64> {
        let mut total = 0;
        while let Some(rest) = name.labels().iter().last()?.rest() {
            let next = rest.view(bytes).ok()?;
            total += name.len() - 2;
            if total > 255 || next.as_bytes().as_ptr() >= name.as_bytes()[name.len() - 2..].as_ptr() {
                return None;
            }
            name = next;
        }
        Some((total + name.len()) as u64).filter(|total| *total <= 255)
    }
    let (message, mut sum) = (Message::view(bytes).ok()?, 0);
    for question in message.questions() {
        sum += length(question.name(), bytes)? + u64::from(question.kind());
    }
    for answer in message.answers() {
        sum += length(answer.name(), bytes)? + u64::from(answer.kind()) + u64::from(answer.ttl());
    }
    Some(sum)
}

fn by_hand(bytes: &[u8]) -> Option<u64> {
    let part = |at| {
        let (mut cursor, mut len) = (Cursor(bytes.get(at..)?), 0);
        loop {
            match cursor.byte()? {
                0 => return Some((len + 1, None)),
                size @ ..64 => len += 1 + cursor.take(size.into())?.len(),
                high @ 0xC0.. => return Some((len, Some(usize::from(high & 63) << 8 | usize::from(cursor.byte()?)))),
                _ => return None,
            }
        }
    };
    let ([_, _, _, _, a, b, c, d, ..], mut at, mut sum) = (Cursor(bytes).array::<12>()?, 12, 0);
    for _ in 0..u16::from_be_bytes([a, b]) {
        let (len, end) = name(at, part)?;
        let [a, b, _, _] = Cursor(bytes.get(end..)?).array()?;
        (sum, at) = (sum + len + u64::from(u16::from_be_bytes([a, b])), end + 4);
    }
    for _ in 0..u16::from_be_bytes([c, d]) {
        let (len, end) = name(at, part)?;
        let mut cursor = Cursor(bytes.get(end..)?);
        let [a, b, _, _, ttl @ ..] = cursor.array::<8>()?;
        sum += len + u64::from(u16::from_be_bytes([a, b])) + u64::from(u32::from_be_bytes(ttl));
        at = end + 10 + cursor.prefixed::<2>()?.0.len();
    }
    Some(sum)
}

fn with_domain(bytes: &[u8]) -> Option<u64> {
    use domain::base::{Message, name::ToLabelIter};
    let (mut questions, mut sum) = (Message::from_slice(bytes).ok()?.question(), 0);
    for question in &mut questions {
        let question = question.ok()?;
        sum += u64::from(question.qname().compose_len()) + u64::from(question.qtype().to_int());
    }
    for answer in questions.answer().ok()? {
        let answer = answer.ok()?;
        sum += u64::from(answer.owner().compose_len()) + u64::from(answer.rtype().to_int());
        sum += u64::from(answer.ttl().as_secs());
    }
    Some(sum)
}

#[derive(BinRead, DekuRead)]
#[br(big)]
#[deku(endian = "big")]
struct TheirLabel {
    #[br(assert(!(64..0xC0).contains(&first)))]
    #[deku(assert = "!(64..0xC0).contains(first)")]
    first: u8,
    #[br(count = if first < 64 { first } else { 1 })]
    #[deku(count = "if *first < 64 { *first } else { 1 }")]
    data: Vec<u8>,
}

#[derive(BinRead, DekuRead)]
#[br(big)]
struct TheirName {
    #[br(parse_with = until(|label: &TheirLabel| label.first == 0 || label.first >= 64))]
    #[deku(until = "|label: &TheirLabel| label.first == 0 || label.first >= 64")]
    labels: Vec<TheirLabel>,
}

#[derive(BinRead, DekuRead)]
#[br(big)]
#[deku(endian = "big")]
#[allow(dead_code, reason = "they are read to be checked")]
struct TheirTail {
    kind: u16,
    class: u16,
    ttl: u32,
    len: u16,
    #[br(count = len)]
    #[deku(count = "len")]
    data: Vec<u8>,
}

/// The walk of a library that decodes, given its ways to read each part from the front of some bytes.
#[inline(always)]
fn decoded(
    bytes: &[u8],
    read_name: impl Fn(&[u8]) -> Option<TheirName>,
    read_tail: impl Fn(&[u8]) -> Option<TheirTail>,
    read_numbers: impl Fn(&[u8]) -> Option<[u16; 2]>,
) -> Option<u64> {
    let part = |at| {
        let labels = read_name(bytes.get(at..)?)?.labels;
        let len = labels.iter().filter(|label| label.first < 64).map(|label| 1 + label.data.len()).sum();
        let pointer = labels.last().filter(|label| label.first >= 64);
        Some((len, pointer.map(|label| usize::from(label.first & 63) << 8 | usize::from(label.data[0]))))
    };
    let ([questions, answers], mut at, mut sum) = (read_numbers(bytes.get(4..12)?)?, 12, 0);
    for _ in 0..questions {
        let (len, end) = name(at, part)?;
        (sum, at) = (sum + len + u64::from(read_numbers(bytes.get(end..)?)?[0]), end + 4);
    }
    for _ in 0..answers {
        let (len, end) = name(at, part)?;
        let tail = read_tail(bytes.get(end..)?)?;
        (sum, at) = (sum + len + u64::from(tail.kind) + u64::from(tail.ttl), end + 10 + tail.data.len());
    }
    Some(sum)
}

fn with_binrw(bytes: &[u8]) -> Option<u64> {
    fn read<T: for<'a> BinRead<Args<'a> = ()>>(bytes: &[u8]) -> Option<T> {
        T::read_be(&mut Stream::new(bytes)).ok()
    }
    decoded(bytes, read, read, read)
}

fn with_deku(bytes: &[u8]) -> Option<u64> {
    #[derive(DekuRead)]
    #[deku(endian = "big")]
    struct Numbers([u16; 2]);
    fn read<T: for<'a> DekuContainerRead<'a>>(bytes: &[u8]) -> Option<T> {
        T::from_bytes((bytes, 0)).ok().map(|(_, value)| value)
    }
    decoded(bytes, read, read, |bytes| read::<Numbers>(bytes).map(|numbers| numbers.0))
}
