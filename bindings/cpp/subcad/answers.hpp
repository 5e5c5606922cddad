// The answers to questions.
#ifndef SUBCAD_ANSWERS_HPP
#define SUBCAD_ANSWERS_HPP

#include "cells.hpp"
#include "statistics.hpp"

namespace subcad {

struct Decision {
    bool truth;
    Values witness;  // Empty if no values could show the answer.
    explicit operator bool() const { return truth; }
};

struct Optimum {
    Status status;
    std::optional<Real> value;
    Values witness;  // Empty unless the value is attained.
};

struct Measure {
    Finiteness status;
    std::optional<Real> exact, lower, upper;  // The bounds are proved.
    std::optional<std::string> decimal;
    bool is_estimate;  // Whether the decimal goes beyond the bounds, and is not proved.
    std::string text;
};

class Elimination {
    std::shared_ptr<subcad_elimination> handle_;

public:
    explicit Elimination(detail::Owned<subcad_elimination> handle) : handle_(std::move(handle)) {}
    std::string text() const { return detail::text(subcad_elimination_text, handle_.get()); }
    Formula formula() const { return Formula(detail::make<subcad_formula>(subcad_elimination_formula, handle_.get())); }
    std::string certificate(const Problem *limits = nullptr) const { return detail::text(subcad_elimination_certificate, handle_.get(), detail::limits_of(limits)); }
    std::string readable() const { return detail::text(subcad_elimination_readable, handle_.get()); }
    std::string annotated() const { return detail::text(subcad_elimination_annotated, handle_.get()); }
    std::string latex() const { return detail::text(subcad_elimination_latex, handle_.get()); }
    std::string smtlib() const { return detail::text(subcad_elimination_smtlib, handle_.get()); }
    // The formula with #1, #2 and so on in place of its polynomials, and those polynomials.
    std::pair<std::string, std::vector<Polynomial>> to_template() const {
        detail::Out<subcad_string> formula;
        detail::Out<subcad_list> parts;
        detail::call(subcad_elimination_template, handle_.get(), formula, parts);
        return {subcad_string_text(formula.handle), detail::wrapped<Polynomial>(parts.take(), subcad_list_polynomial)};
    }
};

struct ProjectionFactor {
    std::string name;
    Polynomial polynomial;
    std::vector<std::string> origins;
};

// The paper's worst-case bounds, as ln(ln(bound)).
struct Complexity {
    double complete, one_layer;
    std::optional<double> variety, one_layer_variety;
};

class Explanation {
    std::shared_ptr<subcad_explanation> handle_;

public:
    explicit Explanation(detail::Owned<subcad_explanation> handle) : handle_(std::move(handle)) {}
    std::string text() const { return detail::text(subcad_explanation_text, handle_.get()); }
    Plan plan() const { return Plan(detail::make<subcad_plan>(subcad_explanation_plan, handle_.get())); }
    std::vector<ProjectionFactor> factors(uint32_t level) const {
        detail::Out<subcad_list> names, polynomials, origins;
        detail::call(subcad_explanation_factors, handle_.get(), level, names, polynomials, origins);
        return detail::items(names.take(), [&](auto list, auto at) {
            return ProjectionFactor{detail::text(subcad_list_string, list, at),
                                    Polynomial(detail::make<subcad_polynomial>(subcad_list_polynomial, polynomials.handle, at)),
                                    detail::strings(detail::make<subcad_list>(subcad_list_list, origins.handle, at))};
        });
    }
    Complexity complexity() const {
        auto bounds = detail::array<double>(subcad_explanation_complexity, handle_.get());
        auto known = [](double bound) { return std::isnan(bound) ? std::nullopt : std::optional<double>(bound); };
        return {bounds[0], bounds[2], known(bounds[1]), known(bounds[3])};
    }
};

struct Adjacency {
    std::vector<Cell> cells;
    std::vector<std::pair<uint64_t, uint64_t>> pairs;  // The first meets the closure of the second.
    Plan plan;
};

struct Site {
    Cell cell;
    std::vector<Real> point;  // In the order of Problem::free_variables.
};

// One site for each component, or the chain of a path, which is empty if there is none.
struct Sites {
    std::vector<Site> sites;
    bool exact;
    Plan plan;
};

namespace detail {

inline Values values(const Owned<subcad_list> &names, const Owned<subcad_list> &reals) {
    return items(names, [&](auto list, auto at) {
        return std::pair(text(subcad_list_string, list, at), Real(make<subcad_real>(subcad_list_real, reals.get(), at)));
    });
}

template <class Function, class... Arguments> Sites sites(Function function, Arguments... arguments) {
    detail::Out<subcad_list> cells, points;
    detail::Out<subcad_plan> plan;
    int32_t exact;
    detail::call(function, arguments..., cells, points, &exact, plan);
    auto site = [&](auto list, auto at) {
        return Site{Cell(detail::make<subcad_cell>(subcad_list_cell, list, at)),
                    detail::wrapped<Real>(detail::make<subcad_list>(subcad_list_list, points.handle, at), subcad_list_real)};
    };
    return {detail::items(cells.take(), site), exact != 0, Plan(plan.take())};
}

}  // namespace detail

// A decision, an optimum or an elimination, with what is known of how it was found. Asking for another kind throws.
class Answer {
    std::shared_ptr<subcad_answer> handle_;

public:
    explicit Answer(detail::Owned<subcad_answer> handle) : handle_(std::move(handle)) {}
    const subcad_answer *get() const { return handle_.get(); }
    Values witness() const {
        detail::Out<subcad_list> names, values;
        detail::call(subcad_answer_witness, get(), names, values);
        return detail::values(names.take(), values.take());
    }
    Decision decision() const { return {detail::value<int32_t>(subcad_answer_truth, get()) != 0, witness()}; }
    Optimum optimum() const {
        detail::Out<subcad_real> value;
        int32_t status;
        detail::call(subcad_answer_optimum, get(), &status, value);
        return {Status(status), value.handle ? std::optional<Real>(Real(value.take())) : std::nullopt, witness()};
    }
    Measure measure() const {
        detail::Out<subcad_real> exact, lower, upper;
        detail::Out<subcad_string> decimal, text;
        int32_t status, is_estimate;
        detail::call(subcad_answer_measure, get(), &status, exact, lower, upper, decimal, &is_estimate, text);
        auto real = [](auto &out) { return out.handle ? std::optional<Real>(Real(out.take())) : std::nullopt; };
        auto digits = decimal.handle ? std::optional<std::string>(subcad_string_text(decimal.handle)) : std::nullopt;
        return {Finiteness(status), real(exact), real(lower), real(upper), digits, is_estimate != 0, subcad_string_text(text.handle)};
    }
    Elimination elimination() const { return Elimination(detail::make<subcad_elimination>(subcad_answer_elimination, get())); }
    // A proof for subcad-check. Finding it obeys the limits of the problem, if one is given.
    std::string certificate(const Problem *limits = nullptr) const { return detail::text(subcad_answer_certificate, get(), detail::limits_of(limits)); }
    Statistics statistics() const { return Statistics(detail::make<subcad_statistics>(subcad_answer_statistics, get())); }
};

struct Shape {
    int32_t dimension;  // -1 for the empty set.
    int64_t euler;      // With compact support.
};

// The components with all their cells. They are numbered as their sites are.
class Topology {
    std::shared_ptr<subcad_topology> handle_;

public:
    explicit Topology(detail::Owned<subcad_topology> handle) : handle_(std::move(handle)) {}
    Sites sites() const { return detail::sites(subcad_topology_sites, handle_.get()); }
    // Of one component, or by default of the whole set.
    Shape shape(int64_t component = -1) const {
        Shape found;
        detail::call(subcad_topology_shape, handle_.get(), component, &found.dimension, &found.euler);
        return found;
    }
    std::string formula(uint64_t component) const { return detail::text(subcad_topology_formula, handle_.get(), component); }
    std::optional<uint64_t> locate(const Point &point, const Problem *limits = nullptr) const {
        int64_t at = detail::value<int64_t>(subcad_topology_locate, handle_.get(), point.get(), detail::limits_of(limits));
        return at < 0 ? std::nullopt : std::optional<uint64_t>(at);
    }
    Sites path(const Point &from, const Point &to, const Problem *limits = nullptr) const {
        return detail::sites(subcad_topology_path, handle_.get(), from.get(), to.get(), detail::limits_of(limits));
    }
};

}  // namespace subcad

#endif
