//! A list that is stopped early.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use lowdim::{Hooks, Point};

use super::*;

#[test]
fn the_caller_ends_the_list() {
    let (model, seen) = (packing(&mut Rng::with_seed(1), 2, 40, 100), AtomicUsize::new(0));
    let options = options(&[("solutions", "100")]);
    let five = |_: &Point| seen.fetch_add(1, Relaxed) < 4;
    let stopped = lowdim::solve_with(&model, &options, Hooks::default().with_solution(&five));
    let (list, whole) = (stopped.list.unwrap(), lowdim::solve(&model, &options).unwrap().list);
    assert_eq!((stopped.status, list.complete), (Status::Interrupted, false));
    assert_eq!(list.points, whole.unwrap().points[..5]);
}

#[test]
fn a_limit_returns_the_points_so_far() {
    let model = packing(&mut Rng::with_seed(1), 1, 200, 100);
    let limits =
        [("memory_limit", "3M", Status::MemoryLimit), ("time_limit", "0.3", Status::TimeLimit)];
    for (name, limit, status) in limits {
        let solution =
            lowdim::solve(&model, &options(&[("solutions", "1e9"), (name, limit)])).unwrap();
        let list = solution.list.unwrap();
        assert_eq!((solution.status, list.complete), (status, false));
        assert!(list.points.is_sorted_by_key(|point| -&point.objective));
        assert!(status == Status::TimeLimit || list.points.len() > 100);
    }
}
