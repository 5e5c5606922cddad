// The memory limit is of real bytes, and a process that is short of address space gets a status and goes on.
// Takes the path of examples/piano.cad.
#define _DEFAULT_SOURCE
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

#define MB ((uint64_t)1000000)
#define DENSE "(a+b+c+d+x+1)^12 + x^13 > 0 and (a-b+2*c-d+3*x)^11 - x^13 - 1 > 0"

static const char *piano_path;
static uint64_t expected_cells;

static uint64_t status_bytes(const char *format) {
    char line[256];
    long kilobytes = 0;
    FILE *status = fopen("/proc/self/status", "r");
    while (fgets(line, sizeof line, status))
        sscanf(line, format, &kilobytes);
    fclose(status);
    return (uint64_t)kilobytes * 1024;
}

// Its cells are too many to store.
static subcad_problem *piano(void) {
    uint8_t text[4096];
    subcad_problem *problem;
    FILE *file = fopen(piano_path, "rb");
    OK(subcad_problem_read, text, fread(text, 1, sizeof text, file), SUBCAD_SYNTAX_CAD, &problem);
    OK(subcad_problem_set_invariance, problem, SUBCAD_INVARIANCE_SIGN);
    fclose(file);
    return problem;
}

static uint64_t ordinary_cells(void) {
    subcad_problem *problem = problem_of("x < y", "10^30*x^5 + y^4 = 10^31 and x*y < 1");
    uint64_t cells = cells_of(problem);
    subcad_problem_free(problem);
    return cells;
}

static void runs_out(subcad_problem *problem) {
    subcad_decomposition *cad;
    FAILS(SUBCAD_ERROR_MEMORY_LIMIT, "memory limit", subcad_compute, problem, &cad);
    subcad_problem_free(problem);
    CHECK(ordinary_cells() == expected_cells);
}

static void leave_free(uint64_t bytes) {
    rlim_t most = status_bytes("VmSize: %ld") + bytes;
    struct rlimit limit;
    CHECK(!getrlimit(RLIMIT_AS, &limit));
    limit.rlim_cur = most;
    CHECK(!setrlimit(RLIMIT_AS, &limit));
}

static void peak_is_near(subcad_problem *problem, uint64_t limit) {
    uint64_t before = status_bytes("VmRSS: %ld");
    OK(subcad_problem_set_memory_limit, problem, limit);
    runs_out(problem);
    uint64_t peak = status_bytes("VmHWM: %ld") - before;
    CHECK(peak > limit / 10 * 6 && peak < limit / 10 * 14 + 8 * MB);
}

static void limit_on_cells(void) {
    peak_is_near(piano(), 40 * MB);
}

static void limit_on_polynomials(void) {
    peak_is_near(problem_of("a < b < c < d < x", DENSE), 20 * MB);
}

static void many_threads_in_little_space(void) {
    subcad_problem *problem = piano();
    OK(subcad_problem_set_threads, problem, 12);
    leave_free(300 * MB);
    runs_out(problem);
}

// The host takes all that is left, just after the call has looked.
static int32_t take_everything(void *taken, int32_t phase, double fraction, uint64_t cells) {
    (void)phase, (void)fraction;
    for (size_t size = 1 << 30; cells > 0 && size >= 4096 && !*(void **)taken; size /= 2)
        while (mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != MAP_FAILED) {}
    if (cells > 0)
        *(void **)taken = taken;
    return 0;
}

static void a_greedy_host(void) {
    void *taken = NULL;
    subcad_problem *problem = piano();
    OK(subcad_problem_set_progress, problem, take_everything, &taken);
    leave_free(3000 * MB);
    runs_out(problem);
    CHECK(taken);
}

static void little_space_for_polynomials(void) {
    subcad_problem *problem = problem_of("a < b < c < d < x", DENSE);
    leave_free(25 * MB);
    runs_out(problem);
}

static char text[8 << 20];
static size_t length;
#define WRITE(...) (length += (size_t)sprintf(text + length, __VA_ARGS__))

// A short script whose formula is huge once it is written out.
static void write_running_maximum(void) {
    WRITE("(declare-const m0 Real)");
    for (int at = 1; at <= 200; at++)
        WRITE("(declare-const x%d Real) (define-fun m%d () Real (ite (> x%d m%d) x%d m%d))", at, at, at, at - 1, at, at - 1);
    WRITE("(assert (< m200 m0)) (check-sat)");
}

static void write_long_clause(void) {
    WRITE("(declare-const x Real) (declare-const y Real) (assert (or");
    for (int at = 0; at < 350000; at++)
        WRITE(" (= (* x y) %d)", at);
    WRITE("))");
}

// Gives the responses.
static const char *run_script(const subcad_problem *limits) {
    subcad_script *script;
    subcad_string *responses;
    OK(subcad_script_new, &script);
    OK(subcad_script_run, script, text, limits, &responses);
    CHECK(ordinary_cells() == expected_cells);
    return subcad_string_text(responses);
}

static subcad_problem *limit_of(uint64_t bytes) {
    subcad_problem *limits = problem_of(NULL, NULL);
    OK(subcad_problem_set_memory_limit, limits, bytes);
    return limits;
}

static void limit_on_a_formula(void) {
    write_running_maximum();
    uint64_t before = status_bytes("VmRSS: %ld");
    const char *responses = run_script(limit_of(30 * MB));
    CHECK(!strcmp(responses, "unknown\n") || !strcmp(responses, "unsat\n"));
    CHECK(status_bytes("VmHWM: %ld") - before < 50 * MB);
}

static void little_space_for_a_formula(void) {
    write_running_maximum();
    leave_free(60 * MB);
    const char *responses = run_script(NULL);
    CHECK(!strcmp(responses, "unknown\n") || !strcmp(responses, "unsat\n"));
}

static void limit_on_reading(void) {
    subcad_problem *problem;
    write_long_clause();
    FAILS(SUBCAD_ERROR_MEMORY_LIMIT, "5.0 MB", subcad_problem_read_within, (uint8_t *)text, length, SUBCAD_SYNTAX_SMTLIB,
          limit_of(5 * MB), &problem);
    // Without the assertion, the answer would be `sat`.
    WRITE("(check-sat) (get-info :reason-unknown) (reset) (check-sat)");
    CHECK(strstr(run_script(limit_of(5 * MB)), "\")\nunknown\n(:reason-unknown incomplete)\nsat\n"));
}

static void little_space_for_reading(void) {
    subcad_problem *problem;
    write_long_clause();
    for (uint64_t room = 80; room >= 20; room -= 15) {
        leave_free(room * MB);
        FAILS(SUBCAD_ERROR_MEMORY_LIMIT, "memory limit", subcad_problem_read, (uint8_t *)text, length, SUBCAD_SYNTAX_SMTLIB, &problem);
    }
    CHECK(ordinary_cells() == expected_cells);
}

// A power of a fraction that has a megabyte takes seconds, nearly all in one gcd. The callback gets its turn, and stops it.
static int32_t stop_after_some_reports(void *reports, int32_t phase, double fraction, uint64_t cells) {
    (void)phase, (void)fraction, (void)cells;
    return ++*(int *)reports > 5;
}

static void one_long_gcd(void) {
    subcad_real *base, *power, *watched, *result;
    int reports = 0;
    OK(subcad_real_parse, "(3^600 + 2)/(5^400 + 4)", NULL, &base);
    OK(subcad_real_with_progress, base, stop_after_some_reports, &reports, &watched);
    FAILS(SUBCAD_ERROR_CANCELLED, "cancelled", subcad_real_power, watched, 10000, 1, &result);
    OK(subcad_real_power, base, 2, 1, &power);
}

int main(int count, char **arguments) {
    void (*const cases[])(void) = {limit_on_cells, limit_on_polynomials, many_threads_in_little_space, a_greedy_host,
                                   little_space_for_polynomials, limit_on_a_formula, little_space_for_a_formula,
                                   limit_on_reading, little_space_for_reading, one_long_gcd};
    CHECK(count == 2);
    piano_path = arguments[1];
    expected_cells = ordinary_cells();
    for (size_t at = 0; at < sizeof cases / sizeof *cases; at++) {
        int status;
        pid_t child = fork();
        if (child == 0) {
            // A case that escapes its limit must not take the machine with it.
            leave_free(2000 * MB);
            cases[at]();
            exit(0);
        }
        CHECK(waitpid(child, &status, 0) == child);
        if (status != 0)
            fprintf(stderr, "case %zu ended with %d\n", at, status);
        CHECK(status == 0);
    }
    return 0;
}
