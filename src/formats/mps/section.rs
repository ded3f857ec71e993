//! The sections of an MPS file, and the lines that open them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Section {
    /// From the top of the file to the first section that holds data.
    Name,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    RightSides,
    Ranges,
    Bounds,
    Sets,
    Indicators,
    Quadratic {
        is_triangle: bool,
    },
    End,
    /// States this feature, and so is refused unless it is empty.
    Unsupported(&'static str),
}

const KEYWORDS: &[(&str, Section)] = &[
    ("NAME", Section::Name),
    ("OBJSENSE", Section::Sense),
    ("OBJSENS", Section::Sense),
    ("OBJNAME", Section::ObjectiveName),
    ("ROWS", Section::Rows),
    ("LAZYCONS", Section::Rows),
    ("USERCUTS", Section::Rows),
    ("COLUMNS", Section::Columns),
    ("RHS", Section::RightSides),
    ("RANGES", Section::Ranges),
    ("BOUNDS", Section::Bounds),
    ("ENDATA", Section::End),
    ("SOS", Section::Sets),
    ("SETS", Section::Sets),
    ("INDICATORS", Section::Indicators),
    ("QUADOBJ", Section::Quadratic { is_triangle: true }),
    ("QSECTION", Section::Quadratic { is_triangle: true }),
    ("QMATRIX", Section::Quadratic { is_triangle: false }),
    ("QCMATRIX", Section::Unsupported("quadratic constraints (section QCMATRIX)")),
    ("CSECTION", Section::Unsupported("conic constraints (section CSECTION)")),
    ("GENCONS", Section::Unsupported("general constraints (section GENCONS)")),
    ("PWLOBJ", Section::Unsupported("piecewise-linear objectives in MPS (section PWLOBJ)")),
    ("PWLCON", Section::Unsupported("piecewise-linear constraints (section PWLCON)")),
    ("PWL", Section::Unsupported("piecewise-linear constraints (section PWL)")),
    ("SCENARIOS", Section::Unsupported("scenarios (section SCENARIOS)")),
];

/// Whether an MPS file can start with this word.
pub(in crate::formats) fn opens_file(word: &str) -> bool {
    Section::named(word).is_some()
}

impl Section {
    fn named(word: &str) -> Option<Self> {
        let found = KEYWORDS.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(word));
        found.map(|&(_, section)| section)
    }

    /// The section that a line opens, where this is the current one.
    ///
    /// Rows and columns may be named like keywords, and free files need not indent their data.
    /// So a keyword opens a section only alone, or unindented with one word after it.
    #[inline]
    pub(super) fn opened_by(self, line: &str, words: &[&str]) -> Option<Self> {
        let is_indented = line.starts_with([' ', '\t']);
        let may_open = match words.len() {
            1 => true,
            _ if matches!(self, Self::Name | Self::Sense | Self::ObjectiveName) => true,
            2 => !is_indented,
            _ => !is_indented && words[0].eq_ignore_ascii_case("CSECTION"),
        };
        may_open.then(|| Self::named(words[0])).flatten()
    }
}
