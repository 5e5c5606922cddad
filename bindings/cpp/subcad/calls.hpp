// The constants, the errors, and how the C functions are called.
#ifndef SUBCAD_CALLS_HPP
#define SUBCAD_CALLS_HPP

#include <array>
#include <cmath>
#include <cstddef>
#include <exception>
#include <functional>
#include <iterator>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "../subcad.h"

namespace subcad {

enum class Syntax { cad = SUBCAD_SYNTAX_CAD, smtlib = SUBCAD_SYNTAX_SMTLIB, qepcad = SUBCAD_SYNTAX_QEPCAD };
enum class Invariance {
    automatic = SUBCAD_INVARIANCE_AUTO,
    sign = SUBCAD_INVARIANCE_SIGN,
    constraint = SUBCAD_INVARIANCE_CONSTRAINT,
    truth_table = SUBCAD_INVARIANCE_TRUTH_TABLE,
    local = SUBCAD_INVARIANCE_LOCAL,
};
enum class Projection {
    automatic = SUBCAD_PROJECTION_AUTO,
    mccallum = SUBCAD_PROJECTION_MCCALLUM,
    lazard = SUBCAD_PROJECTION_LAZARD,
    hong = SUBCAD_PROJECTION_HONG,
    leading = SUBCAD_PROJECTION_LEADING,
};
enum class Order {
    automatic = SUBCAD_ORDER_AUTO,
    brown = SUBCAD_ORDER_BROWN,
    sotd = SUBCAD_ORDER_SOTD,
    given = SUBCAD_ORDER_GIVEN,
};
enum class Form {
    polynomial = SUBCAD_FORM_POLYNOMIAL,
    cylindrical = SUBCAD_FORM_CYLINDRICAL,
    generic = SUBCAD_FORM_GENERIC,
    cylindrical_generic = SUBCAD_FORM_CYLINDRICAL_GENERIC,
};
enum class Relation {
    less = SUBCAD_RELATION_LESS,
    at_most = SUBCAD_RELATION_AT_MOST,
    equal = SUBCAD_RELATION_EQUAL,
    unequal = SUBCAD_RELATION_UNEQUAL,
    at_least = SUBCAD_RELATION_AT_LEAST,
    greater = SUBCAD_RELATION_GREATER,
};
enum class Method {
    automatic = SUBCAD_METHOD_AUTO,
    global = SUBCAD_METHOD_GLOBAL,
    local = SUBCAD_METHOD_LOCAL,
    substitution = SUBCAD_METHOD_SUBSTITUTION,
    critical = SUBCAD_METHOD_CRITICAL,
    search = SUBCAD_METHOD_SEARCH,
};
enum class Constraints {
    automatic = SUBCAD_CONSTRAINTS_AUTO,
    one = SUBCAD_CONSTRAINTS_ONE,
    all = SUBCAD_CONSTRAINTS_ALL,
};
enum class Status {
    attained = SUBCAD_OPTIMUM_ATTAINED,
    approached = SUBCAD_OPTIMUM_APPROACHED,
    unbounded = SUBCAD_OPTIMUM_UNBOUNDED,
    infeasible = SUBCAD_OPTIMUM_INFEASIBLE,
};
enum class Finiteness { finite = SUBCAD_MEASURE_FINITE, unbounded = SUBCAD_MEASURE_UNBOUNDED, unknown = SUBCAD_MEASURE_UNKNOWN };
enum class Phase { projection = SUBCAD_PHASE_PROJECTION, lifting = SUBCAD_PHASE_LIFTING };
enum class Sign { negative = -1, zero = 0, positive = 1, unknown = SUBCAD_SIGN_UNKNOWN };

struct Error : std::runtime_error {
    Error(const std::string &message, int32_t code, uint64_t at_line = 0, uint64_t at_column = 0)
        : std::runtime_error(message), status(code), line(at_line), column(at_column) {}
    int32_t status;  // One of SUBCAD_ERROR_*.
    uint64_t line, column;
};

struct Progress {
    Phase phase;
    double fraction;
    uint64_t cells;
};

inline std::string version() { return subcad_version(); }

class Problem;

namespace detail {

// The handle of a problem that lends its limits, if there is one.
inline const subcad_problem *limits_of(const Problem *problem);

struct Free {
#define SUBCAD_FREE(type) \
    void operator()(type *handle) const { type##_free(handle); }
    SUBCAD_FREE(subcad_cancel_token) SUBCAD_FREE(subcad_cell) SUBCAD_FREE(subcad_counts)
    SUBCAD_FREE(subcad_decomposition) SUBCAD_FREE(subcad_elimination) SUBCAD_FREE(subcad_error)
    SUBCAD_FREE(subcad_explanation) SUBCAD_FREE(subcad_list) SUBCAD_FREE(subcad_plan)
    SUBCAD_FREE(subcad_polynomial) SUBCAD_FREE(subcad_problem) SUBCAD_FREE(subcad_real)
    SUBCAD_FREE(subcad_stream) SUBCAD_FREE(subcad_string) SUBCAD_FREE(subcad_formula)
    SUBCAD_FREE(subcad_point)
    SUBCAD_FREE(subcad_topology)
    SUBCAD_FREE(subcad_solutions) SUBCAD_FREE(subcad_classification)
    SUBCAD_FREE(subcad_solver)
    SUBCAD_FREE(subcad_script)
    SUBCAD_FREE(subcad_answer) SUBCAD_FREE(subcad_statistics)
#undef SUBCAD_FREE
};
template <class T> using Owned = std::unique_ptr<T, Free>;

// An out-parameter that owns what it receives.
template <class T> struct Out {
    T *handle = nullptr;
    Out() = default;
    Out(const Out &) = delete;
    ~Out() { Free()(handle); }
    operator T **() { return &handle; }
    Owned<T> take() { return Owned<T>(std::exchange(handle, nullptr)); }
};

// What a progress callback on this thread threw, on its way round the C frames.
inline thread_local std::exception_ptr thrown;

template <class Function, class... Arguments> void call(Function function, Arguments &&...arguments) {
    if (static const bool fits = subcad_abi_version() == SUBCAD_ABI_VERSION; !fits)
        throw Error("libsubcad has another ABI than this header", SUBCAD_ERROR_INVALID);
    Out<subcad_error> error;
    int32_t status = function(arguments..., error);
    if (thrown) std::rethrow_exception(std::exchange(thrown, nullptr));
    if (status != SUBCAD_OK)
        throw Error(subcad_error_message(error.handle), subcad_error_status(error.handle),
                    subcad_error_line(error.handle), subcad_error_column(error.handle));
}

template <class T, class Function, class... Arguments> T value(Function function, Arguments... arguments) {
    T result{};
    call(function, arguments..., &result);
    return result;
}

template <class T, class Function, class... Arguments> Owned<T> make(Function function, Arguments... arguments) {
    Out<T> result;
    call(function, arguments..., result);
    return result.take();
}

template <class Function, class... Arguments> std::string text(Function function, Arguments... arguments) {
    return subcad_string_text(make<subcad_string>(function, arguments...).get());
}

template <class T, class Function, class... Arguments> std::vector<T> array(Function function, Arguments... arguments) {
    std::vector<T> items(value<uint64_t>(function, arguments..., nullptr, uint64_t{0}));
    call(function, arguments..., items.data(), uint64_t{items.size()}, nullptr);
    return items;
}

template <class Item> auto items(const Owned<subcad_list> &list, Item item) {
    std::vector<decltype(item(list.get(), uint64_t{0}))> all;
    for (uint64_t at = 0; at < subcad_list_length(list.get()); at++) all.push_back(item(list.get(), at));
    return all;
}

inline std::vector<std::string> strings(const Owned<subcad_list> &list) {
    return items(list, [](auto from, auto at) { return text(subcad_list_string, from, at); });
}

// A list of the class `T`, which wraps the handle that `get` gives.
template <class T, class Handle>
std::vector<T> wrapped(const Owned<subcad_list> &list, int32_t (*get)(const subcad_list *, uint64_t, Handle **, subcad_error **)) {
    return items(list, [get](auto from, auto at) { return T(make<Handle>(get, from, at)); });
}

inline const char *c_text(const std::string &given) {
    if (given.find('\0') != std::string::npos) throw Error("text must not contain a NUL character", SUBCAD_ERROR_INVALID);
    return given.c_str();
}

using Callback = std::function<bool(const Progress &)>;

inline int32_t report(void *callback, int32_t phase, double fraction, uint64_t cells) noexcept {
    try {
        return !(*static_cast<Callback *>(callback))({Phase(phase), fraction, cells});
    } catch (...) {
        thrown = std::current_exception();
        return 1;
    }
}

// Iterates over anything whose `next(at)` gives an optional cell.
template <class Source, class Cell> class Iterator {
    Source *source_ = nullptr;
    uint64_t at_ = 0;
    std::optional<Cell> cell_;

public:
    using iterator_category = std::input_iterator_tag;
    using value_type = Cell;
    using difference_type = std::ptrdiff_t;
    using pointer = const Cell *;
    using reference = const Cell &;
    Iterator() = default;
    explicit Iterator(Source *source) : source_(source), cell_(source->next(0)) {}
    reference operator*() const { return *cell_; }
    pointer operator->() const { return &*cell_; }
    Iterator &operator++() { return cell_ = source_->next(++at_), *this; }
    Iterator operator++(int) {
        Iterator before = *this;
        return ++*this, before;
    }
    bool operator==(const Iterator &other) const { return cell_ ? other.cell_ && at_ == other.at_ : !other.cell_; }
    bool operator!=(const Iterator &other) const { return !(*this == other); }
};

}  // namespace detail

}  // namespace subcad

#endif
