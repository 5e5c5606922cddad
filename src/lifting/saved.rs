//! The tree of cells in a file. Each stack, and each cell that was lifted over, is written once, after the
//! one under it and before the first cell that needs it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Bound, Branch, Context, Leaf, Section, Stack, StackRoot, Step, Task};
use crate::codec::{Coded, Reader, require, write_list};
use crate::error::Result;
use crate::real::Ordinal;

const STACK: usize = 0;
const BRANCH: usize = 1;
const LEAF: usize = 2;
const TASK: usize = 3;
const END: usize = 4;

/// Numbers the stacks and branches by their addresses. Branch 0 is the origin.
pub(crate) struct TreeWriter<'a> {
    out: &'a mut Vec<u8>,
    stacks: FxHashMap<*const Stack, usize>,
    branches: FxHashMap<*const Branch, usize>,
}

impl<'a> TreeWriter<'a> {
    pub fn new(out: &'a mut Vec<u8>) -> Self {
        Self { out, stacks: FxHashMap::default(), branches: FxHashMap::default() }
    }

    pub fn leaf(&mut self, Leaf { base, step, facts }: &Leaf) {
        (LEAF, self.branch(base)).write(self.out);
        write_step(step, self.out);
        facts.write(self.out);
    }

    pub fn task(&mut self, Task { stack, positions }: &Task) {
        ((TASK, self.stack(stack)), (positions.start as usize, positions.end as usize)).write(self.out);
    }

    pub fn finish(self) {
        END.write(self.out);
    }

    fn branch(&mut self, branch: &Arc<Branch>) -> usize {
        let Branch::Cell(stack, step) = &**branch else { return 0 };
        if let Some(&number) = self.branches.get(&Arc::as_ptr(branch)) {
            return number;
        }
        (BRANCH, self.stack(stack)).write(self.out);
        write_step(step, self.out);
        self.branches.insert(Arc::as_ptr(branch), self.branches.len() + 1);
        self.branches.len()
    }

    fn stack(&mut self, stack: &Arc<Stack>) -> usize {
        if let Some(&number) = self.stacks.get(&Arc::as_ptr(stack)) {
            return number;
        }
        let Stack { base, level: _, codimension: _, first_signs, roots, sections } = &**stack;
        (STACK, self.branch(base)).write(self.out);
        first_signs.write(self.out);
        write_list(roots.iter(), self.out, |&StackRoot { bound, flips }, out| {
            (numbers(bound), flips).write(out)
        });
        write_list(sections.iter(), self.out, |&Section { end, degree, lower, upper }, out| {
            ((end as usize, degree), (lower, upper)).write(out);
        });
        self.stacks.insert(Arc::as_ptr(stack), self.stacks.len());
        self.stacks.len() - 1
    }
}

fn numbers(Bound { curve, ordinal }: Bound) -> (usize, usize) {
    (curve as usize, ordinal.get() as usize)
}

fn write_step(Step { index, degree, sample, long, bounds }: &Step, out: &mut Vec<u8>) {
    ((*index as usize, *degree), (*sample, long.clone())).write(out);
    (numbers(bounds[0]), numbers(bounds[1])).write(out);
}

/// The level and the degree of each curve.
struct Curves(Vec<(usize, usize)>);

impl Curves {
    fn bound(&self, from: &mut Reader<'_>, level: usize) -> Result<Bound> {
        let bound = Bound { curve: from.small()?, ordinal: Ordinal::new(from.small()?) };
        let fits = |&(own, degree): &(usize, usize)| own == level && bound.ordinal.is_within(degree);
        require(bound.ordinal == Ordinal::NONE || self.0.get(bound.curve as usize).is_some_and(fits))
            .map(|()| bound)
    }

    fn step(&self, from: &mut Reader<'_>, level: usize) -> Result<Step> {
        let (index, degree, sample, long) = (from.small()?, from.get()?, from.get()?, from.get()?);
        let step = Step {
            index,
            degree,
            sample,
            long,
            bounds: [self.bound(from, level)?, self.bound(from, level)?],
        };
        let has_value = if step.is_section() {
            step.bounds[0].ordinal.is_some()
        } else {
            step.long.is_some() || step.sample.is_finite()
        };
        require(if from.variables == 0 { index == 0 } else { index > 0 && has_value }).map(|()| step)
    }

    fn stack(&self, from: &mut Reader<'_>, base: Arc<Branch>, context: &Context) -> Result<Stack> {
        let (level, codimension) = extent(&base);
        let first_signs: Vec<_> = from.get()?;
        require(level < context.dimension() && first_signs.len() == context.factors.level(level).len())?;
        let roots: Vec<_> =
            from.list(|from| Ok(StackRoot { bound: self.bound(from, level)?, flips: from.get()? }))?;
        let sections: Vec<_> = from.list(|from| {
            Ok(Section { end: from.small()?, degree: from.get()?, lower: from.get()?, upper: from.get()? })
        })?;
        let ends = || [0].into_iter().chain(sections.iter().map(|section| section.end as usize));
        require(ends().is_sorted_by(|a, b| a < b) && ends().next_back() == Some(roots.len()))?;
        require(roots.iter().all(|root| root.bound.ordinal.is_some()))?;
        Ok(Stack { base, level, codimension, first_signs, roots, sections })
    }
}

/// A cell's number of variables, and its codimension.
fn extent(branch: &Branch) -> (usize, usize) {
    match branch {
        Branch::Origin(_) => (0, 0),
        Branch::Cell(stack, step) => (stack.level + 1, stack.codimension + usize::from(step.is_section())),
    }
}

/// Reads what a [`TreeWriter`] wrote: it hands each cell to `found`, and gives the tasks.
pub(crate) fn read_tree(
    from: &mut Reader<'_>,
    context: &Arc<Context>,
    mut found: impl FnMut(Leaf) -> Result<()>,
) -> Result<Vec<Task>> {
    let curves = Curves(
        (0..context.curve_count())
            .map(|curve| context.curve(curve))
            .map(|poly| (poly.variable, poly.degree))
            .collect(),
    );
    let (mut stacks, mut branches) =
        (Vec::<Arc<Stack>>::new(), vec![Arc::new(Branch::Origin(context.clone()))]);
    let (mut tasks, fact_count) = (Vec::new(), context.matrix.listed.len() + context.matrix.formulas + 2);
    for record in 0_u64.. {
        if record % 256 == 0 {
            from.watch.poll()?;
        }
        match from.below(END + 1)? {
            STACK => {
                let base = branches[from.below(branches.len())?].clone();
                stacks.push(Arc::new(curves.stack(from, base, context)?));
            }
            BRANCH => {
                let stack = stacks[from.below(stacks.len())?].clone();
                let step = curves.step(from, stack.level)?;
                require(step.index as usize <= stack.len())?;
                branches.push(Arc::new(Branch::Cell(stack, step)));
            }
            LEAF => {
                let base = branches[from.below(branches.len())?].clone();
                let level = extent(&base).0;
                let leaf = Leaf { base, step: curves.step(from, level)?, facts: from.get()? };
                require(level + 1 == context.dimension().max(1) && leaf.facts.len() == fact_count)?;
                found(leaf)?;
            }
            TASK => {
                let stack = stacks[from.below(stacks.len())?].clone();
                let positions = from.small()?..from.small()?;
                require(!positions.is_empty() && positions.end as usize <= stack.len())?;
                tasks.push(Task { stack, positions });
            }
            _ => break,
        }
    }
    Ok(tasks)
}
