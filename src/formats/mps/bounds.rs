//! The BOUNDS section of an MPS file.

use crate::Error;
use crate::formats::builder::{Builder, Relation, make_binary};
use crate::formats::source::malformed;
use crate::formats::warnings::Warnings;
use crate::milp::Variable;
use crate::number::text::{Number, excerpt};
use crate::number::{Interval, rational};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Limit {
        relation: Relation,
        makes_integer: bool,
    },
    Free,
    NoLower,
    NoUpper,
    Binary,
    /// Its value, if it has one, is the upper bound.
    SemiContinuous {
        makes_integer: bool,
    },
}

impl Kind {
    fn named(word: &str) -> Result<Self, Error> {
        let limit = |relation, makes_integer| Self::Limit { relation, makes_integer };
        let letters = <[u8; 2]>::try_from(word.as_bytes()).unwrap_or_default();
        Ok(match &letters.map(|letter| letter.to_ascii_uppercase()) {
            b"UP" => limit(Relation::AtMost, false),
            b"LO" => limit(Relation::AtLeast, false),
            b"FX" => limit(Relation::Equal, false),
            b"UI" => limit(Relation::AtMost, true),
            b"LI" => limit(Relation::AtLeast, true),
            b"FR" => Self::Free,
            b"MI" => Self::NoLower,
            b"PL" => Self::NoUpper,
            b"BV" => Self::Binary,
            b"SC" => Self::SemiContinuous { makes_integer: false },
            b"SI" => Self::SemiContinuous { makes_integer: true },
            _ => {
                return Err(malformed(format!(
                    "{} is not a bound type (UP, LO, FX, FR, MI, PL, BV, LI, UI, SC or SI)",
                    excerpt(word)
                )));
            }
        })
    }
}

/// One line of the section.
pub(super) struct Bound<'a> {
    kind: Kind,
    pub(super) set: &'a str,
    column: &'a str,
    value: &'a str,
}

impl<'a> Bound<'a> {
    /// The set's name may be left out, and a type that needs no value may have one.
    pub(super) fn parse(fields: &[&'a str], builder: &Builder<'_>) -> Result<Self, Error> {
        let kind = Kind::named(fields[0])?;
        let needs_value = matches!(kind, Kind::Limit { .. });
        let is_column = |name| builder.find(name).is_some();
        let (set, column, value) = match fields[1..] {
            [set, column, value] => (set, column, value),
            [column, value] if is_column(column) && (needs_value || !is_column(value)) => {
                ("", column, value)
            }
            [column, value] if needs_value && Number::parse(value).is_ok() => ("", column, value),
            [set, column] if !needs_value => (set, column, ""),
            [column] if !needs_value => ("", column, ""),
            _ => return Err(malformed("a bound needs a type, a set, a column and a value")),
        };
        Ok(Self { kind, set, column, value })
    }
}

/// What the section has said of one column.
#[derive(Clone, Copy, Default)]
struct Said {
    /// The last line that named it, or 0.
    line: usize,
    lower: bool,
}

/// What the section has said of each column, on which the defaults depend.
#[derive(Default)]
pub(super) struct BoundsSeen {
    said: Vec<Said>,
}

impl BoundsSeen {
    pub(super) fn apply<'a>(
        &mut self,
        bound: &Bound<'a>,
        line: usize,
        builder: &mut Builder<'a>,
        warnings: &mut Warnings,
    ) -> Result<(), Error> {
        let known = builder.milp.variables.len();
        let column = builder.next_variable(bound.column)?;
        if column == known {
            let name = excerpt(bound.column);
            warnings.push(line, || format!("{name} is not in COLUMNS, and so is in no row"));
        }
        self.said.resize(builder.milp.variables.len(), Said::default());
        let variable = &mut builder.milp.variables[column];
        match bound.kind {
            Kind::Limit { relation, makes_integer } => {
                variable.is_integer |= makes_integer;
                builder
                    .limit(bound.value)?
                    .apply(relation, &mut builder.milp.variables[column].bounds)?;
            }
            Kind::Free => {
                let Interval { lower, upper } =
                    std::mem::replace(&mut variable.bounds, Interval::FREE);
                if upper.is_some() || lower.is_some() && self.said[column].lower {
                    let name = excerpt(bound.column);
                    warnings
                        .push(line, || format!("FR drops the bound that {name} was given before"));
                }
            }
            Kind::NoLower => variable.bounds.lower = None,
            Kind::NoUpper => variable.bounds.upper = None,
            Kind::Binary => make_binary(variable),
            Kind::SemiContinuous { makes_integer } => {
                variable.is_integer |= makes_integer;
                variable.is_semi_continuous = true;
                if !bound.value.is_empty() {
                    let limit = builder.limit(bound.value)?;
                    limit.apply(Relation::AtMost, &mut builder.milp.variables[column].bounds)?;
                }
            }
        }
        let is_upper = matches!(
            bound.kind,
            Kind::NoUpper
                | Kind::SemiContinuous { .. }
                | Kind::Limit { relation: Relation::AtMost, .. }
        );
        self.said[column] = Said { line, lower: self.said[column].lower || !is_upper };
        Ok(())
    }

    /// Fills in the bounds that go without saying.
    pub(super) fn finish(mut self, variables: &mut [Variable], warnings: &mut Warnings) {
        self.said.resize(variables.len(), Said::default());
        for (variable, said) in variables.iter_mut().zip(self.said) {
            if said.line == 0 && variable.is_integer {
                variable.bounds.upper = Some(rational(1));
            } else if !said.lower && variable.bounds.is_empty() {
                variable.bounds.lower = None;
                warnings.push(said.line, || {
                    format!(
                        "{} has a negative upper bound and no lower bound, so the lower bound is \
                         taken as -inf; some solvers keep it at 0",
                        excerpt(&variable.name)
                    )
                });
            } else if variable.is_semi_continuous && variable.bounds.upper == Some(rational(0)) {
                warnings.push(said.line, || {
                    let name = excerpt(&variable.name);
                    format!("{name} has the upper bound 0; some solvers take `SC 0` for no bound")
                });
            }
        }
    }
}
