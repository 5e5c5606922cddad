//! The true cells of a covering as a formula.

use crate::local::{Stack, Tree, Wall};
use crate::problem::{Formula, Relation, RootOf};
use crate::real::Ordinal;

/// Each variable between roots in those before it.
pub(crate) fn covering_formula(tree: &Tree) -> Formula {
    let Tree::Stack(stack) = tree else {
        return Formula::Const(matches!(tree, Tree::Leaf(truths) if truths[0]));
    };
    let mut first = 0;
    Formula::or(stack.cells.chunk_by(|a, b| a == b).map(|run| {
        let positions = first..first + run.len();
        first = positions.end;
        Formula::and(
            ends(stack, positions).into_iter().flatten().map(root_atom).chain([covering_formula(&run[0])]),
        )
    }))
}

/// How the cells at these positions stand to the walls at their ends.
fn ends(stack: &Stack, positions: std::ops::Range<usize>) -> [Option<(&Wall, Relation)>; 2] {
    let first = positions.start;
    let last = positions.end - 1;
    if first == last && first % 2 == 1 {
        return [Some((&stack.walls[first / 2], Relation::EQUAL)), None];
    }
    let end = |wall: Option<usize>, position: usize, strict: Relation| {
        Some((stack.walls.get(wall?)?, if position % 2 == 1 { strict.or(Relation::EQUAL) } else { strict }))
    };
    [
        end(first.checked_sub(1).map(|below| below / 2), first, Relation::GREATER),
        end(Some(last / 2), last, Relation::LESS),
    ]
}

fn root_atom((Wall { factor, index, .. }, relation): (&Wall, Relation)) -> Formula {
    let root = RootOf { variable: factor.level(), ordinal: Ordinal::of_index(*index), if_missing: false };
    Formula::root_atom(factor.poly().clone(), relation, root)
}
