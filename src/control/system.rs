//! Whether the system has room for more memory.
//!
//! Linux grants most allocations, and kills a process that then touches too many pages. So the
//! allocator's consent is not enough, and the figures of the machine are read too, with those of
//! the process's control group and of each group above it.

use std::alloc::{GlobalAlloc, Layout, System};
use std::fs;
use std::path::{Path, PathBuf};

/// Where one version of control groups keeps its memory figures.
struct Hierarchy {
    /// How `/proc/self/cgroup` names it.
    controller: &'static str,
    mount: &'static str,
    limit_file: &'static str,
    /// The line of `memory.stat` that counts memory which cannot be reclaimed.
    used_label: &'static str,
}

const HIERARCHIES: [Hierarchy; 2] = [
    Hierarchy {
        controller: "",
        mount: "/sys/fs/cgroup",
        limit_file: "memory.max",
        used_label: "anon ",
    },
    Hierarchy {
        controller: "memory",
        mount: "/sys/fs/cgroup/memory",
        limit_file: "memory.limit_in_bytes",
        used_label: "total_rss ",
    },
];

impl Hierarchy {
    /// The folders of the process's group and of those above it, given `/proc/self/cgroup`. A
    /// container may mount its own group as the root, and then only that last folder exists.
    fn folders<'a>(&'a self, membership: &'a str) -> impl Iterator<Item = PathBuf> + 'a {
        let own = membership.lines().find_map(|line| {
            let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
            controllers.split(',').any(|name| name == self.controller).then_some(group)
        });
        let own = Path::new(own.unwrap_or_default().trim_start_matches('/'));
        own.ancestors().map(|group| Path::new(self.mount).join(group))
    }
}

pub(super) fn has_room_for(bytes: usize) -> bool {
    is_granted(bytes)
        && spare_bytes(|path| fs::read_to_string(path).ok())
            .is_none_or(|spare| bytes as u64 <= spare)
}

/// The trial block is never touched, and costs no page. It comes from the system itself, so that
/// a host's own allocator neither counts nor keeps it.
#[allow(unsafe_code)]
fn is_granted(bytes: usize) -> bool {
    let Ok(layout) = Layout::array::<u8>(bytes.max(1)) else { return false };
    // SAFETY: the size is not zero, and the block goes back with the layout that it came with.
    unsafe {
        let block = std::hint::black_box(System.alloc(layout));
        (!block.is_null()).then(|| System.dealloc(block, layout)).is_some()
    }
}

/// `None` where the system does not say.
fn spare_bytes(read: impl Fn(&Path) -> Option<String>) -> Option<u64> {
    let number = |path: &Path, label: &str| -> Option<u64> {
        let text = read(path)?;
        let line = text.lines().find_map(|line| line.strip_prefix(label))?;
        line.split_whitespace().next()?.parse().ok()
    };
    let machine =
        number("/proc/meminfo".as_ref(), "MemAvailable:").map(|kib| kib.saturating_mul(1024));
    let membership = read("/proc/self/cgroup".as_ref()).unwrap_or_default();
    let groups = HIERARCHIES.iter().flat_map(|hierarchy| {
        hierarchy.folders(&membership).filter_map(|folder| {
            // Version 1 spells "no limit" as a number near 2⁶³, and statistics are slow to read.
            let limit = number(&folder.join(hierarchy.limit_file), "").filter(|n| n >> 62 == 0)?;
            Some(limit.saturating_sub(number(&folder.join("memory.stat"), hierarchy.used_label)?))
        })
    });
    groups.chain(machine).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spare_with(files: &[(&str, &str)]) -> Option<u64> {
        let machine = ("/proc/meminfo", "MemTotal: 900 kB\nMemAvailable:   500 kB\n");
        spare_bytes(|path| {
            let (_, text) = files.iter().chain([&machine]).find(|(name, _)| path == *name)?;
            Some((*text).into())
        })
    }

    #[test]
    fn the_tighter_of_machine_and_container_counts() {
        let with_limit = |limit| {
            spare_with(&[
                ("/sys/fs/cgroup/memory.max", limit),
                ("/sys/fs/cgroup/memory.stat", "anon_thp 7\nanon 1000\nfile 90000\n"),
            ])
        };
        assert_eq!(with_limit("max\n"), Some(512_000));
        assert_eq!(with_limit("100000\n"), Some(99_000));
        assert_eq!(spare_bytes(|_| None), None);
    }

    #[test]
    fn the_tightest_of_nested_groups_counts() {
        let with_limits = |outer, inner| {
            spare_with(&[
                ("/proc/self/cgroup", "0::/jobs/a:1\n"),
                ("/sys/fs/cgroup/jobs/memory.max", outer),
                ("/sys/fs/cgroup/jobs/memory.stat", "anon 5000\n"),
                ("/sys/fs/cgroup/jobs/a:1/memory.max", inner),
                ("/sys/fs/cgroup/jobs/a:1/memory.stat", "anon 1000\n"),
                ("/sys/fs/cgroup/jobs/b/memory.max", "1"),
                ("/sys/fs/cgroup/jobs/b/memory.stat", "anon 0\n"),
            ])
        };
        assert_eq!(with_limits("9000", "max"), Some(4000));
        assert_eq!(with_limits("9000", "3000"), Some(2000));
        assert_eq!(with_limits("9000", "8000"), Some(4000));
    }

    #[test]
    fn version_one_groups_nest_too() {
        let spare = spare_with(&[
            ("/proc/self/cgroup", "5:cpu:/other\n4:blkio,memory:/jobs/a\n0::/\n"),
            ("/sys/fs/cgroup/memory/jobs/memory.limit_in_bytes", "7000\n"),
            ("/sys/fs/cgroup/memory/jobs/memory.stat", "rss 1\ntotal_rss 2000\n"),
            ("/sys/fs/cgroup/memory/jobs/a/memory.limit_in_bytes", "9223372036854771712\n"),
        ]);
        assert_eq!(spare, Some(5000));
    }
}
