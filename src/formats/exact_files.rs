//! Files that lowdim wrote. Every digit in them is meant, however much it looks like a double's.

use super::{Format, write_milp};
use crate::milp::Milp;

/// What the writers say in a comment near the top. Anyone may add it to a file.
pub(super) const MARK: &str = "lowdim: exact digits";
/// The mark counts within this many bytes of the start.
const HEAD: usize = 1000;

/// Whether `text`, which reads exactly as `milp`, is to be taken digit for digit.
pub(super) fn is_exact(text: &str, milp: &Milp) -> bool {
    text[..text.floor_char_boundary(HEAD)].contains(MARK) || is_unmarked_own(text, milp)
}

/// Version 0.1 wrote no mark, so its files are known by being what the writers would write.
fn is_unmarked_own(text: &str, milp: &Milp) -> bool {
    let mut start = text.lines();
    let has_sign = |line: &str| line.contains(": + ") || line.contains(": - ");
    let format = match (start.next(), start.next()) {
        (Some("NAME model"), _) if text.contains("\nRANGES") => Format::Mps,
        (Some("Minimize" | "Maximize"), Some(objective)) if has_sign(objective) => Format::Lp,
        _ => return false,
    };
    // That version put two zeros after some decimals, and a row that LP leaves out can change the
    // labels that are made up.
    let is_same_word = |(old, new): (&str, &str)| {
        old == new
            || old.strip_suffix("00") == Some(new)
            || old.ends_with(':') && new.ends_with(':')
    };
    let is_same_line = |old: &str, new: &str| {
        old.split(' ').count() == new.split(' ').count()
            && old.split(' ').zip(new.split(' ')).all(is_same_word)
    };
    let mut written = Vec::new();
    if write_milp(milp, format, &mut written).is_err() {
        return false;
    }
    let written = String::from_utf8_lossy(&written);
    let mut lines = written.lines().filter(|line| !line.ends_with(MARK));
    text.trim_end().lines().all(|old| lines.next().is_some_and(|new| is_same_line(old, new)))
}
