// The solutions of a problem, and their number as parameters vary.
#ifndef SUBCAD_SOLUTIONS_HPP
#define SUBCAD_SOLUTIONS_HPP

#include "answers.hpp"

namespace subcad {

// A number of distinct real solutions. It has no value if there are infinitely many.
using Count = std::optional<uint64_t>;

namespace detail {

inline Count count_of(int64_t count) { return count < 0 ? std::nullopt : Count(count); }

}  // namespace detail

struct Solutions {
    Count count;
    std::vector<Values> points;        // In ascending order. Empty if there are infinitely many.
    std::optional<Elimination> cases;  // Their set, if there are infinitely many.

    explicit Solutions(const detail::Owned<subcad_solutions> &handle)
        : count(detail::count_of(detail::value<int64_t>(subcad_solutions_count, handle.get()))) {
        for (uint64_t at = 0; at < count.value_or(0); at++) {
            detail::Out<subcad_list> names, values;
            detail::call(subcad_solutions_point, handle.get(), at, names, values);
            points.push_back(detail::values(names.take(), values.take()));
        }
        if (!count) cases.emplace(detail::make<subcad_elimination>(subcad_solutions_cases, handle.get()));
    }
};

struct Region {
    Count count;
    Elimination formula;
    Values sample;
};

class Classification {
    std::shared_ptr<subcad_classification> handle_;

public:
    explicit Classification(detail::Owned<subcad_classification> handle) : handle_(std::move(handle)) {}
    // One for each count that occurs, in ascending order.
    std::vector<Region> regions() const {
        std::vector<Region> all;
        for (uint64_t at = 0; at < subcad_classification_length(handle_.get()); at++) {
            detail::Out<subcad_elimination> formula;
            detail::Out<subcad_list> names, values;
            int64_t count;
            detail::call(subcad_classification_region, handle_.get(), at, &count, formula, names, values);
            all.push_back({detail::count_of(count), Elimination(formula.take()), detail::values(names.take(), values.take())});
        }
        return all;
    }
    // A generic answer holds where none of these is zero.
    std::vector<Polynomial> boundary() const {
        return detail::wrapped<Polynomial>(detail::make<subcad_list>(subcad_classification_boundary, handle_.get()), subcad_list_polynomial);
    }
    // With one parameter, the values at which the count changes.
    std::vector<Real> thresholds() const {
        return detail::wrapped<Real>(detail::make<subcad_list>(subcad_classification_thresholds, handle_.get()), subcad_list_real);
    }
    // The window is left, right, bottom and top.
    std::string plot(const std::string &title = "", const std::optional<std::array<double, 4>> &window = {}, const Problem *limits = nullptr) const {
        return detail::text(subcad_classification_plot, handle_.get(), detail::c_text(title), window ? window->data() : nullptr, detail::limits_of(limits));
    }
};

}  // namespace subcad

#endif
