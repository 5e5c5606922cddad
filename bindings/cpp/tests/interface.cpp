// Uses each part of subcad.hpp once.
#undef NDEBUG
#include <algorithm>
#include <cassert>
#include <cstdio>
#include <subcad.hpp>
#include <unordered_set>

using namespace subcad;
using Strings = std::vector<std::string>;

template <class Exception, class Action> Exception caught(Action action) {
    try {
        action();
    } catch (const Exception &exception) {
        return exception;
    }
    std::abort();
}

static void cells() {
    Problem problem("x < y", "x^2 + y^2 = 1 and x < 0");
    problem.declare_constraint("x^2 + y^2 - 1").set_invariance(Invariance::sign).set_threads(2);
    Decomposition cad = problem.compute();
    assert(cad.size() == 23 && cad.layers() == 3 && !cad.add_layer(&problem));
    assert(std::count_if(cad.begin(), cad.end(), [](const Cell &cell) { return cell.truth(); }) == 3);
    assert(cad.counts().by_dimension == (std::vector<uint64_t>{4, 11, 8}));
    assert(cad.plan().invariance == Invariance::sign && cad.plan().variables == problem.variables());

    Cell arc = *cad.locate("-3/5, 4/5");
    assert(arc.index() == (std::vector<uint32_t>{3, 4}) && arc.dimension() == 1 && !arc.is_vertical());
    assert(arc.signs() == (std::vector{Sign::zero, Sign::negative}) && arc.truths() == std::vector{true});
    assert(arc.description() == "-1 < x and x < 0 and y = root(x^2 + y^2 - 1, y, 2)");
    assert(arc.bounds(1)[0]->root == 2 && !cad[0].bounds(0)[0] && arc.variables() == (Strings{"x", "y"}));
    Real height = arc.sample()[1];
    assert(height.decimal(4) == "0.8660" && height.minimal_polynomial().text() == "4*x^2 - 3");
    assert(std::abs(height.to_double() - arc.approximate_sample()[1]) < 1e-10);
    assert(arc.sample()[0].isolating_interval().first == "-1/2");

    CellArrays all = cad.arrays();
    Stream pieces = problem.stream();
    assert(all.size() == 23 && all.variables == 2 && std::count(all.truths.begin(), all.truths.end(), 1) == 3);
    assert(all.indices[45] == cad[22].index()[1] && all.samples[45] == cad[22].approximate_sample()[1] && all.signs[45] == 1);
    assert(problem.stream().arrays().signs == all.signs && pieces.arrays(20).size() == 20 && pieces.arrays(20).size() == 3);

    Stream stream = problem.set_solutions().stream();
    assert(std::distance(stream.begin(), stream.end()) == 3 && stream.counts().true_cells == 3);
    assert(stream.plan().projection == Projection::automatic && !problem.locate("5, 5"));
    assert(problem.set_shard(0, 2).count().cells + problem.set_shard(1, 2).count().cells == 3);
}

static void terms() {
    Polynomial circle("x, y");
    circle.add_term({2, 0}, 1).add_term({0, 2}, 1).add_term({0, 0}, INT64_MIN);
    Problem problem;
    problem.define("c", circle).add_polynomials("c").set_order(Order::given);
    Polynomial back = std::move(problem.polynomials()[0]);
    assert(back.text() == "x^2 + y^2 - 9223372036854775808" && back.variables() == (Strings{"x", "y"}));
    assert(back.terms()[2].sign == -1 && back.terms()[2].magnitude.size() == 8 && problem.count().cells == 13);
}

static void questions() {
    Problem script = Problem::read("(declare-const x Real)(declare-const b Bool)(assert (and b (= (* x x) 2)))", Syntax::smtlib);
    Decision decision = script.decide();
    assert(decision && decision.witness[0].second.minimal_polynomial().text() == "x^2 - 2");
    assert(script.is_boolean(1) && script.notes().empty());

    Problem quadratic("b < c < x", "exists x: x^2 + b*x + c = 0");
    assert(quadratic.eliminate().text() == "b^2 - 4*c >= 0" && quadratic.eliminate(Form::cylindrical).text() == "c <= 1/4*b^2");
    assert(quadratic.eliminate().to_template().second.size() == 1 && quadratic.eliminate().smtlib().find("(assert") != std::string::npos);
    Explanation explanation = quadratic.explain();
    assert(explanation.factors(2)[0].origins == Strings{"input 1"} && explanation.plan().variables[2] == "x");
    assert(explanation.complexity().variety < explanation.complexity().complete && !explanation.text().empty());

    Problem hyperbola("x < y", "x*y = 1");
    assert(hyperbola.components().sites.size() == 2 && hyperbola.components().exact);
    assert(hyperbola.path("1, 1", "2, 1/2").sites.size() == 1 && hyperbola.path("1, 1", "-1, -1").sites.empty());
    assert(hyperbola.adjacency().cells.size() == 7 && hyperbola.adjacency().pairs.size() == 6);
    assert(hyperbola.plot("title", {{-2, 2, -2, 2}}).rfind("<svg", 0) == 0);
}

static void numbers() {
    Real two = Polynomial::parse("x^2 - 2").root_between(1, 2), sum = 0;
    for (const Real &root : Polynomial::parse("x^3 - 3*x^2 + 1").real_roots()) sum += root;
    assert(sum == 3 && two * two == 2 && 1 / (two - 1) > two && -two < 0 && two == Real(2).pow(1, 2) && two != Real("1.414"));
    assert(two.enclosure(40).first < two && two.root_number() == 2 && two.with_limits(nullptr).try_exact_form());
    assert((std::unordered_set<Real>{two, two * two / two, sum, 3}).size() == 2);
    detail::Callback stop = [](const Progress &) { return false; };
    assert(caught<Error>([&] { (sum + two).with_progress(&stop).root_number(); }).status == SUBCAD_ERROR_CANCELLED);
}

static void trees_and_points() {
    Formula disc(Polynomial::parse("x^2 + y^2 - 2"), Relation::at_most);
    Formula upper = Formula::root("y", Relation::at_least, Polynomial::parse("y - x"), 1);
    Formula shadow = Problem(Formula::exists("y", disc && !!upper)).set_method(Method::local).eliminate().formula();
    assert(shadow.free_variables() == Strings{"x"} && Problem(Formula::forall("x", !shadow || Formula("x <= 1"))).decide());
    assert((disc || upper).node().kind == Formula::Kind::disjunction && upper.comparison().root == 1 && disc.text() == "x^2 + y^2 - 2 <= 0");

    Formula chain = disc;
    for (int count = 0; count < 2000; count++) chain &= upper;
    assert(chain.node().parts.size() == 2001 && (chain |= disc).node().parts.size() == 2 && Problem("x = sin(t)").angles() == Strings{"t"});

    Problem problem("y < x", "x^2 + y^2 = 1 and x = y");
    Point point(problem.decide().witness);
    assert(point.satisfies(problem.formula()) && point.value(Polynomial::parse("2*x*y")) == 1 && point.sign(Polynomial::parse("x - y")) == Sign::zero);
    problem.compute().save("saved.subcad");
    Decomposition cad = Decomposition::load("saved.subcad");
    assert(std::remove("saved.subcad") == 0 && cad.inputs().first == problem.variables());
    assert(cad.locate(point)->truth() && cad.locate(problem.locate(point)->point())->dimension() == 0);
}

static void shape() {
    Problem circles("x < y < z", "x^2 + y^2 = 2 and z^2 = 1");
    Topology topology = circles.topology();
    Point from({{"x", Real(2).pow(1, 2)}, {"y", 0}, {"z", 1}}), to({{"x", -1}, {"y", 1}, {"z", 1}});
    assert(topology.sites().sites.size() == 2 && topology.shape().dimension == 1 && topology.shape(0).euler == 0);
    assert(to.satisfies(Formula(topology.formula(*topology.locate(from)))) && !topology.path(from, to).sites.empty());
    assert(circles.plot_space().rfind("<svg", 0) == 0 && circles.mesh().rfind("ply", 0) == 0 && !circles.set_walls().components().exact);
}

static void constraints() {
    Problem problem("x < y", "x^2 + y^2 = 1 and x = y");
    assert(problem.set_variety().set_constraints(Constraints::all).count().cells == 2);
    assert(problem.set_constraints(Constraints::automatic).add_constraint("x - y").add_constraint("x^2 + y^2 - 1").count().cells == 2);
}

static void forms() {
    Elimination region = Problem("x < y", "x > 0 and y^2 <= x").eliminate(Form::cylindrical_generic);
    assert(region.readable().find("y < sqrt(x)") != std::string::npos && region.latex().find("\\sqrt{x}") != std::string::npos);
}

static void solutions() {
    Solutions found = Problem("x^2 + y^2 = 5 and x*y = 2 and x > 0").solve();
    assert(found.count == 2u && found.points[0][1].second == 2 && !found.cases);
    assert(Problem("x > 1").solve().cases->readable() == "x > 1");
    Classification counts = Problem("a*x = 0").set_parameters("a").classify();
    assert(counts.regions()[0].count == 1u && !counts.regions()[1].count && counts.regions()[1].formula.text() == "a = 0");
    assert(counts.boundary().empty() && counts.thresholds()[0] == 0 && counts.plot().find("1 solution") != std::string::npos);
}

static void optima() {
    Optimum best = Problem("x^2 + y^2 <= 1").maximize("x + y").optimize();
    assert(best.status == Status::attained && *best.value * *best.value == 2 && best.witness[0].second * 2 == *best.value);
    assert(!Problem().minimize("x").optimize().value);
    assert(Point({{"p", 3}, {"value", -9}}).satisfies(Problem().minimize("x^2 + 2*p*x").set_parameters("p").optimal_value().formula()));
}

static void solver() {
    Solver solver;
    Problem far("x*y > 1");
    solver.push();
    assert(solver.add(Problem("x^2 + y^2 < 1")) == 0 && solver.check().witness.size() == 2 && !solver.check({&far}));
    assert(solver.core({&far}, &far.set_method(Method::search)) == (std::vector<uint64_t>{0, 1}));
    solver.pop();
    assert(!solver.core({&far}) && Script().run("(assert false)(check-sat)") == "unsat\n");
}

static void failures() {
    Problem problem("x < y", "x^2 + y^2 < 1");
    Error syntax = caught<Error>([&] { problem.add_formula("x + > 0"); });
    assert(syntax.status == SUBCAD_ERROR_SYNTAX && syntax.line == 1 && syntax.column == 5);
    assert(caught<Error>([&] { problem.set_cell_limit(5).compute(); }).status == SUBCAD_ERROR_CELL_LIMIT);
    problem.set_cell_limit(0).set_time_limit(600).set_memory_limit(1 << 30);

    problem.set_progress([](const Progress &) -> bool { throw std::logic_error("mine"); });
    assert(caught<std::logic_error>([&] { problem.count(); }).what() == std::string("mine"));
    problem.set_progress([](const Progress &) { return false; });
    assert(caught<Error>([&] { problem.count(); }).status == SUBCAD_ERROR_CANCELLED);

    CancelToken token;
    token.cancel();
    problem.set_progress(nullptr).set_cancel_token(token);
    assert(token.is_cancelled() && caught<Error>([&] { problem.count(); }).status == SUBCAD_ERROR_CANCELLED);
    assert(problem.set_cancel_token({}).count().cells == 13 && !version().empty());
}

static void statistics() {
    Problem problem("x^2 + y^2 < 1 and x*y > 1");
    Answer answer = problem.set_method(Method::global).decide_answer();
    Turn last = answer.statistics().turns().back();
    assert(!answer.decision() && last.outcome == Outcome::answered && last.round == 1 && last.work.cells > 0);
    assert(answer.statistics().text().find(last.entrant) != std::string::npos);
    assert(caught<Error>([&] { answer.optimum(); }).status == SUBCAD_ERROR_INVALID);

    Statistics record;
    uint64_t cells = problem.set_statistics(record).count().cells;
    problem.set_statistics({}).count();
    assert(record.work().cells == cells && record.turns().empty());
}

static void certificates() {
    Problem problem("x^2 + y^2 < 1 and x*y > 1/4");
    auto claims = [](const std::string &text, const char *status) { return text.find(std::string("(claim ") + status) != std::string::npos; };
    assert(claims(problem.decide_answer().certificate(&problem), "sat") && claims(problem.eliminate().certificate(), "unsat"));
    assert(caught<Error>([&] { problem.compute().certificate(); }).status == SUBCAD_ERROR_INVALID);
}

static void sets() {
    Problem line("x^2 < 2");
    assert(line.closure(Form::cylindrical).annotated() == "-sqrt(2) <= x <= sqrt(2)");
    assert(line.interior().text() == "x^2 - 2 < 0" && line.boundary().text() == "x^2 - 2 = 0");
    assert(line.assume("x > 0").measure().exact->radicals() == "sqrt(2)");
    assert(line.measure("1/x").status == Finiteness::unbounded);
    Problem disc("x^2 + y^2 < 1");
    assert(disc.measure("", 3).decimal == "3.142" && disc.plot_set().find("subcad-set") != std::string::npos);
}

int main() {
    sets();
    cells();
    terms();
    questions();
    numbers();
    trees_and_points();
    shape();
    constraints();
    forms();
    solutions();
    optima();
    solver();
    failures();
    statistics();
    certificates();
}
