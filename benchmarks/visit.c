// The job that is timed: read a problem, and visit every cell with its index, sample point and signs.
// Usage: visit FILE PROJECTION INVARIANCE LAYERS VARIETY THREADS SECONDS STORE, all but the first as numbers.
// Prints the status, cells, wall and processor seconds, and peak bytes before and after.
#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <subcad.h>
#include <time.h>

#define MOST 4096
#define ROWS 1024

static double seconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec + now.tv_nsec * 1e-9;
}

// Unlike getrusage, this does not inherit the peak of the process that started us.
static long peak_bytes(void) {
    char line[256];
    long kilobytes = 0;
    FILE *status = fopen("/proc/self/status", "r");
    while (status && fgets(line, sizeof line, status))
        sscanf(line, "VmHWM: %ld", &kilobytes);
    if (status)
        fclose(status);
    return kilobytes * 1024;
}

// Gives every cell of one source or the other to the caller's arrays, and counts them.
#ifndef CELL_BY_CELL
static int32_t visit(subcad_decomposition *cad, subcad_stream *stream, long *cells, subcad_error **error) {
    uint32_t variables, polynomials;
    int32_t status = cad ? subcad_decomposition_widths(cad, &variables, &polynomials, error)
                         : subcad_stream_widths(stream, &variables, &polynomials, error);
    uint32_t *indices = malloc(ROWS * variables * sizeof *indices);
    double *samples = malloc(ROWS * variables * sizeof *samples);
    int8_t *signs = malloc(ROWS * polynomials);
    for (uint64_t added = 1; !status && added; *cells += added)
        status = cad ? subcad_decomposition_fill(cad, *cells, ROWS, variables, polynomials, indices, samples, signs, NULL, NULL, &added, error)
                     : subcad_stream_fill(stream, ROWS, variables, polynomials, indices, samples, signs, NULL, NULL, &added, error);
    return status;
}
#else
// The only way that the first release has.
static int32_t visit(subcad_decomposition *cad, subcad_stream *stream, long *cells, subcad_error **error) {
    static uint32_t index[MOST];
    static double sample[MOST];
    static int32_t signs[MOST];
    uint64_t length = subcad_decomposition_length(cad);
    for (subcad_cell *cell; stream || (uint64_t)*cells < length; ++*cells) {
        int32_t status = cad ? subcad_decomposition_cell(cad, *cells, &cell, error) : subcad_stream_next(stream, &cell, error);
        if (status || !cell)
            return status;
        if ((status = subcad_cell_index(cell, index, MOST, NULL, error)) ||
            (status = subcad_cell_approximate_sample(cell, sample, MOST, NULL, error)) ||
            (status = subcad_cell_signs(cell, signs, MOST, NULL, error)))
            return status;
        subcad_cell_free(cell);
    }
    return SUBCAD_OK;
}
#endif

int main(int count, char **argument) {
    static uint8_t text[1 << 23];
    FILE *file = count == 9 ? fopen(argument[1], "rb") : NULL;
    if (!file)
        return 2;
    size_t length = fread(text, 1, sizeof text, file);
    fclose(file);

    long before = peak_bytes(), cells = 0;
    double wall = seconds(CLOCK_MONOTONIC), processor = seconds(CLOCK_PROCESS_CPUTIME_ID);
    subcad_problem *problem;
    subcad_error *error;
    subcad_decomposition *cad = NULL;
    subcad_stream *stream = NULL;
    int32_t status = subcad_problem_read(text, length, SUBCAD_SYNTAX_CAD, &problem, &error);
    status = status ? status : subcad_problem_set_projection(problem, atoi(argument[2]), &error);
    status = status ? status : subcad_problem_set_invariance(problem, atoi(argument[3]), &error);
    status = status ? status : subcad_problem_set_layers(problem, atoi(argument[4]), &error);
    status = status ? status : subcad_problem_set_variety(problem, atoi(argument[5]), &error);
    status = status ? status : subcad_problem_set_threads(problem, atoi(argument[6]), &error);
    status = status ? status : subcad_problem_set_time_limit(problem, atof(argument[7]), &error);
    if (!status)
        status = atoi(argument[8]) ? subcad_compute(problem, &cad, &error) : subcad_stream_new(problem, &stream, &error);
    status = status ? status : visit(cad, stream, &cells, &error);
    wall = seconds(CLOCK_MONOTONIC) - wall;
    processor = seconds(CLOCK_PROCESS_CPUTIME_ID) - processor;
    printf("%d %ld %.6f %.6f %ld %ld\n", status, cells, wall, processor, before, peak_bytes());
    return 0;
}
