# The record of what the engine did.

"""
A record that computations add to, even those that fail: see `set!`. It shows as a table. Its properties are `work`,
with counts of `resultants`, `cells` and `conflicts`, and `turns`, each with an `entrant`, `round`, `steps`, `outcome` and `work`.
"""
struct Statistics <: Wrapper
    handle::Handle
end

Statistics() = Statistics(result(:statistics, :statistics_new))

work(counts) = NamedTuple{(:resultants, :cells, :conflicts)}(map(Int, counts))

function turn(statistics::Handle, at::Integer)
    found = results((:string, UInt32, UInt64, Int32, UInt64, UInt64, UInt64), :statistics_turn, statistics, at - 1)
    return (entrant = found[1], round = Int(found[2]), steps = Int(found[3]), outcome = choice(:outcome, found[4]), work = work(found[5:7]))
end

properties(::Statistics) = (
    work = it -> work(results((UInt64, UInt64, UInt64), :statistics_work, it)),
    turns = it -> [turn(it, at) for at in 1:result(UInt64, :statistics_turn_count, it)],
)

Base.show(io::IO, statistics::Statistics) = print(io, result(:string, :statistics_text, handle(statistics)))
