//! Buffered text for the writers.

use std::io::{self, Write};

use super::limits::{MAX_DIGITS, too_large};
use super::names::acts_on_terminal;
use crate::number::{Integers, Rational, text};
use crate::{Error, ErrorKind};

const FLUSH_AT: usize = 1 << 16;

pub(super) fn io_error(error: &io::Error) -> Error {
    Error::new(ErrorKind::Io, error.to_string())
}

/// Refuses a number that the readers would.
pub(super) fn check_digits(number: &str) -> Result<(), Error> {
    match number.bytes().filter(u8::is_ascii_digit).count() {
        ..=MAX_DIGITS => Ok(()),
        len => Err(too_large(format!("a number of {len} digits passes the limit of {MAX_DIGITS}"))),
    }
}

/// `value` as the readers take it: a decimal, or else a fraction.
pub(super) fn spelt(value: &Rational) -> Result<String, Error> {
    if let Some(decimal) = text::decimal(value).filter(|decimal| check_digits(decimal).is_ok()) {
        return Ok(decimal);
    }
    let fraction = value.to_string();
    fraction.split('/').try_for_each(check_digits).map(|()| fraction)
}

/// Text on its way to a writer, which [`Output::finish`] completes.
pub(super) struct Output<'a> {
    to: &'a mut dyn Write,
    pending: Vec<u8>,
}

impl<'a> Output<'a> {
    pub(super) fn new(to: &'a mut dyn Write) -> Self {
        Self { to, pending: Vec::with_capacity(FLUSH_AT / 16) }
    }

    #[inline]
    pub(super) fn text(&mut self, text: &str) -> Result<(), Error> {
        self.pending.extend_from_slice(text.as_bytes());
        if self.pending.len() < FLUSH_AT { Ok(()) } else { self.drain() }
    }

    pub(super) fn word(&mut self, value: impl itoa::Integer) -> Result<(), Error> {
        self.text(itoa::Buffer::new().format(value))
    }

    /// Starts a key of a JSON object, after the first.
    pub(super) fn key(&mut self, name: &str) -> Result<&mut Self, Error> {
        [", \"", name, "\": "].into_iter().try_for_each(|piece| self.text(piece)).map(|()| self)
    }

    /// A JSON string.
    pub(super) fn quoted(&mut self, text: &str) -> Result<(), Error> {
        self.pending.push(b'"');
        let is_plain = |byte: &u8| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\');
        let (plain, mut rest) = text.split_at(text.bytes().take_while(is_plain).count());
        self.pending.extend_from_slice(plain.as_bytes());
        let special = |character| matches!(character, '"' | '\\') || acts_on_terminal(character);
        while let Some((at, found)) = rest.char_indices().find(|&(_, found)| special(found)) {
            self.text(&rest[..at])?;
            match found {
                '"' | '\\' => self.text(&format!("\\{found}"))?,
                _ => self.text(&format!("\\u{:04x}", u32::from(found)))?,
            }
            rest = &rest[at + found.len_utf8()..];
        }
        self.text(rest)?;
        self.text("\"")
    }

    /// A JSON list on one line.
    pub(super) fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut item: impl FnMut(&mut Self, T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.pending.push(b'[');
        for (index, value) in items.into_iter().enumerate() {
            if index > 0 {
                self.pending.extend_from_slice(b", ");
            }
            item(self, value)?;
        }
        self.text("]")
    }

    /// A JSON list of integers.
    pub(super) fn integers(&mut self, values: &Integers) -> Result<(), Error> {
        let Some([first, rest @ ..]) = values.narrow() else {
            return self.list(values.iter(), |out, value| out.text(&value.to_string()));
        };
        self.pending.push(b'[');
        self.word(*first)?;
        for chunk in rest.chunks(FLUSH_AT / 16) {
            for &value in chunk {
                if let Ok(digit @ 0..=9) = u8::try_from(value) {
                    self.pending.extend_from_slice(&[b',', b' ', b'0' + digit]);
                } else {
                    self.pending.extend_from_slice(b", ");
                    self.pending.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
                }
            }
            self.text("")?;
        }
        self.text("]")
    }

    fn drain(&mut self) -> Result<(), Error> {
        self.to.write_all(&self.pending).map_err(|error| io_error(&error))?;
        self.pending.clear();
        Ok(())
    }

    pub(super) fn finish(&mut self) -> Result<(), Error> {
        self.drain()?;
        self.to.flush().map_err(|error| io_error(&error))
    }
}
