// How far past its limits a call goes, through the C ABI. Each file is read, and then given to every verb in a process
// of its own, which has 1 GB of address space. Fails if a process dies or a call gives an internal error.
// Usage: overshoot SECONDS MEGABYTES THREADS FILE...
// The processor time after the limit is shown too. It is the fairer figure for one thread on a busy machine.
// OVERSHOOT_VERBS may name some verbs, to leave out the others.
#define _GNU_SOURCE
#include <fcntl.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <subcad.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define PROMISED_SECONDS 0.25
#define PROMISED_RATIO 1.5
#define ADDRESS_SPACE 1000000000
// A process that takes this much processor time has escaped its limits.
#define MOST_SECONDS 30

struct worst {
    double value;
    char call[512];
};

// Shared by all the processes, which run one at a time.
static struct {
    int calls, stops, late, large, faults;
    struct worst wall, processor, memory;
} *all;

static double limit, bytes_allowed;
static int threads;
static const char *file, *verb;
static char *text;
static size_t length;
static subcad_problem *limits, *problem;

static double seconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec + now.tv_nsec * 1e-9;
}

static double memory(const char *key) {
    char status[4096] = {0};
    int source = open("/proc/self/status", O_RDONLY);
    char *line = read(source, status, sizeof status - 1) > 0 ? strstr(status, key) : NULL;
    close(source);
    return line ? 1024 * atof(line + strlen(key)) : 0;
}

static volatile double processor_at_limit;
static double started, resident;

static void note_limit(int signal) {
    (void)signal;
    processor_at_limit = seconds(CLOCK_PROCESS_CPUTIME_ID);
}

static void start(void) {
    int peak = open("/proc/self/clear_refs", O_WRONLY);
    if (write(peak, "5", 1) != 1)
        perror("cannot reset the peak of memory");
    close(peak);
    resident = memory("RssAnon:");
    processor_at_limit = 0;
    struct itimerval timer = {.it_value = {(time_t)limit, (long)((limit - (time_t)limit) * 1e6)}};
    setitimer(ITIMER_REAL, &timer, NULL);
    started = seconds(CLOCK_MONOTONIC);
}

static void note(struct worst *worst, double value) {
    if (value > worst->value) {
        worst->value = value;
        snprintf(worst->call, sizeof worst->call, "%s %s", verb, file);
    }
}

static int32_t finish(int32_t status) {
    double wall = seconds(CLOCK_MONOTONIC) - started - limit;
    double processor = processor_at_limit > 0 ? seconds(CLOCK_PROCESS_CPUTIME_ID) - processor_at_limit : 0;
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    double ratio = (memory("VmHWM:") - memory("RssFile:") - resident) / bytes_allowed;
    all->calls++;
    all->stops += wall > 0 || status == SUBCAD_ERROR_MEMORY_LIMIT;
    all->late += wall > PROMISED_SECONDS;
    all->large += ratio > PROMISED_RATIO;
    all->faults += status == SUBCAD_ERROR_INTERNAL;
    if (wall > PROMISED_SECONDS || ratio > PROMISED_RATIO || status == SUBCAD_ERROR_INTERNAL)
        printf("%s %s: status %d, late by %.0f ms (processor %.0f ms), %.2f times the memory\n", verb, file, status,
               wall > 0 ? 1e3 * wall : 0, 1e3 * processor, ratio);
    note(&all->wall, wall);
    note(&all->processor, processor);
    note(&all->memory, ratio);
    return status;
}

// Results are not freed, since the process ends.
#define TIMED(function, ...) (start(), finish(function(__VA_ARGS__, NULL)))

static int32_t syntax(void) {
    return strstr(file, ".smt2") ? SUBCAD_SYNTAX_SMTLIB : strstr(file, ".qe") ? SUBCAD_SYNTAX_QEPCAD : SUBCAD_SYNTAX_CAD;
}

static void set_limits(subcad_problem *target) {
    subcad_problem_set_time_limit(target, limit, NULL);
    subcad_problem_set_memory_limit(target, (uint64_t)bytes_allowed, NULL);
    subcad_problem_set_threads(target, threads, NULL);
}

static void try_read(void) {
    TIMED(subcad_problem_read_within, (uint8_t *)text, length, syntax(), limits, &problem);
}

static void try_add_formula(void) {
    if (syntax() == SUBCAD_SYNTAX_CAD)
        TIMED(subcad_problem_add_formula, limits, text);
}

// Each command has the limits afresh, so each is a call here. A long script is left after a while.
static void try_script(void) {
    subcad_script *script;
    subcad_string *responses;
    subcad_script_new(&script, NULL);
    double end = seconds(CLOCK_PROCESS_CPUTIME_ID) + 10 * limit;
    int depth = 0;
    for (char *command = text, *at = text; syntax() == SUBCAD_SYNTAX_SMTLIB && *at; at++) {
        depth += (*at == '(') - (*at == ')');
        if (*at != ')' || depth > 0)
            continue;
        char next = at[1];
        at[1] = 0;
        TIMED(subcad_script_run, script, command, limits, &responses);
        subcad_string_free(responses);
        *(command = at + 1) = next;
        if (seconds(CLOCK_PROCESS_CPUTIME_ID) > end)
            return;
    }
}

static void try_decide(void) {
    int32_t truth;
    subcad_list *names, *values;
    subcad_real *value;
    subcad_polynomial *minimal;
    int32_t status = TIMED(subcad_decide, problem, &truth, &names, &values);
    for (uint64_t at = 0; !status && at < subcad_list_length(values); at++) {
        subcad_list_real(values, at, &value, NULL);
        status = TIMED(subcad_real_minimal_polynomial, value, &minimal);
    }
}

static void try_core(void) {
    subcad_solver *solver;
    subcad_list *core;
    subcad_solver_new(&solver, NULL);
    TIMED(subcad_solver_core, solver, (const subcad_problem *[]){problem}, 1, limits, &core);
}

static void try_check(void) {
    subcad_solver *solver;
    int32_t truth;
    subcad_solver_new(&solver, NULL);
    TIMED(subcad_solver_check, solver, (const subcad_problem *[]){problem}, 1, limits, &truth, NULL, NULL);
}

static void try_eliminate(void) {
    subcad_elimination *answer;
    TIMED(subcad_eliminate, problem, SUBCAD_FORM_POLYNOMIAL, &answer);
}

static void try_optimize(void) {
    subcad_elimination *answer;
    int32_t status;
    if (TIMED(subcad_problem_minimize, problem, "x0") == SUBCAD_OK) {
        TIMED(subcad_optimize, problem, &status, NULL, NULL, NULL);
        TIMED(subcad_optimal_value, problem, SUBCAD_FORM_POLYNOMIAL, &answer);
    }
}

static void try_compute(void) {
    subcad_decomposition *cad;
    TIMED(subcad_compute, problem, &cad);
}

static void try_local(void) {
    subcad_counts *counts;
    subcad_problem_set_invariance(problem, SUBCAD_INVARIANCE_LOCAL, NULL);
    TIMED(subcad_count, problem, &counts);
}

static int32_t drain(subcad_error **error) {
    subcad_stream *stream;
    subcad_cell *cell = NULL;
    int32_t status = subcad_stream_new(problem, &stream, error);
    while (!status && !(status = subcad_stream_next(stream, &cell, error)) && cell)
        subcad_cell_free(cell);
    return status;
}

static void try_stream(void) {
    start();
    finish(drain(NULL));
}

static void try_locate(void) {
    subcad_list *names;
    subcad_cell *cell;
    char ones[1024] = "";
    subcad_problem_variables(problem, &names, NULL);
    for (uint64_t at = 0; at < subcad_list_length(names); at++)
        strcat(ones, at ? ",1" : "1");
    TIMED(subcad_locate, problem, ones, &cell);
}

static void try_explain(void) {
    subcad_explanation *explanation;
    TIMED(subcad_explain, problem, &explanation);
}

static void try_topology(void) {
    subcad_topology *topology;
    TIMED(subcad_topology_new, problem, &topology);
}

static void try_plot(void) {
    subcad_string *picture;
    TIMED(subcad_plot, problem, NULL, NULL, &picture);
}

// Arithmetic on fractions of about a megabyte, and on their roots.
static void try_numbers(void) {
    subcad_real *short_one, *limited, *value, *other, *result;
    subcad_real_parse("(3^600 + 2)/(5^400 + 4)", NULL, &short_one, NULL);
    subcad_real_power(short_one, 4000, 1, &value, NULL);
    subcad_real_add(value, short_one, &other, NULL);
    subcad_real_with_limits(value, limits, &limited, NULL);
    TIMED(subcad_real_add, limited, other, &result);
    TIMED(subcad_real_multiply, limited, other, &result);
    TIMED(subcad_real_divide, limited, other, &result);
    TIMED(subcad_real_power, limited, 1, 2, &result);
    TIMED(subcad_real_power, limited, 7, 1, &result);
    TIMED(subcad_real_power, limited, 9999, 2, &result);
}

static void in_process(const char *name, void (*attempt)(void)) {
    const char *wanted = getenv("OVERSHOOT_VERBS");
    if (wanted && *name && !strstr(wanted, name))
        return;
    verb = name;
    int status;
    if (fork() == 0) {
        attempt();
        _exit(0);
    }
    if (wait(&status) < 0 || status != 0) {
        all->faults++;
        printf("%s %s: died, with status %d\n", name, file, status);
    }
}

#define TRY(name) in_process(#name, try_##name)

// The problem is read without limits, so that the verbs get one that is too large for theirs.
static void try_verbs(void) {
    if (subcad_problem_read((uint8_t *)text, length, syntax(), &problem, NULL))
        return;
    set_limits(problem);
    malloc_trim(0);
    TRY(decide), TRY(check), TRY(core), TRY(eliminate), TRY(optimize), TRY(compute), TRY(local), TRY(stream);
    TRY(locate), TRY(explain), TRY(topology), TRY(plot);
}

int main(int count, char **arguments) {
    if (count < 5)
        return 2;
    limit = atof(arguments[1]), bytes_allowed = 1e6 * atof(arguments[2]), threads = atoi(arguments[3]);
    all = mmap(NULL, sizeof *all, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    setrlimit(RLIMIT_AS, &(struct rlimit){ADDRESS_SPACE, ADDRESS_SPACE});
    setrlimit(RLIMIT_CPU, &(struct rlimit){MOST_SECONDS, MOST_SECONDS});
    setvbuf(stdout, NULL, _IONBF, 0);
    signal(SIGALRM, note_limit);
    subcad_problem_new(NULL, NULL, &limits, NULL);
    set_limits(limits);
    text = malloc((8 << 20) + 1);
    file = "of a megabyte";
    TRY(numbers);
    for (int at = 4; at < count; at++) {
        FILE *source = fopen(file = arguments[at], "rb");
        if (!source)
            return perror(file), 2;
        text[length = fread(text, 1, 8 << 20, source)] = 0;
        fclose(source);
        TRY(read), TRY(add_formula), TRY(script);
        in_process("", try_verbs);
    }
    printf("%d calls, %d reached the limits of %g s and %g MB, %d faults\n", all->calls, all->stops, limit,
           bytes_allowed / 1e6, all->faults);
    printf("%d were over %.0f ms late, the worst by %.0f ms (%s)\n", all->late, 1e3 * PROMISED_SECONDS,
           1e3 * all->wall.value, all->wall.call);
    printf("in processor time, the worst was %.0f ms late (%s)\n", 1e3 * all->processor.value, all->processor.call);
    printf("%d took over %g times the memory, the worst %.2f times (%s)\n", all->large, PROMISED_RATIO,
           all->memory.value, all->memory.call);
    return all->faults > 0;
}
