using Subcad
using Test

const CHECKOUT = joinpath(@__DIR__, "..", "..", "..")

function kind_thrown(action)
    try
        action()
    catch thrown
        return thrown isa SubcadError ? thrown.kind : thrown
    end
end

@testset "Subcad" begin
    @testset "the example, which is the paper's section 5.1" begin
        printed = mktemp() do file, io
            redirect_stdout(() -> Base.include(Module(), joinpath(CHECKOUT, "examples", "quadrics.jl")), io)
            close(io)
            readlines(file)
        end
        @test printed[[1, 3]] == ["138 cells, 36 true", "356 cells, 70 true"]
        @test count(read(joinpath(CHECKOUT, "examples", "quadrics.cad"), Problem; invariance = :sign, projection = :mccallum, threads = 2)).cells == 17047
    end

    @testset "the README's lines" begin
        code = match(r"```julia\n(.*?)```"s, read(joinpath(CHECKOUT, "README.md"), String))[1]
        printed = mktemp() do file, io
            redirect_stdout(() -> include_string(Module(), String(code)), io)
            close(io)
            readlines(file)
        end
        @test !isempty(printed) && printed == [found[1] for found in eachmatch(r"# (.*)", code)]
    end

    @test Subcad.version() >= v"0.1"

    @testset "cells" begin
        problem = Problem("x^2 + y^2 == 1 && x < 0"; variables = [:x, :y], constraint = "x^2 + y^2 - 1", invariance = :sign)
        cad = compute(problem)
        @test (length(cad), cad.layers, cad.counts.by_dimension, cad.plan.invariance) == (23, 3, [4, 11, 8], :sign)
        arc = locate(cad, (-3//5, 4//5))
        @test (arc.index, arc.dimension, arc.truths, arc.signs, arc.vertical) == ([3, 4], 1, [true], [0, -1], false)
        @test sprint(show, arc) == "Cell([3, 4]: -1 < x and x < 0 and y = root(x^2 + y^2 - 1, y, 2))"
        @test arc.sample[1] isa Rational{BigInt} && arc.sample[1] == -1//2
        @test arc.sample[2].minimal_polynomial.terms == Dict([2] => 4, [0] => -3)
        @test BigFloat(arc.sample[2]) ≈ sqrt(big(3)) / 2
        @test Float64(arc.sample[2]) ≈ arc.approximate_sample[2]
        @test arc.bounds[2][1].root == 2 && cad[1].bounds[1][1] === nothing
        @test occursin("23-element", sprint(show, MIME("text/plain"), cad))
        @test_throws BoundsError cad[24]

        cells = stream(set!(problem; solutions = true))
        @test [cell.index for cell in cells] == [[2, 2], [3, 2], [3, 4]]
        @test cells.counts.cells == 3 && cells.plan.variables == arc.variables
        @test locate(problem, [5, 0.5]) === nothing
        @test sum(count(set!(problem; shard = (at, 3))).cells for at in 0:2) == 3
    end

    @testset "arrays" begin
        problem = Problem("x^2 + y^2 + z^2 == 1 && x*y + z > 0 && x^3 - y + z^2 < 0"; invariance = :sign)
        cad, cells = compute(problem), stream(problem)
        all = Subcad.arrays(cad)
        @test length(cad) > 1024 && all == Subcad.arrays(stream(problem))
        @test all.index == reduce(hcat, [cell.index for cell in cad]) && all.signs == reduce(hcat, [cell.signs for cell in cad])
        @test all.approximate_sample == reduce(hcat, [cell.approximate_sample for cell in cad])
        @test all.truth == [cell.truth for cell in cad] && all.dimension == [cell.dimension for cell in cad]
        @test hcat(Subcad.arrays(cells, 5).index, Subcad.arrays(cells).index) == all.index
        @test size(Subcad.arrays(cells).signs) == (3, 0)
        @test_throws SubcadError Subcad.arrays(stream(set!(problem; cell_limit = 10)))
    end

    @testset "a cell outlives its parents" begin
        cell = compute(Problem("x^2 = 2"))[2]
        GC.gc()
        @test Subcad.decimal(cell.sample[1], 5) == "-1.41421"
    end

    @testset "terms of any size" begin
        terms = Dict([2, 0] => big(1), [0, 1] => -big(10)^80)
        problem = add_polynomials!(define!(Problem(), "p", Subcad.Polynomial(["x", "y"], terms)), ["p"])
        @test problem.polynomials[1].terms == terms
    end

    @testset "questions" begin
        script = parse(Problem, "(declare-const x Real)(declare-const b Bool)(assert (and b (= (* 3 x) 2)))"; syntax = :smtlib)
        @test decide(script) == (truth = true, witness = Dict("x" => 2//3, "b" => true))
        @test decide(Problem("forall x: x^2 >= 0")) == (truth = true, witness = nothing)
        quadratic = Problem("exists x: x^2 + b*x + c = 0"; variables = "b < c < x")
        @test string(eliminate(quadratic)) == "b^2 - 4*c >= 0"
        @test length(eliminate(quadratic).template.polynomials) == 1 && occursin("(assert", eliminate(quadratic).smtlib)
        @test !eliminate(quadratic; form = :generic).exact
        @test explain(quadratic).levels[3][1].origins == ["input 1"]
        @test explain(quadratic).complexity.variety < explain(quadratic).complexity.complete
        hyperbola = Problem("x*y = 1"; variables = "x < y")
        @test length(components(hyperbola).sites) == 2
        @test isempty(path(hyperbola, (1, 1), (-1, -1)).sites)
        @test adjacency(hyperbola).pairs[1] == (2, 1)
        @test startswith(repr(MIME("image/svg+xml"), Subcad.plot(hyperbola; title = "t", window = (-2, 2, -2, 2.5))), "<svg")
    end

    @testset "numbers" begin
        two = Subcad.Algebraic("x^2 - 2", 1, 2)
        samples = [cell.sample[2] for cell in compute(Problem("x^2 = 2 and y^2 = x^2"; variables = "x < y", solutions = true))]
        @test samples[1] == samples[1] && sort(samples) == [-two, -two, two, two] && length(Set(samples)) == 2
        @test two^2 == 2 && hash(two^2) == hash(2) && isinteger(two^2) && Rational{Int}(two^-2) == 1//2
        @test sqrt(Subcad.Algebraic(2)) == two == Subcad.Algebraic("sqrt(2)") && cbrt(-two^3) == -two && 1 / (two - 1) == two + true
        @test two != sqrt(2) && -Inf < two < 3//2 && !(two < NaN) && two + 0.5 isa Float64 && Subcad.Algebraic(0.5) == 0.5
        @test (floor(Int, -two), ceil(Int, two), floor(two), abs(-two), two.root_number) == (-2, 2, 1, two, 2)
        @test (round(Int, -two), round(two^2 + 1//2), round(Int, -two^2 - 1//2, RoundNearestTiesAway), round(two; digits = 2)) == (-1, 2, -3, 1.41)
        @test (trunc(-two), trunc(Int, two), floor(-two), ceil(two), Int(two^2), BigInt(-two^2), convert(Int8, two^4)) == (-1, 1, -2, 2, 2, -2, 4)
        @test_throws InexactError Int(two)
        @test (mod(-two, 1), rem(-two, 1), mod(3, two), div(3, two), fld(-3, two)) == (2 - two, 1 - two, 3 - 2two, 2, -3)
        @test big(two) isa BigFloat && big(two) ≈ sqrt(big(2))
        @test decide(Problem("forall x: x = 2$(-two)^3 iff x^2 = 32 and x < $(two^2 / 3)")).truth
        @test Subcad.holds_at(:(x^2 < $two * y), (x = two, y = 3//2)) && !Subcad.holds_at(:(x^2 < $two * y), (x = two, y = two))
        lower, upper = Subcad.enclosure(two, 100)
        @test lower < two < upper && upper - lower <= (big(1) // 2)^100 && BigFloat(two / big(10)^200) ≈ sqrt(big(2)) / big(10)^200
        @test sum(Subcad.real_roots(parse(Subcad.Polynomial, "x^3 - 3*x^2 + 1"))) == 3
        costly = sum(Subcad.Algebraic(prime)^(1//11) for prime in (2, 3, 5, 7))
        @test kind_thrown(() -> hash(Subcad.with_limits(costly, Problem(; time_limit = 0.2)))) in (:time_limit, :memory_limit)
    end

    @testset "points, trees and files" begin
        problem = Problem("z^3 + y^2*z < x and x^5 + y > 2*z")
        cad = compute(problem)
        @test cad.plan.variables != problem.variables == cad.variables
        @test all(cell -> locate(cad, cell.sample) == locate(problem, cell) == cell, cad[1:7:end]) && cad[9] in cad
        two = sqrt(Subcad.Algebraic(2))
        @test locate(cad, (x = two, y = 0.5, z = 1)) == locate(cad, [1, 1//2, two])
        @test Subcad.sign_at("x^2 - 2", (x = two,)) == 0 && Subcad.value_at("x^2/4", Dict("x" => two)) == 1//2
        @test all(cell -> Subcad.holds_at("z^3 + y^2*z < x and x^5 + y > 2*z", cell) == cell.truth, cad[1:7:end])

        disc, upper = Subcad.Formula("x^2 + y^2 - 2", <=), Subcad.Formula(:y, >=, "y - x", 1)
        answer = eliminate(Problem(Subcad.exists(:y, disc & upper); method = :local))
        @test decide(Problem(Subcad.forall("x", !Subcad.Formula(answer) | Subcad.Formula("x <= 1") | Subcad.Formula(false)))).truth
        @test length(foldl(&, fill(disc, 2000)).parts) == 2000 && Problem("x = sin(t)").angles == ["t"]
        @test string(Problem("x > 0\ny > x").formula) == "x > 0 and x - y < 0"
        tree = disc & upper & !disc
        @test (tree.kind, length(tree.parts), tree.free_variables) == (:and, 3, ["x", "y"])
        @test (disc.relation, string(disc.polynomial), upper.root, upper.variables) == (:<=, "x^2 + y^2 - 2", 1, ["y"])

        mktempdir() do folder
            layered = compute(set!(problem; layers = 1))
            Subcad.save(joinpath(folder, "saved"), layered)
            back = Subcad.load(joinpath(folder, "saved"))
            @test add_layer!(back) && add_layer!(layered) && back == layered && length(back.polynomials) == 2
            @test kind_thrown(() -> Subcad.load(joinpath(folder, "missing"))) == :invalid
        end
    end

    @testset "shape in space" begin
        problem = Problem("x^2 + y^2 = 2 and z^2 = 1"; variables = "x < y < z")
        circles, start = Subcad.topology(problem), (x = sqrt(Subcad.Algebraic(2)), y = 0, z = 1)
        @test Subcad.shape(circles) == Subcad.shape(circles, 2) == (dimension = 1, euler = 0)
        @test [locate(circles, site.point) for site in components(circles).sites] == [1, 2] && locate(circles, "0, 0, 0") === nothing
        @test Subcad.holds_at(Subcad.Formula(circles, locate(circles, start)), (x = 1, y = 1, z = 1))
        @test !isempty(path(problem, start, (-1, 1, 1)).sites) && isempty(path(circles, start, (1, 1, -1)).sites)
        @test startswith(Subcad.plot_space(problem; angles = (10, 20)).text, "<svg") && startswith(Subcad.mesh(problem), "ply")
        @test !components(set!(problem; walls = true)).exact
    end

    @testset "several constraints" begin
        problem = Problem("x^2 + y^2 = 1 and x = y"; variables = "x < y", constraint = "x - y", variety = true)
        @test count(problem).cells > 2 && count(set!(problem; constraints = :all)).cells == 2
        @test count(set!(Subcad.add_constraint!(problem, "x^2 + y^2 - 1"); constraints = :auto)).cells == 2
    end

    @testset "readable forms" begin
        region = eliminate(Problem("x > 0 and y^2 <= x"; variables = "x < y"); form = :cylindrical_generic)
        @test occursin("y < sqrt(x)", region.readable) && occursin("\\sqrt{x}", repr(MIME("text/latex"), region)) && !region.exact
    end

    @testset "solutions" begin
        found = Subcad.solve(Problem("x^2 + y^2 = 5 and x*y = 2 and x > 0"))
        @test (found.count, [point["y"] for point in found.points], found.cases) == (2, [2, 1], nothing)
        @test Subcad.solve(Problem("x > 1")).cases.readable == "x > 1"
        counts = Subcad.classify(Subcad.set_parameters!(Problem("a*x = 0"), [:a]))
        @test [(region.count, region.formula.text) for region in counts.regions] == [(1, "a != 0"), (Inf, "a = 0")]
        @test (counts.exact, counts.boundary, counts.thresholds) == (true, [], [0])
        @test occursin("1 solution", Subcad.plot(counts; window = (-1, 1)).text)
    end

    @testset "optima" begin
        best = Subcad.optimize(Subcad.maximize!(Problem("x^2 + y^2 <= 1"), "x + y"))
        @test (best.status, best.value^2, 2 * best.witness["x"]) == (:attained, 2, best.value)
        family = Subcad.minimize!(Problem(), :(x^2 + 2p * x))
        @test Subcad.optimize(family) == (status = :unbounded, value = nothing, witness = nothing)
        @test Subcad.holds_at(Subcad.optimal_value(Subcad.set_parameters!(family, [:p])), (p = 3, value = -9))
    end

    @testset "a solver with scopes" begin
        solver = push!(Subcad.Solver(; method = :search))
        @test Subcad.assert!(solver, "x^2 + y^2 < 1") == 1 && length(Subcad.check(solver).witness) == 2
        @test !Subcad.check(solver, "x*y > 1").truth && Subcad.core(solver, "z > 0", "x*y > 1") == [1, 3]
        @test Subcad.core(pop!(solver), "x*y > 1") === nothing && kind_thrown(() -> pop!(solver)) == :invalid
        @test run(Subcad.Script(), "(assert false)(check-sat)") == "unsat\n"
    end

    endless(; options...) = read(joinpath(CHECKOUT, "examples", "piano.cad"), Problem; invariance = :sign, time_limit = 120, options...)

    @testset "garbage collection does not wait for a long call" begin
        if Threads.nthreads() > 1
            token, started, outcome = CancelToken(), Threads.Atomic{Bool}(false), Ref{Any}()
            problem = endless(; cancel = token, progress = _ -> started[] = true)
            Threads.@threads for part in 1:2
                if part == 1
                    outcome[] = kind_thrown(() -> count(problem))
                else
                    while !started[]
                        GC.safepoint()
                        yield()
                    end
                    GC.gc()
                    cancel!(token)
                end
            end
            @test outcome[] == :cancelled
        else
            @test_skip "this needs two threads"
        end
    end

    @testset "a callback that yields stays on its thread" begin
        tasks = map(1:4) do _
            Threads.@spawn begin
                threads = Int[]
                wander(_) = (push!(threads, Threads.threadid()); sleep(0.005); length(threads) < 10 || error("enough"))
                kind_thrown(() -> count(endless(; progress = wander))) == ErrorException("enough") && length(unique(threads)) == 1
            end
        end
        @test all(fetch, tasks)
    end

    @testset "statistics" begin
        problem, record = Problem("x^2 + y^2 < 1 and x*y > 1"; method = :global), Subcad.Statistics()
        found = Subcad.answer(decide, problem)
        won = last(found.statistics.turns)
        @test found.result == (truth = false, witness = nothing) && won.outcome == :answered && won.work.cells > 0
        @test occursin(won.entrant, string(found.statistics))
        @test count(set!(problem; statistics = record)).cells == record.work.cells && isempty(record.turns)
    end

    @testset "certificates" begin
        problem = Problem("x^2 + y^2 < 1 and x*y > 1/4")
        @test occursin("(claim sat)", Subcad.certificate(Subcad.answer(decide, problem); time_limit = 60))
        @test occursin("(claim unsat)", Subcad.certificate(eliminate(problem)))
        @test occursin("(claim unsat)", Subcad.certificate(compute(set!(problem; invariance = :local, solutions = true))))
    end

    @testset "sets" begin
        line = Problem("x^2 < 2")
        @test Subcad.closure(line; form = :cylindrical).annotated == "-sqrt(2) <= x <= sqrt(2)"
        @test (Subcad.interior(line).text, Subcad.boundary(line).text) == ("x^2 - 2 < 0", "x^2 - 2 = 0")
        Subcad.assume!(line, "x > 0")
        @test Subcad.radicals(Subcad.measure(line).exact) == "sqrt(2)"
        @test Subcad.measure(line, "1/x").status == :unbounded
        disc = Problem("x^2 + y^2 < 1")
        @test Subcad.measure(disc; digits = 3).decimal == "3.142"
        @test occursin("subcad-set", Subcad.plot_set(disc).text)
    end

    @testset "Ctrl-C stops a long call" begin
        Base.exit_on_sigint(false)
        interrupt(_) = ccall(:kill, Cint, (Cint, Cint), getpid(), 2)
        sent = Ref(false)
        @test kind_thrown(() -> count(endless(; progress = now -> sent[] || (sent[] = true; interrupt(now))))) isa InterruptException
    end

    @testset "failures leave the problem usable" begin
        problem, token = Problem("x^2 + y^2 < 1"), CancelToken()
        @test kind_thrown(() -> add_formula!(problem, "x + > 0")) == :syntax
        @test kind_thrown(() -> compute(set!(problem; cell_limit = 5))) == :cell_limit
        @test kind_thrown(() -> count(set!(problem; cell_limit = nothing, progress = _ -> error("mine")))) == ErrorException("mine")
        cancel!(token)
        @test iscancelled(token) && kind_thrown(() -> count(set!(problem; progress = nothing, cancel = token))) == :cancelled
        @test_throws ArgumentError set!(problem; projection = :collins)
        @test count(set!(problem; cancel = nothing)).cells == 13
    end
end
