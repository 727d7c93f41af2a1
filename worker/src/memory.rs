//! How much memory this process may give to jobs.

use rustix::process::{Resource, getrlimit};
use std::path::Path;
use sysinfo::{MemoryRefreshKind, RefreshKind, System};

/// Three quarters of the tightest bound: the machine's memory, the cgroups' and the process's own
/// limits. The rest is for the program itself, and for what its allocator holds back.
pub(crate) fn for_jobs() -> Option<u64> {
    let machine =
        System::new_with_specifics(RefreshKind::nothing().with_memory(MemoryRefreshKind::nothing().with_ram()));
    let memberships = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let bounds = [
        Some(machine.total_memory()).filter(|&bytes| bytes > 0),
        cgroup_limit(&memberships, Path::new("/sys/fs/cgroup")),
        getrlimit(Resource::As).current,
        getrlimit(Resource::Data).current,
    ];
    bounds.into_iter().flatten().min().map(|bytes| bytes / 4 * 3)
}

/// The least limit of the process's cgroup and of those above it. sysinfo reads only the root's,
/// which misses a Slurm job's and a systemd unit's.
fn cgroup_limit(memberships: &str, root: &Path) -> Option<u64> {
    let limit = |line: &str| {
        let (tree, file, group) = match line.split_once(':')?.1.split_once(":/")? {
            ("", group) => ("", "memory.max", group),
            ("memory", group) => ("memory", "memory.limit_in_bytes", group),
            _ => return None,
        };
        let read = |group| std::fs::read_to_string(root.join(tree).join(group).join(file)).ok()?.trim().parse().ok();
        Path::new(group).ancestors().filter_map(read).min()
    };
    memberships.lines().filter_map(limit).min()
}

#[cfg(test)]
mod tests {
    use super::cgroup_limit;

    #[test]
    fn a_limit_on_any_cgroup_above_the_process_counts() {
        let root = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("slurm/memory.max", "9000\n"),
            ("slurm/job/memory.max", "4000\n"),
            ("slurm/job/step/memory.max", "max\n"),
            ("memory/memory.limit_in_bytes", "7000\n"),
        ] {
            let path = root.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).and_then(|()| std::fs::write(&path, limit)).unwrap();
        }
        assert_eq!(cgroup_limit("0::/slurm/job/step\n", root.path()), Some(4000));
        // In a container of the first kind, the process's own group is mounted as the root.
        assert_eq!(cgroup_limit("5:cpu:/slurm\n4:memory:/docker/abc\n0::/\n", root.path()), Some(7000));
        assert_eq!(cgroup_limit("0::/elsewhere\n", root.path()), None);
    }
}
