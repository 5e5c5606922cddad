//! For each condition, a certificate of a false claim that breaks that condition and no other.

use crate::condition::Condition::{self, *};
use crate::formula::{Formulae, Literal};
use crate::refusal::{Cause, WAIVED};
use crate::store::Store;
use crate::tokens::Reader;
use crate::{proof, script};

enum Case {
    /// A certificate that the assertion is `unsat`, and values of x and y that satisfy it.
    Unsat { assertion: String, model: [&'static str; 2], proof: String },
    /// A claim with its proof, and the problem if there is one. A comment says why the claim is false.
    Other(String, Option<String>),
    /// A proof that `false` is `unsat`. Taking the condition out is not known to let a false claim through.
    OnlyForm(&'static str),
}

const CONSTANTS: &str = "(declare-const x Real) (declare-const y Real)";
/// x, y, and the atoms x > 0, x = 0, x < 0, y > 0 and y = 0.
const NAMES: &str = "(poly p1 (1 v0)) (poly p2 (1 v1))
    (atom f1 > p1) (atom f2 = p1) (atom f3 < p1) (atom f4 > p2) (atom f5 = p2)";
const LINE: &str = "(sector - - 1 () () ())";
const NEGATIVE: &str = "(sector - (p1 1) -1 () () ())";
const POSITIVE: &str = "(sector (p1 1) - 1 () () ())";

fn unsat(assertion: &str, x: &'static str, y: &'static str, proof: impl Into<String>) -> Case {
    Case::Unsat { assertion: assertion.into(), model: [x, y], proof: proof.into() + " (qed c1)" }
}

/// Proves a clause for all x from the sample x = 1, by steps in one cell in y.
fn from_one_sample(definitions: &str, clause: &str, cell_and_steps: &str) -> String {
    format!("{definitions} (cover c1 ({clause}) v0) {LINE} (witness c2 ({clause}) v1) {cell_and_steps} (end) (end)")
}

/// Lists y r for its order on the section y = 0, where w = v2 is zero too, and r = x + s y. The order is higher at
/// x = 0. Since y r is the resultant of z^2 - 1 and some q, it follows wrongly that q keeps its sign at z = -1,
/// where q is 2 r. `s` has terms without their brackets.
fn wrong_order(s: &[&str], sample: u8) -> Case {
    let r = |sign: &str, times: &str| {
        let rest: String = s.iter().map(|term| format!("({sign}{term} v1 {times})")).collect();
        format!("({sign}1 v0 {times}) {rest}")
    };
    let s: String = s.iter().map(|term| format!("({term})")).collect();
    let rest = if sample == 0 { "(1 v0 v1) (1 v1^2)" } else { "(1 v0 v1)" };
    let (assertion, model, goal, relation, plus, minus) =
        if sample == 0 { ("(> x 0)", "1", "-f1", "=", "-", "") } else { ("(<= x 0)", "0", "f1", ">", "", "-") };
    let proof = format!(
        "(poly p3 (1 v2)) (poly p4 {}) (poly p5 {rest}) (poly p6 {s}) (poly p7 (1 v3^2) (-1)) (poly p8 (1 v3) (1))
         (poly p9 (1 v3^2) (-1) (1 v1 v3) {} (1 v1) {}) (poly p10 (1 v3) (-1) (1 v1) {})
         (atom f6 {relation} p9) (atom f7 = p8)
         (sum c5 ({goal} -f5 -f6 -f7) ({plus}1 p9) ({minus}1 p10 p8) ({minus}2 p1) ({minus}2 p6 p2))
         (cover c1 ({goal}) v0) (sector - - {sample} () () ())
           (witness c2 ({goal}) v2) (section (p3 1) () ())
             (witness c3 ({goal}) v1) (section (p2 1) (p5) (p4))
               (witness c4 ({goal}) v3) (section (p7 1) (p8 p9) ()) (propagate c6 ({goal}) f5 f6 f7 c5)
         (end) (end) (end) (end)",
        r("", "v1"),
        r("-", "v3"),
        r("", ""),
        r("-", ""),
    );
    unsat(assertion, model, "0", proof)
}

/// Says that x + y > 0 for 0 < y < 1.
fn loose_root(links: &str) -> Case {
    let definitions = "(poly p3 (1 v1) (-1)) (poly p4 (1 v0) (1 v1)) (poly p5 (1 v0) (1))
        (atom f6 < p3) (atom f7 > p4) (atom f8 > p5) (sum c3 (-f6 -f7 f8) (1 p4) (-1 p3) (-1 p5))";
    let cell = format!("(sector (p2 1) (p3 1) 1/2 (p4) () ({links})) (propagate c4 (f8) f6 f7 c3)");
    unsat("(<= (+ x 1) 0)", "(- 1)", "0", from_one_sample(definitions, "f8", &cell))
}

/// A claim about an answer, with a proof by propagation alone.
fn answer(claim: &str, script: &str, problem: &str) -> Case {
    let certificate = format!("(claim {claim}) {script} (check-sat) (propagate c1 (f0)) (qed c1)");
    Case::Other(certificate, Some(format!("{CONSTANTS} {problem}")))
}

/// The match has every condition, so a new one needs its case.
fn case(condition: Condition) -> Case {
    let positive = |proof: &str| unsat("(> x 0)", "1", "0", proof);
    let zero = |proof: &str| unsat("(= x 0)", "0", "0", proof);
    match condition {
        // x > 0 is satisfiable.
        SameFormula => answer("unsat", "(assert false)", "(assert (> x 0))"),
        // Nor is it equivalent to false.
        AnswerIsCompared => {
            answer("unsat", &format!("{CONSTANTS} (define-const answer Bool false) (assert false)"), "(assert (> x 0))")
        }
        // Nor is false equivalent to true.
        AnswerNeverDiffers => answer("sat", &format!("{CONSTANTS} (define-const answer Bool true)"), "(assert false)"),
        // x > 0 is not equivalent to y > 0.
        SameConstants => answer(
            "unsat",
            "(declare-const y Real) (declare-const x Real) (define-const answer Bool (> y 0)) (assert false)",
            "(assert (> x 0))",
        ),
        // A name is looked up when it is used, so a second meaning would do no harm.
        NewName => Case::OnlyForm("(poly p1 (2))"),
        // The product is multiplied out in any case.
        FactorNotConstant => Case::OnlyForm("(poly p3 (2)) (factors p1 p3)"),
        ClauseInScope => {
            positive(&format!("(witness c2 (f0) v0) {NEGATIVE} (propagate c1 (-f1) f1) (propagate c3 (f0)) (end)"))
        }
        Contradiction => positive("(propagate c1 (-f1) f1)"),
        NoTermNegative => positive("(sum c1 (-f1) (1 p1) (-1 p1))"),
        OneTermPositive => zero("(sum c1 (-f2) (1 p1) (-1 p1))"),
        SumIsZero => positive("(sum c1 (-f1) (1 p1))"),
        BothZero => zero("(poly p3 (1 v0) (1)) (resultant c1 (-f2) p1 p3 v0)"),
        BothHaveVariable => zero("(resultant c1 (-f2) p1 p1 v1)"),
        ResultantNotZero => zero("(resultant c1 (-f2) p1 p1 v0)"),
        // Without the body, the step only adds a literal.
        HasNegatedBody => Case::OnlyForm("(exists f6 f1 v0) (propagate c2 (f0)) (generalise c3 f6 c2)"),
        BoundNotFree => unsat(
            "(<= x 0)",
            "0",
            "0",
            format!(
                "(exists f6 f1 v0) (witness c2 (f6) v0) {POSITIVE} (propagate c3 (f6) f1 f6) (end)
                 (propagate c4 (-f1 f1)) (generalise c5 f6 c4) (propagate c1 (f1) c2 c5)"
            ),
        ),
        // Some x is positive.
        BoundNotInCell => Case::Other(
            format!(
                "(claim unsat) (assert (exists ((x Real)) (> x 0))) (check-sat) {NAMES} (exists f6 f1 v0)
                 (witness c1 (-f6) v0) {NEGATIVE} (propagate c2 (-f1) f1) (generalise c3 f6 c2) (end) (qed c1)"
            ),
            None,
        ),
        NewVariable => positive(&format!(
            "(cover c1 (-f1) v0) {NEGATIVE} (propagate c2 (-f1) f1)
             {POSITIVE} (cover c3 (-f1) v0) (sector - - -1 () () ()) (propagate c4 (-f1) f1) (end) (end)"
        )),
        LastClauseIsSubset => positive(&format!("(cover c1 (-f1) v0) {LINE} (propagate c2 (f0)) (end)")),
        WitnessNotFree => positive(&format!("(witness c1 (-f1) v0) {NEGATIVE} (propagate c2 (-f1) f1) (end)")),
        OneCell => positive("(witness c1 (-f1) v1) (end)"),
        QedOutsideCells => positive(&format!("(cover c2 (-f1) v0) {NEGATIVE} (propagate c1 (-f1) f1)")),
        OnlyGoal => positive("(propagate c1 (-f1 f1))"),
        // A polynomial of the base is its own leading coefficient, so it would have to keep its sign there.
        HasCellVariable => {
            Case::OnlyForm("(poly p3 (2)) (witness c2 (f0) v0) (sector - - 0 (p3) () ()) (propagate c3 (f0)) (end)")
        }
        OnlyBaseVariables => positive(&format!(
            "(poly p3 (1 v0) (-1 v1)) (atom f6 = p3) (witness c1 () v0) (section (p3 1) () ()) (propagate c2 (f6) f6)
             (witness c3 () v1) {LINE} (propagate c4 () c2 f6) (end) (end)"
        )),
        // The theorems ask for it. But an end is also listed, and the row for one that is not regular then applies.
        Regular => Case::OnlyForm(
            "(poly p3 (1 v0 v1^2) (1 v1)) (witness c2 (f0) v0) (section (p1 1) () ())
             (witness c3 (f0) v1) (section (p3 1) (p2) ()) (propagate c4 (f0)) (end) (end)",
        ),
        SampleBetweenEnds => positive(&format!(
            "(cover c1 (-f1) v0) {NEGATIVE} (propagate c2 (-f1) f1)
             (sector (p1 1) - -1 () () ()) (propagate c3 (-f1) f1) (end)"
        )),
        // x y = 1 has no root at x = 0.
        DelineableLeading => zero(&from_one_sample(
            "(poly p3 (1 v0 v1) (-1)) (atom f6 = p3) (resultant c3 (-f2 -f6) p1 p3 v0)",
            "-f2",
            "(section (p3 1) () ()) (propagate c4 (-f2) f6 c3)",
        )),
        // y^2 = x has none at x < 0, and nor has its square, whose discriminant is the zero polynomial.
        DelineableDiscriminant | OrderOfNonzero => {
            let (p, terms) = match condition {
                OrderOfNonzero => ("(1 v1^4) (-2 v0 v1^2) (1 v0^2)", "(1 p1^2) (1 p2^4) (-2 p1 p2^2)"),
                _ => ("(1 v1^2) (-1 v0)", "(-1 p1) (1 p2^2)"),
            };
            let definitions = format!("(poly p3 {p}) (atom f6 = p3) (sum c3 (-f3 -f6) {terms} (-1 p3))");
            let cell = "(section (p3 1) () ()) (propagate c4 (-f3) f6 c3)";
            unsat("(< x 0)", "(- 1)", "0", from_one_sample(&definitions, "-f3", cell))
        }
        // 0 < y < x is empty at x = 0, and y - x does not keep its sign on y = 0.
        EndsLinked | SectionResultant => {
            let (y, cell) = match condition {
                EndsLinked => ("f4", "(sector (p2 1) (p3 1) 1/2 () () ())"),
                _ => ("f5", "(section (p2 1) (p3) ())"),
            };
            let definitions =
                format!("(poly p3 (1 v1) (-1 v0)) (atom f6 < p3) (sum c3 (f1 -{y} -f6) (1 p2) (-1 p3) (-1 p1))");
            let steps = format!("{cell} (propagate c4 (f1) {y} f6 c3)");
            unsat("(<= x 0)", "0", "0", from_one_sample(&definitions, "f1", &steps))
        }
        LinkLinked => loose_root("p2 p4"),
        NearestRootHeld => loose_root(""),
        IrregularLeading => unsat(
            "(< (+ (* x y) 1) 0)",
            "1",
            "(- 2)",
            "(poly p3 (1 v0 v1) (1)) (atom f6 < p3) (cover c1 (-f6) v0) (sector - - 0 () () ())
             (cover c2 (-f6) v1) (sector - - 0 (p3) () ()) (propagate c3 (-f6) f6) (end) (end)",
        ),
        IrregularRest => unsat(
            "(<= y 0)",
            "0",
            "0",
            "(poly p3 (1 v0 v1^2) (1 v1)) (atom f6 > p3) (sum c3 (f4 -f2 -f6) (1 p3) (-1 p1 p2^2) (-1 p2))
             (witness c1 (f4) v0) (section (p1 1) () ())
             (cover c2 (f4) v1) (sector - - 1 (p3) () ()) (propagate c4 (f4) f2 f6 c3) (end) (end)",
        ),
        NoRootInSector => positive("(cover c1 (-f1) v0) (sector - - -1 (p1) () ()) (propagate c2 (-f1) f1) (end)"),
        OrderLeading => wrong_order(&[], 1),
        OrderDiscriminant => wrong_order(&["1"], 1),
        LowerDerivatives => wrong_order(&["1", "1 v1 v2"], 0),
        LeastDerivative => wrong_order(&["1 v2"], 1),
        StartsAtInfinity => {
            unsat("(< x 0)", "(- 1)", "0", format!("(cover c1 (-f3) v0) {POSITIVE} (propagate c2 (-f3) f3) (end)"))
        }
        EndsAtInfinity => positive(&format!("(cover c1 (-f1) v0) {NEGATIVE} (propagate c2 (-f1) f1) (end)")),
        NeighboursLinked => unsat(
            "(and (> y x) (< y 0))",
            "(- 2)",
            "(- 1)",
            format!(
                "(poly p3 (1 v1) (-1 v0)) (atom f6 > p3) (atom f7 < p2) (and f8 f6 f7)
                 (cover c1 (-f8) v0) {LINE} (cover c2 (-f8) v1)
                 (sector - (p3 1) 0 () () ()) (propagate c3 (-f8) f6 f8)
                 (sector (p2 1) - 1 () () ()) (propagate c4 (-f8) f7 f8) (end) (end)"
            ),
        ),
        NoGap => unsat(
            "(< (* x x) 2)",
            "0",
            "0",
            "(poly p3 (1 v0^2) (-2)) (atom f6 < p3) (cover c1 (-f6) v0)
             (sector - (p3 1) -2 () () ()) (propagate c2 (-f6) f6)
             (sector (p3 2) - 2 () () ()) (propagate c3 (-f6) f6) (end)",
        ),
        EndIncluded => across_zero("(propagate c#0 (-f2) f2)"),
    }
}

/// Says that x is not zero, by the same steps on each side of zero. Each # becomes a digit.
fn across_zero(steps: &str) -> Case {
    let (left, right) = (steps.replace('#', "2"), steps.replace('#', "3"));
    unsat("(= x 0)", "0", "0", format!("(cover c1 (-f2) v0) {NEGATIVE} {left} {POSITIVE} {right} (end)"))
}

fn assert_only_this_refuses(condition: Condition, case: Case) {
    let (claim, problem) = match case {
        Case::Unsat { assertion, model: [x, y], proof } => {
            let at_model = format!("(define-const x Real {x}) (define-const y Real {y}) (assert {assertion})");
            let value = script::read(&mut Reader::new(&at_model), &mut Store::default(), &mut Formulae::new());
            assert_eq!(value.unwrap().formula, Literal::TRUE, "{condition:?}: the claim is not shown to be false");
            (format!("(claim unsat) {CONSTANTS} (assert {assertion}) (check-sat) {NAMES} {proof}"), None)
        }
        Case::Other(claim, problem) => (claim, problem),
        Case::OnlyForm(steps) => {
            (format!("(claim unsat) (assert false) (check-sat) {NAMES} {steps} (propagate c1 (f0)) (qed c1)"), None)
        }
    };
    let check = |waived| {
        WAIVED.set(waived);
        proof::check(&format!("(subcad-certificate 1) {claim}"), problem.as_deref())
    };
    let refusal = check(None).expect_err(&format!("{condition:?}"));
    assert_eq!(refusal.cause, Cause::Fails(condition), "{refusal}");
    check(Some(condition)).unwrap_or_else(|refusal| panic!("without {condition:?}: {refusal}"));
}

#[test]
fn each_condition_alone_stops_its_forgery() {
    for &condition in Condition::ALL {
        assert_only_this_refuses(condition, case(condition));
    }
}

#[test]
fn few_conditions_have_no_false_claim() {
    let only_form = Condition::ALL.iter().copied().filter(|&condition| matches!(case(condition), Case::OnlyForm(_)));
    assert_eq!(only_form.collect::<Vec<_>>(), [NewName, FactorNotConstant, HasNegatedBody, HasCellVariable, Regular]);
}

#[test]
fn no_rule_closes_a_clause_that_is_not_closed() {
    for steps in [
        "(propagate c#0 (-f2) f2) (propagate c#1 (-f2) c#0)",
        "(cover c#0 (-f2) v1) (sector - - 0 () () ()) (propagate c#1 (-f2) f2) (end)",
        "(witness c#0 (-f2) v1) (sector - - 0 () () ()) (propagate c#1 (-f2) f2) (end)",
        "(and f#0 f2 f4) (exists f#1 f#0 v1) (propagate c#0 (-f#0) f2 f#0) (generalise c#1 f#1 c#0)
         (witness c#2 (-f2 f#1) v1) (sector (p2 1) - 1 () () ()) (propagate c#3 (-f2 f#1) f4 f#0 f#1) (end)
         (propagate c#4 (-f2) c#1 c#2)",
    ] {
        assert_only_this_refuses(EndIncluded, across_zero(steps));
    }
}
