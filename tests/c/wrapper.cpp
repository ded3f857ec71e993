// The C++ wrapper: its methods reach the right functions, it owns its lambdas, and their
// exceptions come back to the caller.

#include <array>
#include <cmath>

#include <lowdim.hpp>

#include "check.h"

namespace {

struct Mishap {
    int number;
};

lowdim::Problem knapsack() {
    lowdim::Problem problem(1, 4, {4, 7, 2, 9});
    problem.set_sense(LOWDIM_MAXIMIZE);
    problem.set_costs(std::vector<int64_t>{5, 8, 3, 11});
    problem.set_bounds({}, std::array<int64_t, 4>{1, 1, 1, 1});
    problem.add_range({}, {15});
    return problem;
}

template <class Exception, class Body> Exception thrown_by(Body body) {
    try {
        body();
    } catch (const Exception &exception) {
        return exception;
    }
    CHECK(!"nothing was thrown");
    std::abort();
}

void solves_and_moves() {
    lowdim::Problem first = knapsack(), problem;
    first.set_names({"a", "b", "c", "d"});
    problem = std::move(first);
    CHECK(problem.solve().status == LOWDIM_STATUS_OPTIMAL && problem.objective() == 19);
    CHECK(problem.x() == std::vector<int64_t>({1, 0, 1, 1}) && problem.values().size() == 4);
    CHECK(problem.name(2) == "c" && problem.value_text(3) == "1" && problem.bound_text() == "19");

    problem.set_option("cutoff", "19");
    CHECK(problem.solve().status == LOWDIM_STATUS_CUTOFF && problem.option("cutoff") == "19");
    CHECK(lowdim::options().size() == lowdim_option_count() && lowdim::options()[0].name);
}

void reaches_every_term() {
    lowdim::Problem problem(2, 1, {3, -2});
    problem.set_uniform_bounds(1, 1);
    problem.set_costs_text({"0.25"});
    problem.add_squares({0.5, 1}, {2, 3});
    problem.add_l1({0, 0});
    problem.add_linf({0.5, 1}, {2, 3});
    problem.add_quadratic({0.5, 1}, {2, 1, 1, 3});
    problem.add_power(0, 3, 1, 0.25);
    problem.add_piecewise(1, {-4, 0, 2}, {10, 1, 7});
    CHECK(problem.solve().objective == 0.25 + 39.5 + 5 + 9 + 24.5 + 2 + 5.5);
    CHECK(problem.term_count() == 6);
}

void errors_are_thrown() {
    lowdim::Problem problem = knapsack();
    auto error = thrown_by<lowdim::Error>([&] { problem.set_costs({1, 2}); });
    CHECK(error.code() == LOWDIM_ERROR_INVALID && strstr(error.what(), "n is 2"));
    error = thrown_by<lowdim::Error>([&] { problem.set_bounds({0, 0, 0, 0}, {1}); });
    CHECK(strstr(error.what(), "has 1 entries, but needs 4"));
    CHECK(thrown_by<lowdim::Error>([&] { problem.x(); }).code() == LOWDIM_ERROR_OUT_OF_ORDER);
}

void a_lambda_as_g() {
    const auto fails = std::make_shared<bool>(false);
    const auto bowl = [fails](lowdim::Doubles b, lowdim::Span<double> subgradient) {
        if (*fails) {
            throw Mishap{1};
        }
        subgradient[0] = 2 * (b[0] - 10);
        return std::pow(b[0] - 10, 2);
    };
    thrown_by<lowdim::Error>([&] { lowdim::Problem().add_convex(bowl); });
    CHECK(fails.use_count() == 2);

    lowdim::Problem problem = knapsack();
    problem.add_convex(bowl);
    *fails = true;
    CHECK(thrown_by<Mishap>([&] { problem.solve(); }).number == 1);
    *fails = false;
    CHECK(problem.solve().objective == 13 && fails.use_count() == 3);
    problem.clear_terms();
    CHECK(fails.use_count() == 2);
}

// g charges 6 for each lorry of 5 units that is started.
lowdim::Answer lorries(const lowdim::Query &query) {
    const auto g = [&](int64_t x) { return (query.matrix[0] * x + query.shift[0] + 4) / 5 * 6; };
    const auto total = [&](int64_t x) { return query.costs[0] * double(x) + double(g(x)); };
    int64_t best = query.lower[0];
    for (int64_t x = best; x <= query.upper[0]; x++) {
        best = total(x) < total(best) ? x : best;
    }
    return lowdim::Answer::optimal({best}, g(best));
}

void a_lambda_as_oracle() {
    lowdim::Problem problem = knapsack();
    bool fails = true;
    problem.clear_terms();
    problem.set_option_number("threads", 2);
    problem.add_oracle(
        [&](const lowdim::Query &query) { return fails ? throw Mishap{2} : lorries(query); },
        LOWDIM_ORACLE_THREAD_SAFE);
    CHECK(thrown_by<Mishap>([&] { problem.solve(); }).number == 2);
    fails = false;
    const lowdim::Result result = problem.solve();
    CHECK(result.objective == 1 && result.exact);
}

// One column, with cost 2 and a coefficient of -1 in the row that must be at most 15.
lowdim_program overtime() {
    static const double cost = 2, limit = 15, entry = -1;
    static const int zero = 0;
    lowdim_program program{};
    program.rows = program.columns = program.entries = 1;
    program.cost = &cost;
    program.row_upper = &limit;
    program.start = program.index = &zero;
    program.value = &entry;
    return program;
}

void continuous_variables() {
    lowdim::Problem problem = knapsack();
    problem.set_costs({50, 80, 30, 110});
    problem.clear_terms();
    problem.add_continuous(overtime());
    CHECK(problem.analyze().continuous_columns == 1);
    CHECK(problem.solve().objective == 256 && problem.values().back() == 7);

    problem.clear_terms();
    problem.add_continuous(overtime(), [](lowdim::Doubles y, lowdim::Span<double> normal) {
        normal[0] = y[0] > 3;
        return y[0] > 3 ? 3 : HUGE_VAL;
    });
    CHECK(std::fabs(problem.solve().objective - 214) < 1e-6);

    problem.set_milp(overtime());
    problem.set_variable_bounds(0, LOWDIM_NO_LOWER, 0);
    CHECK(problem.solve().objective == -30);
}

void a_lambda_as_hidden_function() {
    bool fails = true;
    const auto misfit = [&](lowdim::Doubles x, lowdim::Span<double> gradient) {
        const double residual = 3 * x[0] + 5 * x[1] + 9 * x[2] - 12;
        gradient[0] = 6 * residual;
        gradient[1] = 10 * residual;
        gradient[2] = 18 * residual;
        return fails ? throw Mishap{4} : residual * residual;
    };
    lowdim_hidden settings{};
    settings.n = 3;
    lowdim::Problem problem;
    CHECK(thrown_by<Mishap>([&] { problem.solve_hidden(misfit, settings); }).number == 4);
    fails = false;
    CHECK(problem.solve_hidden(misfit, settings).rank == 1);
    CHECK(problem.x() == std::vector<int64_t>({1, 0, 1}));
}

void groups() {
    lowdim::Problem problem = knapsack();
    problem.set_groups({0, LOWDIM_NO_GROUP, 0, 0}, {}, {1});
    CHECK(problem.solve().objective == 13);
    problem.add_group({1}, 0, 0);
    CHECK(problem.group_count() == 2 && problem.solve().objective == 11);
    problem.clear_groups();
    CHECK(problem.solve().objective == 19);
}

void lists_and_values() {
    lowdim::Problem problem = knapsack();
    std::vector<double> streamed;
    problem.set_option("solutions", "3");
    problem.set_solution_callback([&](const lowdim::Solution &point) {
        streamed.push_back(point.objective);
        return false;
    });
    problem.solve();
    CHECK(streamed == std::vector<double>({19, 16, 16}));
    CHECK(problem.solution_count() == 3 && problem.solutions_complete());
    CHECK(problem.solution_x(0) == problem.x() && problem.solution_values(0) == problem.values());
    CHECK(problem.solution_objective(2) == 16 && problem.solution_objective_text(1) == "16");
    CHECK(problem.solution_value_text(0, 3) == "1");

    problem.add_function([](lowdim::Integers b) { return b[0] % 2 * 100; });
    CHECK(problem.solve().objective == 8 && problem.solution_objective(1) == 5);
    problem.add_function([](lowdim::Integers) { return 0; },
                         [](lowdim::Integers, lowdim::Integers) -> double { throw Mishap{8}; });
    CHECK(thrown_by<Mishap>([&] { problem.solve(); }).number == 8);
}

void exceptions_from_the_log_and_progress() {
    lowdim::Problem problem = knapsack();
    problem.set_start({1, 1, 1, 1});
    problem.set_log_callback([](std::string_view) { throw Mishap{3}; });
    CHECK(thrown_by<Mishap>([&] { problem.solve(); }).number == 3);
    problem.set_log_callback(nullptr);

    problem.set_progress_callback([&](const lowdim::Progress &) { return problem.solve().exact; });
    CHECK(thrown_by<lowdim::Error>([&] { problem.solve(); }).code() == LOWDIM_ERROR_BUSY);
    problem.set_progress_callback(nullptr);
    CHECK(problem.solve().status == LOWDIM_STATUS_OPTIMAL);
}

} // namespace

int main() {
    solves_and_moves();
    reaches_every_term();
    groups();
    lists_and_values();
    errors_are_thrown();
    a_lambda_as_g();
    a_lambda_as_oracle();
    continuous_variables();
    a_lambda_as_hidden_function();
    exceptions_from_the_log_and_progress();
}
