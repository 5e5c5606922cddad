//! The allocators that count bytes, and that fall back on the reserve when the system refuses.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::{c_int, c_void};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use crate::control::heap;
use crate::platform::block_size;

/// Wraps a global allocator, so that [`Limits::memory`](crate::Limits::memory) counts what subcad allocates
/// in Rust, and a failed allocation stops the call and not the process. The C library and the program use it.
///
/// ```
/// #[global_allocator]
/// static ALLOCATOR: subcad::CountingAllocator = subcad::CountingAllocator(std::alloc::System);
/// # fn main() {}
/// ```
///
/// Without it, FLINT's and GMP's memory is still counted, but that of stored cells is estimated.
#[derive(Debug, Default)]
pub struct CountingAllocator<A = System>(pub A);

/// About what a block takes from the allocator. Most of ours are small, so the difference counts.
fn with_header(size: usize) -> isize {
    if size == 0 { 0 } else { (size + 8).next_multiple_of(16).max(32) as isize }
}

#[inline]
fn allocate(before: usize, size: usize, attempt: impl Fn() -> *mut u8) -> *mut u8 {
    #[cold]
    fn slowly(before: usize, size: usize, attempt: &dyn Fn() -> *mut u8) -> *mut u8 {
        let block = heap::persist(false, attempt);
        if !block.is_null() {
            heap::count_from_rust(with_header(size) - with_header(before), size);
        }
        block
    }
    let is_noted = heap::is_attentive() || size >= heap::LARGE_BLOCK;
    let block = if is_noted { std::ptr::null_mut() } else { attempt() };
    if block.is_null() { slowly(before, size, &attempt) } else { block }
}

// SAFETY: each method passes its caller's promises on, and tries again only after a failure that changed nothing.
unsafe impl<A: GlobalAlloc> GlobalAlloc for CountingAllocator<A> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        allocate(0, layout.size(), move || unsafe { self.0.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        allocate(0, layout.size(), move || unsafe { self.0.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        allocate(layout.size(), size, move || unsafe { self.0.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if heap::is_attentive() {
            heap::count(-with_header(layout.size()));
        }
        unsafe { self.0.dealloc(block, layout) }
    }
}

/// `struct heap` of `guard.c`.
#[repr(C)]
struct Heap {
    attention: &'static AtomicU32,
    resize: unsafe extern "C" fn(*mut c_void, usize, c_int) -> *mut c_void,
    release: unsafe extern "C" fn(*mut c_void),
}

unsafe extern "C" {
    fn cad_guard_install(heap: &Heap);
}

/// Gives FLINT and GMP our allocator. Threads may race to, since a lock could be inherited by a forked child.
pub(super) fn install() {
    static INSTALLED: AtomicBool = AtomicBool::new(false);
    if !INSTALLED.load(Ordering::Acquire) {
        // SAFETY: the new functions accept the blocks of the old ones.
        unsafe { cad_guard_install(&Heap { attention: &heap::ATTENTION, resize, release }) };
        INSTALLED.store(true, Ordering::Release);
    }
}

/// What a block of the C library takes, with its header. FLINT does not say how large a block is when it frees it.
unsafe fn footprint(block: *mut c_void) -> isize {
    if block.is_null() { 0 } else { (unsafe { block_size(block) } + size_of::<usize>()) as isize }
}

unsafe extern "C" fn resize(block: *mut c_void, size: usize, may_fail: c_int) -> *mut c_void {
    // SAFETY: `block` is null or the C library's, and a failure leaves it as it was.
    unsafe {
        let before = footprint(block);
        heap::note_size(size);
        let moved = heap::persist(may_fail != 0, || libc::realloc(block, size.max(1)));
        if !moved.is_null() {
            heap::count(footprint(moved) - before);
        }
        moved
    }
}

unsafe extern "C" fn release(block: *mut c_void) {
    // SAFETY: `block` is null or the C library's, and not used again.
    unsafe {
        heap::count(-footprint(block));
        libc::free(block);
    }
}
