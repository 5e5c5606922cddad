//! All that depends on the operating system: the C heap, free memory, and room that is held in reserve.
//!
//! Each system has a file with the same functions. `corosensei` makes the stacks on all of them, and `platform.h` has what
//! `guard.c` needs. Any other Unix is taken for Linux, and where its files are missing they set no bound.

#![allow(unsafe_code)]

#[cfg(not(any(target_os = "macos", windows)))]
mod linux;
#[cfg(target_os = "macos")]
mod macos;
mod survey;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(not(any(target_os = "macos", windows)))]
pub(crate) use linux::{address_space, block_size, survey};
#[cfg(target_os = "macos")]
pub(crate) use macos::{address_space, block_size, survey};
pub(crate) use survey::Survey;
#[cfg(unix)]
pub(crate) use unix::Reserve;
#[cfg(windows)]
pub(crate) use windows::{Reserve, address_space, block_size, survey};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_system_tells_of_its_memory() {
        let Survey { resident, free, threads } = survey();
        assert!(resident > 0 && (1..u64::MAX).contains(&free) && threads > 0);
        assert!(Reserve::new(1 << 20).is_some());
        // SAFETY: the block is from `malloc`, and freed once.
        unsafe {
            let block = libc::malloc(1000);
            assert!((1000..2000).contains(&block_size(block)));
            libc::free(block);
        }
    }
}
