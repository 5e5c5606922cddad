# Problems and their options.

"Stops computations from another thread, through `cancel!`. Once cancelled, it stays cancelled."
struct CancelToken
    handle::Handle
    CancelToken() = new(result(:cancel_token, :cancel_token_new))
end

cancel!(token::CancelToken) = raw(:cancel_token_cancel, token.handle)
iscancelled(token::CancelToken) = raw(:cancel_token_is_cancelled, token.handle) == 1

"""
    Problem(formula; variables, constraint, options...)

Variables such as `"x < y"` and formulae, with the options for computing with them: see `set!`. Each
argument is optional, and without `variables` the engine chooses the order. `parse(Problem, text)` and
`read(file, Problem)` take whole files. Its properties are `variables`, `free_variables`, `polynomials`, `notes`, `angles` and `formula`, as it was read.
"""
struct Problem <: Wrapper
    handle::Handle
    monitor::Monitor
    Problem(made::Handle) = new(reporting(made), Monitor(nothing))
end

function Problem(formula = nothing; variables = nothing, constraint = nothing, options...)
    problem = set!(Problem(result(:problem, :problem_new, C_NULL, C_NULL)); options...)
    variables === nothing || set_variables!(problem, variables)
    formula === nothing || add_formula!(problem, formula)
    constraint === nothing || declare_constraint!(problem, constraint)
    return problem
end

function Base.parse(::Type{Problem}, contents::Union{AbstractString,Vector{UInt8}}; syntax::Symbol = :cad, options...)
    bytes = contents isa AbstractString ? Vector{UInt8}(String(contents)) : contents
    given = (bytes, length(bytes), code(:syntax, syntax))
    isempty(options) && return Problem(result(:problem, :problem_read, given...))
    return set!(Problem(slowly(:problem, :problem_read_within, given..., limits(Problem(; options...)))); options...)
end

function Base.read(file::AbstractString, ::Type{Problem}; options...)
    syntax = get(Dict(".smt2" => :smtlib, ".qe" => :qepcad), lowercase(splitext(file)[2]), :cad)
    return parse(Problem, read(file); syntax = syntax, options...)
end

properties(::Problem) = (
    variables = it -> strings(result(:list, :problem_variables, it)),
    free_variables = it -> strings(result(:list, :problem_free_variables, it)),
    polynomials = it -> polynomials(result(:list, :problem_polynomials, it)),
    notes = it -> strings(result(:list, :problem_notes, it)),
    angles = it -> strings(result(:list, :problem_angles, it)),
    formula = it -> Formula(result(:formula, :problem_formula, it)),
)

Base.show(io::IO, problem::Problem) = print(io, "Problem in ", isempty(problem.variables) ? "no variables" : join(problem.variables, ", "))

function change!(problem::Problem, name::Symbol, arguments...)
    call(Symbol(:problem_, name), handle(problem), arguments...)
    return problem
end

"Fixes the order: text such as `\"x < y\"`, or names from the lowest up."
set_variables!(problem::Problem, variables) = change!(problem, :set_variables, listed(variables))
"Adds a `Subcad.Formula`, text, or anything that prints as a formula. The problem is the disjunction of its formulae."
add_formula!(problem::Problem, formula) = change!(problem, :add_formula, written(formula))
add_formula!(problem::Problem, tree::Formula) = change!(problem, :add_tree, handle(tree))
"Asks for the signs of these polynomials."
add_polynomials!(problem::Problem, polynomials) = change!(problem, :add_polynomials, listed(polynomials))
"Declares the constraint of the formula that was added last, which must imply that it is zero."
declare_constraint!(problem::Problem, polynomial) = change!(problem, :declare_constraint, written(polynomial))
"As `declare_constraint!`, but keeps those before. The variety is then their common zeros."
add_constraint!(problem::Problem, polynomial) = change!(problem, :add_constraint, written(polynomial))
"Takes a formula in the free variables for granted. `eliminate` does not repeat it, and other questions conjoin it."
assume!(problem::Problem, formula) = change!(problem, :assume, written(formula))
"Makes the least value of a term the objective of `Subcad.optimize`."
minimize!(problem::Problem, term) = change!(problem, :minimize, written(term))
"As `Subcad.minimize!`, for the greatest value."
maximize!(problem::Problem, term) = change!(problem, :maximize, written(term))
"Names the variables that `Subcad.optimal_value` is a function of."
set_parameters!(problem::Problem, names) = change!(problem, :set_parameters, listed(names))
"Lets `name` stand for a `Subcad.Polynomial` in later text."
define!(problem::Problem, name, polynomial::Polynomial) = change!(problem, :define, String(name), handle(polynomial))

const NUMBERS = (:variety, :solutions, :walls, :layers, :threads, :time_limit, :cell_limit, :memory_limit)

"""
    set!(problem; options...)

- `invariance`: `:auto`, `:sign`, `:constraint`, `:truth_table` or `:local`
- `projection`: `:auto`, `:mccallum`, `:lazard`, `:hong` or `:leading`
- `order`: `:auto`, `:brown`, `:sotd` or `:given`
- `method`: `:auto`, or one to use alone, such as `:global` or `:local`
- `constraints`: `:auto`, `:one` or `:all`
- `layers`, `variety`, `solutions`: which cells
- `walls`: find the shape of a set in space from top cells and walls alone, which is not exact
- `shard = (index, count)`, with `index` from 0 as on the command line
- `threads`, `time_limit`, `cell_limit`, `memory_limit`
- `cancel`: a `CancelToken`
- `statistics`: a `Subcad.Statistics` that each computation adds to
- `progress`: a function of `(phase, fraction, cells)`. If it throws, the computation stops.

`nothing` removes a choice of cells, a limit, the token, the record or the callback.
"""
function set!(problem::Problem; options...)
    for (name, value) in options
        setter = Symbol(:set_, name)
        if name in (:invariance, :projection, :order, :method, :constraints)
            change!(problem, setter, code(name, value))
        elseif name in NUMBERS
            change!(problem, setter, something(value, 0))
        elseif name === :shard
            change!(problem, setter, something(value, (0, 1))...)
        elseif name === :cancel
            change!(problem, :set_cancel_token, value === nothing ? C_NULL : (value::CancelToken).handle)
        elseif name === :statistics
            change!(problem, :set_statistics, value === nothing ? C_NULL : handle(value::Statistics))
        elseif name === :progress
            problem.monitor.progress = value
        else
            throw(ArgumentError("$name is not an option"))
        end
    end
    return problem
end

ask(types::Tuple, problem::Problem, name::Symbol, arguments...) =
    monitored(() -> results(types, name, handle(problem), arguments...), problem.monitor)

"Computes the sub-CAD, and stores its cells."
compute(problem::Problem) = Decomposition(ask((:decomposition,), problem, :compute)[1], problem)

"Gives the cells one at a time, without storing them."
stream(problem::Problem) = Stream(ask((:stream,), problem, :stream_new)[1], problem.monitor)

"Counts the cells without storing them."
Base.count(problem::Problem) = counts(ask((:counts,), problem, :count)[1])

function locate(problem::Problem, point)
    found, = point isa AbstractString ? ask((:cell,), problem, :locate, String(point)) :
             ask((:cell,), problem, :locate_point, point_handle(point, problem.free_variables))
    return found === nothing ? nothing : Cell(found)
end
