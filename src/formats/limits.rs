//! What a file may ask for. Each limit keeps a small file from costing much time or memory.

use num_traits::One;

use crate::milp::Milp;
use crate::number::euclid::{gcd, lcm};
pub use crate::number::text::{MAX_DIGITS, MAX_EXPONENT};
use crate::number::{BigInt, Rational};
use crate::{Error, ErrorKind};

/// The most bytes in a file, and in a gzip file once it is unpacked.
pub const MAX_FILE_BYTES: usize = 1 << 30;
/// The deepest nesting of JSON lists and objects.
pub const MAX_NESTING: usize = 64;
/// The most bytes in a name.
pub const MAX_NAME_BYTES: usize = 4096;
/// The most bytes that one JSON list may take once single values are repeated and fractions are
/// brought to a common denominator.
pub const MAX_EXPANDED_BYTES: usize = 1 << 30;

pub(super) fn too_large(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::TooLarge, message)
}

/// Checks that the system has `bytes` to give, since a vector that fails to grow ends the process.
/// The trial block is never touched, and costs no page.
pub(super) fn check_room(bytes: usize) -> Result<(), Error> {
    const TOO_SMALL_TO_ASK: usize = 4 << 20;
    let mut trial = Vec::<u8>::new();
    if bytes > TOO_SMALL_TO_ASK && trial.try_reserve_exact(bytes).is_err() {
        return Err(out_of_memory());
    }
    std::hint::black_box(&trial);
    Ok(())
}

pub(super) fn out_of_memory() -> Error {
    Error::new(ErrorKind::OutOfMemory, "there is not enough memory to read the model")
}

pub(super) fn check_name(name: &str) -> Result<(), Error> {
    match name.len() {
        ..=MAX_NAME_BYTES => Ok(()),
        len => Err(too_large(format!(
            "a name of {len} bytes passes the limit of {MAX_NAME_BYTES} bytes"
        ))),
    }
}

/// Checks that `count` copies of a number of `bits` bits are within the limit.
pub(super) fn check_expansion(count: usize, bits: u64) -> Result<(), Error> {
    if let Ok(bytes @ ..=MAX_EXPANDED_BYTES) =
        usize::try_from((count as u64).saturating_mul(bits / 8))
    {
        return check_room(bytes);
    }
    Err(too_large(format!(
        "written out in full, these {count} values pass the limit of {} MiB",
        MAX_EXPANDED_BYTES >> 20
    )))
}

/// Checks a denominator that several fractions have built up.
pub(super) fn check_denominator(denominator: &BigInt) -> Result<(), Error> {
    // A digit is under four bits, so every denominator that one number can state is allowed.
    if denominator.bits() <= 4 * MAX_DIGITS as u64 {
        return Ok(());
    }
    Err(too_large(format!("the common denominator passes the limit of {MAX_DIGITS} digits")))
}

/// Checks the common denominator of the costs, and that of each row.
pub(super) fn check_denominators(milp: &Milp) -> Result<(), Error> {
    let mut common = vec![BigInt::one(); milp.constraints.len() + 1];
    let costs = milp.constraints.len();
    for variable in &milp.variables {
        let entries = variable.entries.iter().map(|(row, entry)| (*row, entry));
        for (row, value) in entries.chain([(costs, &variable.cost)]).filter(|e| !e.1.is_integer()) {
            common[row] = lcm(&common[row], value.denom());
            check_denominator(&common[row]).map_err(|error| match row == costs {
                true => error.at("the objective"),
                false => error.at(milp.describe_constraint(row)),
            })?;
        }
    }
    Ok(())
}

/// `left + right`, for a sum to which a file can add any number of terms.
pub(super) fn checked_sum(left: &Rational, right: &Rational) -> Result<Rational, Error> {
    // Only a factor that the denominators share can cancel (Knuth, 4.5.1), so a long sum of short
    // terms needs no divisor of two long numbers.
    let shared = gcd(left.denom(), right.denom());
    let (left_rest, right_rest) = (left.denom() / &shared, right.denom() / &shared);
    let numerator = left.numer() * right_rest + right.numer() * &left_rest;
    let common = gcd(&numerator, &shared);
    let sum = Rational::new_raw(numerator / &common, left_rest * (right.denom() / common));
    check_denominator(sum.denom()).map(|()| sum)
}
