//! Formulae as trees: building one, and walking it.

use std::ffi::c_char;

use super::boundary::{Out, array, call, creating, given, text};
use super::constants::{
    Choice, SUBCAD_FORMULA_AND, SUBCAD_FORMULA_ATOM, SUBCAD_FORMULA_EXISTS, SUBCAD_FORMULA_FALSE,
    SUBCAD_FORMULA_FORALL, SUBCAD_FORMULA_NOT, SUBCAD_FORMULA_OR, SUBCAD_FORMULA_ROOT, SUBCAD_FORMULA_TRUE,
};
use super::handles::{Item, subcad_formula, subcad_list, subcad_polynomial};
use super::polynomial;
use super::text::{subcad_error, subcad_string};
use crate::syntax::parse_names;
use crate::{Error, Formula, Node, Relation, Result};

fn open(formula: Option<&subcad_formula>) -> Result<&Formula> {
    Ok(&given(formula, "formula")?.0)
}

fn made(node: Node) -> Result<subcad_formula> {
    Formula::new(node).map(subcad_formula)
}

/// Says that a copy of `polynomial` stands in `relation` to zero, which is one of `SUBCAD_RELATION_*`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_formula_atom(
    polynomial: Option<&subcad_polynomial>,
    relation: i32,
    result: *mut *mut subcad_formula,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            made(Node::Atom(polynomial::copy(polynomial)?, Relation::decode(relation)?))
        })
    }
}

/// Says that `variable` stands in `relation` to distinct real root number `root`, from 1, of `polynomial` in
/// that variable. It is false where there is no such root.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_formula_root(
    variable: *const c_char,
    relation: i32,
    polynomial: Option<&subcad_polynomial>,
    root: u32,
    result: *mut *mut subcad_formula,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            made(Node::Root(
                text(variable, "variable")?.into(),
                Relation::decode(relation)?,
                polynomial::copy(polynomial)?,
                root,
            ))
        })
    }
}

/// `kind` is `SUBCAD_FORMULA_AND` or `_OR` with any number of parts, `_NOT` with one, or `_TRUE` or `_FALSE`
/// with none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_formula_connect(
    kind: i32,
    parts: *const Option<&subcad_formula>,
    part_count: u64,
    result: *mut *mut subcad_formula,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            let parts = array(parts, part_count, "parts")?.iter().map(|&part| open(part).cloned());
            let mut parts = parts.collect::<Result<Vec<_>>>()?;
            made(match (kind, parts.len()) {
                (SUBCAD_FORMULA_TRUE | SUBCAD_FORMULA_FALSE, 0) => {
                    Node::Constant(kind == SUBCAD_FORMULA_TRUE)
                }
                (SUBCAD_FORMULA_NOT, 1) => Node::Not(parts.remove(0)),
                (SUBCAD_FORMULA_AND, _) => Node::And(parts),
                (SUBCAD_FORMULA_OR, _) => Node::Or(parts),
                (_, count) => {
                    return Err(Error::invalid(format!(
                        "{kind} is not a connective that takes {count} parts"
                    )));
                }
            })
        })
    }
}

/// `kind` is `SUBCAD_FORMULA_AND` or `_OR`. If `formula` is of that kind, the result has its parts and then `part`,
/// and else it has those two. The time does not grow with the number of parts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_formula_extend(
    kind: i32,
    formula: Option<&subcad_formula>,
    part: Option<&subcad_formula>,
    result: *mut *mut subcad_formula,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            let (formula, part) = (open(formula)?, open(part)?);
            Ok(subcad_formula(match kind {
                SUBCAD_FORMULA_AND => formula.and(part)?,
                SUBCAD_FORMULA_OR => formula.or(part)?,
                _ => return Err(Error::invalid(format!("{kind} is neither `and` nor `or`"))),
            }))
        })
    }
}

/// Binds `variables`, such as "x, y". `kind` is `SUBCAD_FORMULA_EXISTS` or `SUBCAD_FORMULA_FORALL`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_formula_quantify(
    kind: i32,
    variables: *const c_char,
    formula: Option<&subcad_formula>,
    result: *mut *mut subcad_formula,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            let bind = match kind {
                SUBCAD_FORMULA_EXISTS => Node::Exists,
                SUBCAD_FORMULA_FORALL => Node::Forall,
                _ => return Err(Error::invalid(format!("{kind} is not a quantifier"))),
            };
            made(bind(parse_names(text(variables, "variables")?)?, open(formula)?.clone()))
        })
    }
}

/// The formula's top. `kind` is one of `SUBCAD_FORMULA_*`. `parts` is a list of the formulae directly under it.
/// `variables` is a list of strings: those that a quantifier binds, or the one that is compared with a root.
/// Each result is optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_formula_node(
    formula: Option<&subcad_formula>,
    kind: *mut i32,
    parts: *mut *mut subcad_list,
    variables: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let (kind, parts, variables) = (Out::value(kind), Out::handle(parts), Out::handle(variables));
            let node = open(formula)?.node();
            let (code, names): (_, &[String]) = match node {
                Node::Constant(true) => (SUBCAD_FORMULA_TRUE, &[]),
                Node::Constant(false) => (SUBCAD_FORMULA_FALSE, &[]),
                Node::Atom(..) => (SUBCAD_FORMULA_ATOM, &[]),
                Node::Root(variable, ..) => (SUBCAD_FORMULA_ROOT, std::slice::from_ref(variable)),
                Node::Not(_) => (SUBCAD_FORMULA_NOT, &[]),
                Node::And(_) => (SUBCAD_FORMULA_AND, &[]),
                Node::Or(_) => (SUBCAD_FORMULA_OR, &[]),
                Node::Exists(bound, _) => (SUBCAD_FORMULA_EXISTS, bound),
                Node::Forall(bound, _) => (SUBCAD_FORMULA_FORALL, bound),
            };
            kind.set(code);
            parts.give(|| subcad_list::of(node.parts().iter().cloned(), Item::Formula));
            variables.give(|| subcad_list::of_strings(names));
            Ok(())
        })
    }
}

/// What a formula of the kind `ATOM` or `ROOT` was made from. `root` is 0 for the former. Each result is optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_formula_comparison(
    formula: Option<&subcad_formula>,
    polynomial: *mut *mut subcad_polynomial,
    relation: *mut i32,
    root: *mut u32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let outs = (Out::handle(polynomial), Out::value(relation), Out::value(root));
            let (polynomial, relation, root) = match open(formula)?.node() {
                Node::Atom(polynomial, relation) => (polynomial, relation, 0),
                Node::Root(_, relation, polynomial, root) => (polynomial, relation, *root),
                _ => return Err(Error::invalid("the formula is not a single comparison")),
            };
            outs.0.give(|| subcad_polynomial::new(polynomial.clone()));
            outs.1.set(relation.code());
            outs.2.set(root);
            Ok(())
        })
    }
}

/// A list of strings: the variables that occur free, in order of appearance.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_formula_free_variables(
    formula: Option<&subcad_formula>,
    result: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_list::of_strings(open(formula)?.free_variables()))) }
}

/// The formula as text that reads back.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_formula_text(
    formula: Option<&subcad_formula>,
    result: *mut *mut subcad_string,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || open(formula).map(subcad_string::new)) }
}

#[unsafe(no_mangle)]
pub extern "C" fn subcad_formula_free(formula: Option<Box<subcad_formula>>) {
    drop(formula);
}
