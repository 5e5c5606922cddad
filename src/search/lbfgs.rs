//! Minimising a smooth function in floating point, by L-BFGS (Nocedal and Wright, algorithm 7.4).

use std::collections::VecDeque;

use crate::error::Result;

const MEMORY: usize = 6;
const MAX_STEPS: usize = 1500;

/// The descent ends when this many steps have gained less than [`GAIN`] of the cost.
const PATIENCE: usize = 12;
const GAIN: f64 = 0.02;

/// A cost that is as good as zero.
pub(super) const SOLVED: f64 = 1e-26;

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add_multiple(sum: &mut [f64], factor: f64, other: &[f64]) {
    sum.iter_mut().zip(other).for_each(|(sum, other)| *sum += factor * other);
}

/// Moves `point` downhill, and gives the cost there. `cost` is not negative, and writes its gradient.
pub(super) fn descend(
    point: &mut Vec<f64>,
    mut cost: impl FnMut(&[f64], &mut [f64]) -> Result<f64>,
) -> Result<f64> {
    let (mut gradient, mut history) = (vec![0.0; point.len()], VecDeque::<(Vec<f64>, Vec<f64>, f64)>::new());
    let mut height = cost(point, &mut gradient)?;
    let mut earlier = height;
    for step in 1..MAX_STEPS {
        if height <= SOLVED
            || !height.is_finite()
            || (step % PATIENCE == 0 && height > (1.0 - GAIN) * earlier)
        {
            break;
        }
        earlier = if step % PATIENCE == 0 { height } else { earlier };
        let mut direction = gradient.clone();
        let mut weights = Vec::new();
        for (moved, turned, curvature) in history.iter().rev() {
            weights.push(dot(moved, &direction) / curvature);
            add_multiple(&mut direction, -weights[weights.len() - 1], turned);
        }
        let scale = match history.back() {
            Some((_, turned, curvature)) => curvature / dot(turned, turned),
            None => height / dot(&gradient, &gradient),
        };
        direction.iter_mut().for_each(|part| *part *= scale);
        for ((moved, turned, curvature), weight) in history.iter().zip(weights.iter().rev()) {
            let correction = weight - dot(turned, &direction) / curvature;
            add_multiple(&mut direction, correction, moved);
        }
        let slope = dot(&direction, &gradient);
        let mut length = 1.0;
        let mut next = point.clone();
        let mut turned = gradient.clone();
        height = loop {
            if !(slope > 0.0 && length > 1e-9) {
                return Ok(height);
            }
            next.copy_from_slice(point);
            add_multiple(&mut next, -length, &direction);
            let reached = cost(&next, &mut turned)?;
            if reached <= height - 1e-4 * length * slope {
                break reached;
            }
            length *= 0.3;
        };
        direction.iter_mut().for_each(|part| *part *= -length);
        turned.iter_mut().zip(&mut gradient).for_each(|(new, old)| (*new, *old) = (*new - *old, *new));
        *point = next;
        let curvature = dot(&direction, &turned);
        if curvature > 0.0 {
            history.drain(..(history.len() + 1).saturating_sub(MEMORY));
            history.push_back((direction, turned, curvature));
        }
    }
    Ok(height)
}
