// The record of what the engine did.
#ifndef SUBCAD_STATISTICS_HPP
#define SUBCAD_STATISTICS_HPP

#include "calls.hpp"

namespace subcad {

enum class Outcome {
    answered = SUBCAD_OUTCOME_ANSWERED,
    gave_up = SUBCAD_OUTCOME_GAVE_UP,
    withdrew = SUBCAD_OUTCOME_WITHDREW,
    stopped = SUBCAD_OUTCOME_STOPPED,
    running = SUBCAD_OUTCOME_RUNNING,
};

struct Work {
    uint64_t resultants, cells, conflicts;
};

struct Turn {
    std::string entrant;
    uint32_t round;
    uint64_t steps;
    Outcome outcome;
    Work work;
};

// Copies share the record.
class Statistics {
    std::shared_ptr<subcad_statistics> handle_;

public:
    Statistics() : handle_(detail::make<subcad_statistics>(subcad_statistics_new)) {}
    explicit Statistics(detail::Owned<subcad_statistics> handle) : handle_(std::move(handle)) {}
    const subcad_statistics *get() const { return handle_.get(); }
    std::string text() const { return detail::text(subcad_statistics_text, get()); }
    Work work() const {
        Work all;
        detail::call(subcad_statistics_work, get(), &all.resultants, &all.cells, &all.conflicts);
        return all;
    }
    std::vector<Turn> turns() const {
        std::vector<Turn> all(detail::value<uint64_t>(subcad_statistics_turn_count, get()));
        for (uint64_t at = 0; at < all.size(); at++) {
            Turn &turn = all[at];
            detail::Out<subcad_string> entrant;
            int32_t outcome;
            detail::call(subcad_statistics_turn, get(), at, entrant, &turn.round, &turn.steps, &outcome,
                         &turn.work.resultants, &turn.work.cells, &turn.work.conflicts);
            turn.entrant = subcad_string_text(entrant.handle);
            turn.outcome = Outcome(outcome);
        }
        return all;
    }
};

}  // namespace subcad

#endif
