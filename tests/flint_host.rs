//! A Rust host that uses FLINT and GMP itself. What it sets holds for the whole process, so each test starts one.

use std::ffi::c_void;
use std::process::Command;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::time::Duration;

use flint3_sys as flint;
use gmp_mpfr_sys::gmp;
use subcad::{ErrorKind, Options, Problem, Result};

unsafe extern "C" {
    fn __flint_set_memory_functions(
        allocate: extern "C" fn(usize) -> *mut c_void,
        allocate_zeros: extern "C" fn(usize, usize) -> *mut c_void,
        reallocate: extern "C" fn(*mut c_void, usize) -> *mut c_void,
        release: extern "C" fn(*mut c_void),
    );
}

/// Runs the test that calls this again, alone in a new process, where it runs `host`.
fn in_own_process(host: fn()) {
    if std::env::var_os("SUBCAD_IS_HOST").is_some() {
        return host();
    }
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--exact", std::thread::current().name().unwrap()]).env("SUBCAD_IS_HOST", "1");
    let output = command.output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && printed.contains("1 passed"), "{}\n{printed}", output.status);
}

/// The host's allocator puts a header before each block, so no other can free its blocks, nor it theirs.
const HEADER: usize = 16;
static LIVE_BLOCKS: AtomicI64 = AtomicI64::new(0);

extern "C" fn allocate(size: usize) -> *mut c_void {
    allocate_zeros(1, size)
}

extern "C" fn allocate_zeros(count: usize, size: usize) -> *mut c_void {
    LIVE_BLOCKS.fetch_add(1, Relaxed);
    unsafe { libc::calloc(1, count * size + HEADER).add(HEADER) }
}

extern "C" fn reallocate(block: *mut c_void, size: usize) -> *mut c_void {
    unsafe { libc::realloc(block.sub(HEADER), size + HEADER).add(HEADER) }
}

extern "C" fn release(block: *mut c_void) {
    if !block.is_null() {
        LIVE_BLOCKS.fetch_sub(1, Relaxed);
        unsafe { libc::free(block.sub(HEADER)) }
    }
}

fn set_gmp_allocator() {
    unsafe extern "C" fn reallocate_sized(block: *mut c_void, _: usize, size: usize) -> *mut c_void {
        reallocate(block, size)
    }
    unsafe extern "C" fn release_sized(block: *mut c_void, _: usize) {
        release(block);
    }
    unsafe { gmp::set_memory_functions(Some(allocate), Some(reallocate_sized), Some(release_sized)) }
}

fn count(formula: &str, time: Option<Duration>) -> Result<u64> {
    let mut options = Options::default();
    options.limits.time = time;
    options.limits.memory = Some(1_000_000_000);
    Ok(subcad::count(&Problem::parse(formula)?, &options)?.cells)
}

/// Lets FLINT finish some calls on long numbers, and stops it in the middle of another.
fn use_subcad() {
    assert_eq!(count("(3^200*x^2 - 5^300)*(x^3 - 7^100) > 0", None).unwrap(), 7);
    let stopped = count("x^5040 - 3^5040 > 0", Some(Duration::from_millis(100)));
    assert_eq!(stopped.unwrap_err().kind(), ErrorKind::TimeLimit);
}

/// A thread that ends gives back all that it took from the host.
fn assert_no_leak() {
    let before = LIVE_BLOCKS.load(Relaxed);
    std::thread::spawn(use_subcad).join().unwrap();
    assert_eq!(LIVE_BLOCKS.load(Relaxed), before);
}

#[test]
fn with_its_own_flint_allocator() {
    in_own_process(|| unsafe {
        __flint_set_memory_functions(allocate, allocate_zeros, reallocate, release);
        let block = flint::flint_malloc(100);
        assert_no_leak();
        flint::flint_free(block);
        assert_eq!(LIVE_BLOCKS.load(Relaxed), 0);
    });
}

#[test]
fn with_its_own_gmp_allocator() {
    in_own_process(|| {
        set_gmp_allocator();
        let number = subcad::Integer::from(1) << 1000;
        assert_no_leak();
        drop::<subcad::Integer>(number);
        assert_eq!(LIVE_BLOCKS.load(Relaxed), 0);
    });
}

#[test]
fn with_an_allocator_that_comes_too_late() {
    unsafe extern "C" fn plain_release(block: *mut c_void, _: usize) {
        unsafe { libc::free(block) }
    }
    extern "C" fn plain_allocate(size: usize) -> *mut c_void {
        unsafe { libc::malloc(size) }
    }
    in_own_process(|| {
        use_subcad();
        unsafe { gmp::set_memory_functions(Some(plain_allocate), None, Some(plain_release)) };
        assert!(count("x^4 = 4", None).unwrap_err().to_string().contains("set it before the first call"));
    });
}

#[test]
fn with_flint_threads() {
    in_own_process(|| unsafe {
        flint::flint_set_num_threads(2);
        let dense = "(a+b+c+d+x+1)^12 + x^13 > 0 and (a-b+2*c-d+3*x)^11 - x^13 - 1 > 0";
        assert_eq!(count(dense, Some(Duration::from_secs(1))).unwrap_err().kind(), ErrorKind::TimeLimit);
        use_subcad();
        assert_eq!(flint::flint_get_num_threads(), 2);
    });
}

#[test]
fn with_a_table_of_primes() {
    in_own_process(|| unsafe {
        let primes = flint::n_primes_arr_readonly(1000);
        use_subcad();
        assert_eq!([*primes, *primes.add(999)], [2, 7919]);
        assert_eq!(flint::n_primes_arr_readonly(1000), primes);
    });
}
