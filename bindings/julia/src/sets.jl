# The solution set as a whole.

described(problem::Problem, name::Symbol, form::Symbol) =
    Elimination(result(:elimination, :answer_elimination, ask((:answer,), problem, name, code(:form, form))[1]), is_exact(form))

"As `eliminate`, for the closure of the solution set in the space of the free variables."
closure(problem::Problem; form::Symbol = :polynomial) = described(problem, :closure, form)
"As `Subcad.closure`, for the interior."
interior(problem::Problem; form::Symbol = :polynomial) = described(problem, :interior, form)
"As `Subcad.closure`, for the boundary."
boundary(problem::Problem; form::Symbol = :polynomial) = described(problem, :boundary, form)

"""
The volume of the solution set, or the integral of a term over it. Returns `(status, exact, lower, upper, decimal,
is_estimate, text)`, with `nothing` for what is not known. The status is `:finite`, `:unbounded` or `:unknown`. The
bounds are proved, and so are the `digits` of the decimal unless it is an estimate.
"""
function measure(problem::Problem, integrand = ""; digits::Integer = 10)
    found, = ask((:answer,), problem, :measure, written(integrand), digits)
    status, value, lower, upper, decimal, is_estimate, text =
        results((Int32, :real, :real, :real, :string, Int32, :string), :answer_measure, found)
    number(part) = part === nothing ? nothing : exact(part)
    return (status = choice(:measure, status), exact = number(value), lower = number(lower), upper = number(upper),
            decimal = decimal, is_estimate = is_estimate == 1, text = text)
end

"Draws the set in two free variables, with its boundary solid where it belongs to the set. The keywords are those of `Subcad.plot`."
plot_set(problem::Problem; title::AbstractString = "", window::Union{Nothing,NTuple{4,Real}} = nothing) =
    Svg(ask((:string,), problem, :plot_set, String(title), window_ends(window))[1])
