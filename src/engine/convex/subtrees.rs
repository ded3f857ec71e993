//! Branch and bound on x, shared among threads by work donation (Rao and Kumar, 1987).
//!
//! A subtree is a box of x, which a thread relaxes afresh and searches depth first. When another
//! thread waits, it gives away its shallowest open node. The boxes in the pool and in the threads'
//! hands always hold every point that beats the incumbent, which all of them share.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::dive::Dive;
use super::outer::{Outer, Root};
use super::problem::Problem;
use crate::control::{Control, Halt, Search, Verdict};
use crate::engine::subsolve::Subsolve;
use crate::model::{Bounds, Columns, Term};

/// How long a thread with no subtree sleeps between two looks at the pool.
const NAP: Duration = Duration::from_micros(50);

/// The lower and upper bounds of x.
pub(super) type Subtree = [Vec<i64>; 2];

struct Pool<'p, 's> {
    columns: Columns<'p>,
    g: &'p [Term],
    subsolve: Subsolve,
    control: Control<'s>,
    search: Mutex<&'p mut Search<'s>>,
    /// Counts the changes of the incumbent.
    version: AtomicU64,
    subtrees: Mutex<Vec<Subtree>>,
    /// The subtrees in the pool or in hand.
    unfinished: AtomicUsize,
    is_wanted: AtomicBool,
    /// Set once any thread has left, for then the others have nothing to finish.
    is_over: AtomicBool,
    has_failed: AtomicBool,
}

/// `None` where doubles cannot describe some subtree.
pub(super) fn solve(
    problem: &Problem<'_>,
    subtrees: Vec<Subtree>,
    threads: usize,
    search: &mut Search<'_>,
) -> Result<Option<Verdict>, Halt> {
    let control = search.control();
    let _room = control.reserve((subtrees.len() + 2 * threads) * 16 * problem.columns.count())?;
    let pool = Pool {
        columns: problem.columns.whole,
        g: problem.g,
        subsolve: problem.subsolve,
        control,
        search: Mutex::new(search),
        version: AtomicU64::new(0),
        unfinished: subtrees.len().into(),
        subtrees: Mutex::new(subtrees),
        is_wanted: false.into(),
        is_over: false.into(),
        has_failed: false.into(),
    };
    control.in_parallel(threads, || pool.work())?;
    Ok((!pool.has_failed.into_inner()).then_some(Verdict::Exhausted))
}

/// Ends the search however its thread leaves, by a panic too.
struct Departure<'a>(&'a AtomicBool);

impl Drop for Departure<'_> {
    fn drop(&mut self) {
        self.0.store(true, SeqCst);
    }
}

impl<'s> Pool<'_, 's> {
    fn work(&self) -> Result<(), Halt> {
        let _departure = Departure(&self.is_over);
        while !self.is_over.load(SeqCst) && self.unfinished.load(SeqCst) > 0 {
            let next = lock(&self.subtrees).pop();
            if let Some(subtree) = next {
                self.search_subtree(subtree)?;
                self.unfinished.fetch_sub(1, SeqCst);
            } else {
                self.is_wanted.store(true, SeqCst);
                std::thread::sleep(NAP);
                self.control.check()?;
            }
        }
        Ok(())
    }

    fn search_subtree(&self, [lower, upper]: Subtree) -> Result<(), Halt> {
        let bounds = Bounds::new(lower, upper)?;
        let Some(columns) = Columns { bounds: &bounds, ..self.columns }.narrow() else {
            self.fail();
            return Ok(());
        };
        let problem = Problem::new(columns, self.g, self.subsolve);
        let (mut own, mut seen) = self.exchange(Search::new(self.control, None));
        let (root, _memory) = match Outer::root(&problem, &own)? {
            Root::Solved(root, memory) if !root.table().is_clipped => (root, memory),
            Root::Exhausted => return Ok(()),
            _ => {
                self.fail();
                return Ok(());
            }
        };
        let mut dive = Dive::new(&root, &own)?;
        while !self.is_over.load(SeqCst) {
            let outcome = dive.step(&problem, &mut own);
            if own.incumbent().is_some() || self.version.load(SeqCst) != seen {
                (own, seen) = self.exchange(own);
            }
            if !outcome? {
                break;
            }
            if self.is_wanted.load(SeqCst)
                && let Some(subtree) = dive.give_away()
            {
                self.is_wanted.store(false, SeqCst);
                self.unfinished.fetch_add(1, SeqCst);
                lock(&self.subtrees).push(subtree);
            }
        }
        Ok(())
    }

    /// Hands in a thread's point, and returns a search below the shared cutoff with its version.
    fn exchange(&self, own: Search<'s>) -> (Search<'s>, u64) {
        let mut shared = lock(&self.search);
        if let Some((value, x)) = own.into_incumbent() {
            shared.offer(value, x);
            self.version.fetch_add(1, SeqCst);
        }
        if shared.is_closed() {
            self.is_over.store(true, SeqCst);
        }
        (Search::new(self.control, shared.cutoff().cloned()), self.version.load(SeqCst))
    }

    fn fail(&self) {
        self.has_failed.store(true, SeqCst);
        self.is_over.store(true, SeqCst);
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
