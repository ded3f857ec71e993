//! Worker threads that live for one solve.
//!
//! Waking an idle processor can take longer than a job, above all in a virtual machine. So workers
//! stay awake for a while after each job, and the caller never waits for one that has not begun.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst};
use std::sync::{Arc, Mutex, PoisonError, RwLock, TryLockError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::Halt;

/// How long a thread polls before it sleeps.
const PATIENCE: Duration = Duration::from_millis(10);

type Task<'a> = dyn Fn() + Sync + 'a;

struct Job {
    number: u64,
    /// The workers with a lower index than this take part.
    helpers: usize,
    task: &'static Task<'static>,
}

#[derive(Default)]
struct Board {
    /// A worker holds this for reading as long as it uses the job.
    job: RwLock<Option<Job>>,
    posted: AtomicU64,
    is_closed: AtomicBool,
}

/// The workers of one solve, started when they are first needed.
#[derive(Default)]
pub(super) struct Pool(Mutex<Option<Workers>>);

#[derive(Default)]
struct Workers {
    board: Arc<Board>,
    threads: Vec<JoinHandle<()>>,
}

impl Pool {
    pub(super) fn run(
        &self,
        threads: usize,
        work: impl Fn() -> Result<(), Halt> + Sync,
    ) -> Result<(), Halt> {
        // A job inside a job finds the pool busy, and runs alone.
        let Some(mut workers) = (threads > 1).then(|| self.0.try_lock().ok()).flatten() else {
            return work();
        };
        let outcomes = Mutex::new(Vec::new());
        workers.get_or_insert_default().share(threads - 1, &|| {
            let outcome = catch_unwind(AssertUnwindSafe(&work));
            outcomes.lock().unwrap_or_else(PoisonError::into_inner).push(outcome);
        });
        let outcomes = outcomes.into_inner().unwrap_or_else(PoisonError::into_inner);
        let outcomes: thread::Result<Vec<_>> = outcomes.into_iter().collect();
        outcomes.unwrap_or_else(|panic| resume_unwind(panic)).into_iter().collect()
    }
}

impl Workers {
    /// Runs `task` here, and on those of `helpers` workers that arrive before it ends.
    fn share(&mut self, helpers: usize, task: &Task<'_>) {
        let start = |index| {
            let board = Arc::clone(&self.board);
            thread::Builder::new().spawn(move || board.serve(index)).ok()
        };
        let started: Vec<_> = (self.threads.len()..helpers).map_while(start).collect();
        self.threads.extend(started);
        // SAFETY: workers reach the task only under the board's read lock, and `_withdrawal`
        // takes it away under the write lock before this function returns or unwinds.
        let lent = unsafe { std::mem::transmute::<&Task<'_>, &'static Task<'static>>(task) };
        let _withdrawal = Withdrawal(&self.board);
        let number = self.board.posted.load(SeqCst) + 1;
        self.board.replace(Some(Job { number, helpers, task: lent }));
        self.board.posted.store(number, SeqCst);
        self.threads.iter().take(helpers).for_each(|worker| worker.thread().unpark());
        task();
    }
}

struct Withdrawal<'a>(&'a Board);

impl Drop for Withdrawal<'_> {
    fn drop(&mut self) {
        self.0.replace(None);
    }
}

impl Board {
    /// Waits until no worker uses the job, and replaces it.
    fn replace(&self, job: Option<Job>) {
        let began = Instant::now();
        let mut slot = loop {
            match self.job.try_write() {
                Ok(slot) => break slot,
                Err(TryLockError::WouldBlock) if began.elapsed() < PATIENCE => thread::yield_now(),
                Err(_) => break self.job.write().unwrap_or_else(PoisonError::into_inner),
            }
        };
        *slot = job;
    }

    fn serve(&self, index: usize) {
        let (mut seen, mut idle_since) = (0, Instant::now());
        while !self.is_closed.load(SeqCst) {
            let posted = self.posted.load(SeqCst);
            if posted > seen {
                let job = self.job.read().unwrap_or_else(PoisonError::into_inner);
                seen = job.as_ref().map_or(posted, |job| job.number);
                if let Some(job) = job.as_ref().filter(|job| index < job.helpers) {
                    (job.task)();
                    idle_since = Instant::now();
                }
            } else if idle_since.elapsed() < PATIENCE {
                thread::yield_now();
            } else {
                thread::park();
                idle_since = Instant::now();
            }
        }
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        self.board.is_closed.store(true, SeqCst);
        self.threads.iter().for_each(|worker| worker.thread().unpark());
        // A task catches its own panics, so a worker has none to report.
        self.threads.drain(..).for_each(|worker| drop(worker.join()));
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn every_task_is_done_once_before_a_job_returns() {
        let pool = Pool::default();
        for threads in (1..=4).cycle().take(300) {
            let (next, sum) = (AtomicU64::new(0), AtomicU64::new(0));
            let work = || {
                while let task @ ..100 = next.fetch_add(1, SeqCst) {
                    pool.run(2, || Ok(()))?;
                    sum.fetch_add(task, SeqCst);
                }
                Ok(())
            };
            assert_eq!((pool.run(threads, work), sum.load(SeqCst)), (Ok(()), 4950));
        }
    }

    #[test]
    fn a_workers_halt_or_panic_reaches_the_caller() {
        let (pool, both, caller) = (Pool::default(), Barrier::new(2), thread::current().id());
        let on_worker = |act: fn() -> Result<(), Halt>| {
            pool.run(2, || {
                both.wait();
                if thread::current().id() == caller { Ok(()) } else { act() }
            })
        };
        assert_eq!(on_worker(|| Err(Halt::MemoryLimit)), Err(Halt::MemoryLimit));
        assert!(catch_unwind(AssertUnwindSafe(|| on_worker(|| panic!("expected")))).is_err());
    }
}
