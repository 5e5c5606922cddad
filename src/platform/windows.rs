//! Windows. It never overcommits, so an allocation fails when the system or the process's job has nothing left to commit.

use std::ffi::c_void;
use std::ptr::{null, null_mut};

use windows_sys::Win32::System::JobObjects::{
    JOB_OBJECT_LIMIT_JOB_MEMORY, JOB_OBJECT_LIMIT_PROCESS_MEMORY, JOBOBJECT_EXTENDED_LIMIT_INFORMATION,
    JobObjectExtendedLimitInformation, QueryInformationJobObject,
};
use windows_sys::Win32::System::Memory::{
    MEM_COMMIT, MEM_RELEASE, MEM_RESERVE, PAGE_READWRITE, VirtualAlloc, VirtualFree,
};
use windows_sys::Win32::System::ProcessStatus::{K32GetProcessMemoryInfo, PROCESS_MEMORY_COUNTERS};
use windows_sys::Win32::System::SystemInformation::{GlobalMemoryStatusEx, MEMORYSTATUSEX};
use windows_sys::Win32::System::Threading::GetCurrentProcess;

use super::survey::Survey;

unsafe extern "C" {
    fn _msize(block: *mut c_void) -> usize;
}

/// The bytes of a block from `malloc`.
///
/// # Safety
/// It must be one.
pub(crate) unsafe fn block_size(block: *mut c_void) -> usize {
    unsafe { _msize(block) }
}

/// Nothing limits address space that is not committed.
pub(crate) fn address_space() -> Option<u64> {
    None
}

pub(crate) fn survey() -> Survey {
    let mut process = PROCESS_MEMORY_COUNTERS::default();
    let mut machine = MEMORYSTATUSEX { dwLength: size_of::<MEMORYSTATUSEX>() as u32, ..Default::default() };
    // SAFETY: each call is given the size of its struct. If the first fails, the counters stay 0.
    let is_known = unsafe {
        K32GetProcessMemoryInfo(GetCurrentProcess(), &mut process, size_of_val(&process) as u32);
        GlobalMemoryStatusEx(&mut machine) != 0
    };
    let in_machine = is_known.then(|| machine.ullAvailPhys.min(machine.ullAvailPageFile));
    let in_job = limit_of_job().map(|limit| limit.saturating_sub(process.PagefileUsage) as u64);
    Survey {
        resident: process.WorkingSetSize as u64,
        free: in_machine.into_iter().chain(in_job).min().unwrap_or(u64::MAX),
        threads: std::thread::available_parallelism().map_or(1, |count| count.get() as u64),
    }
}

/// The most that the job lets this process commit, if there is a job with a limit. Containers are jobs.
fn limit_of_job() -> Option<usize> {
    let mut job = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    let size = size_of_val(&job) as u32;
    // SAFETY: it writes at most `size` bytes. If it fails, no flag is set.
    unsafe {
        QueryInformationJobObject(
            null_mut(),
            JobObjectExtendedLimitInformation,
            (&raw mut job).cast(),
            size,
            null_mut(),
        )
    };
    let limits = [
        (JOB_OBJECT_LIMIT_PROCESS_MEMORY, job.ProcessMemoryLimit),
        (JOB_OBJECT_LIMIT_JOB_MEMORY, job.JobMemoryLimit),
    ];
    limits
        .into_iter()
        .filter(|(flag, _)| job.BasicLimitInformation.LimitFlags & flag != 0)
        .map(|(_, limit)| limit)
        .min()
}

/// Memory that is held back and never touched. It is committed, since that is what runs out.
pub(crate) struct Reserve(*mut c_void);

// SAFETY: the pages are never read, and any thread may free them.
unsafe impl Send for Reserve {}

impl Reserve {
    pub fn new(bytes: usize) -> Option<Self> {
        // SAFETY: it only makes new pages.
        let pages = unsafe { VirtualAlloc(null(), bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE) };
        (!pages.is_null()).then(|| Self(pages))
    }
}

impl Drop for Reserve {
    fn drop(&mut self) {
        // SAFETY: the pages are ours, and not used again.
        unsafe { VirtualFree(self.0, 0, MEM_RELEASE) };
    }
}
