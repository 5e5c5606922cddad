// Polynomials and real algebraic numbers.
#ifndef SUBCAD_NUMBERS_HPP
#define SUBCAD_NUMBERS_HPP

#include <type_traits>

#include "calls.hpp"

namespace subcad {

struct Term {
    std::vector<uint32_t> exponents;
    int32_t sign;
    std::vector<uint8_t> magnitude;  // Least significant byte first.
};

class Real;

class Polynomial {
    detail::Owned<subcad_polynomial> handle_;

public:
    explicit Polynomial(detail::Owned<subcad_polynomial> handle) : handle_(std::move(handle)) {}
    // Zero, in variables such as "x, y".
    explicit Polynomial(const std::string &names) : handle_(detail::make<subcad_polynomial>(subcad_polynomial_new, detail::c_text(names))) {}
    // Reads text such as "x^2 - 2*y".
    static Polynomial parse(const std::string &text) {
        detail::Out<subcad_polynomial> read;
        detail::call(subcad_polynomial_parse, detail::c_text(text), read, nullptr);
        return Polynomial(read.take());
    }
    subcad_polynomial *get() const { return handle_.get(); }

    Polynomial &add_term(const Term &term) {
        detail::call(subcad_polynomial_add_term, get(), term.exponents.data(), term.exponents.size(), term.sign,
                     term.magnitude.data(), term.magnitude.size());
        return *this;
    }
    Polynomial &add_term(std::vector<uint32_t> exponents, int64_t coefficient) {
        Term term{std::move(exponents), coefficient < 0 ? -1 : 1, {}};
        for (uint64_t rest = coefficient < 0 ? 0 - uint64_t(coefficient) : uint64_t(coefficient); rest; rest >>= 8)
            term.magnitude.push_back(uint8_t(rest));
        return add_term(term);
    }
    std::vector<Term> terms() const {
        std::vector<Term> all(detail::value<uint64_t>(subcad_polynomial_term_count, get()));
        for (uint64_t at = 0; at < all.size(); at++) {
            all[at].exponents = detail::array<uint32_t>(subcad_polynomial_exponents, get(), at);
            all[at].magnitude = detail::array<uint8_t>(subcad_polynomial_coefficient, get(), at, &all[at].sign);
        }
        return all;
    }
    std::vector<std::string> variables() const { return detail::strings(detail::make<subcad_list>(subcad_polynomial_variables, get())); }
    std::string text() const { return detail::text(subcad_polynomial_text, get()); }
    // Of a polynomial in one variable. The roots inherit the limits of the problem, if one is given.
    std::vector<Real> real_roots(const Problem *limits = nullptr) const;
    Real root_between(const Real &lower, const Real &upper, const Problem *limits = nullptr) const;
};

class Real {
    std::shared_ptr<subcad_real> handle_;

    template <class Function, class... Arguments> static Real make(Function function, Arguments... arguments) {
        return Real(detail::make<subcad_real>(function, arguments...));
    }

public:
    explicit Real(detail::Owned<subcad_real> handle) : handle_(std::move(handle)) {}
    // Text such as "-3/2" or "1 + sqrt(2)".
    explicit Real(const std::string &text) : Real(make(subcad_real_parse, detail::c_text(text), nullptr)) {}
    template <class Integer, class = std::enable_if_t<std::is_integral_v<Integer>>> Real(Integer value) : Real(std::to_string(value)) {}
    const subcad_real *get() const { return handle_.get(); }
    double to_double() const { return detail::value<double>(subcad_real_to_double, get()); }
    std::string decimal(uint32_t digits) const { return detail::text(subcad_real_decimal, get(), digits); }
    // Text such as "1 - sqrt(2)", if it has such a form.
    std::optional<std::string> radicals() const {
        auto text = detail::make<subcad_string>(subcad_real_radicals, get());
        return text ? std::optional<std::string>(subcad_string_text(text.get())) : std::nullopt;
    }
    Polynomial minimal_polynomial() const { return Polynomial(detail::make<subcad_polynomial>(subcad_real_minimal_polynomial, get())); }
    // Fractions such as "-3/2". They are equal just when the number is rational.
    std::pair<std::string, std::string> isolating_interval() const {
        detail::Out<subcad_string> lower, upper;
        detail::call(subcad_real_isolating_interval, get(), lower, upper);
        return {subcad_string_text(lower.handle), subcad_string_text(upper.handle)};
    }
    uint32_t root_number() const { return detail::value<uint32_t>(subcad_real_root_number, get()); }
    bool try_exact_form() const { return detail::value<int32_t>(subcad_real_try_exact_form, get()); }
    // Rational ends, at most 2^-bits apart.
    std::pair<Real, Real> enclosure(uint32_t bits) const {
        detail::Out<subcad_real> lower, upper;
        detail::call(subcad_real_enclosure, get(), bits, lower, upper);
        return {Real(lower.take()), Real(upper.take())};
    }
    Real with_limits(const Problem *limits) const { return make(subcad_real_with_limits, get(), detail::limits_of(limits)); }
    // The callback is as for Problem::set_progress. It must outlive the result, and what is computed from that.
    Real with_progress(detail::Callback *callback) const {
        return make(subcad_real_with_progress, get(), callback ? &detail::report : nullptr, callback);
    }

    int compare(const Real &other) const { return detail::value<int32_t>(subcad_real_compare, get(), other.get()); }
    Real pow(int32_t numerator, uint32_t denominator = 1) const { return make(subcad_real_power, get(), numerator, denominator); }
    Real operator-() const { return 0 - *this; }
#define SUBCAD_COMPARISON(symbol) \
    friend bool operator symbol(const Real &a, const Real &b) { return a.compare(b) symbol 0; }
    SUBCAD_COMPARISON(==) SUBCAD_COMPARISON(!=) SUBCAD_COMPARISON(<) SUBCAD_COMPARISON(<=) SUBCAD_COMPARISON(>) SUBCAD_COMPARISON(>=)
#undef SUBCAD_COMPARISON
#define SUBCAD_ARITHMETIC(symbol, function)                                                                \
    friend Real operator symbol(const Real &a, const Real &b) { return make(function, a.get(), b.get()); } \
    Real &operator symbol##=(const Real &other) { return *this = *this symbol other; }
    SUBCAD_ARITHMETIC(+, subcad_real_add) SUBCAD_ARITHMETIC(-, subcad_real_subtract)
    SUBCAD_ARITHMETIC(*, subcad_real_multiply) SUBCAD_ARITHMETIC(/, subcad_real_divide)
#undef SUBCAD_ARITHMETIC
};

inline std::vector<Real> Polynomial::real_roots(const Problem *limits) const {
    return detail::wrapped<Real>(detail::make<subcad_list>(subcad_polynomial_real_roots, get(), detail::limits_of(limits)), subcad_list_real);
}

inline Real Polynomial::root_between(const Real &lower, const Real &upper, const Problem *limits) const {
    return Real(detail::make<subcad_real>(subcad_polynomial_root_between, get(), lower.get(), upper.get(), detail::limits_of(limits)));
}

}  // namespace subcad

template <> struct std::hash<subcad::Real> {
    size_t operator()(const subcad::Real &real) const { return std::hash<std::string>()(real.minimal_polynomial().text()) + real.root_number(); }
};

#endif
