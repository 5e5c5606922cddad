// Answers as handles, and statistics.
#include "check.h"

// The outcome of the last turn that is no part of another.
static int32_t last_outcome(const subcad_statistics *statistics) {
    uint64_t count;
    int32_t last = -1;
    OK(subcad_statistics_turn_count, statistics, &count);
    for (uint64_t at = 0; at < count; at++) {
        subcad_string *entrant;
        int32_t outcome;
        OK(subcad_statistics_turn, statistics, at, &entrant, NULL, NULL, &outcome, NULL, NULL, NULL);
        if (!strchr(subcad_string_text(entrant), '>'))
            last = outcome;
        subcad_string_free(entrant);
    }
    INVALID("there is no turn", subcad_statistics_turn, statistics, count, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
    return last;
}

static void decisions(void) {
    subcad_problem *problem = problem_of(NULL, "x^3 = 2"), *negative = problem_of(NULL, "x < 0");
    subcad_answer *answer;
    subcad_statistics *statistics;
    subcad_elimination *elimination;
    subcad_solver *solver;
    subcad_list *names, *values;
    int32_t truth;
    OK(subcad_decide_answer, problem, &answer);
    OK(subcad_answer_truth, answer, &truth);
    OK(subcad_answer_witness, answer, &names, &values);
    CHECK(truth && subcad_list_length(names) == 1 && subcad_list_length(values) == 1);
    INVALID("not an optimum", subcad_answer_optimum, answer, &truth, NULL);
    INVALID("not an elimination", subcad_answer_elimination, answer, &elimination);
    OK(subcad_answer_statistics, answer, &statistics);
    subcad_answer_free(answer);
    CHECK(last_outcome(statistics) == SUBCAD_OUTCOME_ANSWERED);
    subcad_statistics_free(statistics);
    subcad_list_free(names);
    subcad_list_free(values);

    OK(subcad_solver_new, &solver);
    OK(subcad_solver_assert, solver, problem, NULL);
    OK(subcad_solver_check_answer, solver, (const subcad_problem *[]){negative}, 1, NULL, &answer);
    OK(subcad_answer_truth, answer, &truth);
    OK(subcad_answer_witness, answer, &names, &values);
    CHECK(!truth && !names && !values);
    subcad_answer_free(answer);
    subcad_solver_free(solver);
    subcad_problem_free(negative);
    subcad_problem_free(problem);
}

static void optimum_and_elimination(void) {
    subcad_problem *problem = problem_of(NULL, "exists y: x^2 + y^2 < 2");
    subcad_answer *answer;
    subcad_elimination *elimination;
    subcad_real *value;
    subcad_string *text;
    int32_t status;
    OK(subcad_eliminate_answer, problem, SUBCAD_FORM_POLYNOMIAL, &answer);
    OK(subcad_answer_elimination, answer, &elimination);
    INVALID("not a decision", subcad_answer_truth, answer, &status);
    subcad_answer_free(answer);
    OK(subcad_elimination_text, elimination, &text);
    CHECK(says(text, "x^2 - 2 < 0"));
    subcad_elimination_free(elimination);

    OK(subcad_problem_maximize, problem, "x");
    OK(subcad_optimize_answer, problem, &answer);
    OK(subcad_answer_optimum, answer, &status, &value);
    OK(subcad_real_decimal, value, 3, &text);
    CHECK(status == SUBCAD_OPTIMUM_APPROACHED && says(text, "1.414"));
    subcad_real_free(value);
    subcad_answer_free(answer);
    subcad_problem_free(problem);
}

static void a_record_outlasts_a_failure(void) {
    subcad_problem *problem = problem_of("x < y", "x^2 + y^2 < 1 and x*y > 1");
    subcad_statistics *statistics;
    subcad_answer *answer;
    subcad_string *text;
    uint64_t resultants, cells, counted;
    OK(subcad_statistics_new, &statistics);
    OK(subcad_problem_set_statistics, problem, statistics);
    counted = cells_of(problem);
    OK(subcad_statistics_work, statistics, &resultants, &cells, NULL);
    CHECK(resultants > 0 && cells == counted && last_outcome(statistics) == -1);

    OK(subcad_problem_set_method, problem, SUBCAD_METHOD_GLOBAL);
    OK(subcad_problem_set_cell_limit, problem, 1);
    FAILS(SUBCAD_ERROR_CELL_LIMIT, "limit", subcad_decide_answer, problem, &answer);
    CHECK(!answer && last_outcome(statistics) == SUBCAD_OUTCOME_STOPPED);
    OK(subcad_statistics_text, statistics, &text);
    CHECK(strstr(subcad_string_text(text), "stopped"));
    subcad_string_free(text);
    subcad_statistics_free(statistics);
    subcad_problem_free(problem);
}

static int claims(subcad_string *text, const char *claim) {
    int found = strstr(subcad_string_text(text), claim) && strstr(subcad_string_text(text), "(qed ");
    subcad_string_free(text);
    return found;
}

static void certificates(void) {
    subcad_problem *problem = problem_of("x < y", "x^2 + y^2 < 1 and x*y > 1/4");
    subcad_answer *answer;
    subcad_elimination *elimination;
    subcad_decomposition *cells;
    subcad_string *text;
    OK(subcad_decide_answer, problem, &answer);
    OK(subcad_answer_certificate, answer, problem, &text);
    CHECK(claims(text, "(claim sat)"));
    subcad_answer_free(answer);

    OK(subcad_eliminate, problem, SUBCAD_FORM_CYLINDRICAL, &elimination);
    OK(subcad_elimination_certificate, elimination, NULL, &text);
    CHECK(claims(text, "(distinct question answer)"));
    subcad_elimination_free(elimination);
    OK(subcad_eliminate, problem, SUBCAD_FORM_GENERIC, &elimination);
    INVALID("generic", subcad_elimination_certificate, elimination, NULL, &text);
    subcad_elimination_free(elimination);

    OK(subcad_problem_set_invariance, problem, SUBCAD_INVARIANCE_LOCAL);
    OK(subcad_problem_set_solutions, problem, 1);
    OK(subcad_compute, problem, &cells);
    subcad_problem_free(problem);
    OK(subcad_decomposition_certificate, cells, NULL, &text);
    CHECK(claims(text, "(distinct question answer)"));
    subcad_decomposition_free(cells);
}

int main(void) {
    decisions();
    certificates();
    optimum_and_elimination();
    a_record_outlasts_a_failure();
    return 0;
}
