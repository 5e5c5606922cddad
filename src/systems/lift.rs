//! Guessing rational numbers from their images modulo primes.

use rug::Integer;

use super::exact::{Vector, charge};
use super::field::Primes;
use super::replay::{LANES, Residues};
use crate::algebra::Remainders;
use crate::control::{Watch, Workers};
use crate::error::Result;

/// A fraction is believed if it is shorter than the modulus by so many bits.
const MARGIN: u32 = 36;

/// What one prime gives.
pub(super) enum Image {
    Numbers(Vec<u32>),
    /// This prime is of no use.
    Unlucky,
    /// The shape that the first prime gave is wrong.
    Refuted,
}

pub(super) struct Lifted {
    pub numbers: Vector,
    /// Those that gave numbers.
    pub primes: Vec<u32>,
}

/// The numbers whose `images` are given, or `None` if the shape seems wrong. The caller must check them.
///
/// Which primes are used does not depend on the threads. `images` is told whether a batch is the first of
/// its round, so that it can afford a check there.
pub(super) fn lift(
    primes: &mut Primes,
    workers: &Workers,
    watch: &Watch,
    images: impl Fn(Residues, bool) -> Result<Vec<Image>> + Sync,
) -> Result<Option<Lifted>> {
    let (mut used, mut rows) = (Vec::new(), Vec::<Vec<u32>>::new());
    // The number that stopped the last attempt, which is the first to be tried in the next.
    let mut hardest = 0;
    loop {
        let count = 1 + used.len() / (4 * LANES);
        let batches: Vec<(Residues, bool)> =
            (0..count).map(|at| ([(); LANES].map(|()| primes.take()), at == 0)).collect();
        let found = workers.map(&batches, watch, |_| (), |&(batch, is_first)| images(batch, is_first))?;
        let before = used.len();
        for (prime, image) in batches.iter().flat_map(|(batch, _)| *batch).zip(found.into_iter().flatten()) {
            match image {
                Image::Numbers(row) => {
                    watch.reserve(4 * row.len(), "the images modulo primes")?;
                    used.push(prime);
                    rows.push(row);
                }
                Image::Unlucky => {}
                Image::Refuted => return Ok(None),
            }
        }
        if 2 * (used.len() - before) < count * LANES {
            return Ok(None);
        }
        match reconstruct(&used, &rows, hardest, watch)? {
            Ok(numbers) => return Ok(Some(Lifted { numbers, primes: used })),
            Err(place) => hardest = place,
        }
    }
}

/// The numbers, or the place of one that needs more primes.
fn reconstruct(
    primes: &[u32],
    rows: &[Vec<u32>],
    first: usize,
    watch: &Watch,
) -> Result<std::result::Result<Vector, usize>> {
    let modulus: Integer = primes.iter().product();
    charge(8, &modulus, &modulus, watch)?;
    let mut remainders = Remainders::new(&Vec::from_iter(primes.iter().map(|&prime| u64::from(prime))));
    let length = rows[0].len();
    let mut numbers = Vector { numerators: vec![Integer::new(); length], denominator: Integer::from(1) };
    for place in (first..length).chain(0..first) {
        charge(6, &modulus, &modulus, watch)?;
        let residues: Vec<u64> = rows.iter().map(|row| row[place].into()).collect();
        // Most share the denominator of those before them, and are then seen to be integers at once.
        let (_, scaled) =
            (remainders.integer(&residues) * &numbers.denominator).div_rem_round(modulus.clone());
        let Some((numerator, extra)) = fraction(scaled, &modulus, watch)? else { return Ok(Err(place)) };
        if extra != 1 {
            charge(length, &modulus, &extra, watch)?;
            for earlier in numbers.numerators.iter_mut().chain([&mut numbers.denominator]) {
                *earlier *= &extra;
            }
        }
        numbers.numerators[place] = numerator;
    }
    Ok(Ok(numbers))
}

/// The first fraction in Euclid's algorithm that is short by the margin (Monagan 2004).
fn fraction(residue: Integer, modulus: &Integer, watch: &Watch) -> Result<Option<(Integer, Integer)>> {
    let room = modulus.significant_bits().saturating_sub(MARGIN);
    let (mut previous, mut current) = ((modulus.clone(), Integer::new()), (residue, Integer::from(1)));
    while current.0.significant_bits() + current.1.significant_bits() > room {
        if current.0.is_zero() {
            return Ok(None);
        }
        watch.spend(f64::from(room) / 20_000.0)?;
        watch.poll()?;
        let quotient = Integer::from(&previous.0 / &current.0);
        previous.0 -= &quotient * &current.0;
        previous.1 -= &quotient * &current.1;
        std::mem::swap(&mut previous, &mut current);
    }
    let (numerator, denominator) = current;
    Ok(Some(if denominator < 0 { (-numerator, -denominator) } else { (numerator, denominator) }))
}
