// Listing solutions, and counting them as parameters vary.
#include "check.h"

// Compares one value of a list with a decimal, and frees the list.
static int has(subcad_list *values, uint64_t at, const char *decimal) {
    subcad_real *value;
    subcad_string *text;
    OK(subcad_list_real, values, at, &value);
    OK(subcad_real_decimal, value, 3, &text);
    subcad_real_free(value);
    subcad_list_free(values);
    return says(text, decimal);
}

static void solving(const char *formula, int64_t expected) {
    subcad_problem *problem = problem_of("x < y", formula);
    subcad_solutions *solutions;
    subcad_elimination *cases;
    subcad_list *values;
    int64_t count;
    OK(subcad_solve, problem, &solutions);
    subcad_problem_free(problem);
    OK(subcad_solutions_count, solutions, &count);
    OK(subcad_solutions_cases, solutions, &cases);
    CHECK(count == expected && (cases != NULL) == (count < 0));
    if (count > 0) {
        OK(subcad_solutions_point, solutions, 0, NULL, &values);
        CHECK(has(values, 1, "0.618"));
    }
    INVALID("no solution 2", subcad_solutions_point, solutions, 2, NULL, &values);
    subcad_elimination_free(cases);
    subcad_solutions_free(solutions);
}

static void classifying(void) {
    subcad_problem *problem = problem_of(NULL, "x^2 + y^2 = 1 and x + y = a");
    subcad_classification *answer;
    subcad_elimination *formula;
    subcad_list *list;
    subcad_string *text;
    int64_t count;
    INVALID("no parameters", subcad_classify, problem, SUBCAD_FORM_GENERIC, &answer);
    OK(subcad_problem_set_parameters, problem, "a");
    OK(subcad_classify, problem, SUBCAD_FORM_GENERIC, &answer);
    CHECK(subcad_classification_length(answer) == 2);
    OK(subcad_classification_region, answer, 1, &count, &formula, NULL, &list);
    OK(subcad_elimination_text, formula, &text);
    CHECK(count == 2 && says(text, "a^2 - 2 < 0") && has(list, 0, "0.000"));
    subcad_elimination_free(formula);
    OK(subcad_classification_thresholds, answer, &list);
    CHECK(has(list, 1, "1.414"));
    OK(subcad_classification_boundary, answer, &list);
    CHECK(subcad_list_length(list) == 1);
    subcad_list_free(list);
    OK(subcad_classification_plot, answer, "A line and a circle", NULL, problem, &text);
    CHECK(strstr(subcad_string_text(text), "2 solutions"));
    subcad_string_free(text);
    subcad_classification_free(answer);
    subcad_problem_free(problem);
}

int main(void) {
    solving("x^2 + y^2 = 1 and y = x^2", 2);
    solving("x^2 + y^2 = 1", -1);
    classifying();
    return 0;
}
