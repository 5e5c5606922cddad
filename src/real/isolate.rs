//! Isolating and refining simple real roots.
//!
//! Descartes' rule counts the roots, plain Newton steps guess where they are, and interval
//! evaluation proves a change of sign around each guess. So no guess has to be trusted.

use std::cmp::Ordering;

use super::descartes::separate;
use super::horner::{slope_at, value_at};
use super::newton::{Bounds, enclose};
use crate::algebra::{Ball, Enclosure, Interval, Sign, evaluate};
use crate::control::{Rare, Watch};
use crate::error::Result;

/// The precision that `f64` intervals can be asked for.
const FLOAT_BITS: i64 = 44;

/// The sign of a polynomial just left of simple root `index` out of `count`.
pub(super) fn left_sign(leading: Sign, index: usize, count: usize) -> Sign {
    leading.flipped_if((count - index) % 2 == 1)
}

/// Isolates all real roots of `p` and shows them to be simple, if `f64` is enough for that. Only then are they
/// `found`, in ascending order.
#[inline(always)]
pub(super) fn isolate_fast(p: &[Interval], watch: &Watch, found: impl FnMut((f64, f64))) -> Result<bool> {
    let Some(leading) = p[p.len() - 1].strict_sign().filter(|_| !watch.forces(Rare::Arb)) else {
        return Ok(false);
    };
    Ok(match *p {
        [_] => true,
        [mut root, a] => {
            root.div(&a, 0);
            root.negate();
            accept(&[root.bounds()], found)
        }
        [c, b, a] => quadratic(a, b, c).is_some_and(|roots| roots.is_none_or(|roots| accept(&roots, found))),
        _ => by_descartes(p, leading, watch)?.is_some_and(|roots| accept(&roots, found)),
    })
}

#[inline(always)]
fn accept(roots: &[(f64, f64)], found: impl FnMut((f64, f64))) -> bool {
    let are_apart = roots.iter().all(|(lower, upper)| lower.is_finite() && upper.is_finite())
        && roots.windows(2).all(|pair| pair[0].1 < pair[1].0);
    if are_apart {
        roots.iter().copied().for_each(found);
    }
    are_apart
}

#[inline(never)]
fn by_descartes(p: &[Interval], leading: Sign, watch: &Watch) -> Result<Option<Bounds>> {
    let regions = separate(p, FLOAT_BITS, watch)?;
    Ok(regions.and_then(|regions| enclose(p, &regions, left_sign(leading, 0, regions.len()), watch)))
}

/// Whether there are real roots, if that is known, and bounds on them.
#[inline(always)]
fn quadratic(a: Interval, b: Interval, c: Interval) -> Option<Option<[(f64, f64); 2]>> {
    let mut half = b;
    half.shift(-1);
    let mut discriminant = half;
    discriminant.mul(&half, 0);
    discriminant.sub_product(&a, &c, 0);
    if discriminant.strict_sign()? == Sign::Negative {
        return Some(None);
    }
    // The sum without cancellation gives one root, and Vieta's formula the other.
    let mut sum = discriminant.sqrt();
    sum.mid = sum.mid.copysign(half.mid);
    sum.add(&half, 0);
    sum.negate();
    let (mut first, mut second) = (sum, c);
    first.div(&a, 0);
    second.div(&sum, 0);
    if first.mid > second.mid {
        std::mem::swap(&mut first, &mut second);
    }
    Some(Some([first.bounds(), second.bounds()]))
}

/// A closed interval with exact ends that holds one root, and no other root of its polynomial.
#[derive(Clone)]
pub(crate) struct Bracket {
    pub lower: Ball,
    pub upper: Ball,
    pub ball: Ball,
}

impl Bracket {
    pub(super) fn new(lower: Ball, upper: Ball, bits: i64) -> Self {
        Self { ball: lower.union(&upper, bits), lower, upper }
    }

    pub(super) fn is_below(&self, other: &Self) -> bool {
        self.upper.order(&other.lower) == Ordering::Less
    }
}

pub(super) fn float_bracket(lower: f64, upper: f64) -> Bracket {
    Bracket::new(Ball::exact(lower), Ball::exact(upper), 64)
}

/// Isolates all real roots of `p` and shows them to be simple, if `bits` are enough for that.
pub(super) fn isolate(p: &[Ball], bits: i64, watch: &Watch) -> Result<Option<Vec<Bracket>>> {
    let Some(leading) = p[p.len() - 1].strict_sign() else { return Ok(None) };
    if p.len() == 1 {
        return Ok(Some(Vec::new()));
    }
    let Some(regions) = separate(p, bits, watch)? else { return Ok(None) };
    let count = regions.len();
    let mut roots: Vec<Bracket> = Vec::with_capacity(count);
    for (index, (lower, upper)) in regions.into_iter().enumerate() {
        let left = left_sign(leading, index, count);
        let (lower, upper) = (lower.into_midpoint(), upper.into_midpoint());
        let signs = [&lower, &upper].map(|end| evaluate(p, end, bits).sign());
        let proved = match lower.order(&upper) {
            Ordering::Less => signs == [Some(left), Some(-left)],
            _ => signs == [Some(Sign::Zero); 2],
        };
        if !proved {
            return Ok(None);
        }
        let root = refine(p, lower, upper, left, bits, watch)?;
        if roots.last().is_some_and(|previous| !previous.is_below(&root)) {
            return Ok(None);
        }
        roots.push(root);
    }
    Ok(Some(roots))
}

/// Narrows an interval around the one root of `p` in it, as far as `bits` and the coefficients allow.
pub(super) fn refine(
    p: &[Ball],
    mut lower: Ball,
    mut upper: Ball,
    left: Sign,
    bits: i64,
    watch: &Watch,
) -> Result<Bracket> {
    if p[0].sign() == Some(Sign::Zero)
        && lower.sign() != Some(Sign::Positive)
        && upper.sign() != Some(Sign::Negative)
    {
        // Newton's method would approach 0 for ever.
        return Ok(Bracket::new(Ball::exact(0.0), Ball::exact(0.0), bits));
    }
    if contract(p, [&mut lower, &mut upper], bits, watch)? {
        return Ok(Bracket::new(lower, upper, bits));
    }
    let inside = |x: &Ball, lower: &Ball, upper: &Ball| {
        x.is_finite() && lower.order(x).is_lt() && x.order(upper).is_lt()
    };
    let (mut x, mut stride) = (split(&lower, &upper, bits), i64::MAX);
    for _ in 0..2 * bits {
        watch.check()?;
        if !inside(&x, &lower, &upper) {
            break;
        }
        let (mut value, mut slope) = (p[p.len() - 1].clone(), Ball::exact(0.0));
        for coefficient in p.iter().rev().skip(1) {
            slope.mul(&x, bits);
            slope.add(&value, bits);
            value.mul(&x, bits);
            value.add(coefficient, bits);
        }
        let sign = value.sign();
        match sign {
            Some(Sign::Zero) => return Ok(Bracket::new(x.clone(), x, bits)),
            Some(sign) => if sign == left { &mut lower } else { &mut upper }.clone_from(&x),
            None => {}
        }
        let mut step = value;
        step.div(&slope.into_midpoint(), bits);
        if sign.is_none() || step.magnitude() < x.magnitude() - bits + 4 {
            // The guess is as good as it gets. Move both ends in as far as their signs can be proved.
            let mut radius = x.absolute_bound();
            radius.shift(3 - bits);
            radius.add(&step.absolute_bound(), bits);
            for (end, wanted, direction) in [(&mut lower, left, -2.0), (&mut upper, -left, 2.0)] {
                for widening in [1.0, 64.0] {
                    let mut probe = x.clone();
                    probe.add_product(&radius, &Ball::exact(direction * widening), bits);
                    let probe = probe.into_midpoint();
                    let closer = probe.is_finite()
                        && probe.order(end) == x.order(end)
                        && probe.order(&x) == end.order(&x);
                    if closer && evaluate(p, &probe, bits).sign() == Some(wanted) {
                        *end = probe;
                        break;
                    }
                }
            }
            break;
        }
        let step = step.into_midpoint();
        let mut newton = x.clone();
        newton.sub(&step, bits);
        let newton = newton.into_midpoint();
        if inside(&newton, &lower, &upper) && step.magnitude() < stride {
            (x, stride) = (newton, step.magnitude());
        } else {
            (x, stride) = (split(&lower, &upper, bits), i64::MAX);
        }
    }
    Ok(Bracket::new(lower, upper, bits))
}

/// Moves the ends in by the interval Newton method, and says whether that got as far as `bits` allow.
///
/// By the mean value theorem, the root is in `x - p(x) / p'(X)` for any `x` in an interval `X` that holds it.
/// From a bracket of the rung below this takes one step, with the slope at half the precision.
pub(super) fn contract(p: &[Ball], [lower, upper]: [&mut Ball; 2], bits: i64, watch: &Watch) -> Result<bool> {
    loop {
        watch.check()?;
        let whole = lower.union(upper, bits);
        let (x, known) = (whole.clone().into_midpoint(), whole.accuracy().min(bits));
        if known < 24 {
            return Ok(false);
        }
        let (value, slope) =
            (value_at(p, &x, bits, watch)?, slope_at(p, &whole, (known + 64).min(bits), watch)?);
        if slope.strict_sign().is_none() || slope.accuracy() < 8 {
            return Ok(false);
        }
        let (mut root, mut step) = (x, value.clone());
        step.div(&slope, bits);
        root.sub(&step, bits);
        let [below, above] = root.ends(bits);
        if below.order(lower).is_gt() {
            *lower = below;
        }
        if above.order(upper).is_lt() {
            *upper = above;
        }
        // Where the value is the vaguer of the two, another step would gain nothing.
        if root.accuracy() >= bits - bits / 8 || value.accuracy() < slope.accuracy() {
            return Ok(true);
        }
        if root.accuracy() < known + 4 {
            return Ok(false);
        }
    }
}

/// The midpoint, or about the geometric mean if the ends differ much in size.
fn split(lower: &Ball, upper: &Ball, bits: i64) -> Ball {
    let mut middle = lower.clone();
    let spread = upper.magnitude() - lower.magnitude();
    if lower.sign() == upper.sign() && spread.abs() > 2 {
        middle.shift(spread / 2);
    } else {
        middle.average(upper, bits);
    }
    middle.into_midpoint()
}
