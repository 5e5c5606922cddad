//! Whether bounds on linear forms can hold together: the simplex method of Dutertre and de Moura (2006),
//! in exact arithmetic.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cdcl::{Conflict, Literal};
use super::number::Number;
use crate::algebra::Sign;
use crate::control::Watch;
use crate::error::Result;

/// After this many pivots in one check, Bland's rule takes over, which cannot cycle.
const FREE_PIVOTS: usize = 200;

/// A pivot that has taken more steps than this looks at the limits as it goes.
const LONG_PIVOT: f64 = 2000.0;

pub(super) const LOWER: usize = 0;
pub(super) const UPPER: usize = 1;

/// A number plus a multiple of a positive infinitesimal, which makes strict bounds weak.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct DeltaRational {
    pub real: Number,
    /// The multiple of the infinitesimal.
    pub delta: Number,
}

impl DeltaRational {
    const ZERO: Self = Self { real: Number::ZERO, delta: Number::ZERO };

    /// The number that it is when the infinitesimal has this size.
    pub fn at(&self, size: &Number) -> Number {
        &self.real + &(&self.delta * size)
    }

    fn add_multiple(&mut self, weight: &Number, other: &Self) {
        self.real = &self.real + &(weight * &other.real);
        self.delta = &self.delta + &(weight * &other.delta);
    }

    fn minus(&self, other: &Self) -> Self {
        Self { real: &self.real - &other.real, delta: &self.delta - &other.delta }
    }

    /// Whether it is past a bound on this side.
    fn breaks(&self, side: usize, bound: &Self) -> bool {
        if side == LOWER { self < bound } else { self > bound }
    }
}

/// Columns in ascending order, with weights that are not zero.
pub(super) type LinearForm = Vec<(u32, Number)>;

/// A bound on one side, if there is one, with the literal that asserted it.
type Limit = Option<(DeltaRational, Literal)>;

#[derive(PartialEq)]
enum Role {
    NonBasic,
    /// Has this row of the tableau, in terms of the columns that are not basic.
    Basic(LinearForm),
    /// A form without bounds, which pivots need not keep up to date.
    Dormant,
}

/// An unknown, or a linear form in the unknowns.
struct Column {
    value: DeltaRational,
    bounds: [Limit; 2],
    role: Role,
    /// The form in terms of the unknowns. It is empty for an unknown.
    definition: LinearForm,
    /// The basic columns whose rows have this one, and perhaps some that no longer do.
    users: Vec<u32>,
    is_suspect: bool,
}

#[derive(Default)]
pub(super) struct Simplex {
    columns: Vec<Column>,
    /// The basic columns that break a bound, and perhaps some that do not.
    suspects: BinaryHeap<Reverse<u32>>,
    /// The bounds that were replaced, each with its column and side.
    replaced: Vec<(u32, usize, Limit)>,
    work: f64,
    /// Set if a limit stopped a pivot halfway, which leaves the rows of no use.
    pub is_torn: bool,
}

fn weight(form: &LinearForm, column: u32) -> Option<&Number> {
    form.binary_search_by_key(&column, |&(own, _)| own).ok().map(|at| &form[at].1)
}

impl Simplex {
    /// A new column: an unknown if the definition is empty.
    pub fn add(&mut self, definition: LinearForm) -> u32 {
        let role = if definition.is_empty() { Role::NonBasic } else { Role::Dormant };
        let (value, bounds, users) = (DeltaRational::ZERO, [None, None], Vec::new());
        self.columns.push(Column { value, bounds, role, definition, users, is_suspect: false });
        self.columns.len() as u32 - 1
    }

    fn column(&self, column: u32) -> &Column {
        &self.columns[column as usize]
    }

    pub fn value(&self, column: u32) -> DeltaRational {
        let Column { value, role, definition, .. } = self.column(column);
        if *role != Role::Dormant {
            return value.clone();
        }
        let mut sum = DeltaRational::ZERO;
        definition
            .iter()
            .for_each(|(unknown, weight)| sum.add_multiple(weight, &self.column(*unknown).value));
        sum
    }

    pub fn bound(&self, column: u32, side: usize) -> Option<&(DeltaRational, Literal)> {
        self.column(column).bounds[side].as_ref()
    }

    /// The present state of the bounds, for [`undo`](Self::undo).
    /// The form that a column stands for. That of an unknown is empty.
    pub fn definition(&self, column: u32) -> &[(u32, Number)] {
        &self.column(column).definition
    }

    pub fn mark(&self) -> usize {
        self.replaced.len()
    }

    /// Takes back the bounds since `mark`. The values stay, as a good start for the next check.
    pub fn undo(&mut self, mark: usize) {
        for (column, side, bound) in self.replaced.drain(mark..).rev() {
            self.columns[column as usize].bounds[side] = bound;
        }
    }

    /// Sets a bound, unless there is a tighter one. This is the paper's `AssertLower` and `AssertUpper`.
    pub fn restrict(
        &mut self,
        column: u32,
        side: usize,
        bound: DeltaRational,
        reason: Literal,
    ) -> Option<Conflict> {
        if self.bound(column, side).is_some_and(|(old, _)| !old.breaks(side, &bound)) {
            return None;
        }
        if let Some((_, other)) = self.bound(column, 1 - side).filter(|(far, _)| far.breaks(side, &bound)) {
            return Some(vec![!reason, !*other]);
        }
        if self.column(column).role == Role::Dormant {
            self.wake(column);
        }
        if self.column(column).value.breaks(side, &bound) {
            match self.column(column).role {
                Role::NonBasic => self.shift(column, &bound.minus(&self.column(column).value)),
                _ => self.suspect(column),
            }
        }
        let old = self.columns[column as usize].bounds[side].replace((bound, reason));
        self.replaced.push((column, side, old));
        None
    }

    /// Gives a dormant form its row and its value.
    fn wake(&mut self, column: u32) {
        let mut row = LinearForm::new();
        for (unknown, weight) in self.column(column).definition.clone() {
            let own = match &self.column(unknown).role {
                Role::Basic(own) => own.clone(),
                _ => vec![(unknown, Number::ONE)],
            };
            row = self.sum(column, row, &weight, &own);
        }
        self.columns[column as usize].value = self.value(column);
        self.columns[column as usize].role = Role::Basic(row);
    }

    fn suspect(&mut self, column: u32) {
        if !std::mem::replace(&mut self.columns[column as usize].is_suspect, true) {
            self.suspects.push(Reverse(column));
        }
    }

    /// The basic columns whose rows have this one. Those that nothing needs go dormant instead.
    fn take_users(&mut self, column: u32) -> Vec<u32> {
        let mut users = std::mem::take(&mut self.columns[column as usize].users);
        self.work += 0.03 * users.len() as f64;
        users.sort_unstable();
        users.dedup();
        users.retain(|&user| {
            let Column { role, bounds, definition, .. } = &mut self.columns[user as usize];
            let uses = matches!(role, Role::Basic(row) if weight(row, column).is_some());
            if uses && !definition.is_empty() && bounds.iter().all(Option::is_none) {
                *role = Role::Dormant;
                return false;
            }
            uses
        });
        users
    }

    /// Adds `step` to a column that is not basic.
    fn shift(&mut self, column: u32, step: &DeltaRational) {
        let users = self.take_users(column);
        for &user in &users {
            let Column { role: Role::Basic(row), value, .. } = &mut self.columns[user as usize] else {
                continue;
            };
            if let Some(weight) = weight(row, column) {
                value.add_multiple(weight, step);
            }
            self.work += 3.0 * value.real.cost();
            self.suspect(user);
        }
        self.columns[column as usize].users = users;
        self.columns[column as usize].value.add_multiple(&Number::ONE, step);
    }

    /// `row + factor * other`, as the row of `owner`.
    fn sum(&mut self, owner: u32, row: LinearForm, factor: &Number, other: &LinearForm) -> LinearForm {
        let mut sum = Vec::with_capacity(row.len() + other.len());
        self.work += 0.1 + 0.008 * row.len() as f64;
        let mut own = row.into_iter().peekable();
        for (column, weight) in other {
            sum.extend(std::iter::from_fn(|| own.next_if(|(earlier, _)| earlier < column)));
            let mut weight = factor * weight;
            self.work += weight.cost();
            match own.next_if(|(same, _)| same == column) {
                Some((_, old)) => weight = &weight + &old,
                None => self.columns[*column as usize].users.push(owner),
            }
            if !weight.is_zero() {
                sum.push((*column, weight));
            }
        }
        sum.extend(own);
        sum
    }

    /// Brings `leaving` to `target` by moving `entering`, and exchanges their roles: `pivotAndUpdate`.
    fn pivot(
        &mut self,
        leaving: u32,
        entering: u32,
        slope: &Number,
        target: &DeltaRational,
        watch: &Watch,
    ) -> Result<()> {
        let (inverse, mut step) = (&Number::ONE / slope, DeltaRational::ZERO);
        step.add_multiple(&inverse, &target.minus(&self.column(leaving).value));
        self.shift(entering, &step);
        self.poll(watch)?;
        let mut row = self.take_row(leaving, entering).0;
        row.insert(row.partition_point(|&(column, _)| column < leaving), (leaving, (-1).into()));
        let row = self.sum(entering, LinearForm::new(), &-&inverse, &row);
        for user in std::mem::take(&mut self.columns[entering as usize].users) {
            if user != leaving {
                self.poll(watch)?;
                let (rest, factor) = self.take_row(user, entering);
                self.columns[user as usize].role = Role::Basic(self.sum(user, rest, &factor, &row));
            }
        }
        self.columns[entering as usize].role = Role::Basic(row);
        self.suspect(entering);
        Ok(())
    }

    fn poll(&mut self, watch: &Watch) -> Result<()> {
        if self.work > LONG_PIVOT { watch.poll().inspect_err(|_| self.is_torn = true) } else { Ok(()) }
    }

    /// The row of `owner` without `column`, and the weight that this had.
    fn take_row(&mut self, owner: u32, column: u32) -> (LinearForm, Number) {
        let role = std::mem::replace(&mut self.columns[owner as usize].role, Role::NonBasic);
        let mut row = if let Role::Basic(row) = role { row } else { LinearForm::new() };
        let found = row.binary_search_by_key(&column, |&(own, _)| own);
        let weight = found.map_or(Number::ZERO, |at| row.remove(at).1);
        (row, weight)
    }

    /// Finds values within the bounds, or the reasons of bounds that have none. This is the paper's `Check`.
    pub fn check(&mut self, watch: &Watch) -> Result<Option<Conflict>> {
        let mut pivots = 0;
        while let Some(&Reverse(basic)) = self.suspects.peek() {
            let Column { role, value, bounds, .. } = self.column(basic);
            let broken = |side: usize| bounds[side].as_ref().filter(|(bound, _)| value.breaks(side, bound));
            let (Role::Basic(row), Some((side, (target, reason)))) =
                (role, [LOWER, UPPER].into_iter().find_map(|side| Some((side, broken(side)?))))
            else {
                self.suspects.pop();
                self.columns[basic as usize].is_suspect = false;
                continue;
            };
            // The bound that a column meets if it moves the way that would help.
            let limit = |&(column, ref weight): &(u32, Number)| {
                self.bound(column, if weight.sign() == Sign::Positive { 1 - side } else { side })
            };
            let mut movable = row
                .iter()
                .filter(|entry| limit(entry).is_none_or(|(end, _)| *end != self.column(entry.0).value));
            let cost = |&&(column, _): &&(u32, Number)| self.column(column).users.len();
            let entering = if pivots < FREE_PIVOTS { movable.min_by_key(cost) } else { movable.next() };
            let Some((entering, slope)) = entering.cloned() else {
                let reasons = row.iter().filter_map(limit).map(|&(_, reason)| reason).chain([*reason]);
                return Ok(Some(reasons.map(|reason| !reason).collect()));
            };
            let (target, length) = (target.clone(), row.len());
            self.pivot(basic, entering, &slope, &target, watch)?;
            pivots += 1;
            watch.spend(std::mem::take(&mut self.work) + 0.02 * length as f64)?;
            watch.check()?;
        }
        Ok(None)
    }

    /// A size for the infinitesimal with which the values still keep all their bounds.
    pub fn infinitesimal(&self) -> Number {
        let mut size = Number::ONE;
        for Column { value, bounds, .. } in &self.columns {
            for (bound, _) in bounds.iter().flatten() {
                let DeltaRational { real: gap, delta: closing } = value.minus(bound);
                if gap.sign() * closing.sign() == Sign::Negative {
                    let most = -&(&gap / &closing);
                    while size >= most {
                        size = &size / &2.into();
                    }
                }
            }
        }
        size
    }
}
