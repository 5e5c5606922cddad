//! The numbers that stand for statuses and choices. A released one never changes.

use crate::{
    Constraints, Error, ErrorKind, Finiteness, Form, Invariance, Method, OrderHeuristic, Outcome, Projection,
    Relation, Result, Status, Syntax,
};

/// Changes only if a program built against an earlier header could break. It is also in the soname.
pub const SUBCAD_ABI_VERSION: i32 = 1;

pub const SUBCAD_OK: i32 = 0;
/// The text could not be read. The error has a line and a column.
pub const SUBCAD_ERROR_SYNTAX: i32 = 1;
/// The problem, an option or an argument makes no sense for this call.
pub const SUBCAD_ERROR_INVALID: i32 = 2;
/// The input is past one of the fixed limits on size.
pub const SUBCAD_ERROR_TOO_LARGE: i32 = 3;
/// McCallum's operator does not cover this input.
pub const SUBCAD_ERROR_NOT_WELL_ORIENTED: i32 = 4;
pub const SUBCAD_ERROR_CANCELLED: i32 = 5;
pub const SUBCAD_ERROR_TIME_LIMIT: i32 = 6;
pub const SUBCAD_ERROR_CELL_LIMIT: i32 = 7;
pub const SUBCAD_ERROR_MEMORY_LIMIT: i32 = 8;
/// A fault in the library. Handles stay valid.
pub const SUBCAD_ERROR_INTERNAL: i32 = 9;

pub const SUBCAD_SYNTAX_CAD: i32 = 0;
pub const SUBCAD_SYNTAX_SMTLIB: i32 = 1;
pub const SUBCAD_SYNTAX_QEPCAD: i32 = 2;

pub const SUBCAD_INVARIANCE_AUTO: i32 = 0;
pub const SUBCAD_INVARIANCE_SIGN: i32 = 1;
pub const SUBCAD_INVARIANCE_CONSTRAINT: i32 = 2;
pub const SUBCAD_INVARIANCE_TRUTH_TABLE: i32 = 3;
/// The truth of each formula, by local projection.
pub const SUBCAD_INVARIANCE_LOCAL: i32 = 4;

pub const SUBCAD_PROJECTION_AUTO: i32 = 0;
pub const SUBCAD_PROJECTION_MCCALLUM: i32 = 1;
pub const SUBCAD_PROJECTION_LAZARD: i32 = 2;
pub const SUBCAD_PROJECTION_HONG: i32 = 3;
pub const SUBCAD_PROJECTION_LEADING: i32 = 4;

pub const SUBCAD_ORDER_AUTO: i32 = 0;
pub const SUBCAD_ORDER_BROWN: i32 = 1;
pub const SUBCAD_ORDER_SOTD: i32 = 2;
pub const SUBCAD_ORDER_GIVEN: i32 = 3;

/// An equivalent formula of polynomial relations.
pub const SUBCAD_FORM_POLYNOMIAL: i32 = 0;
/// An equivalent formula that bounds each variable by roots in those before it.
pub const SUBCAD_FORM_CYLINDRICAL: i32 = 1;
/// Polynomial relations from open cells only. It may be wrong on a set of measure zero.
pub const SUBCAD_FORM_GENERIC: i32 = 2;
/// Bounds from open cells only, which serve as limits of integration.
pub const SUBCAD_FORM_CYLINDRICAL_GENERIC: i32 = 3;

pub const SUBCAD_METHOD_AUTO: i32 = 0;
pub const SUBCAD_METHOD_GLOBAL: i32 = 1;
pub const SUBCAD_METHOD_LOCAL: i32 = 2;
pub const SUBCAD_METHOD_SUBSTITUTION: i32 = 3;
/// For `subcad_optimize` only.
pub const SUBCAD_METHOD_CRITICAL: i32 = 4;
/// For `subcad_decide` and `subcad_optimize`, where all quantifiers are of one kind.
pub const SUBCAD_METHOD_SEARCH: i32 = 5;

pub const SUBCAD_RELATION_LESS: i32 = 0;
pub const SUBCAD_RELATION_AT_MOST: i32 = 1;
pub const SUBCAD_RELATION_EQUAL: i32 = 2;
pub const SUBCAD_RELATION_UNEQUAL: i32 = 3;
pub const SUBCAD_RELATION_AT_LEAST: i32 = 4;
pub const SUBCAD_RELATION_GREATER: i32 = 5;

pub const SUBCAD_FORMULA_FALSE: i32 = 0;
pub const SUBCAD_FORMULA_TRUE: i32 = 1;
pub const SUBCAD_FORMULA_ATOM: i32 = 2;
pub const SUBCAD_FORMULA_ROOT: i32 = 3;
pub const SUBCAD_FORMULA_NOT: i32 = 4;
pub const SUBCAD_FORMULA_AND: i32 = 5;
pub const SUBCAD_FORMULA_OR: i32 = 6;
pub const SUBCAD_FORMULA_EXISTS: i32 = 7;
pub const SUBCAD_FORMULA_FORALL: i32 = 8;

pub const SUBCAD_CONSTRAINTS_AUTO: i32 = 0;
pub const SUBCAD_CONSTRAINTS_ONE: i32 = 1;
pub const SUBCAD_CONSTRAINTS_ALL: i32 = 2;

/// A point has the best value.
pub const SUBCAD_OPTIMUM_ATTAINED: i32 = 0;
/// Points come arbitrarily near to the best value, but none has it.
pub const SUBCAD_OPTIMUM_APPROACHED: i32 = 1;
pub const SUBCAD_OPTIMUM_UNBOUNDED: i32 = 2;
pub const SUBCAD_OPTIMUM_INFEASIBLE: i32 = 3;

pub const SUBCAD_MEASURE_FINITE: i32 = 0;
/// The integral of the absolute value is infinite.
pub const SUBCAD_MEASURE_UNBOUNDED: i32 = 1;
pub const SUBCAD_MEASURE_UNKNOWN: i32 = 2;

pub const SUBCAD_OUTCOME_ANSWERED: i32 = 0;
/// The turn's steps were not enough.
pub const SUBCAD_OUTCOME_GAVE_UP: i32 = 1;
/// The entrant left the race.
pub const SUBCAD_OUTCOME_WITHDREW: i32 = 2;
/// A limit ended the call, or another entrant answered first.
pub const SUBCAD_OUTCOME_STOPPED: i32 = 3;
pub const SUBCAD_OUTCOME_RUNNING: i32 = 4;

pub const SUBCAD_PHASE_PROJECTION: i32 = 0;
pub const SUBCAD_PHASE_LIFTING: i32 = 1;

/// Stands beside -1, 0 and 1 for a sign that the decomposition does not keep invariant.
pub const SUBCAD_SIGN_UNKNOWN: i32 = 2;

pub(super) fn status(kind: ErrorKind) -> i32 {
    match kind {
        ErrorKind::Syntax => SUBCAD_ERROR_SYNTAX,
        ErrorKind::Invalid => SUBCAD_ERROR_INVALID,
        ErrorKind::TooLarge => SUBCAD_ERROR_TOO_LARGE,
        ErrorKind::NotWellOriented => SUBCAD_ERROR_NOT_WELL_ORIENTED,
        ErrorKind::Cancelled => SUBCAD_ERROR_CANCELLED,
        ErrorKind::TimeLimit => SUBCAD_ERROR_TIME_LIMIT,
        ErrorKind::CellLimit => SUBCAD_ERROR_CELL_LIMIT,
        ErrorKind::MemoryLimit => SUBCAD_ERROR_MEMORY_LIMIT,
        ErrorKind::Internal => SUBCAD_ERROR_INTERNAL,
    }
}

/// An enum that crosses as an integer.
pub(super) trait Choice: Copy + PartialEq + 'static {
    const NAME: &str;
    const CODES: &[(i32, Self)];

    fn decode(code: i32) -> Result<Self> {
        let found = Self::CODES.iter().find(|&&(known, _)| known == code).map(|&(_, choice)| choice);
        found.ok_or_else(|| {
            Error::invalid(format!("{code} is not one of the SUBCAD_{}_ constants", Self::NAME))
        })
    }

    fn code(self) -> i32 {
        Self::CODES.iter().find(|&&(_, choice)| choice == self).map_or(-1, |&(code, _)| code)
    }
}

impl Choice for Syntax {
    const NAME: &str = "SYNTAX";
    const CODES: &[(i32, Self)] = &[
        (SUBCAD_SYNTAX_CAD, Self::Cad),
        (SUBCAD_SYNTAX_SMTLIB, Self::SmtLib),
        (SUBCAD_SYNTAX_QEPCAD, Self::Qepcad),
    ];
}

impl Choice for Invariance {
    const NAME: &str = "INVARIANCE";
    const CODES: &[(i32, Self)] = &[
        (SUBCAD_INVARIANCE_AUTO, Self::Auto),
        (SUBCAD_INVARIANCE_SIGN, Self::Sign),
        (SUBCAD_INVARIANCE_CONSTRAINT, Self::Constraint),
        (SUBCAD_INVARIANCE_TRUTH_TABLE, Self::TruthTable),
        (SUBCAD_INVARIANCE_LOCAL, Self::Local),
    ];
}

impl Choice for Projection {
    const NAME: &str = "PROJECTION";
    const CODES: &[(i32, Self)] = &[
        (SUBCAD_PROJECTION_AUTO, Self::Auto),
        (SUBCAD_PROJECTION_MCCALLUM, Self::McCallum),
        (SUBCAD_PROJECTION_LAZARD, Self::Lazard),
        (SUBCAD_PROJECTION_HONG, Self::Hong),
        (SUBCAD_PROJECTION_LEADING, Self::Leading),
    ];
}

impl Choice for OrderHeuristic {
    const NAME: &str = "ORDER";
    const CODES: &[(i32, Self)] = &[
        (SUBCAD_ORDER_AUTO, Self::Auto),
        (SUBCAD_ORDER_BROWN, Self::Brown),
        (SUBCAD_ORDER_SOTD, Self::Sotd),
        (SUBCAD_ORDER_GIVEN, Self::Given),
    ];
}

impl Choice for Form {
    const NAME: &str = "FORM";
    const CODES: &[(i32, Self)] = &[
        (SUBCAD_FORM_POLYNOMIAL, Self::Polynomial),
        (SUBCAD_FORM_CYLINDRICAL, Self::Cylindrical),
        (SUBCAD_FORM_GENERIC, Self::Generic),
        (SUBCAD_FORM_CYLINDRICAL_GENERIC, Self::CylindricalGeneric),
    ];
}

impl Choice for Method {
    const NAME: &str = "METHOD";
    const CODES: &[(i32, Self)] = &[
        (SUBCAD_METHOD_AUTO, Self::Auto),
        (SUBCAD_METHOD_GLOBAL, Self::Global),
        (SUBCAD_METHOD_LOCAL, Self::Local),
        (SUBCAD_METHOD_SUBSTITUTION, Self::Substitution),
        (SUBCAD_METHOD_CRITICAL, Self::Critical),
        (SUBCAD_METHOD_SEARCH, Self::Search),
    ];
}

impl Choice for Relation {
    const NAME: &str = "RELATION";
    const CODES: &[(i32, Self)] = &[
        (SUBCAD_RELATION_LESS, Self::Less),
        (SUBCAD_RELATION_AT_MOST, Self::AtMost),
        (SUBCAD_RELATION_EQUAL, Self::Equal),
        (SUBCAD_RELATION_UNEQUAL, Self::Unequal),
        (SUBCAD_RELATION_AT_LEAST, Self::AtLeast),
        (SUBCAD_RELATION_GREATER, Self::Greater),
    ];
}

impl Choice for Constraints {
    const NAME: &str = "CONSTRAINTS";
    const CODES: &[(i32, Self)] = &[
        (SUBCAD_CONSTRAINTS_AUTO, Self::Auto),
        (SUBCAD_CONSTRAINTS_ONE, Self::One),
        (SUBCAD_CONSTRAINTS_ALL, Self::All),
    ];
}

impl Choice for Outcome {
    const NAME: &str = "OUTCOME";
    const CODES: &[(i32, Self)] = &[
        (SUBCAD_OUTCOME_ANSWERED, Self::Answered),
        (SUBCAD_OUTCOME_GAVE_UP, Self::GaveUp),
        (SUBCAD_OUTCOME_WITHDREW, Self::Withdrew),
        (SUBCAD_OUTCOME_STOPPED, Self::Stopped),
        (SUBCAD_OUTCOME_RUNNING, Self::Running),
    ];
}

impl Choice for Status {
    const NAME: &str = "OPTIMUM";
    const CODES: &[(i32, Self)] = &[
        (SUBCAD_OPTIMUM_ATTAINED, Self::Attained),
        (SUBCAD_OPTIMUM_APPROACHED, Self::Approached),
        (SUBCAD_OPTIMUM_UNBOUNDED, Self::Unbounded),
        (SUBCAD_OPTIMUM_INFEASIBLE, Self::Infeasible),
    ];
}

impl Choice for Finiteness {
    const NAME: &str = "MEASURE";
    const CODES: &[(i32, Self)] = &[
        (SUBCAD_MEASURE_FINITE, Self::Finite),
        (SUBCAD_MEASURE_UNBOUNDED, Self::Unbounded),
        (SUBCAD_MEASURE_UNKNOWN, Self::Unknown),
    ];
}
