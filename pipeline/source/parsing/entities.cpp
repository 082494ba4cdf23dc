#include "pipeline/source/parsing/entities.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "formats/text/declaration.h"
#include "indexfmt/text/markup.h"
#include "pipeline/source/parsing/not_found.h"

namespace xylem::pipeline {
namespace {

using Kind = formats::EntityDeclaration::Kind;

/// Counted as read on top of the file, so that a small document may expand by some megabytes.
constexpr uint64_t kFreeBytes = 96 << 10;

/// The name in the reference that `text` begins with.
std::string_view reference_name(std::string_view text) { return text.substr(1, text.find(';') - 1); }

bool is_built_in(std::string_view name) {
  return name.starts_with('#') || name == "amp" || name == "lt" || name == "gt" || name == "quot" ||
         name == "apos";
}

size_t find_entity_reference(std::string_view text) {
  size_t at = text.find('&');
  while (at != kNone && is_built_in(reference_name(text.substr(at)))) at = text.find('&', at + 1);
  return at;
}

/// A carriage return in a replacement text came from a character reference, and so is no line end.
template <class Decode>
void append_around_returns(std::string_view text, char as, std::string& out, Decode decode) {
  std::string scratch;
  for (size_t at = 0; (at = text.find('\r')) != kNone; text.remove_prefix(at + 1)) {
    out.append(decode(text.substr(0, at), scratch)).push_back(as);
  }
  out.append(decode(text, scratch));
}

std::string value_of(std::string_view text, bool is_external) {
  std::string value;
  if (is_external || text.find('<') != kNone) return std::string(indexfmt::decode_text(text, value));
  append_around_returns(text, '\r', value, indexfmt::decode_text);
  return value;
}

struct MarkupList final : MarkupScanner::Handler {
  bool on_markup(const Markup& item) override {
    items.push_back(item);
    return true;
  }

  std::vector<Markup> items;
};

}  // namespace

/// The entities that are being expanded.
class Entities::Stack {
 public:
  explicit Stack(const Diagnostics& diagnostics) : diagnostics_(diagnostics) {}
  ~Stack() {
    while (!empty()) pop();
  }
  Stack(const Stack&) = delete;
  Stack& operator=(const Stack&) = delete;

  void push(Entity& entity) {
    if (entity.is_open) {
      diagnostics_.fail(
          fmt::format("the entity &{}; refers to itself; correct its declaration", excerpt(entity.name)));
    }
    frames_.push_back({&entity});
    entity.is_open = true;
  }

  void pop() {
    assert(!empty() && top().entity->is_open);
    top().entity->is_open = false;
    frames_.pop_back();
  }

  bool empty() const { return frames_.empty(); }
  Frame& top() { return frames_.back(); }

 private:
  const Diagnostics& diagnostics_;
  std::vector<Frame> frames_;
};

void Entities::use(const formats::Dtd* dtd, bool standalone) {
  known_.clear();
  dtd_ = dtd;
  standalone_ = standalone;
}

void Entities::expand(std::string_view name, Handler& handler) {
  Stack stack(diagnostics_);
  const auto enter = [&](Entity& entity) {
    charge(entity.text.size());
    if (entity.steps.empty()) scan(entity);
    if (entity.steps.size() == 1) return handler.on_entity_text(entity.steps[0].value);
    stack.push(entity);
  };
  enter(find(name));
  while (!stack.empty()) {
    const Entity& entity = *stack.top().entity;
    const Entity::Step& step = entity.steps[stack.top().next++];
    const std::string_view markup = entity.text.substr(step.item.begin, step.item.end - step.item.begin);
    handler.on_entity_text(step.value);
    if (&step == &entity.steps.back()) {
      stack.pop();
    } else if (step.item.kind == Markup::Kind::reference) {
      enter(find(reference_name(markup)));
    } else {
      handler.on_entity_markup(step.item, markup);
    }
  }
}

void Entities::append_attribute(std::string_view raw, std::string& out) {
  for (size_t at = 0; (at = find_entity_reference(raw)) != kNone;) {
    out.append(indexfmt::decode_attribute(raw.substr(0, at), scratch_));
    const std::string_view name = reference_name(raw.substr(at));
    append_in_attribute(name, out);
    raw.remove_prefix(at + name.size() + 2);
  }
  out.append(indexfmt::decode_attribute(raw, scratch_));
}

void Entities::append_in_attribute(std::string_view name, std::string& out) {
  Stack stack(diagnostics_);
  const auto enter = [&](Entity& entity) {
    if (entity.is_external || entity.text.find('<') != kNone) {
      diagnostics_.fail(fmt::format("an attribute may not refer to &{};, which {}; write the value out",
                                    excerpt(entity.name),
                                    entity.is_external ? "is external" : "holds a `<`"));
    }
    charge(entity.text.size());
    if (entity.steps.empty() && entity.text.find('&') != kNone) scan(entity);  // checks its references
    if (entity.is_literal) {
      out += entity.steps[0].value;
    } else {
      stack.push(entity);
    }
  };
  enter(find(name));
  while (!stack.empty()) {
    const std::string_view rest = stack.top().entity->text.substr(stack.top().next);
    const size_t at = find_entity_reference(rest);
    append_around_returns(rest.substr(0, at), ' ', out, indexfmt::decode_attribute);
    if (at == kNone) {
      stack.pop();
    } else {
      const std::string_view inner = reference_name(rest.substr(at));
      stack.top().next += at + inner.size() + 2;
      enter(find(inner));
    }
  }
}

void Entities::charge(uint64_t bytes) {
  expanded_ += bytes;
  if (expanded_ <= allowed_) return;
  const uint64_t read = diagnostics_.offset() + external_bytes_ + kFreeBytes;
  allowed_ = expansion_limit_ > UINT64_MAX / read ? UINT64_MAX : expansion_limit_ * read;
  if (expanded_ <= allowed_) return;
  expanded_ -= bytes;
  diagnostics_.fail_limit("entities and defaults expand",
                          fmt::format("{} times the bytes read", expansion_limit_), "--limit-entities");
}

Entities::Entity& Entities::find(std::string_view name) {
  auto found = known_.find(name);
  if (found == known_.end()) {
    const formats::EntityDeclaration* declaration = declaration_of(name);
    found = known_.emplace(name, declaration ? define(name, *declaration) : define_undeclared(name)).first;
    found->second.name = found->first;
  }
  return found->second;
}

const formats::EntityDeclaration* Entities::declaration_of(std::string_view name) const {
  if (dtd_ == nullptr) return nullptr;
  const auto found = dtd_->entities.find(name);
  return found == dtd_->entities.end() ? nullptr : &found->second;
}

Entities::Entity Entities::define(std::string_view name, const formats::EntityDeclaration& declaration) {
  if (declaration.kind == Kind::unparsed) {
    diagnostics_.fail(
        fmt::format("&{}; refers to an unparsed entity; name it in an attribute instead", excerpt(name)));
  }
  if (standalone_ && declaration.outside_document) {
    diagnostics_.near_miss(
        "standalone",
        fmt::format("a standalone document uses &{};, which is declared outside it", excerpt(name)),
        "the declaration is used");
  }
  if (declaration.kind == Kind::internal) return {.text = declaration.text};

  formats::Resource resource = resolver_.resolve(declaration.id);
  if (!resource.text) {
    const std::string visible = fmt::format("&{};", name);
    diagnostics_.warn("unread entity",
                      fmt::format("{} stays as it is written: {}", excerpt(visible), resource.refusal),
                      visible);
    return {.steps = {{visible}}, .is_external = true};
  }
  if (counted_files_.insert(resource.location).second) external_bytes_ += resource.text->size();
  Entity entity{name, resource.text, std::move(resource.location), *resource.text, {}, true};
  skip_text_declaration(entity);
  return entity;
}

Entities::Entity Entities::define_undeclared(std::string_view name) const {
  const std::string visible = fmt::format("&{};", name);
  const std::string problem = fmt::format("the entity {} is not declared", excerpt(visible));
  // XML asks for a declaration only where the document cannot have one elsewhere.
  const bool may_be_elsewhere = dtd_ != nullptr && dtd_->refers_outside;
  if (standalone_)
    diagnostics_.fail(problem + " in this standalone document; declare it, or write the character");
  const auto standard = formats::standard_entity(name);
  if (!may_be_elsewhere && (standard || diagnostics_.is_strict())) {
    diagnostics_.near_miss("standard entity", problem, "standard names have their usual meaning");
  }
  if (!standard) {
    diagnostics_.warn("undeclared entity",
                      problem + " and stays as it is written; give its DTD with --dtd-dir", visible);
  }
  return {.steps = {{standard ? std::string(*standard) : visible}}, .is_literal = true};
}

void Entities::skip_text_declaration(Entity& entity) const {
  if (!formats::begins_with_declaration(entity.text)) return;
  const formats::Declaration declaration = formats::parse_declaration(entity.text);
  if (declaration.size == 0) fail_inside(entity, 0, "its text declaration is malformed");
  if (declaration.encoding.empty() || !declaration.standalone.empty()) {
    diagnostics_.near_miss("text declaration",
                           entity.location + " is an entity, but begins with a document's XML declaration",
                           "the declaration is passed over");
  }
  entity.text.remove_prefix(declaration.size);
}

void Entities::scan(Entity& entity) {
  MarkupList list;
  if (!scanner_) scanner_ = std::make_unique<MarkupScanner>();
  scanner_->restart(list, 0);
  if (scanner_->feed(entity.text, true) != MarkupScanner::Status::finished) {
    const MarkupScanner::Failure& failure = scanner_->failure();
    const bool is_truncated = failure.kind == MarkupScanner::Failure::Kind::truncated;
    fail_inside(entity, failure.offset,
                is_truncated ? "it ends inside markup or an element" : failure.description);
  }
  list.items.push_back({.begin = entity.text.size(), .end = entity.text.size()});
  entity.steps.reserve(list.items.size());
  uint64_t at = 0;
  for (const Markup& item : list.items) {
    entity.steps.push_back({value_of(entity.text.substr(at, item.begin - at), entity.is_external), item});
    at = item.end;
  }
  entity.is_literal = entity.steps.size() == 1 && entity.text.find_first_of("\t\n\r") == kNone;
}

void Entities::fail_inside(const Entity& entity, uint64_t offset, std::string_view problem) const {
  std::string where;
  if (entity.file) {
    const std::string_view before = entity.text.substr(0, offset);
    const auto line = 1 + std::count(entity.file->data(), before.data() + before.size(), '\n');
    where = fmt::format(" at {}:{}", entity.location, line);
  }
  diagnostics_.fail(fmt::format("the entity &{}; is not well-formed{}: {}; correct its text",
                                excerpt(entity.name), where, problem));
}

bool has_entity_reference(std::string_view markup) { return find_entity_reference(markup) != kNone; }

}  // namespace xylem::pipeline
