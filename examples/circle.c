// The cells on a circle: first its arcs, and then the points where they meet.
#include <stdio.h>
#include <stdlib.h>
#include <subcad.h>

static subcad_error *error;

static void check(int32_t status) {
    if (status != SUBCAD_OK) {
        fprintf(stderr, "%s\n", subcad_error_message(error));
        exit(1);
    }
}

static void show(const subcad_decomposition *cad) {
    for (uint64_t at = 0; at < subcad_decomposition_length(cad); at++) {
        subcad_cell *cell;
        subcad_string *description;
        uint32_t index[2];
        check(subcad_decomposition_cell(cad, at, &cell, &error));
        check(subcad_cell_index(cell, index, 2, NULL, &error));
        check(subcad_cell_description(cell, &description, &error));
        printf("(%u, %u) %s\n", index[0], index[1], subcad_string_text(description));
        subcad_string_free(description);
        subcad_cell_free(cell);
    }
}

int main(void) {
    subcad_problem *problem;
    subcad_decomposition *cad;
    check(subcad_problem_new("x < y", "x^2 + y^2 = 1", &problem, &error));
    check(subcad_problem_set_variety(problem, 1, &error));
    check(subcad_problem_set_layers(problem, 1, &error));
    check(subcad_compute(problem, &cad, &error));
    show(cad);

    int32_t added;
    check(subcad_decomposition_add_layer(cad, NULL, &added, &error));
    puts("With the next layer:");
    show(cad);

    subcad_decomposition_free(cad);
    subcad_problem_free(problem);
    return 0;
}
