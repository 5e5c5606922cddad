# Cells, stored or streamed.

plan(it::Handle) = (
    variables = strings(result(:list, :plan_variables, it)),
    projection = choice(:projection, result(Int32, :plan_projection, it)),
    invariance = choice(:invariance, result(Int32, :plan_invariance, it)),
    reasons = strings(result(:list, :plan_reasons, it)),
)

function counts(it::Handle)
    cells, true_cells, vertical = map(Int, results((UInt64, UInt64, UInt64), :counts_totals, it))
    by_dimension, by_level = (Vector{Int}(array(UInt64, name, it)) for name in (:counts_by_dimension, :counts_by_level))
    return (cells = cells, true_cells = true_cells, vertical = vertical, by_dimension = by_dimension, by_level = by_level)
end

"""
A connected set on which the decomposition's invariance holds. Its properties:

- `variables`, `index`, `dimension`, `truth`, `truths`, `vertical` and `description`;
- `signs`: -1, 0 or 1 for each input polynomial, or `missing` where it is not kept invariant;
- `sample`: each coordinate a `Rational{BigInt}` or a `Subcad.Algebraic`, in a vector that knows their names;
- `approximate_sample`: `Float64`s, at no cost;
- `bounds`: for each variable its two ends, each `(polynomial, root)` or `nothing` for an infinite one.
"""
struct Cell <: Wrapper
    handle::Handle
end

function bounds(cell::Handle, level::Integer)
    lower, lower_root, upper, upper_root = results((:polynomial, UInt32, :polynomial, UInt32), :cell_bounds, cell, level - 1)
    section(polynomial, root) = polynomial === nothing ? nothing : (polynomial = Polynomial(polynomial), root = Int(root))
    return (section(lower, lower_root), section(upper, upper_root))
end

properties(::Cell) = (
    variables = it -> strings(result(:list, :cell_variables, it)),
    index = it -> Vector{Int}(array(UInt32, :cell_index, it)),
    dimension = it -> Int(result(UInt32, :cell_dimension, it)),
    truth = it -> result(Int32, :cell_truth, it) == 1,
    truths = it -> Vector{Bool}(array(Int32, :cell_truths, it)),
    vertical = it -> result(Int32, :cell_is_vertical, it) == 1,
    signs = it -> [sign == SIGN_UNKNOWN ? missing : Int(sign) for sign in array(Int32, :cell_signs, it)],
    sample = it -> Sample(strings(result(:list, :cell_variables, it)), reals(result(:list, :cell_sample, it))),
    approximate_sample = it -> array(Float64, :cell_approximate_sample, it),
    description = it -> result(:string, :cell_description, it),
    bounds = it -> [bounds(it, level) for level in eachindex(array(UInt32, :cell_index, it))],
)

Base.show(io::IO, cell::Cell) = print(io, "Cell(", cell.index, ": ", cell.description, ")")
cells(list) = Cell[Cell(each) for each in items(:cell, :list_cell, list)]

identity_of(cell::Cell) = (cell.index, cell.variables, cell.description)
Base.:(==)(a::Cell, b::Cell) = identity_of(a) == identity_of(b)
Base.hash(cell::Cell, seed::UInt) = hash(identity_of(cell), seed)

point_handle(cell::Cell, variables) = point_handle(cell)
point_handle(cell::Cell) =
    result(:point, :point_new, result(:list, :cell_variables, handle(cell)), result(:list, :cell_sample, handle(cell)))

"""
A stored sub-CAD: a vector of cells in the order of their indices. Its properties are `counts`, `plan`, `layers`,
and the problem's `variables` and `polynomials`.
"""
struct Decomposition <: AbstractVector{Cell}
    handle::Handle
    problem::Union{Nothing,Wrapper}
end

Base.size(cad::Decomposition) = (Int(raw(:decomposition_length, cad.handle)),)
function Base.getindex(cad::Decomposition, at::Int)
    checkbounds(cad, at)
    return Cell(result(:cell, :decomposition_cell, cad.handle, at - 1))
end

Base.propertynames(::Decomposition, ::Bool = false) = (:counts, :plan, :layers, :variables, :polynomials)
function Base.getproperty(cad::Decomposition, name::Symbol)
    name === :counts && return counts(result(:counts, :decomposition_counts, cad.handle))
    name === :plan && return plan(result(:plan, :decomposition_plan, cad.handle))
    name === :layers && return Int(result(UInt32, :decomposition_layers, cad.handle))
    name === :variables && return strings(results((:list, :list), :decomposition_inputs, cad.handle)[1])
    name === :polynomials && return polynomials(results((:list, :list), :decomposition_inputs, cad.handle)[2])
    return getfield(cad, name)
end

"Writes a file that `Subcad.load` reads. It is replaced only once it is whole."
save(file::AbstractString, cad::Decomposition) = call(:decomposition_save, cad.handle, String(file))

"Reads a decomposition without projecting or lifting. A problem lends its limits and threads."
load(file::AbstractString, problem = nothing) =
    Decomposition(monitored(() -> result(:decomposition, :decomposition_load, String(file), limits(problem)), monitor(problem)), problem)

"Adds the next layer, under the problem's present limits. Returns `false` if there is none left."
add_layer!(cad::Decomposition) =
    monitored(() -> result(Int32, :decomposition_add_layer, cad.handle, limits(cad.problem)) == 1, monitor(cad.problem))

"""
The cell that holds a point, or `nothing` if the sub-CAD omits it. The point is text or numbers in the order of the
problem's variables, or goes by name: a cell's sample, a `Dict` or a named tuple.
"""
function locate(cad::Decomposition, point)
    at = point isa AbstractString ? result(Int64, :decomposition_locate, cad.handle, String(point)) :
         slowly(Int64, :decomposition_locate_point, cad.handle, point_handle(point, cad.variables))
    return at < 0 ? nothing : cad[at + 1]
end

"The cells of a sub-CAD, computed as they are iterated over, once. Its properties are `counts` and `plan`."
struct Stream <: Wrapper
    handle::Handle
    monitor::Monitor
end

properties(::Stream) = (
    counts = it -> counts(result(:counts, :stream_counts, it)),
    plan = it -> plan(result(:plan, :stream_plan, it)),
    polynomials = it -> polynomials(result(:list, :stream_polynomials, it)),
)

function Base.iterate(cells::Stream, ::Nothing = nothing)
    next = monitored(() -> result(:cell, :stream_next, handle(cells)), cells.monitor)
    return next === nothing ? nothing : (Cell(next), nothing)
end
Base.IteratorSize(::Type{Stream}) = Base.SizeUnknown()
Base.eltype(::Type{Stream}) = Cell
Base.show(io::IO, cells::Stream) = print(io, "Stream in ", join(cells.plan.variables, " < "))
