//! The number that a program meant when it printed a double.
//!
//! `0.333333333333` and `0.30000000000000004` stand for 1/3 and 0.3. Every long decimal is near
//! some fraction, so each candidate p/(q·10^k) gets the odds that chance alone would put one as
//! simple within the error of the print: about q²·10^k times the error, from the density of Farey
//! fractions. Continued fractions give the simplest q for each k.

use num_traits::{Signed, ToPrimitive};

use super::{BigInt, Rational, ratio, to_double};

/// The fewest digits that modelling tools print: PuLP's.
const USUAL_DIGITS: u32 = 12;
/// A print may look this many digits shorter than it is, since zeros at its end are left out.
const DROPPED_ZEROS: u32 = 2;
/// The digits of a decimal that always survive a trip through a double.
const SURVIVING_DIGITS: u32 = 15;
/// With more digits than NumPy's 19 and one to spare, a binary fraction was written out on purpose.
const MOST_DIGITS: u32 = 20;
/// The most decimal places in an amount of money.
const MONEY_PLACES: u32 = 4;
/// The relative error of a few operations on doubles.
const ARITHMETIC: f64 = 4.0 * f64::EPSILON;
/// A difference such as 100.3 − 100.2 has the error of its larger terms. This allows terms 4,000
/// times its size, and no more than an amount that nobody would write to make a limit strict.
const CANCELLATION: (f64, f64) = (1e-12, 1e-10);

/// How many digits a file's writer kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Precision {
    /// Twelve or more.
    #[default]
    Usual,
    /// Those that fit in the twelve characters of a field of MPS.
    Field,
}

impl Precision {
    fn digits(self, value: f64) -> u32 {
        let sign = u32::from(value < 0.0);
        match (self, value.abs()) {
            (Self::Usual, _) => USUAL_DIGITS,
            (Self::Field, 1.0..) => 11 - sign,
            (Self::Field, 0.1..) => 10 - sign,
            (Self::Field, 0.01..) => 9 - sign,
            (Self::Field, _) => 8 - sign,
        }
    }
}

/// A decimal that may be off by its `error`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Printed {
    /// Its size is `mantissa / 10^scale`.
    mantissa: u128,
    scale: u32,
    is_negative: bool,
    pub(crate) error: f64,
    /// Whether it is short enough to be more likely exact, like an amount of money, than rounded.
    pub(crate) looks_exact: bool,
}

/// A simpler number, and the odds of finding one as simple by chance.
pub(crate) struct Guess {
    pub(crate) value: Rational,
    pub(crate) odds: f64,
}

impl Printed {
    /// `None` unless `value` is a long decimal that a program can have printed from a double.
    #[inline]
    pub(crate) fn of(value: &Rational, precision: Precision) -> Option<Self> {
        if value.is_integer() { None } else { Self::with_error(value, 0.0)?.if_long(precision) }
    }

    /// A decimal whose error is known from elsewhere.
    pub(crate) fn with_error(value: &Rational, error: f64) -> Option<Self> {
        let (numerator, denominator) = (value.numer().magnitude(), value.denom().to_u128()?);
        let twos = denominator.trailing_zeros();
        let fives = (denominator >> twos).ilog(5);
        let scale = Some(twos.max(fives)).filter(|_| 5_u128.pow(fives) == denominator >> twos)?;
        let mantissa =
            numerator.to_u128()?.checked_mul(10_u128.checked_pow(scale)? / denominator)?;
        Some(Self { mantissa, scale, is_negative: value.is_negative(), error, looks_exact: false })
    }

    fn if_long(self, precision: Precision) -> Option<Self> {
        let (digits, size) = (self.digits(), self.size());
        let fewest = precision.digits(if self.is_negative { -size } else { size });
        let is_binary = || self.mantissa.is_multiple_of(5_u128.pow(self.scale));
        if digits + DROPPED_ZEROS < fewest || digits > MOST_DIGITS && is_binary() {
            return None;
        }
        // The digits past the shortest name of the double say nothing.
        let named = if digits > SURVIVING_DIGITS { self.shortest_name()? } else { self };
        let mut error = ARITHMETIC * size;
        if named.digits() >= SURVIVING_DIGITS {
            error = error.max((CANCELLATION.0 * size).min(CANCELLATION.1));
        }
        // `%.12f` counts places, and not digits.
        let dropped = if self.scale == USUAL_DIGITS && digits < fewest {
            0
        } else {
            fewest.saturating_sub(named.digits())
        };
        let places = named.scale + dropped;
        let looks_exact = digits + DROPPED_ZEROS == fewest
            && (self.scale <= MONEY_PLACES || precision == Precision::Field);
        Some(Self { error: error + 0.5 / power_of_ten(places), looks_exact, ..named })
    }

    /// Whether it has all the digits that a tool prints.
    pub(crate) fn has_all_digits(&self) -> bool {
        self.digits() >= USUAL_DIGITS
    }

    fn digits(&self) -> u32 {
        self.mantissa.checked_ilog10().map_or(0, |log| log + 1)
    }

    fn size(&self) -> f64 {
        self.mantissa as f64 / power_of_ten(self.scale)
    }

    /// The shortest decimal with the same double, or `None` where no double prints as this one.
    fn shortest_name(self) -> Option<Self> {
        let double: f64 = format!("{}e-{}", self.mantissa, self.scale).parse().ok()?;
        let parse = |text: String| {
            let (digits, exponent) = text.split_once('e')?;
            let digits = digits.replace('.', "");
            let scale = digits.len() as i32 - 1 - exponent.parse::<i32>().ok()?;
            Some(Self { mantissa: digits.parse().ok()?, scale: scale.try_into().ok()?, ..self })
        };
        let shortest = parse(format!("{double:e}"))?;
        let in_full = || parse(format!("{double:.*e}", self.digits() as usize - 1));
        (shortest.mantissa == self.mantissa || in_full()?.mantissa == self.mantissa)
            .then_some(shortest)
    }

    /// The decimal of at most 15 digits that names the same double, where there is one.
    pub(crate) fn short_name(&self) -> Option<Rational> {
        (self.digits() <= SURVIVING_DIGITS).then(|| self.fraction(self.mantissa, 1, self.scale))
    }

    /// Whether it may be only what is left of terms of this size that should have cancelled. That
    /// is a few of their last bits, so it is tiny and its double has few bits of its own.
    pub(crate) fn is_residue(&self, terms: f64) -> bool {
        const DROPPED_BITS: u32 = f64::MANTISSA_DIGITS - 12;
        let size = self.size();
        let rounded = (size.to_bits() + (1 << (DROPPED_BITS - 1))) >> DROPPED_BITS << DROPPED_BITS;
        size <= (ARITHMETIC * terms).min(CANCELLATION.0)
            && (f64::from_bits(rounded) - size).abs() <= self.error
    }

    /// The simplest number within its error, if the odds of a chance hit are at most `odds`.
    pub(crate) fn simplest(&self, mut odds: f64) -> Option<Guess> {
        let mut best = None;
        for places in 0..self.scale {
            let error = self.error * power_of_ten(places);
            if 2.0 * error > odds {
                break;
            }
            let unit = 10_u128.pow(self.scale - places);
            let (whole, rest) = (self.mantissa / unit, self.mantissa % unit);
            let most = (odds / (2.0 * error)).sqrt();
            if let Some((p, q)) = first_convergent(rest as f64 / unit as f64, error, most) {
                odds = 2.0 * error * q * q;
                best = Some((whole * q as u128 + p as u128, q as u64, places));
            }
        }
        // Zero is within the error of any number that is small enough, and is never meant by it.
        let (p, q, places) = best.filter(|(p, _, _)| *p > 0)?;
        Some(Guess { value: self.fraction(p, q, places), odds })
    }

    /// The multiple of `step` within `error` of `value`, where the next one is much further off.
    pub(crate) fn multiple(value: &Rational, step: &Rational, error: f64) -> Option<Rational> {
        let nearest = (value / step).round() * step;
        let is_near = to_double(&(&nearest - value).abs()) <= error;
        (nearest == *value || is_near && 100.0 * error <= to_double(step)).then_some(nearest)
    }

    /// `p / (q·10^places)`, with this number's sign.
    fn fraction(&self, p: u128, q: u64, places: u32) -> Rational {
        let size = ratio(p.into(), BigInt::from(10_u128.pow(places)) * q);
        if self.is_negative { -size } else { size }
    }
}

fn power_of_ten(exponent: u32) -> f64 {
    10_f64.powi(exponent.cast_signed())
}

/// The first convergent p/q of `value` that is within `error` of it, if q is at most `most`.
fn first_convergent(value: f64, error: f64, most: f64) -> Option<(f64, f64)> {
    let (mut before, mut last, mut rest) = ((1.0, 0.0), (0.0, 1.0), value);
    while last.1 <= most {
        if (value * last.1 - last.0).abs() <= error * last.1 {
            return Some(last);
        }
        let term = rest.recip().floor();
        rest = rest.recip() - term;
        (before, last) = (last, (term * last.0 + before.0, term * last.1 + before.1));
    }
    None
}
