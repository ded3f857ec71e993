//! Whether limits hold on tall, wide and deep models, at their usual size and at ten times that.
//!
//! It prints the most heap that a solve held beyond its model, as a share of the memory limit, and
//! the most that a solve ran past its time limit or its cancellation. Each model is also solved in
//! a small address space, where an allocation that was not booked would abort. Words on the
//! command line choose models by name.

#[path = "../tests/limits/heap.rs"]
mod heap;
#[path = "../tests/limits/shapes.rs"]
mod shapes;

use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use lowdim::formats::Problem;
use lowdim::{Hooks, Options, Solution};

const MEBIBYTE: usize = 1 << 20;
/// Each run has a memory limit in MiB, and a time in seconds after which it is stopped by its
/// limit or, if the flag is set, by cancellation.
const RUNS: [(usize, f64, bool); 5] = [
    (20, 0.5, false),
    (100, 1.0, false),
    (1536, 0.1, false),
    (1536, 0.4, true),
    (1536, 1.0, false),
];
/// The address space, beyond what the process holds, of the run that has no memory limit.
const ADDRESS_SPACE: usize = 150 * MEBIBYTE;

/// The solution, and the seconds by which it came after the stop.
fn run(problem: &Problem, memory: usize, seconds: f64, cancels: bool) -> (Solution, f64) {
    let (mut options, time) = (Options::default(), Duration::from_secs_f64(seconds));
    (options.memory_limit, options.time_limit) = (memory, Some(time).filter(|_| !cancels));
    let (cancel, (done, wait)) = (&AtomicBool::new(false), mpsc::channel::<()>());
    thread::scope(|scope| {
        let began = Instant::now();
        // This thread may wake late, so a cancellation is timed from the flag itself.
        let stop = scope.spawn(move || {
            cancel.store(cancels && wait.recv_timeout(time).is_err(), Relaxed);
            if cancels { Instant::now() } else { began + time }
        });
        let solution = problem.solve_with(&options, Hooks::default().with_cancel(cancel));
        let ended = Instant::now();
        drop(done);
        (solution, ended.saturating_duration_since(stop.join().unwrap()).as_secs_f64())
    })
}

/// Runs `work` as `ulimit -v` would, where the system tells the size of the process.
fn in_small_address_space<T>(work: impl FnOnce() -> T) -> Option<T> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmSize:"))?;
    let held = 1024 * line.split_whitespace().next()?.parse::<usize>().ok()?;
    let mut before = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: each call reads or writes one `rlimit`, which outlives it.
    unsafe {
        libc::getrlimit(libc::RLIMIT_AS, &mut before);
        let small = libc::rlimit { rlim_cur: (held + ADDRESS_SPACE) as libc::rlim_t, ..before };
        let result = (libc::setrlimit(libc::RLIMIT_AS, &small) == 0).then(work);
        libc::setrlimit(libc::RLIMIT_AS, &before);
        result
    }
}

fn main() -> ExitCode {
    let words: Vec<String> = env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let mut all_hold = true;
    println!("{:36}  memory  past limit  past cancel  points  under ulimit -v", "model");
    for (shape, times) in shapes::SHAPES.iter().flat_map(|shape| [(shape, 1), (shape, 10)]) {
        let name = format!("{} ×{times}", shape.name);
        if !words.is_empty() && !words.iter().any(|word| name.contains(word)) {
            continue;
        }
        let problem = (shape.make)(10 * times);
        let squeezed = in_small_address_space(|| run(&problem, usize::MAX, 0.5, false).0.status);
        let (mut share, mut late, mut points) = (0.0_f64, [0.0_f64; 2], 0);
        for (mebibytes, seconds, cancels) in RUNS {
            let limit = mebibytes * MEBIBYTE;
            let ((solution, delay), peak) =
                heap::peak_during(|| run(&problem, limit, seconds, cancels));
            assert_eq!(solution.error, None, "{name}");
            share = share.max(peak as f64 / limit as f64);
            late[usize::from(cancels)] = late[usize::from(cancels)].max(delay);
            points += usize::from(solution.x.is_some());
        }
        let [past_limit, past_cancel] = late;
        all_hold &= share <= 1.2 && past_limit <= 0.1;
        let points = if shape.is_easy { format!("{points}/{}", RUNS.len()) } else { "-".into() };
        let squeezed = squeezed.map_or("not run", |status| status.name());
        println!(
            "{name:36} {:6.0}% {past_limit:9.3} s {past_cancel:10.3} s {points:>7}  {squeezed}",
            100.0 * share
        );
    }
    if all_hold { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
