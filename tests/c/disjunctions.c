/* Semi-continuous variables, special ordered sets and indicator rows in lowdim_program. */

#include <stddef.h>

#include "check.h"

/* Minimise -5a - 4b - 6c + z over whole a, b, c <= 3 and a binary z, with a + b + c <= 7. */
static const double cost[] = {-5, -4, -6, 1}, upper[] = {3, 3, 3, 1}, row_upper[] = {7};
static const double ones[] = {1, 1, 1};
static const int start[] = {0, 1, 2, 3}, zeros[] = {0, 0, 0}, whole[] = {1, 1, 1, 1};
static const int members[] = {0, 1, 2};
static const lowdim_program plain = {
    .size = sizeof plain, .rows = 1, .columns = 4, .entries = 3, .cost = cost, .upper = upper,
    .integrality = whole, .row_upper = row_upper, .start = start, .index = zeros, .value = ones,
};

static bool has_optimum(const lowdim_program *program, const char *objective) {
    lowdim_problem *p = lowdim_new();
    double values[4];
    OK(p, lowdim_set_milp(p, program));
    const bool agrees = solves_to(p, objective);
    OK(p, lowdim_get_values(p, 4, values));
    lowdim_free(p);
    return agrees;
}

static lowdim_program with_a_set(void) {
    lowdim_program program = plain;
    program.sets = 1;
    program.set_entries = 3;
    program.set_start = zeros;
    program.set_index = members;
    return program;
}

static void each_statement_changes_the_optimum(void) {
    CHECK(has_optimum(&plain, "-37"));

    const int semi[] = {3, 2, 3, 1}, two[] = {2}, z[] = {3};
    const double lower[] = {3, 2, 3, 0}, weights[] = {2, 1, 3};
    lowdim_program program = plain;
    program.integrality = semi;
    program.lower = lower;
    CHECK(has_optimum(&program, "-33"));

    program = with_a_set();
    CHECK(has_optimum(&program, "-18"));
    program.set_type = two;
    CHECK(has_optimum(&program, "-30"));
    program.set_weight = weights;
    CHECK(has_optimum(&program, "-33"));

    /* A caller built before these fields existed has none of them. */
    program.size = offsetof(lowdim_program, sets);
    CHECK(has_optimum(&program, "-37"));

    program = plain;
    program.indicator = z;
    CHECK(has_optimum(&program, "-45"));
    program.indicator_value = zeros;
    CHECK(has_optimum(&program, "-44"));
}

#define REFUSED(field, spoilt, words)                             \
    do {                                                          \
        lowdim_program program = with_a_set();                    \
        program.field = (spoilt);                                 \
        FAILS(p, lowdim_set_milp(p, &program), INVALID, (words)); \
    } while (0)

static void bad_statements_are_refused_by_name(void) {
    const int past[] = {4, 1, 2}, negative[] = {-2, 1, 2};
    lowdim_problem *p = lowdim_new();
    REFUSED(set_index, past, "set 0: there is no column 4");
    REFUSED(set_index, negative, "set_index[0] is -2");
    REFUSED(set_index, zeros, "set 0: column 0 is listed twice");
    REFUSED(set_index, NULL, "set_index is a null pointer");
    REFUSED(set_start, whole, "in no set");
    REFUSED(set_type, zeros, "set_type[0] is 0");
    REFUSED(indicator, zeros, "row 0: column 0 is not binary");
    REFUSED(indicator, past, "row 0: there is no column 4");
    REFUSED(indicator, negative, "indicator[0] is -2");
    lowdim_free(p);
}

int main(void) {
    each_statement_changes_the_optimum();
    bad_statements_are_refused_by_name();
    return 0;
}
