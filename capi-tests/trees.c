// Formulae as trees, in and out.
#include "check.h"

static int32_t kind_of(const subcad_formula *formula) {
    int32_t kind;
    OK(subcad_formula_node, formula, &kind, NULL, NULL);
    return kind;
}

static int reads(const subcad_formula *formula, const char *expected) {
    subcad_string *text;
    OK(subcad_formula_text, formula, &text);
    return says(text, expected);
}

static subcad_formula *answer_to(const subcad_formula *question, const char *variables, int32_t form) {
    subcad_problem *problem = problem_of(variables, NULL);
    subcad_elimination *elimination;
    subcad_formula *answer;
    OK(subcad_problem_add_tree, problem, question);
    OK(subcad_eliminate, problem, form, &elimination);
    OK(subcad_elimination_formula, elimination, &answer);
    subcad_elimination_free(elimination), subcad_problem_free(problem);
    return answer;
}

int main(void) {
    subcad_polynomial *circle = polynomial_of("x^2 + y^2 - 2"), *read;
    subcad_formula *outside, *inside, *above, *both, *question, *truth, *part, *none;
    OK(subcad_formula_atom, circle, SUBCAD_RELATION_GREATER, &outside);
    OK(subcad_formula_connect, SUBCAD_FORMULA_NOT, (const subcad_formula *[]){outside}, 1, &inside);
    OK(subcad_formula_root, "y", SUBCAD_RELATION_GREATER, circle, 1, &above);
    OK(subcad_formula_connect, SUBCAD_FORMULA_AND, (const subcad_formula *[]){inside, above}, 2, &both);
    OK(subcad_formula_quantify, SUBCAD_FORMULA_EXISTS, "y", both, &question);
    OK(subcad_formula_connect, SUBCAD_FORMULA_TRUE, NULL, 0, &truth);
    CHECK(reads(both, "x^2 + y^2 - 2 <= 0 and root(x^2 + y^2 - 2, y, 1) < y") && kind_of(truth) == SUBCAD_FORMULA_TRUE);

    subcad_formula *longer;
    OK(subcad_formula_extend, SUBCAD_FORMULA_AND, both, outside, &longer);
    CHECK(reads(longer, "x^2 + y^2 - 2 <= 0 and root(x^2 + y^2 - 2, y, 1) < y and x^2 + y^2 - 2 > 0"));
    INVALID("neither", subcad_formula_extend, SUBCAD_FORMULA_NOT, both, outside, &none);
    subcad_formula_free(longer);

    subcad_problem *turning;
    subcad_list *angles;
    OK(subcad_problem_new, NULL, "x = sin(t)", &turning);
    OK(subcad_problem_angles, turning, &angles);
    CHECK(subcad_list_length(angles) == 1);
    subcad_list_free(angles), subcad_problem_free(turning);

    subcad_list *parts, *names;
    subcad_string *name;
    int32_t kind, relation;
    uint32_t root;
    OK(subcad_formula_node, question, &kind, &parts, &names);
    OK(subcad_list_formula, parts, 0, &part);
    OK(subcad_list_string, names, 0, &name);
    CHECK(kind == SUBCAD_FORMULA_EXISTS && says(name, "y") && kind_of(part) == SUBCAD_FORMULA_AND);
    subcad_list_free(names);
    OK(subcad_formula_free_variables, question, &names);
    OK(subcad_list_string, names, 0, &name);
    CHECK(subcad_list_length(names) == 1 && says(name, "x"));
    OK(subcad_formula_comparison, above, &read, &relation, &root);
    OK(subcad_polynomial_text, read, &name);
    CHECK(relation == SUBCAD_RELATION_GREATER && root == 1 && says(name, "x^2 + y^2 - 2"));

    // An answer is the next question.
    subcad_formula *first = answer_to(question, "x", SUBCAD_FORM_CYLINDRICAL), *second = answer_to(first, NULL, SUBCAD_FORM_POLYNOMIAL);
    CHECK(kind_of(first) == SUBCAD_FORMULA_AND && reads(second, "x^2 - 2 < 0"));

    subcad_problem *problem = problem_of("x", NULL);
    INVALID("`y` is not a declared variable", subcad_problem_add_tree, problem, both);
    INVALID("SUBCAD_RELATION_", subcad_formula_atom, circle, 6, &none);
    INVALID("counted 1, 2, 3", subcad_formula_root, "y", SUBCAD_RELATION_LESS, circle, 0, &none);
    INVALID("takes 2 parts", subcad_formula_connect, SUBCAD_FORMULA_NOT, (const subcad_formula *[]){both, both}, 2, &none);
    INVALID("NULL", subcad_formula_connect, SUBCAD_FORMULA_OR, (const subcad_formula *[]){both, NULL}, 2, &none);
    INVALID("not a quantifier", subcad_formula_quantify, SUBCAD_FORMULA_OR, "y", both, &none);
    INVALID("single comparison", subcad_formula_comparison, both, NULL, NULL, NULL);

    subcad_formula *all[] = {outside, inside, above, both, question, truth, part, first, second};
    for (size_t at = 0; at < sizeof all / sizeof *all; at++)
        subcad_formula_free(all[at]);
    subcad_list_free(parts), subcad_list_free(names), subcad_polynomial_free(circle), subcad_polynomial_free(read);
    subcad_problem_free(problem);
    return 0;
}
