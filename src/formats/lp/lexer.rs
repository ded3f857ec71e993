//! The tokens of an LP file. The lexer always holds the next one, and a copy looks further ahead.

use crate::formats::builder::Relation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Name,
    Number,
    Sign {
        is_negative: bool,
    },
    Relation(Relation),
    /// The `->` of an indicator constraint.
    Arrow,
    /// Any other character.
    Other,
    EndOfFile,
}

#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    /// The text from the token on.
    pub(super) rest: &'a str,
    len: usize,
    pub(super) token: Token,
    pub(super) line: usize,
    pub(super) starts_line: bool,
    pub(super) follows_blank: bool,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut lexer = Self {
            rest: text,
            len: 0,
            token: Token::Other,
            line: 1,
            starts_line: true,
            follows_blank: false,
        };
        lexer.advance();
        Self { starts_line: true, ..lexer }
    }

    /// The token's text.
    pub(super) fn text(&self) -> &'a str {
        &self.rest[..self.len]
    }

    /// Moves on, and returns the text of the token that it leaves.
    pub(super) fn advance(&mut self) -> &'a str {
        let (text, rest) = self.rest.split_at(self.len);
        self.resume(rest);
        text
    }

    /// Moves to the first token of `rest`, which must be on the current line.
    pub(super) fn resume(&mut self, rest: &'a str) {
        let (bytes, line, mut at) = (rest.as_bytes(), self.line, 0);
        while let Some(&byte) = bytes.get(at) {
            match byte {
                b'\\' => at += comment_length(&bytes[at..]),
                // A line break that ends the file starts no line.
                b'\n' => (self.line, at) = (self.line + usize::from(at + 1 < bytes.len()), at + 1),
                _ if byte.is_ascii_whitespace() => at += 1,
                _ => break,
            }
        }
        self.starts_line = self.line > line;
        self.follows_blank = matches!(bytes[..at], [.., b' ' | b'\t']);
        self.rest = &rest[at..];
        (self.token, self.len) = first_token(self.rest);
    }

    /// Takes a label such as `capacity:`, which may hold anything but white space.
    pub(super) fn label(&mut self) -> Option<&'a str> {
        let ends = |byte: u8| {
            byte.is_ascii_whitespace() || matches!(byte, b':' | b'\\' | b'<' | b'>' | b'=')
        };
        let (label, rest) = self.rest.split_at(self.rest.bytes().position(ends)?);
        self.resume(rest.trim_start_matches([' ', '\t']).strip_prefix(':')?);
        Some(label)
    }
}

/// A comment runs to the end of its line.
fn comment_length(text: &[u8]) -> usize {
    memchr::memchr(b'\n', text).unwrap_or(text.len())
}

fn first_token(text: &str) -> (Token, usize) {
    match text.as_bytes() {
        [] => (Token::EndOfFile, 0),
        [b'<', b'-', b'>', ..] => (Token::Arrow, 3),
        [b'-', b'>', ..] => (Token::Arrow, 2),
        [sign @ (b'+' | b'-'), ..] => (Token::Sign { is_negative: *sign == b'-' }, 1),
        [b'<', b'=', ..] | [b'=', b'<', ..] => (Token::Relation(Relation::AtMost), 2),
        [b'>', b'=', ..] | [b'=', b'>', ..] => (Token::Relation(Relation::AtLeast), 2),
        [b'=', b'=', ..] => (Token::Relation(Relation::Equal), 2),
        [b'<', ..] => (Token::Relation(Relation::AtMost), 1),
        [b'>', ..] => (Token::Relation(Relation::AtLeast), 1),
        [b'=', ..] => (Token::Relation(Relation::Equal), 1),
        bytes @ ([b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) => {
            (Token::Number, number_length(bytes))
        }
        [b'a'..=b'z' | b'A'..=b'Z', ..] => (Token::Name, name_length(text)),
        _ if starts_name(text) => (Token::Name, name_length(text)),
        _ => (Token::Other, text.ceil_char_boundary(1)),
    }
}

fn number_length(text: &[u8]) -> usize {
    let run = |from: usize, also: u8| {
        from + text[from..]
            .iter()
            .take_while(|&&byte| byte.is_ascii_digit() || byte == also)
            .count()
    };
    let end = run(0, b'.');
    match text[end..] {
        [b'e' | b'E' | b'/', b'0'..=b'9', ..] => run(end + 1, b'.'),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => run(end + 2, b'.'),
        _ => end,
    }
}

/// Commas and dashes cannot start a name: `1,5` and a typeset `–x` must be errors.
pub(super) fn starts_name(text: &str) -> bool {
    let is_barred = |first| matches!(first, '0'..='9' | '.' | ',' | ';' | '[' | '/' | '–' | '—');
    !text.starts_with(is_barred) && name_length(text) > 0
}

/// The length of the name that starts `text`. Inside brackets, as in `x[-1]`, signs belong to it.
/// A control character does not, since it would make a second variable that looks like the first.
pub(super) fn name_length(text: &str) -> usize {
    let mut depth = 0_usize;
    let ends = |character| {
        match character {
            '\0'..=' ' | '\x7f' | '\\' | '<' | '>' | '=' | '≤' | '≥' | '−' => {
                return true;
            }
            '+' | '-' | '*' | '^' | ':' | ']' if depth == 0 => return true,
            '[' => depth += 1,
            ']' => depth -= 1,
            _ => {}
        }
        false
    };
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let plain = text.bytes().take_while(is_plain).count();
    text[plain..].find(ends).map_or(text.len(), |rest| plain + rest)
}
