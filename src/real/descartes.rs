//! Counting the real roots of a polynomial with interval coefficients, by Descartes' rule of signs.
//!
//! With `x = s t / (1 - t)`, the coefficients of a polynomial are, up to positive weights, its
//! Bernstein coefficients on `0 <= t <= 1`. So the positive axis can be bisected by de Casteljau's
//! averaging, which is stable and needs neither a root bound nor a Taylor shift.

use smallvec::SmallVec;

use crate::algebra::{Coefficients, Enclosure, Sign};
use crate::control::Watch;
use crate::error::Result;

pub(super) type Regions<T> = SmallVec<[(T, T); 4]>;

/// One region for each real root of `p`, in ascending order, or `None` if the precision is too low.
///
/// The count is rigorous and shows that each root is simple. The ends of the regions are only
/// approximate: the caller proves them by finding as many changes of sign.
pub(super) fn separate<T: Enclosure>(p: &[T], bits: i64, watch: &Watch) -> Result<Option<Regions<T>>> {
    let mut regions = Regions::new();
    let mut p: Coefficients<T> = p.iter().cloned().collect();
    let root_at_zero = p[0].sign() == Some(Sign::Zero);
    let mut centre = None;
    if root_at_zero {
        p.remove(0);
    } else if p[0].sign().is_none() && p[1].strict_sign().is_some() {
        // A root may be at 0, which intervals cannot confirm. Split the axis somewhere else.
        let mut shift = T::exact(irregular(bits + 1));
        shift.shift(mean_magnitude(&p[1..]) - 3);
        for start in 0..p.len() - 1 {
            watch.check()?;
            for at in (start..p.len() - 1).rev() {
                let (low, high) = p.split_at_mut(at + 1);
                low[at].add_product(&high[0], &shift, bits);
            }
        }
        centre = Some(shift);
    }
    if p[0].strict_sign().is_none() || p[p.len() - 1].strict_sign().is_none() {
        return Ok(None);
    }
    for negative in [true, false] {
        p.iter_mut().skip(1).step_by(2).for_each(T::negate);
        if !positive_roots(&p, bits, watch, &mut regions)? {
            return Ok(None);
        }
        if negative {
            regions.reverse();
            for (lower, upper) in &mut regions {
                std::mem::swap(lower, upper);
                lower.negate();
                upper.negate();
            }
            regions.extend(root_at_zero.then(|| (T::exact(0.0), T::exact(0.0))));
        }
    }
    if let Some(centre) = centre {
        for (lower, upper) in &mut regions {
            lower.add(&centre, bits);
            upper.add(&centre, bits);
        }
    }
    Ok(Some(regions))
}

/// A number between 1 and 2 that is unlikely to be a root, and differs for each precision in case it is.
fn irregular(bits: i64) -> f64 {
    let multiple = bits as f64 * 0.618_033_988_749_894_9;
    1.0 + (multiple - multiple as i64 as f64)
}

/// About the logarithm of the geometric mean of the roots.
fn mean_magnitude<T: Enclosure>(p: &[T]) -> i64 {
    (p[0].magnitude() - p[p.len() - 1].magnitude()) / (p.len() as i64 - 1).max(1)
}

/// The logarithm of Fujiwara's bound on the roots, given the coefficients from the leading one down.
fn root_bound<'a, T: Enclosure + 'a>(mut p: impl Iterator<Item = &'a T>) -> i64 {
    let leading = p.next().map_or(0, T::magnitude) - 2;
    let others = p.zip(1..).filter(|(coefficient, _)| coefficient.sign() != Some(Sign::Zero));
    others
        .map(|(coefficient, gap)| (coefficient.magnitude() - leading).div_euclid(gap) + 2)
        .max()
        .unwrap_or(0)
}

/// The number of changes of sign, or 2 if there may be more than one.
#[inline]
fn variations<T: Enclosure>(p: &[T]) -> usize {
    let (mut count, mut previous) = (0, Sign::Zero);
    for coefficient in p {
        let Some(sign) = coefficient.sign() else { return 2 };
        if sign != Sign::Zero {
            count += usize::from(sign == -previous);
            previous = sign;
        }
    }
    count.min(2)
}

/// Appends the regions of the positive roots. Returns whether the precision was enough.
fn positive_roots<T: Enclosure>(p: &[T], bits: i64, watch: &Watch, regions: &mut Regions<T>) -> Result<bool> {
    let count = variations(p);
    if count == 0 {
        return Ok(true);
    }
    let power = |mantissa, exponent| {
        let mut value = T::exact(mantissa);
        value.shift(exponent);
        value
    };
    let (least, most) = (power(1.0, -root_bound(p.iter())), power(1.0, root_bound(p.iter().rev())));
    if count == 1 {
        regions.push((least, most));
        return Ok(true);
    }

    let (length, degree) = (p.len(), p.len() - 1);
    let scale = power(irregular(bits), mean_magnitude(p));
    // The coefficients of all open nodes, one after another. The last is the leftmost.
    let mut rows: SmallVec<[T; 48]> = SmallVec::new();
    let mut weight = T::exact(1.0);
    for (at, coefficient) in p.iter().enumerate() {
        let mut weighted = coefficient.clone();
        weighted.mul(&weight, bits);
        rows.push(weighted);
        if at < degree {
            let mut ratio = T::exact((at + 1) as f64);
            ratio.div(&T::exact((degree - at) as f64), bits);
            ratio.mul(&scale, bits);
            weight.mul(&ratio, bits);
        }
    }
    // An end of a node is the pair (t, 1 - t), so that both ends of the axis keep their precision.
    let end = |(t, rest): &(T, T)| match (t.sign(), rest.sign()) {
        (Some(Sign::Zero), _) => least.clone(),
        (_, Some(Sign::Zero)) => most.clone(),
        _ => {
            let mut x = scale.clone();
            x.mul(t, bits);
            x.div(rest, bits);
            x
        }
    };
    let mut left = (T::exact(0.0), T::exact(1.0));
    let mut open: SmallVec<[_; 8]> = SmallVec::new();
    open.push(((T::exact(1.0), T::exact(0.0)), 0));
    let mut splits_left = 2 * length as i64 * bits;
    while let Some((right, depth)) = open.pop() {
        let start = rows.len() - length;
        let count = variations(&rows[start..]);
        if count < 2 {
            regions.extend((count == 1).then(|| (end(&left), end(&right))));
            rows.truncate(start);
            left = right;
            continue;
        }
        splits_left -= 1;
        if depth >= bits || splits_left < 0 {
            return Ok(false);
        }
        for round in 0..length {
            if round % 16 == 15 {
                watch.check()?;
            }
            rows.push(rows[start].clone());
            let mut row = rows[start..start + length - round].iter_mut();
            if let Some(first) = row.next() {
                row.fold(first, |entry, next| {
                    entry.average(next, bits);
                    next
                });
            }
        }
        if rows[start].strict_sign().is_none() {
            return Ok(false);
        }
        let mut middle = left.clone();
        middle.0.average(&right.0, bits);
        middle.1.average(&right.1, bits);
        open.extend([(right, depth + 1), (middle, depth + 1)]);
    }
    Ok(true)
}
