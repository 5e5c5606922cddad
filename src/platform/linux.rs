//! Linux, which tells of memory in `/proc` and `/sys`.

use std::ffi::c_void;
use std::fs::read_to_string;
use std::path::Path;

use super::survey::Survey;

/// The bytes of a block from `malloc`.
///
/// # Safety
/// It must be one.
pub(crate) unsafe fn block_size(block: *mut c_void) -> usize {
    unsafe { libc::malloc_usable_size(block) }
}

/// What the limits on address space alone leave, if there are any.
pub(crate) fn address_space() -> Option<u64> {
    left_by_ulimit(Path::new("/"))
}

pub(crate) fn survey() -> Survey {
    survey_under(Path::new("/"))
}

fn survey_under(root: &Path) -> Survey {
    let [status, machine] = ["proc/self/status", "proc/meminfo"].map(|name| text(root, name));
    let physical = field(&machine, "MemAvailable:").map(|free| free << 10);
    let bounds = [physical, left_by_ulimit(root), container(root)];
    Survey {
        resident: field(&status, "VmRSS:").unwrap_or(0) << 10,
        threads: field(&status, "Threads:").unwrap_or(1),
        free: bounds.into_iter().flatten().min().unwrap_or(u64::MAX),
    }
}

fn text(folder: &Path, name: &str) -> String {
    read_to_string(folder.join(name)).unwrap_or_default()
}

/// The number after `key`, on the line that starts with it.
fn field(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

/// What `ulimit -v` and `ulimit -d` leave.
fn left_by_ulimit(root: &Path) -> Option<u64> {
    let limits = text(root, "proc/self/limits");
    let left = |(limit, used)| {
        Some(field(&limits, limit)?.saturating_sub(field(&text(root, "proc/self/status"), used)? << 10))
    };
    [("Max address space", "VmSize:"), ("Max data size", "VmData:")].into_iter().filter_map(left).min()
}

/// What the process's control group leaves, and each group above it.
fn container(root: &Path) -> Option<u64> {
    let of_line = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (mount, limit, usage, prefix) = match controllers {
            "" => ("sys/fs/cgroup", "memory.max", "memory.current", ""),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_")
            }
            _ => return None,
        };
        let of_group = |group: &Path| {
            let folder = root.join(mount).join(group);
            // The first version writes a huge number for no limit.
            let limit = field(&text(&folder, limit), "").filter(|&limit| limit < 1 << 62)?;
            // Cached files count as used, but the kernel drops them before it kills.
            let details = text(&folder, "memory.stat");
            let cached = ["inactive", "active"].map(|list| field(&details, &format!("{prefix}{list}_file ")));
            let used = field(&text(&folder, usage), "")?.saturating_sub(cached.into_iter().flatten().sum());
            Some(limit.saturating_sub(used))
        };
        // A container may see its own group at the top, and none of the folders that lead to it.
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(of_group).min()
    };
    text(root, "proc/self/cgroup").lines().filter_map(of_line).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_bound_decides() {
        let root = std::env::temp_dir().join(format!("subcad-survey-{}", std::process::id()));
        let free_after = |files: &[(&str, &str)]| {
            for (name, text) in files {
                std::fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
                std::fs::write(root.join(name), text).unwrap();
            }
            survey_under(&root).free
        };
        assert_eq!(free_after(&[]), u64::MAX);
        assert_eq!(free_after(&[("proc/meminfo", "MemTotal: 9000 kB\nMemAvailable:  8000 kB")]), 8000 << 10);
        let limits =
            "Max data size    unlimited  unlimited  bytes\nMax address space  7168000  unlimited  bytes";
        let process = [("proc/self/limits", limits), ("proc/self/status", "VmSize:\t1000 kB\nVmData:\t1 kB")];
        assert_eq!(free_after(&process), 6000 << 10);
        let second_version = [
            ("proc/self/cgroup", "4:memory:/hidden/group\n0::/outer/inner"),
            ("sys/fs/cgroup/outer/inner/memory.max", "max"),
            ("sys/fs/cgroup/outer/memory.max", "5000"),
            ("sys/fs/cgroup/outer/memory.current", "3000"),
            ("sys/fs/cgroup/outer/memory.stat", "anon 2700\ninactive_file 200\nactive_file 100"),
        ];
        assert_eq!(free_after(&second_version), 2300);
        let first_version = [
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "1000"),
            ("sys/fs/cgroup/memory/memory.usage_in_bytes", "900"),
            ("sys/fs/cgroup/memory/memory.stat", "inactive_file 1\ntotal_inactive_file 50"),
        ];
        assert_eq!(free_after(&first_version), 150);
        std::fs::remove_dir_all(root).unwrap();
    }
}
