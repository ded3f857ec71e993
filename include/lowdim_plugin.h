/*
 * The interface between lowdim and an oracle, which is how g can be any function at all.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * An oracle is a table of callbacks, lowdim_oracle. One is required: either it minimises over as
 * many variables as W has rows, or it gives the value of g. A program passes a table to
 * lowdim_add_oracle. A plugin is a shared object that returns one from lowdim_plugin_entry. It
 * needs this header alone, and does not link the library.
 *
 * Answers.  A callback hands its answer to the functions of call->host, and returns an outcome.
 * Pointers. Those that a callback receives last until it returns. It must return: no exception or
 *           longjmp may leave it.
 * Threads.  Callbacks may run on any thread. They overlap only with LOWDIM_ORACLE_THREAD_SAFE.
 * Structs.  Each begins with its size, and may grow at its end. Compare size with offsetof before
 *           you read a member that a later release added.
 */

#ifndef LOWDIM_PLUGIN_H
#define LOWDIM_PLUGIN_H

/* Generated from src/plugin/abi.rs by `make header`. Do not edit. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Makes the entry of a plugin visible, whatever the compiler's default.
#if defined(_WIN32)
#define LOWDIM_PLUGIN_EXPORT __declspec(dllexport)
#elif defined(__GNUC__)
#define LOWDIM_PLUGIN_EXPORT __attribute__((visibility("default")))
#else
#define LOWDIM_PLUGIN_EXPORT
#endif

// A plugin defines its one export as `LOWDIM_PLUGIN_ENTRY(const lowdim_host *host) { ... }`.
#ifdef __cplusplus
#define LOWDIM_PLUGIN_ENTRY \
    extern "C" LOWDIM_PLUGIN_EXPORT const lowdim_oracle *lowdim_plugin_entry
#else
#define LOWDIM_PLUGIN_ENTRY LOWDIM_PLUGIN_EXPORT const lowdim_oracle *lowdim_plugin_entry
#endif

struct lowdim_call;

// The version of this interface. Additions keep it: they show in the `size` of a struct.
#define LOWDIM_PLUGIN_ABI_VERSION 1

// The callback did its job, and has set what it must.
#define LOWDIM_ORACLE_OK 0

// g is infinite at the point, or at every point of the box.
#define LOWDIM_ORACLE_INFEASIBLE 1

// The objective falls below every number.
#define LOWDIM_ORACLE_UNBOUNDED 2

// The callback gave up because `should_stop` told it to, or `seconds_left` ran out.
#define LOWDIM_ORACLE_STOPPED 3

// The callback ran out of memory. The solve ends as it does at its memory limit.
#define LOWDIM_ORACLE_OUT_OF_MEMORY 4

// The callback failed. Return `host->fail(call, message)` to say why.
#define LOWDIM_ORACLE_FAILED 5

// Flag: callbacks may run on several threads at once. Without it no two calls overlap.
#define LOWDIM_ORACLE_THREAD_SAFE 1

// Flag: g is convex. With a `subgradient` callback this lets engine `core` solve the model.
#define LOWDIM_ORACLE_CONVEX 2

// Flag: the oracle reads numbers past 64 bits with `get_text`. Without it such a query is an
// error, except that costs with too many digits are rounded and the result is marked inexact.
#define LOWDIM_ORACLE_BIG_NUMBERS 4

// Flag: g is known by `value`, and `minimise` only bounds it. Its queries then have the unit
// matrix, no shift and no costs, so x is b. It sets a value that g is not below anywhere in the
// box and no x, or returns INFEASIBLE, or returns UNBOUNDED where it knows no bound.
#define LOWDIM_ORACLE_BOUNDS_ONLY 8

// For `get_text` in `minimise`: the entries of the matrix, column by column.
#define LOWDIM_FIELD_MATRIX 0

// For `get_text` in `minimise`: the shift.
#define LOWDIM_FIELD_SHIFT 1

// For `get_text` in `minimise`: the lower bounds. NULL is no bound.
#define LOWDIM_FIELD_LOWER 2

// For `get_text` in `minimise`: the upper bounds. NULL is no bound.
#define LOWDIM_FIELD_UPPER 3

// For `get_text` in `minimise`: the costs.
#define LOWDIM_FIELD_COSTS 4

// For `get_text` in `value`, `subgradient` and `recover`: the point b.
#define LOWDIM_FIELD_B 5

// For `set_text`: the best point.
#define LOWDIM_FIELD_X 6

// For `set_text`, with index 0: the value of g.
#define LOWDIM_FIELD_VALUE 7

// For `set_text`: the subgradient.
#define LOWDIM_FIELD_SUBGRADIENT 8

// For `set_text` in `recover`, with indices that rise from 0: the continuous variables.
#define LOWDIM_FIELD_Y 9

// In `lowdim_convex.flags`: `evaluate` may run on several threads at once. Without it the calls
// come one at a time, and on the solving thread unless the option `threads` is above 1.
#define LOWDIM_CONVEX_THREAD_SAFE 1

// What a callback returns: one of the `LOWDIM_ORACLE_` outcomes.
typedef int32_t lowdim_outcome;

// Names a list of numbers for `get_text` and `set_text`: one of the `LOWDIM_FIELD_` constants.
typedef int32_t lowdim_field;

// What the host does for an oracle. No member is NULL, and each copies what it is given.
// A bad argument, such as a zero denominator, fails the call once the callback returns.
typedef struct lowdim_host {
    // The size of this struct in the host. Members past it do not exist.
    size_t size;
    // The host's `LOWDIM_PLUGIN_ABI_VERSION`.
    uint32_t abi_version;
    // Records why the callback failed, and returns `LOWDIM_ORACLE_FAILED`.
    lowdim_outcome (*fail)(struct lowdim_call *call, const char *message);
    // Sets the best point: m integers.
    void (*set_x)(struct lowdim_call *call, const int64_t *x);
    // Sets the value of g to an exact fraction.
    void (*set_value)(struct lowdim_call *call, int64_t numerator, int64_t denominator);
    // Sets the value of g to a finite double. The result of the solve is then not exact.
    void (*set_value_double)(struct lowdim_call *call, double value);
    // Sets the subgradient to m exact fractions with one denominator.
    void (*set_subgradient)(struct lowdim_call *call, const int64_t *numerators, int64_t denominator);
    // Sets the subgradient to m finite doubles. The result of the solve is then not exact.
    void (*set_subgradient_double)(struct lowdim_call *call, const double *slopes);
    // One number of the question, exactly, as `-12` or `61/16`. The text lasts as long as the
    // call. NULL where there is no such number.
    const char *(*get_text)(struct lowdim_call *call, lowdim_field field, size_t index);
    // Sets one number of the answer from an exact text of any length: `-12`, `0.1` or `61/16`.
    void (*set_text)(struct lowdim_call *call, lowdim_field field, size_t index, const char *text);
    // Records that the answer leans on rounding, although its numbers were given exactly.
    void (*mark_inexact)(struct lowdim_call *call);
    // In `create`: replaces the table's flags, for this oracle alone.
    void (*set_flags)(struct lowdim_call *call, uint32_t flags);
    // Not zero once the solve must end. A long callback asks every few milliseconds, and then
    // returns `LOWDIM_ORACLE_STOPPED`.
    int32_t (*should_stop)(struct lowdim_call *call);
    // The time until the solve's limit. Infinite where there is none.
    double (*seconds_left)(struct lowdim_call *call);
    // The bytes that the callback may hold within the solve's memory limit.
    size_t (*memory_left)(struct lowdim_call *call);
    // The relative error that the solve allows in doubles.
    double (*tolerance)(struct lowdim_call *call);
} lowdim_host;

// One running callback. The host makes it, and it is valid until the callback returns.
// Only one thread at a time may use it.
typedef struct lowdim_call {
    // The size of this struct in the host.
    size_t size;
    // The functions that take this call.
    const struct lowdim_host *host;
} lowdim_call;

// Makes an oracle for a model of `rows` rows from `config`, which is never NULL. `*state` holds
// the caller's `data` on entry, and what it holds on return goes to the other callbacks.
// Outcomes: OK, OUT_OF_MEMORY, FAILED.
typedef lowdim_outcome (*lowdim_create_fn)(void **state,
                                           const char *config,
                                           size_t rows,
                                           struct lowdim_call *call);

// Frees `state`. It runs once, when the last user of an oracle that was made lets go of it.
typedef void (*lowdim_destroy_fn)(void *state);

// Minimise `costs·x + g(matrix·x + shift)` over the integers with `lower <= x <= upper`.
//
// There are as many variables as rows, the matrix is not singular, and the box is not empty.
// Each column is a column of the model or a unit vector. Products of these numbers can pass
// 64 bits. With `LOWDIM_ORACLE_BIG_NUMBERS`, all five `int64_t` lists are NULL where one of
// their numbers does not fit.
typedef struct lowdim_query {
    // The size of this struct in the host.
    size_t size;
    // m: the number of rows and of variables.
    size_t rows;
    // m columns of m entries: row `i` of variable `j` is `matrix[j * rows + i]`.
    const int64_t *matrix;
    // What the fixed variables add to each row.
    const int64_t *shift;
    // The lower bounds. `INT64_MIN` is no bound.
    const int64_t *lower;
    // The upper bounds. `INT64_MAX` is no bound.
    const int64_t *upper;
    // The costs, times `cost_denominator`.
    const int64_t *cost_numerators;
    // Positive.
    int64_t cost_denominator;
    // The costs as the nearest doubles.
    const double *costs;
    // A hint, and often infinite: where no point is below it, "infeasible" is right too.
    double cutoff;
} lowdim_query;

// Solves `query`. Before OK, set the best x and the value of g there, without the costs.
// Outcomes: OK, INFEASIBLE, UNBOUNDED, STOPPED, OUT_OF_MEMORY, FAILED.
typedef lowdim_outcome (*lowdim_minimise_fn)(void *state,
                                             const struct lowdim_query *query,
                                             struct lowdim_call *call);

// Evaluates g at the integers `b`. Before OK, set the value. With `LOWDIM_ORACLE_BIG_NUMBERS`,
// `b` is NULL where it does not fit. Outcomes: OK, INFEASIBLE, STOPPED, OUT_OF_MEMORY, FAILED.
typedef lowdim_outcome (*lowdim_value_fn)(void *state,
                                          size_t rows,
                                          const int64_t *b,
                                          struct lowdim_call *call);

// A point b whose coordinates need not be integers.
typedef struct lowdim_point {
    // The size of this struct in the host.
    size_t size;
    // m: the number of coordinates.
    size_t rows;
    // The coordinates as the nearest doubles.
    const double *coordinates;
    // The coordinates, times `denominator`. NULL where they do not fit: `get_text` has them.
    const int64_t *numerators;
    // Positive, where `numerators` is not NULL.
    int64_t denominator;
} lowdim_point;

// Evaluates a convex g at the real point `b`. Before OK, set the value and a subgradient.
// Before INFEASIBLE, you may set a direction d as the subgradient and an excess e >= 0 as the
// value, such that `d·(v − b) + e <= 0` wherever g(v) is finite. UNBOUNDED is a value of minus
// infinity. Outcomes: OK, INFEASIBLE, UNBOUNDED, STOPPED, OUT_OF_MEMORY, FAILED.
typedef lowdim_outcome (*lowdim_subgradient_fn)(void *state,
                                                const struct lowdim_point *b,
                                                struct lowdim_call *call);

// An oracle's table. A plugin returns one from its entry, and a program passes one in-process.
// The host copies it and its texts. Leave what you do not need zero.
typedef struct lowdim_oracle {
    // Required: `sizeof(lowdim_oracle)`.
    size_t size;
    // Required: `LOWDIM_PLUGIN_ABI_VERSION`.
    uint32_t abi_version;
    // The `LOWDIM_ORACLE_` flags, or-ed.
    uint32_t flags;
    // The name in messages.
    const char *name;
    // One line for `lowdim plugins`.
    const char *description;
    // A configuration for one row, which `lowdim check-oracle` uses when it is given none.
    const char *example_config;
    // Without it the state is the caller's `data`.
    lowdim_create_fn create;
    // Without it nothing is freed.
    lowdim_destroy_fn destroy;
    // Without it g is known by `value` alone, which a solve calls at most once for each b.
    lowdim_minimise_fn minimise;
    // Without it values come from queries with one point. One of the two is required.
    lowdim_value_fn value;
    // Used only with `LOWDIM_ORACLE_CONVEX`.
    lowdim_subgradient_fn subgradient;
    // For a g that is itself a minimum over continuous variables y. It runs once, at the final b,
    // and sets `LOWDIM_FIELD_Y` in place of a value. Outcomes: OK, STOPPED, OUT_OF_MEMORY, FAILED.
    lowdim_value_fn recover;
} lowdim_oracle;

// The type of `lowdim_plugin_entry`, the one symbol that a plugin exports. It returns a table
// that lasts until the plugin is unloaded, or NULL to refuse this host.
typedef const struct lowdim_oracle *(*lowdim_plugin_entry_fn)(const struct lowdim_host *host);

// Gives the value and a subgradient of a convex function at the `m` entries of `b`, which need
// not be integers. `subgradient` arrives filled with zeros.
//
// Outside the function's domain, set `*value` to `INFINITY`. If you know a direction d such that
// d.v <= d.b for every v of the domain, write it to `subgradient`: it speeds up the search.
//
// Return 0 on success. Any other return, or a value that is NaN or `-INFINITY`, ends the solve
// with `LOWDIM_ERROR_CALLBACK`.
typedef int (*lowdim_convex_callback)(void *user,
                                      size_t m,
                                      const double *b,
                                      double *value,
                                      double *subgradient);

// A convex function of b = Wx, known by its values and subgradients. `lowdim_add_convex` takes
// one, and so do the bundled plugins `lenstra_kannan` and `knapsack`, as their `data`.
typedef struct lowdim_convex {
    // Set this to `sizeof(lowdim_convex)`.
    size_t size;
    // Required.
    lowdim_convex_callback evaluate;
    // Passed to the callbacks.
    void *user;
    // Optional. It is called once, when the handle lets go of the term, and never if
    // the term is refused.
    void (*release)(void *user);
    // 0 or `LOWDIM_CONVEX_THREAD_SAFE`.
    uint64_t flags;
} lowdim_convex;

#endif  /* LOWDIM_PLUGIN_H */
