//! macOS. It refuses hardly any allocation, and swaps or kills instead, so the survey is the only guard.

use std::ffi::{CStr, c_int, c_void};
use std::mem::MaybeUninit;

use super::survey::Survey;

/// The bytes of a block from `malloc`.
///
/// # Safety
/// It must be one.
pub(crate) unsafe fn block_size(block: *mut c_void) -> usize {
    unsafe { libc::malloc_size(block) }
}

/// The limits of `ulimit` on address space are not enforced.
pub(crate) fn address_space() -> Option<u64> {
    None
}

pub(crate) fn survey() -> Survey {
    // The percentage that is free or can be reclaimed, as `memory_pressure` shows it.
    let level = setting(c"kern.memorystatus_level");
    let free = setting(c"hw.memsize").zip(level).map(|(all, percent)| all / 100 * percent);
    let task = task();
    Survey {
        resident: task.map_or(0, |task| task.pti_resident_size),
        free: free.unwrap_or(u64::MAX),
        threads: task.map_or(1, |task| task.pti_threadnum.max(1) as u64),
    }
}

/// A number of 4 or 8 bytes from the kernel. Every Mac that Rust supports puts the low bytes first.
fn setting(name: &CStr) -> Option<u64> {
    let (mut value, mut size) = (0_u64, size_of::<u64>());
    // SAFETY: it writes at most `size` bytes.
    let status = unsafe {
        libc::sysctlbyname(name.as_ptr(), (&raw mut value).cast(), &mut size, std::ptr::null_mut(), 0)
    };
    (status == 0).then_some(value)
}

fn task() -> Option<libc::proc_taskinfo> {
    let mut task = MaybeUninit::<libc::proc_taskinfo>::uninit();
    let size = size_of_val(&task) as c_int;
    // SAFETY: it writes at most `size` bytes, and says how many.
    unsafe {
        let written =
            libc::proc_pidinfo(libc::getpid(), libc::PROC_PIDTASKINFO, 0, task.as_mut_ptr().cast(), size);
        (written == size).then(|| task.assume_init())
    }
}
