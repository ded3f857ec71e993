//! The DP's kernels against loops that take one word at a time, on data in cache, and whole
//! solves with each form of table.
//!
//! A guard runs first, and fails if a kernel has lost its vector code, as one does at any edit or
//! new compiler that the vectoriser dislikes. `cargo bench --bench kernels guard` runs it alone.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::Instant;

use criterion::{Criterion, Throughput, criterion_group};
use fastrand::Rng;
use lowdim::dp::kernels::{LANES, min_plus, min_plus_portable, shift_or, shift_or_portable};
use lowdim::options::DpForm;
use lowdim::{Bounds, Costs, Interval, Matrix, Model, Options, Term};

/// Three arrays of this size fit in the first-level cache.
const BYTES: usize = 8 << 10;

/// Vector code is at least this much faster than the scalar loop. With AVX2 it is over 4 times as
/// fast, and a kernel that the compiler has left scalar about as fast.
const LEAST_GAIN: f64 = if cfg!(target_arch = "x86_64") { 2.0 } else { 1.3 };

/// Emits no instruction, but the compiler may not turn the loop around it into vector code.
#[inline(always)]
fn keep_scalar() {
    black_box(());
}

fn shift_or_scalar(out: &mut [u64], kept: &[u64], moved: &[u64], shift: u32) {
    let (up, down) = (shift & 63, 63 - (shift & 63));
    for ((out, kept), pair) in out.iter_mut().zip(kept).zip(moved.windows(2)) {
        *out = kept | pair[1] << up | pair[0] >> 1 >> down;
        keep_scalar();
    }
}

fn min_plus_scalar(out: &mut [i32], kept: &[i32], moved: &[i32], cost: i32, taken: &mut [u32]) {
    let sources = kept.chunks(LANES).zip(moved.chunks(LANES));
    for ((out, word), (kept, moved)) in out.chunks_mut(LANES).zip(taken).zip(sources) {
        let mut decisions = 0;
        for (out, (&kept, &moved)) in out.iter_mut().zip(kept.iter().zip(moved)).rev() {
            let moved = moved.wrapping_add(cost);
            *out = kept.min(moved);
            decisions = decisions << 1 | u32::from(moved < kept);
            keep_scalar();
        }
        *word = decisions;
    }
}

fn bitset(criterion: &mut Criterion) {
    let (len, mut rng) = (BYTES / 8, Rng::with_seed(1));
    let words: Vec<u64> = (0..2 * len + 1).map(|_| rng.u64(..)).collect();
    let (mut out, (kept, moved)) = (vec![0; len], words.split_at(len));
    let mut group = criterion.benchmark_group("bitset");
    group.throughput(Throughput::Elements(len as u64));
    let kernels = [shift_or_scalar, shift_or_portable, shift_or];
    for (name, kernel) in ["scalar", "portable", "vector"].into_iter().zip(kernels) {
        group.bench_function(name, |b| {
            b.iter(|| kernel(black_box(&mut out), kept, moved, black_box(13)))
        });
    }
}

fn dense(criterion: &mut Criterion) {
    let (len, mut rng) = (BYTES / 4, Rng::with_seed(2));
    let costs: Vec<i32> = (0..2 * len).map(|_| rng.i32(0..1000)).collect();
    let (mut out, mut taken, (kept, moved)) =
        (vec![0; len], vec![0; len / LANES], costs.split_at(len));
    let mut group = criterion.benchmark_group("dense");
    group.throughput(Throughput::Elements(len as u64));
    let kernels = [min_plus_scalar, min_plus_portable, min_plus];
    for (name, kernel) in ["scalar", "portable", "vector"].into_iter().zip(kernels) {
        group.bench_function(name, |b| {
            b.iter(|| kernel(black_box(&mut out), kept, moved, black_box(7), black_box(&mut taken)))
        });
    }
}

/// Equations over binaries, with costs up to `spread` in size.
fn equations(rows: usize, columns: usize, delta: i64, spread: i64) -> Model {
    let mut rng = Rng::with_seed(3);
    let mut draw = |count: usize, low: i64, high: i64| {
        (0..count).map(|_| rng.i64(low..=high)).collect::<Vec<_>>()
    };
    let matrix =
        Matrix::from_column_major(rows, columns, draw(rows * columns, -delta, delta).into())
            .unwrap();
    let target = matrix.times(&draw(columns, 0, 1).into());
    let costs = Costs::from_integers(draw(columns, -spread, spread));
    let mut model = Model::from_parts(matrix, costs, Bounds::uniform(columns, 0, 1)).unwrap();
    model.add_term(Term::Range(target.into_iter().map(Interval::exactly).collect())).unwrap();
    model
}

fn forms(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("solve");
    for (name, model, dp_form) in [
        ("bitset", equations(2, 200, 30, 0), DpForm::Bitset),
        ("dense", equations(2, 200, 30, 1000), DpForm::Dense),
        ("sparse", equations(2, 200, 30, 1000), DpForm::Sparse),
        ("join", equations(5, 200, 10, 1000), DpForm::Sparse),
    ] {
        let mut options = Options::default();
        options.dp_form = dp_form;
        group.bench_function(name, |b| b.iter(|| lowdim::solve(&model, &options).unwrap()));
    }
}

criterion_group!(benches, bitset, dense, forms);

/// The time of the first of two kernels over that of the second, each at its best of many turns.
fn gain<K: Copy>(kernels: [K; 2], mut run: impl FnMut(K)) -> f64 {
    let mut best = [f64::INFINITY; 2];
    for turn in 0..2000 {
        let started = Instant::now();
        (0..32).for_each(|_| run(black_box(kernels[turn % 2])));
        best[turn % 2] = best[turn % 2].min(started.elapsed().as_secs_f64());
    }
    best[0] / best[1]
}

/// Whether both kernels are vector code, where the processor has vectors wide enough to tell.
fn guard() -> bool {
    #[cfg(target_arch = "x86_64")]
    if !is_x86_feature_detected!("avx2") {
        println!("guard: skipped, since this processor has no AVX2");
        return true;
    }
    let (words, mut shifted) = (vec![0; BYTES / 8 + 1], vec![0; BYTES / 8]);
    let bitset =
        gain([shift_or_scalar, shift_or], |kernel| kernel(&mut shifted, &words, &words, 13));
    let (costs, mut sums, mut taken) =
        (vec![0; BYTES / 4], vec![0; BYTES / 4], [0; BYTES / 4 / LANES]);
    let dense = gain([min_plus_scalar, min_plus], |kernel| {
        kernel(&mut sums, &costs, &costs, 7, &mut taken)
    });
    for (name, gain) in [("bitset", bitset), ("dense", dense)] {
        let verdict = if gain >= LEAST_GAIN { "vector code" } else { "NO LONGER VECTOR CODE" };
        println!("guard: the {name} kernel is {gain:.1} times as fast as a scalar loop: {verdict}");
    }
    bitset.min(dense) >= LEAST_GAIN
}

fn main() -> ExitCode {
    if !guard() {
        return ExitCode::FAILURE;
    }
    benches();
    ExitCode::SUCCESS
}
