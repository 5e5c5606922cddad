# Formulae as trees, and exact points at which to evaluate them.

const RELATIONS = (less = :<, at_most = :<=, equal = :(==), unequal = :!=, at_least = :>=, greater = :>)

function relation_code(relation)
    name = findfirst(==(Symbol(relation)), RELATIONS)
    name === nothing && throw(ArgumentError("a relation must be one of $(values(RELATIONS)), not $relation"))
    return code(:relation, name)
end

"""
    Formula(text or answer of eliminate or Bool)
    Formula(polynomial, <=)
    Formula(variable, <, polynomial, root)

A formula as a tree. `&`, `|` and `!` combine formulae, and `Subcad.exists` and `Subcad.forall` bind variables.
Its properties:

- `kind`: `:atom`, `:root`, `:not`, `:and`, `:or`, `:exists`, `:forall`, `Symbol(true)` or `Symbol(false)`;
- `parts`, `free_variables`, and `variables`: those that it binds, or the one that it compares with a root;
- for an atom or a root, `polynomial`, `relation` (such as `:<=`) and `root`.
"""
struct Formula <: Wrapper
    handle::Handle
    Formula(made::Handle) = new(made)
end

Formula(formula::Formula) = formula
Formula(truth::Bool) = connect(Symbol(truth), Formula[])
Formula(text) = Formula(result(:formula, :problem_formula, result(:problem, :problem_new, C_NULL, written(text))))
Formula(polynomial, relation) = Formula(result(:formula, :formula_atom, cleared(polynomial)[1], relation_code(relation)))
Formula(variable, relation, polynomial, root::Integer) =
    Formula(result(:formula, :formula_root, string(variable), relation_code(relation), cleared(polynomial)[1], root))

connect(kind::Symbol, parts::Vector{Formula}) =
    GC.@preserve parts Formula(result(:formula, :formula_connect, code(:formula, kind), Ptr{Cvoid}[handle(part).pointer for part in parts], length(parts)))

# A long chain of one operator neither nests nor is copied.
extend(kind::Symbol, a::Formula, b::Formula) = Formula(result(:formula, :formula_extend, code(:formula, kind), handle(a), handle(b)))
Base.:&(a::Formula, b::Formula) = extend(:and, a, b)
Base.:|(a::Formula, b::Formula) = extend(:or, a, b)
Base.:!(formula::Formula) = connect(:not, [formula])

quantify(kind::Symbol, variables, body) =
    Formula(result(:formula, :formula_quantify, code(:formula, kind), listed(variables), handle(Formula(body))))
"Binds `variables`: text such as `\"x, y\"`, or names."
exists(variables, body) = quantify(:exists, variables, body)
"As `Subcad.exists`."
forall(variables, body) = quantify(:forall, variables, body)

node(it::Handle) = results((Int32, :list, :list), :formula_node, it)
comparison(it::Handle) = results((:polynomial, Int32, UInt32), :formula_comparison, it)

properties(::Formula) = (
    kind = it -> choice(:formula, node(it)[1]),
    parts = it -> Formula[Formula(part) for part in items(:formula, :list_formula, node(it)[2])],
    variables = it -> strings(node(it)[3]),
    free_variables = it -> strings(result(:list, :formula_free_variables, it)),
    polynomial = it -> Polynomial(comparison(it)[1]),
    relation = it -> RELATIONS[choice(:relation, comparison(it)[2])],
    root = it -> Int(comparison(it)[3]),
)

Base.show(io::IO, formula::Formula) = print(io, result(:string, :formula_text, handle(formula)))

"A vector of exact coordinates that know their `variables`. Where a point is wanted, it goes by name."
struct Sample <: AbstractVector{Exact}
    variables::Vector{String}
    values::Vector{Exact}
end

Base.size(sample::Sample) = size(sample.values)
Base.getindex(sample::Sample, at::Int) = sample.values[at]
Base.setindex!(sample::Sample, value, at::Int) = setindex!(sample.values, value, at)

const Named = Union{AbstractDict,NamedTuple,Sample}

coordinate(value::Bool) = Algebraic(value ? 1 : -1)
coordinate(value::AbstractFloat) = Algebraic(string(value))
coordinate(value) = Algebraic(value)

function point_handle(named::Named)
    point = result(:point, :point_new, C_NULL, C_NULL)
    for (name, value) in (named isa Sample ? zip(named.variables, named.values) : pairs(named))
        call(:point_set, point, string(name), handle(coordinate(value)))
    end
    return point
end

# Coordinates without names are in the order of `variables`.
point_handle(named::Named, variables) = point_handle(named)
# Commas within brackets belong to a term, as in root(t^2 - 2, t, 1).
point_handle(text::AbstractString, variables) = point_handle(split(text, r",(?![^()]*\))"), variables)
function point_handle(values, variables)
    message = "the point has $(length(values)) coordinates, but there are $(length(variables)) variables: $(join(variables, ", "))"
    length(values) == length(variables) || throw(SubcadError(:invalid, message, 0, 0))
    return point_handle(Dict(zip(variables, values)))
end

"The exact sign of a polynomial at a cell's sample, or at a point given as a `Dict` or a named tuple."
sign_at(polynomial, point) = Int(slowly(Int32, :point_sign, point_handle(point), cleared(polynomial)[1]))

"As `Subcad.sign_at`, for the exact value."
function value_at(polynomial, point)
    multiple, denominator = cleared(polynomial)
    return Algebraic(slowly(:real, :point_value, point_handle(point), multiple)) / denominator
end

"As `Subcad.sign_at`, for the truth of a formula, which may have quantifiers."
holds_at(formula, point) = slowly(Int32, :point_satisfies, point_handle(point), handle(Formula(formula))) == 1
