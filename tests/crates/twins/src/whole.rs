//! Operations on whole records. They have no twins: `tests/codegen` shows that none has a path to a panic.

use layout_core::{List, Overlay};

use crate::layouts::{Big, Framed, Marked};

#[derive(Overlay)]
#[overlay(endian = big)]
struct Entry<'a> {
    kind: u8,
    #[overlay(tag = kind, shrink)]
    body: Body<'a>,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
enum Body<'a> {
    #[overlay(tag = 0)]
    Empty,
    #[overlay(tag = 1)]
    Marked(Marked),
    #[overlay(other)]
    Other(Framed<'a>),
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Message<'a> {
    count: u8,
    #[overlay(count = count)]
    numbers: List<'a, u16>,
    len: u8,
    #[overlay(len = len)]
    entries: List<'a, Entry<'a>>,
    #[overlay(when = count > 3)]
    stamp: Option<u32>,
    #[overlay(rest)]
    payload: &'a [u8],
    sum: u16,
}

#[inline(always)]
fn value(entry: EntryRef<'_>) -> usize {
    match entry.body() {
        BodyRef::Marked(marked) => marked.value().into(),
        BodyRef::Other(framed) => framed.body().len(),
        _ => 0,
    }
}

macro_rules! operations {
    (|$b:ident, $n:ident| $($name:ident $body:block)*) => {$(
        #[unsafe(export_name = concat!("whole_", stringify!($name)))]
        #[allow(unused_variables)]
        pub fn $name($b: &mut [u8], $n: usize) -> Option<usize> $body
    )*};
}

operations! { |b, n|
    slice { Some(Big::slice(b).ok()?.get(n)?.length().into()) }
    slice_checked { Some(Marked::slice(b).ok()?.get(n)?.value().into()) }
    slice_mut { Big::slice_mut(b).ok()?.get_mut(n)?.set_length(1); None }
    split_slice { Big::split_slice(b, n).ok().map(|(records, rest)| records.len() + rest.len()) }
    split_slice_mut { Big::split_slice_mut(b, n).ok().map(|(records, rest)| records.len() + rest.len()) }
    iter_fixed { Big::iter(b).try_fold(0, |sum, record| Some(sum + usize::from(record.ok()?.length()))) }
    iter_variable { Framed::iter(b).try_fold(0, |sum, framed| Some(sum + framed.ok()?.body().len())) }
    split_mut { Framed::split_mut(b).ok().map(|(mut framed, rest)| { framed.set_kind(1); framed.body_mut().len() + rest.len() }) }
    list_get { Message::view(b).ok()?.numbers().get(n).map(usize::from) }
    list_fixed { Some(Message::view(b).ok()?.numbers().iter().map(usize::from).sum()) }
    list_tagged { Some(Message::view(b).ok()?.entries().iter().map(value).sum()) }
    iter_tagged { Entry::iter(b).try_fold(0, |sum, entry| Some(sum + value(entry.ok()?))) }
    optional { Message::view(b).ok()?.stamp().map(|stamp| stamp as usize) }
    later_runs { Message::view(b).ok().map(|message| usize::from(message.sum()) + message.payload().len()) }
    set_later_run { Message::view_mut(b).ok()?.set_sum(1); None }
    decode_fixed { Some(Marked::decode(b).ok()?.value.into()) }
    decode_variable { Some(Framed::decode(b).ok()?.body.len()) }
    encode_fixed { Marked { magic: 0xCAFE, value: n as u16 }.encode(b).ok() }
    encode_variable { Framed { kind: 1, words: n as u8, body: &[1; 8] }.encode(b).ok() }
}
