//! Compile errors with numbers in them.

/// A value for a `{}` in a message.
#[derive(Clone, Copy)]
pub(crate) enum Arg<'a> {
    Text(&'a str),
    Number(u64),
    Signed(i128),
}

const CAPACITY: usize = 1024;

struct Buffer {
    bytes: [u8; CAPACITY],
    len: usize,
}

impl Buffer {
    /// Appends all of `text` or none of it, so that the buffer stays UTF-8.
    const fn push(&mut self, mut text: &[u8]) {
        if text.len() > CAPACITY - self.len {
            return;
        }
        while let [byte, rest @ ..] = text {
            self.bytes[self.len] = *byte;
            self.len += 1;
            text = rest;
        }
    }

    const fn push_number(&mut self, number: u128) {
        if number >= 10 {
            self.push_number(number / 10);
        }
        self.push(&[b'0' + (number % 10) as u8]);
    }
}

/// Fails the build at the caller, with each `{}` of the ASCII `template` filled in. After a 1,
/// "bits" and "bytes" lose their s.
#[track_caller]
pub(crate) const fn stop(template: &str, mut args: &[Arg<'_>]) -> ! {
    let (mut buffer, mut template) = (Buffer { bytes: [0; CAPACITY], len: 0 }, template.as_bytes());
    loop {
        match (template, args) {
            ([b'{', b'}', rest @ ..], [arg, later @ ..]) => {
                match *arg {
                    Arg::Text(text) => buffer.push(text.as_bytes()),
                    Arg::Number(number) => buffer.push_number(number as u128),
                    Arg::Signed(number) => {
                        buffer.push(if number < 0 { b"-" } else { b"" });
                        buffer.push_number(number.unsigned_abs());
                    }
                }
                (template, args) = (rest, later);
                if let (
                    Arg::Number(1),
                    [b' ', b'b', b'i', b't', b's', after @ ..] | [b' ', b'b', b'y', b't', b'e', b's', after @ ..],
                ) = (*arg, rest)
                {
                    buffer.push(rest.split_at(rest.len() - after.len() - 1).0);
                    template = after;
                }
            }
            ([byte, rest @ ..], _) => {
                buffer.push(&[*byte]);
                template = rest;
            }
            ([], _) => break,
        }
    }
    match core::str::from_utf8(buffer.bytes.split_at(buffer.len).0) {
        Ok(message) => panic!("{}", message),
        Err(_) => panic!("the layout is wrong"),
    }
}

/// Calls [`stop`] with arguments such as `Text(name)` and `Number(offset)`.
macro_rules! fail_build {
    ($template:literal $(, $kind:ident($value:expr))* $(,)?) => {
        $crate::placement::text::stop($template, &[$($crate::placement::text::Arg::$kind($value)),*])
    };
}
pub(crate) use fail_build;
