//! The one table of options. The command and the C interface both set and list them from here.

use std::ffi::CStr;
use std::num::NonZeroUsize;
use std::time::Duration;

use num_traits::{Signed, ToPrimitive};

use super::switches::Switches;
use super::{DpForm, Method, Options};
use crate::Error;
use crate::number::text::parse_rational;
use crate::number::{Rational, from_double, rational, to_double};

/// What sort of value an option takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OptionKind {
    /// One of a few words.
    Choice,
    /// A whole number.
    Integer,
    /// An integer, a decimal or a fraction.
    Number,
    /// Bytes, with an optional unit K, M, G or T, each a power of 1024.
    Size,
}

/// One row of [`OPTIONS`].
#[derive(Debug)]
pub struct OptionInfo {
    pub(crate) name: &'static CStr,
    kind: OptionKind,
    pub(crate) default: &'static CStr,
    pub(crate) range: &'static CStr,
    pub(crate) help: &'static CStr,
    /// `None` where the value is out of range.
    set: fn(&mut Options, Value<'_>) -> Option<()>,
    get: fn(&Options) -> String,
}

/// Every option.
pub static OPTIONS: &[OptionInfo] = &[
    OptionInfo {
        name: c"method",
        kind: OptionKind::Choice,
        default: c"auto",
        range: c"auto, core or enumerate",
        help: c"Which engine runs",
        set: |options, value| value.among(&METHODS).map(|method| options.method = method),
        get: |options| word_for(&options.method, &METHODS),
    },
    OptionInfo {
        name: c"time_limit",
        kind: OptionKind::Number,
        default: c"none",
        range: c"seconds, 0 or more, or none",
        help: c"Stop after this many seconds",
        set: |options, value| {
            let seconds = value.or_none(|number| (!number.is_negative()).then_some(number))?;
            options.time_limit = seconds.map(|seconds| {
                Duration::try_from_secs_f64(to_double(&seconds)).unwrap_or(Duration::MAX)
            });
            Some(())
        },
        get: |options| text_or_none(options.time_limit.map(|limit| limit.as_secs_f64())),
    },
    OptionInfo {
        name: c"memory_limit",
        kind: OptionKind::Size,
        default: c"1.5G",
        range: c"a positive size such as 512M or 2G, or none",
        help: c"Memory that the search may hold, beyond the model itself",
        set: |options, value| {
            let size =
                value.or_none(|bytes| bytes.is_positive().then(|| bytes.ceil().to_usize()))?;
            options.memory_limit = size.flatten().unwrap_or(usize::MAX);
            Some(())
        },
        get: |options| text_or_none(Some(options.memory_limit).filter(|&bytes| bytes < usize::MAX)),
    },
    OptionInfo {
        name: c"threads",
        kind: OptionKind::Integer,
        default: c"1",
        range: c"a whole number from 1 to 1024",
        help: c"How many threads may work",
        set: |options, value| {
            let threads = value.number().filter(Rational::is_integer)?.to_usize()?;
            (1..=1024).contains(&threads).then(|| options.threads = threads)
        },
        get: |options| options.threads.to_string(),
    },
    OptionInfo {
        name: c"cutoff",
        kind: OptionKind::Number,
        default: c"none",
        range: c"a number, or none",
        help: c"Seek only points strictly better than this, in the model's own sense",
        set: |options, value| value.or_none(Some).map(|cutoff| options.cutoff = cutoff),
        get: |options| text_or_none(options.cutoff.as_ref()),
    },
    OptionInfo {
        name: c"tolerance",
        kind: OptionKind::Number,
        default: c"1e-9",
        range: c"a number from 1e-15 to 0.1",
        help: c"Relative error allowed in values that are doubles: callbacks and fractional powers",
        set: |options, value| {
            let tolerance = to_double(&value.number()?);
            (1e-15..=0.1).contains(&tolerance).then(|| options.tolerance = tolerance)
        },
        get: |options| format!("{:e}", options.tolerance),
    },
    OptionInfo {
        name: c"dp_form",
        kind: OptionKind::Choice,
        default: c"auto",
        range: c"auto, bitset, dense or sparse",
        help: c"How the dynamic program stores its states; for tests and tuning",
        set: |options, value| value.among(&DP_FORMS).map(|form| options.dp_form = form),
        get: |options| word_for(&options.dp_form, &DP_FORMS),
    },
    OptionInfo {
        name: c"gap",
        kind: OptionKind::Number,
        default: c"0",
        range: c"a number, 0 or more",
        help: c"Stop once objective and bound differ by at most this share of the objective",
        set: |options, value| {
            value.number().filter(|gap| !gap.is_negative()).map(|gap| options.gap = gap)
        },
        get: |options| options.gap.to_string(),
    },
    OptionInfo {
        name: c"solutions",
        kind: OptionKind::Integer,
        default: c"none",
        range: c"a whole number, 1 or more, or none",
        help: c"List this many of the best points that differ in an integer variable",
        set: |options, value| {
            let count = |count: Rational| {
                let is_valid = count.is_integer() && count.is_positive();
                NonZeroUsize::new(count.to_usize().unwrap_or(usize::MAX)).filter(|_| is_valid)
            };
            value.or_none(count).map(|count| options.solutions = count)
        },
        get: |options| text_or_none(options.solutions),
    },
    OptionInfo {
        name: c"within",
        kind: OptionKind::Number,
        default: c"none",
        range: c"a number, 0 or more, or none",
        help: c"List the points within this of the optimum: up to `solutions`, or else 10000",
        set: |options, value| {
            let within = value.or_none(|within| (!within.is_negative()).then_some(within));
            within.map(|within| options.within = within)
        },
        get: |options| text_or_none(options.within.as_ref()),
    },
];

const METHODS: [(&str, Method); 3] =
    [("auto", Method::Auto), ("core", Method::Core), ("enumerate", Method::Enumerate)];

const DP_FORMS: [(&str, DpForm); 4] = [
    ("auto", DpForm::Auto),
    ("bitset", DpForm::Bitset),
    ("dense", DpForm::Dense),
    ("sparse", DpForm::Sparse),
];

impl OptionInfo {
    /// The option with this name, or an error that suggests the nearest.
    pub fn find(name: &str) -> Result<&'static Self, Error> {
        OPTIONS.iter().find(|info| info.name.to_bytes() == name.as_bytes()).ok_or_else(|| {
            let nearest = OPTIONS.iter().map(Self::name).min_by_key(|known| {
                strsim::damerau_levenshtein(known, &name.chars().take(64).collect::<String>())
            });
            let (name, nearest) = (name.escape_debug(), nearest.unwrap_or_default());
            Error::invalid(format!("there is no option `{name}`; the nearest is `{nearest}`"))
        })
    }

    /// The name that sets it.
    pub fn name(&self) -> &'static str {
        plain(self.name)
    }

    /// What sort of value it takes.
    pub fn kind(&self) -> OptionKind {
        self.kind
    }

    /// The text that sets it to its default.
    pub fn default_value(&self) -> &'static str {
        plain(self.default)
    }

    /// The values that it takes, in words.
    pub fn range(&self) -> &'static str {
        plain(self.range)
    }

    /// What it does, in one line.
    pub fn help(&self) -> &'static str {
        plain(self.help)
    }

    fn refusal(&self, value: impl std::fmt::Display) -> Error {
        Error::invalid(format!("{} is `{value}`, but must be {}", self.name(), self.range()))
    }
}

impl Options {
    /// Sets an option from text. A value out of range changes nothing.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Error> {
        if name == "off" {
            return Switches::parse(value).map(|off| self.off = off);
        }
        let (info, value) = (OptionInfo::find(name)?, value.trim());
        let number = match info.kind {
            OptionKind::Choice => None,
            OptionKind::Size => parse_size(value),
            OptionKind::Integer | OptionKind::Number => parse_rational(value).ok(),
        };
        (info.set)(self, number.map_or(Value::Word(value), Value::Number))
            .ok_or_else(|| info.refusal(value.escape_debug()))
    }

    /// Sets an option to the exact value of a double. Infinity stands for `none`, and for the
    /// cutoff so does its negative.
    pub fn set_number(&mut self, name: &str, value: f64) -> Result<(), Error> {
        let info = OptionInfo::find(name)?;
        let is_none = value == f64::INFINITY || value.is_infinite() && name == "cutoff";
        let given =
            if is_none { Ok(Value::Word("none")) } else { from_double(value).map(Value::Number) };
        given.ok().and_then(|given| (info.set)(self, given)).ok_or_else(|| info.refusal(value))
    }

    /// The value of an option, as text that [`Options::set`] takes.
    pub fn get(&self, name: &str) -> Result<String, Error> {
        OptionInfo::find(name).map(|info| (info.get)(self))
    }
}

enum Value<'a> {
    Word(&'a str),
    Number(Rational),
}

impl Value<'_> {
    fn number(self) -> Option<Rational> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    /// `Some(None)` for the word `none`, and otherwise a number that `accept` takes.
    fn or_none<T>(self, accept: impl FnOnce(Rational) -> Option<T>) -> Option<Option<T>> {
        match self {
            Self::Word("none" | "inf") => Some(None),
            other => other.number().and_then(accept).map(Some),
        }
    }

    fn among<T: Copy>(self, choices: &[(&str, T)]) -> Option<T> {
        let Self::Word(word) = self else { return None };
        choices.iter().find(|(name, _)| *name == word).map(|(_, choice)| *choice)
    }
}

fn parse_size(text: &str) -> Option<Rational> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let unit = text[digits.len()..].to_ascii_lowercase();
    let prefix = unit.strip_suffix("ib").or_else(|| unit.strip_suffix('b')).unwrap_or(&unit);
    let power = ["", "k", "m", "g", "t"].iter().position(|known| *known == prefix)?;
    Some(parse_rational(digits.trim_end()).ok()? * rational(1_u64 << (10 * power)))
}

fn word_for<T: PartialEq>(choice: &T, choices: &[(&str, T)]) -> String {
    choices.iter().filter(|(_, known)| known == choice).map(|(name, _)| *name).collect()
}

fn text_or_none(value: Option<impl ToString>) -> String {
    value.map_or_else(|| "none".into(), |value| value.to_string())
}

fn plain(text: &'static CStr) -> &'static str {
    text.to_str().unwrap_or_default()
}
