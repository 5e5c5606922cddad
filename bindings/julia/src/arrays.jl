# Many cells at once, as arrays.

"""
    Subcad.arrays(cad)
    Subcad.arrays(stream, limit = typemax(Int))

Cells with no object for each: all of a decomposition's, or a stream's next ones. The result is a named tuple of the
matrices `index`, `approximate_sample` and `signs`, which have a column for each cell, and the vectors `dimension`
and `truth`. A sign that is not kept invariant is 2. At the end of a stream they are empty.
"""
function arrays(cad::Decomposition)
    widths = results((UInt32, UInt32), :decomposition_widths, cad.handle)
    return gathered(widths, length(cad), length(cad)) do done, room, columns
        result(UInt64, :decomposition_fill, cad.handle, done, room, widths..., columns...)
    end
end

function arrays(cells::Stream, limit::Integer = typemax(Int))
    limit < 0 && throw(ArgumentError("limit must not be negative, but is $limit"))
    widths = results((UInt32, UInt32), :stream_widths, handle(cells))
    return gathered(widths, 1024, Int(limit)) do _, room, columns
        monitored(() -> result(UInt64, :stream_fill, handle(cells), room, widths..., columns...), cells.monitor)
    end
end

"Lets `fill` write to the end of growing arrays, until it gives no more or there are `limit` cells."
function gathered(fill, (variables, polynomials), least::Int, limit::Int)
    columns = (UInt32[], Float64[], Int8[], UInt32[], Bool[])
    widths = Int.((variables, variables, polynomials, 1, 1))
    fit(cells) = foreach((column, width) -> resize!(column, cells * width), columns, widths)
    done = 0
    while done < limit
        room = min(limit - done, max(least, done))
        fit(done + room)
        ends = map((column, width) -> Ptr{Cvoid}(pointer(column, done * width + 1)), columns, widths)
        added = Int(GC.@preserve columns fill(done, room, ends))
        added == 0 && break
        done += added
    end
    fit(done)
    index, sample, signs = (reshape(columns[at], widths[at], done) for at in 1:3)
    return (index = index, approximate_sample = sample, signs = signs, dimension = columns[4], truth = columns[5])
end
