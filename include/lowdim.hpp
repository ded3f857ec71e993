// lowdim for C++17, in this header alone. Link with -llowdim.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Each method of Problem is the function of lowdim.h with the same name, and is documented there.
// Arrays carry their lengths, `{}` stands for NULL, the size of a struct is filled in for you, and
// errors are thrown as lowdim::Error.
// An exception that leaves a callback stops the solve, and is thrown again from the call that
// started it. It never passes through the library.

#ifndef LOWDIM_HPP
#define LOWDIM_HPP

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "lowdim.h"

namespace lowdim {

using Result = lowdim_result;
using Progress = lowdim_progress;
using Solution = lowdim_solution;

// A failed call. what() names the cause.
class Error : public std::runtime_error {
public:
    Error(lowdim_error code, const char *message) : std::runtime_error(message), code_(code) {}
    lowdim_error code() const noexcept { return code_; }

private:
    lowdim_error code_;
};

// A view of an array, a vector or a braced list, for the length of one call.
template <class T> class Span {
public:
    Span() noexcept = default;
    Span(std::initializer_list<std::remove_const_t<T>> list) noexcept
        : data_(std::data(list)), size_(list.size()) {}
    Span(T *data, std::size_t size) noexcept : data_(data), size_(size) {}
    template <class List, class = std::enable_if_t<std::is_convertible_v<
                              decltype(std::data(std::declval<List &>())), T *>>>
    Span(List &&list) noexcept : data_(std::data(list)), size_(std::size(list)) {}

    T *data() const noexcept { return size_ ? data_ : nullptr; }
    std::size_t size() const noexcept { return size_; }
    T *begin() const noexcept { return data_; }
    T *end() const noexcept { return data_ + size_; }
    T &operator[](std::size_t index) const noexcept { return data_[index]; }

private:
    T *data_ = nullptr;
    std::size_t size_ = 0;
};

using Integers = Span<const std::int64_t>;
using Doubles = Span<const double>;
using Texts = Span<const char *const>;

// What an oracle is asked: see lowdim_query in lowdim_plugin.h.
struct Query : lowdim_query {
    lowdim_call *call;

    // A long oracle asks this every few milliseconds, and then returns Answer::stopped().
    bool should_stop() const { return call->host->should_stop(call) != 0; }
};

// What an oracle replies. The value is that of g at the best x, without the costs.
class Answer {
public:
    static Answer optimal(std::vector<std::int64_t> x, std::int64_t numerator,
                          std::int64_t denominator = 1) {
        Answer answer(LOWDIM_ORACLE_OK);
        answer.x_ = std::move(x);
        answer.numerator_ = numerator;
        answer.denominator_ = denominator;
        return answer;
    }
    // With a rounded value, the result of the solve is not exact.
    static Answer optimal_double(std::vector<std::int64_t> x, double value) {
        Answer answer = optimal(std::move(x), 0);
        answer.is_rounded_ = true;
        answer.rounded_ = value;
        return answer;
    }
    static Answer infeasible() { return Answer(LOWDIM_ORACLE_INFEASIBLE); }
    static Answer unbounded() { return Answer(LOWDIM_ORACLE_UNBOUNDED); }
    static Answer stopped() { return Answer(LOWDIM_ORACLE_STOPPED); }

private:
    friend class Problem;

    explicit Answer(lowdim_outcome outcome) : outcome_(outcome) {}

    lowdim_outcome send(const Query &query) const {
        const lowdim_host &host = *query.call->host;
        if (outcome_ != LOWDIM_ORACLE_OK) {
            return outcome_;
        }
        if (x_.size() != query.rows) {
            return host.fail(query.call, "x must have one entry for each row");
        }
        host.set_x(query.call, x_.data());
        if (is_rounded_) {
            host.set_value_double(query.call, rounded_);
        } else {
            host.set_value(query.call, numerator_, denominator_);
        }
        return LOWDIM_ORACLE_OK;
    }

    lowdim_outcome outcome_;
    std::vector<std::int64_t> x_;
    std::int64_t numerator_ = 0, denominator_ = 1;
    bool is_rounded_ = false;
    double rounded_ = 0;
};

namespace detail {

// A handle and what its callbacks need, at an address that survives a move of the Problem.
class Owner {
public:
    Owner() = default;
    Owner(const Owner &) = delete;
    Owner &operator=(const Owner &) = delete;
    ~Owner() { lowdim_free(handle); }

    // Runs a callback. If it throws, keeps the first exception and returns `failure`.
    template <class Body> int shield(int failure, Body body) noexcept {
        try {
            return body();
        } catch (...) {
            const std::lock_guard<std::mutex> turn(lock_);
            if (!thrown_) {
                thrown_ = std::current_exception();
            }
            lowdim_cancel(handle);
            return failure;
        }
    }

    void check(lowdim_error code) {
        // A refused call must leave the exception of the running one alone.
        if (code != LOWDIM_ERROR_BUSY) {
            if (const std::exception_ptr thrown = take_thrown()) {
                lowdim_clear_cancel(handle);
                std::rethrow_exception(thrown);
            }
        }
        if (code != LOWDIM_OK) {
            throw Error(code, lowdim_error_message(handle));
        }
    }

    lowdim_problem *const handle = lowdim_new();

private:
    std::exception_ptr take_thrown() {
        const std::lock_guard<std::mutex> turn(lock_);
        return std::exchange(thrown_, nullptr);
    }

    std::mutex lock_;
    std::exception_ptr thrown_;
};

// The user pointer of a callback.
template <class Function> struct Bound {
    Owner *owner;
    Function function;

    static Bound &from(void *user) noexcept { return *static_cast<Bound *>(user); }
    static void release(void *user) noexcept { delete static_cast<Bound *>(user); }
};

// Each array that is given has `size` entries. The C interface could not tell.
template <class... Lists> std::size_t checked(std::size_t size, const Lists &...lists) {
    for (const std::size_t actual : {lists.size()...}) {
        if (actual != 0 && actual != size) {
            const std::string message = "an array has " + std::to_string(actual) +
                                        " entries, but needs " + std::to_string(size);
            throw Error(LOWDIM_ERROR_INVALID, message.c_str());
        }
    }
    return size;
}

template <class Struct> Struct sized() noexcept {
    Struct value{};
    value.size = sizeof value;
    return value;
}

} // namespace detail

// Every option: its name, default, range and help.
inline std::vector<lowdim_option_info> options() {
    std::vector all(lowdim_option_count(), detail::sized<lowdim_option_info>());
    for (std::size_t index = 0; index < all.size(); index++) {
        lowdim_describe_option(index, &all[index]);
    }
    return all;
}

// Owns a handle. It can be moved but not copied; after a move, only assign or destroy it.
class Problem {
    using String = const std::string &;
    using size_t = std::size_t;
    using int64_t = std::int64_t;

public:
    Problem() = default;
    // A new model: see set_matrix.
    Problem(size_t m, size_t n, Integers w) { set_matrix(m, n, w); }

    // For the C interface. The Problem still owns it.
    lowdim_problem *handle() const noexcept { return owner_->handle; }

    // The model.

    void set_matrix(size_t m, size_t n, Integers w) { matrix(lowdim_set_matrix, m, n, w); }
    void set_matrix_by_columns(size_t m, size_t n, Integers w) {
        matrix(lowdim_set_matrix_by_columns, m, n, w);
    }
    void set_matrix_text(size_t m, size_t n, Texts w) { matrix(lowdim_set_matrix_text, m, n, w); }
    void replace_matrix(Integers w) { matrix(lowdim_replace_matrix, rows(), columns(), w); }
    void set_milp(lowdim_program program) {
        program.size = sizeof program;
        call(lowdim_set_milp, &program);
    }
    size_t rows() const { return shape().first; }
    size_t columns() const { return shape().second; }

    void set_sense(int sense) { call(lowdim_set_sense, sense); }
    void set_costs(Integers c) { call(lowdim_set_costs, c.size(), c.data()); }
    void set_costs_double(Doubles c) { call(lowdim_set_costs_double, c.size(), c.data()); }
    void set_costs_text(Texts c) { call(lowdim_set_costs_text, c.size(), c.data()); }
    void set_constant(double constant) { call(lowdim_set_constant, constant); }
    void set_constant_text(String constant) { call(lowdim_set_constant_text, constant.c_str()); }

    void set_bounds(Integers lower, Integers upper) {
        pair(lowdim_set_bounds, columns(), lower, upper);
    }
    void set_bounds_text(Texts lower, Texts upper) {
        pair(lowdim_set_bounds_text, columns(), lower, upper);
    }
    void set_uniform_bounds(int64_t lower, int64_t upper) {
        call(lowdim_set_uniform_bounds, lower, upper);
    }
    void set_variable_bounds(size_t column, int64_t lower, int64_t upper) {
        call(lowdim_set_variable_bounds, column, lower, upper);
    }
    void set_names(Texts names) { call(lowdim_set_names, names.size(), names.data()); }
    std::string name(size_t column) const { return get<const char *>(lowdim_get_name, column); }
    void set_start(Integers x) { call(lowdim_set_start, x.size(), x.data()); }
    // An empty list chooses none. With no argument, the choice is lowdim's again.
    void set_complex_columns(Span<const size_t> chosen) {
        const size_t none = 0;
        call(lowdim_set_complex_columns, chosen.size(), chosen.size() ? chosen.data() : &none);
    }
    void set_complex_columns() { call(lowdim_set_complex_columns, size_t{0}, nullptr); }

    // Groups.

    void add_group(Span<const size_t> members, int64_t lower, int64_t upper) {
        call(lowdim_add_group, members.size(), members.data(), lower, upper);
    }
    // There are as many groups as `lower` or `upper` has entries.
    void set_groups(Integers group, Integers lower, Integers upper) {
        const size_t count = detail::checked(lower.size() ? lower.size() : upper.size(), upper);
        call(lowdim_set_groups, group.size(), group.data(), count, lower.data(), upper.data());
    }
    size_t group_count() const { return get<size_t>(lowdim_get_group_count); }
    void clear_groups() { call(lowdim_clear_groups); }

    // The terms of g.

    void add_range(Integers lower, Integers upper) { pair(lowdim_add_range, rows(), lower, upper); }
    void add_squares(Doubles target, Doubles weights = {}) {
        pair(lowdim_add_squares, rows(), target, weights);
    }
    void add_l1(Doubles target, Doubles weights = {}) {
        pair(lowdim_add_l1, rows(), target, weights);
    }
    void add_linf(Doubles target, Doubles weights = {}) {
        pair(lowdim_add_linf, rows(), target, weights);
    }
    void add_quadratic(Doubles target, Doubles form) {
        const size_t m = detail::checked(rows(), target);
        detail::checked(m * m, form);
        call(lowdim_add_quadratic, m, target.data(), form.data());
    }
    void add_power(size_t row, double exponent, double origin = 0, double weight = 1) {
        call(lowdim_add_power, row, exponent, origin, weight);
    }
    void add_piecewise(size_t row, Integers at, Doubles heights) {
        const size_t count = detail::checked(at.size(), heights);
        call(lowdim_add_piecewise, row, count, at.data(), heights.data());
    }
    void add_term_json(String term) { call(lowdim_add_term_json, term.c_str()); }

    // g is `double(Doubles b, Span<double> subgradient)`, and returns the value.
    template <class Function> void add_convex(Function g, std::uint64_t flags = 0) {
        using Bound = detail::Bound<Function>;
        auto bound = bind(std::move(g));
        auto function = detail::sized<lowdim_convex>();
        function.evaluate = evaluate<Bound>;
        function.user = bound.get();
        function.release = Bound::release;
        function.flags = flags;
        hand_over(bound, lowdim_add_convex(handle(), &function));
    }

    // g is `double(Integers b)`, and returns infinity where b is infeasible.
    template <class Function> void add_function(Function g) {
        add_values(std::pair(std::move(g), nullptr));
    }

    // `lower_bound` is `double(Integers lower, Integers upper)`.
    template <class Function, class Floor> void add_function(Function g, Floor lower_bound) {
        add_values(std::pair(std::move(g), std::move(lower_bound)));
    }

    void add_continuous(lowdim_program program) {
        program.size = sizeof program;
        call(lowdim_add_continuous, rows(), &program, nullptr);
    }

    // `separate` is `double(Doubles y, Span<double> normal)`. It returns the limit of an inequality
    // that y breaks, or infinity where y is inside.
    template <class Function> void add_continuous(lowdim_program program, Function separate) {
        using Bound = detail::Bound<Function>;
        const size_t m = rows();
        auto bound = bind(std::move(separate));
        auto separator = detail::sized<lowdim_separator>();
        separator.separate = [](void *user, size_t h, const double *y, double *normal,
                                double *limit) noexcept {
            return evaluate<Bound>(user, h, y, limit, normal);
        };
        separator.user = bound.get();
        separator.release = Bound::release;
        program.size = sizeof program;
        hand_over(bound, lowdim_add_continuous(handle(), m, &program, &separator));
    }

    // The oracle is `Answer(const Query &)`. The flags are those of lowdim_oracle.
    template <class Function> void add_oracle(Function oracle, std::uint32_t flags = 0) {
        using Bound = detail::Bound<Function>;
        auto bound = bind(std::move(oracle));
        auto table = detail::sized<lowdim_oracle>();
        table.abi_version = LOWDIM_PLUGIN_ABI_VERSION;
        table.flags = flags;
        table.destroy = Bound::release;
        table.minimise = [](void *user, const lowdim_query *asked, lowdim_call *running) noexcept {
            return Bound::from(user).owner->shield(LOWDIM_ORACLE_FAILED, [&] {
                const Query query{*asked, running};
                return Answer(Bound::from(user).function(query)).send(query);
            });
        };
        hand_over(bound, lowdim_add_oracle(handle(), &table, "", bound.get()));
    }

    void add_plugin(String name_or_path, String config = "", void *data = nullptr) {
        call(lowdim_add_plugin, name_or_path.c_str(), config.c_str(), data);
    }
    void add_plugin_folder(String folder) { call(lowdim_add_plugin_folder, folder.c_str()); }

    size_t term_count() const { return get<size_t>(lowdim_get_term_count); }
    void remove_term(size_t index) { call(lowdim_remove_term, index); }
    void clear_terms() { call(lowdim_clear_terms); }

    // Files.

    void set_exact_digits(bool exact) { call(lowdim_set_exact_digits, exact); }
    void read_file(String file) { call(lowdim_read_file, file.c_str()); }
    void read_buffer(std::string_view text) { call(lowdim_read_buffer, text.data(), text.size()); }
    void write_file(String file) const { call(lowdim_write_file, file.c_str()); }
    void write_solution(String file) const { call(lowdim_write_solution, file.c_str()); }
    void write_full_solution(String file) const { call(lowdim_write_full_solution, file.c_str()); }

    // Options and callbacks. An empty function removes a callback.

    void set_option(String key, String value) {
        call(lowdim_set_option, key.c_str(), value.c_str());
    }
    void set_option_number(String key, double value) {
        call(lowdim_set_option_number, key.c_str(), value);
    }
    std::string option(String key) const {
        return get<const char *>(lowdim_get_option, key.c_str());
    }

    using Log = std::function<void(std::string_view line)>;
    void set_log_callback(Log log) {
        const lowdim_log_callback forward = [](void *user, const char *line) noexcept {
            auto &bound = detail::Bound<Log>::from(user);
            bound.owner->shield(0, [&] { return bound.function(line), 0; });
        };
        listen(lowdim_set_log_callback, forward, std::move(log), log_);
    }

    // Return true to stop the solve.
    using Watcher = std::function<bool(const Progress &)>;
    void set_progress_callback(Watcher watcher) {
        const lowdim_progress_callback forward = [](void *user, const Progress *now) noexcept {
            auto &bound = detail::Bound<Watcher>::from(user);
            return bound.owner->shield(1, [&] { return bound.function(*now); });
        };
        listen(lowdim_set_progress_callback, forward, std::move(watcher), watcher_);
    }

    // Return true to end the list.
    using Receiver = std::function<bool(const Solution &)>;
    void set_solution_callback(Receiver receiver) {
        const lowdim_solution_callback forward = [](void *user, const Solution *point) noexcept {
            auto &bound = detail::Bound<Receiver>::from(user);
            return bound.owner->shield(1, [&] { return bound.function(*point); });
        };
        listen(lowdim_set_solution_callback, forward, std::move(receiver), receiver_);
    }

    // Solving, and results.

    // Its strings last until the problem next changes or is solved.
    lowdim_analysis analyze() const {
        auto analysis = detail::sized<lowdim_analysis>();
        call(lowdim_analyze, &analysis, size_t{0}, nullptr);
        return analysis;
    }

    Result solve() {
        call(lowdim_solve);
        return result();
    }

    // f is `double(Doubles x, Span<double> gradient)`, and returns the value. `settings` gives n
    // and the rest; its size, evaluate and user are filled in here.
    template <class Function>
    lowdim_hidden_report solve_hidden(Function f, lowdim_hidden settings) {
        detail::Bound<Function> bound{owner_.get(), std::move(f)};
        auto report = detail::sized<lowdim_hidden_report>();
        settings.size = sizeof settings;
        settings.evaluate = evaluate<decltype(bound)>;
        settings.user = &bound;
        call(lowdim_solve_hidden, &settings, &report);
        return report;
    }

    // Safe from any thread.
    void cancel() noexcept { lowdim_cancel(handle()); }
    void clear_cancel() { call(lowdim_clear_cancel); }

    Result result() const {
        auto summary = detail::sized<Result>();
        call(lowdim_get_result, &summary);
        return summary;
    }
    lowdim_status status() const noexcept { return lowdim_get_status(handle()); }
    double objective() const { return get<double>(lowdim_get_objective); }
    std::string objective_text() const { return get<const char *>(lowdim_get_objective_text); }
    std::string bound_text() const { return get<const char *>(lowdim_get_bound_text); }
    std::vector<int64_t> x() const { return list<int64_t>(lowdim_get_x, result().x_count); }
    std::vector<double> values() const {
        return list<double>(lowdim_get_values, result().value_count);
    }
    std::string value_text(size_t index) const {
        return get<const char *>(lowdim_get_value_text, index);
    }

    // The list of the options `solutions` and `within`.

    size_t solution_count() const {
        size_t count = 0;
        call(lowdim_get_solution_count, &count, nullptr);
        return count;
    }
    bool solutions_complete() const {
        size_t count = 0;
        return get<bool>(lowdim_get_solution_count, &count);
    }
    double solution_objective(size_t index) const {
        return get<double>(lowdim_get_solution_objective, index);
    }
    std::string solution_objective_text(size_t index) const {
        return get<const char *>(lowdim_get_solution_objective_text, index);
    }
    std::vector<int64_t> solution_x(size_t index) const {
        return list<int64_t>(lowdim_get_solution_x, result().x_count, index);
    }
    std::vector<double> solution_values(size_t index) const {
        return list<double>(lowdim_get_solution_values, result().value_count, index);
    }
    std::string solution_value_text(size_t index, size_t variable) const {
        return get<const char *>(lowdim_get_solution_value_text, index, variable);
    }

private:
    template <class Function> using Owned = std::unique_ptr<detail::Bound<Function>>;

    template <class Function, class Floor> void add_values(std::pair<Function, Floor> callbacks) {
        using Bound = detail::Bound<std::pair<Function, Floor>>;
        auto bound = bind(std::move(callbacks));
        auto function = detail::sized<lowdim_function>();
        function.evaluate = [](void *user, size_t m, const int64_t *b, double *value) noexcept {
            return Bound::from(user).owner->shield(1, [&] {
                *value = static_cast<double>(Bound::from(user).function.first(Integers(b, m)));
                return 0;
            });
        };
        if constexpr (!std::is_null_pointer_v<Floor>) {
            function.lower_bound = [](void *user, size_t m, const int64_t *lower,
                                      const int64_t *upper, double *least) noexcept {
                return Bound::from(user).owner->shield(1, [&] {
                    auto &below = Bound::from(user).function.second;
                    *least = static_cast<double>(below(Integers(lower, m), Integers(upper, m)));
                    return 0;
                });
            };
        }
        function.user = bound.get();
        function.release = Bound::release;
        hand_over(bound, lowdim_add_function(handle(), &function));
    }

    template <class F, class... Arguments> void call(F function, Arguments... arguments) const {
        owner_->check(function(handle(), arguments...));
    }

    template <class T, class F, class... Arguments>
    T get(F function, Arguments... arguments) const {
        T value{};
        call(function, arguments..., &value);
        return value;
    }

    template <class T, class F, class... Arguments>
    std::vector<T> list(F function, size_t size, Arguments... arguments) const {
        std::vector<T> entries(size);
        call(function, arguments..., size, entries.data());
        return entries;
    }

    template <class F, class List> void matrix(F function, size_t m, size_t n, List w) {
        detail::checked(m * n, w);
        call(function, m, n, w.data());
    }

    template <class F, class List> void pair(F function, size_t size, List first, List second) {
        call(function, detail::checked(size, first, second), first.data(), second.data());
    }

    std::pair<size_t, size_t> shape() const {
        size_t m = 0, n = 0;
        call(lowdim_get_shape, &m, &n);
        return {m, n};
    }

    template <class Function> Owned<Function> bind(Function function) {
        return Owned<Function>(new detail::Bound<Function>{owner_.get(), std::move(function)});
    }

    // The library releases what it has accepted, and only that.
    template <class Pointer> void hand_over(Pointer &bound, lowdim_error code) {
        if (code == LOWDIM_OK) {
            static_cast<void>(bound.release());
        }
        owner_->check(code);
    }

    template <class F, class Forward, class Function>
    void listen(F set, Forward forward, Function function, Owned<Function> &kept) {
        auto bound = function ? bind(std::move(function)) : nullptr;
        call(set, bound ? forward : nullptr, bound.get());
        kept = std::move(bound);
    }

    template <class Bound>
    static int evaluate(void *user, size_t size, const double *point, double *value,
                        double *slope) noexcept {
        return Bound::from(user).owner->shield(1, [&] {
            *value = Bound::from(user).function(Doubles(point, size), Span<double>(slope, size));
            return 0;
        });
    }

    Owned<Log> log_;
    Owned<Watcher> watcher_;
    Owned<Receiver> receiver_;
    std::unique_ptr<detail::Owner> owner_ = std::make_unique<detail::Owner>();
};

} // namespace lowdim

#endif
