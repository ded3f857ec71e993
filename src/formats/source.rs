//! From bytes to text: gzip, byte-order marks, encodings and line ends are settled here, once.

use std::borrow::Cow;
use std::io::{self, Read};

use flate2::bufread::GzDecoder;

use super::limits::{MAX_FILE_BYTES, out_of_memory, too_large};
use super::output::io_error;
use super::warnings::Warnings;
use crate::{Error, ErrorKind};

/// Signatures of packings that are not read, with their names.
const OTHER_PACKINGS: &[(&[u8], &str)] = &[
    (b"BZh91AY", "bzip2"),
    (b"\xfd7zXZ\0", "xz"),
    (b"\x28\xb5\x2f\xfd", "zstd"),
    (b"PK\x03\x04", "zip"),
];

/// What Windows-1252 puts at the bytes 0x80 to 0x9f. Its other bytes are Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

pub(super) fn malformed(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Parse, message)
}

pub(super) fn check_size(bytes: u64) -> Result<(), Error> {
    if bytes <= MAX_FILE_BYTES as u64 {
        return Ok(());
    }
    Err(too_large(format!("the text passes the limit of {} MiB", MAX_FILE_BYTES >> 20)))
}

/// Reads to the end. `expected` is the likely size.
pub(super) fn read_all(reader: &mut dyn Read, expected: u64) -> Result<Vec<u8>, Error> {
    check_size(expected)?;
    let mut bytes = Vec::new();
    // The spare byte lets the read that finds the end do so without growing the buffer.
    (bytes.try_reserve_exact(expected as usize + 1).map_err(io::Error::from))
        .and_then(|()| reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| match error.kind() {
            io::ErrorKind::OutOfMemory => out_of_memory(),
            _ => io_error(&error),
        })?;
    check_size(bytes.len() as u64).map(|()| bytes)
}

/// The bytes inside a gzip file, or `None` for a file that is not packed.
pub(super) fn unpack(bytes: &[u8]) -> Result<Option<Vec<u8>>, Error> {
    if let Some((_, name)) = OTHER_PACKINGS.iter().find(|(start, _)| bytes.starts_with(start)) {
        let message = format!("the file is packed with {name}; unpack it, or pack it with gzip");
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    if !bytes.starts_with(b"\x1f\x8b") {
        return Ok(None);
    }
    // The trailer states the size. It is trusted only as far as deflate can expand.
    let stated = bytes.last_chunk().map_or(0, |size| u64::from(u32::from_le_bytes(*size)));
    let expected = if stated / 1100 <= bytes.len() as u64 { stated } else { 0 };
    check_size(expected).map_err(|error| {
        error.at("by the size that the gzip file states, unless it is cut short")
    })?;
    read_all(&mut Members(GzDecoder::new(bytes)), expected).map(Some).map_err(|error| {
        match error.kind() {
            ErrorKind::Io => malformed(format!("the gzip file is damaged or cut short ({error})")),
            _ => error.at("once the gzip file is unpacked"),
        }
    })
}

/// The members of a gzip file in turn, up to any zeros with which a tape or an archive padded it.
struct Members<'a>(GzDecoder<&'a [u8]>);

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (count, rest) = (self.0.read(buffer)?, *self.0.get_ref());
            if count > 0 || buffer.is_empty() || rest.iter().all(|&byte| byte == 0) {
                return Ok(count);
            }
            self.0 = GzDecoder::new(rest);
        }
    }
}

/// The text of a file, with no byte-order mark and with `\n` in each line end.
pub(super) fn decode<'a>(bytes: &'a [u8], warnings: &mut Warnings) -> Result<Cow<'a, str>, Error> {
    // Every format starts with an ASCII character, whose zero bytes betray an unmarked encoding.
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => {
            utf32(bytes, u32::from_le_bytes)?.into()
        }
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => {
            utf32(bytes, u32::from_be_bytes)?.into()
        }
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes)?.into(),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes)?.into(),
        _ => eight_bit(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes), warnings),
    };
    let text = match text {
        Cow::Borrowed(text) => Cow::Borrowed(trimmed(text)),
        Cow::Owned(text) => Cow::Owned(trimmed(&text).to_owned()),
    };
    let first_break = memchr::memchr2(b'\r', b'\n', text.as_bytes());
    let rest = &text[first_break.unwrap_or(text.len())..];
    let has_bare_returns =
        rest.starts_with('\r') && !rest.trim_start_matches('\r').starts_with('\n');
    Ok(if has_bare_returns { text.replace('\r', "\n").into() } else { text })
}

/// Without a byte-order mark, the end-of-file mark of DOS, or padding.
fn trimmed(text: &str) -> &str {
    text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0'])
}

/// UTF-8, with any stray byte read as Windows-1252. Only names and comments leave ASCII.
fn eight_bit<'a>(bytes: &'a [u8], warnings: &mut Warnings) -> Cow<'a, str> {
    let valid = match str::from_utf8(bytes) {
        Ok(text) => return text.into(),
        Err(error) => &bytes[..error.valid_up_to()],
    };
    let first_line = bytes.split(|&byte| byte == b'\n').next().unwrap_or(bytes);
    if memchr::memmem::find(first_line, b"ENCODING=ISO-8859-1").is_none() {
        let line = 1 + memchr::memchr_iter(b'\n', valid).count();
        warnings.push(line, || {
            "the text is not UTF-8, so names are read as Windows-1252; \
             save the file as UTF-8 if they come out wrong"
                .into()
        });
    }
    let character = |&byte: &u8| match byte {
        0x80..0xa0 => WINDOWS_1252.chars().nth(usize::from(byte - 0x80)).unwrap_or(byte.into()),
        _ => char::from(byte),
    };
    bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(character)))
        .collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().map(|&bytes| unit(bytes))).map(Result::ok);
    collect("UTF-16", characters, rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, Error> {
    let (units, rest) = bytes.as_chunks();
    collect("UTF-32", units.iter().map(|&bytes| char::from_u32(unit(bytes))), rest)
}

fn collect(
    encoding: &str,
    characters: impl Iterator<Item = Option<char>>,
    left_over: &[u8],
) -> Result<String, Error> {
    let mut text = String::new();
    for character in characters.chain(left_over.iter().map(|_| None)) {
        let Some(character) = character else {
            let line = 1 + text.matches('\n').count();
            return Err(malformed(format!(
                "line {line}: the file starts as {encoding} text, but is damaged or cut short here"
            )));
        };
        text.push(character);
    }
    Ok(text)
}
