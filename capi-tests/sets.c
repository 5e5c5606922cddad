// Closure, measure, assumptions, radicals and the picture of a set.
#include "check.h"

static int describes(int32_t (*describe)(const subcad_problem *, int32_t, subcad_answer **, subcad_error **),
                     const subcad_problem *problem, const char *expected) {
    subcad_answer *answer;
    subcad_elimination *elimination;
    subcad_string *text;
    int32_t status;
    OK(describe, problem, SUBCAD_FORM_CYLINDRICAL, &answer);
    INVALID("not a measure", subcad_answer_measure, answer, &status, NULL, NULL, NULL, NULL, NULL, NULL);
    OK(subcad_answer_elimination, answer, &elimination);
    OK(subcad_elimination_annotated, elimination, &text);
    subcad_elimination_free(elimination);
    subcad_answer_free(answer);
    return says(text, expected);
}

static void closures(void) {
    subcad_problem *problem = problem_of("x", "0 < x <= 1 or x = 2");
    CHECK(describes(subcad_closure, problem, "0 <= x <= 1 or x = 2"));
    CHECK(describes(subcad_interior, problem, "0 < x < 1"));
    CHECK(describes(subcad_boundary, problem, "x = 0 or x = 1 or x = 2"));
    FAILS(SUBCAD_ERROR_SYNTAX, "", subcad_problem_assume, problem, "x >");
    OK(subcad_problem_assume, problem, "x < 1/2");
    CHECK(describes(subcad_closure, problem, "x >= 0"));
    subcad_problem_free(problem);
}

static void measures(void) {
    subcad_problem *line = problem_of(NULL, "x^2 < 2"), *disc = problem_of(NULL, "x^2 + y^2 < 1");
    subcad_answer *answer;
    subcad_real *exact, *lower, *upper;
    subcad_string *text;
    int32_t status, is_estimate;
    double least, most;
    OK(subcad_measure, line, NULL, 3, &answer);
    OK(subcad_answer_measure, answer, &status, &exact, NULL, NULL, NULL, NULL, NULL);
    OK(subcad_real_radicals, exact, &text);
    CHECK(status == SUBCAD_MEASURE_FINITE && says(text, "2*sqrt(2)"));
    subcad_real_free(exact);
    subcad_answer_free(answer);

    OK(subcad_measure, line, "1/x^2", 3, &answer);
    OK(subcad_answer_measure, answer, &status, &exact, &lower, NULL, NULL, NULL, &text);
    CHECK(status == SUBCAD_MEASURE_UNBOUNDED && !exact && !lower && says(text, "unbounded"));
    subcad_answer_free(answer);
    INVALID("undefined", subcad_measure, line, "sqrt(x)", 3, &answer);

    OK(subcad_measure, disc, "", 2, &answer);
    OK(subcad_answer_measure, answer, &status, &exact, &lower, &upper, &text, &is_estimate, NULL);
    OK(subcad_real_to_double, lower, &least);
    OK(subcad_real_to_double, upper, &most);
    CHECK(!exact && !is_estimate && least < 3.14159266 && most > 3.14159265 && says(text, "3.14"));
    subcad_real_free(lower);
    subcad_real_free(upper);
    subcad_answer_free(answer);

    OK(subcad_plot_set, disc, "Disc", NULL, &text);
    CHECK(strstr(subcad_string_text(text), "subcad-set"));
    subcad_string_free(text);
    INVALID("two free variables", subcad_plot_set, line, NULL, NULL, &text);
    subcad_problem_free(line);
    subcad_problem_free(disc);
}

int main(void) {
    closures();
    measures();
}
