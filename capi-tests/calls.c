// Random sequences of calls, with live handles, NULL and nonsense. None may crash, leak or report a fault.
// Usage: calls [ROUNDS [SEED]]. With a negative ROUNDS it runs for that many seconds.
#include <time.h>

#include "check.h"

static uint64_t state;
static uint64_t below(uint64_t bound) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (state >> 33) % bound;
}
#define PICK(array) array[below(sizeof array / sizeof *array)]

#define TYPES(each) \
    each(problem) each(decomposition) each(stream) each(cell) each(list) each(real) each(polynomial) each(string) \
    each(plan) each(counts) each(cancel_token) each(elimination) each(explanation) each(formula) each(point) each(script) each(solver) each(topology) \
    each(solutions) each(classification) \
    each(answer) each(statistics)

// For each type: four slots, a getter and an out-parameter, each of which may give NULL. A new handle
// takes a slot only after the call, since the call may be using the one that it replaces.
#define POOL(type)                                                                            \
    static subcad_##type *type##_slots[4], *new_##type[3];                                         \
    static int new_##type##_count;                                                            \
    static subcad_##type *any_##type(void) { return below(16) ? PICK(type##_slots) : NULL; }       \
    static subcad_##type **out_##type(void) { return below(16) ? &new_##type[new_##type##_count++] : NULL; } \
    static void settle_##type(int finish) {                                                   \
        while (new_##type##_count) {                                                          \
            subcad_##type *made = new_##type[--new_##type##_count], **slot = &PICK(type##_slots);  \
            new_##type[new_##type##_count] = NULL;                                            \
            if (made)                                                                         \
                subcad_##type##_free(*slot), *slot = made;                                    \
        }                                                                                     \
        for (int at = 0; finish && at < 4; at++)                                              \
            subcad_##type##_free(type##_slots[at]), type##_slots[at] = NULL;                            \
    }
TYPES(POOL)

static const char *names[] = {"x < y", "x < y", "x < y < z", "y, x", "x", "p", "", "x <", "\xc3", NULL};
static const char *formulas[] = {
    CIRCLE, "x*y = 1", "x^2 + y^2 + z^2 <= 2", "exists y: x*y^2 = 1", "forall x: x^2 + y > 0", "x*z = y", "true", "1 < 0", "p >= 0",
    "y < root(y^2 - x, y, 2)", "x^3 - 2", "x - y, x + y", "x^2 + y^2 - 1", "0", "x > 1e-400", "((", "sin(x) > 0", "\xff", "", NULL,
};
static const char *points[] = {"0, 0", "-3/5, 4/5", "1, 1", "0, 0, 0", "1, 1, 1", "2", "x", "1/0", "", NULL};
static const char *files[] = {"variables: x\nformula: x > 0", "(declare-const b Bool)(assert b)", "[](x,y)1(E y)[x y = 1].", "\xff\xfe"};
static const uint64_t numbers[] = {0, 0, 1, 1, 1, 2, 2, 3, 4, 7, 1000, INT32_MAX, UINT32_MAX, UINT64_MAX};
static const double windows[][4] = {{-2, 2, -2, 2}, {0, 0, 0, 0}, {-1e308, 1e308, 0, 1e-308}, {1, 1.000001, 5, 6}};

static union { uint8_t u8[512]; int32_t i32[64]; uint32_t u32[64]; uint64_t u64[64]; int64_t i64[64]; double f64[64]; } room;
#define SCALAR(field) (below(16) ? room.field : NULL)
#define BUFFER(field) SCALAR(field), below(9), SCALAR(u64)
static struct { uint32_t indices[24], dimensions[8]; double samples[24]; int8_t signs[24]; uint8_t truths[8]; } rows;
#define COLUMN(field) (below(4) ? rows.field : NULL)
#define ROWS below(9), below(4), below(4), COLUMN(indices), COLUMN(samples), COLUMN(signs), COLUMN(dimensions), COLUMN(truths)
#define N PICK(numbers)
#define P any_problem()

static int32_t report(void *data, int32_t phase, double fraction, uint64_t cells) {
    (void)data, (void)cells;
    CHECK(phase >= 0 && phase <= 1 && fraction >= 0 && fraction <= 1);
    return !below(16);
}

static int32_t call(subcad_error **e) {
    const uint32_t exponents[] = {(uint32_t)below(4), (uint32_t)N, (uint32_t)below(3)};
    const char *file = PICK(files);
    switch (below(144)) {
    case 0: case 1: case 2: case 3: return subcad_problem_new(PICK(names), PICK(formulas), out_problem(), e);
    case 4: return subcad_problem_read(below(8) ? (const uint8_t *)file : NULL, below(strlen(file) + 1), (int32_t)below(4), out_problem(), e);
    case 5: return subcad_problem_read_within((const uint8_t *)file, strlen(file), (int32_t)below(4), NULL, out_problem(), e);
    case 6: return subcad_problem_set_variables(P, PICK(names), e);
    case 7: return subcad_problem_add_formula(P, PICK(formulas), e);
    case 8: return subcad_problem_add_polynomials(P, PICK(formulas), e);
    case 9: return subcad_problem_declare_constraint(P, PICK(formulas), e);
    case 10: return subcad_problem_define(P, PICK(names), any_polynomial(), e);
    case 11: return (below(2) ? subcad_problem_variables : subcad_problem_free_variables)(P, out_list(), e);
    case 12: return subcad_problem_is_boolean(P, N, SCALAR(i32), e);
    case 13: return subcad_problem_polynomials(P, out_list(), e);
    case 14: return below(2) ? subcad_problem_notes(P, out_list(), e) : subcad_problem_angles(P, out_list(), e);
    case 15: return subcad_problem_set_invariance(P, (int32_t)N, e);
    case 16: return subcad_problem_set_projection(P, (int32_t)N, e);
    case 17: return subcad_problem_set_order(P, (int32_t)N, e);
    case 18: return subcad_problem_set_layers(P, (uint32_t)N, e);
    case 19: return subcad_problem_set_variety(P, (int32_t)N, e);
    case 20: return subcad_problem_set_solutions(P, (int32_t)N, e);
    case 21: return subcad_problem_set_shard(P, (uint32_t)N, (uint32_t)N, e);
    case 22: return subcad_problem_set_threads(P, (uint32_t)below(4), e);
    case 23: return subcad_problem_set_time_limit(P, (double)(int32_t)N / 1000, e);
    case 24: return subcad_problem_set_cell_limit(P, N, e);
    case 25: return subcad_problem_set_memory_limit(P, N * 4096, e);
    case 26: return subcad_problem_set_cancel_token(P, any_cancel_token(), e);
    case 27: return subcad_problem_set_progress(P, below(2) ? report : NULL, NULL, e);
    case 28: return subcad_cancel_token_new(out_cancel_token(), e);
    case 29: return subcad_cancel_token_cancel(any_cancel_token()), SUBCAD_OK;
    case 30: return subcad_polynomial_new(PICK(names), out_polynomial(), e);
    case 31: return subcad_polynomial_add_term(any_polynomial(), below(8) ? exponents : NULL, below(4), (int32_t)below(4) - 1, SCALAR(u8), below(20), e);
    case 32: return subcad_polynomial_variables(any_polynomial(), out_list(), e);
    case 33: return subcad_polynomial_term_count(any_polynomial(), SCALAR(u64), e);
    case 34: return subcad_polynomial_exponents(any_polynomial(), N, BUFFER(u32), e);
    case 35: return subcad_polynomial_coefficient(any_polynomial(), N, SCALAR(i32), BUFFER(u8), e);
    case 36: return subcad_polynomial_text(any_polynomial(), out_string(), e);
    case 37: return subcad_count(P, out_counts(), e);
    case 38: return subcad_counts_totals(any_counts(), SCALAR(u64), SCALAR(u64), SCALAR(u64), e);
    case 39: return (below(2) ? subcad_counts_by_dimension : subcad_counts_by_level)(any_counts(), BUFFER(u64), e);
    case 40: return subcad_compute(P, out_decomposition(), e);
    case 41: return subcad_decomposition_cell(any_decomposition(), N, out_cell(), e);
    case 42: return subcad_decomposition_counts(any_decomposition(), out_counts(), e);
    case 43: return subcad_decomposition_plan(any_decomposition(), out_plan(), e);
    case 44: return subcad_decomposition_layers(any_decomposition(), SCALAR(u32), e);
    case 45: return subcad_decomposition_add_layer(any_decomposition(), P, SCALAR(i32), e);
    case 46: return subcad_decomposition_locate(any_decomposition(), PICK(points), SCALAR(i64), e);
    case 47: return subcad_locate(P, PICK(points), out_cell(), e);
    case 48: return subcad_stream_new(P, out_stream(), e);
    case 49: return subcad_stream_next(any_stream(), out_cell(), e);
    case 50: return subcad_stream_counts(any_stream(), out_counts(), e);
    case 51: return below(2) ? subcad_stream_polynomials(any_stream(), out_list(), e) : subcad_stream_plan(any_stream(), out_plan(), e);
    case 52: return (below(2) ? subcad_plan_variables : subcad_plan_reasons)(any_plan(), out_list(), e);
    case 53: return (below(2) ? subcad_plan_projection : subcad_plan_invariance)(any_plan(), SCALAR(i32), e);
    case 54: return (below(4) ? subcad_cell_sample : subcad_cell_variables)(any_cell(), out_list(), e);
    case 55: return subcad_cell_index(any_cell(), BUFFER(u32), e);
    case 56: return subcad_cell_dimension(any_cell(), SCALAR(u32), e);
    case 57: return (below(2) ? subcad_cell_truth : subcad_cell_is_vertical)(any_cell(), SCALAR(i32), e);
    case 58: return (below(2) ? subcad_cell_truths : subcad_cell_signs)(any_cell(), BUFFER(i32), e);
    case 59: return subcad_cell_approximate_sample(any_cell(), BUFFER(f64), e);
    case 60: return subcad_cell_description(any_cell(), out_string(), e);
    case 61: return subcad_cell_bounds(any_cell(), (uint32_t)N, out_polynomial(), SCALAR(u32), out_polynomial(), SCALAR(u32), e);
    case 62: return subcad_real_to_double(any_real(), SCALAR(f64), e);
    case 63: return below(2) ? subcad_real_radicals(any_real(), out_string(), e) : subcad_real_decimal(any_real(), (uint32_t)N, out_string(), e);
    case 64: return subcad_real_minimal_polynomial(any_real(), out_polynomial(), e);
    case 65: return subcad_real_isolating_interval(any_real(), out_string(), out_string(), e);
    case 66: return subcad_list_integer(any_list(), N, SCALAR(u64), e);
    case 67: return subcad_list_string(any_list(), N, out_string(), e);
    case 68: return subcad_list_polynomial(any_list(), N, out_polynomial(), e);
    case 69: return subcad_list_real(any_list(), N, out_real(), e);
    case 70: return subcad_list_cell(any_list(), N, out_cell(), e);
    case 71: return subcad_list_list(any_list(), N, out_list(), e);
    case 72: return subcad_decide(P, SCALAR(i32), out_list(), out_list(), e);
    case 73: return below(2) ? subcad_eliminate(P, (int32_t)N, out_elimination(), e) : (below(2) ? subcad_closure : below(2) ? subcad_interior : subcad_boundary)(P, (int32_t)N, out_answer(), e);
    case 74: return (below(2) ? subcad_elimination_text : subcad_elimination_smtlib)(any_elimination(), out_string(), e);
    case 75: return subcad_elimination_template(any_elimination(), out_string(), out_list(), e);
    case 76: return below(2) ? subcad_explain(P, out_explanation(), e) : below(2) ? subcad_measure(P, PICK(names), below(3), out_answer(), e) : subcad_answer_measure(any_answer(), SCALAR(i32), out_real(), out_real(), out_real(), out_string(), SCALAR(i32), out_string(), e);
    case 77: return below(2) ? subcad_explanation_text(any_explanation(), out_string(), e) : subcad_explanation_plan(any_explanation(), out_plan(), e);
    case 78: return subcad_explanation_factors(any_explanation(), (uint32_t)N, out_list(), out_list(), out_list(), e);
    case 79: return subcad_explanation_complexity(any_explanation(), BUFFER(f64), e);
    case 80: return subcad_adjacency(P, out_list(), out_list(), out_plan(), e);
    case 81: return subcad_components(P, out_list(), out_list(), SCALAR(i32), out_plan(), e);
    case 82: return subcad_path(P, PICK(points), PICK(points), out_list(), out_list(), SCALAR(i32), out_plan(), e);
    case 83: return subcad_problem_set_method(P, (int32_t)N, e);
    case 84: return subcad_polynomial_parse(PICK(formulas), out_polynomial(), out_real(), e);
    case 85: return subcad_polynomial_real_roots(any_polynomial(), P, out_list(), e);
    case 86: return subcad_polynomial_root_between(any_polynomial(), any_real(), any_real(), P, out_real(), e);
    case 87: return subcad_real_parse(PICK(points), P, out_real(), e);
    case 88: return subcad_real_compare(any_real(), any_real(), SCALAR(i32), e);
    case 89: return (below(2) ? subcad_real_add : subcad_real_subtract)(any_real(), any_real(), out_real(), e);
    case 90: return (below(2) ? subcad_real_multiply : subcad_real_divide)(any_real(), any_real(), out_real(), e);
    case 91: return subcad_real_power(any_real(), (int32_t)below(5) - 2, (uint32_t)below(4), out_real(), e);
    case 92: return subcad_real_enclosure(any_real(), (uint32_t)N, out_real(), out_real(), e);
    case 93: return below(2) ? subcad_real_root_number(any_real(), SCALAR(u32), e) : subcad_real_try_exact_form(any_real(), SCALAR(i32), e);
    case 94: return below(2) ? subcad_real_with_limits(any_real(), P, out_real(), e) : subcad_real_with_progress(any_real(), below(2) ? report : NULL, NULL, out_real(), e);
    case 95: return subcad_point_new(below(2) ? any_list() : NULL, below(4) ? NULL : any_list(), out_point(), e);
    case 96: return subcad_point_set(any_point(), below(4) ? (below(2) ? "x" : "y") : PICK(names), any_real(), e);
    case 97: return below(2) ? subcad_point_sign(any_point(), any_polynomial(), SCALAR(i32), e) : subcad_point_value(any_point(), any_polynomial(), out_real(), e);
    case 98: return subcad_point_satisfies(any_point(), any_formula(), SCALAR(i32), e);
    case 99: return below(2) ? subcad_locate_point(P, any_point(), out_cell(), e) : subcad_decomposition_locate_point(any_decomposition(), any_point(), SCALAR(i64), e);
    case 100: return subcad_formula_atom(any_polynomial(), (int32_t)N, out_formula(), e);
    case 101: return subcad_formula_root(PICK(names), (int32_t)N, any_polynomial(), (uint32_t)N, out_formula(), e);
    case 102: return below(2) ? subcad_formula_extend((int32_t)below(10), any_formula(), any_formula(), out_formula(), e) : subcad_formula_connect((int32_t)below(10), (const subcad_formula *[]){any_formula(), any_formula()}, below(3), out_formula(), e);
    case 103: return subcad_formula_quantify((int32_t)below(3) + 6, PICK(names), any_formula(), out_formula(), e);
    case 104: return subcad_formula_node(any_formula(), SCALAR(i32), out_list(), out_list(), e);
    case 105: return subcad_formula_comparison(any_formula(), out_polynomial(), SCALAR(i32), SCALAR(u32), e);
    case 106: return below(2) ? subcad_formula_text(any_formula(), out_string(), e) : subcad_formula_free_variables(any_formula(), out_list(), e);
    case 107: return below(2) ? subcad_problem_formula(P, out_formula(), e) : subcad_elimination_formula(any_elimination(), out_formula(), e);
    case 108: return below(2) ? subcad_problem_add_tree(P, any_formula(), e) : subcad_list_formula(any_list(), N, out_formula(), e);
    case 109: return subcad_decomposition_inputs(any_decomposition(), out_list(), out_list(), e);
    case 110: return subcad_problem_set_walls(P, (int32_t)N, e);
    case 111: return subcad_topology_new(P, out_topology(), e);
    case 112: return subcad_topology_sites(any_topology(), out_list(), out_list(), SCALAR(i32), out_plan(), e);
    case 113: return below(2) ? subcad_topology_shape(any_topology(), (int64_t)N, SCALAR(i32), SCALAR(i64), e) : subcad_topology_formula(any_topology(), N, out_string(), e);
    case 114: return subcad_topology_locate(any_topology(), any_point(), P, SCALAR(i64), e);
    case 115: return subcad_topology_path(any_topology(), any_point(), any_point(), P, out_list(), out_list(), SCALAR(i32), out_plan(), e);
    case 116: return below(2) ? subcad_mesh(P, NULL, out_string(), e) : subcad_plot_space(P, PICK(names), NULL, (double)N, (double)N, out_string(), e);
    case 117: return below(2) ? subcad_problem_set_constraints(P, (int32_t)N, e) : subcad_problem_add_constraint(P, PICK(formulas), e);
    case 118: return (below(2) ? subcad_elimination_readable : below(2) ? subcad_elimination_annotated : subcad_elimination_latex)(any_elimination(), out_string(), e);
    case 119: return (below(2) ? subcad_problem_minimize : subcad_problem_maximize)(P, below(2) ? PICK(names) : PICK(formulas), e);
    case 120: return below(2) ? subcad_problem_set_parameters(P, PICK(names), e) : subcad_problem_assume(P, PICK(formulas), e);
    case 121: return below(2) ? subcad_optimize(P, SCALAR(i32), out_real(), out_list(), out_list(), e) : subcad_optimal_value(P, (int32_t)N, out_elimination(), e);
    case 122: return below(2) ? subcad_solver_new(out_solver(), e) : subcad_script_new(out_script(), e);
    case 123: return below(2) ? subcad_solver_assert(any_solver(), P, SCALAR(u64), e) : (below(2) ? subcad_solver_push : subcad_solver_pop)(any_solver(), e);
    case 124: return subcad_solver_check(any_solver(), (const subcad_problem *[]){P}, below(2), P, SCALAR(i32), out_list(), out_list(), e);
    case 125: return subcad_solver_core(any_solver(), (const subcad_problem *[]){P}, below(2), P, out_list(), e);
    case 126: return subcad_script_run(any_script(), below(2) ? file : "(check-sat)(get-model)(pop)", P, out_string(), e);
    case 127: return below(2) ? subcad_decomposition_widths(any_decomposition(), SCALAR(u32), SCALAR(u32), e) : subcad_stream_widths(any_stream(), SCALAR(u32), SCALAR(u32), e);
    case 128: return subcad_decomposition_fill(any_decomposition(), N, ROWS, SCALAR(u64), e);
    case 129: return subcad_stream_fill(any_stream(), ROWS, SCALAR(u64), e);
    case 130: return below(2) ? (below(2) ? subcad_decide_answer : subcad_optimize_answer)(P, out_answer(), e) : subcad_eliminate_answer(P, (int32_t)N, out_answer(), e);
    case 131: return subcad_solver_check_answer(any_solver(), (const subcad_problem *[]){P}, below(2), P, out_answer(), e);
    case 132: return below(2) ? subcad_answer_truth(any_answer(), SCALAR(i32), e) : subcad_answer_optimum(any_answer(), SCALAR(i32), out_real(), e);
    case 133: return below(2) ? subcad_answer_witness(any_answer(), out_list(), out_list(), e) : subcad_answer_elimination(any_answer(), out_elimination(), e);
    case 134: return below(2) ? subcad_problem_set_statistics(P, any_statistics(), e) : below(2) ? subcad_statistics_new(out_statistics(), e) : subcad_answer_statistics(any_answer(), out_statistics(), e);
    case 135: return below(2) ? subcad_statistics_text(any_statistics(), out_string(), e) : subcad_statistics_work(any_statistics(), SCALAR(u64), SCALAR(u64), SCALAR(u64), e);
    case 136: return below(2) ? subcad_statistics_turn_count(any_statistics(), SCALAR(u64), e) : subcad_statistics_turn(any_statistics(), N, out_string(), SCALAR(u32), SCALAR(u64), SCALAR(i32), SCALAR(u64), SCALAR(u64), SCALAR(u64), e);
    case 137: return below(2) ? subcad_solve(P, out_solutions(), e) : subcad_classify(P, (int32_t)N, out_classification(), e);
    case 138: return below(2) ? subcad_solutions_count(any_solutions(), SCALAR(i64), e) : subcad_solutions_cases(any_solutions(), out_elimination(), e);
    case 139: return below(2) ? subcad_solutions_point(any_solutions(), N, out_list(), out_list(), e) : subcad_classification_region(any_classification(), N % (subcad_classification_length(any_classification()) + 1), SCALAR(i64), out_elimination(), out_list(), out_list(), e);
    case 140: return (below(2) ? subcad_classification_boundary : subcad_classification_thresholds)(any_classification(), out_list(), e);
    case 141: return subcad_classification_plot(any_classification(), PICK(names), below(2) ? PICK(windows) : NULL, P, out_string(), e);
    case 142: return below(2) ? subcad_answer_certificate(any_answer(), P, out_string(), e) : below(2) ? subcad_elimination_certificate(any_elimination(), P, out_string(), e) : subcad_decomposition_certificate(any_decomposition(), P, out_string(), e);
    default: return (below(2) ? subcad_plot : subcad_plot_set)(P, PICK(names), below(2) ? PICK(windows) : NULL, out_string(), e);
    }
}

int main(int count, char **argument) {
    long rounds = count > 1 ? atol(argument[1]) : 30, first = count > 2 ? atol(argument[2]) : 0, round = 0, succeeded = 0;
    for (time_t start = time(NULL); rounds < 0 ? time(NULL) - start < -rounds : round < rounds; round++) {
        state = (uint64_t)(first + round);
        for (int left = 400; left--;) {
            subcad_error *error = NULL;
            for (int at = 0; at < 4 && left % 8 == 0; at++)
                subcad_problem_set_time_limit(problem_slots[at], 2, NULL);
            int32_t status = call(&error);
            if (status == SUBCAD_ERROR_INTERNAL)
                fprintf(stderr, "seed %ld: %s\n", first + round, subcad_error_message(error));
            CHECK(status != SUBCAD_ERROR_INTERNAL && status == subcad_error_status(error));
            CHECK(strlen(subcad_string_text(any_string())) + subcad_list_length(any_list()) < INT32_MAX);
            succeeded += status == SUBCAD_OK;
            subcad_error_free(error);
#define SETTLE(type) settle_##type(!left);
            TYPES(SETTLE)
        }
    }
    printf("%ld calls, of which %ld succeeded\n", 400 * round, succeeded);
    CHECK(succeeded > 40 * round);
    return 0;
}
