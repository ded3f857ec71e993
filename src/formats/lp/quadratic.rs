//! The quadratic part of an objective: `[ 2 x ^ 2 + 6 x * y ] / 2`.

use num_traits::Signed;

use super::lexer::Token;
use super::read::{Reader, take_signs};
use crate::Error;
use crate::formats::builder::merged_quadratic;
use crate::formats::output::{Output, spelt};
use crate::milp::{Milp, QuadraticTerm};
use crate::number::{BigInt, Rational, ratio, rational};

impl Reader<'_, '_> {
    /// Reads from `[` to the divisor after `]`.
    pub(super) fn bracket(&mut self, is_negative: bool) -> Result<(), Error> {
        let first = self.builder.milp.quadratic.len();
        self.lexer.advance();
        while self.lexer.text() != "]" {
            let sign = take_signs(&mut self.lexer);
            if sign.is_none() && self.builder.milp.quadratic.len() > first {
                return Err(self.unexpected("`+`, `-` or `]`"));
            }
            let value = self.number()?.unwrap_or_else(|| rational(1));
            let (left, right) = self.factors()?;
            let coefficient = if sign.unwrap_or(false) == is_negative { value } else { -value };
            self.builder.milp.quadratic.push(QuadraticTerm::new(left, right, coefficient));
        }
        let line = self.lexer.line;
        self.lexer.advance();
        if self.lexer.text() != "/" {
            let note = || "the quadratic terms have no `/ 2` after them, and are not halved".into();
            self.warnings.push(line, note);
            return Ok(());
        }
        self.lexer.advance();
        self.two()?;
        for QuadraticTerm { coefficient, .. } in &mut self.builder.milp.quadratic[first..] {
            *coefficient = ratio(coefficient.numer().clone(), coefficient.denom() * 2_u8);
        }
        Ok(())
    }

    /// `x ^ 2` or `x * y`.
    fn factors(&mut self) -> Result<(usize, usize), Error> {
        let left = self.variable()?;
        match self.lexer.text() {
            "^" => {
                self.lexer.advance();
                self.two().map(|()| (left, left))
            }
            "*" => {
                self.lexer.advance();
                Ok((left, self.variable()?))
            }
            _ => Err(self.unexpected("`^ 2` or `*` after a variable in brackets")),
        }
    }

    fn number(&mut self) -> Result<Option<Rational>, Error> {
        if self.lexer.token != Token::Number {
            return Ok(None);
        }
        let value = self.builder.number(self.lexer.text())?;
        self.lexer.advance();
        Ok(Some(value))
    }

    fn two(&mut self) -> Result<(), Error> {
        let at = self.lexer;
        if self.number()? == Some(rational(2)) {
            return Ok(());
        }
        self.lexer = at;
        Err(self.unexpected("2"))
    }
}

/// Continues the objective, with one term a line.
pub(super) fn write(out: &mut Output<'_>, milp: &Milp, columns: &[String]) -> Result<(), Error> {
    let terms = merged_quadratic(milp);
    for (index, QuadraticTerm { columns: [i, j], coefficient }) in terms.iter().enumerate() {
        let opening = if index == 0 { "+ [" } else { "   " };
        let sign = if coefficient.is_negative() { '-' } else { '+' };
        let (size, left) = (spelt(&(coefficient.abs() * BigInt::from(2)))?, &columns[*i]);
        let right = if i == j { "^2".into() } else { format!(" * {}", columns[*j]) };
        out.text(&format!("\n {opening} {sign} {size} {left}{right}"))?;
    }
    out.text(if terms.is_empty() { "" } else { " ] / 2" })
}
