# Questions that are answered from a decomposition.

"""
    Subcad.answer(decide, problem)

The answer to `decide`, `eliminate`, `Subcad.optimize` or `Subcad.check`, with that function's arguments. Its properties
are `result`, which is what the function returns, and `statistics`, a `Subcad.Statistics`.
"""
function answer end

struct Answer <: Wrapper
    handle::Handle
    result::Any
end

properties(::Answer) = (statistics = it -> Statistics(result(:statistics, :answer_statistics, it)),)
Base.propertynames(found::Answer, ::Bool = false) = (:result, keys(properties(found))...)
Base.show(io::IO, found::Answer) = print(io, "Answer: ", found.result)

"""
Whether the problem is true, with free variables taken as existential. Returns `(truth, witness)`, where
`witness` is a `Dict` of values for the outer quantifier, or `nothing` if no values could show the answer.
"""
decide(problem::Problem) = answer(decide, problem).result
answer(::typeof(decide), problem::Problem) = decision(ask((:answer,), problem, :decide_answer)[1], booleans(problem))

decision(found::Handle, booleans) =
    Answer(found, (truth = result(Int32, :answer_truth, found) == 1, witness = witness(found, booleans)))

booleans(problem::Problem) =
    [name for (at, name) in enumerate(problem.variables) if result(Int32, :problem_is_boolean, handle(problem), at - 1) == 1]

witness(found::Handle, booleans) = witness(results((:list, :list), :answer_witness, found)..., booleans)
witness(::Nothing, values, booleans) = nothing
witness(names::Handle, values, booleans) =
    Dict{String,Union{Exact,Bool}}(name => (name in booleans ? value > 0 : value) for (name, value) in zip(strings(names), reals(values)))

"""
The best value of the objective: see `Subcad.minimize!`. Returns `(status, value, witness)`. The status is
`:attained`, `:approached`, `:unbounded` or `:infeasible`. The first two have a value, and the first has a witness.
"""
optimize(problem::Problem) = answer(optimize, problem).result

function answer(::typeof(optimize), problem::Problem)
    found, = ask((:answer,), problem, :optimize_answer)
    status, value = results((Int32, :real), :answer_optimum, found)
    value = value === nothing ? nothing : exact(value)
    return Answer(found, (status = choice(:optimum, status), value = value, witness = witness(found, booleans(problem))))
end

"""
A formula without quantifiers. Its properties are `text`, `readable`, `annotated`, `latex`, `smtlib`, `exact`, and `template`: the
formula with #1, #2 and so on in place of its polynomials, and those polynomials.
"""
struct Elimination <: Wrapper
    handle::Handle
    exact::Bool
end

is_exact(form::Symbol) = form in (:polynomial, :cylindrical)

function template(elimination::Handle)
    text, parts = results((:string, :list), :elimination_template, elimination)
    return (text = text, polynomials = polynomials(parts))
end

properties(::Elimination) = (
    text = it -> result(:string, :elimination_text, it),
    readable = it -> result(:string, :elimination_readable, it),
    annotated = it -> result(:string, :elimination_annotated, it),
    latex = it -> result(:string, :elimination_latex, it),
    smtlib = it -> result(:string, :elimination_smtlib, it),
    template = template,
)

Base.show(io::IO, ::MIME"text/latex", elimination::Elimination) = print(io, "\$\$", elimination.latex, "\$\$")
Base.show(io::IO, elimination::Elimination) = print(io, elimination.text)

Formula(answer::Elimination) = Formula(result(:formula, :elimination_formula, handle(answer)))
add_formula!(problem::Problem, answer::Elimination) = add_formula!(problem, Formula(answer))

"""
An equivalent formula. `form` is `:polynomial` or `:cylindrical`, or else `:generic` or `:cylindrical_generic`, which
may be wrong on a set of measure zero.
"""
eliminate(problem::Problem; form::Symbol = :polynomial) = answer(eliminate, problem; form = form).result

function answer(::typeof(eliminate), problem::Problem; form::Symbol = :polynomial)
    found, = ask((:answer,), problem, :eliminate_answer, code(:form, form))
    return Answer(found, Elimination(result(:elimination, :answer_elimination, found), is_exact(form)))
end

"A formula in the parameters and `value`, which is true just where that is the finite optimum."
optimal_value(problem::Problem; form::Symbol = :polynomial) = Elimination(ask((:elimination,), problem, :optimal_value, code(:form, form))[1], true)

"""
    Subcad.certificate(found; options...)

The text of a proof, for the program `subcad-check`. `found` is from `Subcad.answer`, or is an `Elimination`, or the
solutions of a local decomposition. The options are limits, as for `set!`.
"""
certificate(found::Answer; options...) = certify(:answer_certificate, found.handle, options)
certificate(found::Elimination; options...) = certify(:elimination_certificate, found.handle, options)
certificate(found::Decomposition; options...) = certify(:decomposition_certificate, found.handle, options)

function certify(name::Symbol, found::Handle, options)
    limits = Problem(; options...)
    return monitored(() -> result(:string, name, found, handle(limits)), limits.monitor)
end

"It shows as a report. Its properties are `plan`, `levels` (the projection factors of each variable) and `complexity`."
struct Explanation <: Wrapper
    handle::Handle
end

function factors(explanation::Handle, level::Integer)
    names, parts, origins = results((:list, :list, :list), :explanation_factors, explanation, level - 1)
    return map((name, polynomial, from) -> (name = name, polynomial = polynomial, origins = strings(from)),
               strings(names), polynomials(parts), lists(origins))
end

explained_plan(it::Handle) = plan(result(:plan, :explanation_plan, it))

properties(::Explanation) = (
    plan = explained_plan,
    levels = it -> [factors(it, level) for level in eachindex(explained_plan(it).variables)],
    complexity = it -> NamedTuple{(:complete, :variety, :one_layer, :one_layer_variety)}(Tuple(array(Float64, :explanation_complexity, it))),
)

Base.show(io::IO, explanation::Explanation) = print(io, result(:string, :explanation_text, handle(explanation)))

"Plans and projects, but lifts nothing."
explain(problem::Problem) = Explanation(ask((:explanation,), problem, :explain)[1])
