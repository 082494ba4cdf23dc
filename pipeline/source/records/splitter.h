// Decides which of a file's fragments make a document, and what it is called.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "pipeline/source/batch_writer.h"
#include "pipeline/source/parsing/fragmenter.h"
#include "pipeline/source/prolog/doctype.h"

namespace xylem::pipeline {

/// Takes the pieces of the XML documents in a file, one after the other.
class Splitter : public FragmentSink {
 public:
  /// The prolog is over: elements follow, in this context.
  virtual void begin_content(std::shared_ptr<const Doctype> doctype, const std::string& encoding) = 0;

  virtual void end_document(bool another_follows) = 0;

  /// Takes back all that is not complete yet.
  virtual void abandon() = 0;
};

/// Keeps each XML document whole.
class DocumentSplitter final : public Splitter {
 public:
  DocumentSplitter(BatchWriter& writer, std::string name) : writer_(writer), name_(std::move(name)) {}

  void add(const FragmentView& fragment) override {
    writer_.add(fragment);
    if (writer_.open_bytes() > (writer_.is_continued() ? kBatchBytes : kPartBytes) && context_) {
      writer_.close({Part::Kind::more, false, name(false), context_});
    }
  }

  void begin_content(std::shared_ptr<const Doctype> doctype, const std::string& encoding) override {
    context_ = doctype->context(encoding);
  }

  void end_document(bool another_follows) override {
    const bool is_one_of_several = number_ > 1 || another_follows;
    writer_.close(
        {Part::Kind::last, false, name(another_follows), std::move(context_), 0, is_one_of_several});
    ++number_;
  }

  void abandon() override {
    writer_.abandon();
    context_.reset();
    ++number_;
  }

 private:
  std::string name(bool another_follows) const {
    return number_ == 1 && !another_follows ? name_ : name_ + '#' + std::to_string(number_);
  }

  BatchWriter& writer_;
  std::string name_;
  uint64_t number_ = 1;
  std::shared_ptr<const ParseContext> context_;
};

}  // namespace xylem::pipeline
