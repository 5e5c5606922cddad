//! The words that have a meaning unless they are declared as variables.

use crate::problem::Relation;

/// What a call does.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Function {
    Radical(u32),
    NthRoot,
    Abs,
    Sign,
    Min,
    Max,
    Quotient,
    Power,
    Identity,
    If,
    Piecewise,
    /// Mathematica's `Boole`, and its `ConditionalExpression`.
    Indicator,
    Conditional,
    Relation(Relation),
    Inequality,
    Xor,
    Nand,
    Nor,
    Equivalent,
    Element,
    /// A command that asks for the solutions of the formula in it.
    Command,
    Root,
    RootOf,
}

#[rustfmt::skip]
const FUNCTIONS: &[(&[&str], Function)] = &[
    (&["sqrt"], Function::Radical(2)), (&["cbrt", "CubeRoot"], Function::Radical(3)),
    (&["surd", "real_root"], Function::NthRoot), (&["abs", "RealAbs"], Function::Abs),
    (&["sign", "sgn", "signum", "RealSign"], Function::Sign), (&["min"], Function::Min), (&["max"], Function::Max),
    (&["Rational"], Function::Quotient), (&["Pow", "Power"], Function::Power), (&["Integer"], Function::Identity),
    (&["If", "if", "ite", "ifelse"], Function::If), (&["piecewise"], Function::Piecewise),
    (&["Boole"], Function::Indicator), (&["ConditionalExpression"], Function::Conditional),
    (&["Eq", "Equal"], Function::Relation(Relation::EQUAL)), (&["Ne", "Unequal"], Function::Relation(Relation::UNEQUAL)),
    (&["Lt", "Less"], Function::Relation(Relation::LESS)), (&["Le", "LessEqual"], Function::Relation(Relation::AT_MOST)),
    (&["Gt", "Greater"], Function::Relation(Relation::GREATER)),
    (&["Ge", "GreaterEqual"], Function::Relation(Relation::AT_LEAST)), (&["Inequality"], Function::Inequality),
    (&["xor"], Function::Xor), (&["nand"], Function::Nand), (&["nor"], Function::Nor),
    (&["Equivalent"], Function::Equivalent), (&["Element"], Function::Element),
    (&["Resolve", "Reduce", "FindInstance", "CylindricalDecomposition", "QuantifierEliminate"], Function::Command),
    (&["root"], Function::Root), (&["RootOf", "CRootOf", "ComplexRootOf"], Function::RootOf),
];

/// Names of three letters or more may be in any case.
pub(super) fn function(word: &str) -> Option<Function> {
    let fits = |name: &&str| if name.len() > 2 { name.eq_ignore_ascii_case(word) } else { *name == word };
    FUNCTIONS.iter().find(|(names, _)| names.iter().any(fits)).map(|&(_, function)| function)
}

/// A call whose name is a likely variable too. It is a call only where it could be no product.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Call {
    Derivative,
    Determinant,
    Matrix,
    /// SymPy's `S(1)`.
    Number,
    Solve,
    Minimize,
    Maximize,
    Hurwitz,
    Schur,
}

pub(super) fn call(word: &str) -> Option<Call> {
    Some(match word {
        "diff" | "D" | "Derivative" => Call::Derivative,
        "det" | "Det" | "Determinant" => Call::Determinant,
        "Matrix" => Call::Matrix,
        "S" => Call::Number,
        "solve" | "Solve" | "solveset" => Call::Solve,
        "Minimize" | "minimize" | "MinValue" => Call::Minimize,
        "Maximize" | "maximize" | "MaxValue" => Call::Maximize,
        "hurwitz" | "Hurwitz" => Call::Hurwitz,
        "schur" | "Schur" => Call::Schur,
        _ => return None,
    })
}

/// A trigonometric function.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ratio {
    Sine,
    Cosine,
    Tangent,
    Cotangent,
    Secant,
    Cosecant,
}

pub(super) fn ratio(word: &str) -> Option<Ratio> {
    use Ratio::{Cosecant, Cosine, Cotangent, Secant, Sine, Tangent};
    let all = [
        ("sin", Sine),
        ("cos", Cosine),
        ("tan", Tangent),
        ("cot", Cotangent),
        ("sec", Secant),
        ("csc", Cosecant),
    ];
    all.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|(_, ratio)| ratio)
}

/// What to do about a well-known function that cannot be read.
pub(super) fn cure_for_function(word: &str) -> Option<&'static str> {
    Some(match word.to_ascii_lowercase().as_str() {
        "sinh" | "cosh" | "tanh" | "exp" | "log" | "ln" | "asin" | "acos" | "atan" | "arcsin" | "arccos"
        | "arctan" => "no algorithm here decides formulae with it",
        "floor" | "ceil" | "ceiling" => "variables range over the reals, so list its values with If(c, a, b)",
        "heaviside" | "unitstep" => "write If(x >= 0, 1, 0), with the value that is meant at 0",
        _ => return None,
    })
}

/// What to do about a call that belongs to another system's commands.
pub(super) fn cure_for_call(word: &str) -> Option<&'static str> {
    Some(match word.to_ascii_lowercase().as_str() {
        "nminimize" | "nmaximize" | "argmin" | "argmax" | "findminimum" | "findmaximum" => {
            "write the lines `minimize: TERM` and `formula: CONSTRAINTS`, and use `optimize`"
        }
        "nsolve" | "fsolve" | "simplify" | "fullsimplify" | "reduce_inequalities" | "rlqe" => {
            "give the formula alone, and use `eliminate`"
        }
        "interval" | "realrange" | "union" | "contains" | "between" => "write a chain such as 0 <= x < 1",
        "re" | "im" | "conjugate" => "all variables are real, so write one for each part",
        "grad" | "int" | "integrate" | "limit" | "sum" => "work it out first",
        _ => return None,
    })
}

/// Another system's keyword: whether it is refused even where it is not a factor, and what to write.
pub(super) fn keyword(word: &str) -> Option<(bool, &'static str)> {
    const CONDITIONAL: &str = "write `a implies b`, or If(c, a, b)";
    const ASSUMPTION: &str = "join the condition with `and`, or put it in front with `implies`";
    Some(match word.to_ascii_lowercase().as_str() {
        "if" | "then" | "else" | "elif" | "elseif" => (true, CONDITIONAL),
        "fi" | "end" | "endif" | "otherwise" | "impl" | "repl" => (false, CONDITIONAL),
        "assuming" | "where" | "when" | "whenever" | "unless" | "provided" => (true, ASSUMPTION),
        "assume" | "given" | "with" | "subject" | "such" | "suppose" | "satisfying" => (false, ASSUMPTION),
        "xor" | "nand" | "nor" | "xnor" | "equiv" => {
            (true, "write `a xor b`, `a iff b`, or `not` with `and` and `or`")
        }
        "mod" | "div" | "rem" | "divides" => {
            (false, "variables range over the reals, where there are no remainders")
        }
        "for" | "all" | "any" | "some" | "every" | "exist" | "there" => {
            (false, "write `forall x: ...` or `exists x: ...`, in front of the formula")
        }
        "in" | "is" | "between" => (false, "write relations, as in 0 <= x <= 1"),
        "let" => (false, "write an equation for it"),
        _ => return None,
    })
}

/// Names that would be taken for variables where constants are meant.
pub(super) const CONSTANTS: [&str; 3] = ["pi", "Pi", "π"];
pub(super) const INFINITIES: [&str; 4] = ["infinity", "Infinity", "oo", "Inf"];

/// What other systems print where there is no real number.
#[rustfmt::skip]
const NO_NUMBERS: [&str; 16] = [
    "nan", "NaN", "zoo", "Indeterminate", "ComplexInfinity", "undefined", "Undefined", "Null", "None", "FAIL", "inf",
    "minf", "ⅈ", "ⅉ", "ImaginaryI", "EmptySet",
];

#[rustfmt::skip]
const OTHER_CONSTANTS: [&str; 10] = [
    "PI", "ℯ", "ⅇ", "Degree", "EulerGamma", "Catalan", "Glaisher", "Khinchin", "GoldenAngle", "TribonacciConstant",
];

pub(super) const GOLDEN_RATIO: &str = "GoldenRatio";

/// Why a word of another system cannot become a variable by being used as one.
pub(super) fn why_no_variable(word: &str) -> Option<&'static str> {
    let is_set = is_real_line(word).is_some() && (word.ends_with('s') || !word.is_ascii());
    if CONSTANTS.contains(&word) {
        Some(
            "is not an algebraic number, and may stand only in sin, cos and tan and in an angle's bounds; write a rational bound for it",
        )
    } else if OTHER_CONSTANTS.contains(&word) {
        Some("is a constant of other systems; write a rational bound for it")
    } else if NO_NUMBERS.contains(&word) {
        Some("is not a real number; leave that case out")
    } else if is_set || half_line(word).is_some() {
        Some("is a set, and no number; write `x ∈` before it")
    } else {
        None
    }
}

/// How the members of one of Mathematica's half lines stand to zero.
pub(super) fn half_line(word: &str) -> Option<Relation> {
    match word {
        "PositiveReals" => Some(Relation::GREATER),
        "NonNegativeReals" => Some(Relation::AT_LEAST),
        "NegativeReals" => Some(Relation::LESS),
        "NonPositiveReals" => Some(Relation::AT_MOST),
        _ => None,
    }
}

/// Whether the word names the real numbers, or else another set of numbers.
pub(super) fn is_real_line(word: &str) -> Option<bool> {
    match word {
        "ℝ" | "Reals" | "reals" | "Real" | "real" | "RR" => Some(true),
        "ℕ" | "ℤ" | "ℚ" | "ℂ" | "Complexes" | "Algebraics" | "Primes" | "Booleans" | "Naturals" => {
            Some(false)
        }
        "integer" | "posint" | "rational" | "complex" => Some(false),
        _ if word.ends_with("Integers") || word.ends_with("Rationals") => Some(false),
        _ => None,
    }
}

/// The letters that LaTeX has commands for.
#[rustfmt::skip]
pub(super) const GREEK: [&str; 41] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "varepsilon", "zeta", "eta", "theta", "vartheta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "pi", "rho", "varrho", "sigma", "varsigma", "tau", "upsilon", "phi", "varphi", "chi",
    "psi", "omega", "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega",
    "ell", "hbar",
];

/// Whether the word stays in one piece in LaTeX, where letters in a row are a product.
pub(super) fn is_word(word: &str) -> bool {
    let is_short_call = word.len() == 2 && !matches!(word, "if" | "in");
    !is_short_call
        && (function(word).is_some()
            || cure_for_function(word).is_some()
            || ratio(word).is_some()
            || keyword(word).is_some()
            || is_real_line(word).is_some()
            || GREEK.contains(&word)
            || ["exactly", "least", "most", "infinitely", "many"].contains(&word))
}
