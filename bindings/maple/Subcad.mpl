# subcad for Maple, over define_external. MIT OR Apache-2.0. This has not been run in Maple: see docs/maple.md.
#
# A handle is an integer[8], and each result comes back in a hardware array. Free a problem, decomposition,
# stream or token with the procedure for its type. Everything else is copied into Maple values.

Subcad := module()
    option package;
    export Load, Problem, Read, Set, AddFormula, AddPolynomials, DeclareConstraint, Define, Inputs, FreeProblem,
        Token, Cancel, FreeToken, Count, Locate, Compute, Length, Cell, Find, AddLayer, Summary, FreeDecomposition,
        Stream, Next, StreamSummary, FreeStream, Decide, Eliminate, Explain, Adjacency, Components, Path, Plot,
        Save, Restore, Exact, Compare, Decimal, Enclosure, RootNumber, RealRoots, SignAt, ValueAt, HoldsAt, Tree, Answer,
        Topology, Sites, Shape, Component, ComponentAt, Joining, FreeTopology, PlotSpace, Mesh,
        AddConstraint, Readable, Arrays, NextArrays,
        Assume, Closure, Interior, Boundary, Measure, PlotSet, Annotated, Radicals,
        Minimize, Maximize, Parameters, Optimize, OptimalValue,
        Ask, Certificate, Recorder, Recorded, FreeRecorder,
        Solve, Classify, PlotCounts,
        Solver, Assert, Push, Pop, Check, Core, FreeSolver, Script, Run, FreeScript, C;
    local abi, choices, declare, externals, named, slot, check, results, single, buffer, code, taken, text, items, strings, polynomialOf, realOf, reals,
        cellOf, arraysOf, planOf, countsOf, sites, written, inert, using, polynomialFor, realFor, pointFor, formulaOf, formulaFor, handles, state, equations,
        witnessOf, decisionOf, optimumOf, eliminated;

    # `option package` protects the exports, so the table is filled through a local name.
    externals := table();
    C := eval(externals);

    # Fills C with every function of subcad.h, by its name without the prefix.
    Load := proc(library::string := "libsubcad.so.1")
        declare(library);
        if C["abi_version"]() <> abi then
            error "libsubcad has ABI %1, but this module needs %2", C["abi_version"](), abi;
        end if;
        C["version"]();
    end proc;

    slot := proc(kind, size := 1)
        Array(1 .. size, 'datatype' = kind);
    end proc;

    # Calls a function that can fail, and raises its message if it does.
    check := proc(call::string)
        local failure, message;
        failure := slot('integer[8]');
        if C[call](_rest, failure) <> 0 then
            message := C["error_message"](failure[1]);
            C["error_free"](failure[1]);
            error "%1", message;
        end if;
        NULL;
    end proc;

    # The results of a function that has one of each of these kinds.
    results := proc(kinds::list, call::string)
        local slots, filled;
        slots := map(slot, kinds);
        check(call, _rest, op(slots));
        seq(filled[1], filled = slots);
    end proc;

    single := proc(call::string)
        results(['integer[8]'], call, _rest);
    end proc;

    # The array that a function fills, as a list. An array cannot be NULL here, so the buffer grows until it fits.
    buffer := proc(kind, call::string)
        local size, filled, at;
        size := 16;
        do
            filled := slot(kind, size);
            try
                return [seq(filled[at], at = 1 .. single(call, _rest, filled, size))];
            catch "%1":
                if not StringTools:-IsPrefix("the buffer holds", lastexception[3]) then error; end if;
            end try;
            size := 16 * size;
        end do;
    end proc;

    code := proc(group::string, choice::string)
        local at;
        if not member(choice, map(lhs, choices[group]), 'at') then
            error "%1 must be one of %2, not %3", group, map(lhs, choices[group]), choice;
        end if;
        rhs(choices[group][at]);
    end proc;

    named := proc(group::string, number::integer)
        local pair;
        for pair in choices[group] do
            if rhs(pair) = number then return lhs(pair); end if;
        end do;
        "unknown";
    end proc;

    # Copies the text that a string handle lends, and frees the handle.
    taken := proc(handle)
        local copied;
        copied := C["string_text"](handle);
        C["string_free"](handle);
        copied;
    end proc;

    text := proc(call::string)
        taken(single(call, _rest));
    end proc;

    # Applies `read_item` to each item of a list, and frees the list.
    items := proc(handle, getter::string, read_item)
        local at;
        try
            return [seq(read_item(single(getter, handle, at)), at = 0 .. C["list_length"](handle) - 1)];
        finally
            C["list_free"](handle);
        end try;
    end proc;

    strings := handle -> items(handle, "list_string", taken);

    written := proc(given)
        if type(given, 'string') then given; else sprintf("%q", `if`(type(given, '{list, set}'), op(given), given)); end if;
    end proc;

    # Applies `job` to a handle of this kind, and frees the handle.
    using := proc(kind::string, handle, job)
        try
            return job(handle);
        finally
            C[cat(kind, "_free")](handle);
        end try;
    end proc;

    # Evaluates a formula that was passed unevaluated. Maple would take the `x = 0` in `x = 0 or y > 0` for false.
    inert := proc(given)
        local head;
        for head in [['`and`', 'And'], ['`or`', 'Or'], ['`not`', 'Not'], ['`xor`', 'Xor'], ['`implies`', 'Implies']] do
            if type(given, head[1]) then return head[2](op(map(inert, [op(given)]))); end if;
        end do;
        if type(given, 'specfunc(anything, {And, Or, Not, Xor, Implies, Exists, ForAll})') then
            map(inert, given);
        elif type(eval(given), 'truefalse') and not type(given, 'truefalse') then
            error "%1 has already been evaluated to %2; write formulae with And, Or and Not", given, eval(given);
        else
            eval(given);
        end if;
    end proc;

    # Each of these makes a handle from Maple values.

    # It crosses term by term, and must have integer coefficients.
    polynomialFor := proc(given::polynom(integer), ring::list(name) := [])
        local variables, handle, coefficients, monomials, at, powers, bytes;
        variables := `if`(ring = [], [op(indets(given, 'name') union {'_Z'})], ring);
        handle := single("polynomial_new", written(variables));
        try
            coefficients := [coeffs(expand(given), variables, 'monomials')];
            for at to nops(coefficients) do
                if coefficients[at] = 0 then next; end if;
                powers := Array(map2(degree, [monomials][at], variables), 'datatype' = 'integer[4]');
                bytes := Array(map(byte -> modp(byte + 128, 256) - 128, convert(abs(coefficients[at]), 'base', 256)), 'datatype' = 'integer[1]');
                check("polynomial_add_term", handle, powers, nops(variables), signum(coefficients[at]), bytes, numelems(bytes));
            end do;
        catch:
            C["polynomial_free"](handle);
            error;
        end try;
        handle;
    end proc;

    # From sums, products and rational powers of numbers, and of RootOfs that have an isolating interval.
    realFor := proc(given)
        local pair;
        pair := (a, b, job) -> using("real", realFor(a), x -> using("real", realFor(b), y -> job(x, y)));
        if type(given, 'RootOf') and nops(given) = 2 and type(op(2, given), 'range') then
            using("polynomial", polynomialFor(numer(op(1, given))), p -> pair(op(op(2, given)), (x, y) -> single("polynomial_root_between", p, x, y, 0)));
        elif type(given, '`+`') then
            pair(op(1, given), given - op(1, given), (x, y) -> single("real_add", x, y));
        elif type(given, '`*`') then
            pair(op(1, given), subsop(1 = 1, given), (x, y) -> single("real_multiply", x, y));
        elif type(given, 'anything^rational') then
            using("real", realFor(op(1, given)), x -> single("real_power", x, numer(op(2, given)), denom(op(2, given))));
        else
            single("real_parse", written(given), 0);
        end if;
    end proc;

    # From equations, as in a witness.
    pointFor := proc(given::{list, set}(equation))
        local handle, coordinate;
        handle := single("point_new", 0, 0);
        try
            for coordinate in given do
                using("real", realFor(rhs(coordinate)), x -> check("point_set", handle, convert(lhs(coordinate), 'string'), x));
            end do;
        catch:
            C["point_free"](handle);
            error;
        end try;
        handle;
    end proc;

    # Polynomials cross term by term. Anything else is read as text, which is also where its meaning is settled.
    formulaFor := proc(given)
        local kind, parts, part, relation, side;
        relation := table(['`<`' = "less", '`<=`' = "at-most", '`=`' = "equal", '`<>`' = "unequal"])[op(0, given)];
        if type(given, 'specfunc(anything, {And, Or, Not})') and nops(given) > 0 then
            kind, parts := StringTools:-LowerCase(convert(op(0, given), 'string')), [];
            try
                for part in [op(given)] do parts := [op(parts), formulaFor(part)]; end do;
                return single("formula_connect", code("formula", kind), Array(1 .. nops(parts), parts, 'datatype' = 'integer[8]'), nops(parts));
            finally
                map(C["formula_free"], parts);
            end try;
        elif type(given, 'specfunc(anything, {Exists, ForAll})') and nops(given) = 2 then
            kind := StringTools:-LowerCase(convert(op(0, given), 'string'));
            using("formula", formulaFor(op(2, given)), body -> single("formula_quantify", code("formula", kind), written(op(1, given)), body));
        elif type(relation, 'string') and type([op(given)], '[name, specfunc(anything, NthRoot)]') then
            side := rhs(given);
            using("polynomial", polynomialFor(numer(subs(op(2, side) = lhs(given), op(1, side)))),
                p -> single("formula_root", convert(lhs(given), 'string'), code("relation", relation), p, op(3, side)));
        elif type(relation, 'string') and type([op(given)], '[specfunc(anything, NthRoot), name]') then
            side, relation := lhs(given), subs(["less" = "greater", "at-most" = "at-least"], relation);
            using("polynomial", polynomialFor(numer(subs(op(2, side) = rhs(given), op(1, side)))),
                p -> single("formula_root", convert(rhs(given), 'string'), code("relation", relation), p, op(3, side)));
        elif type(relation, 'string') and type([op(given)], 'list(polynom(rational))') then
            side := lhs(given) - rhs(given);
            using("polynomial", polynomialFor(expand(side * abs(denom(normal(side))))), p -> single("formula_atom", p, code("relation", relation)));
        else
            using("problem", single("problem_new", 0, 0), proc(scratch)
                check("problem_add_formula", scratch, written(given));
                single("problem_formula", scratch);
            end proc);
        end if;
    end proc;

    # Each of these reads a handle into Maple values, and frees it.

    polynomialOf := proc(handle, given::list := [])
        local names, total, term, powers, bytes, side, at;
        names := `if`(given = [], map(convert, strings(single("polynomial_variables", handle)), 'symbol'), given);
        total := 0;
        side := slot('integer[4]');
        for term from 0 to single("polynomial_term_count", handle) - 1 do
            powers := buffer('integer[4]', "polynomial_exponents", handle, term);
            bytes := buffer('integer[1]', "polynomial_coefficient", handle, term, side);
            total := total + side[1] * add(modp(bytes[at], 256) * 256^(at - 1), at = 1 .. nops(bytes))
                * mul(names[at]^powers[at], at = 1 .. nops(names));
        end do;
        C["polynomial_free"](handle);
        total;
    end proc;

    # A rational number, or a RootOf with an isolating interval. A float, if that is costly and not `wanted`.
    realOf := proc(handle, wanted::truefalse := true)
        local ends;
        try
            if not wanted and results(['integer[4]'], "real_try_exact_form", handle) = 0 then
                return results(['float[8]'], "real_to_double", handle);
            end if;
            ends := map(parse@taken, [results(['integer[8]' $ 2], "real_isolating_interval", handle)]);
            if ends[1] = ends[2] then return ends[1]; end if;
            return RootOf(polynomialOf(single("real_minimal_polynomial", handle), [_Z]), _Z, ends[1] .. ends[2]);
        finally
            C["real_free"](handle);
        end try;
    end proc;

    # Lists of names and of reals, as equations. A value whose exact form passes a limit is a float.
    equations := proc(names, values)
        local value;
        value := proc(handle)
            try
                C["polynomial_free"](single("real_minimal_polynomial", handle));
            catch:
                NULL;
            end try;
            realOf(handle, false);
        end proc;
        zip(`=`, map(convert, strings(names), 'symbol'), items(values, "list_real", value));
    end proc;

    # With And, Or, Not, Exists and ForAll, and NthRoot(p, y, k) for the k-th real root of p in y.
    formulaOf := proc(handle)
        local node, kind, parts, names, left, right;
        node := [results(['integer[4]', 'integer[8]', 'integer[8]'], "formula_node", handle)];
        kind, parts := named("formula", node[1]), items(node[2], "list_formula", formulaOf);
        names := map(convert, strings(node[3]), 'symbol');
        if member(kind, ["atom", "root"]) then
            node := [results(['integer[8]', 'integer[4]', 'integer[4]'], "formula_comparison", handle)];
            left, right := polynomialOf(node[1]), 0;
            if kind = "root" then left, right := names[1], 'NthRoot'(left, names[1], node[3]); end if;
            kind := named("relation", node[2]);
        end if;
        C["formula_free"](handle);
        table([
            "true" = (0 = 0), "false" = (0 = 1), "not" = 'Not'(op(parts)), "and" = 'And'(op(parts)), "or" = 'Or'(op(parts)),
            "exists" = 'Exists'(names, op(parts)), "forall" = 'ForAll'(names, op(parts)),
            "less" = (left < right), "at-most" = (left <= right), "equal" = (left = right),
            "unequal" = (left <> right), "at-least" = (right <= left), "greater" = (right < left)
        ])[kind];
    end proc;

    reals := handle -> items(handle, "list_real", realOf);

    # With `exact`, the sample is exact and the cell has its bounds. A sign of 2 is not kept invariant.
    cellOf := proc(handle, exact::truefalse := false)
        local names, cell, level, ends;
        if handle = 0 then return NULL; end if;
        names := strings(single("cell_variables", handle));
        cell := table([
            "variables" = names,
            "index" = buffer('integer[4]', "cell_index", handle),
            "dimension" = results(['integer[4]'], "cell_dimension", handle),
            "truth" = evalb(results(['integer[4]'], "cell_truth", handle) = 1),
            "truths" = map(truth -> evalb(truth = 1), buffer('integer[4]', "cell_truths", handle)),
            "vertical" = evalb(results(['integer[4]'], "cell_is_vertical", handle) = 1),
            "signs" = buffer('integer[4]', "cell_signs", handle),
            "sample" = buffer('float[8]', "cell_approximate_sample", handle),
            "description" = text("cell_description", handle)
        ]);
        if exact then
            cell["sample"] := reals(single("cell_sample", handle));
            cell["point"] := zip(`=`, map(convert, names, 'symbol'), cell["sample"]);
            for level to nops(names) do
                ends := [results(['integer[8]', 'integer[4]', 'integer[8]', 'integer[4]'], "cell_bounds", handle, level - 1)];
                cell["bounds", level] := [
                    `if`(ends[1] = 0, -infinity, [polynomialOf(ends[1]), ends[2]]),
                    `if`(ends[3] = 0, infinity, [polynomialOf(ends[3]), ends[4]])
                ];
            end do;
        end if;
        C["cell_free"](handle);
        eval(cell);
    end proc;

    planOf := proc(handle)
        local plan;
        plan := table([
            "variables" = strings(single("plan_variables", handle)),
            "projection" = named("projection", results(['integer[4]'], "plan_projection", handle)),
            "invariance" = named("invariance", results(['integer[4]'], "plan_invariance", handle)),
            "reasons" = strings(single("plan_reasons", handle))
        ]);
        C["plan_free"](handle);
        eval(plan);
    end proc;

    countsOf := proc(handle)
        local totals, counts;
        totals := [results(['integer[8]' $ 3], "counts_totals", handle)];
        counts := table([
            "cells" = totals[1], "true" = totals[2], "vertical" = totals[3],
            "by_dimension" = buffer('integer[8]', "counts_by_dimension", handle),
            "by_level" = buffer('integer[8]', "counts_by_level", handle)
        ]);
        C["counts_free"](handle);
        eval(counts);
    end proc;

    sites := proc(call::string)
        local found;
        found := [results(['integer[8]', 'integer[8]', 'integer[4]', 'integer[8]'], call, _rest)];
        table([
            "cells" = items(found[1], "list_cell", cellOf), "points" = items(found[2], "list_list", reals),
            "exact" = evalb(found[3] = 1), "plan" = planOf(found[4])
        ]);
    end proc;

    # Text keeps the order in which its variables appear. Only NthRoot needs a tree.
    state := proc(problem, formula)
        if has(formula, 'NthRoot') then
            using("formula", formulaFor(formula), tree -> check("problem_add_tree", problem, tree));
        else
            check("problem_add_formula", problem, written(formula));
        end if;
    end proc;

    # A problem in a list of variables from the lowest up, or in [] to leave the order to the engine.
    Problem := proc(variables::{list, string}, formula::uneval)
        local problem;
        problem := single("problem_new", 0, 0);
        try
            if variables <> [] then check("problem_set_variables", problem, written(variables)); end if;
            if _npassed > 1 and not type(formula, 'identical("")') then state(problem, inert(formula)); end if;
        catch:
            C["problem_free"](problem);
            error;
        end try;
        problem;
    end proc;

    # `limits` is a problem whose limits hold while the file is read.
    Read := proc(file::string, syntax::string := "cad", limits::integer := 0)
        local bytes;
        bytes := FileTools:-Binary:-ReadFile(file);
        single("problem_read_within", bytes, numelems(bytes), code("syntax", syntax), limits);
    end proc;

    # Options as equations, such as "projection" = "mccallum", "layers" = 1, "variety" = true or "shard" = [0, 8].
    Set := proc(problem)
        local given, key, setting;
        for given in [_rest] do
            key, setting := op(given);
            if assigned(choices[key]) then
                setting := code(key, setting);
            elif type(setting, 'truefalse') then
                setting := `if`(setting, 1, 0);
            elif key = "time_limit" then
                setting := evalf(setting);
            end if;
            check(cat("problem_set_", key), problem, `if`(type(setting, 'list'), op(setting), setting));
        end do;
        problem;
    end proc;

    AddFormula := proc(problem, formula::uneval)
        state(problem, inert(formula));
    end proc;
    AddPolynomials := (problem, polynomials) -> check("problem_add_polynomials", problem, written(polynomials));
    DeclareConstraint := (problem, constraint) -> check("problem_declare_constraint", problem, written(constraint));

    # Lets `label` stand for a polynomial with integer coefficients, which crosses term by term.
    Define := proc(problem, label::string, given::polynom(integer), variables::list(name))
        using("polynomial", polynomialFor(given, variables), p -> check("problem_define", problem, label, p));
    end proc;

    Inputs := problem -> table([
        "variables" = strings(single("problem_variables", problem)),
        "free_variables" = strings(single("problem_free_variables", problem)),
        "polynomials" = items(single("problem_polynomials", problem), "list_polynomial", polynomialOf),
        "formula" = formulaOf(single("problem_formula", problem)),
        "angles" = strings(single("problem_angles", problem)),
        "notes" = strings(single("problem_notes", problem))
    ]);

    FreeProblem := problem -> C["problem_free"](problem);

    # For Set(problem, "cancel_token" = token).
    Token := () -> single("cancel_token_new");
    Cancel := token -> C["cancel_token_cancel"](token);
    FreeToken := token -> C["cancel_token_free"](token);

    Count := problem -> countsOf(single("count", problem));
    Locate := proc(problem, point)
        if type(point, '{list, set}(equation)') then
            cellOf(using("point", pointFor(point), at -> single("locate_point", problem, at)), _rest);
        else
            cellOf(single("locate", problem, written(point)), _rest);
        end if;
    end proc;

    # Hardware arrays with room for `rows` cells, one to a row, and cut to as many as `job` fills.
    arraysOf := proc(rows, widths::list, job)
        local blank, columns, count;
        blank := (kind, width) -> Array(1 .. max(rows, 1), 1 .. max(width, 1), 'datatype' = kind, 'order' = 'C_order');
        columns := [blank('integer[4]', widths[1]), blank('float[8]', widths[1]), blank('integer[1]', widths[2]),
            slot('integer[4]', max(rows, 1)), slot('integer[1]', max(rows, 1))];
        count := job(widths, columns);
        table([
            "count" = count, "index" = columns[1][1 .. count, 1 .. widths[1]], "sample" = columns[2][1 .. count, 1 .. widths[1]],
            "signs" = columns[3][1 .. count, 1 .. widths[2]], "dimension" = columns[4][1 .. count], "truth" = columns[5][1 .. count]
        ]);
    end proc;

    Compute := problem -> single("compute", problem);
    Length := cad -> C["decomposition_length"](cad);
    Cell := proc(cad, at)
        cellOf(single("decomposition_cell", cad, at - 1), _rest);
    end proc;
    # All the cells, as a table of arrays.
    Arrays := proc(cad)
        arraysOf(Length(cad), [results(['integer[4]' $ 2], "decomposition_widths", cad)],
            (w, c) -> single("decomposition_fill", cad, 0, Length(cad), w[1], w[2], c[1], c[2], c[3], c[4], c[5]));
    end proc;
    # The number of the cell that holds a point, or 0.
    Find := proc(cad, point)
        if type(point, '{list, set}(equation)') then
            using("point", pointFor(point), at -> single("decomposition_locate_point", cad, at)) + 1;
        else
            single("decomposition_locate", cad, written(point)) + 1;
        end if;
    end proc;
    AddLayer := proc(cad, limits := 0)
        evalb(results(['integer[4]'], "decomposition_add_layer", cad, limits) = 1);
    end proc;
    Summary := proc(cad)
        local inputs;
        inputs := [results(['integer[8]' $ 2], "decomposition_inputs", cad)];
        table([
            "counts" = countsOf(single("decomposition_counts", cad)), "plan" = planOf(single("decomposition_plan", cad)),
            "layers" = results(['integer[4]'], "decomposition_layers", cad),
            "variables" = strings(inputs[1]), "polynomials" = items(inputs[2], "list_polynomial", polynomialOf)
        ]);
    end proc;
    Save := (cad, file::string) -> check("decomposition_save", cad, file);
    Restore := proc(file::string, limits := 0)
        single("decomposition_load", file, limits);
    end proc;
    FreeDecomposition := cad -> C["decomposition_free"](cad);

    Stream := problem -> single("stream_new", problem);
    # The next cell, or NULL at the end.
    Next := proc(cells)
        cellOf(single("stream_next", cells), _rest);
    end proc;
    # Up to `rows` more cells, as from Arrays. The count is 0 at the end.
    NextArrays := proc(cells, rows::posint)
        arraysOf(rows, [results(['integer[4]' $ 2], "stream_widths", cells)],
            (w, c) -> single("stream_fill", cells, rows, w[1], w[2], c[1], c[2], c[3], c[4], c[5]));
    end proc;
    StreamSummary := cells -> table([
        "counts" = countsOf(single("stream_counts", cells)), "plan" = planOf(single("stream_plan", cells)),
        "polynomials" = items(single("stream_polynomials", cells), "list_polynomial", polynomialOf)
    ]);
    FreeStream := cells -> C["stream_free"](cells);

    # These read an answer, and leave it to the caller to free.
    witnessOf := answer -> equations(results(['integer[8]' $ 2], "answer_witness", answer));
    decisionOf := answer -> (evalb(results(['integer[4]'], "answer_truth", answer) = 1), witnessOf(answer));
    optimumOf := proc(answer)
        local found;
        found := [results(['integer[4]', 'integer[8]'], "answer_optimum", answer)];
        named("optimum", found[1]), `if`(found[2] = 0, undefined, realOf(found[2])), witnessOf(answer);
    end proc;
    eliminated := answer -> using("elimination", single("answer_elimination", answer), found -> formulaOf(single("elimination_formula", found)));

    # The truth, and a list of equations for the witness.
    Decide := problem -> using("answer", single("decide_answer", problem), decisionOf);

    # For Set(problem, "statistics" = recorder). Each computation then adds to it, even one that fails.
    Recorder := () -> single("statistics_new");
    # Each turn is a list: the entrant, round, steps and outcome, then its work. Work is resultants, cells and conflicts.
    Recorded := proc(recorder)
        local turn, at;
        turn := proc(number)
            local found;
            found := [results(['integer[8]', 'integer[4]', 'integer[8]', 'integer[4]', 'integer[8]' $ 3], "statistics_turn", recorder, number)];
            [taken(found[1]), found[2], found[3], named("outcome", found[4]), found[5 .. 7]];
        end proc;
        table([
            "text" = text("statistics_text", recorder), "work" = [results(['integer[8]' $ 3], "statistics_work", recorder)],
            "turns" = [seq(turn(at), at = 0 .. single("statistics_turn_count", recorder) - 1)]
        ]);
    end proc;
    FreeRecorder := recorder -> C["statistics_free"](recorder);

    # A table with the "result" of Decide, Optimize or Answer as a list, and the "statistics" as from Recorded.
    Ask := proc(problem, question::identical("decide", "optimize", "eliminate"), form::string := "polynomial")
        local handle, reader;
        if question = "decide" then
            handle, reader := single("decide_answer", problem), decisionOf;
        elif question = "optimize" then
            handle, reader := single("optimize_answer", problem), optimumOf;
        else
            handle, reader := single("eliminate_answer", problem, code("form", form)), eliminated;
        end if;
        using("answer", handle, answer -> table([
            "result" = [reader(answer)], "statistics" = using("statistics", single("answer_statistics", answer), Recorded)
        ]));
    end proc;

    # The text of a proof of the answer, for subcad-check, under the problem's limits. For "cells" the problem must ask
    # for the solutions, with local invariance.
    Certificate := proc(problem, question::identical("decide", "optimize", "eliminate", "optimal_value", "cells"), form::string := "polynomial")
        local handle;
        if question = "decide" then
            handle := single("decide_answer", problem);
        elif question = "optimize" then
            handle := single("optimize_answer", problem);
        elif question = "cells" then
            return using("decomposition", single("compute", problem), cad -> text("decomposition_certificate", cad, problem));
        else
            return using("elimination", single(question, problem, code("form", form)), answer -> text("elimination_certificate", answer, problem));
        end if;
        using("answer", handle, answer -> text("answer_certificate", answer, problem));
    end proc;

    # The formula as text, in our syntax or with `smtlib` in SMT-LIB's.
    Eliminate := proc(problem, form::string := "polynomial", smtlib::truefalse := false)
        using("elimination", single("eliminate", problem, code("form", form)),
            answer -> text(`if`(smtlib, "elimination_smtlib", "elimination_text"), answer));
    end proc;

    # As Eliminate, as a Maple formula that can be part of the next question.
    Answer := proc(problem, form::string := "polynomial")
        using("answer", single("eliminate_answer", problem, code("form", form)), eliminated);
    end proc;

    # Text or a formula as the library understands it, with terms that are not polynomials written out.
    Tree := proc(formula::uneval)
        formulaOf(formulaFor(inert(formula)));
    end proc;

    # These take real algebraic numbers: see realFor.
    Exact := number -> realOf(realFor(number));
    Compare := (a, b) -> using("real", realFor(a), x -> using("real", realFor(b), y -> results(['integer[4]'], "real_compare", x, y)));
    Decimal := (number, digits::nonnegint) -> using("real", realFor(number), x -> text("real_decimal", x, digits));
    Enclosure := (number, bits::nonnegint) -> using("real", realFor(number), x -> map(realOf, [results(['integer[8]' $ 2], "real_enclosure", x, bits)]));
    RootNumber := number -> using("real", realFor(number), x -> results(['integer[4]'], "real_root_number", x));
    RealRoots := given -> using("polynomial", polynomialFor(numer(given)), p -> reals(single("polynomial_real_roots", p, 0)));

    # These take a point as equations, such as a witness or the "point" of an exact cell.
    ValueAt := proc(given::polynom(rational), point)
        local scale;
        scale := abs(denom(normal(given)));
        realOf(using("point", pointFor(point), at -> using("polynomial", polynomialFor(expand(scale * given)), p -> single("point_value", at, p)))) / scale;
    end proc;
    SignAt := proc(given::polynom(rational), point)
        using("point", pointFor(point), at -> using("polynomial", polynomialFor(expand(abs(denom(normal(given))) * given)),
            p -> results(['integer[4]'], "point_sign", at, p)));
    end proc;
    HoldsAt := proc(formula::uneval, point)
        using("point", pointFor(point), at -> using("formula", formulaFor(inert(formula)),
            tree -> evalb(results(['integer[4]'], "point_satisfies", at, tree) = 1)));
    end proc;

    Explain := proc(problem)
        local handle, report, level, lists;
        handle := single("explain", problem);
        report := table([
            "text" = text("explanation_text", handle), "plan" = planOf(single("explanation_plan", handle)),
            "complexity" = buffer('float[8]', "explanation_complexity", handle)
        ]);
        for level to nops(report["plan"]["variables"]) do
            lists := [results(['integer[8]' $ 3], "explanation_factors", handle, level - 1)];
            report["factors", level] := [strings(lists[1]), items(lists[2], "list_polynomial", polynomialOf), items(lists[3], "list_list", strings)];
        end do;
        C["explanation_free"](handle);
        eval(report);
    end proc;

    Adjacency := proc(problem)
        local found, ends, at;
        found := [results(['integer[8]' $ 3], "adjacency", problem)];
        ends := items(found[2], "list_integer", position -> position + 1);
        table([
            "cells" = items(found[1], "list_cell", cellOf), "plan" = planOf(found[3]),
            "pairs" = [seq([ends[at], ends[at + 1]], at = 1 .. nops(ends), 2)]
        ]);
    end proc;

    Components := problem -> sites("components", problem);
    Path := (problem, start, goal) -> sites("path", problem, written(start), written(goal));

    # SVG text. The window is [left, right, bottom, top].
    Plot := proc(problem, title::string := "", window::list := [])
        if window = [] then
            text("plot_all", problem, title, 0);
        else
            text("plot", problem, title, Array(1 .. 4, evalf(window), 'datatype' = 'float[8]'));
        end if;
    end proc;

    # The components with all their cells. They are numbered from 1, as their sites are.
    Topology := problem -> single("topology_new", problem);
    Sites := found -> sites("topology_sites", found);
    # The dimension and the Euler characteristic of a component, or of the whole set.
    Shape := proc(found, component::nonnegint := 0)
        results(['integer[4]', 'integer[8]'], "topology_shape", found, component - 1);
    end proc;
    Component := (found, component::posint) -> formulaOf(formulaFor(text("topology_formula", found, component - 1)));
    # These take points as equations. The first gives 0 outside the set.
    ComponentAt := proc(found, point, limits := 0)
        using("point", pointFor(point), at -> single("topology_locate", found, at, limits)) + 1;
    end proc;
    Joining := proc(found, start, goal, limits := 0)
        using("point", pointFor(start), a -> using("point", pointFor(goal), b -> sites("topology_path", found, a, b, limits)));
    end proc;
    FreeTopology := found -> C["topology_free"](found);

    # SVG text, and PLY text. The window has the least and the greatest value of each variable in turn.
    PlotSpace := proc(problem, title::string := "", window::list := [], turn::realcons := -58, rise::realcons := 24)
        if window = [] then
            text("plot_space_all", problem, title, 0, evalf(turn), evalf(rise));
        else
            text("plot_space", problem, title, Array(1 .. 6, evalf(window), 'datatype' = 'float[8]'), evalf(turn), evalf(rise));
        end if;
    end proc;
    Mesh := proc(problem, window::list := [])
        if window = [] then
            text("mesh_all", problem, 0);
        else
            text("mesh", problem, Array(1 .. 6, evalf(window), 'datatype' = 'float[8]'));
        end if;
    end proc;

    # Eliminate does not repeat an assumption, and other questions conjoin it.
    Assume := (problem, formula) -> check("problem_assume", problem, written(formula));

    Closure := proc(problem, form::string := "polynomial")
        using("answer", single("closure", problem, code("form", form)), eliminated);
    end proc;
    Interior := proc(problem, form::string := "polynomial")
        using("answer", single("interior", problem, code("form", form)), eliminated);
    end proc;
    Boundary := proc(problem, form::string := "polynomial")
        using("answer", single("boundary", problem, code("form", form)), eliminated);
    end proc;

    # A table with the "status", "is_estimate" and "text", and the "exact", "lower", "upper" and "decimal" or undefined.
    Measure := proc(problem, integrand := "", digits::nonnegint := 10)
        local found, number;
        found := using("answer", single("measure", problem, written(integrand), digits),
            answer -> [results(['integer[4]', 'integer[8]' $ 4, 'integer[4]', 'integer[8]'], "answer_measure", answer)]);
        number := handle -> `if`(handle = 0, undefined, realOf(handle));
        table([
            "status" = named("measure", found[1]), "exact" = number(found[2]), "lower" = number(found[3]), "upper" = number(found[4]),
            "decimal" = `if`(found[5] = 0, undefined, taken(found[5])), "is_estimate" = evalb(found[6] = 1), "text" = taken(found[7])
        ]);
    end proc;

    # As Plot, for the set without its cells.
    PlotSet := proc(problem, title::string := "", window::list := [])
        if window = [] then
            text("plot_set_all", problem, title, 0);
        else
            text("plot_set", problem, title, Array(1 .. 4, evalf(window), 'datatype' = 'float[8]'));
        end if;
    end proc;

    # As Readable, with long polynomials named, and the decimals of roots.
    Annotated := proc(problem, form::string := "cylindrical")
        using("elimination", single("eliminate", problem, code("form", form)), answer -> text("elimination_annotated", answer));
    end proc;

    # Text such as "1 - sqrt(2)", or undefined.
    Radicals := proc(number)
        local handle;
        handle := using("real", realFor(number), x -> single("real_radicals", x));
        `if`(handle = 0, undefined, taken(handle));
    end proc;

    AddConstraint := (problem, constraint) -> check("problem_add_constraint", problem, written(constraint));

    # As Eliminate, for people: case by case, with quotients and radicals.
    Readable := proc(problem, form::string := "cylindrical", asLatex::truefalse := false)
        using("elimination", single("eliminate", problem, code("form", form)),
            answer -> text(`if`(asLatex, "elimination_latex", "elimination_readable"), answer));
    end proc;

    Minimize := (problem, term) -> check("problem_minimize", problem, written(term));
    Maximize := (problem, term) -> check("problem_maximize", problem, written(term));
    Parameters := (problem, names) -> check("problem_set_parameters", problem, written(names));

    # The status, the value or `undefined`, and a list of equations for the witness.
    Optimize := problem -> using("answer", single("optimize_answer", problem), optimumOf);

    # As Answer, in the parameters and `value`.
    OptimalValue := proc(problem, form::string := "polynomial")
        using("elimination", single("optimal_value", problem, code("form", form)), answer -> formulaOf(single("elimination_formula", answer)));
    end proc;

    # A list of the real solutions, each a list of equations, or a formula for them if they are infinitely many.
    Solve := proc(problem)
        local listed;
        listed := proc(found)
            local number, at;
            number := single("solutions_count", found);
            if number < 0 then
                using("elimination", single("solutions_cases", found), answer -> formulaOf(single("elimination_formula", answer)));
            else
                [seq(equations(results(['integer[8]', 'integer[8]'], "solutions_point", found, at)), at = 0 .. number - 1)];
            end if;
        end proc;
        using("solutions", single("solve", problem), listed);
    end proc;

    # The regions, each as [count, formula, sample]; the boundary of a generic answer; and one parameter's thresholds.
    Classify := proc(problem, form::string := "polynomial")
        local region, listed;
        region := proc(found, at)
            local parts;
            parts := [results(['integer[8]', 'integer[8]', 'integer[8]', 'integer[8]'], "classification_region", found, at)];
            [`if`(parts[1] < 0, infinity, parts[1]),
                using("elimination", parts[2], answer -> formulaOf(single("elimination_formula", answer))), equations(parts[3], parts[4])];
        end proc;
        listed := proc(found)
            local at;
            [seq(region(found, at), at = 0 .. C["classification_length"](found) - 1)],
                items(single("classification_boundary", found), "list_polynomial", polynomialOf), reals(single("classification_thresholds", found));
        end proc;
        using("classification", single("classify", problem, code("form", form)), listed);
    end proc;

    # SVG text of the open regions of one or two parameters. The window is as for Plot.
    PlotCounts := proc(problem, title::string := "", window::list := [])
        local draw;
        draw := proc(found)
            if window = [] then
                text("classification_plot_all", found, title, 0, problem);
            else
                text("classification_plot", found, title, Array(1 .. 4, evalf(window), 'datatype' = 'float[8]'), problem);
            end if;
        end proc;
        using("classification", single("classify", problem, code("form", "generic")), draw);
    end proc;

    # An assertion or an assumption is a problem. `settings` is one whose options and limits are used.
    Solver := () -> single("solver_new");
    Assert := (solver, problem) -> single("solver_assert", solver, problem) + 1;
    Push := solver -> check("solver_push", solver);
    Pop := solver -> check("solver_pop", solver);
    # An array cannot be empty here.
    handles := problems -> Array(1 .. nops(problems) + 1, [op(problems), 0], 'datatype' = 'integer[8]');
    # As Decide.
    Check := proc(solver, assumptions::list := [], settings := 0)
        using("answer", single("solver_check_answer", solver, handles(assumptions), nops(assumptions), settings), decisionOf);
    end proc;
    # The numbers of some that cannot all be true, with the assumptions last, or FAIL if all can.
    Core := proc(solver, assumptions::list := [], settings := 0)
        local numbers;
        numbers := single("solver_core", solver, handles(assumptions), nops(assumptions), settings);
        if numbers = 0 then FAIL; else items(numbers, "list_integer", number -> number + 1); end if;
    end proc;
    FreeSolver := solver -> C["solver_free"](solver);

    Script := () -> single("script_new");
    # The responses to SMT-LIB commands.
    Run := proc(script, commands::string, settings := 0)
        text("script_run", script, commands, settings);
    end proc;
    FreeScript := script -> C["script_free"](script);

    # Generated from subcad.h by `make header`. Do not edit.
    abi := 1;
    choices := table([
        "error" = ["syntax" = 1, "invalid" = 2, "too-large" = 3, "not-well-oriented" = 4, "cancelled" = 5, "time-limit" = 6, "cell-limit" = 7, "memory-limit" = 8, "internal" = 9],
        "syntax" = ["cad" = 0, "smtlib" = 1, "qepcad" = 2],
        "invariance" = ["auto" = 0, "sign" = 1, "constraint" = 2, "truth-table" = 3, "local" = 4],
        "projection" = ["auto" = 0, "mccallum" = 1, "lazard" = 2, "hong" = 3, "leading" = 4],
        "order" = ["auto" = 0, "brown" = 1, "sotd" = 2, "given" = 3],
        "form" = ["polynomial" = 0, "cylindrical" = 1, "generic" = 2, "cylindrical-generic" = 3],
        "method" = ["auto" = 0, "global" = 1, "local" = 2, "substitution" = 3, "critical" = 4, "search" = 5],
        "relation" = ["less" = 0, "at-most" = 1, "equal" = 2, "unequal" = 3, "at-least" = 4, "greater" = 5],
        "formula" = ["false" = 0, "true" = 1, "atom" = 2, "root" = 3, "not" = 4, "and" = 5, "or" = 6, "exists" = 7, "forall" = 8],
        "constraints" = ["auto" = 0, "one" = 1, "all" = 2],
        "optimum" = ["attained" = 0, "approached" = 1, "unbounded" = 2, "infeasible" = 3],
        "measure" = ["finite" = 0, "unbounded" = 1, "unknown" = 2],
        "outcome" = ["answered" = 0, "gave-up" = 1, "withdrew" = 2, "stopped" = 3, "running" = 4],
        "phase" = ["projection" = 0, "lifting" = 1]
    ]);
    declare := proc(library::string)
        externals["abi_version"] := define_external('subcad_abi_version', 'RETURN'::integer[4], 'LIB' = library);
        externals["version"] := define_external('subcad_version', 'RETURN'::string, 'LIB' = library);
        externals["string_text"] := define_external('subcad_string_text', 'a1'::integer[8], 'RETURN'::string, 'LIB' = library);
        externals["string_free"] := define_external('subcad_string_free', 'a1'::integer[8], 'LIB' = library);
        externals["error_status"] := define_external('subcad_error_status', 'a1'::integer[8], 'RETURN'::integer[4], 'LIB' = library);
        externals["error_message"] := define_external('subcad_error_message', 'a1'::integer[8], 'RETURN'::string, 'LIB' = library);
        externals["error_line"] := define_external('subcad_error_line', 'a1'::integer[8], 'RETURN'::integer[8], 'LIB' = library);
        externals["error_column"] := define_external('subcad_error_column', 'a1'::integer[8], 'RETURN'::integer[8], 'LIB' = library);
        externals["error_free"] := define_external('subcad_error_free', 'a1'::integer[8], 'LIB' = library);
        externals["list_length"] := define_external('subcad_list_length', 'a1'::integer[8], 'RETURN'::integer[8], 'LIB' = library);
        externals["list_integer"] := define_external('subcad_list_integer', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["list_string"] := define_external('subcad_list_string', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["list_polynomial"] := define_external('subcad_list_polynomial', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["list_real"] := define_external('subcad_list_real', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["list_formula"] := define_external('subcad_list_formula', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["list_cell"] := define_external('subcad_list_cell', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["list_list"] := define_external('subcad_list_list', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["list_free"] := define_external('subcad_list_free', 'a1'::integer[8], 'LIB' = library);
        externals["polynomial_new"] := define_external('subcad_polynomial_new', 'a1'::string, 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["polynomial_parse"] := define_external('subcad_polynomial_parse', 'a1'::string, 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["polynomial_add_term"] := define_external('subcad_polynomial_add_term', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::integer[8], 'a4'::integer[4], 'a5'::'ARRAY'('datatype' = integer[1]), 'a6'::integer[8], 'a7'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["polynomial_variables"] := define_external('subcad_polynomial_variables', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["polynomial_term_count"] := define_external('subcad_polynomial_term_count', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["polynomial_exponents"] := define_external('subcad_polynomial_exponents', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[4]), 'a4'::integer[8], 'a5'::'ARRAY'('datatype' = integer[8]), 'a6'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["polynomial_coefficient"] := define_external('subcad_polynomial_coefficient', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[4]), 'a4'::'ARRAY'('datatype' = integer[1]), 'a5'::integer[8], 'a6'::'ARRAY'('datatype' = integer[8]), 'a7'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["polynomial_text"] := define_external('subcad_polynomial_text', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["polynomial_free"] := define_external('subcad_polynomial_free', 'a1'::integer[8], 'LIB' = library);
        externals["problem_new"] := define_external('subcad_problem_new', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_read"] := define_external('subcad_problem_read', 'a1'::'ARRAY'('datatype' = integer[1]), 'a2'::integer[8], 'a3'::integer[4], 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_read_within"] := define_external('subcad_problem_read_within', 'a1'::'ARRAY'('datatype' = integer[1]), 'a2'::integer[8], 'a3'::integer[4], 'a4'::integer[8], 'a5'::'ARRAY'('datatype' = integer[8]), 'a6'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_set_variables"] := define_external('subcad_problem_set_variables', 'a1'::integer[8], 'a2'::string, 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_add_formula"] := define_external('subcad_problem_add_formula', 'a1'::integer[8], 'a2'::string, 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_add_tree"] := define_external('subcad_problem_add_tree', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_add_polynomials"] := define_external('subcad_problem_add_polynomials', 'a1'::integer[8], 'a2'::string, 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_declare_constraint"] := define_external('subcad_problem_declare_constraint', 'a1'::integer[8], 'a2'::string, 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_add_constraint"] := define_external('subcad_problem_add_constraint', 'a1'::integer[8], 'a2'::string, 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_assume"] := define_external('subcad_problem_assume', 'a1'::integer[8], 'a2'::string, 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_minimize"] := define_external('subcad_problem_minimize', 'a1'::integer[8], 'a2'::string, 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_maximize"] := define_external('subcad_problem_maximize', 'a1'::integer[8], 'a2'::string, 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_set_parameters"] := define_external('subcad_problem_set_parameters', 'a1'::integer[8], 'a2'::string, 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_define"] := define_external('subcad_problem_define', 'a1'::integer[8], 'a2'::string, 'a3'::integer[8], 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_variables"] := define_external('subcad_problem_variables', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_angles"] := define_external('subcad_problem_angles', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_free_variables"] := define_external('subcad_problem_free_variables', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_is_boolean"] := define_external('subcad_problem_is_boolean', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[4]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_formula"] := define_external('subcad_problem_formula', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_polynomials"] := define_external('subcad_problem_polynomials', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_notes"] := define_external('subcad_problem_notes', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_free"] := define_external('subcad_problem_free', 'a1'::integer[8], 'LIB' = library);
        externals["problem_set_invariance"] := define_external('subcad_problem_set_invariance', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_set_projection"] := define_external('subcad_problem_set_projection', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_set_constraints"] := define_external('subcad_problem_set_constraints', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_set_order"] := define_external('subcad_problem_set_order', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_set_method"] := define_external('subcad_problem_set_method', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_set_layers"] := define_external('subcad_problem_set_layers', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_set_variety"] := define_external('subcad_problem_set_variety', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_set_solutions"] := define_external('subcad_problem_set_solutions', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_set_walls"] := define_external('subcad_problem_set_walls', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_set_shard"] := define_external('subcad_problem_set_shard', 'a1'::integer[8], 'a2'::integer[4], 'a3'::integer[4], 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_set_threads"] := define_external('subcad_problem_set_threads', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_set_time_limit"] := define_external('subcad_problem_set_time_limit', 'a1'::integer[8], 'a2'::float[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_set_cell_limit"] := define_external('subcad_problem_set_cell_limit', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_set_memory_limit"] := define_external('subcad_problem_set_memory_limit', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["cancel_token_new"] := define_external('subcad_cancel_token_new', 'a1'::'ARRAY'('datatype' = integer[8]), 'a2'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["cancel_token_cancel"] := define_external('subcad_cancel_token_cancel', 'a1'::integer[8], 'LIB' = library);
        externals["cancel_token_is_cancelled"] := define_external('subcad_cancel_token_is_cancelled', 'a1'::integer[8], 'RETURN'::integer[4], 'LIB' = library);
        externals["cancel_token_free"] := define_external('subcad_cancel_token_free', 'a1'::integer[8], 'LIB' = library);
        externals["problem_set_cancel_token"] := define_external('subcad_problem_set_cancel_token', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_set_progress"] := define_external('subcad_problem_set_progress', 'a1'::integer[8], 'a2'::integer[8], 'a3'::integer[8], 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["real_to_double"] := define_external('subcad_real_to_double', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = float[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["real_decimal"] := define_external('subcad_real_decimal', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["real_radicals"] := define_external('subcad_real_radicals', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["real_minimal_polynomial"] := define_external('subcad_real_minimal_polynomial', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["real_isolating_interval"] := define_external('subcad_real_isolating_interval', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["real_try_exact_form"] := define_external('subcad_real_try_exact_form', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["real_root_number"] := define_external('subcad_real_root_number', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["real_enclosure"] := define_external('subcad_real_enclosure', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["real_parse"] := define_external('subcad_real_parse', 'a1'::string, 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["polynomial_real_roots"] := define_external('subcad_polynomial_real_roots', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["polynomial_root_between"] := define_external('subcad_polynomial_root_between', 'a1'::integer[8], 'a2'::integer[8], 'a3'::integer[8], 'a4'::integer[8], 'a5'::'ARRAY'('datatype' = integer[8]), 'a6'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["real_compare"] := define_external('subcad_real_compare', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[4]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["real_add"] := define_external('subcad_real_add', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["real_subtract"] := define_external('subcad_real_subtract', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["real_multiply"] := define_external('subcad_real_multiply', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["real_divide"] := define_external('subcad_real_divide', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["real_power"] := define_external('subcad_real_power', 'a1'::integer[8], 'a2'::integer[4], 'a3'::integer[4], 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["real_with_limits"] := define_external('subcad_real_with_limits', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["real_with_progress"] := define_external('subcad_real_with_progress', 'a1'::integer[8], 'a2'::integer[8], 'a3'::integer[8], 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["real_free"] := define_external('subcad_real_free', 'a1'::integer[8], 'LIB' = library);
        externals["formula_atom"] := define_external('subcad_formula_atom', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["formula_root"] := define_external('subcad_formula_root', 'a1'::string, 'a2'::integer[4], 'a3'::integer[8], 'a4'::integer[4], 'a5'::'ARRAY'('datatype' = integer[8]), 'a6'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["formula_connect"] := define_external('subcad_formula_connect', 'a1'::integer[4], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::integer[8], 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["formula_extend"] := define_external('subcad_formula_extend', 'a1'::integer[4], 'a2'::integer[8], 'a3'::integer[8], 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["formula_quantify"] := define_external('subcad_formula_quantify', 'a1'::integer[4], 'a2'::string, 'a3'::integer[8], 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["formula_node"] := define_external('subcad_formula_node', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["formula_comparison"] := define_external('subcad_formula_comparison', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[4]), 'a4'::'ARRAY'('datatype' = integer[4]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["formula_free_variables"] := define_external('subcad_formula_free_variables', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["formula_text"] := define_external('subcad_formula_text', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["formula_free"] := define_external('subcad_formula_free', 'a1'::integer[8], 'LIB' = library);
        externals["point_new"] := define_external('subcad_point_new', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["point_set"] := define_external('subcad_point_set', 'a1'::integer[8], 'a2'::string, 'a3'::integer[8], 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["point_sign"] := define_external('subcad_point_sign', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[4]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["point_value"] := define_external('subcad_point_value', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["point_satisfies"] := define_external('subcad_point_satisfies', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[4]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["point_free"] := define_external('subcad_point_free', 'a1'::integer[8], 'LIB' = library);
        externals["plan_variables"] := define_external('subcad_plan_variables', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["plan_projection"] := define_external('subcad_plan_projection', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["plan_invariance"] := define_external('subcad_plan_invariance', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["plan_reasons"] := define_external('subcad_plan_reasons', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["plan_free"] := define_external('subcad_plan_free', 'a1'::integer[8], 'LIB' = library);
        externals["count"] := define_external('subcad_count', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["counts_totals"] := define_external('subcad_counts_totals', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["counts_by_dimension"] := define_external('subcad_counts_by_dimension', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::integer[8], 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["counts_by_level"] := define_external('subcad_counts_by_level', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::integer[8], 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["counts_free"] := define_external('subcad_counts_free', 'a1'::integer[8], 'LIB' = library);
        externals["compute"] := define_external('subcad_compute', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["decomposition_length"] := define_external('subcad_decomposition_length', 'a1'::integer[8], 'RETURN'::integer[8], 'LIB' = library);
        externals["decomposition_cell"] := define_external('subcad_decomposition_cell', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["decomposition_counts"] := define_external('subcad_decomposition_counts', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["decomposition_plan"] := define_external('subcad_decomposition_plan', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["decomposition_layers"] := define_external('subcad_decomposition_layers', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["decomposition_add_layer"] := define_external('subcad_decomposition_add_layer', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[4]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["decomposition_locate"] := define_external('subcad_decomposition_locate', 'a1'::integer[8], 'a2'::string, 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["decomposition_locate_point"] := define_external('subcad_decomposition_locate_point', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["decomposition_inputs"] := define_external('subcad_decomposition_inputs', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["decomposition_save"] := define_external('subcad_decomposition_save', 'a1'::integer[8], 'a2'::string, 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["decomposition_load"] := define_external('subcad_decomposition_load', 'a1'::string, 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["decomposition_free"] := define_external('subcad_decomposition_free', 'a1'::integer[8], 'LIB' = library);
        externals["locate"] := define_external('subcad_locate', 'a1'::integer[8], 'a2'::string, 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["locate_point"] := define_external('subcad_locate_point', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["stream_new"] := define_external('subcad_stream_new', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["stream_next"] := define_external('subcad_stream_next', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["stream_counts"] := define_external('subcad_stream_counts', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["stream_plan"] := define_external('subcad_stream_plan', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["stream_polynomials"] := define_external('subcad_stream_polynomials', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["stream_free"] := define_external('subcad_stream_free', 'a1'::integer[8], 'LIB' = library);
        externals["cell_variables"] := define_external('subcad_cell_variables', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["cell_index"] := define_external('subcad_cell_index', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::integer[8], 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["cell_dimension"] := define_external('subcad_cell_dimension', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["cell_truth"] := define_external('subcad_cell_truth', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["cell_truths"] := define_external('subcad_cell_truths', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::integer[8], 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["cell_signs"] := define_external('subcad_cell_signs', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::integer[8], 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["cell_is_vertical"] := define_external('subcad_cell_is_vertical', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["cell_approximate_sample"] := define_external('subcad_cell_approximate_sample', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = float[8]), 'a3'::integer[8], 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["cell_sample"] := define_external('subcad_cell_sample', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["cell_description"] := define_external('subcad_cell_description', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["cell_bounds"] := define_external('subcad_cell_bounds', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[4]), 'a5'::'ARRAY'('datatype' = integer[8]), 'a6'::'ARRAY'('datatype' = integer[4]), 'a7'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["cell_free"] := define_external('subcad_cell_free', 'a1'::integer[8], 'LIB' = library);
        externals["decomposition_widths"] := define_external('subcad_decomposition_widths', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::'ARRAY'('datatype' = integer[4]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["decomposition_fill"] := define_external('subcad_decomposition_fill', 'a1'::integer[8], 'a2'::integer[8], 'a3'::integer[8], 'a4'::integer[4], 'a5'::integer[4], 'a6'::'ARRAY'('datatype' = integer[4]), 'a7'::'ARRAY'('datatype' = float[8]), 'a8'::'ARRAY'('datatype' = integer[1]), 'a9'::'ARRAY'('datatype' = integer[4]), 'a10'::'ARRAY'('datatype' = integer[1]), 'a11'::'ARRAY'('datatype' = integer[8]), 'a12'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["stream_widths"] := define_external('subcad_stream_widths', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::'ARRAY'('datatype' = integer[4]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["stream_fill"] := define_external('subcad_stream_fill', 'a1'::integer[8], 'a2'::integer[8], 'a3'::integer[4], 'a4'::integer[4], 'a5'::'ARRAY'('datatype' = integer[4]), 'a6'::'ARRAY'('datatype' = float[8]), 'a7'::'ARRAY'('datatype' = integer[1]), 'a8'::'ARRAY'('datatype' = integer[4]), 'a9'::'ARRAY'('datatype' = integer[1]), 'a10'::'ARRAY'('datatype' = integer[8]), 'a11'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["decide"] := define_external('subcad_decide', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["optimize"] := define_external('subcad_optimize', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'a6'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["eliminate"] := define_external('subcad_eliminate', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["optimal_value"] := define_external('subcad_optimal_value', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["elimination_text"] := define_external('subcad_elimination_text', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["elimination_formula"] := define_external('subcad_elimination_formula', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["elimination_readable"] := define_external('subcad_elimination_readable', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["elimination_annotated"] := define_external('subcad_elimination_annotated', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["elimination_latex"] := define_external('subcad_elimination_latex', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["elimination_smtlib"] := define_external('subcad_elimination_smtlib', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["elimination_template"] := define_external('subcad_elimination_template', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["elimination_free"] := define_external('subcad_elimination_free', 'a1'::integer[8], 'LIB' = library);
        externals["explain"] := define_external('subcad_explain', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["explanation_text"] := define_external('subcad_explanation_text', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["explanation_plan"] := define_external('subcad_explanation_plan', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["explanation_factors"] := define_external('subcad_explanation_factors', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'a6'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["explanation_complexity"] := define_external('subcad_explanation_complexity', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = float[8]), 'a3'::integer[8], 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["explanation_free"] := define_external('subcad_explanation_free', 'a1'::integer[8], 'LIB' = library);
        externals["solve"] := define_external('subcad_solve', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["solutions_count"] := define_external('subcad_solutions_count', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["solutions_point"] := define_external('subcad_solutions_point', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["solutions_cases"] := define_external('subcad_solutions_cases', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["solutions_free"] := define_external('subcad_solutions_free', 'a1'::integer[8], 'LIB' = library);
        externals["classify"] := define_external('subcad_classify', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["classification_length"] := define_external('subcad_classification_length', 'a1'::integer[8], 'RETURN'::integer[8], 'LIB' = library);
        externals["classification_region"] := define_external('subcad_classification_region', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'a6'::'ARRAY'('datatype' = integer[8]), 'a7'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["classification_boundary"] := define_external('subcad_classification_boundary', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["classification_thresholds"] := define_external('subcad_classification_thresholds', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["classification_plot"] := define_external('subcad_classification_plot', 'a1'::integer[8], 'a2'::string, 'a3'::'ARRAY'('datatype' = float[8]), 'a4'::integer[8], 'a5'::'ARRAY'('datatype' = integer[8]), 'a6'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["classification_free"] := define_external('subcad_classification_free', 'a1'::integer[8], 'LIB' = library);
        externals["solver_new"] := define_external('subcad_solver_new', 'a1'::'ARRAY'('datatype' = integer[8]), 'a2'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["solver_assert"] := define_external('subcad_solver_assert', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["solver_push"] := define_external('subcad_solver_push', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["solver_pop"] := define_external('subcad_solver_pop', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["solver_check"] := define_external('subcad_solver_check', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::integer[8], 'a4'::integer[8], 'a5'::'ARRAY'('datatype' = integer[4]), 'a6'::'ARRAY'('datatype' = integer[8]), 'a7'::'ARRAY'('datatype' = integer[8]), 'a8'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["solver_core"] := define_external('subcad_solver_core', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::integer[8], 'a4'::integer[8], 'a5'::'ARRAY'('datatype' = integer[8]), 'a6'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["solver_free"] := define_external('subcad_solver_free', 'a1'::integer[8], 'LIB' = library);
        externals["script_new"] := define_external('subcad_script_new', 'a1'::'ARRAY'('datatype' = integer[8]), 'a2'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["script_run"] := define_external('subcad_script_run', 'a1'::integer[8], 'a2'::string, 'a3'::integer[8], 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["script_free"] := define_external('subcad_script_free', 'a1'::integer[8], 'LIB' = library);
        externals["statistics_new"] := define_external('subcad_statistics_new', 'a1'::'ARRAY'('datatype' = integer[8]), 'a2'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["problem_set_statistics"] := define_external('subcad_problem_set_statistics', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["statistics_text"] := define_external('subcad_statistics_text', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["statistics_work"] := define_external('subcad_statistics_work', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["statistics_turn_count"] := define_external('subcad_statistics_turn_count', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["statistics_turn"] := define_external('subcad_statistics_turn', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[4]), 'a5'::'ARRAY'('datatype' = integer[8]), 'a6'::'ARRAY'('datatype' = integer[4]), 'a7'::'ARRAY'('datatype' = integer[8]), 'a8'::'ARRAY'('datatype' = integer[8]), 'a9'::'ARRAY'('datatype' = integer[8]), 'a10'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["statistics_free"] := define_external('subcad_statistics_free', 'a1'::integer[8], 'LIB' = library);
        externals["decide_answer"] := define_external('subcad_decide_answer', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["solver_check_answer"] := define_external('subcad_solver_check_answer', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::integer[8], 'a4'::integer[8], 'a5'::'ARRAY'('datatype' = integer[8]), 'a6'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["optimize_answer"] := define_external('subcad_optimize_answer', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["eliminate_answer"] := define_external('subcad_eliminate_answer', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["answer_truth"] := define_external('subcad_answer_truth', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["answer_optimum"] := define_external('subcad_answer_optimum', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["answer_witness"] := define_external('subcad_answer_witness', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["answer_elimination"] := define_external('subcad_answer_elimination', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["answer_statistics"] := define_external('subcad_answer_statistics', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["answer_free"] := define_external('subcad_answer_free', 'a1'::integer[8], 'LIB' = library);
        externals["answer_certificate"] := define_external('subcad_answer_certificate', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["elimination_certificate"] := define_external('subcad_elimination_certificate', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["decomposition_certificate"] := define_external('subcad_decomposition_certificate', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["adjacency"] := define_external('subcad_adjacency', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["components"] := define_external('subcad_components', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[4]), 'a5'::'ARRAY'('datatype' = integer[8]), 'a6'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["path"] := define_external('subcad_path', 'a1'::integer[8], 'a2'::string, 'a3'::string, 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'a6'::'ARRAY'('datatype' = integer[4]), 'a7'::'ARRAY'('datatype' = integer[8]), 'a8'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["topology_new"] := define_external('subcad_topology_new', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["topology_sites"] := define_external('subcad_topology_sites', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[4]), 'a5'::'ARRAY'('datatype' = integer[8]), 'a6'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["topology_shape"] := define_external('subcad_topology_shape', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[4]), 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["topology_formula"] := define_external('subcad_topology_formula', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["topology_locate"] := define_external('subcad_topology_locate', 'a1'::integer[8], 'a2'::integer[8], 'a3'::integer[8], 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["topology_path"] := define_external('subcad_topology_path', 'a1'::integer[8], 'a2'::integer[8], 'a3'::integer[8], 'a4'::integer[8], 'a5'::'ARRAY'('datatype' = integer[8]), 'a6'::'ARRAY'('datatype' = integer[8]), 'a7'::'ARRAY'('datatype' = integer[4]), 'a8'::'ARRAY'('datatype' = integer[8]), 'a9'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["topology_free"] := define_external('subcad_topology_free', 'a1'::integer[8], 'LIB' = library);
        externals["plot"] := define_external('subcad_plot', 'a1'::integer[8], 'a2'::string, 'a3'::'ARRAY'('datatype' = float[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["plot_space"] := define_external('subcad_plot_space', 'a1'::integer[8], 'a2'::string, 'a3'::'ARRAY'('datatype' = float[8]), 'a4'::float[8], 'a5'::float[8], 'a6'::'ARRAY'('datatype' = integer[8]), 'a7'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["mesh"] := define_external('subcad_mesh', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = float[8]), 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["closure"] := define_external('subcad_closure', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["interior"] := define_external('subcad_interior', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["boundary"] := define_external('subcad_boundary', 'a1'::integer[8], 'a2'::integer[4], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["measure"] := define_external('subcad_measure', 'a1'::integer[8], 'a2'::string, 'a3'::integer[4], 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["answer_measure"] := define_external('subcad_answer_measure', 'a1'::integer[8], 'a2'::'ARRAY'('datatype' = integer[4]), 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'a6'::'ARRAY'('datatype' = integer[8]), 'a7'::'ARRAY'('datatype' = integer[4]), 'a8'::'ARRAY'('datatype' = integer[8]), 'a9'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["plot_set"] := define_external('subcad_plot_set', 'a1'::integer[8], 'a2'::string, 'a3'::'ARRAY'('datatype' = float[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["plot_all"] := define_external('subcad_plot', 'a1'::integer[8], 'a2'::string, 'a3'::integer[8], 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["plot_set_all"] := define_external('subcad_plot_set', 'a1'::integer[8], 'a2'::string, 'a3'::integer[8], 'a4'::'ARRAY'('datatype' = integer[8]), 'a5'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["plot_space_all"] := define_external('subcad_plot_space', 'a1'::integer[8], 'a2'::string, 'a3'::integer[8], 'a4'::float[8], 'a5'::float[8], 'a6'::'ARRAY'('datatype' = integer[8]), 'a7'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["classification_plot_all"] := define_external('subcad_classification_plot', 'a1'::integer[8], 'a2'::string, 'a3'::integer[8], 'a4'::integer[8], 'a5'::'ARRAY'('datatype' = integer[8]), 'a6'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
        externals["mesh_all"] := define_external('subcad_mesh', 'a1'::integer[8], 'a2'::integer[8], 'a3'::'ARRAY'('datatype' = integer[8]), 'a4'::'ARRAY'('datatype' = integer[8]), 'RETURN'::integer[4], 'LIB' = library);
    end proc;
end module:
