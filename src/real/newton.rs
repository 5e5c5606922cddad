//! Narrow bounds in `f64` on the simple roots of a polynomial, several roots at a time.
//!
//! Plain Newton steps guess where each root is, and a proved change of sign around the guess does the rest.

use std::array::from_fn;

use smallvec::SmallVec;

use crate::algebra::{Enclosure, Interval, Lanes, Mask, Sign, vectorised};
use crate::control::{Rare, Watch};

/// Disjoint closed intervals in ascending order, with one root in each.
pub(super) type Bounds = SmallVec<[(f64, f64); 4]>;

const WIDE: usize = 4;

/// For each region, a narrow interval over which `p` changes its sign. `first` is the sign to the left of them all.
pub(super) fn enclose(
    p: &[Interval],
    regions: &[(Interval, Interval)],
    first: Sign,
    watch: &Watch,
) -> Option<Bounds> {
    if regions.len() < 2 || watch.forces(Rare::Scalar) {
        enclose_in_lanes::<1>(p, regions, first)
    } else {
        vectorised(
            #[inline(always)]
            || enclose_in_lanes::<WIDE>(p, regions, first),
        )
    }
}

#[inline(always)]
fn enclose_in_lanes<const N: usize>(
    p: &[Interval],
    regions: &[(Interval, Interval)],
    first: Sign,
) -> Option<Bounds> {
    let mut bounds = Bounds::new();
    for start in (0..regions.len()).step_by(N) {
        // Lanes to spare repeat the last root.
        let root = |lane: usize| (start + lane).min(regions.len() - 1);
        let lower = Lanes::<N>(from_fn(|lane| regions[root(lane)].0.mid));
        let upper = Lanes(from_fn(|lane| regions[root(lane)].1.mid));
        let left = Lanes(from_fn(|lane| f64::from(first.flipped_if(root(lane) % 2 == 1) as i8)));
        let zero = Lanes::all(0.0);
        let at_zero = if p[0].sign() == Some(Sign::Zero) {
            (lower.abs() + upper.abs()).at_most(zero)
        } else {
            Mask::NONE
        };
        let (x, slope) = guess(p, lower, upper, left, at_zero);
        let radius = proved_radius(p, x, slope, left, at_zero)?;
        let (lower, upper) = (at_zero.select(zero, x - radius), at_zero.select(zero, x + radius));
        for lane in 0..N.min(regions.len() - start) {
            bounds.push((lower.0[lane], upper.0[lane]));
        }
    }
    Some(bounds)
}

/// The midpoint, or the geometric mean if the ends differ much in size.
#[inline(always)]
fn split<const N: usize>(lower: Lanes<N>, upper: Lanes<N>) -> Lanes<N> {
    let (ratio, all) = (upper / lower, Lanes::all);
    let spread = all(4.0).below(ratio) | (all(0.0).below(ratio) & ratio.below(all(0.25)));
    spread.select(lower * ratio.sqrt(), all(0.5) * (lower + upper))
}

/// Where the roots seem to be, and the slopes there. A lane that is `done` no longer changes.
#[inline(always)]
fn guess<const N: usize>(
    p: &[Interval],
    mut lower: Lanes<N>,
    mut upper: Lanes<N>,
    left: Lanes<N>,
    mut done: Mask<N>,
) -> (Lanes<N>, Lanes<N>) {
    let all = Lanes::all;
    let (mut x, mut last_slope, mut stride) = (split(lower, upper), all(0.0), all(f64::INFINITY));
    for _ in 0..80 {
        let (mut value, mut slope) = (all(p[p.len() - 1].mid), all(0.0));
        for coefficient in p[..p.len() - 1].iter().rev() {
            slope = slope * x + value;
            value = value * x + all(coefficient.mid);
        }
        let is_left = all(0.0).below(value * left);
        (lower, upper) = (is_left.select(x, lower), is_left.select(upper, x));
        let step = value / slope;
        let newton = x - step;
        let is_close = step.abs().at_most(all(1e-9) * x.abs()) | value.abs().at_most(all(p[0].rad));
        let is_good =
            is_close | (lower.below(newton) & newton.below(upper) & (all(2.0) * step.abs()).at_most(stride));
        let next =
            if (is_good | done).is_full() { newton } else { is_good.select(newton, split(lower, upper)) };
        (stride, x, last_slope) = ((next - x).abs(), done.select(x, next), done.select(last_slope, slope));
        done = done | is_close;
        if done.is_full() {
            break;
        }
    }
    (x, last_slope)
}

/// A distance from each guess at which `p` is sure to have the sign `left` below it, and the other one above.
#[inline(always)]
fn proved_radius<const N: usize>(
    p: &[Interval],
    x: Lanes<N>,
    slope: Lanes<N>,
    left: Lanes<N>,
    known: Mask<N>,
) -> Option<Lanes<N>> {
    let all = Lanes::all;
    let (value, error) = value_at(p, x);
    let mut radius =
        all(1.5) * (value.abs() + error) / slope.abs() + all(f64::EPSILON) * x.abs() + all(1e-280);
    for _ in 0..3 {
        let (before, after) = (value_at(p, x - radius), value_at(p, x + radius));
        let proved = known | (has_sign(before, left) & has_sign(after, all(0.0) - left));
        if proved.is_full() {
            return Some(radius);
        }
        radius = proved.select(radius, all(8.0) * radius);
    }
    None
}

/// An overflow anywhere in Horner's rule leaves the value infinite or NaN, and then it proves nothing.
#[inline(always)]
fn has_sign<const N: usize>((value, error): (Lanes<N>, Lanes<N>), sign: Lanes<N>) -> Mask<N> {
    error.below(value * sign) & value.abs().below(Lanes::all(f64::INFINITY))
}

/// The value by Horner's rule, and a bound on its error for every choice of the coefficients.
///
/// A term goes through at most `2 n` roundings, so it errs by under `(2 n + 2) u` of its size (Higham, section 5.1).
/// The bound is summed by the same rule, from positive numbers, and so is short by no more than that share.
#[inline(always)]
fn value_at<const N: usize>(p: &[Interval], x: Lanes<N>) -> (Lanes<N>, Lanes<N>) {
    let (all, slack) = (Lanes::all, p.len() as f64 * f64::EPSILON);
    let (mut value, mut error, size) = (all(0.0), all(0.0), x.abs());
    for coefficient in p.iter().rev() {
        value = value * x + all(coefficient.mid);
        error = error * size + all(coefficient.rad + slack * coefficient.mid.abs() + Interval::TINY);
    }
    (value, error * all(1.0 + 4.0 * slack))
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::super::descartes::separate;
    use super::*;

    fn exact_value(p: &[Interval], x: f64, end: impl Fn(usize) -> i32) -> Rational {
        let exact = |number| Rational::from_f64(number).unwrap();
        let term = |at: usize| exact(p[at].mid) + exact(p[at].rad) * end(at);
        (0..p.len()).rev().fold(Rational::new(), |value, at| value * exact(x) + term(at))
    }

    #[test]
    fn lanes_agree_bit_for_bit_and_their_bounds_hold_exactly() {
        let (rng, watch) = (&mut fastrand::Rng::with_seed(2), &Watch::unlimited());
        let mut roots_checked = 0;
        for _ in 0..4000 {
            let (scale, spread) =
                (2_f64.powi(rng.choice([0, 0, 900, -900]).unwrap()), rng.choice([1, 4, 30]).unwrap());
            let mut mids = vec![scale];
            for _ in 0..rng.usize(3..11) {
                let root = f64::from(rng.i32(-9..10)) / 7.0 * 2_f64.powi(rng.i32(-spread..spread));
                mids = (0..=mids.len())
                    .map(|at| {
                        at.checked_sub(1).map_or(0.0, |at| mids[at]) - root * mids.get(at).unwrap_or(&0.0)
                    })
                    .collect();
            }
            let vague = rng.choice([0.0, 1e-15, 1e-11]).unwrap();
            let p: Vec<_> = mids.iter().map(|&mid| Interval { mid, rad: vague * mid.abs() }).collect();
            let Some(regions) = separate(&p, 44, watch).unwrap() else { continue };
            let first = Sign::Positive.flipped_if(regions.len() % 2 == 1);
            let bounds = enclose(&p, &regions, first, watch);
            assert_eq!(bounds, enclose_in_lanes::<1>(&p, &regions, first));
            assert_eq!(bounds, enclose_in_lanes::<WIDE>(&p, &regions, first));
            for (lower, upper) in bounds.into_iter().flatten() {
                let ends = rng.u64(..);
                let [below, above] =
                    [lower, upper].map(|x| exact_value(&p, x, |at| (ends >> at & 1) as i32 * 2 - 1));
                assert!(if lower == upper { below == 0 } else { below * above < 0 }, "{p:?} near {lower}");
                roots_checked += 1;
            }
        }
        assert!(roots_checked > 5000, "{roots_checked}");
    }
}
