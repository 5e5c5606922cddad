// Cells, stored or streamed.
#ifndef SUBCAD_CELLS_HPP
#define SUBCAD_CELLS_HPP

#include <algorithm>

#include "formula.hpp"

namespace subcad {

struct Section {
    Polynomial polynomial;
    uint32_t root;
};

class Cell {
    std::shared_ptr<subcad_cell> handle_;

public:
    explicit Cell(detail::Owned<subcad_cell> handle) : handle_(std::move(handle)) {}
    static std::optional<Cell> unless_null(detail::Owned<subcad_cell> handle) {
        return handle ? std::optional<Cell>(Cell(std::move(handle))) : std::nullopt;
    }
    const subcad_cell *get() const { return handle_.get(); }
    std::vector<std::string> variables() const { return detail::strings(detail::make<subcad_list>(subcad_cell_variables, get())); }
    std::vector<uint32_t> index() const { return detail::array<uint32_t>(subcad_cell_index, get()); }
    uint32_t dimension() const { return detail::value<uint32_t>(subcad_cell_dimension, get()); }
    bool truth() const { return detail::value<int32_t>(subcad_cell_truth, get()); }
    bool is_vertical() const { return detail::value<int32_t>(subcad_cell_is_vertical, get()); }
    std::vector<bool> truths() const {
        auto all = detail::array<int32_t>(subcad_cell_truths, get());
        return {all.begin(), all.end()};
    }
    std::vector<Sign> signs() const {
        std::vector<Sign> all;
        for (int32_t sign : detail::array<int32_t>(subcad_cell_signs, get())) all.push_back(Sign(sign));
        return all;
    }
    std::vector<double> approximate_sample() const { return detail::array<double>(subcad_cell_approximate_sample, get()); }
    std::vector<Real> sample() const { return detail::wrapped<Real>(detail::make<subcad_list>(subcad_cell_sample, get()), subcad_list_real); }
    // The sample by name, at which polynomials and formulae can be evaluated.
    Point point() const {
        auto names = detail::make<subcad_list>(subcad_cell_variables, get()), values = detail::make<subcad_list>(subcad_cell_sample, get());
        return Point(detail::make<subcad_point>(subcad_point_new, names.get(), values.get()));
    }
    std::string description() const { return detail::text(subcad_cell_description, get()); }
    // The lower and upper end. An infinite one is empty.
    std::array<std::optional<Section>, 2> bounds(uint32_t level) const {
        detail::Out<subcad_polynomial> polynomials[2];
        uint32_t roots[2];
        detail::call(subcad_cell_bounds, get(), level, polynomials[0], &roots[0], polynomials[1], &roots[1]);
        std::array<std::optional<Section>, 2> ends;
        for (size_t end = 0; end < 2; end++)
            if (roots[end]) ends[end] = Section{Polynomial(polynomials[end].take()), roots[end]};
        return ends;
    }
};

struct Plan {
    explicit Plan(const detail::Owned<subcad_plan> &handle)
        : variables(detail::strings(detail::make<subcad_list>(subcad_plan_variables, handle.get()))),
          reasons(detail::strings(detail::make<subcad_list>(subcad_plan_reasons, handle.get()))),
          projection(Projection(detail::value<int32_t>(subcad_plan_projection, handle.get()))),
          invariance(Invariance(detail::value<int32_t>(subcad_plan_invariance, handle.get()))) {}
    std::vector<std::string> variables, reasons;
    Projection projection;
    Invariance invariance;
};

struct Counts {
    explicit Counts(const detail::Owned<subcad_counts> &handle)
        : by_dimension(detail::array<uint64_t>(subcad_counts_by_dimension, handle.get())),
          by_level(detail::array<uint64_t>(subcad_counts_by_level, handle.get())) {
        detail::call(subcad_counts_totals, handle.get(), &cells, &true_cells, &vertical);
    }
    uint64_t cells, true_cells, vertical;
    std::vector<uint64_t> by_dimension, by_level;
};

// Many cells, one to a row. A row of `indices` or `samples` has `variables` entries, and one of `signs` has `polynomials`.
struct CellArrays {
    uint32_t variables = 0, polynomials = 0;
    std::vector<uint32_t> indices, dimensions;
    std::vector<double> samples;
    std::vector<int8_t> signs;
    std::vector<uint8_t> truths;
    size_t size() const { return truths.size(); }

private:
    friend class Decomposition;
    friend class Stream;
    void resize(size_t rows) {
        indices.resize(rows * variables), samples.resize(rows * variables), signs.resize(rows * polynomials);
        dimensions.resize(rows), truths.resize(rows);
    }
    template <class Function, class... Source> size_t append(size_t rows, Function fill, Source... source) {
        size_t at = size();
        resize(at + rows);
        size_t added = detail::value<uint64_t>(fill, source..., rows, variables, polynomials, indices.data() + at * variables, samples.data() + at * variables,
                                               signs.data() + at * polynomials, dimensions.data() + at, truths.data() + at);
        resize(at + added);
        return added;
    }
};

class Decomposition {
    detail::Owned<subcad_decomposition> handle_;
    using Iterator = detail::Iterator<const Decomposition, Cell>;
    friend Iterator;
    std::optional<Cell> next(uint64_t at) const { return at < size() ? std::optional<Cell>((*this)[at]) : std::nullopt; }

public:
    explicit Decomposition(detail::Owned<subcad_decomposition> handle) : handle_(std::move(handle)) {}
    subcad_decomposition *get() const { return handle_.get(); }
    uint64_t size() const { return subcad_decomposition_length(get()); }
    Cell operator[](uint64_t at) const { return Cell(detail::make<subcad_cell>(subcad_decomposition_cell, get(), at)); }
    Iterator begin() const { return Iterator(this); }
    Iterator end() const { return {}; }
    CellArrays arrays() const {
        CellArrays all;
        detail::call(subcad_decomposition_widths, get(), &all.variables, &all.polynomials);
        all.append(size(), subcad_decomposition_fill, get(), uint64_t(0));
        return all;
    }
    Counts counts() const { return Counts(detail::make<subcad_counts>(subcad_decomposition_counts, get())); }
    Plan plan() const { return Plan(detail::make<subcad_plan>(subcad_decomposition_plan, get())); }
    uint32_t layers() const { return detail::value<uint32_t>(subcad_decomposition_layers, get()); }
    // False if there is no layer left. It obeys the limits of the problem, if one is given.
    bool add_layer(const Problem *limits = nullptr) { return detail::value<int32_t>(subcad_decomposition_add_layer, get(), detail::limits_of(limits)); }
    // A proof that these cells of a local decomposition are just the solutions.
    std::string certificate(const Problem *limits = nullptr) const { return detail::text(subcad_decomposition_certificate, get(), detail::limits_of(limits)); }
    std::optional<Cell> locate(const std::string &point) const {
        int64_t at = detail::value<int64_t>(subcad_decomposition_locate, get(), detail::c_text(point));
        return at < 0 ? std::nullopt : next(uint64_t(at));
    }
    std::optional<Cell> locate(const Point &point) const {
        int64_t at = detail::value<int64_t>(subcad_decomposition_locate_point, get(), point.get());
        return at < 0 ? std::nullopt : next(uint64_t(at));
    }
    // The problem's variables, and its polynomials in the order of a cell's signs.
    std::pair<std::vector<std::string>, std::vector<Polynomial>> inputs() const {
        detail::Out<subcad_list> names, polynomials;
        detail::call(subcad_decomposition_inputs, get(), names, polynomials);
        return {detail::strings(names.take()), detail::wrapped<Polynomial>(polynomials.take(), subcad_list_polynomial)};
    }
    void save(const std::string &path) const { detail::call(subcad_decomposition_save, get(), detail::c_text(path)); }
    static Decomposition load(const std::string &path, const Problem *limits = nullptr) {
        return Decomposition(detail::make<subcad_decomposition>(subcad_decomposition_load, detail::c_text(path), detail::limits_of(limits)));
    }
};

// It can be gone through once.
class Stream {
    std::shared_ptr<detail::Callback> progress_;
    detail::Owned<subcad_stream> handle_;
    using Iterator = detail::Iterator<Stream, Cell>;
    friend Iterator;
    friend Problem;
    Stream(detail::Owned<subcad_stream> handle, std::shared_ptr<detail::Callback> progress)
        : progress_(std::move(progress)), handle_(std::move(handle)) {}
    std::optional<Cell> next(uint64_t) { return next(); }

public:
    subcad_stream *get() const { return handle_.get(); }
    std::optional<Cell> next() { return Cell::unless_null(detail::make<subcad_cell>(subcad_stream_next, get())); }
    Iterator begin() { return Iterator(this); }
    Iterator end() { return {}; }
    // The remaining cells, or the next `limit` of them. At the end there are no rows.
    CellArrays arrays(size_t limit = SIZE_MAX) {
        CellArrays all;
        detail::call(subcad_stream_widths, get(), &all.variables, &all.polynomials);
        while (all.size() < limit && all.append(std::min(limit - all.size(), size_t(4096)), subcad_stream_fill, get())) {}
        return all;
    }
    Counts counts() const { return Counts(detail::make<subcad_counts>(subcad_stream_counts, get())); }
    Plan plan() const { return Plan(detail::make<subcad_plan>(subcad_stream_plan, get())); }
    std::vector<Polynomial> polynomials() const {
        return detail::wrapped<Polynomial>(detail::make<subcad_list>(subcad_stream_polynomials, get()), subcad_list_polynomial);
    }
};

}  // namespace subcad

#endif
