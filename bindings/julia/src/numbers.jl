# Exact numbers and polynomials.

"""
    Polynomial(variables, terms)

Integer coefficients by exponents, as in `Polynomial(["x", "y"], [[2, 0] => 1, [0, 1] => -3])`.
Its properties are `variables` and `terms`.
"""
struct Polynomial <: Wrapper
    handle::Handle
end

function Polynomial(variables, terms)
    made = result(:polynomial, :polynomial_new, join(variables, ", "))
    for (exponents, coefficient) in terms
        powers, bytes = UInt32[exponents...], Vector{UInt8}(digits(abs(big(coefficient)); base = 256))
        call(:polynomial_add_term, made, powers, length(powers), sign(coefficient), bytes, length(bytes))
    end
    return Polynomial(made)
end

function term(polynomial::Handle, at::UInt64)
    sign = Ref(Int32(0))
    bytes = array(UInt8, :polynomial_coefficient, polynomial, at, sign)
    magnitude = parse(BigInt, "0" * bytes2hex(reverse(bytes)); base = 16)
    return Vector{Int}(array(UInt32, :polynomial_exponents, polynomial, at)) => sign[] * magnitude
end

properties(::Polynomial) = (
    variables = it -> strings(result(:list, :polynomial_variables, it)),
    terms = it -> Dict{Vector{Int},BigInt}(term(it, at - 1) for at in 1:result(UInt64, :polynomial_term_count, it)),
)

Base.show(io::IO, polynomial::Polynomial) = print(io, result(:string, :polynomial_text, handle(polynomial)))
polynomials(list) = Polynomial[Polynomial(each) for each in items(:polynomial, :list_polynomial, list)]

"""
    Algebraic(integer, rational, float, or text such as "1 + sqrt(2)")
    Algebraic(polynomial, lower, upper)

An exact real algebraic number, which is ordered and hashable and does arithmetic, with `sqrt`, `cbrt` and
rational powers. It prints as an exact term, so `"x < \$a"` and `:(x < \$a)` are formulae. `Float64`, `BigFloat`, `Subcad.decimal` and `Subcad.enclosure` approximate it.

Its properties `minimal_polynomial`, `isolating_interval` and `root_number` take resultants, once, and so does
`hash`. Each operation obeys the limits of the problem that the number came from.
"""
struct Algebraic <: Real
    handle::Handle
    Algebraic(made::Handle) = new(result(:real, :real_with_progress, made, reporter(), C_NULL))
end

Algebraic(number::Algebraic) = number
Algebraic(text::AbstractString) = Algebraic(slowly(:real, :real_parse, String(text), limits(nothing)))
Algebraic(value::Union{Integer,Rational}) = Algebraic("$(big(numerator(value)))/$(big(denominator(value)))")
function Algebraic(value::AbstractFloat)
    isfinite(value) || throw(InexactError(:Algebraic, Algebraic, value))
    mantissa, exponent, side = Base.decompose(value)
    return Algebraic(big(mantissa) * side * (big(2) // 1)^exponent)
end
Algebraic(polynomial, lower::Real, upper::Real) = Algebraic(
    slowly(:real, :polynomial_root_between, cleared(polynomial)[1], handle(Algebraic(lower)), handle(Algebraic(upper)), limits(nothing)))

"The distinct real roots of a polynomial in one variable, in ascending order."
real_roots(polynomial) =
    Algebraic[Algebraic(root) for root in items(:real, :list_real, slowly(:list, :polynomial_real_roots, cleared(polynomial)[1], limits(nothing)))]

"The handle of a polynomial, or of text with its denominators cleared, and what that multiplied it by."
cleared(polynomial::Polynomial) = (handle(polynomial), Algebraic(1))
function cleared(text)
    polynomial, denominator = results((:polynomial, :real), :polynomial_parse, String(string(text)))
    return (polynomial, Algebraic(denominator))
end

function Base.parse(::Type{Polynomial}, text::AbstractString)
    out = Ref(C_NULL)
    call(:polynomial_parse, String(text), out, C_NULL)
    return Polynomial(Handle(:polynomial, out[]))
end

function fraction(text::String)
    parts = [parse(BigInt, part) for part in split(text, '/')]
    return parts[1] // get(parts, 2, big(1))
end

interval(real::Handle) = map(fraction, monitored(() -> results((:string, :string), :real_isolating_interval, real)))

properties(::Algebraic) = (
    minimal_polynomial = it -> Polynomial(slowly(:polynomial, :real_minimal_polynomial, it)),
    isolating_interval = interval,
    root_number = it -> Int(slowly(UInt32, :real_root_number, it)),
)

handle(number::Algebraic) = getfield(number, :handle)
Base.propertynames(number::Algebraic, ::Bool = false) = keys(properties(number))
Base.getproperty(number::Algebraic, name::Symbol) = property(number, name)

"The same number under the time limit, memory limit and token of a problem, or of `nothing`."
with_limits(number::Algebraic, problem) = Algebraic(result(:real, :real_with_limits, handle(number), limits(problem)))

"The number with `digits` digits after the point, and an error below a unit of the last."
decimal(number::Real, digits::Integer) = slowly(:string, :real_decimal, handle(Algebraic(number)), digits)

"The number as text such as `1 - sqrt(2)`, or `nothing` if it has no such form."
radicals(number::Real) = slowly(:string, :real_radicals, handle(Algebraic(number)))

"Rational ends of a closed interval that holds the number, and is at most `2^-bits` wide."
enclosure(number::Real, bits::Integer) =
    map(bound -> interval(bound)[1], monitored(() -> results((:real, :real), :real_enclosure, handle(Algebraic(number)), bits)))

Base.Float64(number::Algebraic) = slowly(Float64, :real_to_double, handle(number))
Base.AbstractFloat(number::Algebraic) = Float64(number)
(::Type{T})(number::Algebraic) where {T<:Union{Float16,Float32}} = T(Float64(number))
function Base.BigFloat(number::Algebraic; precision::Integer = precision(BigFloat))
    bits = precision + 8
    iszero(number) && return BigFloat(0; precision = precision)
    while true
        lower, upper = enclosure(number, bits)
        (upper - lower) * big(2)^(precision + 2) <= abs(lower) && return setprecision(() -> BigFloat(lower), BigFloat, precision)
        bits *= 2
    end
end

function Base.Rational{T}(number::Algebraic) where {T<:Integer}
    lower, upper = number.isolating_interval
    return lower == upper ? Rational{T}(lower) : throw(InexactError(:Rational, Rational{T}, number))
end

has_exact_form(number::Algebraic) = slowly(Int32, :real_try_exact_form, handle(number)) == 1

Base.show(io::IO, number::Algebraic) =
    print(io, Float64(number), has_exact_form(number) ? " (a root of $(number.minimal_polynomial))" : " (an algebraic number)")

function Base.print(io::IO, number::Algebraic)
    lower, upper = number.isolating_interval
    lower == upper && return print(io, "(", numerator(lower), "/", denominator(lower), ")")
    polynomial = number.minimal_polynomial
    print(io, "(root(", polynomial, ", ", polynomial.variables[1], ", ", number.root_number, "))")
end

"Text for a formula or a term. An expression would `show` its numbers, which is not exact."
written(given) = String(string(given))
written(given::Expr) = string(with_terms(given))
with_terms(part) = part
with_terms(part::Expr) = Expr(part.head, map(with_terms, part.args)...)
function with_terms(number::Algebraic)
    polynomial = number.minimal_polynomial
    terms = [:($weight * x^$(powers[1])) for (powers, weight) in polynomial.terms]
    return :(root($(Expr(:call, :+, 0, terms...)), x, $(number.root_number)))
end

function Base.hash(number::Algebraic, seed::UInt)
    lower, upper = number.isolating_interval
    return lower == upper ? hash(lower, seed) : hash((number.minimal_polynomial.terms, number.root_number), seed)
end

Base.promote_rule(::Type{Algebraic}, ::Type{<:Union{Integer,Rational}}) = Algebraic
Base.promote_rule(::Type{Algebraic}, ::Type{T}) where {T<:AbstractFloat} = T
# These two claim every other kind of real number.
Base.promote_rule(::Type{Bool}, ::Type{Algebraic}) = Algebraic
Base.promote_rule(::Type{BigFloat}, ::Type{Algebraic}) = BigFloat

Base.cmp(a::Algebraic, b::Algebraic) = Int(slowly(Int32, :real_compare, handle(a), handle(b)))
for relation in (:(==), :<, :<=)
    @eval Base.$relation(a::Algebraic, b::Algebraic) = $relation(cmp(a, b), 0)
    # Promotion would round, or fail on an infinite end.
    @eval Base.$relation(a::Algebraic, b::Union{AbstractFloat,Rational}) = isfinite(b) ? $relation(a, Algebraic(b)) : $relation(0, b)
    @eval Base.$relation(a::Union{AbstractFloat,Rational}, b::Algebraic) = isfinite(a) ? $relation(Algebraic(a), b) : $relation(a, 0)
end

for (operator, name) in (:+ => :real_add, :- => :real_subtract, :* => :real_multiply, :/ => :real_divide)
    @eval Base.$operator(a::Algebraic, b::Algebraic) = Algebraic(slowly(:real, $(QuoteNode(name)), handle(a), handle(b)))
end
Base.:-(number::Algebraic) = 0 - number
Base.:^(number::Algebraic, power::Rational) = Algebraic(slowly(:real, :real_power, handle(number), numerator(power), denominator(power)))
Base.:^(number::Algebraic, power::Integer) = number^(power // 1)
Base.sqrt(number::Algebraic) = number^(1 // 2)
Base.cbrt(number::Algebraic) = number^(1 // 3)
Base.isfinite(::Algebraic) = true
Base.isinteger(number::Algebraic) = number == floor(BigInt, number)

function Base.floor(::Type{T}, number::Algebraic) where {T<:Integer}
    candidate = floor(BigInt, enclosure(number, 1)[2])
    return T(candidate - (number < candidate))
end
Base.ceil(::Type{T}, number::Algebraic) where {T<:Integer} = T(-floor(BigInt, -number))
Base.trunc(::Type{T}, number::Algebraic) where {T<:Integer} = number < 0 ? ceil(T, number) : floor(T, number)
Base.round(::Type{T}, number::Algebraic, mode::RoundingMode = RoundNearest) where {T<:Integer} = T(rounded(number, mode))
Base.round(number::Algebraic, mode::RoundingMode = RoundNearest; options...) =
    isempty(options) ? Algebraic(rounded(number, mode)) : round(Float64(number), mode; options...)

# A rational number between the same two halves rounds alike in every mode.
function rounded(number::Algebraic, mode::RoundingMode)
    halves = floor(BigInt, 2number)
    near = 2number == halves ? halves // 2 : (2halves + 1) // 4
    return numerator(round(typeof(near), near, mode))
end

function (::Type{T})(number::Algebraic) where {T<:Union{Signed,Unsigned}}
    isinteger(number) || throw(InexactError(nameof(T), T, number))
    return floor(T, number)
end
Base.Integer(number::Algebraic) = isinteger(number) ? floor(BigInt, number) : throw(InexactError(:Integer, Integer, number))
# As for an irrational constant.
Base.big(number::Algebraic) = BigFloat(number)

Base.div(a::Algebraic, b::Algebraic, mode::RoundingMode = RoundToZero) = round(a / b, mode)
Base.fld(a::Algebraic, b::Algebraic) = div(a, b, RoundDown)
Base.mod(a::Algebraic, b::Algebraic) = a - b * fld(a, b)
Base.rem(a::Algebraic, b::Algebraic) = a - b * div(a, b)

const Exact = Union{Rational{BigInt},Algebraic}

"A rational number as one, unless telling would be costly."
function exact(real::Handle)
    number = Algebraic(real)
    has_exact_form(number) || return number
    lower, upper = number.isolating_interval
    return lower == upper ? lower : number
end

reals(list) = Exact[exact(each) for each in items(:real, :list_real, list)]

listed(text::AbstractString) = String(text)
listed(name::Symbol) = String(name)
listed(parts) = join(parts, ", ")
