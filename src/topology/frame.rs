//! Other coordinates, in which a cell may no longer run into a vertical line.

use crate::algebra::Poly;
use crate::control::Watch;
use crate::error::Result;

/// How many of the first frames change the order alone, which keeps the degrees.
const REORDERINGS: usize = 4;

/// An invertible linear change of coordinates. Row `i` gives old variable `i` in terms of the new ones.
#[derive(PartialEq)]
pub(super) struct Frame(Vec<Vec<i32>>);

impl Frame {
    /// Frame number `number` for two cells that agree in the first `shared` of their `count` variables.
    /// The late ones are shears from ever larger cubes, so they leave any algebraic set of bad ones.
    pub fn numbered(number: usize, shared: usize, count: usize) -> Self {
        let mut order: Vec<_> = (0..count).collect();
        match number {
            0 => order[shared..].rotate_right(1),
            1 => order[shared..].reverse(),
            2 => order.rotate_right(1),
            3 => order.swap(count - 2, count - 1),
            _ => {}
        }
        let mut rows: Vec<Vec<_>> =
            (0..count).map(|old| order.iter().map(|&at| i32::from(at == old)).collect()).collect();
        let Some(shear) = number.checked_sub(REORDERINGS) else { return Self(rows) };
        let last = count - 1;
        match shear {
            0 => rows[shared][last] = 1,
            1 => rows[last - 1][last] = 1,
            2 => (shared..last).for_each(|old| rows[old][last] = 1 + (old - shared) as i32),
            _ => {
                let (size, mut state) = (shear as u64 / 2, shear as u64);
                for (old, row) in rows.iter_mut().enumerate() {
                    for entry in &mut row[old + 1..] {
                        state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(0x1405_7b7e_f767_814f);
                        *entry = ((state >> 33) % (2 * size + 1)) as i32 - size as i32;
                    }
                }
            }
        }
        Self(rows)
    }

    /// Whether the frame is one of those that are generic in the end.
    pub fn is_late(number: usize) -> bool {
        number >= REORDERINGS + 8
    }

    /// An old variable, with the new ones first in a ring of `ring`.
    pub fn old(&self, variable: usize, ring: usize) -> Poly {
        let terms = self.0[variable].iter().enumerate().filter(|&(_, &entry)| entry != 0);
        terms.fold(Poly::zero(ring), |sum, (new, &entry)| {
            &sum + &Poly::variable(ring, new).scaled(&entry.into())
        })
    }

    /// A polynomial in the old variables, written in the new ones.
    pub fn apply(&self, poly: &Poly, watch: &Watch) -> Result<Poly> {
        let (count, ring) = (self.0.len(), 2 * self.0.len());
        let apart = poly.renamed(ring, |old| count + old);
        let changed = (0..count).try_fold(apart, |poly, old| {
            poly.compose(count + old, &self.old(old, ring), &Poly::one(ring), watch)
        })?;
        Ok(changed.renamed(count, |new| new))
    }
}
