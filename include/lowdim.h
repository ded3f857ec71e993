/*
 * lowdim: minimise c.x + g(Wx) over integers lower <= x <= upper, where W has few rows.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * Rules for every function:
 *
 * Errors.    A call returns LOWDIM_OK, which is 0, or an error code, and lowdim_error_message then
 *            names the cause. The handle stays usable, and a refused call changes nothing.
 *            Nothing prints, aborts, unwinds or sets a signal handler.
 * Arrays.    An array has the length passed with it, and is copied before the call returns. It may
 *            be NULL where it is empty, or where its function gives NULL a meaning. Indices count
 *            from 0. m is the number of rows of W, and n the number of columns.
 * Numbers.   A double is taken at its exact value, except in a lowdim_program. Text is an integer
 *            of any size, a decimal such as "0.1" or "25e-3", or a fraction such as "1/3", and
 *            means exactly that.
 * Strings.   They are UTF-8 and end in NUL. One that a handle returns belongs to the handle, and
 *            lasts until the next call that changes the handle, solves it or frees it.
 * Structs.   Each begins with its size, and may grow at its end. Zero it, and set size to sizeof
 *            the struct. Zero is the default of every field.
 * Results.   A result can be read until the model changes or is solved again.
 * Threads.   Handles share nothing, and may move between threads. A handle runs one call at a
 *            time, and refuses a second with LOWDIM_ERROR_BUSY. lowdim_cancel and lowdim_free are
 *            never refused.
 * Callbacks. Each must return: no exception or longjmp may leave it. It may use other handles. Its
 *            function and its user pointer must stay valid for as long as the handle holds them.
 */

#ifndef LOWDIM_H
#define LOWDIM_H

/* Generated from src/ffi by `make header`. Do not edit. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include "lowdim_plugin.h"

// The version of this header. `lowdim_version` gives that of the running library.
#define LOWDIM_VERSION_MAJOR 0

// The second number of the version.
#define LOWDIM_VERSION_MINOR 1

// The third number of the version.
#define LOWDIM_VERSION_PATCH 0

// The sense that minimises c.x + g(Wx). It is the default.
#define LOWDIM_MINIMIZE 0

// The sense that maximises c.x - g(Wx). g is a cost in both senses.
#define LOWDIM_MAXIMIZE 1

// As a lower bound, no bound.
#define LOWDIM_NO_LOWER INT64_MIN

// As an upper bound, no bound.
#define LOWDIM_NO_UPPER INT64_MAX

// In the `group` of `lowdim_set_groups`, a column that is in no group.
#define LOWDIM_NO_GROUP -1

// In `lowdim_program.flags`: the entries of `index` count rows from 1, as GLPK does.
#define LOWDIM_PROGRAM_ROWS_FROM_ONE 1

// In `lowdim_program.flags`: each double means its exact binary value, not a decimal.
#define LOWDIM_PROGRAM_BINARY_VALUES 2

// The kind of model that lowdim is made for.
#define LOWDIM_FIT_GOOD 2

// It may be quick or slow. Set a time limit.
#define LOWDIM_FIT_FAIR 1

// A general solver is likely to do better.
#define LOWDIM_FIT_POOR 0

// In `lowdim_hidden.flags`: g is a sum of functions of one row each.
#define LOWDIM_HIDDEN_SEPARABLE 1

// Whether a call did its work. How a solve ended is a `lowdim_status`, not an error.
// Later versions may add codes, so treat every one but `LOWDIM_OK` as a failure.
typedef enum {
    // No error.
    LOWDIM_OK = 0,
    // An argument or the model is not valid.
    LOWDIM_ERROR_INVALID = 1,
    // A file or string is malformed.
    LOWDIM_ERROR_PARSE = 2,
    // A file could not be read or written.
    LOWDIM_ERROR_IO = 3,
    // The input is well formed, but asks for something that lowdim does not do.
    LOWDIM_ERROR_UNSUPPORTED = 4,
    // The input passes a stated limit, or a number does not fit its output.
    LOWDIM_ERROR_TOO_LARGE = 5,
    // A callback or an oracle failed, or broke its contract.
    LOWDIM_ERROR_CALLBACK = 6,
    // A function that was declared convex is not.
    LOWDIM_ERROR_NOT_CONVEX = 7,
    // A plugin could not be loaded or started.
    LOWDIM_ERROR_PLUGIN = 8,
    // There is no memory to hold the input.
    LOWDIM_ERROR_OUT_OF_MEMORY = 9,
    // The call needs an earlier one: there is no model yet, or no such result.
    LOWDIM_ERROR_OUT_OF_ORDER = 10,
    // Another call is running on the handle, on another thread or around this callback.
    LOWDIM_ERROR_BUSY = 11,
    // `lowdim_free` was called while this call ran. The handle is gone: do not use it again.
    LOWDIM_ERROR_FREED = 12,
    // A fault in lowdim itself. Please report it, with its message.
    LOWDIM_ERROR_INTERNAL = 13,
} lowdim_error;

// How a solve ended. After an early stop, the best point and bound so far can be read.
// Later versions may add early stops.
typedef enum {
    // The model has not been solved since it last changed.
    LOWDIM_STATUS_UNSOLVED = 0,
    // Proved: no point is better than the one found.
    LOWDIM_STATUS_OPTIMAL = 1,
    // Proved: there is no point.
    LOWDIM_STATUS_INFEASIBLE = 2,
    // Proved: there are points better than any number.
    LOWDIM_STATUS_UNBOUNDED = 3,
    // Proved: no point is better than the option `cutoff`.
    LOWDIM_STATUS_CUTOFF = 4,
    // Stopped by the option `time_limit`.
    LOWDIM_STATUS_TIME_LIMIT = 5,
    // Stopped by the option `memory_limit`, or by a failed allocation.
    LOWDIM_STATUS_MEMORY_LIMIT = 6,
    // Stopped by `lowdim_cancel` or by the progress callback.
    LOWDIM_STATUS_INTERRUPTED = 7,
    // A hidden solve searched the radius that it was given, and found no proof.
    LOWDIM_STATUS_RADIUS_LIMIT = 8,
    // Stopped by the error that the solve returned.
    LOWDIM_STATUS_FAILED = 9,
    // Stopped with a point that is within the option `gap` of the bound.
    LOWDIM_STATUS_GAP_LIMIT = 10,
} lowdim_status;

// A model, its options and callbacks, and the result of its last solve.
typedef struct lowdim_problem lowdim_problem;

// Sets `*value` to the function at the `m` integers of `b`, or to `INFINITY` where b is
// infeasible. Return 0 on success. Any other return, or a value that is NaN or `-INFINITY`, ends
// the solve with `LOWDIM_ERROR_CALLBACK`.
typedef int (*lowdim_function_callback)(void *user, size_t m, const int64_t *b, double *value);

// Sets `*bound` to a number that the function is not below at any b with `lower <= b <= upper`.
// `-INFINITY` says nothing, and `INFINITY` says that all those b are infeasible. Return 0 on
// success.
typedef int (*lowdim_lower_bound_callback)(void *user,
                                           size_t m,
                                           const int64_t *lower,
                                           const int64_t *upper,
                                           double *bound);

// Any function of b = Wx, known by its values alone. Its callbacks run on the solving thread.
typedef struct {
    // Set this to `sizeof(lowdim_function)`.
    size_t size;
    // Required. A solve calls it at most once for each b.
    lowdim_function_callback evaluate;
    // Passed to the callbacks.
    void *user;
    // Optional. It is called once, when the handle lets go of the term, and never if the term is
    // refused.
    void (*release)(void *user);
    // Optional. With it, `evaluate` is not called where the bound shows that b cannot win.
    lowdim_lower_bound_callback lower_bound;
} lowdim_function;

// A linear program with `row_lower <= Av <= row_upper` and `lower <= v <= upper`, whose matrix is
// stored by columns as in HiGHS.
//
// A double that is not whole means the shortest decimal that prints as it, so 0.1 is one tenth,
// and rows of decimals scale to small integers. A computed one such as `1.0 / 3` or `0.1 + 0.2`
// means the simple number that it stands for: see `lowdim_set_exact_digits`. A lower bound of -1e20
// or less, or an upper bound of 1e20 or more, is no bound.
typedef struct {
    // Set this to `sizeof(lowdim_program)`.
    size_t size;
    // The number of rows.
    size_t rows;
    // The number of columns.
    size_t columns;
    // The number of entries in `index` and in `value`.
    size_t entries;
    // For each column. NULL is all zero.
    const double *cost;
    // For each column. NULL is all zero.
    const double *lower;
    // For each column. NULL is no bounds.
    const double *upper;
    // For each column, 0 if it is continuous, 1 if integer, 2 if semi-continuous and 3 if
    // semi-integer. The last two may be 0 as well as within their bounds. NULL is all continuous.
    const int *integrality;
    // For each row. NULL is no bounds.
    const double *row_lower;
    // For each row. NULL is no bounds.
    const double *row_upper;
    // For each column, the place of its first entry, counted from 0. A column ends where the next
    // begins, and the last at `entries`. It may be NULL where there are no entries.
    const int *start;
    // For each entry, its row. Entries at one place add up.
    const int *index;
    // For each entry, its coefficient.
    const double *value;
    // 0, or some of the `LOWDIM_PROGRAM_` flags, or-ed.
    uint64_t flags;
    // The number of special ordered sets.
    size_t sets;
    // The number of entries in `set_index` and in `set_weight`.
    size_t set_entries;
    // For each set, 1 if at most one member may differ from 0, and 2 if at most two neighbours
    // may. NULL is all 1.
    const int *set_type;
    // For each set, the place of its first entry, as in `start`.
    const int *set_start;
    // For each entry of a set, its column, counted from 0.
    const int *set_index;
    // For each entry of a set, a weight that orders the members. NULL keeps their order.
    const double *set_weight;
    // For each row, -1 if it always holds, or else the binary column, counted from 0, that
    // switches it on. NULL is all -1.
    const int *indicator;
    // For each row, the value of that column, 0 or 1, at which the row must hold. NULL is all 1.
    const int *indicator_value;
    // The number of entries in `hessian_index` and in `hessian_value`. They give one triangle of a
    // symmetric matrix Q, by columns, and add `v'Qv / 2` to the objective.
    size_t hessian_entries;
    // For each column of Q, the place of its first entry, as in `start`.
    const int *hessian_start;
    // For each entry of Q, its row, counted from 0.
    const int *hessian_index;
    // For each entry of Q, its value. One off the diagonal stands for its mirror image too.
    const double *hessian_value;
} lowdim_program;

// Tells whether the `h` entries of `y` lie in a polyhedron. `normal` arrives filled with zeros,
// and `*limit` as `INFINITY`. If y is inside, change neither. Otherwise write an inequality
// `normal.v <= *limit` that every v inside satisfies and y breaks.
//
// Return 0 on success. Any other return ends the solve with `LOWDIM_ERROR_CALLBACK`.
typedef int (*lowdim_separation_callback)(void *user,
                                          size_t h,
                                          const double *y,
                                          double *normal,
                                          double *limit);

// A polyhedron known by a separation callback. Its inequalities are kept from one solve to the
// next, so it must not change while the term is in the model. Calls come one at a time.
typedef struct {
    // Set this to `sizeof(lowdim_separator)`.
    size_t size;
    // Required.
    lowdim_separation_callback separate;
    // Passed to the callbacks.
    void *user;
    // Optional. It is called once, when the handle lets go of the term, and never if the term is
    // refused.
    void (*release)(void *user);
} lowdim_separator;

// The structure of a model. Its strings belong to the handle.
typedef struct {
    // Set this to `sizeof(lowdim_analysis)`.
    size_t size;
    // One of the `LOWDIM_FIT_` values, where more is better. It is a forecast, not a promise.
    int fit;
    // Why, in one clause.
    const char *reason;
    // The engine that would run first.
    const char *engine;
    // The types of the terms of g, with a space between them.
    const char *terms;
    // m: the rows of W.
    size_t rows;
    // n: the columns of W.
    size_t columns;
    // The largest size of an entry of W outside the complex columns, as the nearest double.
    double delta;
    // The number of complex columns.
    size_t complex_columns;
    // The number of variables that became closed-form terms of g.
    size_t slack_columns;
    // The number of variables in the continuous block.
    size_t continuous_columns;
    // The number of rows that hold only those.
    size_t continuous_rows;
    // The number of blocks or groups. Their own rows do not count toward m.
    size_t blocks;
    // The number of independent parts.
    size_t parts;
} lowdim_analysis;

// What one option is. All its strings are static.
typedef struct {
    // Set this to `sizeof(lowdim_option_info)`.
    size_t size;
    // The name that sets it.
    const char *name;
    // "choice", "integer", "number" or "size".
    const char *kind;
    // The text that sets it to its default.
    const char *default_value;
    // The values that it takes, in words.
    const char *range;
    // What it does, in one line.
    const char *help;
} lowdim_option_info;

// Receives one line of the log, with no newline. The line lasts until the callback returns.
typedef void (*lowdim_log_callback)(void *user, const char *line);

// The state of a running solve, in the model's own sense. A figure not yet known is NaN.
typedef struct {
    // The size of this struct in the library that is running.
    size_t size;
    // Time since the solve began.
    double seconds;
    // The objective of the best point so far.
    double incumbent;
    // No point is better than this.
    double bound;
    // The distance between those two, relative to the larger of their sizes and 1.
    double gap;
    // Work done, counted in updates of one search state.
    uint64_t states;
} lowdim_progress;

// Watches a solve. Return 0 to go on, and anything else to stop with
// `LOWDIM_STATUS_INTERRUPTED`.
typedef int (*lowdim_progress_callback)(void *user, const lowdim_progress *progress);

// The summary of a solve, in the model's own sense.
typedef struct {
    // Set this to `sizeof(lowdim_result)`.
    size_t size;
    // How it ended.
    lowdim_status status;
    // Whether there is a point to read.
    bool has_point;
    // False where the proof leans on a floating-point tolerance.
    bool exact;
    // The nearest double to the objective at the point, or NaN where there is none.
    double objective;
    // The nearest double to the proved bound, or NaN where there is none.
    double bound;
    // The time that the solve took.
    double seconds;
    // Work done, counted in updates of one search state.
    uint64_t states;
    // The `n` that `lowdim_get_x` takes, or 0 where there is no point.
    size_t x_count;
    // The `n` that `lowdim_get_values` takes, or 0 where there is no point.
    size_t value_count;
} lowdim_result;

// One point of a list. It lasts until the callback that receives it returns.
typedef struct {
    // The size of this struct in the library that is running.
    size_t size;
    // The nearest double to its objective.
    double objective;
    // Its exact objective, as an integer or a fraction.
    const char *objective_text;
    // The number of integer variables.
    size_t x_count;
    // The integer variables. NULL if one of them does not fit in 64 bits.
    const int64_t *x;
    // The number of all variables.
    size_t value_count;
    // All variables, as `lowdim_get_values` gives them.
    const double *values;
} lowdim_solution;

// Receives a point of the list. Return 0 to go on, and anything else to end the list with this
// point and the solve with `LOWDIM_STATUS_INTERRUPTED`.
typedef int (*lowdim_solution_callback)(void *user, const lowdim_solution *solution);

// Optimise c.x over integers `lower <= x <= upper` with `row_lower <= Wx <= row_upper`.
typedef struct {
    // Set this to `sizeof(lowdim_linear)`.
    size_t size;
    // `LOWDIM_MINIMIZE` or `LOWDIM_MAXIMIZE`.
    int sense;
    // The rows of W.
    size_t m;
    // The columns of W.
    size_t n;
    // W, one whole row after another.
    const int64_t *w;
    // `n` integer costs. With neither this nor `c_double`, the costs are 0.
    const int64_t *c;
    // `n` costs as doubles, in place of `c`.
    const double *c_double;
    // `n` lower bounds, or NULL for 0.
    const int64_t *lower;
    // `n` upper bounds, or NULL for none.
    const int64_t *upper;
    // `m` lower bounds on Wx, or NULL for none.
    const int64_t *row_lower;
    // `m` upper bounds on Wx, or NULL for none.
    const int64_t *row_upper;
    // Seconds, or 0 for no limit.
    double time_limit;
} lowdim_linear;

// Gives the value and the gradient of a convex f(x) = g(Wx) at the `n` entries of `x`, which lie
// within their bounds but need not be integers. `gradient` arrives filled with zeros. At a kink,
// give the transpose of W times a subgradient of g.
//
// Return 0 on success. Any other return, or a NaN, ends the solve with `LOWDIM_ERROR_CALLBACK`.
// It runs on the thread that called `lowdim_solve_hidden`, and never after that call returns.
typedef int (*lowdim_hidden_callback)(void *user,
                                      size_t n,
                                      const double *x,
                                      double *value,
                                      double *gradient);

// Minimise a convex f(x) = g(Wx) over integers `lower <= x <= upper`, where W is not known.
typedef struct {
    // Set this to `sizeof(lowdim_hidden)`.
    size_t size;
    // The number of variables.
    size_t n;
    // Required.
    lowdim_hidden_callback evaluate;
    // Passed to `evaluate`.
    void *user;
    // `n` lower bounds up to 2^53 in size, or NULL for 0.
    const int64_t *lower;
    // `n` upper bounds up to 2^53 in size, or NULL for 1.
    const int64_t *upper;
    // The `n` entries of a minimiser over the real points of the box, or NULL to have it computed.
    const double *relaxed;
    // W has at most this many rows, or 0 if that is not known.
    size_t max_rows;
    // No entry of W is larger than this in size, or 0 if that is not known.
    uint64_t max_entry;
    // Search only this far from the rounded relaxed optimum, in the 1-norm, or 0 for no limit.
    // If that gives no proof, the status is `LOWDIM_STATUS_RADIUS_LIMIT`.
    uint64_t radius;
    // 0 or `LOWDIM_HIDDEN_SEPARABLE`.
    uint64_t flags;
} lowdim_hidden;

// What a hidden solve learnt beside its result.
typedef struct {
    // Set this to `sizeof(lowdim_hidden_report)`.
    size_t size;
    // The dimension that the gradients span.
    size_t rank;
    // How often `evaluate` was called.
    uint64_t calls;
    // No better point lies this near the rounded relaxed optimum, in the 1-norm.
    uint64_t radius;
} lowdim_hidden_report;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The version of the library that is running, such as "0.1.0". The string is static.
const char *lowdim_version(void);

// The name of a `lowdim_error`, such as "invalid". The string is static.
const char *lowdim_error_name(int error);

// The name of a `lowdim_status`, such as "optimal". The string is static.
const char *lowdim_status_name(int status);

// A handle with no model and the default options. Free it with `lowdim_free`.
lowdim_problem *lowdim_new(void);

// Frees a handle, on any thread. NULL is allowed.
//
// If a call is running on the handle, on another thread or around this callback, it is cancelled
// and `lowdim_free` returns at once. That call then frees the handle and returns
// `LOWDIM_ERROR_FREED`; until it returns, it may still run callbacks. No call may begin once
// `lowdim_free` has.
void lowdim_free(lowdim_problem *problem);

// Stops the running solve with `LOWDIM_STATUS_INTERRUPTED`, or the next one if none is running,
// so a request is never lost. Call it from any thread, a callback or a signal handler.
void lowdim_cancel(lowdim_problem *problem);

// Withdraws a `lowdim_cancel` that came after the solve it was meant for.
lowdim_error lowdim_clear_cancel(lowdim_problem *problem);

// Why the last failed call on this handle failed, or "" if none has. It is never NULL, and lasts
// until another call fails. While a call is running on the handle, it says that instead.
const char *lowdim_error_message(const lowdim_problem *problem);

// Starts a new model from the `m` by `n` matrix `w`, given one whole row after another. It
// replaces the handle's model with: minimise 0 over x >= 0, with no terms. Options and the log
// and progress callbacks stay.
lowdim_error lowdim_set_matrix(lowdim_problem *problem, size_t m, size_t n, const int64_t *w);

// As `lowdim_set_matrix`, with `w` given one whole column after another.
lowdim_error lowdim_set_matrix_by_columns(lowdim_problem *problem,
                                          size_t m,
                                          size_t n,
                                          const int64_t *w);

// As `lowdim_set_matrix`, with integers of any size as text.
lowdim_error lowdim_set_matrix_text(lowdim_problem *problem,
                                    size_t m,
                                    size_t n,
                                    const char *const *w);

// Replaces W by a matrix of the same shape, given by rows, and keeps the rest of the model.
lowdim_error lowdim_replace_matrix(lowdim_problem *problem, size_t m, size_t n, const int64_t *w);

// The rows and columns of W, or of a general MILP. Either output may be NULL.
lowdim_error lowdim_get_shape(const lowdim_problem *problem, size_t *m, size_t *n);

// Sets the sense to `LOWDIM_MINIMIZE` or `LOWDIM_MAXIMIZE`. This and the other setters of costs,
// bounds, names and a start apply to a general MILP too, where `n` counts all its columns.
lowdim_error lowdim_set_sense(lowdim_problem *problem, int sense);

// Sets the `n` costs to integers.
lowdim_error lowdim_set_costs(lowdim_problem *problem, size_t n, const int64_t *c);

// Sets the `n` costs to finite doubles.
lowdim_error lowdim_set_costs_double(lowdim_problem *problem, size_t n, const double *c);

// Sets the `n` costs from text.
lowdim_error lowdim_set_costs_text(lowdim_problem *problem, size_t n, const char *const *c);

// Sets what is added to the objective, in either sense.
lowdim_error lowdim_set_constant(lowdim_problem *problem, double constant);

// As `lowdim_set_constant`, from text.
lowdim_error lowdim_set_constant_text(lowdim_problem *problem, const char *constant);

// Sets the bounds of all `n` variables. A side that is NULL stays as it is; in a new model that is
// 0 below and no bound above. Bounds that cross make the model infeasible, not invalid.
lowdim_error lowdim_set_bounds(lowdim_problem *problem,
                               size_t n,
                               const int64_t *lower,
                               const int64_t *upper);

// Gives every variable the same bounds.
lowdim_error lowdim_set_uniform_bounds(lowdim_problem *problem, int64_t lower, int64_t upper);

// Sets the bounds of one variable.
lowdim_error lowdim_set_variable_bounds(lowdim_problem *problem,
                                        size_t column,
                                        int64_t lower,
                                        int64_t upper);

// As `lowdim_set_bounds`, from text. An entry that is NULL is no bound.
lowdim_error lowdim_set_bounds_text(lowdim_problem *problem,
                                    size_t n,
                                    const char *const *lower,
                                    const char *const *upper);

// Names the `n` variables, for files. NULL removes the names.
lowdim_error lowdim_set_names(lowdim_problem *problem, size_t n, const char *const *names);

// The name of one variable, or "" where it has none.
lowdim_error lowdim_get_name(const lowdim_problem *problem, size_t column, const char **name);

// Sets a point for solves to start from, until it is replaced or NULL removes it. One that turns
// out infeasible is passed over. Entries for continuous columns of a MILP are ignored.
lowdim_error lowdim_set_start(lowdim_problem *problem, size_t n, const int64_t *x);

// Chooses the complex columns: the few with huge entries, which lattice branching handles.
// NULL leaves the choice to lowdim, and any other pointer with a `count` of 0 chooses none.
lowdim_error lowdim_set_complex_columns(lowdim_problem *problem,
                                        size_t count,
                                        const size_t *columns);

// Adds a group: the sum of the `count` variables in `columns` lies between `lower` and `upper`.
// A column may be in at most one group. Groups are no rows of W, and count from 0 in the order in
// which they were added.
lowdim_error lowdim_add_group(lowdim_problem *problem,
                              size_t count,
                              const size_t *columns,
                              int64_t lower,
                              int64_t upper);

// Replaces all groups by `count` new ones. `group` gives the group of each of the `n` columns, or
// `LOWDIM_NO_GROUP`. The sum of group k lies between `lower[k]` and `upper[k]`, and a side that is
// NULL has no bounds. To pick exactly one of each group, pass an array of ones twice.
lowdim_error lowdim_set_groups(lowdim_problem *problem,
                               size_t n,
                               const int64_t *group,
                               size_t count,
                               const int64_t *lower,
                               const int64_t *upper);

// How many groups the model has.
lowdim_error lowdim_get_group_count(const lowdim_problem *problem, size_t *count);

// Removes every group.
lowdim_error lowdim_clear_groups(lowdim_problem *problem);

// Adds the constraints `lower[k] <= b[k] <= upper[k]` to g, where b = Wx has `m` entries. A side
// that is NULL has no bounds. For equations, pass the same array twice.
//
// g is the sum of its terms, which count from 0 in the order in which they were added.
lowdim_error lowdim_add_range(lowdim_problem *problem,
                              size_t m,
                              const int64_t *lower,
                              const int64_t *upper);

// Adds the sum of `weights[k] * (b[k] - target[k])^2`. In this term and those like it, a NULL
// `target` is all 0, NULL `weights` are all 1, and no weight may be negative.
lowdim_error lowdim_add_squares(lowdim_problem *problem,
                                size_t m,
                                const double *target,
                                const double *weights);

// Adds the sum of `weights[k] * |b[k] - target[k]|`.
lowdim_error lowdim_add_l1(lowdim_problem *problem,
                           size_t m,
                           const double *target,
                           const double *weights);

// Adds the largest of `weights[k] * |b[k] - target[k]|`.
lowdim_error lowdim_add_linf(lowdim_problem *problem,
                             size_t m,
                             const double *target,
                             const double *weights);

// Adds `(b - target)' matrix (b - target)`, for a positive semidefinite `m` by `m` matrix.
lowdim_error lowdim_add_quadratic(lowdim_problem *problem,
                                  size_t m,
                                  const double *target,
                                  const double *matrix);

// Adds `weight * max(0, b[row] - origin)^exponent`. The exponent is positive; below 1 the term is
// not convex, and unless it is whole the result is not exact.
lowdim_error lowdim_add_power(lowdim_problem *problem,
                              size_t row,
                              double exponent,
                              double origin,
                              double weight);

// Adds the function of `b[row]` that is linear between the `count` points `(at[i], values[i])`
// and infinite outside them. `at` rises. The function need not be convex.
lowdim_error lowdim_add_piecewise(lowdim_problem *problem,
                                  size_t row,
                                  size_t count,
                                  const int64_t *at,
                                  const double *values);

// How many terms g has.
lowdim_error lowdim_get_term_count(const lowdim_problem *problem, size_t *count);

// Removes one term of g. Those after it move down by one.
lowdim_error lowdim_remove_term(lowdim_problem *problem, size_t index);

// Removes every term, so that g is 0.
lowdim_error lowdim_clear_terms(lowdim_problem *problem);

// Adds a convex function to g. It need not be separable or smooth. Values are trusted to within
// the option `tolerance`, so the result is not exact. If they contradict convexity, the solve
// ends with `LOWDIM_ERROR_NOT_CONVEX`.
lowdim_error lowdim_add_convex(lowdim_problem *problem, const lowdim_convex *function);

// Adds to g a function that need not be convex. Each double that it returns is taken at its exact
// value. The solve tries every b that the bounds, groups and ranges allow, so these must leave
// each variable finitely many values, and where the b are too many it stops at a limit.
lowdim_error lowdim_add_function(lowdim_problem *problem, const lowdim_function *function);

// Adds to g any function at all, known through the callbacks of `table`. See `lowdim_plugin.h`.
//
// The table is copied. `data` is the state that its callbacks receive, unless `create` replaces
// it, and `config` goes to `create`. Both may be NULL. `destroy` runs when the handle lets go of
// the term. Unless the oracle is convex and gives subgradients, it must be the only term, but for
// ranges on a model of one row.
lowdim_error lowdim_add_oracle(lowdim_problem *problem,
                               const lowdim_oracle *table,
                               const char *config,
                               void *data);

// As `lowdim_add_oracle`, with the table of a plugin, which stays loaded while a handle uses it.
//
// A `plugin` of only letters, digits, `_` and `-` is a name. It is looked for in the folders of
// `lowdim_add_plugin_folder`, those of the variable `LOWDIM_PLUGIN_PATH`, and `lib/lowdim` of this
// installation. Anything else is a path.
lowdim_error lowdim_add_plugin(lowdim_problem *problem,
                               const char *plugin,
                               const char *config,
                               void *data);

// Adds a folder to look for plugins in, and lets model files name the plugins there. A file can
// load no others. NULL stands for the default folders. Folders outlast changes of the model.
lowdim_error lowdim_add_plugin_folder(lowdim_problem *problem, const char *folder);

// Adds to g the least cost of continuous variables y, the columns of `program`. Its first `m` rows
// link them to x: in row k, `(Wx)[k]` is added to the activity. Its other rows hold only y, and
// may be many. g is infinite where no y is feasible. `lowdim_get_values` gives y after x.
//
// `separator` may be NULL, and then the result is exact. Otherwise y must also lie in its
// polyhedron, to within the option `tolerance`, and the result is not exact.
lowdim_error lowdim_add_continuous(lowdim_problem *problem,
                                   size_t m,
                                   const lowdim_program *program,
                                   const lowdim_separator *separator);

// Replaces the handle's model with the minimisation of a general mixed-integer program.
// `lowdim_solve` finds W and g in it, and `lowdim_get_values` gives the answer in its columns.
// `lowdim_set_sense`, `lowdim_set_constant` and `lowdim_set_names` complete it.
lowdim_error lowdim_set_milp(lowdim_problem *problem, const lowdim_program *program);

// Finds the model's structure and judges whether lowdim suits it, in about one pass over the
// matrix. It solves nothing, and the last result stays. The first `capacity` complex columns, or
// all if they are fewer, are written to `complex_columns`, which may be NULL if that is 0. If the
// time limit or `lowdim_cancel` stops it, the engine is `undecided` and the fit is
// `LOWDIM_FIT_FAIR`. A cancellation still holds for the next solve.
lowdim_error lowdim_analyze(const lowdim_problem *problem,
                            lowdim_analysis *analysis,
                            size_t capacity,
                            size_t *complex_columns);

// Sets an option from text, such as "time_limit" to "2.5" or "memory_limit" to "512M".
// Options outlast changes of the model. `lowdim_describe_option` lists them.
lowdim_error lowdim_set_option(lowdim_problem *problem, const char *name, const char *value);

// Sets an option that takes a number. `INFINITY` removes a limit, and an infinity of either sign
// removes the cutoff.
lowdim_error lowdim_set_option_number(lowdim_problem *problem, const char *name, double value);

// The value of an option, as text that `lowdim_set_option` takes.
lowdim_error lowdim_get_option(const lowdim_problem *problem, const char *name, const char **value);

// How many options there are.
size_t lowdim_option_count(void);

// Describes the option at `index`, which is below `lowdim_option_count()`.
lowdim_error lowdim_describe_option(size_t index, lowdim_option_info *info);

// Sends a line for each notable step of a solve to `callback`, on the thread that called the
// solve. NULL, the default, is silence.
lowdim_error lowdim_set_log_callback(lowdim_problem *problem,
                                     lowdim_log_callback callback,
                                     void *user);

// Calls `callback` on each new incumbent and about ten times a second, on the thread that called
// the solve. NULL removes it.
lowdim_error lowdim_set_progress_callback(lowdim_problem *problem,
                                          lowdim_progress_callback callback,
                                          void *user);

// Solves the handle's model. `LOWDIM_OK` means that the solve ran: `lowdim_get_status` says how
// it ended. After an error, such as a callback's, the best point found before it can be read.
lowdim_error lowdim_solve(lowdim_problem *problem);

// How the last solve ended. `LOWDIM_STATUS_UNSOLVED` also stands for a null or busy handle.
lowdim_status lowdim_get_status(const lowdim_problem *problem);

// The summary of the last solve.
lowdim_error lowdim_get_result(const lowdim_problem *problem, lowdim_result *result);

// The nearest double to the objective at the best point. Where there is no point, this and the
// other readers of a point fail with `LOWDIM_ERROR_OUT_OF_ORDER`.
lowdim_error lowdim_get_objective(const lowdim_problem *problem, double *objective);

// The exact objective at the best point, as an integer or a fraction such as "61/16".
lowdim_error lowdim_get_objective_text(const lowdim_problem *problem, const char **objective);

// The exact bound that no point beats, as an integer or a fraction.
lowdim_error lowdim_get_bound_text(const lowdim_problem *problem, const char **bound);

// The `n` integer variables at the best point. If one does not fit in 64 bits, this fails with
// `LOWDIM_ERROR_TOO_LARGE`, and `lowdim_get_value_text` reads it.
lowdim_error lowdim_get_x(const lowdim_problem *problem, size_t n, int64_t *x);

// All `n` variables at the best point, continuous ones too, as the nearest doubles. For a general
// MILP they are its columns in order; otherwise x comes first and the continuous y after it.
lowdim_error lowdim_get_values(const lowdim_problem *problem, size_t n, double *values);

// The exact value of one entry of `lowdim_get_values`, as an integer or a fraction.
lowdim_error lowdim_get_value_text(const lowdim_problem *problem, size_t index, const char **value);

// The length of the list of the last solve, which ran with the option `solutions` or `within`.
// `complete`, which may be NULL, says whether the list is proved. Point 0 is the best.
lowdim_error lowdim_get_solution_count(const lowdim_problem *problem,
                                       size_t *count,
                                       bool *complete);

// As `lowdim_get_objective`, for point `index` of the list.
lowdim_error lowdim_get_solution_objective(const lowdim_problem *problem,
                                           size_t index,
                                           double *objective);

// As `lowdim_get_objective_text`, for point `index` of the list.
lowdim_error lowdim_get_solution_objective_text(const lowdim_problem *problem,
                                                size_t index,
                                                const char **objective);

// As `lowdim_get_x`, for point `index` of the list.
lowdim_error lowdim_get_solution_x(const lowdim_problem *problem,
                                   size_t index,
                                   size_t n,
                                   int64_t *x);

// As `lowdim_get_values`, for point `index` of the list.
lowdim_error lowdim_get_solution_values(const lowdim_problem *problem,
                                        size_t index,
                                        size_t n,
                                        double *values);

// As `lowdim_get_value_text`, for entry `variable` of point `index` of the list.
lowdim_error lowdim_get_solution_value_text(const lowdim_problem *problem,
                                            size_t index,
                                            size_t variable,
                                            const char **value);

// Calls `callback` with each point of the list that the options `solutions` and `within` ask for,
// best first, on the thread that called the solve. A point comes once its place is proved, or
// when a limit ends the solve. NULL removes the callback.
lowdim_error lowdim_set_solution_callback(lowdim_problem *problem,
                                          lowdim_solution_callback callback,
                                          void *user);

// Solves a linear model with no handle. It fills `result`, and the `n` entries of `x` where there
// is a point and `x` is not NULL. It writes the cause of an error, or "", to `message`, cut to
// `message_size` bytes; `message` may be NULL.
lowdim_error lowdim_solve_linear(const lowdim_linear *model,
                                 int64_t *x,
                                 lowdim_result *result,
                                 char *message,
                                 size_t message_size);

// Replaces the handle's model by the one in a file: JSON, MPS or LP, gzipped or not. MPS and LP
// give a general MILP. Warnings go to the log callback.
lowdim_error lowdim_read_file(lowdim_problem *problem, const char *file);

// As `lowdim_read_file`, from the `size` bytes at `content`.
lowdim_error lowdim_read_buffer(lowdim_problem *problem, const void *content, size_t size);

// By default a long number in MPS, in LP or in a `lowdim_program` that is within rounding error
// of a much simpler one is read as that, with a warning in the log: 0.30000000000000004 as 0.3,
// and 0.333333333333 as 1/3. With `exact` true, later calls take every digit as meant.
lowdim_error lowdim_set_exact_digits(lowdim_problem *problem, bool exact);

// Adds a term to g as a JSON model spells it, such as `{"type": "l1", "target": [0.1, 7]}`. This
// is how a term takes exact decimals, and integers past 64 bits.
lowdim_error lowdim_add_term_json(lowdim_problem *problem, const char *term);

// Writes the model so that it reads back the same: W and g as JSON, and a general MILP as MPS or
// LP by the end of the name. A further ".gz" compresses it. A callback cannot be written.
lowdim_error lowdim_write_file(const lowdim_problem *problem, const char *file);

// Writes the result of `lowdim_solve`: as JSON if the name ends in ".json", and otherwise as a
// MIPLIB solution file.
lowdim_error lowdim_write_solution(const lowdim_problem *problem, const char *file);

// As `lowdim_write_solution`, and a solution file lists the variables at 0 too. Gurobi takes one
// that is left out of a start as unset.
lowdim_error lowdim_write_full_solution(const lowdim_problem *problem, const char *file);

// Minimises `function` under the handle's options and callbacks. The handle's own model is not
// used, and need not exist. Read the result as after `lowdim_solve`; after an error, such as a
// callback's, that is the best point found before it. `report` may be NULL.
//
// The result is exact where the proof uses only gradients that are integers and values that are
// multiples of 1/256, all below 2^50 in size. Others are trusted to within the option `tolerance`.
lowdim_error lowdim_solve_hidden(lowdim_problem *problem,
                                 const lowdim_hidden *function,
                                 lowdim_hidden_report *report);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* LOWDIM_H */
