//! A value that is nearly always borrowed.

use std::ops::Deref;

/// A `Cow` in two words. There is one for each entry and bound of a program, and touching fresh
/// memory is most of the time that a large one takes.
#[derive(Clone, Debug)]
pub(crate) enum SmallCow<'a, T> {
    Borrowed(&'a T),
    Owned(Box<T>),
}

impl<T> Deref for SmallCow<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        match self {
            Self::Borrowed(value) => value,
            Self::Owned(value) => value,
        }
    }
}
