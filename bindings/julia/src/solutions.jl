# The solutions of a problem, and their number as parameters vary.

count_of(code::Integer) = code < 0 ? Inf : Int(code)
named_values(names::Handle, values::Handle) = Dict{String,Exact}(zip(strings(names), reals(values)))

"""
All the real solutions. Returns `(count, points, cases)`, where each point is a `Dict`. If there are infinitely many,
`count` is `Inf`, and `cases` has their set in the cylindrical form.
"""
function solve(problem::Problem)
    found, = ask((:solutions,), problem, :solve)
    number = result(Int64, :solutions_count, found)
    points = [named_values(results((:list, :list), :solutions_point, found, at - 1)...) for at in 1:number]
    cases = result(:elimination, :solutions_cases, found)
    return (count = count_of(number), points = points, cases = cases === nothing ? nothing : Elimination(cases, true))
end

"""
The space of the parameters, divided by the number of solutions. Each of its `regions` is `(count, formula, sample)`.
Unless it is `exact`, it holds where no polynomial of its `boundary` is zero. With one parameter, `thresholds` has the
values at which the count changes.
"""
struct Classification <: Wrapper
    handle::Handle
    exact::Bool
    problem::Problem
end

function region(found::Handle, at::Integer, exact::Bool)
    number, formula, names, values = results((Int64, :elimination, :list, :list), :classification_region, found, at - 1)
    return (count = count_of(number), formula = Elimination(formula, exact), sample = named_values(names, values))
end

properties(found::Classification) = (
    regions = it -> [region(it, at, getfield(found, :exact)) for at in 1:raw(:classification_length, it)],
    boundary = it -> polynomials(result(:list, :classification_boundary, it)),
    thresholds = it -> reals(result(:list, :classification_thresholds, it)),
)

Base.show(io::IO, found::Classification) = join(io, ("$(region.count): $(region.formula)" for region in found.regions), "\n")

"Counts the solutions as the parameters vary: see `Subcad.set_parameters!`. `form` is as for `eliminate`."
classify(problem::Problem; form::Symbol = :polynomial) =
    Classification(ask((:classification,), problem, :classify, code(:form, form))[1], is_exact(form), problem)

"Draws one or two parameters, coloured by count. `window` is left and right, then bottom and top."
function plot(found::Classification; title::AbstractString = "", window::Union{Nothing,NTuple{2,Real},NTuple{4,Real}} = nothing)
    ends = window_ends(window === nothing ? nothing : (window..., 0, 1)[1:4])
    draw() = result(:string, :classification_plot, handle(found), String(title), ends, handle(found.problem))
    return Svg(monitored(draw, found.problem.monitor))
end
