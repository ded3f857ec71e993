//! A tree search shared among threads by work donation (Rao and Kumar, 1987).
//!
//! Each thread searches a subtree depth first. When another thread waits, it gives away its
//! shallowest open node. The subtrees in the pool and in the threads' hands always hold every point
//! that beats the incumbent, which all of them share.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::{Control, Halt, Search};

/// How long a thread with no subtree sleeps between two looks at the pool.
const NAP: Duration = Duration::from_micros(50);

pub(crate) struct Subtrees<'p, 's, T> {
    control: Control<'s>,
    search: Mutex<&'p mut Search<'s>>,
    /// Counts the changes of the incumbent.
    version: AtomicU64,
    waiting: Mutex<Vec<T>>,
    /// The subtrees in the pool or in hand.
    unfinished: AtomicUsize,
    is_wanted: AtomicBool,
    /// Set once any thread has left, for then the others have nothing to finish.
    is_over: AtomicBool,
}

impl<'s> Search<'s> {
    /// Has `threads` threads `search` the `subtrees`. Returns those that are left in the pool where
    /// one of them ended the search early.
    pub(crate) fn share_subtrees<T: Send>(
        &mut self,
        threads: usize,
        subtrees: Vec<T>,
        search: impl Fn(T, &Subtrees<'_, 's, T>) -> Result<(), Halt> + Sync,
    ) -> Result<Vec<T>, Halt> {
        let pool = Subtrees {
            control: self.control(),
            search: Mutex::new(self),
            version: AtomicU64::new(1),
            unfinished: subtrees.len().into(),
            waiting: Mutex::new(subtrees),
            is_wanted: false.into(),
            is_over: false.into(),
        };
        pool.control.in_parallel(threads, || {
            let _departure = Departure(&pool.is_over);
            while !pool.is_over() && pool.unfinished.load(SeqCst) > 0 {
                let next = lock(&pool.waiting).pop();
                if let Some(subtree) = next {
                    search(subtree, &pool)?;
                    pool.unfinished.fetch_sub(1, SeqCst);
                } else {
                    pool.is_wanted.store(true, SeqCst);
                    std::thread::sleep(NAP);
                    pool.control.check()?;
                }
            }
            Ok(())
        })?;
        Ok(pool.waiting.into_inner().unwrap_or_else(PoisonError::into_inner))
    }
}

/// Ends the search however its thread leaves, by a panic too.
struct Departure<'a>(&'a AtomicBool);

impl Drop for Departure<'_> {
    fn drop(&mut self) {
        self.0.store(true, SeqCst);
    }
}

impl<'s, T> Subtrees<'_, 's, T> {
    pub fn is_over(&self) -> bool {
        self.is_over.load(SeqCst)
    }

    /// Has every thread stop.
    pub fn end(&self) {
        self.is_over.store(true, SeqCst);
    }

    /// Whether some thread has nothing to do.
    pub fn is_wanted(&self) -> bool {
        self.is_wanted.load(SeqCst)
    }

    pub fn give(&self, subtree: T) {
        self.is_wanted.store(false, SeqCst);
        self.unfinished.fetch_add(1, SeqCst);
        lock(&self.waiting).push(subtree);
    }

    /// Hands in the point of a thread's `own` search, and puts that below the shared cutoff. `seen`
    /// starts at 0. Returns whether anything may have changed.
    pub fn exchange(&self, own: &mut Search<'s>, seen: &mut u64) -> bool {
        if own.incumbent().is_none() && self.version.load(SeqCst) == *seen {
            return false;
        }
        let mut shared = lock(&self.search);
        if let Some((value, x)) = own.incumbent() {
            shared.offer(value.clone(), x.clone());
            self.version.fetch_add(1, SeqCst);
        }
        if shared.is_closed() {
            self.end();
        }
        *own = Search::new(self.control, shared.cutoff().cloned());
        *seen = self.version.load(SeqCst);
        true
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
