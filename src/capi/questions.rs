//! Questions that are answered from a decomposition. The options that pick cells apply only to `explain`.

use super::boundary::{Out, call, creating, filling, free_deep, given, item};
use super::constants::Choice;
use super::decomposition::subcad_plan;
use super::handles::{Item, subcad_formula, subcad_list, subcad_real};
use super::problem::{ask, subcad_problem};
use super::text::{subcad_error, subcad_string};
use crate::{Elimination, Explanation, Form, ProjectionFactor, Real, Result};

type Listing = Out<*mut subcad_list>;

pub(super) fn give_witness(witness: &Option<Vec<(String, Real)>>, names: &Listing, values: &Listing) {
    if let Some(witness) = witness {
        names.give(|| subcad_list::of(witness, |(name, _)| Item::String(name.clone())));
        values.give(|| subcad_list::of(witness, |(_, value)| Item::Real(value.clone())));
    }
}

/// Decides whether the problem is true, with free variables taken as existential.
///
/// The optional `names` and `values` are a list of strings and one of reals: values that make it true,
/// for the free variables and those of the outer `exists`, or that make it false, for those of the outer
/// `forall`. They are NULL if no values could show the answer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_decide(
    problem: Option<&subcad_problem>,
    truth: *mut i32,
    names: *mut *mut subcad_list,
    values: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let (names, values, truth) =
                (Out::handle(names), Out::handle(values), Out::value(truth).required("truth")?);
            let decision = ask(problem, crate::decide)?;
            truth.set(decision.truth.into());
            give_witness(&decision.witness, &names, &values);
            Ok(())
        })
    }
}

/// Finds the best value of the objective where the problem is true. It must have no parameters.
///
/// `status` is one of `SUBCAD_OPTIMUM_*`. The optional `value` is NULL unless the optimum is finite. The optional
/// `names` and `values` are as for `subcad_decide`, and NULL unless it is attained.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_optimize(
    problem: Option<&subcad_problem>,
    status: *mut i32,
    value: *mut *mut subcad_real,
    names: *mut *mut subcad_list,
    values: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let (value, names, values) = (Out::handle(value), Out::handle(names), Out::handle(values));
            let status = Out::value(status).required("status")?;
            let optimum = ask(problem, crate::optimize)?;
            status.set(optimum.status.code());
            give_witness(&optimum.witness, &names, &values);
            optimum.value.into_iter().for_each(|best| value.give(|| subcad_real(best)));
            Ok(())
        })
    }
}

/// A formula without quantifiers.
pub struct subcad_elimination(pub(super) Elimination);

/// Eliminates the problem's quantifiers. `form` is one of `SUBCAD_FORM_*`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_eliminate(
    problem: Option<&subcad_problem>,
    form: i32,
    result: *mut *mut subcad_elimination,
    error: *mut *mut subcad_error,
) -> i32 {
    let eliminate =
        || ask(problem, |problem, options| crate::eliminate(problem, options, Form::decode(form)?));
    unsafe { creating(result, error, || eliminate().map(subcad_elimination)) }
}

/// A formula in the parameters and the variable `value`, which is true just where that is the finite optimum.
/// `form` is `SUBCAD_FORM_POLYNOMIAL` or `SUBCAD_FORM_CYLINDRICAL`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_optimal_value(
    problem: Option<&subcad_problem>,
    form: i32,
    result: *mut *mut subcad_elimination,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            ask(problem, |problem, options| crate::optimal_value(problem, options, Form::decode(form)?))
                .map(subcad_elimination)
        })
    }
}

/// The formula as text that reads back.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_elimination_text(
    elimination: Option<&subcad_elimination>,
    result: *mut *mut subcad_string,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_string::new(&given(elimination, "elimination")?.0))) }
}

/// The formula as a tree, which can be part of the next question.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_elimination_formula(
    elimination: Option<&subcad_elimination>,
    result: *mut *mut subcad_formula,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_formula((&given(elimination, "elimination")?.0).into()))) }
}

/// The formula for people. A cylindrical one goes case by case, with quotients and radicals for bounds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_elimination_readable(
    elimination: Option<&subcad_elimination>,
    result: *mut *mut subcad_string,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || Ok(subcad_string::new(given(elimination, "elimination")?.0.to_readable())))
    }
}

/// What `subcad_elimination_readable` gives, as a `.cad` file that names each long polynomial that recurs, and has
/// the decimals of roots in comments.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_elimination_annotated(
    elimination: Option<&subcad_elimination>,
    result: *mut *mut subcad_string,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            Ok(subcad_string::new(given(elimination, "elimination")?.0.to_annotated()))
        })
    }
}

/// What `subcad_elimination_readable` gives, as LaTeX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_elimination_latex(
    elimination: Option<&subcad_elimination>,
    result: *mut *mut subcad_string,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || Ok(subcad_string::new(given(elimination, "elimination")?.0.to_latex())))
    }
}

/// An SMT-LIB script that declares the variables and asserts the formula. Fails for a formula with roots.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_elimination_smtlib(
    elimination: Option<&subcad_elimination>,
    result: *mut *mut subcad_string,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || given(elimination, "elimination")?.0.to_smtlib().map(subcad_string::new))
    }
}

/// The formula with #1, #2 and so on in place of its polynomials, and a list of those. Each is optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_elimination_template(
    elimination: Option<&subcad_elimination>,
    text: *mut *mut subcad_string,
    polynomials: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let (text, polynomials) = (Out::handle(text), Out::handle(polynomials));
            let template = given(elimination, "elimination")?.0.template();
            text.give(|| subcad_string::new(template.0));
            polynomials.give(|| subcad_list::of(template.1, Item::Polynomial));
            Ok(())
        })
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn subcad_elimination_free(elimination: Option<Box<subcad_elimination>>) {
    free_deep(elimination);
}

/// The plan for a problem, its projection factors, and bounds on its cost.
pub struct subcad_explanation(Explanation);

fn explained(explanation: Option<&subcad_explanation>) -> Result<&Explanation> {
    Ok(&given(explanation, "explanation")?.0)
}

/// Plans and projects, but lifts nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_explain(
    problem: Option<&subcad_problem>,
    result: *mut *mut subcad_explanation,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || ask(problem, crate::explain).map(subcad_explanation)) }
}

/// All of it as a report for people.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_explanation_text(
    explanation: Option<&subcad_explanation>,
    result: *mut *mut subcad_string,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || explained(explanation).map(subcad_string::new)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_explanation_plan(
    explanation: Option<&subcad_explanation>,
    result: *mut *mut subcad_plan,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_plan(explained(explanation)?.plan.clone()))) }
}

/// The projection factors of the plan's variable number `level`, from 0: a list of their names, one of
/// polynomials, and one with a list of strings for each that says what it divides. Each is optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_explanation_factors(
    explanation: Option<&subcad_explanation>,
    level: u32,
    names: *mut *mut subcad_list,
    polynomials: *mut *mut subcad_list,
    origins: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    let columns: [fn(&ProjectionFactor) -> Item; 3] = [
        |factor| Item::String(factor.name.clone()),
        |factor| Item::Polynomial(factor.polynomial.clone()),
        |factor| Item::List(subcad_list::of_strings(&factor.origins)),
    ];
    unsafe {
        call(error, || {
            let outs = [names, polynomials, origins].map(|out| Out::handle(out));
            let factors = item(&explained(explanation)?.levels, level.into(), "level")?;
            outs.iter().zip(columns).for_each(|(out, column)| out.give(|| subcad_list::of(factors, column)));
            Ok(())
        })
    }
}

/// The paper's four worst-case bounds, as ln(ln(bound)): for a complete CAD, a variety, one layer, and
/// one layer of the variety. Those for a variety are NaN without a constraint in the last variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_explanation_complexity(
    explanation: Option<&subcad_explanation>,
    buffer: *mut f64,
    capacity: u64,
    length: *mut u64,
    error: *mut *mut subcad_error,
) -> i32 {
    let bounds = || {
        let bounds = explained(explanation)?.complexity;
        Ok([Some(bounds.complete), bounds.variety, Some(bounds.one_layer), bounds.one_layer_variety]
            .map(|bound| bound.unwrap_or(f64::NAN))
            .into_iter())
    };
    unsafe { filling(buffer, capacity, length, error, bounds) }
}

#[unsafe(no_mangle)]
pub extern "C" fn subcad_explanation_free(explanation: Option<Box<subcad_explanation>>) {
    free_deep(explanation);
}
