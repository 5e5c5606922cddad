// Deciding, eliminating, explaining, and the shape of the solution set.
#include "check.h"

static void quantifiers(void) {
    const char script[] = "(declare-const x Real)(assert (and (> x 0) (= (* x x) 2)))";
    subcad_problem *problem;
    subcad_list *names, *values;
    subcad_real *value;
    subcad_string *text;
    int32_t truth;
    OK(subcad_problem_read, (const uint8_t *)script, strlen(script), SUBCAD_SYNTAX_SMTLIB, &problem);
    OK(subcad_decide, problem, &truth, &names, &values);
    OK(subcad_list_string, names, 0, &text);
    CHECK(truth && says(text, "x"));
    OK(subcad_list_real, values, 0, &value);
    OK(subcad_real_decimal, value, 3, &text);
    CHECK(says(text, "1.414"));
    subcad_real_free(value);
    subcad_list_free(names);
    subcad_list_free(values);
    subcad_problem_free(problem);

    subcad_elimination *answer;
    subcad_explanation *explanation;
    double bounds[4];
    problem = problem_of("b < c < x", "exists x: x^2 + b*x + c = 0");
    OK(subcad_eliminate, problem, SUBCAD_FORM_POLYNOMIAL, &answer);
    OK(subcad_elimination_text, answer, &text);
    CHECK(says(text, "b^2 - 4*c >= 0"));
    OK(subcad_elimination_template, answer, &text, &values);
    CHECK(says(text, "#1 <= 0") && subcad_list_length(values) == 1);
    subcad_list_free(values);
    subcad_elimination_free(answer);
    OK(subcad_explain, problem, &explanation);
    OK(subcad_explanation_complexity, explanation, bounds, 4, NULL);
    OK(subcad_explanation_factors, explanation, 2, &names, NULL, NULL);
    CHECK(bounds[0] > bounds[1] && bounds[2] > bounds[3] && subcad_list_length(names) == 1);
    subcad_list_free(names);
    subcad_explanation_free(explanation);

    subcad_stream *stream;
    OK(subcad_problem_free_variables, problem, &names);
    OK(subcad_stream_new, problem, &stream);
    OK(subcad_stream_polynomials, stream, &values);
    CHECK(subcad_list_length(names) == 2 && subcad_list_length(values) == 1 && cells_of(problem) == 3);
    subcad_list_free(names);
    subcad_list_free(values);
    subcad_stream_free(stream);
    subcad_problem_free(problem);
}

static void shape(void) {
    subcad_problem *problem = problem_of("x < y < z", "x*z = y and x != 1");
    subcad_list *cells, *pairs;
    subcad_plan *plan;
    subcad_string *svg;
    int32_t exact, invariance;
    OK(subcad_problem_set_walls, problem, 1);
    OK(subcad_components, problem, &cells, NULL, &exact, &plan);
    OK(subcad_plan_invariance, plan, &invariance);
    CHECK(subcad_list_length(cells) == 2 && !exact && invariance == SUBCAD_INVARIANCE_CONSTRAINT);
    subcad_list_free(cells);
    subcad_plan_free(plan);
    OK(subcad_path, problem, "-1, 1, -1", "1/2, 1, 2", &cells, NULL, &exact, NULL);
    CHECK(subcad_list_length(cells) > 0 && exact);
    subcad_list_free(cells);
    OK(subcad_adjacency, problem, NULL, &pairs, NULL);
    CHECK(subcad_list_length(pairs) > 0);
    subcad_list_free(pairs);
    OK(subcad_plot, problem, "title", NULL, &svg);
    CHECK(strstr(subcad_string_text(svg), ">title</text>"));
    subcad_string_free(svg);
    subcad_problem_free(problem);
}

int main(void) {
    quantifiers();
    shape();
    return 0;
}
