// Incremental solving. A question takes the options and limits of a problem, if one is given.
#ifndef SUBCAD_SOLVER_HPP
#define SUBCAD_SOLVER_HPP

#include "problem.hpp"

namespace subcad {

class Solver {
    detail::Owned<subcad_solver> handle_ = detail::make<subcad_solver>(subcad_solver_new);

public:
    using Assumptions = std::vector<const Problem *>;

    subcad_solver *get() const { return handle_.get(); }
    // Gives the number of the assertion.
    uint64_t add(const Problem &assertion) { return detail::value<uint64_t>(subcad_solver_assert, get(), assertion.get()); }
    void push() { detail::call(subcad_solver_push, get()); }
    void pop() { detail::call(subcad_solver_pop, get()); }
    Answer check_answer(const Assumptions &assumptions = {}, const Problem *options = nullptr) const {
        return Answer(detail::make<subcad_answer>(subcad_solver_check_answer, get(), handles(assumptions).data(), assumptions.size(), detail::limits_of(options)));
    }
    Decision check(const Assumptions &assumptions = {}, const Problem *options = nullptr) const {
        return check_answer(assumptions, options).decision();
    }
    // Assumptions are numbered after the assertions. There is no core if all can be true.
    std::optional<std::vector<uint64_t>> core(const Assumptions &assumptions = {}, const Problem *options = nullptr) const {
        auto list = detail::make<subcad_list>(subcad_solver_core, get(), handles(assumptions).data(), assumptions.size(), detail::limits_of(options));
        if (!list) return std::nullopt;
        return detail::items(list, [](auto from, auto at) { return detail::value<uint64_t>(subcad_list_integer, from, at); });
    }

private:
    static std::vector<const subcad_problem *> handles(const Assumptions &assumptions) {
        std::vector<const subcad_problem *> all;
        for (const Problem *assumption : assumptions) all.push_back(detail::limits_of(assumption));
        return all;
    }
};

class Script {
    detail::Owned<subcad_script> handle_ = detail::make<subcad_script>(subcad_script_new);

public:
    std::string run(const std::string &commands, const Problem *options = nullptr) {
        return detail::text(subcad_script_run, handle_.get(), detail::c_text(commands), detail::limits_of(options));
    }
};

}  // namespace subcad

#endif
