//! Every condition of the page. Each is checked by `require`, and has a forgery in `tests/inside/forgeries.rs`.

macro_rules! conditions {
    ($($name:ident: $text:literal,)*) => {
        /// A condition that a certificate must meet.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Condition {
            $(#[doc = $text] $name,)*
        }

        impl Condition {
            #[cfg(test)]
            pub(crate) const ALL: &[Condition] = &[$(Condition::$name,)*];

            pub(crate) fn text(self) -> &'static str {
                match self {
                    $(Condition::$name => $text,)*
                }
            }
        }
    };
}

conditions! {
    SameFormula: "the claim and the problem must give the same formula",
    AnswerIsCompared: "the claim must give the problem's formula, or say that this differs from the answer",
    AnswerNeverDiffers: "a claim that compares the problem with an answer must be unsat",
    SameConstants: "a claim with an answer must have the problem's constants, and no others",
    NewName: "a name must not be defined twice",
    FactorNotConstant: "a factor must not be constant",
    ClauseInScope: "a clause must not be used after its cell has ended",
    Contradiction: "the hints must lead to a contradiction",
    NoTermNegative: "no term of a sum may have the sign minus",
    OneTermPositive: "one term of a sum must have neither the sign minus nor zero",
    SumIsZero: "the terms must add up to the zero polynomial",
    BothZero: "both polynomials must be left no sign but zero",
    BothHaveVariable: "both polynomials must have the variable",
    ResultantNotZero: "the resultant must be known not to be zero",
    HasNegatedBody: "the clause must have the negated body of the quantifier",
    BoundNotFree: "no variable of the quantifier may be free in the rest of the clause",
    BoundNotInCell: "no variable of the quantifier may belong to the current cell",
    NewVariable: "the variable must not belong to the current cell",
    LastClauseIsSubset: "each cell must end with a subset of the clause",
    WitnessNotFree: "the variable of a witness must be free in no literal",
    OneCell: "a witness must have exactly one cell",
    QedOutsideCells: "qed must stand outside all cells",
    OnlyGoal: "the last clause must have no literal but the goal",
    HasCellVariable: "a polynomial of a cell must have its variable",
    OnlyBaseVariables: "the other variables of a polynomial of a cell must be those of the base",
    Regular: "the leading coefficient must not be zero at the sample",
    SampleBetweenEnds: "the sample must be strictly between the ends",
    DelineableLeading: "the leading coefficient of a delineable polynomial must keep its sign",
    DelineableDiscriminant: "the discriminant of a delineable polynomial must keep its order, or for degree 2 its sign",
    OrderOfNonzero: "a resultant or discriminant that is to keep its order must not be the zero polynomial",
    EndsLinked: "the ends of a sector must be linked by their resultant",
    LinkLinked: "the two polynomials of a link must be linked by their resultant",
    IrregularLeading: "a leading coefficient that is zero at the sample must keep its sign",
    IrregularRest: "a polynomial that is not regular must keep its sign without its leading term",
    SectionResultant: "the resultant with the section's polynomial must keep its order, or for degree 1 its sign",
    NoRootInSector: "a listed polynomial must have no root strictly between the ends",
    NearestRootHeld: "the nearest root on each side must be held",
    OrderLeading: "the leading coefficient of a zero of the second list must keep its sign",
    OrderDiscriminant: "the discriminant of a zero of the second list must keep its order",
    LowerDerivatives: "each derivative below the order of vanishing must keep its sign",
    LeastDerivative: "some least derivative that is not zero at the sample must keep its sign",
    StartsAtInfinity: "the first cell must start at minus infinity",
    EndsAtInfinity: "the last cell must end at plus infinity",
    NeighboursLinked: "the ends of neighbouring cells must be linked by their resultant",
    NoGap: "a cell must not start above the end of the one before it",
    EndIncluded: "an end that two cells share must be included in one of them",
}
