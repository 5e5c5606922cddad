"""
Exact cylindrical algebraic decompositions (CADs) and sub-decompositions. Start from `Problem`.

The library is `ENV["SUBCAD_LIBRARY"]` if that is set, or else a release's artifact, or else the one on the search path.
"""
module Subcad

import Libdl

export Problem, SubcadError, CancelToken, cancel!, iscancelled
export set!, set_variables!, add_formula!, add_polynomials!, declare_constraint!, define!
export compute, stream, add_layer!, locate, decide, eliminate, explain, adjacency, components, path

include("declarations.jl")
include("library.jl")
include("abi.jl")
include("control.jl")
include("numbers.jl")
include("formula.jl")
include("cells.jl")
include("arrays.jl")
include("statistics.jl")
include("problem.jl")
include("questions.jl")
include("shape.jl")
include("solutions.jl")
include("sets.jl")
include("solver.jl")

end
