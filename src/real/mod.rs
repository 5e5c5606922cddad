//! Real algebraic points: root isolation, refinement and exact signs.
//!
//! A [`Point`] is a tower. Each coordinate is rational, or a root of a polynomial over the coordinates
//! below it. There are no number fields and no primitive elements. Every question is put three ways:
//!
//! 1. in `f64` intervals, which settle nearly all;
//! 2. in Arb, on a ladder of *rungs* of doubling precision, which shows any number that is not zero
//!    to be so in the end (Strzebonski 2006 does the same with validated numerics);
//! 3. exactly, and only to confirm that a number is zero: by climbing to a rung on which it is smaller
//!    than any other algebraic number of its degree and height, or failing that by algebra down the tower.
//!
//! Intervals can never show that a root is multiple or that two roots are equal. Both come down to
//! the degree of a gcd, so Euclid's algorithm runs on intervals and is told which leading coefficients
//! of its remainders vanish: they do just when the principal subresultant coefficient of that degree
//! does. The caller usually knows this of the last one, the resultant, and the rest rarely vanish.
//!
//! What a rung gives depends on the point and the rung alone, never on what was asked before. That
//! is why sample points are the same with any number of threads.

mod compare;
mod cursor;
mod definition;
mod descartes;
mod exact;
mod fibre;
mod gcd;
mod height;
mod horner;
mod isolate;
mod line;
mod model;
mod newton;
mod number;
mod oracle;
mod ordinal;
mod point;
mod prepared;
mod root;
mod sample;
#[cfg(test)]
mod tests;
mod tower;

pub(crate) use compare::{Meeting, partition_point};
pub(crate) use cursor::{Cursor, Partial};
pub(crate) use fibre::{Known, NothingKnown};
pub(crate) use line::Line;
pub(crate) use model::Model;
pub(crate) use number::Allowance;
pub use number::Real;
pub(crate) use ordinal::Ordinal;
pub(crate) use prepared::{Cuboid, Prepared};
pub(crate) use root::approximation;
pub(crate) use sample::{between, short_dyadic};
pub(crate) use tower::{Coordinate, Fibre, Point, Root};

/// The working precision of a rung.
fn bits(rung: usize) -> i64 {
    128 << rung
}

/// Lets the limits act before `products` products of `bits` bits, if those are long enough to matter.
#[inline]
fn pace(products: usize, bits: i64, watch: &crate::control::Watch) -> crate::Result<()> {
    if bits < 4096 {
        return Ok(());
    }
    watch.spend(products as f64 * libm::pow(bits as f64 / 4096.0, 1.4))?;
    watch.check()
}

/// Tries `attempt` on each rung until it gives an answer.
fn climb<T>(
    watch: &crate::control::Watch,
    mut attempt: impl FnMut(usize) -> crate::Result<Option<T>>,
) -> crate::Result<T> {
    /// Numbers on this rung have 2^30 bits.
    const TOP: usize = 23;
    for rung in 0..=TOP {
        watch.check()?;
        if let Some(answer) = attempt(rung)? {
            return Ok(answer);
        }
    }
    Err(crate::Error::new(
        crate::ErrorKind::MemoryLimit,
        "a sample point needs more than 2^30 bits of precision",
    ))
}

/// [`OnceLock::get_or_try_init`](std::sync::OnceLock), for values that are the same whoever computes them.
pub(crate) fn cached<T>(
    slot: &std::sync::OnceLock<T>,
    compute: impl FnOnce() -> crate::Result<T>,
) -> crate::Result<&T> {
    match slot.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| slot.get_or_init(|| value)),
    }
}

/// Locks a cache. Each is written in one step, so a panic elsewhere leaves it sound.
pub(crate) fn lock<T>(cache: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    cache.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
