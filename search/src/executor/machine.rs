//! What this process may give to jobs, and what they have taken.

use std::num::NonZeroUsize;
use std::path::Path;

/// The cores that this process may use. It honours the affinity mask and the cgroup's quota.
pub fn available_threads() -> NonZeroUsize {
    std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)
}

/// Three quarters of the tightest bound: the machine's memory, the cgroups' and the process's own
/// limits. The rest is for the program itself, and for what its allocator holds back.
pub fn available_memory() -> Option<u64> {
    let memberships = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let bounds = system_limits().into_iter().chain([cgroup_limit(&memberships, Path::new("/sys/fs/cgroup"))]);
    bounds.flatten().min().map(|bytes| bytes / 4 * 3)
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn system_limits() -> [Option<u64>; 3] {
    use rustix::process::{Resource, getrlimit};
    // SAFETY: `sysconf` only reads a number, and gives -1 for a name that it does not know.
    let setting = |name| u64::try_from(unsafe { libc::sysconf(name) }).ok().filter(|&value| value > 0);
    let pages = setting(libc::_SC_PHYS_PAGES).zip(setting(libc::_SC_PAGESIZE));
    [pages.map(|(count, size)| count * size), getrlimit(Resource::As).current, getrlimit(Resource::Data).current]
}

#[cfg(not(unix))]
fn system_limits() -> [Option<u64>; 0] {
    []
}

/// The least limit of the process's cgroup and of those above it, as a Slurm job or a systemd unit
/// sets them. Past `memory.high` a process is not killed, but it hardly moves.
fn cgroup_limit(memberships: &str, root: &Path) -> Option<u64> {
    let limit = |line: &str| {
        let (tree, files, group): (_, &[_], _) = match line.split_once(':')?.1.split_once(":/")? {
            ("", group) => ("", &["memory.max", "memory.high"], group),
            ("memory", group) => ("memory", &["memory.limit_in_bytes"], group),
            _ => return None,
        };
        let groups = Path::new(group).ancestors().map(|group| root.join(tree).join(group));
        let read = |file| std::fs::read_to_string(file).ok()?.trim().parse().ok();
        groups.flat_map(|group| files.iter().map(move |file| group.join(file))).filter_map(read).min()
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
            ("unit/memory.max", "9000\n"),
            ("unit/memory.high", "3000\n"),
            ("memory/memory.limit_in_bytes", "7000\n"),
        ] {
            let path = root.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).and_then(|()| std::fs::write(&path, limit)).unwrap();
        }
        assert_eq!(cgroup_limit("0::/slurm/job/step\n", root.path()), Some(4000));
        assert_eq!(cgroup_limit("0::/unit\n", root.path()), Some(3000));
        // In a container of the first kind, the process's own group is mounted as the root.
        assert_eq!(cgroup_limit("5:cpu:/slurm\n4:memory:/docker/abc\n0::/\n", root.path()), Some(7000));
        assert_eq!(cgroup_limit("0::/elsewhere\n", root.path()), None);
    }
}
