// How to find the nodes of one expression in one corpus.
//
// The leading steps that go down by name and count no positions can be checked from below. So the search may
// start at any of them, the anchor: a driver gives candidates for that step, its predicates and the steps
// above are verified, and the evaluator takes the remaining steps. The plan picks the anchor and driver that
// read least.
#pragma once

#include <atomic>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "reader/view/document_set.h"
#include "reader/xpath/planning/probe.h"

namespace xylem::reader::xpath {

/// May be shared between threads.
struct PathPlan {
  enum class Driver : uint8_t {
    evaluator,  ///< no plan: the whole expression is evaluated in each document
    document,   ///< the anchor is the document node; a probe only picks documents
    tape,       ///< each token is tested
    own_lists,  ///< the probe lists the candidates themselves
    probe,
  };

  /// Where a document may be cut, so that its parts can be searched one by one.
  enum class Cuts : uint8_t { nowhere, outside_candidates, anywhere };

  /// `expr` gives nodes, and is to be evaluated for each document on its own.
  PathPlan(const Query& whole, const Expr& planned, Evaluator& evaluator, const DocumentSet& documents,
           Mode mode);

  std::span<const LocationStep> steps() const { return expr.steps; }
  bool is_hopeless() const { return !types.empty() && types.back().is_empty(); }

  /// For people, with the counts so far.
  std::string explain() const;

  const Query& query;
  const Expr& expr;
  std::vector<NodeTypes> types;  ///< of the document, and then after each step
  size_t anchor = 0;             ///< an index of `types`
  size_t highest_check = 0;      ///< the first that has predicates, or else the anchor
  Driver driver = Driver::evaluator;
  std::optional<Probe> probe;
  Cuts cuts = Cuts::nowhere;
  uint64_t estimate = 0;  ///< of the candidates

  /// Whether the results are all the nodes of the last types, and no others.
  bool is_whole_types = false;

  struct Counts {
    std::atomic<uint64_t> documents;
    std::atomic<uint64_t> candidates;
    std::atomic<uint64_t> verified;
    std::atomic<uint64_t> results;
    std::atomic<size_t> threads;
    std::atomic<bool> from_summary;
  };
  mutable Counts counts;
};

/// Whether the steps from the root select all the nodes of the types that they reach.
bool selects_whole_types(std::span<const LocationStep> steps);

/// The number of nodes that the snapshot has of some paths.
uint64_t tally_of(Corpus& corpus, const PathSet& paths);

}  // namespace xylem::reader::xpath
