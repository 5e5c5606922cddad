// Many cells at once give what one cell at a time does.
#include "check.h"

typedef struct {
    uint32_t variables, polynomials, *indices, *dimensions;
    double *samples;
    int8_t *signs;
    uint8_t *truths;
} Rows;

// With no room to spare, so that Valgrind sees any overrun.
static Rows rows_for(uint64_t count, uint32_t variables, uint32_t polynomials) {
    return (Rows){variables, polynomials, malloc(4 * count * variables), malloc(4 * count),
                  malloc(8 * count * variables), malloc(count * polynomials), malloc(count)};
}

#define ALL(rows) rows.variables, rows.polynomials, rows.indices, rows.samples, rows.signs, rows.dimensions, rows.truths

static void rows_free(Rows rows) {
    free(rows.indices), free(rows.dimensions), free(rows.samples), free(rows.signs), free(rows.truths);
}

static void check_rows(Rows rows, uint64_t count, const subcad_decomposition *cad, uint64_t first) {
    for (uint64_t row = 0; row < count; row++) {
        subcad_cell *cell;
        uint32_t index[8], dimension;
        int32_t signs[8], truth;
        double sample[8];
        uint64_t variables, polynomials;
        OK(subcad_decomposition_cell, cad, first + row, &cell);
        OK(subcad_cell_index, cell, index, 8, &variables);
        OK(subcad_cell_approximate_sample, cell, sample, 8, NULL);
        OK(subcad_cell_signs, cell, signs, 8, &polynomials);
        OK(subcad_cell_dimension, cell, &dimension);
        OK(subcad_cell_truth, cell, &truth);
        CHECK(variables == rows.variables && polynomials == rows.polynomials);
        CHECK(dimension == rows.dimensions[row] && truth == rows.truths[row]);
        for (uint64_t at = 0; at < variables; at++)
            CHECK(index[at] == rows.indices[row * variables + at] && sample[at] == rows.samples[row * variables + at]);
        for (uint64_t at = 0; at < polynomials; at++)
            CHECK(signs[at] == rows.signs[row * polynomials + at]);
        subcad_cell_free(cell);
    }
}

static void compare(const char *variables, const char *formula, int32_t invariance, uint64_t at_once) {
    subcad_problem *problem = problem_of(variables, formula);
    subcad_decomposition *cad;
    subcad_stream *stream;
    uint32_t widths[4];
    OK(subcad_problem_set_invariance, problem, invariance);
    OK(subcad_compute, problem, &cad);
    OK(subcad_stream_new, problem, &stream);
    OK(subcad_decomposition_widths, cad, &widths[0], &widths[1]);
    OK(subcad_stream_widths, stream, &widths[2], &widths[3]);
    CHECK(widths[0] == widths[2] && widths[1] == widths[3]);
    uint64_t done = 0, stored, streamed;
    do {
        Rows one = rows_for(at_once, widths[0], widths[1]), other = rows_for(at_once, widths[0], widths[1]);
        OK(subcad_decomposition_fill, cad, done, at_once, ALL(one), &stored);
        OK(subcad_stream_fill, stream, at_once, ALL(other), &streamed);
        CHECK(stored == streamed && stored <= at_once);
        check_rows(one, stored, cad, done);
        check_rows(other, streamed, cad, done);
        rows_free(one), rows_free(other);
        done += stored;
    } while (stored);
    CHECK(done > 0 && done == subcad_decomposition_length(cad));
    subcad_stream_free(stream);
    subcad_decomposition_free(cad);
    subcad_problem_free(problem);
}

static void mistakes_and_limits(void) {
    subcad_problem *problem = problem_of("x < y", CIRCLE);
    subcad_stream *stream;
    subcad_decomposition *cad;
    subcad_cell *cell;
    uint8_t truths[64];
    uint64_t count;
    OK(subcad_compute, problem, &cad);
    OK(subcad_decomposition_fill, cad, UINT64_MAX, 64, 2, 2, NULL, NULL, NULL, NULL, truths, &count);
    CHECK(count == 0);
    INVALID("2 variables and 2 polynomials, not 3 and 2", subcad_decomposition_fill, cad, 0, 1, 3, 2, NULL, NULL, NULL, NULL, truths, &count);
    INVALID("rows", subcad_decomposition_fill, cad, 0, UINT64_MAX, 2, 2, NULL, NULL, NULL, NULL, truths, &count);
    INVALID("NULL", subcad_decomposition_fill, NULL, 0, 1, 2, 2, NULL, NULL, NULL, NULL, truths, &count);
    subcad_decomposition_free(cad);

    // A refused call loses no cell, single cells and rows can be mixed, and the cells before an error arrive.
    OK(subcad_problem_set_cell_limit, problem, 5);
    OK(subcad_stream_new, problem, &stream);
    INVALID("a row has", subcad_stream_fill, stream, 64, 2, 1, NULL, NULL, NULL, NULL, truths, &count);
    INVALID("result", subcad_stream_fill, stream, 64, 2, 2, NULL, NULL, NULL, NULL, truths, NULL);
    OK(subcad_stream_next, stream, &cell);
    subcad_cell_free(cell);
    OK(subcad_stream_fill, stream, 64, 2, 2, NULL, NULL, NULL, NULL, truths, &count);
    CHECK(count == 4);
    FAILS(SUBCAD_ERROR_CELL_LIMIT, "cell", subcad_stream_fill, stream, 64, 2, 2, NULL, NULL, NULL, NULL, truths, &count);
    OK(subcad_stream_fill, stream, 64, 2, 2, NULL, NULL, NULL, NULL, truths, &count);
    CHECK(count == 0);
    subcad_stream_free(stream);
    subcad_problem_free(problem);
}

int main(void) {
    compare("x < y", CIRCLE, SUBCAD_INVARIANCE_SIGN, 1);
    compare("x < y", CIRCLE, SUBCAD_INVARIANCE_LOCAL, 4);
    compare("x < y < z", "x^2 + y^2 + z^2 = 1 and x*y + z > 0", SUBCAD_INVARIANCE_CONSTRAINT, 7);
    compare("z < y < x", QUADRICS, SUBCAD_INVARIANCE_SIGN, 3001);
    compare("x", "true", SUBCAD_INVARIANCE_SIGN, 2);
    compare(NULL, "1 < 2", SUBCAD_INVARIANCE_SIGN, 2);
    mistakes_and_limits();
    return 0;
}
