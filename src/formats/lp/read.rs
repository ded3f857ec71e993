//! Reads an LP file section by section.

use num_traits::Zero;

use super::keywords::{Context, Header};
use super::lexer::{Lexer, Token};
use super::section::Section;
use crate::formats::builder::{
    Builder, Limit, Parsed, Relation, add_entry, indicator_value, make_binary, unsupported,
};
use crate::formats::limits::checked_sum;
use crate::formats::sets::kind_named;
use crate::formats::source::malformed;
use crate::formats::warnings::Warnings;
use crate::milp::Indicator;
use crate::number::text::excerpt;
use crate::number::{Interval, Rational, rational};
use crate::{Error, Sense};

/// The comment in which GLPK leaves the objective's constant.
const GLPK_CONSTANT: &str = "\\* constant term =";
/// How the files of CBC start, and those of CPLEX, which never state a variable twice.
const CBC_START: &str = "\\Problem name:";

pub(in crate::formats) fn read(text: &str, warnings: &mut Warnings) -> Result<Parsed, Error> {
    let lexer = Lexer::new(text);
    let header = Header {
        section: Section::Objective(Sense::Minimise),
        word: "min",
        rest: text,
        is_indented: false,
        is_doubtful: false,
    };
    let mut reader = Reader {
        lexer,
        context: Context::after(header),
        builder: Builder::default(),
        binaries: Vec::new(),
        unconfirmed: Vec::new(),
        last_bound: None,
        is_from_cbc: text.trim_ascii_start().starts_with(CBC_START),
        warnings,
    };
    if let Err(error) = reader.read_sections() {
        let is_lp_solve = text.lines().filter(|line| line.trim_end().ends_with(';')).count() > 1;
        let hint = if is_lp_solve {
            " (the file looks like lp_solve's LP format, not CPLEX's)"
        } else {
            ""
        };
        return Err(error.at(format_args!("line {}{hint}", reader.lexer.line)));
    }
    reader.glpk_constant(text)?;
    let (mut milp, printing) = reader.builder.finish();
    reader.binaries.into_iter().for_each(|column| make_binary(&mut milp.variables[column]));
    Ok((milp, printing))
}

/// What a sum held beside its variables' coefficients.
#[derive(Default)]
struct Sum {
    has_variables: bool,
    constant: Option<Rational>,
}

pub(super) struct Reader<'a, 'w> {
    pub(super) lexer: Lexer<'a>,
    context: Context<'a>,
    pub(super) builder: Builder<'a>,
    /// Settled last, since Bounds may follow.
    binaries: Vec<usize>,
    /// Words such as `inf` that stood with no coefficient where a variable can: each with its line,
    /// until a second mention shows that it is a name and not a number that went wrong.
    unconfirmed: Vec<Lexer<'a>>,
    /// The variable of the last statement in Bounds.
    last_bound: Option<usize>,
    is_from_cbc: bool,
    pub(super) warnings: &'w mut Warnings,
}

impl<'a> Reader<'a, '_> {
    fn read_sections(&mut self) -> Result<(), Error> {
        self.objective()?;
        loop {
            let Some(found) = self.section() else {
                return Err(self.unexpected("`+`, `-` or a section such as `Subject To`"));
            };
            let (header, section) = (self.lexer, found.section);
            self.open(found);
            if section == Section::End {
                return self.end();
            }
            while self.section().is_none() {
                match section {
                    _ if self.lexer.token == Token::EndOfFile => {
                        return Err(self.unexpected("`End`"));
                    }
                    Section::Constraints => self.constraint()?,
                    Section::Bounds => self.bound()?,
                    Section::General | Section::Binary | Section::SemiContinuous => {
                        self.declare(section)?
                    }
                    Section::Sets => self.set_item()?,
                    Section::Unsupported(feature) => {
                        self.lexer = header;
                        return Err(unsupported(feature));
                    }
                    Section::Objective(_) | Section::End => {
                        return Err(unsupported("a second objective"));
                    }
                }
            }
        }
    }

    /// The section that opens here.
    #[inline]
    fn section(&self) -> Option<Header<'a>> {
        self.context.header_at(&self.lexer, &self.builder)
    }

    fn open(&mut self, header: Header<'a>) {
        if header.is_doubtful {
            self.warnings.push(self.lexer.line, || {
                format!(
                    "{} can be read in two ways, and is taken as a section and not as the variable; \
                     indent only the variables to tell them apart",
                    excerpt(header.word)
                )
            });
        }
        self.context = Context::after(header);
        self.lexer.resume(header.rest);
        // Gurobi's level of laziness.
        let mut ahead = self.lexer;
        ahead.advance();
        let is_alone = !self.lexer.starts_line && ahead.starts_line;
        if is_alone && self.lexer.token == Token::Number && header.word.starts_with(['l', 'L']) {
            self.lexer = ahead;
        }
    }

    fn end(&mut self) -> Result<(), Error> {
        if self.lexer.token != Token::EndOfFile {
            return Err(self.unexpected("nothing after `End`"));
        }
        let Some(&word) = self.unconfirmed.first() else { return Ok(()) };
        self.lexer = word;
        Err(self.unexpected("a finite number or a variable that is named elsewhere too"))
    }

    fn glpk_constant(&mut self, text: &str) -> Result<(), Error> {
        let Some(at) = memchr::memmem::find(text.as_bytes(), GLPK_CONSTANT.as_bytes()) else {
            return Ok(());
        };
        let word = text[at + GLPK_CONSTANT.len()..].split_ascii_whitespace().next().unwrap_or("");
        if let Ok(constant) = self.builder.number(word) {
            self.builder.milp.constant = checked_sum(&self.builder.milp.constant, &constant)?;
            self.warnings.push(1 + text[..at].matches('\n').count(), || {
                "the objective's constant is taken from GLPK's comment; other solvers leave it out"
                    .into()
            });
        }
        Ok(())
    }

    fn objective(&mut self) -> Result<(), Error> {
        match Header::at(&self.lexer) {
            Some(header @ Header { section: Section::Objective(sense), rest, .. }) => {
                self.builder.milp.sense = sense;
                self.open(Header { rest: rest.strip_prefix(':').unwrap_or(rest), ..header });
            }
            _ => return Err(self.unexpected("`Minimize` or `Maximize`")),
        }
        if self.lexer.rest.starts_with("multi-objectives") {
            return Err(unsupported("several objectives (multi-objectives)"));
        }
        if self.section().is_none() {
            self.lexer.label();
        }
        self.builder.milp.constant = self.sum(None)?.constant.unwrap_or_default();
        Ok(())
    }

    /// `sum ≤ limit`, `limit ≤ sum` or `limit ≤ sum ≤ limit`, with any relations.
    fn constraint(&mut self) -> Result<(), Error> {
        let row = self.builder.row(self.lexer.label().unwrap_or(""))?;
        self.builder.count_item()?;
        self.builder.milp.constraints[row].indicator = self.indicator()?;
        let mut range = Interval::FREE;
        let first = self
            .leading_limit()?
            .map(|(limit, relation)| limit.apply(relation, &mut range).map(|()| relation));
        let first = first.transpose()?;
        let sum = self.sum(Some(row))?;
        let is_complete = first.is_some() && sum.has_variables;
        if !is_complete || matches!(self.lexer.token, Token::Relation(_)) {
            self.trailing_limit(first, &mut range)?;
        }
        if let Some(constant) = sum.constant {
            for (is_upper, end) in [(false, &range.lower), (true, &range.upper)] {
                end.iter().for_each(|end| self.builder.note_sum(row, is_upper, [end, &constant]));
            }
            range = range.map(|end| end - &constant);
        }
        self.builder.milp.constraints[row].range = range;
        let is_over = self.lexer.starts_line || self.lexer.token == Token::EndOfFile;
        if is_over || self.lexer.follows_blank && self.lexer.clone().label().is_some() {
            return Ok(());
        }
        Err(self.unexpected("a new line after the one number on the right of a constraint"))
    }

    /// Takes the `z = 1 ->` that starts an indicator row.
    fn indicator(&mut self) -> Result<Option<Indicator>, Error> {
        let mut ahead = self.lexer;
        for token in [Token::Name, Token::Relation(Relation::Equal)] {
            if ahead.token != token {
                return Ok(None);
            }
            ahead.advance();
        }
        let value = ahead.advance();
        if ahead.token != Token::Arrow || ahead.advance() != "->" {
            return Ok(None);
        }
        let indicator = Indicator::new(self.variable()?, indicator_value(value)?);
        self.lexer = ahead;
        Ok(Some(indicator))
    }

    /// The start of a set, `name: S1::` or `S1::`, or else one member, `x:1`.
    fn set_item(&mut self) -> Result<(), Error> {
        let (mut ahead, mut name) = (self.lexer, "");
        for _ in 0..2 {
            let Some(label) = ahead.label() else { break };
            if ahead.text() == ":" {
                let wrong = || malformed(format!("{} is not S1 or S2", excerpt(label)));
                self.builder.sets.open(name, kind_named(label).ok_or_else(wrong)?);
                ahead.advance();
                self.lexer = ahead;
                return Ok(());
            }
            name = label;
        }
        let column = self.declared_variable()?;
        if self.lexer.text() != ":" {
            return Err(self.unexpected("`:` and a weight"));
        }
        self.lexer.advance();
        let weight = self.limit()?.into_value()?;
        self.builder.sets.add(column, Some(weight))?;
        self.lexer.advance();
        Ok(())
    }

    /// Takes the `3 <=` of `3 <= x`, and returns it as seen from x. `0 <= 3` is left alone, and so
    /// is `inf <= 3`, where `inf` is a variable.
    fn leading_limit(&mut self) -> Result<Option<(Limit, Relation)>, Error> {
        let Some(mut ahead) = past_limit(self.lexer) else { return Ok(None) };
        let Token::Relation(relation) = ahead.token else { return Ok(None) };
        ahead.advance();
        let is_before_variable = ahead.token == Token::Name
            && (self.context.header.section == Section::Bounds
                || self.builder.find(ahead.text()).is_some());
        if !is_before_variable && past_limit(ahead).is_some_and(|after| after.starts_line) {
            return Ok(None);
        }
        let limit = self.limit()?;
        self.lexer = ahead;
        Ok(Some((limit, relation.turned())))
    }

    /// Takes the `<= 3` of `x <= 3`, which must bound the side that a `first` relation did not.
    fn trailing_limit(
        &mut self,
        first: Option<Relation>,
        interval: &mut Interval<Rational>,
    ) -> Result<(), Error> {
        let Token::Relation(relation) = self.lexer.token else {
            return Err(self.unexpected("`+`, `-`, `<=`, `>=` or `=`"));
        };
        if first.is_some_and(|first| first == relation || first.turned() != relation) {
            return Err(malformed("two relations must both be `<=`, or both be `>=`"));
        }
        self.lexer.advance();
        self.limit()?.apply(relation, interval)?;
        self.lexer.advance();
        Ok(())
    }

    fn bound(&mut self) -> Result<(), Error> {
        let (before, line) = (self.leading_limit()?, self.lexer.line);
        let column = self.variable()?;
        let mut bounds = self.builder.milp.variables[column].bounds.clone();
        if let Some((limit, relation)) = before.clone() {
            limit.apply(relation, &mut bounds)?;
        }
        if before.is_none() && self.lexer.text().eq_ignore_ascii_case("free") {
            self.lexer.advance();
            bounds = self.freed(column, bounds, line);
        } else if matches!(self.lexer.token, Token::Relation(_)) {
            self.trailing_limit(before.as_ref().map(|(_, relation)| *relation), &mut bounds)?;
        } else if before.is_none() {
            return Err(self.unexpected("`<=`, `>=`, `=` or `free`"));
        }
        let variable = &mut self.builder.milp.variables[column];
        if before.is_none() && bounds.is_empty() && bounds.lower.as_ref().is_some_and(Zero::is_zero)
        {
            self.warnings.push(line, || {
                let name = excerpt(&variable.name);
                format!(
                    "{name} has a negative upper bound, and its lower bound is 0 until one is given"
                )
            });
        }
        variable.bounds = bounds;
        self.last_bound = Some(column);
        Ok(())
    }

    /// The bounds after `free`. CBC writes −∞ ≤ x ≤ 5 as `x <= 5` and then `x Free`.
    fn freed(&mut self, column: usize, old: Interval<Rational>, line: usize) -> Interval<Rational> {
        let keeps_upper = self.is_from_cbc && self.last_bound == Some(column);
        if old.upper.is_some() || old.lower.as_ref().is_some_and(|lower| !lower.is_zero()) {
            let name = excerpt(&self.builder.milp.variables[column].name);
            self.warnings.push(line, || match keeps_upper {
                true => format!("{name} is `Free` but keeps its upper bound, as CBC means it; other solvers drop it"),
                false => format!("{name} is `Free`, which drops the bound before it; CBC would keep an upper one"),
            });
        }
        Interval { lower: None, upper: old.upper.filter(|_| keeps_upper) }
    }

    /// One variable of a section that lists those of a kind.
    fn declare(&mut self, section: Section) -> Result<(), Error> {
        let indents = self.lexer.starts_line.then_some(self.lexer.follows_blank);
        let column = self.declared_variable()?;
        self.context.list_is_indented = indents.or(self.context.list_is_indented);
        let variable = &mut self.builder.milp.variables[column];
        match section {
            Section::SemiContinuous => variable.is_semi_continuous = true,
            _ => variable.is_integer = true,
        }
        self.binaries.extend((section == Section::Binary).then_some(column));
        Ok(())
    }

    /// A variable that should be known by now, so that a new one is likely a slip.
    fn declared_variable(&mut self) -> Result<usize, Error> {
        let (known, line) = (self.builder.milp.variables.len(), self.lexer.line);
        let name = self.lexer.text();
        let column = self.variable()?;
        if column == known {
            let note =
                || format!("{} is in no constraint, bound or objective above", excerpt(name));
            self.warnings.push(line, note);
        }
        Ok(column)
    }

    /// Reads terms into a row, or into the objective.
    fn sum(&mut self, row: Option<usize>) -> Result<Sum, Error> {
        let mut sum = Sum::default();
        loop {
            let sign = take_signs(&mut self.lexer);
            let is_first = !sum.has_variables && sum.constant.is_none();
            if row.is_none()
                && self.lexer.token == Token::Other
                && self.lexer.text() == "["
                && (is_first || sign.is_some())
            {
                self.bracket(sign == Some(true))?;
                sum.has_variables = true;
                continue;
            }
            if sign.is_none()
                && !(is_first && (self.lexer.token == Token::Number || self.at_variable()))
            {
                return Ok(sum);
            }
            let is_number = self.lexer.token == Token::Number;
            let mut value =
                if is_number { self.builder.number(self.lexer.text())? } else { rational(1) };
            if sign == Some(true) {
                value = -value;
            }
            if is_number {
                self.lexer.advance();
            }
            if self.at_variable() {
                let column = self.named_variable(is_number)?;
                add_entry(&mut self.builder.milp.variables[column], row, value)?;
                sum.has_variables = true;
            } else if is_number {
                sum.constant = Some(checked_sum(&sum.constant.unwrap_or_default(), &value)?);
            } else {
                return Err(self.unexpected("a number or a variable"));
            }
        }
    }

    fn at_variable(&self) -> bool {
        self.lexer.token == Token::Name && self.section().is_none()
    }

    pub(super) fn variable(&mut self) -> Result<usize, Error> {
        if !self.at_variable() {
            return Err(self.unexpected("a variable"));
        }
        self.named_variable(true)
    }

    /// Takes the name that is next. `is_certain` says that no number could stand here.
    #[inline]
    fn named_variable(&mut self, is_certain: bool) -> Result<usize, Error> {
        let name = self.lexer.text();
        if Limit::is_infinity(name) || name.eq_ignore_ascii_case("nan") {
            self.word_for_a_number(is_certain)?;
        }
        self.builder.count_item()?;
        let column = self.builder.next_variable(name)?;
        self.lexer.advance();
        Ok(column)
    }

    /// A variable may be named `inf` or `nan`, but so is a coefficient or a constant that overflowed.
    #[cold]
    fn word_for_a_number(&mut self, is_certain: bool) -> Result<(), Error> {
        let mut ahead = self.lexer;
        let name = ahead.advance();
        if !is_certain && ahead.token == Token::Name && !ahead.starts_line {
            return Err(self.unexpected("a finite coefficient"));
        }
        self.unconfirmed.retain(|word| word.text() != name);
        if !is_certain && self.builder.find(name).is_none() {
            self.unconfirmed.push(self.lexer);
        }
        Ok(())
    }

    /// Reads a signed number or infinity, and stays on it so that an error gets its line.
    fn limit(&mut self) -> Result<Limit, Error> {
        let is_negative = take_signs(&mut self.lexer) == Some(true);
        if !is_limit(&self.lexer) {
            return Err(self.unexpected("a number"));
        }
        let limit = self.builder.limit(self.lexer.text())?;
        Ok(if is_negative { limit.negated() } else { limit })
    }

    #[cold]
    pub(super) fn unexpected(&self, expected: &str) -> Error {
        match (self.lexer.token, self.lexer.text()) {
            (Token::Arrow, _) => unsupported("indicators other than `z = 0 ->` and `z = 1 ->`"),
            (Token::Other, "[") => {
                unsupported("quadratic terms but for `+ [ … ] / 2` in the objective")
            }
            (Token::Other, "^" | "*") if !expected.contains(']') => malformed(
                "a coefficient takes no `*`, and quadratic terms stand in brackets in the objective",
            ),
            (Token::EndOfFile, _) => {
                malformed(format!("expected {expected}, but the file ends here; is it cut short?"))
            }
            (_, found) => malformed(format!("expected {expected}, but found {}", excerpt(found))),
        }
    }
}

/// Takes a run of signs, and tells whether it is negative.
pub(super) fn take_signs(lexer: &mut Lexer<'_>) -> Option<bool> {
    let mut product = None;
    while let Token::Sign { is_negative } = lexer.token {
        product = Some(is_negative != product.unwrap_or(false));
        lexer.advance();
    }
    product
}

fn is_limit(lexer: &Lexer<'_>) -> bool {
    lexer.token == Token::Number || Limit::is_infinity(lexer.text())
}

/// The lexer past the signed number or infinity that it is at.
fn past_limit(mut lexer: Lexer<'_>) -> Option<Lexer<'_>> {
    take_signs(&mut lexer);
    is_limit(&lexer).then(|| {
        lexer.advance();
        lexer
    })
}
