// Problems, and everything that can be asked of one.
#ifndef SUBCAD_PROBLEM_HPP
#define SUBCAD_PROBLEM_HPP

#include "answers.hpp"
#include "solutions.hpp"

namespace subcad {

class CancelToken {
    std::shared_ptr<subcad_cancel_token> handle_ = detail::make<subcad_cancel_token>(subcad_cancel_token_new);

public:
    const subcad_cancel_token *get() const { return handle_.get(); }
    void cancel() const { subcad_cancel_token_cancel(get()); }
    bool is_cancelled() const { return subcad_cancel_token_is_cancelled(get()); }
};

class Problem {
    std::shared_ptr<detail::Callback> progress_;
    detail::Owned<subcad_problem> handle_;
    explicit Problem(detail::Owned<subcad_problem> handle) : handle_(std::move(handle)) {}

    template <class Function, class... Arguments> Problem &change(Function function, Arguments... arguments) {
        detail::call(function, get(), arguments...);
        return *this;
    }

public:
    // With no variables given, the engine chooses the order.
    Problem() : Problem(detail::make<subcad_problem>(subcad_problem_new, nullptr, nullptr)) {}
    explicit Problem(const std::string &formula) : Problem() { add_formula(formula); }
    explicit Problem(const Formula &formula) : Problem() { add_formula(formula); }
    Problem(const std::string &names, const std::string &formula) : Problem() { set_variables(names).add_formula(formula); }
    static Problem read(std::string_view contents, Syntax syntax = Syntax::cad) {
        auto bytes = reinterpret_cast<const uint8_t *>(contents.data());
        return Problem(detail::make<subcad_problem>(subcad_problem_read, bytes, contents.size(), int32_t(syntax)));
    }
    // Under the limits of another problem, which the result does not inherit.
    static Problem read(std::string_view contents, Syntax syntax, const Problem &limits) {
        auto bytes = reinterpret_cast<const uint8_t *>(contents.data());
        return Problem(detail::make<subcad_problem>(subcad_problem_read_within, bytes, contents.size(), int32_t(syntax), limits.get()));
    }
    subcad_problem *get() const { return handle_.get(); }

    Problem &set_variables(const std::string &names) { return change(subcad_problem_set_variables, detail::c_text(names)); }
    Problem &add_formula(const std::string &text) { return change(subcad_problem_add_formula, detail::c_text(text)); }
    Problem &add_formula(const Formula &tree) { return change(subcad_problem_add_tree, tree.get()); }
    Problem &add_polynomials(const std::string &text) { return change(subcad_problem_add_polynomials, detail::c_text(text)); }
    Problem &declare_constraint(const std::string &text) { return change(subcad_problem_declare_constraint, detail::c_text(text)); }
    Problem &add_constraint(const std::string &text) { return change(subcad_problem_add_constraint, detail::c_text(text)); }
    Problem &assume(const std::string &text) { return change(subcad_problem_assume, detail::c_text(text)); }
    Problem &minimize(const std::string &text) { return change(subcad_problem_minimize, detail::c_text(text)); }
    Problem &maximize(const std::string &text) { return change(subcad_problem_maximize, detail::c_text(text)); }
    Problem &set_parameters(const std::string &text) { return change(subcad_problem_set_parameters, detail::c_text(text)); }
    Problem &define(const std::string &name, const Polynomial &value) { return change(subcad_problem_define, detail::c_text(name), value.get()); }

    Problem &set_invariance(Invariance choice) { return change(subcad_problem_set_invariance, int32_t(choice)); }
    Problem &set_projection(Projection choice) { return change(subcad_problem_set_projection, int32_t(choice)); }
    Problem &set_constraints(Constraints choice) { return change(subcad_problem_set_constraints, int32_t(choice)); }
    Problem &set_order(Order choice) { return change(subcad_problem_set_order, int32_t(choice)); }
    Problem &set_method(Method choice) { return change(subcad_problem_set_method, int32_t(choice)); }
    Problem &set_layers(uint32_t layers) { return change(subcad_problem_set_layers, layers); }
    Problem &set_variety(bool only = true) { return change(subcad_problem_set_variety, only); }
    Problem &set_solutions(bool only = true) { return change(subcad_problem_set_solutions, only); }
    Problem &set_walls(bool only = true) { return change(subcad_problem_set_walls, only); }
    Problem &set_shard(uint32_t index, uint32_t parts) { return change(subcad_problem_set_shard, index, parts); }
    Problem &set_threads(uint32_t threads) { return change(subcad_problem_set_threads, threads); }
    Problem &set_time_limit(double seconds) { return change(subcad_problem_set_time_limit, seconds); }
    Problem &set_cell_limit(uint64_t cells) { return change(subcad_problem_set_cell_limit, cells); }
    Problem &set_memory_limit(uint64_t bytes) { return change(subcad_problem_set_memory_limit, bytes); }
    Problem &set_cancel_token(const std::optional<CancelToken> &token) {
        return change(subcad_problem_set_cancel_token, token ? token->get() : nullptr);
    }
    Problem &set_statistics(const std::optional<Statistics> &record) {
        return change(subcad_problem_set_statistics, record ? record->get() : nullptr);
    }
    // The callback returns true to go on, unlike that of C, which returns 0. If it throws, the computation stops and throws the same.
    // Do not replace it while this problem is computing.
    Problem &set_progress(detail::Callback callback) {
        auto kept = callback ? std::make_shared<detail::Callback>(std::move(callback)) : nullptr;
        change(subcad_problem_set_progress, kept ? &detail::report : nullptr, kept.get());
        progress_ = std::move(kept);
        return *this;
    }

    std::vector<std::string> variables() const { return detail::strings(detail::make<subcad_list>(subcad_problem_variables, get())); }
    std::vector<std::string> free_variables() const { return detail::strings(detail::make<subcad_list>(subcad_problem_free_variables, get())); }
    std::vector<std::string> notes() const { return detail::strings(detail::make<subcad_list>(subcad_problem_notes, get())); }
    std::vector<std::string> angles() const { return detail::strings(detail::make<subcad_list>(subcad_problem_angles, get())); }
    Formula formula() const { return Formula(detail::make<subcad_formula>(subcad_problem_formula, get())); }
    bool is_boolean(uint64_t variable) const { return detail::value<int32_t>(subcad_problem_is_boolean, get(), variable); }
    std::vector<Polynomial> polynomials() const {
        return detail::wrapped<Polynomial>(detail::make<subcad_list>(subcad_problem_polynomials, get()), subcad_list_polynomial);
    }

    Decomposition compute() const { return Decomposition(detail::make<subcad_decomposition>(subcad_compute, get())); }
    Stream stream() const { return Stream(detail::make<subcad_stream>(subcad_stream_new, get()), progress_); }
    Counts count() const { return Counts(detail::make<subcad_counts>(subcad_count, get())); }
    std::optional<Cell> locate(const std::string &point) const {
        return Cell::unless_null(detail::make<subcad_cell>(subcad_locate, get(), detail::c_text(point)));
    }
    std::optional<Cell> locate(const Point &point) const { return Cell::unless_null(detail::make<subcad_cell>(subcad_locate_point, get(), point.get())); }
    Answer decide_answer() const { return Answer(detail::make<subcad_answer>(subcad_decide_answer, get())); }
    Answer optimize_answer() const { return Answer(detail::make<subcad_answer>(subcad_optimize_answer, get())); }
    Answer eliminate_answer(Form form = Form::polynomial) const {
        return Answer(detail::make<subcad_answer>(subcad_eliminate_answer, get(), int32_t(form)));
    }
    Decision decide() const { return decide_answer().decision(); }
    Optimum optimize() const { return optimize_answer().optimum(); }
    Elimination optimal_value(Form form = Form::polynomial) const {
        return Elimination(detail::make<subcad_elimination>(subcad_optimal_value, get(), int32_t(form)));
    }
    Elimination eliminate(Form form = Form::polynomial) const { return eliminate_answer(form).elimination(); }
    Solutions solve() const { return Solutions(detail::make<subcad_solutions>(subcad_solve, get())); }
    Classification classify(Form form = Form::polynomial) const {
        return Classification(detail::make<subcad_classification>(subcad_classify, get(), int32_t(form)));
    }
    Elimination closure(Form form = Form::polynomial) const { return Answer(detail::make<subcad_answer>(subcad_closure, get(), int32_t(form))).elimination(); }
    Elimination interior(Form form = Form::polynomial) const { return Answer(detail::make<subcad_answer>(subcad_interior, get(), int32_t(form))).elimination(); }
    Elimination boundary(Form form = Form::polynomial) const { return Answer(detail::make<subcad_answer>(subcad_boundary, get(), int32_t(form))).elimination(); }
    // With no integrand, the volume.
    Measure measure(const std::string &integrand = "", uint32_t digits = 10) const {
        return Answer(detail::make<subcad_answer>(subcad_measure, get(), detail::c_text(integrand), digits)).measure();
    }
    Explanation explain() const { return Explanation(detail::make<subcad_explanation>(subcad_explain, get())); }
    Adjacency adjacency() const {
        detail::Out<subcad_list> cells, ends;
        detail::Out<subcad_plan> plan;
        detail::call(subcad_adjacency, get(), cells, ends, plan);
        Adjacency found{detail::wrapped<Cell>(cells.take(), subcad_list_cell), {}, Plan(plan.take())};
        auto end = [&](uint64_t at) { return detail::value<uint64_t>(subcad_list_integer, ends.handle, at); };
        for (uint64_t at = 0; at < subcad_list_length(ends.handle); at += 2) found.pairs.emplace_back(end(at), end(at + 1));
        return found;
    }
    Sites components() const { return detail::sites(subcad_components, get()); }
    Topology topology() const { return Topology(detail::make<subcad_topology>(subcad_topology_new, get())); }
    Sites path(const std::string &from, const std::string &to) const { return detail::sites(subcad_path, get(), detail::c_text(from), detail::c_text(to)); }
    // The window is left, right, bottom and top.
    std::string plot(const std::string &title = "", const std::optional<std::array<double, 4>> &window = {}) const {
        return detail::text(subcad_plot, get(), detail::c_text(title), window ? window->data() : nullptr);
    }
    std::string plot_set(const std::string &title = "", const std::optional<std::array<double, 4>> &window = {}) const {
        return detail::text(subcad_plot_set, get(), detail::c_text(title), window ? window->data() : nullptr);
    }
    // The window has the least and the greatest value of each variable in turn. The angles are in degrees.
    std::string plot_space(const std::string &title = "", const std::optional<std::array<double, 6>> &window = {}, double turn = NAN, double rise = NAN) const {
        return detail::text(subcad_plot_space, get(), detail::c_text(title), window ? window->data() : nullptr, turn, rise);
    }
    std::string mesh(const std::optional<std::array<double, 6>> &window = {}) const {
        return detail::text(subcad_mesh, get(), window ? window->data() : nullptr);
    }
};

inline const subcad_problem *detail::limits_of(const Problem *problem) { return problem ? problem->get() : nullptr; }

}  // namespace subcad

#endif
