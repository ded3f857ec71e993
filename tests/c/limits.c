/*
 * On a model that cannot be finished, every engine keeps to its limits and leaves a point and a
 * bound. Each case runs in its own process, so that its peak memory is its own. Time is processor
 * time, which equals the clock's on an idle machine and does not grow on a busy one.
 */

#define _POSIX_C_SOURCE 200809L

#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "check.h"

enum { MIB = 1 << 20 };

typedef struct {
    const char *method;
    const char *dp_form;
    size_t complex_columns; /* 0 leaves the choice to lowdim */
} engine;

static const engine engines[] = {
    {"auto", "auto", 0},   {"core", "bitset", 0},    {"core", "dense", 0},
    {"core", "sparse", 0}, {"enumerate", "auto", 0}, {"core", "auto", 3},
    {"core", "auto", HOPELESS_COLUMNS},
};

/* The library's own code becomes resident as it runs, and no memory limit is about that. */
static double code_bytes(void) {
    double pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    if (file) {
        CHECK(fscanf(file, "%*f %*f %lf", &pages) == 1);
        fclose(file);
    }
    return pages * (double)sysconf(_SC_PAGESIZE);
}

static double peak_bytes(void) {
    struct rusage usage;
    CHECK(!getrusage(RUSAGE_SELF, &usage));
#ifdef __APPLE__
    return (double)usage.ru_maxrss - code_bytes();
#else
    return (double)usage.ru_maxrss * 1024 - code_bytes();
#endif
}

/* The memory cases get the same work however busy the machine is. */
static int stop_after_a_second(void *user, const lowdim_progress *progress) {
    (void)user, (void)progress;
    return clock() > CLOCKS_PER_SEC;
}

static void solve_within(const engine *chosen, double seconds, double bytes) {
    size_t columns[HOPELESS_COLUMNS];
    for (size_t j = 0; j < HOPELESS_COLUMNS; j++) {
        columns[j] = j;
    }
    lowdim_problem *p = hopeless_model();
    const size_t count = chosen->complex_columns;
    OK(p, lowdim_set_complex_columns(p, count, count ? columns : NULL));
    OK(p, lowdim_set_option(p, "method", chosen->method));
    OK(p, lowdim_set_option(p, "dp_form", chosen->dp_form));
    OK(p, lowdim_set_option_number(p, "time_limit", seconds));
    OK(p, lowdim_set_option_number(p, "memory_limit", bytes));
    OK(p, lowdim_set_progress_callback(p, stop_after_a_second, NULL));

    lowdim_result result = {.size = sizeof result};
    const double before = peak_bytes();
    const clock_t start = clock();
    OK(p, lowdim_solve(p));
    const double spent = (double)(clock() - start) / CLOCKS_PER_SEC, grown = peak_bytes() - before;
    OK(p, lowdim_get_result(p, &result));
    printf("%-9s %-6s %3zu complex: %-12s after %.3f s and %5.1f MiB, %g <= optimum <= %g\n",
           chosen->method, chosen->dp_form, count, lowdim_status_name(result.status), spent,
           grown / MIB, result.bound, result.objective);

    CHECK(result.status == LOWDIM_STATUS_MEMORY_LIMIT ||
          result.status == (isinf(seconds) ? LOWDIM_STATUS_INTERRUPTED : LOWDIM_STATUS_TIME_LIMIT));
    CHECK(spent <= seconds + 0.1);
    CHECK(grown <= 1.2 * bytes);
    CHECK(result.has_point && 0 <= result.bound && result.bound <= result.objective);
    lowdim_free(p);
}

static void time_limit(const engine *chosen) { solve_within(chosen, 0.5, 1024.0 * MIB); }

static void memory_limit(const engine *chosen) { solve_within(chosen, INFINITY, 16.0 * MIB); }

/* With no limit of its own, lowdim meets the system's, and that is a status or an error. */
static void failing_allocation(const engine *chosen) {
    const struct rlimit cap = {64 * MIB, 64 * MIB};
    CHECK(!setrlimit(RLIMIT_AS, &cap));
    solve_within(chosen, INFINITY, INFINITY);
#ifdef __linux__
    lowdim_problem *p = lowdim_new();
    FAILS(p, lowdim_set_matrix(p, 0, 1000000000, NULL), OUT_OF_MEMORY, "no memory");
    lowdim_free(p);
#endif
}

static bool passes(void (*test)(const engine *), const engine *chosen) {
    int status;
    fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        test(chosen);
        exit(0);
    }
    return waitpid(child, &status, 0) == child && status == 0;
}

int main(void) {
    if (is_light()) {
        puts("skipped: under valgrind, time and memory are not the library's own");
        return 0;
    }
    int failures = 0;
    for (size_t k = 0; k < sizeof engines / sizeof *engines; k++) {
        failures += !passes(time_limit, &engines[k]);
        failures += !passes(memory_limit, &engines[k]);
        failures += !passes(failing_allocation, &engines[k]);
    }
    return failures > 0;
}
