//! Bounds on polynomials and their roots over complex discs, from Taylor expansions at the centre.

use smallvec::SmallVec;

use crate::algebra::{Ball, Enclosure, Poly};
use crate::control::Watch;
use crate::error::Result;

/// The precision of upper bounds.
pub(super) const ROUGH: i64 = 30;

/// The complex numbers within `radius` of some number in `centre`.
#[derive(Clone)]
pub(super) struct Disc {
    pub centre: Ball,
    pub radius: Ball,
}

impl Disc {
    pub fn point(centre: Ball) -> Self {
        Self { centre, radius: Ball::exact(0.0) }
    }

    pub fn plus(&self, other: &Self, bits: i64) -> Self {
        Self { centre: self.centre.plus(&other.centre, bits), radius: self.radius.plus(&other.radius, ROUGH) }
    }

    pub fn minus(&self, other: &Self, bits: i64) -> Self {
        Self {
            centre: self.centre.minus(&other.centre, bits),
            radius: self.radius.plus(&other.radius, ROUGH),
        }
    }

    pub fn times(&self, other: &Self, bits: i64) -> Self {
        let mut radius = self.radius.times(&other.size(), ROUGH);
        radius.add_product(&self.centre.absolute_bound(), &other.radius, ROUGH);
        Self { centre: self.centre.times(&other.centre, bits), radius }
    }

    /// `None` unless the disc is shown to miss zero.
    pub fn inverse(&self, bits: i64) -> Option<Self> {
        let size = self.centre.absolute();
        let least = self.radius.is_below(&size).then(|| size.minus(&self.radius, bits))?;
        let radius = self.radius.over(&size.times(&least, ROUGH), ROUGH);
        radius.is_finite().then(|| Self { centre: Ball::exact(1.0).over(&self.centre, bits), radius })
    }

    /// An upper bound on the absolute values.
    pub fn size(&self) -> Ball {
        self.centre.absolute_bound().plus(&self.radius, ROUGH).absolute_bound()
    }

    /// An upper bound on the distance from `point`.
    pub fn reach_from(&self, point: &Ball) -> Ball {
        self.centre.minus(point, ROUGH).absolute_bound().plus(&self.radius, ROUGH).absolute_bound()
    }
}

/// A polynomial in the distances from a centre.
pub(super) struct Expansion {
    /// The coefficients of the powers of the last distance alone.
    axis: Vec<Ball>,
    /// The other terms, each with a bound on its coefficient's absolute value.
    terms: Vec<(SmallVec<[u32; 6]>, Ball)>,
    /// For each variable of the centre.
    degrees: Vec<usize>,
}

impl Expansion {
    /// The centre has a coordinate for each variable up to the polynomial's last, or more.
    pub fn new(poly: &Poly, centre: &[Ball], bits: i64, watch: &Watch) -> Result<Self> {
        let degrees: Vec<_> = (0..centre.len()).map(|variable| poly.degree(variable)).collect();
        let count: f64 = degrees.iter().map(|&degree| degree as f64 + 1.0).product();
        let products = count * (1 + degrees.iter().sum::<usize>()) as f64 / 2.0;
        watch.spend(products * (0.1 + (bits as f64 / 1500.0).powi(2)))?;
        watch.afford(count * (128.0 + bits as f64 / 8.0), "a Taylor expansion")?;
        let mut strides = vec![1];
        degrees.iter().for_each(|degree| strides.push(strides[strides.len() - 1] * (degree + 1)));
        let mut dense = Vec::new();
        watch.grow(&mut dense, count as usize, "a Taylor expansion")?;
        dense.resize(count as usize, Ball::exact(0.0));
        for (term, coefficient) in poly.term_balls().into_iter().enumerate() {
            let place = poly.term_powers(term).map(|(variable, power)| strides[variable] * power as usize);
            dense[place.sum::<usize>()] = coefficient;
        }
        for (variable, value) in centre.iter().enumerate() {
            let stride = strides[variable];
            for block in dense.chunks_mut(strides[variable + 1]) {
                for done in 0..degrees[variable] {
                    watch.check()?;
                    for at in (done * stride..degrees[variable] * stride).rev() {
                        let (low, high) = block.split_at_mut(at + stride);
                        low[at].add_product(&high[0], value, bits);
                    }
                }
            }
        }
        let (mut axis, mut terms) = (Vec::new(), Vec::new());
        for (at, coefficient) in dense.into_iter().enumerate() {
            if at % strides[centre.len() - 1] == 0 {
                axis.push(coefficient);
            } else if coefficient.sign() != Some(crate::algebra::Sign::Zero) {
                let powers =
                    degrees.iter().zip(&strides).map(|(degree, stride)| (at / stride % (degree + 1)) as u32);
                terms.push((powers.collect(), coefficient.absolute_bound()));
            }
        }
        Ok(Self { axis, terms, degrees })
    }

    /// For each power of the last distance, how far its coefficient can move while the others stay within `radii`.
    fn drifts(&self, radii: &[Ball], watch: &Watch) -> Result<Vec<Ball>> {
        watch.spend(1.0 + (self.terms.len() * self.degrees.len()) as f64 / 16.0)?;
        let last = self.degrees.len() - 1;
        let powers_of = |(radius, &degree): (&Ball, &usize)| {
            (0..=degree as u32).map(|power| radius.whole_power(power, ROUGH)).collect::<Vec<_>>()
        };
        let powers: Vec<_> = radii[..last].iter().zip(&self.degrees).map(powers_of).collect();
        let mut drifts = vec![Ball::exact(0.0); self.axis.len()];
        for (exponents, size) in &self.terms {
            let mut product = size.clone();
            for (powers, &exponent) in powers.iter().zip(exponents).filter(|(_, exponent)| **exponent > 0) {
                product.mul(&powers[exponent as usize], ROUGH);
            }
            drifts[exponents[last] as usize].add(&product, ROUGH);
        }
        Ok(drifts)
    }

    /// Its values while each variable is within its radius of the centre.
    pub fn range(&self, radii: &[Ball], watch: &Watch) -> Result<Disc> {
        let mut sizes = self.drifts(radii, watch)?;
        for (size, coefficient) in sizes.iter_mut().zip(&self.axis).skip(1) {
            size.add(&coefficient.absolute_bound(), ROUGH);
        }
        Ok(Disc {
            centre: self.axis[0].clone(),
            radius: radii[self.degrees.len() - 1].value_of(&sizes, ROUGH),
        })
    }

    /// A radius of more than `least`, such that no root in the last variable is at that distance from the
    /// centre while the others stay within `radii`. On such a circle one term outweighs the rest (Pellet).
    pub fn barrier(&self, radii: &[Ball], least: &Ball, watch: &Watch) -> Result<Option<Ball>> {
        let drifts = self.drifts(radii, watch)?;
        let greatest: Vec<_> = drifts
            .iter()
            .zip(&self.axis)
            .map(|(drift, own)| own.absolute_bound().plus(drift, ROUGH))
            .collect();
        let mut best: Option<Ball> = None;
        for power in 1..self.axis.len() {
            watch.spend(self.axis.len() as f64)?;
            let lead = self.axis[power].absolute().minus(&drifts[power], ROUGH);
            if !Ball::exact(0.0).is_below(&lead) {
                continue;
            }
            // No radius can do at which a lower term alone matches this one.
            let mut start = least.absolute_bound();
            for (lower, size) in greatest[..power].iter().enumerate() {
                let ratio = size.over(&lead, ROUGH).absolute_bound();
                let balance = match (power - lower) as i64 {
                    1 => ratio,
                    gap => Ball::power_of_two((ratio.magnitude() - 1).div_euclid(gap)),
                };
                start = std::cmp::max_by(start, balance, Ball::order);
            }
            let mut others = greatest.clone();
            others[power] = Ball::exact(0.0);
            let radii =
                [1.02, 1.1, 1.25, 1.5, 2.0, 3.0, 4.5].map(|margin| start.times(&Ball::exact(margin), ROUGH));
            let holds = |radius: &Ball| {
                let own = lead.times(&radius.whole_power(power as u32, ROUGH), ROUGH);
                least.is_below(radius) && radius.value_of(&others, ROUGH).is_below(&own)
            };
            best = radii.into_iter().map(Ball::into_midpoint).find(holds);
            if best.is_some() {
                break;
            }
        }
        Ok(best)
    }
}
