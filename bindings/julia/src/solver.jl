# Incremental solving.

"""
    Solver(; options...)

A stack of assertions, for `Subcad.assert!`, `push!(solver)`, `pop!(solver)`, `Subcad.check` and `Subcad.core`.
An assertion or an assumption is a `Problem`, or a formula as that takes it. The options are those of `set!`.
"""
struct Solver
    handle::Handle
    options::Problem
    booleans::Set{String}
end

Solver(; options...) = Solver(result(:solver, :solver_new), Problem(; options...), Set{String}())

as_problem(problem::Problem) = problem
as_problem(formula) = Problem(formula)

"Returns the number of the assertion among those in force, from 1."
function assert!(solver::Solver, assertion)
    problem = as_problem(assertion)
    number = Int(result(UInt64, :solver_assert, solver.handle, handle(problem))) + 1
    union!(setdiff!(solver.booleans, problem.variables), booleans(problem))
    return number
end

Base.push!(solver::Solver) = (call(:solver_push, solver.handle); solver)
Base.pop!(solver::Solver) = (call(:solver_pop, solver.handle); solver)

function ask(types::Tuple, solver::Solver, name::Symbol, assumptions::Vector{Problem})
    pointers = Ptr{Cvoid}[handle(assumption).pointer for assumption in assumptions]
    job() = results(types, name, solver.handle, pointers, length(pointers), handle(solver.options))
    return GC.@preserve assumptions monitored(job, solver.options.monitor)
end

"Whether the assertions and these assumptions can all be true, with the result of `decide`."
check(solver::Solver, assumptions...) = answer(check, solver, assumptions...).result

function answer(::typeof(check), solver::Solver, assumptions...)
    assumed = Problem[as_problem(each) for each in assumptions]
    found, = ask((:answer,), solver, :solver_check_answer, assumed)
    return decision(found, union(solver.booleans, map(booleans, assumed)...))
end

"The numbers of some that cannot all be true, or `nothing` if all can. Assumptions are numbered after the assertions."
function core(solver::Solver, assumptions...)
    numbers, = ask((:list,), solver, :solver_core, Problem[as_problem(each) for each in assumptions])
    return numbers === nothing ? nothing : Vector{Int}(items(UInt64, :list_integer, numbers)) .+ 1
end

"An SMT-LIB solver: `run(script, commands)` returns the responses. A `check-sat` that passes a limit is `unknown`."
struct Script
    handle::Handle
    options::Problem
end

Script(; options...) = Script(result(:script, :script_new), Problem(; options...))

Base.run(script::Script, commands::AbstractString) =
    monitored(() -> result(:string, :script_run, script.handle, String(commands), handle(script.options)), script.options.monitor)
