// subcad: exact cylindrical algebraic decompositions. MIT OR Apache-2.0.
//
// Conventions, for every function:
//
// - One that can fail returns a status, SUBCAD_OK (0) for success. Its last parameter may be NULL.
//   If it is not, it receives NULL on success and an error handle on failure.
// - Results come in out-parameters. On failure these are NULL or 0, and every handle is as it was.
//   Those marked optional may be NULL. Any other NULL is an error, and never a crash.
// - You own every handle that you receive. Each type has one free function, which accepts NULL and
//   may be called on any thread and in any order: no handle depends on another staying alive.
// - Text is UTF-8 and ends with a NUL. Truth values are 0 and 1.
// - An array comes back through (buffer, capacity, length). The optional `length` receives the number
//   of items. Pass NULL and 0 to ask for the length alone. A buffer that is too short is an error.
// - Any handle may be used from several threads at once, except a stream or a script. It must not be
//   freed while another call is using it.
// - The library never prints, exits or installs a signal handler, and no panic leaves it.

#ifndef SUBCAD_H
#define SUBCAD_H

// Generated from src/capi by `make header`. Do not edit.

#include <stdint.h>

// Changes only if a program built against an earlier header could break. It is also in the soname.
#define SUBCAD_ABI_VERSION 1

#define SUBCAD_OK 0

// The text could not be read. The error has a line and a column.
#define SUBCAD_ERROR_SYNTAX 1

// The problem, an option or an argument makes no sense for this call.
#define SUBCAD_ERROR_INVALID 2

// The input is past one of the fixed limits on size.
#define SUBCAD_ERROR_TOO_LARGE 3

// McCallum's operator does not cover this input.
#define SUBCAD_ERROR_NOT_WELL_ORIENTED 4

#define SUBCAD_ERROR_CANCELLED 5

#define SUBCAD_ERROR_TIME_LIMIT 6

#define SUBCAD_ERROR_CELL_LIMIT 7

#define SUBCAD_ERROR_MEMORY_LIMIT 8

// A fault in the library. Handles stay valid.
#define SUBCAD_ERROR_INTERNAL 9

#define SUBCAD_SYNTAX_CAD 0

#define SUBCAD_SYNTAX_SMTLIB 1

#define SUBCAD_SYNTAX_QEPCAD 2

#define SUBCAD_INVARIANCE_AUTO 0

#define SUBCAD_INVARIANCE_SIGN 1

#define SUBCAD_INVARIANCE_CONSTRAINT 2

#define SUBCAD_INVARIANCE_TRUTH_TABLE 3

// The truth of each formula, by local projection.
#define SUBCAD_INVARIANCE_LOCAL 4

#define SUBCAD_PROJECTION_AUTO 0

#define SUBCAD_PROJECTION_MCCALLUM 1

#define SUBCAD_PROJECTION_LAZARD 2

#define SUBCAD_PROJECTION_HONG 3

#define SUBCAD_PROJECTION_LEADING 4

#define SUBCAD_ORDER_AUTO 0

#define SUBCAD_ORDER_BROWN 1

#define SUBCAD_ORDER_SOTD 2

#define SUBCAD_ORDER_GIVEN 3

// An equivalent formula of polynomial relations.
#define SUBCAD_FORM_POLYNOMIAL 0

// An equivalent formula that bounds each variable by roots in those before it.
#define SUBCAD_FORM_CYLINDRICAL 1

// Polynomial relations from open cells only. It may be wrong on a set of measure zero.
#define SUBCAD_FORM_GENERIC 2

// Bounds from open cells only, which serve as limits of integration.
#define SUBCAD_FORM_CYLINDRICAL_GENERIC 3

#define SUBCAD_METHOD_AUTO 0

#define SUBCAD_METHOD_GLOBAL 1

#define SUBCAD_METHOD_LOCAL 2

#define SUBCAD_METHOD_SUBSTITUTION 3

// For `subcad_optimize` only.
#define SUBCAD_METHOD_CRITICAL 4

// For `subcad_decide` and `subcad_optimize`, where all quantifiers are of one kind.
#define SUBCAD_METHOD_SEARCH 5

#define SUBCAD_RELATION_LESS 0

#define SUBCAD_RELATION_AT_MOST 1

#define SUBCAD_RELATION_EQUAL 2

#define SUBCAD_RELATION_UNEQUAL 3

#define SUBCAD_RELATION_AT_LEAST 4

#define SUBCAD_RELATION_GREATER 5

#define SUBCAD_FORMULA_FALSE 0

#define SUBCAD_FORMULA_TRUE 1

#define SUBCAD_FORMULA_ATOM 2

#define SUBCAD_FORMULA_ROOT 3

#define SUBCAD_FORMULA_NOT 4

#define SUBCAD_FORMULA_AND 5

#define SUBCAD_FORMULA_OR 6

#define SUBCAD_FORMULA_EXISTS 7

#define SUBCAD_FORMULA_FORALL 8

#define SUBCAD_CONSTRAINTS_AUTO 0

#define SUBCAD_CONSTRAINTS_ONE 1

#define SUBCAD_CONSTRAINTS_ALL 2

// A point has the best value.
#define SUBCAD_OPTIMUM_ATTAINED 0

// Points come arbitrarily near to the best value, but none has it.
#define SUBCAD_OPTIMUM_APPROACHED 1

#define SUBCAD_OPTIMUM_UNBOUNDED 2

#define SUBCAD_OPTIMUM_INFEASIBLE 3

#define SUBCAD_MEASURE_FINITE 0

// The integral of the absolute value is infinite.
#define SUBCAD_MEASURE_UNBOUNDED 1

#define SUBCAD_MEASURE_UNKNOWN 2

#define SUBCAD_OUTCOME_ANSWERED 0

// The turn's steps were not enough.
#define SUBCAD_OUTCOME_GAVE_UP 1

// The entrant left the race.
#define SUBCAD_OUTCOME_WITHDREW 2

// A limit ended the call, or another entrant answered first.
#define SUBCAD_OUTCOME_STOPPED 3

#define SUBCAD_OUTCOME_RUNNING 4

#define SUBCAD_PHASE_PROJECTION 0

#define SUBCAD_PHASE_LIFTING 1

// Stands beside -1, 0 and 1 for a sign that the decomposition does not keep invariant.
#define SUBCAD_SIGN_UNKNOWN 2

// A decision, an optimum, an elimination or a measure, with what is known of how it was found. It cannot be changed.
typedef struct subcad_answer subcad_answer;

// Stops computations from another thread or a signal handler. Once cancelled, it stays cancelled.
typedef struct subcad_cancel_token subcad_cancel_token;

// A connected set on which the decomposition's invariance holds.
typedef struct subcad_cell subcad_cell;

// The space of a problem's parameters, divided by the number of real solutions.
typedef struct subcad_classification subcad_classification;

// How many cells a sub-CAD has.
typedef struct subcad_counts subcad_counts;

// A stored sub-CAD.
typedef struct subcad_decomposition subcad_decomposition;

// A formula without quantifiers.
typedef struct subcad_elimination subcad_elimination;

// Why a call failed.
typedef struct subcad_error subcad_error;

// The plan for a problem, its projection factors, and bounds on its cost.
typedef struct subcad_explanation subcad_explanation;

// A formula as a tree. It cannot be changed.
typedef struct subcad_formula subcad_formula;

// Items of one type, which the function that makes the list names. Each access gives a new handle.
typedef struct subcad_list subcad_list;

// What the engine used for a computation, and why.
typedef struct subcad_plan subcad_plan;

// Exact values for named variables. Work at a point obeys the limits of the values that it uses.
typedef struct subcad_point subcad_point;

// A sum of terms with integer coefficients of any size.
typedef struct subcad_polynomial subcad_polynomial;

// Variables, formulae and constraints, with the options and limits for computing with them.
// A computation takes a copy, so later changes do not affect it.
typedef struct subcad_problem subcad_problem;

// An exact real algebraic number. It inherits the time limit, memory limit and cancel token of the call that
// gave it, and each call on it has them afresh. Such a call has 100 ms even if the token is cancelled.
typedef struct subcad_real subcad_real;

// The state of an SMT-LIB solver. It may move between threads, but a call fails while another is using it.
typedef struct subcad_script subcad_script;

// The real solutions of a problem.
typedef struct subcad_solutions subcad_solutions;

// A stack of assertions, whose variables are matched by name. A question takes a copy.
typedef struct subcad_solver subcad_solver;

// A record of what the engine did, to find out why an answer is slow. It can be read while calls add to it.
// On one thread it is the same on any machine. Its names and figures may change between releases.
typedef struct subcad_statistics subcad_statistics;

// The cells of a sub-CAD in index order, computed as they are asked for and not stored. It may move
// between threads, but a call fails while another is using it.
typedef struct subcad_stream subcad_stream;

// Text that the library made.
typedef struct subcad_string subcad_string;

// The components of a solution set with all their cells, so that it can be asked about points.
typedef struct subcad_topology subcad_topology;

// Is told one of `SUBCAD_PHASE_*`, a rough fraction of that phase and the cells so far. Any result
// but 0 cancels the computation. It must return: no exception and no `longjmp` may leave it.
typedef int32_t (*subcad_progress_callback)(void *data, int32_t phase, double fraction, uint64_t cells);

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The `SUBCAD_ABI_VERSION` of the library that was loaded.
int32_t subcad_abi_version(void);

// The release, such as "0.1.0". The text is never freed.
const char *subcad_version(void);

// The text, which lives as long as the handle. Empty for NULL.
const char *subcad_string_text(const struct subcad_string *string);

void subcad_string_free(struct subcad_string *string);

// The status that the call returned. `SUBCAD_OK` for NULL.
int32_t subcad_error_status(const struct subcad_error *error);

// A message for people, which lives as long as the handle. Empty for NULL.
const char *subcad_error_message(const struct subcad_error *error);

// The line of the error in the text, from 1, or 0 if it has no place.
uint64_t subcad_error_line(const struct subcad_error *error);

// The column in characters, from 1, or 0 if the error has no place.
uint64_t subcad_error_column(const struct subcad_error *error);

void subcad_error_free(struct subcad_error *error);

// The number of items. 0 for NULL.
uint64_t subcad_list_length(const struct subcad_list *list);

int32_t subcad_list_integer(const struct subcad_list *list,
                            uint64_t at,
                            uint64_t *result,
                            struct subcad_error **error);

int32_t subcad_list_string(const struct subcad_list *list,
                           uint64_t at,
                           struct subcad_string **result,
                           struct subcad_error **error);

int32_t subcad_list_polynomial(const struct subcad_list *list,
                               uint64_t at,
                               struct subcad_polynomial **result,
                               struct subcad_error **error);

int32_t subcad_list_real(const struct subcad_list *list,
                         uint64_t at,
                         struct subcad_real **result,
                         struct subcad_error **error);

int32_t subcad_list_formula(const struct subcad_list *list,
                            uint64_t at,
                            struct subcad_formula **result,
                            struct subcad_error **error);

int32_t subcad_list_cell(const struct subcad_list *list,
                         uint64_t at,
                         struct subcad_cell **result,
                         struct subcad_error **error);

int32_t subcad_list_list(const struct subcad_list *list,
                         uint64_t at,
                         struct subcad_list **result,
                         struct subcad_error **error);

void subcad_list_free(struct subcad_list *list);

// Zero, in variables such as "x, y".
int32_t subcad_polynomial_new(const char *variables,
                              struct subcad_polynomial **result,
                              struct subcad_error **error);

// Reads a polynomial such as "x^2 - 2*y". With the optional `denominator`, its coefficients may be fractions,
// and the result is the polynomial times that positive integer.
int32_t subcad_polynomial_parse(const char *polynomial,
                                struct subcad_polynomial **result,
                                struct subcad_real **denominator,
                                struct subcad_error **error);

// Adds a term, with one exponent for each variable. The coefficient is `sign`, which is -1, 0 or 1,
// times a magnitude whose bytes come least significant first, as from `mpz_export(..., -1, 1, 0, 0, n)`.
int32_t subcad_polynomial_add_term(struct subcad_polynomial *polynomial,
                                   const uint32_t *exponents,
                                   uint64_t exponent_count,
                                   int32_t sign,
                                   const uint8_t *magnitude,
                                   uint64_t byte_count,
                                   struct subcad_error **error);

// A list of strings: the variables that the exponents refer to.
int32_t subcad_polynomial_variables(const struct subcad_polynomial *polynomial,
                                    struct subcad_list **result,
                                    struct subcad_error **error);

int32_t subcad_polynomial_term_count(const struct subcad_polynomial *polynomial,
                                     uint64_t *result,
                                     struct subcad_error **error);

int32_t subcad_polynomial_exponents(const struct subcad_polynomial *polynomial,
                                    uint64_t term,
                                    uint32_t *buffer,
                                    uint64_t capacity,
                                    uint64_t *length,
                                    struct subcad_error **error);

// A term's coefficient, in the form that `subcad_polynomial_add_term` takes. `sign` is optional.
int32_t subcad_polynomial_coefficient(const struct subcad_polynomial *polynomial,
                                      uint64_t term,
                                      int32_t *sign,
                                      uint8_t *buffer,
                                      uint64_t capacity,
                                      uint64_t *length,
                                      struct subcad_error **error);

// The polynomial as text that reads back.
int32_t subcad_polynomial_text(const struct subcad_polynomial *polynomial,
                               struct subcad_string **result,
                               struct subcad_error **error);

void subcad_polynomial_free(struct subcad_polynomial *polynomial);

// A problem in `variables` such as "x < y < z", of which the last is projected first, with one
// `formula`. Each is optional. Without variables, the engine chooses the order.
int32_t subcad_problem_new(const char *variables,
                           const char *formula,
                           struct subcad_problem **result,
                           struct subcad_error **error);

// Reads the contents of a file as it was saved. `syntax` is one of `SUBCAD_SYNTAX_*`.
int32_t subcad_problem_read(const uint8_t *bytes,
                            uint64_t byte_count,
                            int32_t syntax,
                            struct subcad_problem **result,
                            struct subcad_error **error);

// As `subcad_problem_read`, under the limits of the problem `limits`, which may be NULL. The result does not inherit them.
int32_t subcad_problem_read_within(const uint8_t *bytes,
                                   uint64_t byte_count,
                                   int32_t syntax,
                                   const struct subcad_problem *limits,
                                   struct subcad_problem **result,
                                   struct subcad_error **error);

// Fixes the order of the variables. All that occur free must be named.
int32_t subcad_problem_set_variables(struct subcad_problem *problem,
                                     const char *variables,
                                     struct subcad_error **error);

// Adds a formula to the list. The problem is their disjunction.
int32_t subcad_problem_add_formula(struct subcad_problem *problem,
                                   const char *formula,
                                   struct subcad_error **error);

// As `subcad_problem_add_formula`, for a tree.
int32_t subcad_problem_add_tree(struct subcad_problem *problem,
                                const struct subcad_formula *formula,
                                struct subcad_error **error);

// Adds polynomials, with commas between them, whose signs are wanted.
int32_t subcad_problem_add_polynomials(struct subcad_problem *problem,
                                       const char *polynomials,
                                       struct subcad_error **error);

// Declares the equational constraint of the formula that was added last, which must imply that it is
// zero. Unless it is a multiple of one of the formula's equations, checking that takes a decomposition.
int32_t subcad_problem_declare_constraint(struct subcad_problem *problem,
                                          const char *polynomial,
                                          struct subcad_error **error);

// As `subcad_problem_declare_constraint`, but keeps those before. The variety is then their common zeros.
int32_t subcad_problem_add_constraint(struct subcad_problem *problem,
                                      const char *polynomial,
                                      struct subcad_error **error);

// Takes a formula in the free variables for granted. An elimination may then say anything where it is false,
// and all other questions conjoin it.
int32_t subcad_problem_assume(struct subcad_problem *problem,
                              const char *formula,
                              struct subcad_error **error);

// Makes the least value of `term` the objective, in place of any before.
int32_t subcad_problem_minimize(struct subcad_problem *problem,
                                const char *term,
                                struct subcad_error **error);

// Makes the greatest value of `term` the objective, in place of any before.
int32_t subcad_problem_maximize(struct subcad_problem *problem,
                                const char *term,
                                struct subcad_error **error);

// Names the variables, such as "p, q", that the optimum is to be a function of.
int32_t subcad_problem_set_parameters(struct subcad_problem *problem,
                                      const char *names,
                                      struct subcad_error **error);

// Lets `name` stand for a copy of `polynomial` in later text, so that large ones need not be printed and parsed.
int32_t subcad_problem_define(struct subcad_problem *problem,
                              const char *name,
                              const struct subcad_polynomial *polynomial,
                              struct subcad_error **error);

// A list of strings: the variables as declared, or else in order of appearance. A point that is
// passed in has its coordinates in this order.
int32_t subcad_problem_variables(const struct subcad_problem *problem,
                                 struct subcad_list **result,
                                 struct subcad_error **error);

// A list of strings: the variables that are angles. In a witness, such a `t` is a decimal that is rounded to 50
// places, and `cos(t)` and `sin(t)` follow it with their exact values.
int32_t subcad_problem_angles(const struct subcad_problem *problem,
                              struct subcad_list **result,
                              struct subcad_error **error);

// A list of strings: the variables without those that occur only under a quantifier of theirs. Cells, components,
// paths and plots are in these, and so is a point that is passed to them.
int32_t subcad_problem_free_variables(const struct subcad_problem *problem,
                                      struct subcad_list **result,
                                      struct subcad_error **error);

// Whether variable number `variable` stands for an SMT-LIB Bool, which is true when positive.
int32_t subcad_problem_is_boolean(const struct subcad_problem *problem,
                                  uint64_t variable,
                                  int32_t *result,
                                  struct subcad_error **error);

// The disjunction of the formulae, as a tree. Terms that are not polynomials are written out in it.
int32_t subcad_problem_formula(const struct subcad_problem *problem,
                               struct subcad_formula **result,
                               struct subcad_error **error);

// A list of polynomials: the distinct inputs, in the order of a cell's signs.
int32_t subcad_problem_polynomials(const struct subcad_problem *problem,
                                   struct subcad_list **result,
                                   struct subcad_error **error);

// A list of strings: what the reader passed over or had to interpret, and what is likely to be a slip.
int32_t subcad_problem_notes(const struct subcad_problem *problem,
                             struct subcad_list **result,
                             struct subcad_error **error);

void subcad_problem_free(struct subcad_problem *problem);

// One of `SUBCAD_INVARIANCE_*`.
int32_t subcad_problem_set_invariance(struct subcad_problem *problem,
                                      int32_t invariance,
                                      struct subcad_error **error);

// One of `SUBCAD_PROJECTION_*`.
int32_t subcad_problem_set_projection(struct subcad_problem *problem,
                                      int32_t projection,
                                      struct subcad_error **error);

// One of `SUBCAD_CONSTRAINTS_*`: which equations serve as constraints, beside those that are declared.
int32_t subcad_problem_set_constraints(struct subcad_problem *problem,
                                       int32_t constraints,
                                       struct subcad_error **error);

// One of `SUBCAD_ORDER_*`: how to order the variables, where the engine is free to.
int32_t subcad_problem_set_order(struct subcad_problem *problem,
                                 int32_t heuristic,
                                 struct subcad_error **error);

// One of `SUBCAD_METHOD_*`: how to decide, eliminate and optimise.
int32_t subcad_problem_set_method(struct subcad_problem *problem,
                                  int32_t method,
                                  struct subcad_error **error);

// Asks only for the cells of this many top dimensions, of space or of the variety. 0 asks for all.
int32_t subcad_problem_set_layers(struct subcad_problem *problem,
                                  uint32_t layers,
                                  struct subcad_error **error);

// Asks only for the cells on which the constraint is zero.
int32_t subcad_problem_set_variety(struct subcad_problem *problem,
                                   int32_t variety,
                                   struct subcad_error **error);

// Asks only for the cells on which the problem is true.
int32_t subcad_problem_set_solutions(struct subcad_problem *problem,
                                     int32_t solutions,
                                     struct subcad_error **error);

// With three or more variables, makes adjacency, components and paths go by the top cells and their walls
// alone. That is quicker, but not exact.
int32_t subcad_problem_set_walls(struct subcad_problem *problem, int32_t walls, struct subcad_error **error);

// Asks only for part `index` of `count`, counted from 0. Part 0 of 1 is the whole.
int32_t subcad_problem_set_shard(struct subcad_problem *problem,
                                 uint32_t index,
                                 uint32_t count,
                                 struct subcad_error **error);

// The size of each computation's own thread pool. With 1, the default, no thread is started.
int32_t subcad_problem_set_threads(struct subcad_problem *problem,
                                   uint32_t threads,
                                   struct subcad_error **error);

// Wall-clock time for one call, or for the life of a stream. 0 means no limit. A stop takes effect
// within 250 ms, inside FLINT too.
int32_t subcad_problem_set_time_limit(struct subcad_problem *problem,
                                      double seconds,
                                      struct subcad_error **error);

// The most cells to return or, where the answer is not cells, to visit. 0 means no limit.
int32_t subcad_problem_set_cell_limit(struct subcad_problem *problem,
                                      uint64_t cells,
                                      struct subcad_error **error);

// The bytes that one call may hold, or 0 for no limit of your own. With or without one, a call stops when it
// has taken three quarters of what the process could still get.
int32_t subcad_problem_set_memory_limit(struct subcad_problem *problem,
                                        uint64_t bytes,
                                        struct subcad_error **error);

int32_t subcad_cancel_token_new(struct subcad_cancel_token **result, struct subcad_error **error);

// Only stores a flag, so it is safe in a signal handler. Does nothing for NULL.
void subcad_cancel_token_cancel(const struct subcad_cancel_token *token);

// 0 for NULL.
int32_t subcad_cancel_token_is_cancelled(const struct subcad_cancel_token *token);

void subcad_cancel_token_free(struct subcad_cancel_token *token);

// NULL removes the token.
int32_t subcad_problem_set_cancel_token(struct subcad_problem *problem,
                                        const struct subcad_cancel_token *token,
                                        struct subcad_error **error);

// `callback` runs about 25 times a second, on the calling thread only. NULL removes it. `data` must
// stay valid for as long as this problem, or a stream that was started from it, is computing.
int32_t subcad_problem_set_progress(struct subcad_problem *problem,
                                    subcad_progress_callback callback,
                                    void *data,
                                    struct subcad_error **error);

// The number, right to within a unit in the last place.
int32_t subcad_real_to_double(const struct subcad_real *real, double *result, struct subcad_error **error);

// The number with `digits` digits after the point, at most a million. The error is below a unit of the last.
int32_t subcad_real_decimal(const struct subcad_real *real,
                            uint32_t digits,
                            struct subcad_string **result,
                            struct subcad_error **error);

// The number as text such as "3/2", "1 - sqrt(2)" or "2^(1/3)", or NULL if it has no such form. It takes the
// minimal polynomial.
int32_t subcad_real_radicals(const struct subcad_real *real,
                             struct subcad_string **result,
                             struct subcad_error **error);

// The minimal polynomial, in the variable `x`. The first call takes resultants and a factorisation.
int32_t subcad_real_minimal_polynomial(const struct subcad_real *real,
                                       struct subcad_polynomial **result,
                                       struct subcad_error **error);

// Fractions such as "-3/2" between which the minimal polynomial has just this root. They are equal
// just when the number is rational. Each is optional.
int32_t subcad_real_isolating_interval(const struct subcad_real *real,
                                       struct subcad_string **lower,
                                       struct subcad_string **upper,
                                       struct subcad_error **error);

// Works out the exact form if that takes little work, and says whether it is now known. If so, the minimal
// polynomial, the isolating interval and the root number cost nothing more.
int32_t subcad_real_try_exact_form(const struct subcad_real *real,
                                   int32_t *result,
                                   struct subcad_error **error);

// Which real root of the minimal polynomial it is, from 1 upwards.
int32_t subcad_real_root_number(const struct subcad_real *real,
                                uint32_t *result,
                                struct subcad_error **error);

// Rational ends of a closed interval that holds the number, and is at most 2^-bits wide. `bits` is at
// most 2^22. Each result is optional.
int32_t subcad_real_enclosure(const struct subcad_real *real,
                              uint32_t bits,
                              struct subcad_real **lower,
                              struct subcad_real **upper,
                              struct subcad_error **error);

// Reads an exact number, such as "-3/2" or "1 + sqrt(2)".
// It obeys the limits of the optional problem `limits`, and the number inherits them.
int32_t subcad_real_parse(const char *number,
                          const struct subcad_problem *limits,
                          struct subcad_real **result,
                          struct subcad_error **error);

// A list of reals: the distinct real roots, in ascending order, of a polynomial in one variable that is not
// zero. It obeys the limits of the optional problem `limits`, and the roots inherit them.
int32_t subcad_polynomial_real_roots(const struct subcad_polynomial *polynomial,
                                     const struct subcad_problem *limits,
                                     struct subcad_list **result,
                                     struct subcad_error **error);

// As `subcad_polynomial_real_roots`, for the one root from `lower` to `upper`, ends included.
int32_t subcad_polynomial_root_between(const struct subcad_polynomial *polynomial,
                                       const struct subcad_real *lower,
                                       const struct subcad_real *upper,
                                       const struct subcad_problem *limits,
                                       struct subcad_real **result,
                                       struct subcad_error **error);

// -1, 0 or 1: the exact sign of a - b. It takes no minimal polynomial.
int32_t subcad_real_compare(const struct subcad_real *a,
                            const struct subcad_real *b,
                            int32_t *result,
                            struct subcad_error **error);

int32_t subcad_real_add(const struct subcad_real *a,
                        const struct subcad_real *b,
                        struct subcad_real **result,
                        struct subcad_error **error);

int32_t subcad_real_subtract(const struct subcad_real *a,
                             const struct subcad_real *b,
                             struct subcad_real **result,
                             struct subcad_error **error);

int32_t subcad_real_multiply(const struct subcad_real *a,
                             const struct subcad_real *b,
                             struct subcad_real **result,
                             struct subcad_error **error);

int32_t subcad_real_divide(const struct subcad_real *a,
                           const struct subcad_real *b,
                           struct subcad_real **result,
                           struct subcad_error **error);

// The number to the power numerator / denominator, each at most 10,000 in size. An odd root of a negative
// number is the real one.
int32_t subcad_real_power(const struct subcad_real *real,
                          int32_t numerator,
                          uint32_t denominator,
                          struct subcad_real **result,
                          struct subcad_error **error);

// The same number under the time limit, memory limit and cancel token of the problem `limits`, or under
// none if that is NULL.
int32_t subcad_real_with_limits(const struct subcad_real *real,
                                const struct subcad_problem *limits,
                                struct subcad_real **result,
                                struct subcad_error **error);

// The same number with a callback, as for `subcad_problem_set_progress`. `data` must stay valid for as long
// as the result, or a number that is computed from it, is used.
int32_t subcad_real_with_progress(const struct subcad_real *real,
                                  subcad_progress_callback callback,
                                  void *data,
                                  struct subcad_real **result,
                                  struct subcad_error **error);

void subcad_real_free(struct subcad_real *real);

// Says that a copy of `polynomial` stands in `relation` to zero, which is one of `SUBCAD_RELATION_*`.
int32_t subcad_formula_atom(const struct subcad_polynomial *polynomial,
                            int32_t relation,
                            struct subcad_formula **result,
                            struct subcad_error **error);

// Says that `variable` stands in `relation` to distinct real root number `root`, from 1, of `polynomial` in
// that variable. It is false where there is no such root.
int32_t subcad_formula_root(const char *variable,
                            int32_t relation,
                            const struct subcad_polynomial *polynomial,
                            uint32_t root,
                            struct subcad_formula **result,
                            struct subcad_error **error);

// `kind` is `SUBCAD_FORMULA_AND` or `_OR` with any number of parts, `_NOT` with one, or `_TRUE` or `_FALSE`
// with none.
int32_t subcad_formula_connect(int32_t kind,
                               const struct subcad_formula *const *parts,
                               uint64_t part_count,
                               struct subcad_formula **result,
                               struct subcad_error **error);

// `kind` is `SUBCAD_FORMULA_AND` or `_OR`. If `formula` is of that kind, the result has its parts and then `part`,
// and else it has those two. The time does not grow with the number of parts.
int32_t subcad_formula_extend(int32_t kind,
                              const struct subcad_formula *formula,
                              const struct subcad_formula *part,
                              struct subcad_formula **result,
                              struct subcad_error **error);

// Binds `variables`, such as "x, y". `kind` is `SUBCAD_FORMULA_EXISTS` or `SUBCAD_FORMULA_FORALL`.
int32_t subcad_formula_quantify(int32_t kind,
                                const char *variables,
                                const struct subcad_formula *formula,
                                struct subcad_formula **result,
                                struct subcad_error **error);

// The formula's top. `kind` is one of `SUBCAD_FORMULA_*`. `parts` is a list of the formulae directly under it.
// `variables` is a list of strings: those that a quantifier binds, or the one that is compared with a root.
// Each result is optional.
int32_t subcad_formula_node(const struct subcad_formula *formula,
                            int32_t *kind,
                            struct subcad_list **parts,
                            struct subcad_list **variables,
                            struct subcad_error **error);

// What a formula of the kind `ATOM` or `ROOT` was made from. `root` is 0 for the former. Each result is optional.
int32_t subcad_formula_comparison(const struct subcad_formula *formula,
                                  struct subcad_polynomial **polynomial,
                                  int32_t *relation,
                                  uint32_t *root,
                                  struct subcad_error **error);

// A list of strings: the variables that occur free, in order of appearance.
int32_t subcad_formula_free_variables(const struct subcad_formula *formula,
                                      struct subcad_list **result,
                                      struct subcad_error **error);

// The formula as text that reads back.
int32_t subcad_formula_text(const struct subcad_formula *formula,
                            struct subcad_string **result,
                            struct subcad_error **error);

void subcad_formula_free(struct subcad_formula *formula);

// A point from a list of strings and one of reals, such as a cell's variables and its sample, or a witness.
// With NULL for both, it has no values yet.
int32_t subcad_point_new(const struct subcad_list *names,
                         const struct subcad_list *values,
                         struct subcad_point **result,
                         struct subcad_error **error);

// Gives a variable a value, in place of any before.
int32_t subcad_point_set(struct subcad_point *point,
                         const char *name,
                         const struct subcad_real *value,
                         struct subcad_error **error);

// -1, 0 or 1: the exact sign of a polynomial here. Each variable that occurs must have a value.
int32_t subcad_point_sign(const struct subcad_point *point,
                          const struct subcad_polynomial *polynomial,
                          int32_t *result,
                          struct subcad_error **error);

// The exact value of a polynomial here.
int32_t subcad_point_value(const struct subcad_point *point,
                           const struct subcad_polynomial *polynomial,
                           struct subcad_real **result,
                           struct subcad_error **error);

// Whether a formula is true here. It may have quantifiers. Each free variable must have a value.
int32_t subcad_point_satisfies(const struct subcad_point *point,
                               const struct subcad_formula *formula,
                               int32_t *result,
                               struct subcad_error **error);

void subcad_point_free(struct subcad_point *point);

// A list of strings: the variables in ascending order. Indices and sample points follow it.
int32_t subcad_plan_variables(const struct subcad_plan *plan,
                              struct subcad_list **result,
                              struct subcad_error **error);

// One of `SUBCAD_PROJECTION_*`.
int32_t subcad_plan_projection(const struct subcad_plan *plan, int32_t *result, struct subcad_error **error);

// One of `SUBCAD_INVARIANCE_*`. It is never `AUTO`, and never weaker than was asked for.
int32_t subcad_plan_invariance(const struct subcad_plan *plan, int32_t *result, struct subcad_error **error);

// A list of strings: each choice with its reason, for people to read.
int32_t subcad_plan_reasons(const struct subcad_plan *plan,
                            struct subcad_list **result,
                            struct subcad_error **error);

void subcad_plan_free(struct subcad_plan *plan);

// Counts the cells without storing them.
int32_t subcad_count(const struct subcad_problem *problem,
                     struct subcad_counts **result,
                     struct subcad_error **error);

// All cells, those on which the problem is true, and those over a base cell on which the constraint
// vanishes identically. Each is optional.
int32_t subcad_counts_totals(const struct subcad_counts *counts,
                             uint64_t *cells,
                             uint64_t *true_cells,
                             uint64_t *vertical,
                             struct subcad_error **error);

// The cells of each dimension, from 0 to the number of variables.
int32_t subcad_counts_by_dimension(const struct subcad_counts *counts,
                                   uint64_t *buffer,
                                   uint64_t capacity,
                                   uint64_t *length,
                                   struct subcad_error **error);

// The cells that were kept with one variable, with two, and so on.
int32_t subcad_counts_by_level(const struct subcad_counts *counts,
                               uint64_t *buffer,
                               uint64_t capacity,
                               uint64_t *length,
                               struct subcad_error **error);

void subcad_counts_free(struct subcad_counts *counts);

// Computes the sub-CAD that the problem's options ask for, and stores its cells.
int32_t subcad_compute(const struct subcad_problem *problem,
                       struct subcad_decomposition **result,
                       struct subcad_error **error);

// The number of cells. 0 for NULL.
uint64_t subcad_decomposition_length(const struct subcad_decomposition *decomposition);

// Cell number `at`, from 0, in the lexicographic order of the indices.
int32_t subcad_decomposition_cell(const struct subcad_decomposition *decomposition,
                                  uint64_t at,
                                  struct subcad_cell **result,
                                  struct subcad_error **error);

int32_t subcad_decomposition_counts(const struct subcad_decomposition *decomposition,
                                    struct subcad_counts **result,
                                    struct subcad_error **error);

int32_t subcad_decomposition_plan(const struct subcad_decomposition *decomposition,
                                  struct subcad_plan **result,
                                  struct subcad_error **error);

// The number of layers so far.
int32_t subcad_decomposition_layers(const struct subcad_decomposition *decomposition,
                                    uint32_t *result,
                                    struct subcad_error **error);

// Adds the next layer by lifting only what was set aside, which renumbers the cells. It obeys the limits
// of the optional problem `limits`. The optional `added` receives 0 if there was no layer left.
int32_t subcad_decomposition_add_layer(struct subcad_decomposition *decomposition,
                                       const struct subcad_problem *limits,
                                       int32_t *added,
                                       struct subcad_error **error);

// The number of the cell that holds a `point` such as "1/2, sqrt(3)", or -1 if the sub-CAD omits it.
int32_t subcad_decomposition_locate(const struct subcad_decomposition *decomposition,
                                    const char *point,
                                    int64_t *result,
                                    struct subcad_error **error);

// As `subcad_decomposition_locate`, for a point whose coordinates go by name and may be irrational.
int32_t subcad_decomposition_locate_point(const struct subcad_decomposition *decomposition,
                                          const struct subcad_point *point,
                                          int64_t *result,
                                          struct subcad_error **error);

// What `subcad_problem_variables` and `subcad_problem_polynomials` gave for its problem. Each is optional.
int32_t subcad_decomposition_inputs(const struct subcad_decomposition *decomposition,
                                    struct subcad_list **variables,
                                    struct subcad_list **polynomials,
                                    struct subcad_error **error);

// Writes the decomposition to a file, with all that further layers need. The file is replaced only once it is whole.
int32_t subcad_decomposition_save(const struct subcad_decomposition *decomposition,
                                  const char *path,
                                  struct subcad_error **error);

// Reads what `subcad_decomposition_save` wrote, without projecting or lifting. It obeys the limits of the optional
// problem `limits`, whose threads then serve further layers. A cut or corrupted file is `SUBCAD_ERROR_INVALID`.
int32_t subcad_decomposition_load(const char *path,
                                  const struct subcad_problem *limits,
                                  struct subcad_decomposition **result,
                                  struct subcad_error **error);

void subcad_decomposition_free(struct subcad_decomposition *decomposition);

// The cell that holds a `point` such as "1/2, sqrt(3)", or NULL if the sub-CAD omits it. Only the stacks on
// the way to that cell are built.
int32_t subcad_locate(const struct subcad_problem *problem,
                      const char *point,
                      struct subcad_cell **result,
                      struct subcad_error **error);

// As `subcad_locate`, for a point whose coordinates go by name and may be irrational.
int32_t subcad_locate_point(const struct subcad_problem *problem,
                            const struct subcad_point *point,
                            struct subcad_cell **result,
                            struct subcad_error **error);

// Projects, and gets ready to lift.
int32_t subcad_stream_new(const struct subcad_problem *problem,
                          struct subcad_stream **result,
                          struct subcad_error **error);

// The next cell, or NULL at the end. A stream ends after an error.
int32_t subcad_stream_next(struct subcad_stream *stream,
                           struct subcad_cell **result,
                           struct subcad_error **error);

// The cells computed so far. Once the stream has ended, that is all of them.
int32_t subcad_stream_counts(const struct subcad_stream *stream,
                             struct subcad_counts **result,
                             struct subcad_error **error);

int32_t subcad_stream_plan(const struct subcad_stream *stream,
                           struct subcad_plan **result,
                           struct subcad_error **error);

// A list of the polynomials of a cell's signs: the problem's, or if it has quantifiers, those of an equivalent
// formula without any.
int32_t subcad_stream_polynomials(const struct subcad_stream *stream,
                                  struct subcad_list **result,
                                  struct subcad_error **error);

// Stops the stream's threads, and waits for them.
void subcad_stream_free(struct subcad_stream *stream);

// A list of strings: the variables in ascending order, which the index and the sample point follow.
int32_t subcad_cell_variables(const struct subcad_cell *cell,
                              struct subcad_list **result,
                              struct subcad_error **error);

// The cell's position in each stack of the complete CAD, from 1. An even entry is a section.
int32_t subcad_cell_index(const struct subcad_cell *cell,
                          uint32_t *buffer,
                          uint64_t capacity,
                          uint64_t *length,
                          struct subcad_error **error);

// The number of odd entries in the index.
int32_t subcad_cell_dimension(const struct subcad_cell *cell, uint32_t *result, struct subcad_error **error);

// Whether the problem is true on the cell.
int32_t subcad_cell_truth(const struct subcad_cell *cell, int32_t *result, struct subcad_error **error);

// The truth of each formula.
int32_t subcad_cell_truths(const struct subcad_cell *cell,
                           int32_t *buffer,
                           uint64_t capacity,
                           uint64_t *length,
                           struct subcad_error **error);

// For each of `subcad_problem_polynomials`: -1, 0, 1 or `SUBCAD_SIGN_UNKNOWN`.
int32_t subcad_cell_signs(const struct subcad_cell *cell,
                          int32_t *buffer,
                          uint64_t capacity,
                          uint64_t *length,
                          struct subcad_error **error);

// Whether the constraint vanishes identically over the cell's base.
int32_t subcad_cell_is_vertical(const struct subcad_cell *cell, int32_t *result, struct subcad_error **error);

// The sample point, at no cost. The error in a coordinate x is at most 1e-10 * max(1, |x|).
int32_t subcad_cell_approximate_sample(const struct subcad_cell *cell,
                                       double *buffer,
                                       uint64_t capacity,
                                       uint64_t *length,
                                       struct subcad_error **error);

// A list of reals: the exact sample point.
int32_t subcad_cell_sample(const struct subcad_cell *cell,
                           struct subcad_list **result,
                           struct subcad_error **error);

// A formula that is true on just this cell, such as "-1 < x and x < 0 and y = root(x^2 + y^2 - 1, y, 1)".
int32_t subcad_cell_description(const struct subcad_cell *cell,
                                struct subcad_string **result,
                                struct subcad_error **error);

// The cell's ends in variable number `level`, from 0. Each is a polynomial, and which of its distinct
// real roots in that variable, from 1; or NULL and 0 for an infinite end. A section is both of its ends.
// Each result is optional.
int32_t subcad_cell_bounds(const struct subcad_cell *cell,
                           uint32_t level,
                           struct subcad_polynomial **lower,
                           uint32_t *lower_root,
                           struct subcad_polynomial **upper,
                           uint32_t *upper_root,
                           struct subcad_error **error);

void subcad_cell_free(struct subcad_cell *cell);

// How many entries a cell's index and sample have, and how many its signs have. Each is optional.
int32_t subcad_decomposition_widths(const struct subcad_decomposition *decomposition,
                                    uint32_t *variables,
                                    uint32_t *polynomials,
                                    struct subcad_error **error);

// Writes up to `rows` cells, from number `first` on, one to a row. `result` receives how many.
// `variables` and `polynomials` must be what `subcad_decomposition_widths` gives. Each array is optional, and has
// room for `rows` rows: of `variables` entries for `indices` and `samples`, of `polynomials` for `signs`, and of
// one for the rest. The entries are as from `subcad_cell_index`, `subcad_cell_approximate_sample`,
// `subcad_cell_signs`, `subcad_cell_dimension` and `subcad_cell_truth`.
int32_t subcad_decomposition_fill(const struct subcad_decomposition *decomposition,
                                  uint64_t first,
                                  uint64_t rows,
                                  uint32_t variables,
                                  uint32_t polynomials,
                                  uint32_t *indices,
                                  double *samples,
                                  int8_t *signs,
                                  uint32_t *dimensions,
                                  uint8_t *truths,
                                  uint64_t *result,
                                  struct subcad_error **error);

// As `subcad_decomposition_widths`.
int32_t subcad_stream_widths(const struct subcad_stream *stream,
                             uint32_t *variables,
                             uint32_t *polynomials,
                             struct subcad_error **error);

// As `subcad_decomposition_fill`, with the stream's next cells. `result` receives 0 at the end. If an error comes
// after some cells, this call gives those cells and the next one gives the error.
int32_t subcad_stream_fill(struct subcad_stream *stream,
                           uint64_t rows,
                           uint32_t variables,
                           uint32_t polynomials,
                           uint32_t *indices,
                           double *samples,
                           int8_t *signs,
                           uint32_t *dimensions,
                           uint8_t *truths,
                           uint64_t *result,
                           struct subcad_error **error);

// Decides whether the problem is true, with free variables taken as existential.
//
// The optional `names` and `values` are a list of strings and one of reals: values that make it true,
// for the free variables and those of the outer `exists`, or that make it false, for those of the outer
// `forall`. They are NULL if no values could show the answer.
int32_t subcad_decide(const struct subcad_problem *problem,
                      int32_t *truth,
                      struct subcad_list **names,
                      struct subcad_list **values,
                      struct subcad_error **error);

// Finds the best value of the objective where the problem is true. It must have no parameters.
//
// `status` is one of `SUBCAD_OPTIMUM_*`. The optional `value` is NULL unless the optimum is finite. The optional
// `names` and `values` are as for `subcad_decide`, and NULL unless it is attained.
int32_t subcad_optimize(const struct subcad_problem *problem,
                        int32_t *status,
                        struct subcad_real **value,
                        struct subcad_list **names,
                        struct subcad_list **values,
                        struct subcad_error **error);

// Eliminates the problem's quantifiers. `form` is one of `SUBCAD_FORM_*`.
int32_t subcad_eliminate(const struct subcad_problem *problem,
                         int32_t form,
                         struct subcad_elimination **result,
                         struct subcad_error **error);

// A formula in the parameters and the variable `value`, which is true just where that is the finite optimum.
// `form` is `SUBCAD_FORM_POLYNOMIAL` or `SUBCAD_FORM_CYLINDRICAL`.
int32_t subcad_optimal_value(const struct subcad_problem *problem,
                             int32_t form,
                             struct subcad_elimination **result,
                             struct subcad_error **error);

// The formula as text that reads back.
int32_t subcad_elimination_text(const struct subcad_elimination *elimination,
                                struct subcad_string **result,
                                struct subcad_error **error);

// The formula as a tree, which can be part of the next question.
int32_t subcad_elimination_formula(const struct subcad_elimination *elimination,
                                   struct subcad_formula **result,
                                   struct subcad_error **error);

// The formula for people. A cylindrical one goes case by case, with quotients and radicals for bounds.
int32_t subcad_elimination_readable(const struct subcad_elimination *elimination,
                                    struct subcad_string **result,
                                    struct subcad_error **error);

// What `subcad_elimination_readable` gives, as a `.cad` file that names each long polynomial that recurs, and has
// the decimals of roots in comments.
int32_t subcad_elimination_annotated(const struct subcad_elimination *elimination,
                                     struct subcad_string **result,
                                     struct subcad_error **error);

// What `subcad_elimination_readable` gives, as LaTeX.
int32_t subcad_elimination_latex(const struct subcad_elimination *elimination,
                                 struct subcad_string **result,
                                 struct subcad_error **error);

// An SMT-LIB script that declares the variables and asserts the formula. Fails for a formula with roots.
int32_t subcad_elimination_smtlib(const struct subcad_elimination *elimination,
                                  struct subcad_string **result,
                                  struct subcad_error **error);

// The formula with #1, #2 and so on in place of its polynomials, and a list of those. Each is optional.
int32_t subcad_elimination_template(const struct subcad_elimination *elimination,
                                    struct subcad_string **text,
                                    struct subcad_list **polynomials,
                                    struct subcad_error **error);

void subcad_elimination_free(struct subcad_elimination *elimination);

// Plans and projects, but lifts nothing.
int32_t subcad_explain(const struct subcad_problem *problem,
                       struct subcad_explanation **result,
                       struct subcad_error **error);

// All of it as a report for people.
int32_t subcad_explanation_text(const struct subcad_explanation *explanation,
                                struct subcad_string **result,
                                struct subcad_error **error);

int32_t subcad_explanation_plan(const struct subcad_explanation *explanation,
                                struct subcad_plan **result,
                                struct subcad_error **error);

// The projection factors of the plan's variable number `level`, from 0: a list of their names, one of
// polynomials, and one with a list of strings for each that says what it divides. Each is optional.
int32_t subcad_explanation_factors(const struct subcad_explanation *explanation,
                                   uint32_t level,
                                   struct subcad_list **names,
                                   struct subcad_list **polynomials,
                                   struct subcad_list **origins,
                                   struct subcad_error **error);

// The paper's four worst-case bounds, as ln(ln(bound)): for a complete CAD, a variety, one layer, and
// one layer of the variety. Those for a variety are NaN without a constraint in the last variable.
int32_t subcad_explanation_complexity(const struct subcad_explanation *explanation,
                                      double *buffer,
                                      uint64_t capacity,
                                      uint64_t *length,
                                      struct subcad_error **error);

void subcad_explanation_free(struct subcad_explanation *explanation);

// Finds all the real solutions in the variables that no quantifier binds. The problem must have no parameters.
int32_t subcad_solve(const struct subcad_problem *problem,
                     struct subcad_solutions **result,
                     struct subcad_error **error);

// The number of distinct solutions, or -1 if there are infinitely many.
int32_t subcad_solutions_count(const struct subcad_solutions *solutions,
                               int64_t *result,
                               struct subcad_error **error);

// One of finitely many solutions, which are in ascending order. The optional `names` and `values` are a list of
// strings and one of reals.
int32_t subcad_solutions_point(const struct subcad_solutions *solutions,
                               uint64_t at,
                               struct subcad_list **names,
                               struct subcad_list **values,
                               struct subcad_error **error);

// The set of infinitely many solutions, in the cylindrical form. It is NULL if there are finitely many.
int32_t subcad_solutions_cases(const struct subcad_solutions *solutions,
                               struct subcad_elimination **result,
                               struct subcad_error **error);

void subcad_solutions_free(struct subcad_solutions *solutions);

// Divides the space of the problem's parameters by the number of distinct real solutions in its other variables.
//
// `form` is one of `SUBCAD_FORM_*`. Regions are given by signs where those suffice and the form is not cylindrical, and
// otherwise by roots. A generic form builds only open cells, and holds off the zeros of the boundary.
int32_t subcad_classify(const struct subcad_problem *problem,
                        int32_t form,
                        struct subcad_classification **result,
                        struct subcad_error **error);

// The number of regions, which is that of the counts that occur. 0 for NULL.
uint64_t subcad_classification_length(const struct subcad_classification *classification);

// One region. Their counts ascend, and -1, for infinitely many, comes last. Each result is optional. `names` and
// `values` are as for `subcad_solutions_point`, and give values of the parameters with that count.
int32_t subcad_classification_region(const struct subcad_classification *classification,
                                     uint64_t at,
                                     int64_t *count,
                                     struct subcad_elimination **formula,
                                     struct subcad_list **names,
                                     struct subcad_list **values,
                                     struct subcad_error **error);

// A list of polynomials, off whose zeros a generic answer holds. It is empty for an exact one.
int32_t subcad_classification_boundary(const struct subcad_classification *classification,
                                       struct subcad_list **result,
                                       struct subcad_error **error);

// A list of reals: with one parameter, the values at which the count changes. Otherwise it is empty.
int32_t subcad_classification_thresholds(const struct subcad_classification *classification,
                                         struct subcad_list **result,
                                         struct subcad_error **error);

// Draws the regions of one or two parameters as SVG, coloured by count. `title` and `window` are as for
// `subcad_plot`. The optional problem lends its `limits`.
int32_t subcad_classification_plot(const struct subcad_classification *classification,
                                   const char *title,
                                   const double *window,
                                   const struct subcad_problem *limits,
                                   struct subcad_string **result,
                                   struct subcad_error **error);

void subcad_classification_free(struct subcad_classification *classification);

int32_t subcad_solver_new(struct subcad_solver **result, struct subcad_error **error);

// Asserts that `problem` is true. The optional `number` receives its place among the assertions in force, from 0.
int32_t subcad_solver_assert(struct subcad_solver *solver,
                             const struct subcad_problem *problem,
                             uint64_t *number,
                             struct subcad_error **error);

// Opens a scope.
int32_t subcad_solver_push(struct subcad_solver *solver, struct subcad_error **error);

// Closes the last scope, and takes back what was asserted in it.
int32_t subcad_solver_pop(struct subcad_solver *solver, struct subcad_error **error);

// Decides whether the assertions and `assumptions` can all be true, with the results of `subcad_decide`.
// It uses the options and limits of the optional problem `options`.
int32_t subcad_solver_check(const struct subcad_solver *solver,
                            const struct subcad_problem *const *assumptions,
                            uint64_t assumption_count,
                            const struct subcad_problem *options,
                            int32_t *truth,
                            struct subcad_list **names,
                            struct subcad_list **values,
                            struct subcad_error **error);

// As `subcad_solver_check`, for a list of integers: the numbers of some that cannot all be true, or NULL if all
// can. Assumptions are numbered after the assertions.
int32_t subcad_solver_core(const struct subcad_solver *solver,
                           const struct subcad_problem *const *assumptions,
                           uint64_t assumption_count,
                           const struct subcad_problem *options,
                           struct subcad_list **result,
                           struct subcad_error **error);

void subcad_solver_free(struct subcad_solver *solver);

int32_t subcad_script_new(struct subcad_script **result, struct subcad_error **error);

// Runs whole SMT-LIB commands, and gives the responses. A bad command gets the response `(error ...)`, and a
// `check-sat` that passes a limit of the optional problem `options` gets `unknown`.
int32_t subcad_script_run(struct subcad_script *script,
                          const char *commands,
                          const struct subcad_problem *options,
                          struct subcad_string **result,
                          struct subcad_error **error);

void subcad_script_free(struct subcad_script *script);

// An empty record.
int32_t subcad_statistics_new(struct subcad_statistics **result, struct subcad_error **error);

// Makes each later computation add to the record, even one that fails. NULL removes the record.
int32_t subcad_problem_set_statistics(struct subcad_problem *problem,
                                      const struct subcad_statistics *statistics,
                                      struct subcad_error **error);

// A table for people, with a line for each turn.
int32_t subcad_statistics_text(const struct subcad_statistics *statistics,
                               struct subcad_string **result,
                               struct subcad_error **error);

// All the work so far: the resultants and discriminants that were begun, the cells as the cell limit counts
// them, and the conflicts of the search. Each is optional.
int32_t subcad_statistics_work(const struct subcad_statistics *statistics,
                               uint64_t *resultants,
                               uint64_t *cells,
                               uint64_t *conflicts,
                               struct subcad_error **error);

// How many turns have begun. A turn is one attempt by one entrant, which is a method with its settings.
int32_t subcad_statistics_turn_count(const struct subcad_statistics *statistics,
                                     uint64_t *result,
                                     struct subcad_error **error);

// Turn number `at`, from 0: its entrant's name, its round from 1, the steps that it used, one of
// `SUBCAD_OUTCOME_*`, and its part of `subcad_statistics_work`. Each is optional.
int32_t subcad_statistics_turn(const struct subcad_statistics *statistics,
                               uint64_t at,
                               struct subcad_string **entrant,
                               uint32_t *round,
                               uint64_t *steps,
                               int32_t *outcome,
                               uint64_t *resultants,
                               uint64_t *cells,
                               uint64_t *conflicts,
                               struct subcad_error **error);

void subcad_statistics_free(struct subcad_statistics *statistics);

// As `subcad_decide`, for an answer that has a truth, and may have a witness.
int32_t subcad_decide_answer(const struct subcad_problem *problem,
                             struct subcad_answer **result,
                             struct subcad_error **error);

// As `subcad_solver_check`, for an answer like that of `subcad_decide_answer`.
int32_t subcad_solver_check_answer(const struct subcad_solver *solver,
                                   const struct subcad_problem *const *assumptions,
                                   uint64_t assumption_count,
                                   const struct subcad_problem *options,
                                   struct subcad_answer **result,
                                   struct subcad_error **error);

// As `subcad_optimize`, for an answer that has an optimum, and may have a witness.
int32_t subcad_optimize_answer(const struct subcad_problem *problem,
                               struct subcad_answer **result,
                               struct subcad_error **error);

// As `subcad_eliminate`, for an answer that has an elimination.
int32_t subcad_eliminate_answer(const struct subcad_problem *problem,
                                int32_t form,
                                struct subcad_answer **result,
                                struct subcad_error **error);

// The truth of a decision. Fails for any other answer.
int32_t subcad_answer_truth(const struct subcad_answer *answer, int32_t *result, struct subcad_error **error);

// The `status` and the optional `value` of an optimum, as from `subcad_optimize`. Fails for any other answer.
int32_t subcad_answer_optimum(const struct subcad_answer *answer,
                              int32_t *status,
                              struct subcad_real **value,
                              struct subcad_error **error);

// The optional `names` and `values` of the witness, as from `subcad_decide`. They are NULL if there is none.
int32_t subcad_answer_witness(const struct subcad_answer *answer,
                              struct subcad_list **names,
                              struct subcad_list **values,
                              struct subcad_error **error);

// The formula of an elimination. Fails for any other answer.
int32_t subcad_answer_elimination(const struct subcad_answer *answer,
                                  struct subcad_elimination **result,
                                  struct subcad_error **error);

// The record that the question added to: that of `subcad_problem_set_statistics`, or else one of its own.
int32_t subcad_answer_statistics(const struct subcad_answer *answer,
                                 struct subcad_statistics **result,
                                 struct subcad_error **error);

void subcad_answer_free(struct subcad_answer *answer);

// The text of a proof of the answer, for the program `subcad-check`. Finding it may take far longer than the
// answer did, and obeys the limits of the optional problem `limits`. A generic elimination has none.
int32_t subcad_answer_certificate(const struct subcad_answer *answer,
                                  const struct subcad_problem *limits,
                                  struct subcad_string **result,
                                  struct subcad_error **error);

// As `subcad_answer_certificate`, for a formula from `subcad_eliminate` or `subcad_optimal_value`.
int32_t subcad_elimination_certificate(const struct subcad_elimination *elimination,
                                       const struct subcad_problem *limits,
                                       struct subcad_string **result,
                                       struct subcad_error **error);

// As `subcad_answer_certificate`, that the cells are just the solutions. They must have been computed with local
// invariance and for the solutions, without layers, a variety or a shard.
int32_t subcad_decomposition_certificate(const struct subcad_decomposition *decomposition,
                                         const struct subcad_problem *limits,
                                         struct subcad_string **result,
                                         struct subcad_error **error);

// Finds which of the cells that the options pick are adjacent. Under `subcad_problem_set_walls` with three
// or more variables, the cells are the top two layers of space or, if the options say so, of the variety.
//
// `cells` is a list of cells. `pairs` is a list of integers, two for each pair of positions in `cells`:
// the first meets the closure of the second. `plan` says if the coordinates are sheared. Each is optional.
int32_t subcad_adjacency(const struct subcad_problem *problem,
                         struct subcad_list **cells,
                         struct subcad_list **pairs,
                         struct subcad_plan **plan,
                         struct subcad_error **error);

// Finds the connected components of the solution set.
//
// `cells` is a list with a cell of each. `points` has a list of reals for each, in the order of
// `subcad_problem_variables`. `exact` is 0 only under `subcad_problem_set_walls`: a passage of lower dimension
// than the walls is not followed, and a component without a top cell is not counted. Each result is optional.
int32_t subcad_components(const struct subcad_problem *problem,
                          struct subcad_list **cells,
                          struct subcad_list **points,
                          int32_t *exact,
                          struct subcad_plan **plan,
                          struct subcad_error **error);

// Finds a way within the solution set between two of its points, such as "1/2, sqrt(3)".
//
// The results are as for `subcad_components`, for a chain of cells in which each is adjacent to the next.
// It is empty if the points are not joined, and then `exact` is 0 if a narrower passage might join them.
int32_t subcad_path(const struct subcad_problem *problem,
                    const char *from,
                    const char *to,
                    struct subcad_list **cells,
                    struct subcad_list **points,
                    int32_t *exact,
                    struct subcad_plan **plan,
                    struct subcad_error **error);

// Finds the components, as `subcad_components` does.
int32_t subcad_topology_new(const struct subcad_problem *problem,
                            struct subcad_topology **result,
                            struct subcad_error **error);

// The results of `subcad_components`. Their order numbers the components, from 0.
int32_t subcad_topology_sites(const struct subcad_topology *topology,
                              struct subcad_list **cells,
                              struct subcad_list **points,
                              int32_t *exact,
                              struct subcad_plan **plan,
                              struct subcad_error **error);

// The dimension and the Euler characteristic, with compact support, of a component or for -1 of the whole set.
// The empty set has dimension -1. Each result is optional. It fails unless the components are exact.
int32_t subcad_topology_shape(const struct subcad_topology *topology,
                              int64_t component,
                              int32_t *dimension,
                              int64_t *euler,
                              struct subcad_error **error);

// A formula that is true on just this component. It may compare variables with roots.
int32_t subcad_topology_formula(const struct subcad_topology *topology,
                                uint64_t component,
                                struct subcad_string **result,
                                struct subcad_error **error);

// The number of the component that holds a point, or -1. It obeys the limits of the optional problem `limits`.
int32_t subcad_topology_locate(const struct subcad_topology *topology,
                               const struct subcad_point *point,
                               const struct subcad_problem *limits,
                               int64_t *result,
                               struct subcad_error **error);

// As `subcad_path`, with no new cells to compute. It obeys the limits of the optional problem `limits`.
int32_t subcad_topology_path(const struct subcad_topology *topology,
                             const struct subcad_point *from,
                             const struct subcad_point *to,
                             const struct subcad_problem *limits,
                             struct subcad_list **cells,
                             struct subcad_list **points,
                             int32_t *exact,
                             struct subcad_plan **plan,
                             struct subcad_error **error);

void subcad_topology_free(struct subcad_topology *topology);

// Draws the sub-CAD as SVG, or with more than two variables the plane that it induces. `title` is
// optional, and so is `window`, which has four numbers: left, right, bottom and top.
int32_t subcad_plot(const struct subcad_problem *problem,
                    const char *title,
                    const double *window,
                    struct subcad_string **result,
                    struct subcad_error **error);

// Draws the true cells in three variables as SVG, coloured by component. `title` is optional, and so is
// `window`, which has the least and the greatest value of each variable in turn. The viewer stands at `turn`
// degrees from the first axis towards the second, and `rise` towards the third. With NaN for both, we choose.
int32_t subcad_plot_space(const struct subcad_problem *problem,
                          const char *title,
                          const double *window,
                          double turn,
                          double rise,
                          struct subcad_string **result,
                          struct subcad_error **error);

// What `subcad_plot_space` draws, as a mesh of triangles in the text form of the PLY format.
int32_t subcad_mesh(const struct subcad_problem *problem,
                    const double *window,
                    struct subcad_string **result,
                    struct subcad_error **error);

// As `subcad_eliminate_answer`, for the closure of the solution set in the space of the free variables.
int32_t subcad_closure(const struct subcad_problem *problem,
                       int32_t form,
                       struct subcad_answer **result,
                       struct subcad_error **error);

// As `subcad_closure`, for the interior.
int32_t subcad_interior(const struct subcad_problem *problem,
                        int32_t form,
                        struct subcad_answer **result,
                        struct subcad_error **error);

// As `subcad_closure`, for the boundary.
int32_t subcad_boundary(const struct subcad_problem *problem,
                        int32_t form,
                        struct subcad_answer **result,
                        struct subcad_error **error);

// Integrates a term over the solution set, to `digits` digits after the point, for an answer that has a measure.
// With NULL or empty text for the `integrand`, that is the volume.
int32_t subcad_measure(const struct subcad_problem *problem,
                       const char *integrand,
                       uint32_t digits,
                       struct subcad_answer **result,
                       struct subcad_error **error);

// The parts of a measure. Fails for any other answer.
//
// `status` is one of `SUBCAD_MEASURE_*`. The others are optional, and each handle is NULL if it is not known.
// `exact` is the value, and `lower` and `upper` are proved rational bounds on it. The error of `decimal` is proved
// to be below a unit of its last digit, unless `is_estimate` is set. `text` is a report for people.
int32_t subcad_answer_measure(const struct subcad_answer *answer,
                              int32_t *status,
                              struct subcad_real **exact,
                              struct subcad_real **lower,
                              struct subcad_real **upper,
                              struct subcad_string **decimal,
                              int32_t *is_estimate,
                              struct subcad_string **text,
                              struct subcad_error **error);

// Draws the solution set in two free variables as SVG: shaded, with its boundary solid where it belongs to the
// set and dashed where not. `title` and `window` are as for `subcad_plot`.
int32_t subcad_plot_set(const struct subcad_problem *problem,
                        const char *title,
                        const double *window,
                        struct subcad_string **result,
                        struct subcad_error **error);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* SUBCAD_H */
