# The shape of a solution set.

"Returns `(cells, pairs, plan)`. A pair has two positions in `cells`, and the first meets the closure of the second."
function adjacency(problem::Problem)
    found, pairs, used = ask((:list, :list, :plan), problem, :adjacency)
    ends = Vector{Int}(items(UInt64, :list_integer, pairs)) .+ 1
    return (cells = cells(found), pairs = collect(zip(ends[1:2:end], ends[2:2:end])), plan = plan(used))
end

const SITES = (:list, :list, Int32, :plan)

function sites(answer::Tuple, variables)
    found, points, exact, used = answer
    site(cell, point) = (cell = cell, point = Sample(variables, reals(point)))
    return (sites = map(site, cells(found), lists(points)), exact = exact == 1, plan = plan(used))
end

"""
Returns `(sites, exact, plan)`, with a `(cell, point)` in each connected component. Only under the option `walls`
may it not be `exact`: a passage below the walls is not followed, nor a component below the top counted.
"""
components(problem::Problem) = sites(ask(SITES, problem, :components), problem.free_variables)

is_plain(point) = point isa AbstractString || !(point isa Union{Named,Cell} || any(value -> value isa Algebraic, point))

"As `components`, for a chain of adjacent cells between two points. It is empty if they are not joined."
path(problem::Problem, from, to) =
    is_plain(from) && is_plain(to) ? sites(ask(SITES, problem, :path, listed(from), listed(to)), problem.free_variables) : path(topology(problem), from, to)

"""
The components with all their cells. `components`, `locate` and `path` take it, and so do `Subcad.shape` and
`Subcad.Formula` with the number of a component.
"""
struct Topology
    handle::Handle
    problem::Problem
    variables::Vector{String}
end

topology(problem::Problem) = Topology(ask((:topology,), problem, :topology_new)[1], problem, problem.free_variables)
components(found::Topology) = sites(results(SITES, :topology_sites, found.handle), found.variables)
Formula(found::Topology, component::Integer) = Formula(result(:string, :topology_formula, found.handle, component - 1))

"Returns `(dimension, euler)` of one component, or by default of the whole set. The empty set has dimension -1."
function shape(found::Topology, component::Integer = 0)
    dimension, euler = results((Int32, Int64), :topology_shape, found.handle, component - 1)
    return (dimension = Int(dimension), euler = Int(euler))
end

function ask(types::Tuple, found::Topology, name::Symbol, points...)
    handles = [point_handle(point, found.variables) for point in points]
    return monitored(() -> results(types, name, found.handle, handles..., handle(found.problem)), found.problem.monitor)
end

function locate(found::Topology, point)
    at, = ask((Int64,), found, :topology_locate, point)
    return at < 0 ? nothing : Int(at + 1)
end

path(found::Topology, from, to) = sites(ask(SITES, found, :topology_path, from, to), found.variables)

"A picture, which a notebook shows as one. Its `text` is SVG."
struct Svg
    text::String
end

Base.show(io::IO, ::MIME"image/svg+xml", picture::Svg) = print(io, picture.text)

"Draws the plane. `window` is `(left, right, bottom, top)`. It is not exported, as plotting packages have the name."
function plot(problem::Problem; title::AbstractString = "", window::Union{Nothing,NTuple{4,Real}} = nothing)
    return Svg(ask((:string,), problem, :plot, String(title), window_ends(window))[1])
end

window_ends(window) = window === nothing ? C_NULL : Float64[window...]

"""
Draws the true cells in three variables, coloured by component. `window` has the least and the greatest value of
each variable in turn. `angles` is the viewer's turn and rise, in degrees.
"""
plot_space(problem::Problem; title::AbstractString = "", window::Union{Nothing,NTuple{6,Real}} = nothing, angles::NTuple{2,Real} = (NaN, NaN)) =
    Svg(ask((:string,), problem, :plot_space, String(title), window_ends(window), angles...)[1])

"What `Subcad.plot_space` draws, as the text of a PLY file."
mesh(problem::Problem; window::Union{Nothing,NTuple{6,Real}} = nothing) = ask((:string,), problem, :mesh, window_ends(window))[1]
