//! Computing cells: stored, counted or one at a point.

use std::ffi::c_char;
use std::sync::{Arc, Mutex};

use super::boundary::{Out, call, creating, filling, free_deep, given, item, returning, text};
use super::constants::Choice;
use super::handles::{Item, subcad_cell, subcad_list};
use super::point::{self, subcad_point};
use super::problem::{ask, limits_of, options_of, subcad_problem};
use super::text::subcad_error;
use crate::decomposition::named;
use crate::real::lock;
use crate::{Cell, Counts, Decomposition, Plan, Result, parse_real_point};

/// What the engine used for a computation, and why.
pub struct subcad_plan(pub(super) Plan);

/// A list of strings: the variables in ascending order. Indices and sample points follow it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_plan_variables(
    plan: Option<&subcad_plan>,
    result: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_list::of_strings(given(plan, "plan")?.0.variables()))) }
}

/// One of `SUBCAD_PROJECTION_*`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_plan_projection(
    plan: Option<&subcad_plan>,
    result: *mut i32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { returning(result, error, || Ok(given(plan, "plan")?.0.projection().code())) }
}

/// One of `SUBCAD_INVARIANCE_*`. It is never `AUTO`, and never weaker than was asked for.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_plan_invariance(
    plan: Option<&subcad_plan>,
    result: *mut i32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { returning(result, error, || Ok(given(plan, "plan")?.0.invariance().code())) }
}

/// A list of strings: each choice with its reason, for people to read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_plan_reasons(
    plan: Option<&subcad_plan>,
    result: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_list::of_strings(given(plan, "plan")?.0.reasons()))) }
}

#[unsafe(no_mangle)]
pub extern "C" fn subcad_plan_free(plan: Option<Box<subcad_plan>>) {
    drop(plan);
}

/// How many cells a sub-CAD has.
pub struct subcad_counts(pub(super) Counts);

/// Counts the cells without storing them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_count(
    problem: Option<&subcad_problem>,
    result: *mut *mut subcad_counts,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || ask(problem, crate::count).map(subcad_counts)) }
}

/// All cells, those on which the problem is true, and those over a base cell on which the constraint
/// vanishes identically. Each is optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_counts_totals(
    counts: Option<&subcad_counts>,
    cells: *mut u64,
    true_cells: *mut u64,
    vertical: *mut u64,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let outs = [cells, true_cells, vertical].map(|out| Out::value(out));
            let counts = &given(counts, "counts")?.0;
            outs.iter()
                .zip([counts.cells, counts.true_cells, counts.vertical])
                .for_each(|(out, count)| out.set(count));
            Ok(())
        })
    }
}

/// The cells of each dimension, from 0 to the number of variables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_counts_by_dimension(
    counts: Option<&subcad_counts>,
    buffer: *mut u64,
    capacity: u64,
    length: *mut u64,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        filling(buffer, capacity, length, error, || {
            Ok(given(counts, "counts")?.0.by_dimension.iter().copied())
        })
    }
}

/// The cells that were kept with one variable, with two, and so on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_counts_by_level(
    counts: Option<&subcad_counts>,
    buffer: *mut u64,
    capacity: u64,
    length: *mut u64,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        filling(buffer, capacity, length, error, || Ok(given(counts, "counts")?.0.by_level.iter().copied()))
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn subcad_counts_free(counts: Option<Box<subcad_counts>>) {
    drop(counts);
}

/// A stored sub-CAD.
pub struct subcad_decomposition(Mutex<Arc<Decomposition>>);

impl subcad_decomposition {
    fn new(decomposition: Decomposition) -> Self {
        Self(Mutex::new(Arc::new(decomposition)))
    }
}

/// The decomposition as it is now. A new layer replaces it, so readers never wait for one.
pub(super) fn current(decomposition: Option<&subcad_decomposition>) -> Result<Arc<Decomposition>> {
    Ok(lock(&given(decomposition, "decomposition")?.0).clone())
}

/// Computes the sub-CAD that the problem's options ask for, and stores its cells.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_compute(
    problem: Option<&subcad_problem>,
    result: *mut *mut subcad_decomposition,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || ask(problem, crate::compute).map(subcad_decomposition::new)) }
}

/// The number of cells. 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn subcad_decomposition_length(decomposition: Option<&subcad_decomposition>) -> u64 {
    current(decomposition).map_or(0, |found| found.cells().len() as u64)
}

/// Cell number `at`, from 0, in the lexicographic order of the indices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_decomposition_cell(
    decomposition: Option<&subcad_decomposition>,
    at: u64,
    result: *mut *mut subcad_cell,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            item(current(decomposition)?.cells(), at, "cell").cloned().map(subcad_cell)
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_decomposition_counts(
    decomposition: Option<&subcad_decomposition>,
    result: *mut *mut subcad_counts,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_counts(current(decomposition)?.counts().clone()))) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_decomposition_plan(
    decomposition: Option<&subcad_decomposition>,
    result: *mut *mut subcad_plan,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_plan(current(decomposition)?.plan().clone()))) }
}

/// The number of layers so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_decomposition_layers(
    decomposition: Option<&subcad_decomposition>,
    result: *mut u32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { returning(result, error, || Ok(current(decomposition)?.layers() as u32)) }
}

/// Adds the next layer by lifting only what was set aside, which renumbers the cells. It obeys the limits
/// of the optional problem `limits`. The optional `added` receives 0 if there was no layer left.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_decomposition_add_layer(
    decomposition: *mut subcad_decomposition,
    limits: Option<&subcad_problem>,
    added: *mut i32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let (added, handle) = (Out::value(added), given(decomposition.as_ref(), "decomposition")?);
            let mut grown = Decomposition::clone(&*current(Some(handle))?);
            added.set(grown.add_layer(&limits_of(limits))?.into());
            *lock(&handle.0) = Arc::new(grown);
            Ok(())
        })
    }
}

/// The number of the cell that holds a `point` such as "1/2, sqrt(3)", or -1 if the sub-CAD omits it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_decomposition_locate(
    decomposition: Option<&subcad_decomposition>,
    point: *const c_char,
    result: *mut i64,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        returning(result, error, || {
            let decomposition = current(decomposition)?;
            let point =
                parse_real_point(text(point, "point")?, &decomposition.sub_cad.context.allowance().limits())?;
            Ok(decomposition
                .locate_point(&named(&point, &decomposition.variables())?)?
                .map_or(-1, |at| at as i64))
        })
    }
}

/// As `subcad_decomposition_locate`, for a point whose coordinates go by name and may be irrational.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_decomposition_locate_point(
    decomposition: Option<&subcad_decomposition>,
    point: Option<&subcad_point>,
    result: *mut i64,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        returning(result, error, || {
            Ok(current(decomposition)?.locate_point(&point::copy(point)?)?.map_or(-1, |at| at as i64))
        })
    }
}

/// What `subcad_problem_variables` and `subcad_problem_polynomials` gave for its problem. Each is optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_decomposition_inputs(
    decomposition: Option<&subcad_decomposition>,
    variables: *mut *mut subcad_list,
    polynomials: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let (variables, polynomials) = (Out::handle(variables), Out::handle(polynomials));
            let decomposition = current(decomposition)?;
            variables.give(|| subcad_list::of_strings(&decomposition.variables()));
            polynomials.give(|| subcad_list::of(decomposition.polynomials(), Item::Polynomial));
            Ok(())
        })
    }
}

/// Writes the decomposition to a file, with all that further layers need. The file is replaced only once it is whole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_decomposition_save(
    decomposition: Option<&subcad_decomposition>,
    path: *const c_char,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { call(error, || current(decomposition)?.save(text(path, "path")?)) }
}

/// Reads what `subcad_decomposition_save` wrote, without projecting or lifting. It obeys the limits of the optional
/// problem `limits`, whose threads then serve further layers. A cut or corrupted file is `SUBCAD_ERROR_INVALID`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_decomposition_load(
    path: *const c_char,
    limits: Option<&subcad_problem>,
    result: *mut *mut subcad_decomposition,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            let options = options_of(limits);
            Decomposition::load(text(path, "path")?, &options).map(subcad_decomposition::new)
        })
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn subcad_decomposition_free(decomposition: Option<Box<subcad_decomposition>>) {
    free_deep(decomposition);
}

pub(super) fn cell_or_null(cell: Option<Cell>) -> *mut subcad_cell {
    cell.map_or(std::ptr::null_mut(), |cell| Box::into_raw(Box::new(subcad_cell(cell))))
}

/// The cell that holds a `point` such as "1/2, sqrt(3)", or NULL if the sub-CAD omits it. Only the stacks on
/// the way to that cell are built.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_locate(
    problem: Option<&subcad_problem>,
    point: *const c_char,
    result: *mut *mut subcad_cell,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        returning(result, error, || {
            ask(problem, |problem, options| {
                let point = parse_real_point(text(point, "point")?, &options.limits)?;
                crate::locate_point(problem, options, &named(&point, &problem.free_variables())?)
            })
            .map(cell_or_null)
        })
    }
}

/// As `subcad_locate`, for a point whose coordinates go by name and may be irrational.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_locate_point(
    problem: Option<&subcad_problem>,
    point: Option<&subcad_point>,
    result: *mut *mut subcad_cell,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        returning(result, error, || {
            ask(problem, |problem, options| crate::locate_point(problem, options, &point::copy(point)?))
                .map(cell_or_null)
        })
    }
}
