// Formulae as trees, and exact points at which to evaluate them.
#ifndef SUBCAD_FORMULA_HPP
#define SUBCAD_FORMULA_HPP

#include "numbers.hpp"

namespace subcad {

class Formula {
    std::shared_ptr<subcad_formula> handle_;

    template <class Function, class... Arguments> static Formula make(Function function, Arguments... arguments) {
        return Formula(detail::make<subcad_formula>(function, arguments...));
    }
    static Formula connect(int32_t kind, const std::vector<Formula> &parts) {
        std::vector<const subcad_formula *> handles;
        for (const Formula &part : parts) handles.push_back(part.get());
        return make(subcad_formula_connect, kind, handles.data(), handles.size());
    }

public:
    enum class Kind {
        falsity = SUBCAD_FORMULA_FALSE,
        truth = SUBCAD_FORMULA_TRUE,
        atom = SUBCAD_FORMULA_ATOM,
        root = SUBCAD_FORMULA_ROOT,
        negation = SUBCAD_FORMULA_NOT,
        conjunction = SUBCAD_FORMULA_AND,
        disjunction = SUBCAD_FORMULA_OR,
        exists = SUBCAD_FORMULA_EXISTS,
        forall = SUBCAD_FORMULA_FORALL,
    };
    struct Node {
        Kind kind;
        std::vector<Formula> parts;
        std::vector<std::string> variables;  // Those that are bound, or the one that is compared with a root.
    };
    struct Comparison {
        Polynomial polynomial;
        Relation relation;
        uint32_t root;  // 0 for an atom.
    };

    explicit Formula(detail::Owned<subcad_formula> handle) : handle_(std::move(handle)) {}
    explicit Formula(const std::string &text)
        : Formula(make(subcad_problem_formula, detail::make<subcad_problem>(subcad_problem_new, nullptr, detail::c_text(text)).get())) {}
    // The polynomial stands in this relation to zero.
    Formula(const Polynomial &polynomial, Relation relation) : Formula(make(subcad_formula_atom, polynomial.get(), int32_t(relation))) {}
    static Formula root(const std::string &variable, Relation relation, const Polynomial &polynomial, uint32_t number) {
        return make(subcad_formula_root, detail::c_text(variable), int32_t(relation), polynomial.get(), number);
    }
    static Formula all(const std::vector<Formula> &parts) { return connect(SUBCAD_FORMULA_AND, parts); }
    static Formula any(const std::vector<Formula> &parts) { return connect(SUBCAD_FORMULA_OR, parts); }
    // These take names such as "x, y".
    static Formula exists(const std::string &names, const Formula &body) {
        return make(subcad_formula_quantify, SUBCAD_FORMULA_EXISTS, detail::c_text(names), body.get());
    }
    static Formula forall(const std::string &names, const Formula &body) {
        return make(subcad_formula_quantify, SUBCAD_FORMULA_FORALL, detail::c_text(names), body.get());
    }
    Formula operator!() const { return connect(SUBCAD_FORMULA_NOT, {*this}); }
    Formula operator&&(const Formula &other) const { return all({*this, other}); }
    Formula operator||(const Formula &other) const { return any({*this, other}); }
    // These add one more part, so a long chain neither nests nor is copied.
    Formula &operator&=(const Formula &part) { return *this = make(subcad_formula_extend, SUBCAD_FORMULA_AND, get(), part.get()); }
    Formula &operator|=(const Formula &part) { return *this = make(subcad_formula_extend, SUBCAD_FORMULA_OR, get(), part.get()); }

    const subcad_formula *get() const { return handle_.get(); }
    std::string text() const { return detail::text(subcad_formula_text, get()); }
    std::vector<std::string> free_variables() const { return detail::strings(detail::make<subcad_list>(subcad_formula_free_variables, get())); }
    Node node() const {
        detail::Out<subcad_list> parts, variables;
        int32_t kind;
        detail::call(subcad_formula_node, get(), &kind, parts, variables);
        return {Kind(kind), detail::wrapped<Formula>(parts.take(), subcad_list_formula), detail::strings(variables.take())};
    }
    // Of an atom or a root.
    Comparison comparison() const {
        detail::Out<subcad_polynomial> polynomial;
        int32_t relation;
        uint32_t number;
        detail::call(subcad_formula_comparison, get(), polynomial, &relation, &number);
        return {Polynomial(polynomial.take()), Relation(relation), number};
    }
};

// Values by the names of variables, as in a witness.
using Values = std::vector<std::pair<std::string, Real>>;

class Point {
    detail::Owned<subcad_point> handle_;

public:
    explicit Point(detail::Owned<subcad_point> handle) : handle_(std::move(handle)) {}
    explicit Point(const Values &values = {}) : handle_(detail::make<subcad_point>(subcad_point_new, nullptr, nullptr)) {
        for (const auto &[name, value] : values) set(name, value);
    }
    subcad_point *get() const { return handle_.get(); }
    Point &set(const std::string &name, const Real &value) { return detail::call(subcad_point_set, get(), detail::c_text(name), value.get()), *this; }
    Sign sign(const Polynomial &polynomial) const { return Sign(detail::value<int32_t>(subcad_point_sign, get(), polynomial.get())); }
    Real value(const Polynomial &polynomial) const { return Real(detail::make<subcad_real>(subcad_point_value, get(), polynomial.get())); }
    bool satisfies(const Formula &formula) const { return detail::value<int32_t>(subcad_point_satisfies, get(), formula.get()); }
};

}  // namespace subcad

#endif
