//! Whether a keyword at the start of a line opens its section, or is a name.
//!
//! The format reserves no words, and modelling tools pass on names such as `bin` and `gen` as they
//! are. What follows the word settles most cases. In a list of variables nothing does, and there
//! the file's own habits decide: how it indents, and how it spells its headers.

use super::lexer::{Lexer, Token};
use super::section::Section;
use crate::formats::builder::Builder;

/// A keyword that opens a section.
#[derive(Clone, Copy)]
pub(super) struct Header<'a> {
    pub(super) section: Section,
    pub(super) word: &'a str,
    /// The text after it.
    pub(super) rest: &'a str,
    pub(super) is_indented: bool,
    /// Whether it could as well be a variable in the list that it ends.
    pub(super) is_doubtful: bool,
}

/// Where the reader is.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) header: Header<'a>,
    /// Whether the last line of this list was indented, once there is one.
    pub(super) list_is_indented: Option<bool>,
}

impl<'a> Header<'a> {
    /// The keyword that `lexer` is at, whatever surrounds it.
    pub(super) fn at(lexer: &Lexer<'a>) -> Option<Self> {
        let (section, rest) = Section::starting(lexer.rest)?;
        let word = &lexer.rest[..lexer.rest.len() - rest.len()];
        Some(Self { section, word, rest, is_indented: lexer.follows_blank, is_doubtful: false })
    }

    /// Whether `other` is spelt in the same case, and is an abbreviation only if this one is.
    fn is_spelt_like(&self, other: &Self) -> bool {
        let case = |word: &str| [0, 1].map(|at| word.as_bytes()[at].is_ascii_uppercase());
        let is_short = |header: &Self| header.word.len() == 3 && header.section.is_list();
        case(self.word) == case(other.word) && (is_short(self) || !is_short(other))
    }
}

impl<'a> Context<'a> {
    pub(super) fn after(header: Header<'a>) -> Self {
        Self { header, list_is_indented: None }
    }

    /// The section that opens at `lexer`.
    #[inline]
    pub(super) fn header_at(&self, lexer: &Lexer<'a>, builder: &Builder<'_>) -> Option<Header<'a>> {
        if !lexer.starts_line || lexer.token != Token::Name {
            return None;
        }
        // Most names hold a digit, and no keyword does.
        if lexer.text().bytes().any(|byte| byte.is_ascii_digit()) {
            return None;
        }
        self.confirm(Header::at(lexer)?, lexer, builder)
    }

    fn confirm(
        &self,
        found: Header<'a>,
        lexer: &Lexer<'a>,
        builder: &Builder<'_>,
    ) -> Option<Header<'a>> {
        let is_phrase = found.word.len() > lexer.text().len();
        let mut next = *lexer;
        next.resume(found.rest);
        if let Some(rest) = next.rest.strip_prefix(':').filter(|_| !next.starts_line) {
            next.resume(rest);
            let is_label = !next.starts_line && next.token != Token::EndOfFile
                || found.is_indented
                || self.is_label_of(found, next);
            return (is_phrase || !is_label).then_some(Header { rest, ..found });
        }
        let is_variable = builder.find(found.word).is_some();
        let current = self.header.section;
        let is_name = match next.token {
            _ if is_phrase => false,
            Token::Relation(_) | Token::Sign { .. } if !found.section.holds_sums() => true,
            Token::Relation(_) => is_variable || !next.starts_line,
            Token::Sign { .. } if next.starts_line => is_variable && found.is_indented,
            Token::Sign { .. } => {
                found.section == current || found.is_indented && !self.header.is_indented
            }
            Token::EndOfFile => false,
            _ if current.is_list() && is_variable => return self.in_list(found, &next),
            _ if current == Section::Bounds => {
                !next.starts_line && next.text().eq_ignore_ascii_case("free")
            }
            // The last term of the objective, alone on its line.
            _ => {
                matches!(current, Section::Objective(_))
                    && found.section != Section::Constraints
                    && Header::at(&next).is_some_and(|next| next.section == Section::Constraints)
            }
        };
        (!is_name).then_some(found)
    }

    /// Whether `word:`, alone on its line as Pyomo writes labels, names the sum that is `next`.
    fn is_label_of(&self, found: Header<'a>, mut next: Lexer<'a>) -> bool {
        let ends_here = |next: &Lexer<'_>| {
            matches!(next.token, Token::Relation(_) | Token::EndOfFile)
                || next.starts_line && Header::at(next).is_some_and(|h| h.section.holds_sums())
        };
        let starts_term = matches!(next.token, Token::Sign { .. } | Token::Number);
        let is_objective = matches!(self.header.section, Section::Objective(_));
        let is_first =
            self.header.rest.trim_ascii_start().len() == found.word.len() + found.rest.len();
        if !is_objective && self.header.section != Section::Constraints || ends_here(&next) {
            return false;
        }
        while !ends_here(&next) {
            next.advance();
        }
        let has_relation = matches!(next.token, Token::Relation(_));
        match found.section {
            _ if is_objective => is_first && !has_relation,
            Section::Bounds => false,
            Section::Constraints => true,
            _ => starts_term,
        }
    }

    /// A keyword in a list, which is also the name of a variable.
    fn in_list(&self, found: Header<'a>, next: &Lexer<'a>) -> Option<Header<'a>> {
        let next_is_indented = next.starts_line && next.follows_blank;
        match (self.header.is_indented, found.is_indented) {
            (false, true) => None,
            // The file goes on, and so this is no `End`.
            _ if found.section == Section::End => None,
            (_, false) if self.list_is_indented == Some(true) || next_is_indented => Some(found),
            _ if found.section == self.header.section || !self.header.is_spelt_like(&found) => None,
            _ => Some(Header { is_doubtful: true, ..found }),
        }
    }
}
