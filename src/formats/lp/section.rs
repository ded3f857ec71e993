//! The sections of an LP file, and the words that open them.

use super::lexer::name_length;
use crate::Sense;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Section {
    Objective(Sense),
    Constraints,
    Bounds,
    General,
    Binary,
    SemiContinuous,
    Sets,
    End,
    /// States this feature, and so is refused unless it is empty.
    Unsupported(&'static str),
}

/// A phrase stands before any that it starts with.
const KEYWORDS: &[(&[&str], Section)] = &[
    (&["minimize", "minimise", "minimum", "min"], Section::Objective(Sense::Minimise)),
    (&["maximize", "maximise", "maximum", "max"], Section::Objective(Sense::Maximise)),
    (&["subject to", "such that", "st", "s.t.", "st."], Section::Constraints),
    (&["lazy constraints", "user cuts"], Section::Constraints),
    (&["bounds", "bound"], Section::Bounds),
    (
        &["general constraints", "genconstrs", "gencons"],
        Section::Unsupported("general constraints"),
    ),
    (&["generals", "general", "gen", "integers", "integer", "int"], Section::General),
    (&["binaries", "binary", "bin"], Section::Binary),
    (&["end"], Section::End),
    (&["semi-continuous", "semis", "semi"], Section::SemiContinuous),
    (&["sos"], Section::Sets),
    (&["pwl", "pwlobj"], Section::Unsupported("piecewise-linear functions in LP files")),
    (&["scenario"], Section::Unsupported("scenarios")),
];

/// Whether an LP file can start with `text`.
pub(in crate::formats) fn opens_file(text: &str) -> bool {
    Section::starting(text).is_some()
}

/// Whether a variable of this name could be taken for a keyword, or for the start of one.
pub(super) fn is_keyword(name: &str) -> bool {
    let phrases = KEYWORDS.iter().flat_map(|(phrases, _)| *phrases);
    phrases
        .filter_map(|phrase| phrase.split(' ').next())
        .any(|word| word.eq_ignore_ascii_case(name))
}

impl Section {
    /// Whether it holds only names of variables.
    pub(super) fn is_list(self) -> bool {
        matches!(self, Self::General | Self::Binary | Self::SemiContinuous)
    }

    /// Whether a statement in it can start with a sign.
    pub(super) fn holds_sums(self) -> bool {
        matches!(self, Self::Constraints | Self::Bounds)
    }

    /// The section whose keyword starts `text`, and the text after the keyword.
    pub(super) fn starting(text: &str) -> Option<(Self, &str)> {
        let initial = text.as_bytes().first()?.to_ascii_lowercase();
        KEYWORDS.iter().find_map(|&(phrases, section)| {
            let mut phrases = phrases.iter().filter(|phrase| phrase.as_bytes()[0] == initial);
            phrases.find_map(|phrase| after(phrase, text)).map(|rest| (section, rest))
        })
    }
}

/// The text after `phrase`, in any case and with any spacing, where that is not part of a name.
fn after<'a>(phrase: &str, text: &'a str) -> Option<&'a str> {
    phrase.split(' ').try_fold(text, |text, word| {
        let (start, rest) = text.trim_start_matches([' ', '\t']).split_at_checked(word.len())?;
        (start.eq_ignore_ascii_case(word) && name_length(rest) == 0).then_some(rest)
    })
}
